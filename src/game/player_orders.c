#include "game/player_orders.h"

static bool goes_around(const Field *field) {
    return field->viewer.settings->orders_path == PATH_AROUND;
}

// Why the selected can take no order, or NULL.
static const char *obstacle(const Field *field) {
    Scene *scene = &field->level->scene;
    Teams teams = level_teams(field->level, field->viewer.settings);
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

static void note_taken(Commands *commands, const Order *order) {
    commands->count++;
    commands->last = *order;
    commands->marker_ticks = MARKER_TICKS;
}

static void give_straight(Commands *commands, const Field *field, Point point) {
    Order order = {ORDER_POINT, .is_queued = false};
    size_t count = 0;
    if (obstacle(field) || !viewer_ground_at(&field->viewer, point, order.ends))
        return;
    commands->lacks_memory |=
        !movers_give(&commands->straight, field->level, field->picker, order.ends[0], &count);
    if (count) {
        agents_dismiss(&commands->routed, &field->level->scene);
        note_taken(commands, &order);
    }
}

static void give_routed(Commands *commands, const Field *field, const Order *order) {
    size_t count = 0;
    commands->refusal = obstacle(field);
    if (commands->refusal)
        return;
    bool has_room = agents_give(&commands->routed, field->level, field->picker, order, &count) &&
                    (!count || movers_dismiss(&commands->straight, field->level, field->picker));
    commands->lacks_memory |= !has_room;
    if (count)
        note_taken(commands, order);
    else if (has_room)
        commands->refusal = "There is no ground with room for them";
}

void commands_press(Commands *commands, const Field *field, Point point) {
    if (!goes_around(field)) {
        give_straight(commands, field, point);
        return;
    }
    commands->pressed = point;
    commands->is_line = false;
    commands->is_aiming = viewer_place_at(&field->viewer, field->picker, point, &commands->anchor);
    commands->refusal = commands->is_aiming ? NULL : "There is no ground there";
}

void commands_move(Commands *commands, Point point) {
    commands->is_line |=
        commands->is_aiming && point_distance(commands->pressed, point) >= LINE_POINTS;
}

void commands_release(Commands *commands, const Field *field, Point point) {
    Order order = {ORDER_POINT, {commands->anchor}, field->queues};
    if (!commands->is_aiming)
        return;
    if (commands->is_line && viewer_place_at(&field->viewer, field->picker, point, &order.ends[1]))
        order.type = ORDER_LINE;
    commands->is_aiming = false;
    give_routed(commands, field, &order);
}

void commands_stop(Commands *commands, const Field *field) {
    size_t count = 0;
    if (obstacle(field))
        return;
    movers_stop(&commands->straight, field->level);
    if (commands->routed.list.count)
        commands->lacks_memory |= !agents_give(&commands->routed, field->level, field->picker,
                                               &(Order){.type = ORDER_HALT}, &count);
}

void commands_tick(Commands *commands, Level *level, const Picker *picker) {
    movers_tick(&commands->straight, level);
    const SlotList *arrived = &commands->straight.arrived;
    for (size_t i = 0; i < arrived->count; i++)
        commands->lacks_memory |= !agents_note_landing(&commands->routed, level, arrived->items[i]);
    commands->lacks_memory |= !agents_tick(&commands->routed, level, picker);
    commands->marker_ticks -= commands->marker_ticks > 0;
}

void commands_free(Commands *commands) {
    movers_free(&commands->straight);
    agents_free(&commands->routed);
}
