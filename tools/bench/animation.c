// Picks among soldiers who are playing clips, with nothing drawn.
#include "bench.h"

#include "core/pick/box.h"
#include "files/output_file.h"

#include <stdio.h>
#include <string.h>

#define SCENE_FILE "build/bench-soldiers.json"
enum { PICKS_IN_A_ROUND = 64 };

void stage_soldiers(Bench *bench, int columns, int rows, const char *clip) {
    Line json = line_format("{\"version\": 2, \"settings\": {\"msaa\": 0}, \"floor\": {\"size\": "
                            "%d}, \"kinds\": {\"soldier\": {\"mesh\": "
                            "\"../data/models/soldier.glb\"}}, \"entities\": [{\"kind\": "
                            "\"soldier\", \"grid\": [%d, %d, 2.5]%s%s%s}]}",
                            10 * columns, columns, rows, clip ? ", \"clip\": \"" : "",
                            clip ? clip : "", clip ? "\"" : "");
    Error error;
    must(file_write(SCENE_FILE, json.text, strlen(json.text), REPLACE_ANYTHING, &error) &&
             stage_load(&bench->stage, SCENE_FILE, &error),
         &error);
    bench->stage.game.camera = moving_camera(80, 0);
}

typedef struct {
    Game *game;
    SlotList in_view, boxed;
    uint64_t random;
    int picks, hits;
} Picking;

static void find_in_box(Game *game, Rect box, SlotList *found) {
    Layout layout = game_layout(game);
    found->count = 0;
    must(pick_box_through(game_picker(game), &layout.views[VIEW_MAIN], box, found), NULL);
}

static void tick_and_pick(void *context, int round) {
    (void)round;
    Picking *picking = context;
    Game *game = picking->game;
    View view = game_layout(game).views[VIEW_MAIN];
    for (int i = 0; i < PICKS_IN_A_ROUND; i++, picking->picks++) {
        Slot slot =
            picking->in_view
                .items[(size_t)(random_share(&picking->random) * (double)picking->in_view.count)];
        Pixel at = view_pixel_of(
            &view, transform_point(&game->level->scene.transforms[slot],
                                   (Vec3){0, 0.6 + random_share(&picking->random), 0}));
        game_advance(game, 1);
        picking->hits += game_pick(game, (Point){at.x, at.y}) == slot;
    }
}

// Its edge runs down the middle of a column of them.
static void tick_and_box(void *context, int round) {
    (void)round;
    Picking *picking = context;
    View view = game_layout(picking->game).views[VIEW_MAIN];
    game_advance(picking->game, 1);
    find_in_box(picking->game, (Rect){0, 0, (int)view_pixel_of(&view, (Vec3){1.25, 1, 0}).x, 720},
                &picking->boxed);
}

static void box_in_a_fade(void *context, int round) {
    Level *level = ((Picking *)context)->game->level;
    for (Slot slot = 0; round % (FADE_TICKS - 1) == 0 && slot < level->floor; slot++)
        animator_step_clip(level->animator, &level->scene, slot, false);
    tick_and_box(context, round);
}

static double time_picks(Bench *bench, Picking *picking, int columns, int rows) {
    double seconds[2];
    stage_soldiers(bench, columns, rows, "idle");
    find_in_box(picking->game, (Rect){0, 0, 1280, 720}, &picking->in_view);
    time_in_turn((Side){.run = tick_and_pick, .context = picking}, (Side){0}, 101, seconds);
    return seconds[0] * 1e3 / PICKS_IN_A_ROUND;
}

void bench_animation(Bench *bench) {
    Picking picking = {.game = &bench->stage.game, .random = 1};
    double many = time_picks(bench, &picking, 400, 250), few = time_picks(bench, &picking, 32, 32),
           seconds[2];
    add_row(bench, (Row){"A tick and a pick, 1,024 animated soldiers", "the allowance", "ms", few,
                         0.2, AT_MOST, 1});
    add_row(bench, (Row){"A tick and a pick, 100,000 animated soldiers", "the same at 1,024", "ms",
                         many, few, AT_MOST, 2});
    printf("    %d of %d picks hit the soldier aimed at\n", picking.hits, picking.picks);
    bench->broken |= picking.hits < picking.picks / 2;
    time_in_turn((Side){.run = tick_and_box, .context = &picking}, (Side){0}, 201, seconds);
    add_row(bench, (Row){"A tick and a box over half of 1,024", "the allowance", "ms",
                         seconds[0] * 1e3, 2, AT_MOST, 1});
    printf("    it takes %zu\n", picking.boxed.count);
    time_in_turn((Side){.run = box_in_a_fade, .context = &picking}, (Side){0}, 201, seconds);
    add_row(bench, (Row){"The same while all of them fade between clips", "the allowance", "ms",
                         seconds[0] * 1e3, 2, NO_TARGET, 0});
    ARRAY_FREE(&picking.in_view);
    ARRAY_FREE(&picking.boxed);
}
