// The functions of picket.h that go from the world to the screen.
#include "library/query.h"

#include "core/base/limit.h"

static bool covers_nothing(const void *context, Pixel at) {
    (void)context;
    (void)at;
    return false;
}

PicketStatus picket_entity_screen_point(PicketWorld *world, const PicketQuery *query,
                                        PicketEntity entity, PicketScreenPoint *point) {
    Slot top = NO_SLOT, blocker = NO_SLOT;
    Pane pane;
    if (!point)
        return BAD_ARGUMENT(world, "there is nowhere to put the point");
    *point = (PicketScreenPoint){0};
    TRY(world_find(world, entity, &top));
    TRY(camera_read(world, query ? &query->camera : &(PicketCamera){0}, &pane));
    TRY(query_begin(world, query));
    const Scene *scene = &world->scene;
    for (Slot slot = top; slot != NO_SLOT; slot = hierarchy_next(scene, top, slot)) {
        assembly_place(scene, assembly_root_of(scene, slot));
        if (!picker_can_hit(&world->picker, slot))
            continue;
        ScreenLocation location =
            pick_locate(&world->picker, &pane, (ScreenMask){covers_nothing, NULL}, slot);
        if (location.shows) {
            *point = (PicketScreenPoint){true, .x = (float)location.point.x,
                                         .y = (float)location.point.y};
            return PICKET_OK;
        }
        if (blocker == NO_SLOT && location.blocker != NO_SLOT &&
            !hierarchy_is_within(scene, location.blocker, top))
            blocker = scene_unit_of(scene, location.blocker);
    }
    point->blocker = world_id_of(world, blocker);
    return PICKET_OK;
}

PicketStatus picket_project(PicketWorld *world, const PicketCamera *camera, const float place[3],
                            PicketScreenPoint *point) {
    Pane pane;
    Pixel at;
    if (point)
        *point = (PicketScreenPoint){0};
    if (!world || !point || !all_finite(place, 3))
        return BAD_ARGUMENT(world,
                            "projecting needs a finite place, and somewhere to put the point");
    TRY(camera_read(world, camera ? camera : &(PicketCamera){0}, &pane));
    if (view_project(&pane.view, vec3_from(place), &at))
        *point = (PicketScreenPoint){
            pane_shows(&pane, at), .x = (float)clamp(at.x - 0.5, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE),
            .y = (float)clamp(at.y - 0.5, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE)};
    return PICKET_OK;
}
