// Frames of the project's soldier, lit and walking on the spot, in CPU time over all threads.
#include "bench.h"

enum { ROUNDS = 7 };

typedef struct {
    double detail;
    bool selects, has_shadows;
} Look;

typedef struct {
    Stage *stage;
    double height;
    Look look;
} Parade;

static void draw_parade(void *context, int round) {
    const Parade *parade = context;
    Stage *stage = parade->stage;
    Error error;
    if (parade->look.selects)
        scene_select_all(&stage->level.scene);
    else
        scene_select_none(&stage->level.scene);
    stage->game.settings.detail = parade->look.detail;
    stage->game.settings.shadows = parade->look.has_shadows;
    stage->game.camera = moving_camera(parade->height, round);
    game_advance(&stage->game, 1);
    must(stage_draw(stage, &error), &error);
    display_finish(&stage->display);
}

static void compare(Bench *bench, Parade ours, Parade peer, int rounds, Row row) {
    double seconds[2];
    time_cpu_in_turn((Side){.run = draw_parade, .context = &ours},
                     (Side){.run = draw_parade, .context = &peer}, rounds, seconds);
    row.unit = "ms";
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    add_row(bench, row);
}

static void beside_full_detail(Bench *bench, double height, Look look, int rounds, Row row) {
    Parade ours = {&bench->stage, height, look}, peer = ours;
    ours.look.detail = 1;
    row.beside = "detail 0";
    row.bound = AT_LEAST;
    compare(bench, ours, peer, rounds, row);
}

// The soldiers are painted black, which nothing else in the frame is.
static double count_soldier_pixels(Parade parade) {
    Scene *scene = &parade.stage->level.scene;
    for (Slot slot = 0; slot < parade.stage->level.floor; slot++)
        scene_paint(scene, slot, (Paint){.color = {0, 0, 0, UINT8_MAX}});
    draw_parade(&parade, 0);
    Error error;
    Image *frame = display_read(&parade.stage->display, NULL, &error);
    must(frame != NULL, &error);
    size_t count = 0;
    for (size_t i = 0; i < image_area(frame); i++)
        count += color_distance(frame->pixels[i], (Color){0}) == 0;
    image_release(frame);
    return (double)count;
}

// A frame that is quicker because it shows less must say so.
static void compare_coverage(Bench *bench, double height, Row row) {
    row.beside = "detail 0";
    row.unit = "k";
    row.ours = count_soldier_pixels((Parade){&bench->stage, height, {.detail = 1}}) / 1e3;
    row.peer = count_soldier_pixels((Parade){&bench->stage, height, {.detail = 0}}) / 1e3;
    add_row(bench, row);
}

void bench_armies(Bench *bench) {
    Stage *stage = &bench->stage;
    stage_soldiers(bench, 32, 32, "walk");
    beside_full_detail(bench, 80, (Look){0}, ROUNDS,
                       (Row){"Frame, 1,024 soldiers, from 80", .target = 5});
    beside_full_detail(bench, 80, (Look){.selects = true}, ROUNDS,
                       (Row){"The same, all selected", .target = 6});
    beside_full_detail(bench, 80, (Look){.has_shadows = true}, ROUNDS,
                       (Row){"The same, with shadows", .target = 8});
    compare(bench, (Parade){stage, 80, {.selects = true}}, (Parade){stage, 80, {.detail = 0}},
            ROUNDS,
            (Row){"1,024 selected, at detail 0", "none selected", .bound = AT_MOST, .target = 1.9});

    // A renderer for each, in the one context, since it forgets its levels at a change of scene.
    Error error;
    Bench still = {0};
    stage_init(&still.stage, &bench->no_overrides);
    stage_soldiers(&still, 32, 32, NULL);
    must(renderer_init(&still.stage.display.renderer, window_gl_function, &error), &error);
    still.stage.display.is_open = true;
    compare(bench, (Parade){stage, 80, {.detail = 1}}, (Parade){&still.stage, 80, {.detail = 1}},
            3 * ROUNDS, (Row){"1,024 walking", "standing still", .bound = AT_MOST, .target = 1.5});
    renderer_free(&still.stage.display.renderer);
    still.stage.display.is_open = false;
    stage_free(&still.stage);
    compare_coverage(bench, 80, (Row){.work = "Pixels that the 1,024 cover"});

    stage_soldiers(bench, 100, 100, "walk");
    beside_full_detail(bench, 240, (Look){0}, 1,
                       (Row){"Frame, 10,000 soldiers, from 240", .target = 20});
    compare_coverage(bench, 240, (Row){.work = "Pixels that the 10,000 cover"});
}
