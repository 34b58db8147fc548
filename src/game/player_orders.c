#include "game/player_orders.h"

#include "input/keys.h"
#include "walk/falling.h"
#include "walk/legacy/straight_orders.h"

void player_orders_init(PlayerOrders *orders) {
    *orders =
        (PlayerOrders){.crowd.planner = &orders->planner, .walkers.planner = &orders->planner};
}

static OrdersPath path_of(const OrderContext *context) {
    return context->window_camera.settings->orders_path;
}

// Why the selection can take no order, or NULL if it can. First deselects other teams' entities,
// unless one of them is all that is selected.
static const char *refusal_reason(const OrderContext *context) {
    Scene *scene = &context->level->scene;
    Teams teams = level_teams(context->level, context->window_camera.settings);
    teams_drop_foreign(&teams, scene, true);
    if (!scene->selected_count)
        return "Select a unit first";
    if (teams_is_foreign(&teams, scene->selected[0]))
        return "That is not yours to command";
    for (uint32_t i = 0; i < scene->selected_count; i++)
        if (takes_order(scene, scene->selected[i]))
            return NULL;
    return scene->selected_count == 1 ? "That cannot move" : "None of those can move";
}

static void note_goals(PlayerOrders *orders, const Scene *scene, const Order *order) {
    if (!ARRAY_RESERVE(&orders->goals, scene->count)) {
        orders->lacks_memory = true;
        return;
    }
    while (orders->goals.count < scene->count)
        orders->goals.items[orders->goals.count++] = (UnitGoal){0};
    for (uint32_t i = 0; i < scene->selected_count; i++) {
        UnitGoal *goal = &orders->goals.items[scene->selected[i]];
        if (order->type == ORDER_HALT)
            *goal = (UnitGoal){0};
        else if (takes_order(scene, scene->selected[i]))
            *goal = (UnitGoal){orders->count, order_goal(order),
                               order->is_queued ? goal->waypoints + 1 : 0};
    }
}

static void note_taken(PlayerOrders *orders, const Scene *scene, const Order *order) {
    orders->count++;
    note_goals(orders, scene, order);
    orders->last = *order;
    orders->marker_ticks = MARKER_TICKS;
}

// A straight order turns units by itself, so their bodies must be measured again.
static void forget_bodies(Planner *planner, const Scene *scene) {
    for (Slot slot = 0; slot < planner->bodies.count; slot++)
        planner->bodies.items[slot].is_measured &= !takes_order(scene, slot);
}

static void give_straight(PlayerOrders *orders, const OrderContext *context, Point point) {
    Order order = {ORDER_POINT, .is_queued = false};
    size_t count = 0;
    if (refusal_reason(context) ||
        !window_camera_ground_at(&context->window_camera, point, order.ends))
        return;
    orders->lacks_memory |= !straight_orders_give(&orders->movers, context->level, context->picker,
                                                  order.ends[0], &count);
    if (count) {
        walkers_dismiss(&orders->walkers, &context->level->scene);
        crowd_dismiss(&orders->crowd, &context->level->scene);
        forget_bodies(&orders->planner, &context->level->scene);
        note_taken(orders, &context->level->scene, &order);
    }
}

// Returns false if memory runs out.
static bool plan_routes(PlayerOrders *orders, const OrderContext *context, const Order *order,
                        size_t *count) {
    Level *level = context->level;
    GroupRules rules = {.keeps_arrangement = context->modifiers & MODIFIER_CTRL,
                        .keeps_pace = context->window_camera.settings->orders_pace == PACE_SLOWEST};
    bool is_crowd = path_of(context) == PATH_CROWD;
    bool has_memory = is_crowd
                          ? crowd_give(&orders->crowd, level, context->picker, order, rules, count)
                          : walkers_give(&orders->walkers, level, context->picker, order, count);
    if (*count && is_crowd)
        walkers_dismiss(&orders->walkers, &level->scene);
    else if (*count)
        crowd_dismiss(&orders->crowd, &level->scene);
    return has_memory;
}

void player_orders_give(PlayerOrders *orders, const OrderContext *context, const Order *order) {
    size_t count = 0;
    orders->refusal = refusal_reason(context);
    if (orders->refusal)
        return;
    bool has_memory = plan_routes(orders, context, order, &count) &&
                      (!count || falling_start(&orders->movers, context->level, context->picker));
    orders->lacks_memory |= !has_memory;
    if (count)
        note_taken(orders, &context->level->scene, order);
    else if (has_memory)
        orders->refusal = "There is no ground with room for them";
}

void player_orders_press(PlayerOrders *orders, const OrderContext *context, Point point) {
    if (path_of(context) == PATH_STRAIGHT) {
        give_straight(orders, context, point);
        return;
    }
    orders->pressed = point;
    orders->is_line = false;
    orders->is_aiming =
        window_camera_place_at(&context->window_camera, context->picker, point, &orders->anchor);
    orders->refusal = orders->is_aiming ? NULL : "There is no ground there";
}

void player_orders_move(PlayerOrders *orders, Point point) {
    orders->is_line |= orders->is_aiming && point_distance(orders->pressed, point) >= LINE_POINTS;
}

void player_orders_release(PlayerOrders *orders, const OrderContext *context, Point point) {
    Order order = {ORDER_POINT, {orders->anchor}, context->modifiers & MODIFIER_SHIFT};
    if (!orders->is_aiming)
        return;
    if (orders->is_line &&
        window_camera_place_at(&context->window_camera, context->picker, point, &order.ends[1]))
        order.type = ORDER_LINE;
    orders->is_aiming = false;
    player_orders_give(orders, context, &order);
}

void player_orders_stop(PlayerOrders *orders, const OrderContext *context) {
    size_t count = 0;
    if (refusal_reason(context))
        return;
    note_goals(orders, &context->level->scene, &(Order){.type = ORDER_HALT});
    movers_stop(&orders->movers, context->level);
    crowd_stop(&orders->crowd, &context->level->scene);
    if (orders->walkers.list.count)
        orders->lacks_memory |= !walkers_give(&orders->walkers, context->level, context->picker,
                                              &(Order){.type = ORDER_HALT}, &count);
}

// A load does not fall until the crowd's unit is out from under it. If that unit stays, so does the
// load.
static void hold_falls(PlayerOrders *orders, const Scene *scene) {
    bool can_change = !crowd_is_empty(&orders->crowd);
    for (size_t i = 0; i < orders->movers.list.count; i++)
        crowd_note_moved(&orders->crowd, orders->movers.list.items[i].slot);
    for (size_t i = 0; i < orders->movers.list.count; i++) {
        Mover *mover = &orders->movers.list.items[i];
        double drop = lesser(scene->entities[mover->slot].speed / TICKS_PER_SECOND,
                             mover->position.y - mover->goal.y);
        mover->is_held = horizontal_distance(mover->position, mover->goal) == 0 &&
                         crowd_room_below(&orders->crowd, mover->slot) < drop - CONTACT;
        can_change |= !mover->is_held;
    }
    if (!can_change)
        orders->movers.list.count = 0;
}

// A mover turns by itself, so its body is measured afresh, unless that would lose its lean.
static void note_mover(PlayerOrders *orders, Slot slot) {
    orders->planner.bodies.items[slot].is_measured &= orders->planner.bodies.items[slot].up.y < 1;
    crowd_note_moved(&orders->crowd, slot);
}

// The crowd has to know where everything else has got to.
static void tick_crowd(PlayerOrders *orders, const Picker *picker) {
    Crowd *crowd = &orders->crowd;
    for (size_t i = 0; i < orders->movers.list.count; i++)
        note_mover(orders, orders->movers.list.items[i].slot);
    for (size_t i = 0; i < orders->movers.arrived.count; i++)
        note_mover(orders, orders->movers.arrived.items[i]);
    for (size_t i = 0; i < orders->walkers.list.count; i++)
        crowd_note_moved(crowd, orders->walkers.list.items[i].slot);
    orders->lacks_memory |= !crowd_tick(crowd, picker);
    if (crowd_take_shortfall(crowd))
        orders->refusal = "Not every unit could get there";
    crowd->is_tracking = !crowd_is_empty(crowd) || orders->movers.list.count;
}

void player_orders_tick(PlayerOrders *orders, Level *level, const Picker *picker) {
    if (orders->crowd.is_tracking)
        hold_falls(orders, &level->scene);
    movers_tick(&orders->movers, level);
    const SlotList *arrived = &orders->movers.arrived;
    for (size_t i = 0; i < arrived->count; i++)
        orders->lacks_memory |= !walkers_note_landing(&orders->walkers, level, arrived->items[i]);
    orders->lacks_memory |= !walkers_tick(&orders->walkers, level, picker);
    if (orders->crowd.is_tracking)
        tick_crowd(orders, picker);
    orders->marker_ticks -= orders->marker_ticks > 0;
}

Slot player_orders_any_walker(const PlayerOrders *orders) {
    const Agents *agents = &orders->crowd.agents;
    for (size_t i = 0; i < agents->list.count; i++)
        if (agents->list.items[i].state != AGENT_RESTING)
            return agents->list.items[i].slot;
    if (orders->walkers.list.count)
        return orders->walkers.list.items[0].slot;
    return orders->movers.list.count ? orders->movers.list.items[0].slot : NO_SLOT;
}

void player_orders_free(PlayerOrders *orders) {
    ARRAY_FREE(&orders->goals);
    movers_free(&orders->movers);
    crowd_free(&orders->crowd);
    walkers_free(&orders->walkers);
    planner_free(&orders->planner);
}
