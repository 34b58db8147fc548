// Orders with `orders.path crowd`, with nothing drawn.
#include "bench.h"

#include "files/output_file.h"

#define SCENE_FILE "build/bench-routes.json"
enum { OBSTACLES = 3000, ROUNDS = 5, FIRST_MINUTE = 60 * TICKS_PER_SECOND };
// A walk that lasts longer than this has gone wrong.
enum { LONGEST_WALK = 200000 };
// The middle of the field where they start, and minus that of the one where they go.
#define CAMP (-175.0)

// Times are in milliseconds.
typedef struct {
    double first_order, order;
    double mean_tick, worst_second, worst_tick; // the second is the mean of its ticks
    double whole;                               // of all the ticks
    double first_minute;                        // of those ticks
    int ticks;
} Costs;

// Walls and trees stand on hills, everywhere but in the soldiers' own field.
static void stage_map(Bench *bench, int columns, int rows) {
    Text json = {0};
    uint64_t random = 1;
    text_printf(&json,
                "{\"version\": 2, \"floor\": {\"size\": 512, \"height\": 24, \"heightmap\": "
                "\"../data/textures/valley-heights.png\"}, \"kinds\": {"
                "\"soldier\": {\"mesh\": \"../data/models/soldier.glb\", \"clips\": {\"idle\": "
                "\"idle\", \"walk\": \"walk\"}},"
                "\"wall\": {\"mesh\": \"../data/models/wall.glb\", \"selectable\": false},"
                "\"pine\": {\"mesh\": \"../data/models/pine.glb\", \"selectable\": false}},"
                "\"entities\": [{\"kind\": \"soldier\", \"selected\": true, \"position\": [%g, "
                "%g], \"grid\": [%d, %d, 1.5]}",
                CAMP, CAMP, columns, rows);
    for (int made = 0; made < OBSTACLES;) {
        double x = 500 * random_share(&random) - 250, z = 500 * random_share(&random) - 250;
        if (fabs(x - CAMP) < 6 + 0.75 * columns && fabs(z - CAMP) < 6 + 0.75 * rows)
            continue;
        bool is_wall = made++ % 3 == 0;
        text_printf(&json,
                    ", {\"kind\": \"%s\", \"position\": [%.1f, %.1f], \"rotation\": %.0f, "
                    "\"scale\": [%d, 1.5, 1.5]}",
                    is_wall ? "wall" : "pine", x, z, 180 * random_share(&random), is_wall ? 3 : 2);
    }
    text_add(&json, "]}");
    Error error;
    must(file_write(SCENE_FILE, json.bytes, json.length, REPLACE_ANYTHING, &error) &&
             stage_load(&bench->stage, SCENE_FILE, &error),
         &error);
    text_free(&json);
}

static double time_order(Game *game, double x, double z) {
    Order order = {ORDER_POINT, {{x, level_height_at(game->level, x, z), z}}, false};
    size_t count = 0;
    double start = clock_seconds();
    must(crowd_give(&game->orders.crowd, game->level, game_picker(game), &order,
                    (GroupRules){.keeps_pace = true}, &count),
         NULL);
    must(count == game->level->scene.selected_count, NULL);
    return (clock_seconds() - start) * 1e3;
}

static void time_second(Game *game, Costs *costs) {
    double second = 0;
    int ticks = 0;
    for (; ticks < TICKS_PER_SECOND && player_orders_are_under_way(&game->orders); ticks++) {
        double start = clock_seconds();
        game_advance(game, 1);
        game_picker(game);
        double tick = (clock_seconds() - start) * 1e3;
        costs->worst_tick = greater(costs->worst_tick, tick);
        second += tick;
    }
    costs->ticks += ticks;
    costs->whole += second;
    costs->first_minute += costs->ticks <= FIRST_MINUTE ? second : 0;
    costs->worst_second = greater(costs->worst_second, second / TICKS_PER_SECOND);
}

static Costs time_crossing(Bench *bench, int columns, int rows, int most_ticks) {
    Game *game = &bench->stage.game;
    double orders[ROUNDS];
    stage_map(bench, columns, rows);
    Costs costs = {.first_order = time_order(game, -CAMP + 5, -CAMP)};
    for (int round = 0; round < ROUNDS; round++)
        orders[round] = time_order(game, -CAMP - 10 * round, -CAMP + 6 * round - 20);
    costs.order = median(orders, ROUNDS);
    while (costs.ticks < most_ticks && player_orders_are_under_way(&game->orders))
        time_second(game, &costs);
    costs.mean_tick = costs.whole / costs.ticks;
    bench->broken |= costs.ticks >= LONGEST_WALK;
    return costs;
}

void bench_routes(Bench *bench) {
    Costs lone = time_crossing(bench, 1, 1, LONGEST_WALK),
          hundred = time_crossing(bench, 10, 10, LONGEST_WALK),
          few = time_crossing(bench, 40, 25, LONGEST_WALK),
          many = time_crossing(bench, 100, 100, FIRST_MINUTE);
    add_row(bench, (Row){"An order to 1,000 across a map of 512 by 512", "a second", "ms",
                         few.order, 1e3, AT_MOST, 1});
    add_row(bench, (Row){"The first, which also maps the ground", "a second", "ms", few.first_order,
                         1e3, AT_MOST, 1});
    add_row(bench, (Row){"A tick with 1,000 walkers, over the whole walk", "the allowance", "ms",
                         few.mean_tick, 1, AT_MOST, 1});
    add_row(bench, (Row){"The same in its slowest second", "the allowance", "ms", few.worst_second,
                         1, NO_TARGET, 0});
    add_row(bench, (Row){"Until the last of 1,000 has arrived", "a lone walker", "s",
                         (double)few.ticks / TICKS_PER_SECOND,
                         (double)lone.ticks / TICKS_PER_SECOND, AT_MOST, 1.4});
    add_row(bench, (Row){"An order to 10,000", "the same to 1,000", "ms", many.order, few.order,
                         AT_MOST, 12});
    add_row(bench, (Row){"A tick with 1,000, over the whole walk", "the same with 100", "ms",
                         few.mean_tick, hundred.mean_tick, AT_MOST, 12});
    add_row(bench,
            (Row){"A tick with 10,000, in the first minute", "the same with 1,000", "ms",
                  many.first_minute / FIRST_MINUTE, few.first_minute / FIRST_MINUTE, AT_MOST, 12});
    add_row(bench, (Row){"The longest tick of any of these", "a second", "ms",
                         greater(few.worst_tick, many.worst_tick), 1e3, AT_MOST, 1});

    Error error;
    must(stage_load(&bench->stage, "army", &error), &error);
    scene_select_all(&bench->stage.level.scene);
    add_row(bench, (Row){"The first order to all of army", "a second", "ms",
                         time_order(&bench->stage.game, 40, 60), 1e3, AT_MOST, 1});
    double start = clock_seconds();
    game_advance(&bench->stage.game, TICKS_PER_SECOND);
    add_row(bench, (Row){"A tick of that", "a 60 Hz tick", "ms",
                         (clock_seconds() - start) * 1e3 / TICKS_PER_SECOND, 1e3 / TICKS_PER_SECOND,
                         NO_TARGET, 0});
}
