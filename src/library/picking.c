// The camera, picks and the selection.
#include "library/world.h"

#include "core/base/limit.h"
#include "core/pick/box.h"
#include "core/select/selection.h"

#define MOST_TOLERANCE 256

_Static_assert(PICKET_SELECT_REPLACE == (int)CHANGE_REPLACE &&
                   PICKET_SELECT_ADD == (int)CHANGE_ADD &&
                   PICKET_SELECT_REMOVE == (int)CHANGE_REMOVE &&
                   PICKET_SELECT_TOGGLE == (int)CHANGE_TOGGLE,
               "the API's values are passed straight on");

PicketStatus picket_camera_set(PicketWorld *world, const float view[16], const float projection[16],
                               int width, int height) {
    Pane camera = {.scale = 1};
    if (!world || !all_finite(view, 16) || !all_finite(projection, 16) || MIN(width, height) < 1)
        return BAD_ARGUMENT(world,
                            "a camera needs two finite matrices and a size of at least 1 by 1");
    if (!view_from_matrices(view, projection, (Region){.rect = {0, 0, width, height}},
                            &camera.view))
        return BAD_ARGUMENT(
            world,
            "the matrices make no view; are they column-major, and is their depth OpenGL's usual?");
    if (MAX(width, height) > LIMIT_IMAGE_SIDE)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the viewport is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    world->camera = camera;
    return PICKET_OK;
}

static PicketStatus prepare(PicketWorld *world, bool needs_camera) {
    if (needs_camera && !world_has_camera(world))
        return FAILURE(world, PICKET_ERROR_NO_CAMERA, "picket_camera_set comes first");
    return world_catch_up(world);
}

static PicketHit describe(const PicketWorld *world, Hit hit, const Ray *ray) {
    if (hit.slot == NO_SLOT)
        return (PicketHit){0};
    PicketHit described = {world_id_of(world, scene_unit_of(&world->scene, hit.slot)),
                           hit.triangle,
                           {0},
                           (float)hit.distance};
    vec3_store(vec3_along(ray->origin, ray->direction, hit.distance), described.position);
    return described;
}

static bool is_position(float x, float y) {
    return fabsf(x) <= LIMIT_MAGNITUDE && fabsf(y) <= LIMIT_MAGNITUDE;
}

PicketStatus picket_pick_point(PicketWorld *world, float x, float y, float tolerance,
                               PicketHit *hit) {
    if (hit)
        *hit = (PicketHit){0};
    if (!world || !hit || !is_position(x, y) || !(tolerance >= 0 && tolerance <= MOST_TOLERANCE))
        return BAD_ARGUMENT(
            world,
            "a pick needs a finite point, a tolerance from 0 to 256, and somewhere to put its hit");
    PicketStatus status = prepare(world, true);
    if (status != PICKET_OK)
        return status;
    Pixel at = point_pixel((Point){x, y}, 1);
    Hit found = pick_near_pixel(&world->picker, &world->camera, &at, tolerance);
    Ray ray = view_ray(&world->camera.view, at);
    *hit = describe(world, found, &ray);
    return PICKET_OK;
}

PicketStatus picket_pick_ray(PicketWorld *world, const float origin[3], const float direction[3],
                             PicketHit *hit) {
    if (hit)
        *hit = (PicketHit){0};
    if (!world || !hit || !all_finite(origin, 3) || !all_finite(direction, 3) ||
        vec3_length(vec3_from(direction)) == 0)
        return BAD_ARGUMENT(world, "a ray needs a finite origin, a direction that is not zero, and "
                                   "somewhere to put its hit");
    PicketStatus status = prepare(world, false);
    Ray ray = {vec3_from(origin), vec3_unit(vec3_from(direction)), INFINITY};
    if (status == PICKET_OK)
        *hit = describe(world, pick_ray(&world->picker, &ray), &ray);
    return status;
}

PicketStatus picket_pick_box(PicketWorld *world, float x0, float y0, float x1, float y1,
                             PicketBoxRule rule, PicketList *found) {
    if (found)
        *found = (PicketList){0};
    if (!world || !found || !is_position(x0, y0) || !is_position(x1, y1) ||
        (unsigned)rule > PICKET_BOX_VISIBLE)
        return BAD_ARGUMENT(world,
                            "a box needs finite corners, a rule, and somewhere to put its list");
    PicketStatus status = prepare(world, true);
    if (status != PICKET_OK)
        return status;
    Rect box = points_rect((Point){x0, y0}, (Point){x1, y1}, 1);
    world->slots.count = 0;
    if (rule == PICKET_BOX_VISIBLE
            ? !pick_box_visible(&world->picker, &world->sight, &world->camera, box, &world->slots)
            : !pick_box_through(&world->picker, &world->camera.view, box, &world->slots))
        return NO_MEMORY(world);
    return world_list(world, world->slots.items, world->slots.count, &world->found, found);
}

PicketStatus picket_select(PicketWorld *world, PicketSelect change, const PicketEntity *entities,
                           size_t count) {
    if (!world || (count && !entities) || (unsigned)change > PICKET_SELECT_TOGGLE)
        return BAD_ARGUMENT(world, "the list is NULL, or the change is none of the four");
    if (!ARRAY_RESERVE(&world->slots, count))
        return NO_MEMORY(world);
    SlotList *slots = &world->slots;
    slots->count = 0;
    for (size_t i = 0; i < count; i++)
        if (entities[i])
            TRY(world_find(world, entities[i], &slots->items[slots->count++]));
    family_keep_units(&world->scene, slots, 0);
    selection_apply(&world->scene, (SelectionChange)change, slots->items, slots->count);
    return PICKET_OK;
}

void picket_select_all(PicketWorld *world) {
    if (world)
        scene_select_all(&world->scene);
}

void picket_select_none(PicketWorld *world) {
    if (world)
        scene_select_none(&world->scene);
}

bool picket_is_selected(const PicketWorld *world, PicketEntity entity) {
    Slot slot = world_slot_of(world, entity);
    return slot != NO_SLOT && world->scene.entities[scene_unit_of(&world->scene, slot)].selected;
}

PicketStatus picket_selected(PicketWorld *world, PicketList *selected) {
    if (selected)
        *selected = (PicketList){0};
    if (!world || !selected)
        return BAD_ARGUMENT(world, "an argument is NULL");
    return world_list(world, world->scene.selected, world->scene.selected_count, &world->selected,
                      selected);
}
