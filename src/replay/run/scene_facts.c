#include "replay/run/scene_facts.h"

#include "anim/clip_names.h"
#include "core/base/bits.h"
#include "replay/run/entity_set.h"

bool entity_find_by_name(const Level *level, const char *name, Slot *slot, Error *error) {
    *slot = names_find(&level->names, name);
    if (*slot != NO_NAME)
        return true;
    Suggestion suggestion = {.typed = name};
    names_offer(&level->names, &suggestion);
    suggestion_report(&suggestion, "entity", error);
    error->status = STATUS_FAILED;
    return false;
}

static bool read_pixel(Stage *stage, Point point, Color *color, Error *error) {
    Layout layout = game_layout(&stage->game);
    Pixel at = layout_pixel(&layout, point);
    if (!rect_has(layout.views[VIEW_MAIN].region.rect, at))
        return FAIL(error, STATUS_FAILED, "the point %g %g is outside the window of %d by %d",
                    point.x, point.y, layout.size.width, layout.size.height);
    Image *pixel = display_read(&stage->display,
                                &(Rect){(int)at.x, (int)at.y, (int)at.x + 1, (int)at.y + 1}, error);
    if (pixel)
        *color = pixel->pixels[0];
    bool read = pixel != NULL;
    image_release(pixel);
    return read;
}

uint64_t slots_digest(const Level *level, const Slot *slots, size_t count) {
    uint64_t digest = 0;
    for (size_t i = 0; i < count; i++)
        digest += name_digest(level_name_of(level, slots[i]));
    return digest;
}

static bool list_names(const Level *level, const Slot *slots, size_t count, NameArray *names,
                       Error *error) {
    if (!ARRAY_RESERVE(names, count))
        return fail_memory(error);
    for (size_t i = 0; i < count; i++)
        names->items[names->count++] = level_name_of(level, slots[i]);
    return true;
}

static bool list_in_scene_order(const Level *level, const Slot *slots, size_t count,
                                NameArray *names, Error *error) {
    uint64_t *members = calloc(bits_words(level->scene.count) + 1, sizeof *members);
    bool has_memory = members && ARRAY_RESERVE(names, count);
    for (size_t i = 0; has_memory && i < count; i++)
        bits_add(members, slots[i]);
    for (Slot slot = 0; has_memory && names->count < count && slot < level->scene.count; slot++)
        if (bits_has(members, slot))
            names->items[names->count++] = level_name_of(level, slot);
    free(members);
    return has_memory || fail_memory(error);
}

static void measure_clip(const Level *level, Slot slot, FactValue *value) {
    const Skeleton *skeleton = animator_skeleton(level->animator, level->scene.entities[slot].kind);
    ClipTime time = animator_clip_time(level->animator, &level->scene, slot);
    value->clip = clip_name(skeleton, time.clip);
    value->short_clip = clip_short_name(skeleton, time.clip);
    value->number = time.clip == NO_CLIP ? -1 : (int)time.frame;
}

bool scene_fact_measure(Stage *stage, const Command *command, FactValue *value, Error *error) {
    Game *game = &stage->game;
    const Level *level = &stage->level;
    const Scene *scene = &level->scene;
    Slot slot = NO_SLOT;
    if (fact_is_of_entity(command->fact) &&
        !entity_find_by_name(level, command->name, &slot, error))
        return false;
    switch (command->fact) {
    case FACT_SELECTED:
        return list_in_scene_order(level, scene->selected, scene->selected_count, &value->names,
                                   error);
    case FACT_DIGEST:
        return list_names(level, scene->selected, scene->selected_count, &value->names, error);
    case FACT_GROUP: {
        // Groups are stored in keyboard order: 1 to 9, then 0.
        const SlotList *group =
            &game->groups.members[(command->number + GROUP_COUNT - 1) % GROUP_COUNT];
        return list_in_scene_order(level, group->items, group->count, &value->names, error);
    }
    case FACT_PIXEL: return read_pixel(stage, command->event.point, &value->color, error);
    case FACT_COUNT: value->number = (int)scene->selected_count; break;
    case FACT_HOVER: value->name = level_name_of(level, game_describe(game, NULL).hovered); break;
    case FACT_PICK:
        value->name = level_name_of(level, game_pick(game, command->event.point));
        break;
    case FACT_POSITION: value->position = transform_position(&scene->transforms[slot]); break;
    case FACT_HEADING: value->forward = transform_column(&scene->transforms[slot], 2); break;
    case FACT_GOAL:
        value->number = player_orders_goal_of(&game->orders, slot).order != 0;
        value->position = player_orders_goal_of(&game->orders, slot).place;
        break;
    case FACT_WAYPOINTS:
        value->number = player_orders_goal_of(&game->orders, slot).waypoints;
        break;
    case FACT_CAMERA:
        value->position = game->camera.position;
        value->forward = camera_forward(&game->camera);
        break;
    case FACT_CLIP: measure_clip(level, slot, value); break;
    case FACT_OUTLINE_DRAWS:
        if (!window_is_empty(game->input.size))
            value->number = (int)stage->display.renderer.outline_draws;
        break;
    default: break;
    }
    return true;
}
