// The work that needs no frame: boxes, walking, memory, growth with the scene, and whole scripts.
#include "bench.h"

#include "core/pick/box.h"
#include "files/output_file.h"
#include "model/file_bytes.h"
#include "walk/legacy/straight_orders.h"

#include <cglm/cglm.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static const Rect HALF_SCREEN = {0, 0, 640, 720};

typedef struct {
    Game *game;
    SlotList found;
} Work;

static double resident_bytes(void) {
    Text text = {0};
    Error error;
    must(file_read("/proc/self/statm", 4096, "4 KiB", &text, &error), &error);
    char *rest = NULL;
    (void)strtod(text.bytes, &rest);
    double pages = strtod(rest, NULL);
    text_free(&text);
    return pages * (double)sysconf(_SC_PAGESIZE);
}

static void load_and_draw(Bench *bench, int count) {
    Error error;
    stage_crates(bench, count);
    bench->stage.game.camera = moving_camera(60, 0);
    must(stage_draw(&bench->stage, &error), &error);
    display_finish(&bench->stage.display);
}

// With the GPU's copy too, which a software renderer keeps in the process.
void bench_memory(Bench *bench) {
    enum { CRATES = 1000000 };
    load_and_draw(bench, 100);
    double before = resident_bytes();
    load_and_draw(bench, CRATES);
    add_row(bench, (Row){"Memory for each of 1,000,000 crates, loaded and drawn", "the allowance",
                         "B", (resident_bytes() - before) / CRATES, 256, AT_MOST, 1});
}

static void box_exactly(void *context, int round) {
    (void)round;
    Work *work = context;
    Layout layout = game_layout(work->game);
    work->found.count = 0;
    must(pick_box_through(game_picker(work->game), &layout.views[VIEW_MAIN], HALF_SCREEN,
                          &work->found),
         NULL);
}

// In floats, with no division, as a game that cared for speed would write it.
static void box_by_centres(void *context, int round) {
    (void)round;
    Work *work = context;
    const Scene *scene = &work->game->level->scene;
    View view = game_layout(work->game).views[VIEW_MAIN];
    vec3 x, y, w, eye;
    vec3_store(view.x.normal, x);
    vec3_store(view.y.normal, y);
    vec3_store(view.w.normal, w);
    vec3_store(view.eye, eye);
    must(ARRAY_RESERVE(&work->found, scene->count), NULL);
    size_t count = 0;
    for (Slot slot = 0; slot < scene->count; slot++) {
        const Transform *transform = &scene->transforms[slot];
        vec3 at = {transform->rows[0][3] - eye[0], transform->rows[1][3] - eye[1],
                   transform->rows[2][3] - eye[2]};
        float across = glm_vec3_dot(x, at), depth = glm_vec3_dot(w, at);
        if (across >= -depth && across <= 0 && fabsf(glm_vec3_dot(y, at)) <= depth)
            work->found.items[count++] = slot;
    }
    work->found.count = count;
}

static void tick_and_pick(void *context, int round) {
    Game *game = ((Work *)context)->game;
    game_advance(game, 1);
    must(game_pick(game, (Point){640 + round, 360}) != NO_SLOT, NULL);
}

void bench_game(Bench *bench) {
    stage_crates(bench, 100000);
    Work exact = {.game = &bench->stage.game}, rough = exact;
    exact.game->camera = moving_camera(400, 0);
    double seconds[2];
    time_in_turn((Side){.run = box_exactly, .context = &exact},
                 (Side){.run = box_by_centres, .context = &rough}, 201, seconds);
    add_row(bench, (Row){"Box over half the screen of 100,000, through", "a scan of centres", "ms",
                         seconds[0] * 1e3, seconds[1] * 1e3, AT_MOST, 1});
    printf("    it takes %zu; the scan takes %zu\n", exact.found.count, rough.found.count);
    bench->broken |= exact.found.count < rough.found.count;

    Scene *scene = &bench->stage.level.scene;
    for (Slot slot = 0; slot < scene->count; slot += 10)
        scene_select(scene, slot, true);
    straight_orders_give(&exact.game->orders.movers, &bench->stage.level, game_picker(exact.game),
                         (Vec3){400, 0, 0}, &(size_t){0});
    time_in_turn((Side){.run = tick_and_pick, .context = &exact}, (Side){0}, 256, seconds);
    add_row(bench, (Row){"A tick with 10,000 of 100,000 walking, and a pick", "a 60 Hz tick", "ms",
                         seconds[0] * 1e3, 1e3 / TICKS_PER_SECOND, AT_MOST, 0.1});
    bench->broken |= exact.game->orders.movers.list.count != 10000;
    ARRAY_FREE(&exact.found);
    ARRAY_FREE(&rough.found);
}

enum { LOAD, SELECT_ALL, ORDER, VISIBLE_BOX, STEPS };

// The camera rises with the field, so that the box holds the same share of it.
static void time_steps(Bench *bench, int count, double seconds[STEPS]) {
    Game *game = &bench->stage.game;
    double times[STEPS + 1];
    stage_reset(&bench->stage);
    times[LOAD] = clock_seconds();
    stage_crates(bench, count);
    game->camera = moving_camera(400 * sqrt(count / 1e5), 0);
    times[SELECT_ALL] = clock_seconds();
    scene_select_all(&bench->stage.level.scene);
    times[ORDER] = clock_seconds();
    size_t ordered = 0;
    must(straight_orders_give(&game->orders.movers, game->level, game_picker(game),
                              (Vec3){50, 0, 50}, &ordered) &&
             ordered == (size_t)count,
         NULL);
    times[VISIBLE_BOX] = clock_seconds();
    Layout layout = game_layout(game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    must(pick_box_visible(game_picker(game), &game->selector.visibility, &pane, HALF_SCREEN,
                          &game->selector.targets),
         NULL);
    times[STEPS] = clock_seconds();
    for (int step = 0; step < STEPS; step++)
        seconds[step] = times[step + 1] - times[step];
}

void bench_growth(Bench *bench) {
    enum { ROUNDS = 5 };
    static const char *const names[STEPS] = {"Loading", "Ctrl+A", "An order to all",
                                             "A visible box over half the screen"};
    double times[2][STEPS][ROUNDS], seconds[STEPS];
    for (int round = 0; round < 2 * ROUNDS; round++) {
        time_steps(bench, round % 2 ? 100000 : 1000000, seconds);
        for (int step = 0; step < STEPS; step++)
            times[round % 2][step][round / 2] = seconds[step] * 1e3;
    }
    for (int step = 0; step < STEPS; step++) {
        Row row = {"",
                   "the same at 100,000",
                   "ms",
                   median(times[0][step], ROUNDS),
                   median(times[1][step], ROUNDS),
                   NO_TARGET,
                   0};
        snprintf(row.work, sizeof row.work, "%s, 1,000,000", names[step]);
        add_row(bench, row);
    }
}

static void replay_folder(void *program, int round) {
    (void)round;
    char *arguments[] = {program, "replay", "build/bench-scripts", NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    int status = 0;
    must(posix_spawn(&child, program, &actions, NULL, arguments, environ) == 0 &&
             waitpid(child, &status, 0) == child && status == 0,
         NULL);
    posix_spawn_file_actions_destroy(&actions);
}

void bench_scripts(Bench *bench) {
    static const char script[] =
        "scene yard\nclick crate16\nclick tank1\nexpect selected crate16 tank1\n"
        "rightclick 640 600\nhold w 30\nwait 300\npress escape\nexpect count 0\n";
    for (int i = 0; i < 100; i++) {
        char path[64];
        Error error;
        snprintf(path, sizeof path, "build/bench-scripts/%02d.replay", i);
        must(file_write(path, script, strlen(script), REPLACE_ANYTHING, &error), &error);
    }
    double seconds[2];
    time_in_turn((Side){.run = replay_folder, .context = (void *)bench->program}, (Side){0}, 5,
                 seconds);
    add_row(bench, (Row){"100 scripts in the yard that draw nothing, one process", "a second", "ms",
                         seconds[0] * 1e3, 1e3, AT_MOST, 1});
}
