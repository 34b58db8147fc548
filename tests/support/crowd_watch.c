#include "crowd_watch.h"

#include "hills.h"

enum { SHIVER_TICKS = 6 };
#define FIELD_SIZE 40

Vec3 position_of(const Stage *stage, Slot slot) {
    return transform_position(&stage->level.scene.transforms[slot]);
}

static Outline outline_of(const Level *level, Slot slot) {
    const Transform *transform = &level->scene.transforms[slot];
    Bounds own = animator_idle_shape(level->animator, &level->scene, slot).bounds;
    Bounds world = transform_bounds(transform, &own);
    Vec3 base = bounds_center(&own), size = bounds_size(&own);
    base.y = own.low[1];
    Vec3 side = transform_column(transform, 0), front = transform_column(transform, 2);
    Vec3 ahead = vec3_normalize((Vec3){front.x, 0, front.z});
    return (Outline){
        transform_point(transform, base),
        transform_point(transform, (Vec3){0, base.y, 0}),
        {side_of(ahead), ahead},
        {fabs(vec3_dot(side, side_of(ahead))) * size.x / 2, vec3_dot(front, ahead) * size.z / 2},
        world.low[1],
        world.high[1]};
}

static double reach_along(const Outline *outline, Vec3 axis) {
    return outline->half[0] * fabs(vec3_dot(outline->axes[0], axis)) +
           outline->half[1] * fabs(vec3_dot(outline->axes[1], axis));
}

static double depth_of(const Outline *a, const Outline *b) {
    double depth = lesser(a->high - b->low, b->high - a->low);
    for (int i = 0; i < 4 && depth > 0; i++) {
        Vec3 axis = (i / 2 ? a : b)->axes[i % 2];
        depth = lesser(depth, reach_along(a, axis) + reach_along(b, axis) -
                                  fabs(vec3_dot(vec3_sub(a->center, b->center), axis)));
    }
    return depth;
}

static double width_of(const Outline *outline) {
    return 2 * lesser(outline->half[0], outline->half[1]);
}

void watch_begin(Watch *watch, Stage *stage, Slot count, bool has_only_boxes) {
    REQUIRE(count <= MAX_WATCHED);
    *watch = (Watch){stage, count, has_only_boxes, .ticks = 0};
    for (Slot slot = 0; slot < count; slot++)
        watch->units[slot].outline = outline_of(&stage->level, slot);
}

// A sidestep is at a right angle, give or take rounding, and is no step back.
static bool is_back_on(Vec3 step, Vec3 last) {
    return vec3_dot(vec3_normalize(step), vec3_normalize(last)) < -0.01;
}

// Returns whether the unit has moved. Leaning shifts it a little, which is no step.
static bool note_motion(Watch *watch, Slot slot) {
    WatchedUnit *unit = &watch->units[slot];
    Outline now = outline_of(&watch->stage->level, slot);
    Vec3 step = horizontal_offset(unit->outline.pivot, now.pivot);
    double turn = vec3_dot(now.axes[1], unit->outline.axes[0]), length = vec3_length(step);
    bool steps = length > 0.002 * width_of(&now), turns = fabs(turn) > 0.02;
    unit->outline = now;
    unit->walked += length;
    unit->turned += fabs(turn);
    if (steps) {
        unit->reversals +=
            is_back_on(step, unit->last_step) && watch->ticks - unit->stepped_at <= SHIVER_TICKS;
        unit->last_step = step;
        unit->stepped_at = watch->ticks;
    }
    if (turns) {
        bool is_on_the_spot = watch->ticks - unit->stepped_at > 1;
        unit->reversals += is_on_the_spot && turn * unit->last_turn < 0 &&
                           watch->ticks - unit->turned_at <= SHIVER_TICKS;
        unit->last_turn = turn;
        unit->turned_at = watch->ticks;
    }
    if (length > 0.02 * width_of(&now) && now.half[1] > 1.5 * now.half[0])
        watch->slip = greater(watch->slip, fabs(vec3_dot(step, now.axes[0])) / length);
    return length > 0 || turn != 0;
}

static void check_room(Watch *watch, Slot slot, const Outline *boxes, size_t box_count) {
    const Level *level = &watch->stage->level;
    const Outline *own = &watch->units[slot].outline;
    for (Slot other = 0; other < watch->count; other++) {
        const Outline *its = &watch->units[other].outline;
        if (other != slot)
            watch->overlap =
                greater(watch->overlap, depth_of(own, its) / lesser(width_of(own), width_of(its)));
    }
    for (size_t i = 0; i < box_count; i++)
        watch->wall_overlap =
            greater(watch->wall_overlap, depth_of(own, &boxes[i]) / width_of(own));
    if (level->floor == NO_SLOT)
        return;
    Bounds floor = scene_bounds_of(&level->scene, level->floor);
    double beyond =
        greater(fabs(own->center.x) + reach_along(own, (Vec3){1, 0, 0}) - floor.high[0],
                fabs(own->center.z) + reach_along(own, (Vec3){0, 0, 1}) - floor.high[2]);
    watch->overhang = greater(watch->overhang, beyond / width_of(own));
}

static int watch_for(Watch *watch, int most, bool until_rest) {
    const Level *level = &watch->stage->level;
    static Outline boxes[MAX_WATCHED];
    size_t box_count = 0;
    for (Slot slot = watch->count; watch->has_only_boxes && slot < level->scene.count; slot++)
        if (slot != level->floor && box_count < MAX_WATCHED)
            boxes[box_count++] = outline_of(level, slot);
    int ticks = 0;
    for (; ticks < most && !(until_rest && game_is_at_rest(&watch->stage->game)); ticks++) {
        bool has_moved[MAX_WATCHED] = {false};
        stage_advance(watch->stage, 1);
        watch->ticks++;
        for (Slot slot = 0; slot < watch->count; slot++)
            has_moved[slot] = note_motion(watch, slot);
        for (Slot slot = 0; slot < watch->count; slot++)
            if (has_moved[slot])
                check_room(watch, slot, boxes, box_count);
    }
    return ticks;
}

void watch_ticks(Watch *watch, int ticks) {
    watch_for(watch, ticks, false);
}

int watch_until_rest(Watch *watch, int most) {
    return watch_for(watch, most, true);
}

int watch_most_reversals(const Watch *watch) {
    int most = 0;
    for (Slot slot = 0; slot < watch->count; slot++)
        most = MAX(most, watch->units[slot].reversals);
    return most;
}

static void give(Stage *stage, Order order, unsigned modifiers) {
    Game *game = &stage->game;
    order.is_queued = modifiers & MODIFIER_SHIFT;
    player_orders_give(
        &game->orders,
        &(OrderContext){{.settings = &game->settings}, game->level, game_picker(game), modifiers},
        &order);
    REQUIRE(!game->orders.lacks_memory);
}

void order_to(Stage *stage, Vec3 goal, unsigned modifiers) {
    give(stage, (Order){ORDER_POINT, {goal}, false}, modifiers);
}

void order_along(Stage *stage, Vec3 from, Vec3 to, unsigned modifiers) {
    give(stage, (Order){ORDER_LINE, {from, to}, false}, modifiers);
}

static double swells(double x, double z) {
    return 0.5 + 0.25 * sin(4 * x) + 0.25 * cos(3 * z);
}

Stage *stage_random_field(bool has_hills) {
    static const char *const kinds[] = {"man",  "man", "crate", "man",
                                        "cart", "man", "crate", "truck"};
    Text entities = {0};
    for (int i = 0; i < RANDOM_UNITS; i++)
        text_printf(&entities, "{'kind': '%s', 'position': [%f, %f], 'rotation': %d},",
                    kinds[random_below(COUNT_OF(kinds))], i % 10 * 3.6 - 16,
                    floor(i / 10.0) * 3.6 + 10, random_below(360));
    for (int i = 0; i < 14; i++)
        text_printf(&entities,
                    "%s{'position': [%f, 1, %f], 'rotation': %d, 'scale': [%f, 7, %f], "
                    "'selectable': false}",
                    i ? "," : "", random_between(-19, 19), random_between(-19, 3),
                    random_below(180), random_between(0.2, 2), random_between(1, 9));
    write_hills("hills.png", 33, 33, swells);
    write_json("scene.json",
               "{'version': 2, 'settings': {'orders.pace': '%s'}, 'floor': "
               "{'size': %d%s}, 'kinds': {"
               "'man': {'scale': [0.7, 1.6, 0.5]}, 'cart': {'scale': [1.2, 1.2, 2.4], 'speed': 5},"
               "'truck': {'scale': [1.6, 1.5, 2.8], 'speed': 4}}, 'entities': [%s]}",
               random_below(2) ? "own" : "slowest", FIELD_SIZE,
               has_hills ? ", 'heightmap': 'hills.png', 'height': 2" : "", entities.bytes);
    text_free(&entities);
    return stage_with("scene.json", 800, 600);
}

static Vec3 anywhere(const Stage *stage) {
    double x = random_between(-0.5, 0.5) * FIELD_SIZE, z = random_between(-0.5, 0.5) * FIELD_SIZE;
    return (Vec3){x, level_height_at(&stage->level, x, z), z};
}

void give_random_order(Stage *stage) {
    int share = 1 + random_below(3), type = random_below(10);
    for (Slot slot = 0; slot < RANDOM_UNITS; slot++)
        scene_select(&stage->level.scene, slot, !random_below(share));
    unsigned modifiers = random_below(4) ? 0 : MODIFIER_SHIFT;
    Vec3 goal = anywhere(stage);
    if (type == 0) {
        send(stage, (Event){.type = EVENT_KEY_DOWN,
                            .key = stage->game.settings.bindings.chords[ACTION_STOP][0].key});
        send(stage, (Event){.type = EVENT_KEY_UP,
                            .key = stage->game.settings.bindings.chords[ACTION_STOP][0].key});
    } else if (type <= 2) {
        order_along(stage, goal, anywhere(stage), modifiers);
    } else {
        order_to(stage, goal, modifiers | (type == 3 ? MODIFIER_CTRL : 0));
    }
}
