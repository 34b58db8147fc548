// Usage: bench PROGRAM RESULTS.json [GROUP...]
#include "bench.h"

#include "files/output_file.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { MAX_ROUNDS = 256 };

void stop(const Error *error) {
    fprintf(stderr, "bench: %s\n", error ? error->message : "out of memory, or a step failed");
    exit(EXIT_FAILURE);
}

double random_share(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) * 0x1p-53;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, size_t count) {
    qsort(values, count, sizeof *values, ascending);
    return values[count / 2];
}

typedef struct {
    double ratio, seconds[2];
} Round;

static void time_by(double (*now)(void), Side ours, Side peer, int rounds, double seconds[2]) {
    const Side sides[2] = {ours, peer};
    Round times[MAX_ROUNDS + 1];
    rounds = MIN(rounds, MAX_ROUNDS);
    for (int round = 0; round <= rounds; round++) {
        for (int i = 0; i < 2; i++) {
            if (sides[i].prepare)
                sides[i].prepare(sides[i].context);
            double start = now();
            if (sides[i].run)
                sides[i].run(sides[i].context, round);
            times[round].seconds[i] = sides[i].run ? now() - start : 1;
        }
        times[round].ratio = times[round].seconds[0] / times[round].seconds[1];
    }
    qsort(times + 1, (size_t)rounds, sizeof *times, ascending);
    memcpy(seconds, times[1 + rounds / 2].seconds, sizeof times->seconds);
}

void time_in_turn(Side ours, Side peer, int rounds, double seconds[2]) {
    time_by(clock_seconds, ours, peer, rounds, seconds);
}

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

void time_cpu_in_turn(Side ours, Side peer, int rounds, double seconds[2]) {
    time_by(cpu_seconds, ours, peer, rounds, seconds);
}

static double ratio_of(const Row *row) {
    return row->bound == AT_LEAST ? row->peer / row->ours : row->ours / row->peer;
}

static bool is_met(const Row *row) {
    return row->bound == AT_LEAST ? ratio_of(row) >= row->target : ratio_of(row) <= row->target;
}

void add_row(Bench *bench, Row row) {
    must(ARRAY_PUSH(&bench->rows, row), NULL);
    char target[32] = "";
    if (row.bound)
        snprintf(target, sizeof target, "%s %.2f  %s",
                 row.bound == AT_LEAST ? ">=" : "<=", row.target, is_met(&row) ? "met" : "MISSED");
    printf("%-58s %8.3g %-2s  %8.3g %-2s %-26s %5.2f %-6s %s\n", row.work, row.ours, row.unit,
           row.peer, row.unit, row.beside, ratio_of(&row),
           row.bound == AT_LEAST ? "faster" : "of it", target);
    fflush(stdout);
}

static void write_results(Bench *bench, const char *path) {
    json_t *rows = json_array();
    for (const Row *row = bench->rows.items; row < bench->rows.items + bench->rows.count; row++)
        json_array_append_new(
            rows, json_pack("{ss ss ss sf sf sf ss so so}", "work", row->work, "beside",
                            row->beside, "unit", row->unit, "picket", row->ours, "peer", row->peer,
                            "ratio", ratio_of(row), "ratio_is",
                            row->bound == AT_LEAST ? "peer / picket" : "picket / peer", "target",
                            row->bound ? json_real(row->target) : json_null(), "met",
                            row->bound ? json_boolean(is_met(row)) : json_null()));
    const Display *display = &bench->stage.display;
    const char *renderer =
        display->is_open ? (const char *)display->renderer.gpu.gl.GetString(GL_RENDERER) : NULL;
    json_t *results = json_pack("{ss? so}", "renderer", renderer, "rows", rows);
    char *text = json_dumps(results, JSON_INDENT(2) | JSON_REAL_PRECISION(4));
    must(text != NULL, NULL);
    Error error;
    must(file_write(path, text, strlen(text), REPLACE_ANYTHING, &error), &error);
    printf("Renderer: %s. Written to %s\n", renderer ? renderer : "not used", path);
    free(text);
    json_decref(results);
}

int main(int count, char **arguments) {
    // Memory comes first, while the heap holds nothing freed that a scene could hide in.
    static const char *const names[] = {
        "memory",    "rays",  "frames",   "outlines", "shadows", "armies",  "game",    "animation",
        "selecting", "hosts", "overlays", "routes",   "growth",  "scripts", "driving", NULL};
    static void (*const groups[])(Bench *) = {
        bench_memory,   bench_rays,   bench_frames,    bench_outlines,  bench_shadows,
        bench_armies,   bench_game,   bench_animation, bench_selecting, bench_hosts,
        bench_overlays, bench_routes, bench_growth,    bench_scripts,   bench_driving};
    if (count == 2 && strcmp(arguments[1], IDLE_GAME_OPTION) == 0)
        return idle_game();
    Error error;
    must(count >= 3 || FAIL_INPUT(&error, "usage: bench PROGRAM RESULTS.json [GROUP...]"), &error);
    unsigned chosen = count == 3 ? ~0u : 0;
    for (int i = 3; i < count; i++) {
        int group = word_choose(arguments[i], names, "group", &error);
        must(group >= 0, &error);
        chosen |= 1u << MAX(group, 0);
    }
    Bench bench = {.program = arguments[1]};
    stage_init(&bench.stage, &bench.no_overrides);
    printf("%-58s %11s  %11s %-26s %-12s %s\n", "Work", "Picket", "Beside", "", "Ratio", "Target");
    for (size_t i = 0; names[i]; i++)
        if (chosen >> i & 1)
            groups[i](&bench);
    write_results(&bench, arguments[2]);
    stage_free(&bench.stage);
    ARRAY_FREE(&bench.rows);
    return bench.broken ? EXIT_FAILURE : EXIT_SUCCESS;
}
