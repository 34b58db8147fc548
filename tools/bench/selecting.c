// What the lasso and the occluded units cost, beside a box and a frame without them.
#include "bench.h"

#include "files/output_file.h"

#include <string.h>

#define SCENE_FILE "build/bench-forest.json"
enum { DRAG_MOVES = 60, DRAGS_IN_A_ROUND = 16, DRAG_ROUNDS = 15, FRAME_ROUNDS = 15 };

typedef struct {
    Game *game;
    DragShape shape;
} Drag;

// The lasso is a wavy ring, and the box ends up around it.
static Point point_of_drag(DragShape shape, Point center, double radius, double share) {
    double angle = 2 * PI * share, reach = radius * (1 + 0.1 * sin(7 * angle));
    Point way = shape == DRAG_BOX ? (Point){radius * (2 * share - 1), radius * (2 * share - 1)}
                                  : (Point){reach * cos(angle), reach * sin(angle)};
    return (Point){center.x + 1.5 * way.x, center.y + way.y};
}

// From the press on, with a tick and a preview after each move.
static void run_drag(const Drag *drag, Point center, double radius) {
    Game *game = drag->game;
    game->settings.select.shape = drag->shape;
    for (int i = 0; i < DRAG_MOVES; i++) {
        game_handle(game, &(Event){.type = EVENT_MOVE,
                                   .point = point_of_drag(drag->shape, center, radius,
                                                          (double)i / DRAG_MOVES)});
        if (!i)
            game_handle(game, &(Event){.type = EVENT_BUTTON_DOWN, .button = BUTTON_LEFT});
        game_advance(game, 1);
        game_preview(game, (Layout[]){game_layout(game)}, &(Panels){0});
    }
    game_handle(game, &(Event){.type = EVENT_BLUR});
    game_handle(game, &(Event){.type = EVENT_LEAVE});
}

// A drag's cost depends on the units that its edge happens to cross, so a round has many.
static void run_drags(void *drag, int round) {
    uint64_t random = (uint64_t)round + 2;
    for (int i = 0; i < DRAGS_IN_A_ROUND; i++) {
        Point center = {400 + 480 * random_share(&random), 0};
        center.y = 260 + 200 * random_share(&random);
        run_drag(drag, center, 60 + 160 * random_share(&random));
    }
}

static void compare_drags(Bench *bench, Row row) {
    Drag lasso = {&bench->stage.game, DRAG_LASSO}, box = {&bench->stage.game, DRAG_BOX};
    double seconds[2];
    time_in_turn((Side){.run = run_drags, .context = &lasso},
                 (Side){.run = run_drags, .context = &box}, DRAG_ROUNDS, seconds);
    row.beside = "a box";
    row.unit = "ms";
    row.ours = seconds[0] * 1e3 / (DRAG_MOVES * DRAGS_IN_A_ROUND);
    row.peer = seconds[1] * 1e3 / (DRAG_MOVES * DRAGS_IN_A_ROUND);
    row.bound = AT_MOST;
    row.target = 3;
    add_row(bench, row);
}

typedef struct {
    Stage *stage;
    bool shows_occluded;
} Look;

static void draw_frame(void *context, __attribute__((unused)) int round) {
    const Look *look = context;
    Error error;
    look->stage->game.settings.shows_occluded = look->shows_occluded;
    game_advance(&look->stage->game, 1);
    must(stage_draw(look->stage, &error), &error);
    display_finish(&look->stage->display);
}

static void compare_frames(Bench *bench, Row row) {
    double seconds[2];
    time_cpu_in_turn((Side){.run = draw_frame, .context = &(Look){&bench->stage, true}},
                     (Side){.run = draw_frame, .context = &(Look){&bench->stage, false}},
                     FRAME_ROUNDS, seconds);
    row.beside = "without them";
    row.unit = "ms";
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    row.bound = AT_MOST;
    row.target = 1.2;
    add_row(bench, row);
}

static void stage_forest(Bench *bench) {
    static const char json[] =
        "{\"version\": 2, \"settings\": {\"msaa\": 0, \"player\": \"a\"}, \"teams\": {\"a\": {}}, "
        "\"floor\": {\"size\": 320},"
        "\"kinds\": {\"soldier\": {\"mesh\": \"../data/models/soldier.glb\", \"team\": \"a\"},"
        "\"oak\": {\"mesh\": \"../data/models/oak.glb\", \"selectable\": false}},"
        "\"entities\": [{\"kind\": \"soldier\", \"grid\": [32, 32, 2.5], \"clip\": \"walk\"}, "
        "{\"kind\": \"oak\", \"grid\": [11, 11, 7.5]}]}";
    Error error;
    must(file_write(SCENE_FILE, json, strlen(json), REPLACE_ANYTHING, &error) &&
             stage_load(&bench->stage, SCENE_FILE, &error),
         &error);
    bench->stage.game.camera = moving_camera(80, 0);
}

void bench_selecting(Bench *bench) {
    Error error;
    stage_soldiers(bench, 32, 32, "walk");
    compare_drags(bench, (Row){.work = "A lasso over 1,024 walking soldiers"});
    stage_crates(bench, 100000);
    bench->stage.game.camera = moving_camera(240, 0);
    compare_drags(bench, (Row){.work = "A lasso over 100,000 crates"});
    must(stage_load(&bench->stage, "skirmish", &error), &error);
    bench->stage.game.settings.msaa = 0;
    compare_drags(bench, (Row){.work = "A lasso in skirmish"});
    compare_frames(bench, (Row){.work = "Frame of skirmish, with occluded units"});
    stage_forest(bench);
    compare_frames(bench, (Row){.work = "The same, 1,024 soldiers among 121 oaks"});
}
