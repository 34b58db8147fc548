#include "library/query.h"

#include "core/base/limit.h"

_Static_assert(PICKET_CLIP_ZERO_TO_ONE == (int)CLIP_ZERO_TO_ONE &&
                   PICKET_CLIP_REVERSED == (int)CLIP_REVERSED &&
                   PICKET_CLIP_Y_DOWN == (int)CLIP_Y_DOWN,
               "the API's values are passed straight on");

PicketStatus picket_world_set_clip_space(PicketWorld *world, unsigned flags) {
    if (!world || flags > (CLIP_ZERO_TO_ONE | CLIP_REVERSED | CLIP_Y_DOWN))
        return BAD_ARGUMENT(world, "the flags are not those of PICKET_CLIP_");
    world->clip_space = flags;
    return PICKET_OK;
}

static PicketStatus make_pane(PicketWorld *world, const PicketCamera *camera, Pane *pane) {
    Pane made = {.scale = 1};
    if (!world || !all_finite(camera->view, 16) || !all_finite(camera->projection, 16) ||
        MIN(camera->width, camera->height) < 1)
        return BAD_ARGUMENT(world,
                            "a camera needs two finite matrices and a size of at least 1 by 1");
    if (!view_from_matrices(camera->view, camera->projection, world->clip_space,
                            (Region){.rect = {0, 0, camera->width, camera->height}}, &made.view))
        return BAD_ARGUMENT(world, "the matrices make no view; they must be column-major, and "
                                   "picket_world_set_clip_space must be told of reversed depth");
    if (MAX(camera->width, camera->height) > LIMIT_IMAGE_SIDE)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the viewport is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    *pane = made;
    return PICKET_OK;
}

PicketStatus picket_camera_set(PicketWorld *world, const float view[16], const float projection[16],
                               int width, int height) {
    if (!world)
        return PICKET_ERROR_ARGUMENT;
    return make_pane(world, &(PicketCamera){view, projection, width, height}, &world->camera);
}

PicketStatus picket_camera_set_2d(PicketWorld *world, float left, float top, float zoom, int width,
                                  int height) {
    if (!world || !is_screen_position(left, top) || MIN(width, height) < 1 ||
        !(zoom >= (float)(1 / LIMIT_MAGNITUDE) && zoom <= LIMIT_MAGNITUDE))
        return BAD_ARGUMENT(world, "a 2D camera needs a corner in range, a zoom from 0.000001 to "
                                   "1,000,000, and a size of at least 1 by 1");
    if (MAX(width, height) > LIMIT_IMAGE_SIDE)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the viewport is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    world->camera =
        (Pane){.view = view_2d((Pixel){left, top}, zoom, (Region){.rect = {0, 0, width, height}}),
               .scale = 1};
    return PICKET_OK;
}

PicketStatus camera_read(PicketWorld *world, const PicketCamera *camera, Pane *pane) {
    if (camera->view)
        return make_pane(world, camera, pane);
    *pane = world->camera;
    if (pane->scale > 0)
        return PICKET_OK;
    return FAILURE(world, PICKET_ERROR_NO_CAMERA, "picket_camera_set comes first");
}

PicketQuery picket_query(void) {
    return (PicketQuery){.layers = UINT32_MAX, .targets = UINT32_MAX, .max_distance = INFINITY};
}

PicketStatus query_check(PicketWorld *world, const PicketQuery *query) {
    if (query && (!reserved_is_zero(query->reserved) || !(query->max_distance > 0)))
        return BAD_ARGUMENT(
            world, "the query was not started from its function, or its distance is not above 0");
    return PICKET_OK;
}

PicketStatus query_begin(PicketWorld *world, const PicketQuery *query) {
    TRY(world_enter(world));
    TRY(query_check(world, query));
    world->picker.filter = (PickFilter){0};
    if (query) {
        Slot ignored = world_slot_of(world, query->ignore);
        world->picker.filter =
            (PickFilter){~query->layers, ~query->targets,
                         ignored == NO_SLOT ? 0 : scene_unit_of(&world->scene, ignored) + 1};
    }
    return world_update(world);
}

bool is_screen_position(float x, float y) {
    return fabsf(x) <= LIMIT_MAGNITUDE && fabsf(y) <= LIMIT_MAGNITUDE;
}
