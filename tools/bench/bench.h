// The benchmark. Each row measures two sides in turn in one run, and only their ratio counts.
#pragma once

#include "stage/stage.h"

typedef enum { NO_TARGET, AT_MOST, AT_LEAST } Bound;

// With AT_LEAST, the ratio is peer / ours: how many times as fast. Otherwise it is ours / peer.
typedef struct {
    char work[96];
    const char *beside, *unit;
    double ours, peer;
    Bound bound;
    double target;
} Row;

typedef struct {
    ARRAY(Row) rows;
    Stage stage;
    SettingList no_overrides;
    const char *program; // build/picket
    bool broken;         // a comparison of results failed
} Bench;

typedef struct {
    void (*run)(void *context, int round);
    void *context;
    void (*prepare)(void *context); // runs before each round, untimed; may be NULL
} Side;

// Runs each side once to warm it, then both in turn. Gives the seconds of the round with the median
// ratio, since the machine's speed drifts from round to round.
void time_in_turn(Side ours, Side peer, int rounds, double seconds[2]);
// The same in the CPU time of all threads.
void time_cpu_in_turn(Side ours, Side peer, int rounds, double seconds[2]);
double median(double *values, size_t count);
void add_row(Bench *bench, Row row);
// Ends the benchmark, which has nothing to lose.
_Noreturn void stop(const Error *error);

static inline void must(bool held, const Error *error) {
    if (!held)
        stop(error);
}

// Seeded, from 0 to 1.
double random_share(uint64_t *state);
// Puts a square grid of crates, of spacing 2, on the stage: unlit, textured, without MSAA.
void stage_crates(Bench *bench, int count);
// The same with soldiers, of spacing 2.5, lit, each at his own phase of that clip, or with NULL
// still.
void stage_soldiers(Bench *bench, int columns, int rows, const char *clip);
// At (0, h, 0.7 h), drifting sideways with each frame.
Camera moving_camera(double height, int frame);

void bench_memory(Bench *bench);
void bench_rays(Bench *bench);
void bench_frames(Bench *bench);
void bench_outlines(Bench *bench);
void bench_shadows(Bench *bench);
void bench_armies(Bench *bench);
void bench_game(Bench *bench);
void bench_animation(Bench *bench);
void bench_selecting(Bench *bench);
void bench_hosts(Bench *bench);
void bench_overlays(Bench *bench);
void bench_routes(Bench *bench);
void bench_growth(Bench *bench);
void bench_scripts(Bench *bench);
void bench_driving(Bench *bench);

// With this option the benchmark is a game that draws one frame, and then only sleeps.
#define IDLE_GAME_OPTION "--idle-game"
int idle_game(void);
