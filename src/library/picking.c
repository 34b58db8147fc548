// The picks and queries of picket.h: by point, by ray, by box and by lasso.
#include "library/query.h"

#include "core/pick/box.h"
#include "core/pick/speck.h"

// A ray, and what it hit.
typedef struct {
    Hit hit;
    Ray ray;
} RayResult;

static PicketStatus begin_on_screen(PicketWorld *world, const PicketQuery *query, Pane *pane) {
    TRY(camera_read(world, query ? &query->camera : &(PicketCamera){0}, pane));
    return query_begin(world, query);
}

static PicketStatus find_at_point(PicketWorld *world, const PicketQuery *query, float x, float y,
                                  float tolerance, RayResult *found) {
    Pane pane;
    if (!world || !is_screen_position(x, y) || !(tolerance >= 0 && tolerance <= MAX_TOLERANCE))
        return BAD_ARGUMENT(world, "a pick needs a finite point, and a tolerance from 0 to 256");
    TRY(begin_on_screen(world, query, &pane));
    Pixel at = point_pixel((Point){x, y}, 1);
    found->hit = query && query->finds_specks
                     ? pick_near_pixel_or_speck(&world->picker, &pane, &at, tolerance)
                     : pick_near_pixel(&world->picker, &pane, &at, tolerance);
    found->ray = view_ray(&pane.view, at);
    return PICKET_OK;
}

static PicketStatus find_along_ray(PicketWorld *world, const PicketQuery *query,
                                   const float origin[3], const float direction[3],
                                   RayResult *found) {
    if (!world || !all_finite(origin, 3) || !all_finite(direction, 3) ||
        vec3_length(vec3_from(direction)) == 0)
        return BAD_ARGUMENT(world, "a ray needs a finite origin, and a direction that is not zero");
    TRY(query_begin(world, query));
    found->ray = (Ray){vec3_from(origin), vec3_normalize(vec3_from(direction)),
                       query ? query->max_distance : INFINITY};
    found->hit = pick_ray(&world->picker, &found->ray);
    return PICKET_OK;
}

// write_hit and write_contact fill the host's output, or zero it after a miss or a failure. They
// return `status`, unless the output is NULL.
static PicketStatus write_hit(PicketWorld *world, PicketStatus status, const RayResult *found,
                              PicketHit *hit) {
    if (!hit)
        return BAD_ARGUMENT(world, "there is nowhere to put the hit");
    *hit = (PicketHit){0};
    if (status != PICKET_OK || found->hit.slot == NO_SLOT)
        return status;
    *hit = (PicketHit){world_id_of(world, scene_unit_of(&world->scene, found->hit.slot)),
                       found->hit.triangle,
                       {0},
                       (float)found->hit.distance};
    vec3_store(vec3_along(found->ray.origin, found->ray.direction, found->hit.distance),
               hit->position);
    return status;
}

static PicketStatus write_contact(PicketWorld *world, PicketStatus status, const RayResult *found,
                                  PicketContact *contact) {
    PicketHit hit = {0};
    status = write_hit(world, status, found, contact ? &hit : NULL);
    if (contact)
        *contact = (PicketContact){.entity = hit.entity,
                                   .triangle = hit.triangle,
                                   .position = {hit.position[0], hit.position[1], hit.position[2]},
                                   .distance = hit.distance};
    if (contact && hit.entity) {
        contact->part = world_id_of(world, found->hit.slot);
        vec3_store(hit_normal(&world->scene, found->hit, &found->ray), contact->normal);
    }
    return status;
}

PicketStatus picket_pick_point(PicketWorld *world, float x, float y, float tolerance,
                               PicketHit *hit) {
    RayResult found = {.hit = NO_HIT};
    return write_hit(world, find_at_point(world, NULL, x, y, tolerance, &found), &found, hit);
}

PicketStatus picket_query_point(PicketWorld *world, const PicketQuery *query, float x, float y,
                                float tolerance, PicketContact *contact) {
    RayResult found = {.hit = NO_HIT};
    return write_contact(world, find_at_point(world, query, x, y, tolerance, &found), &found,
                         contact);
}

PicketStatus picket_pick_ray(PicketWorld *world, const float origin[3], const float direction[3],
                             PicketHit *hit) {
    RayResult found = {.hit = NO_HIT};
    return write_hit(world, find_along_ray(world, NULL, origin, direction, &found), &found, hit);
}

PicketStatus picket_query_ray(PicketWorld *world, const PicketQuery *query, const float origin[3],
                              const float direction[3], PicketContact *contact) {
    RayResult found = {.hit = NO_HIT};
    return write_contact(world, find_along_ray(world, query, origin, direction, &found), &found,
                         contact);
}

PicketStatus picket_query_box(PicketWorld *world, const PicketQuery *query, float x0, float y0,
                              float x1, float y1, PicketBoxRule rule, PicketList *found) {
    Pane pane;
    if (found)
        *found = (PicketList){0};
    if (!world || !found || !is_screen_position(x0, y0) || !is_screen_position(x1, y1) ||
        (unsigned)rule > PICKET_BOX_VISIBLE)
        return BAD_ARGUMENT(world,
                            "a box needs finite corners, a rule, and somewhere to put its list");
    TRY(begin_on_screen(world, query, &pane));
    Rect box = points_rect((Point){x0, y0}, (Point){x1, y1}, 1);
    world->slots.count = 0;
    bool is_complete =
        rule == PICKET_BOX_VISIBLE
            ? pick_box_visible(&world->picker, &world->visibility, &pane, box, &world->slots)
            : pick_box_through(&world->picker, &pane.view, box, &world->slots);
    if (!is_complete)
        return NO_MEMORY(world);
    return world_list(world, world->slots.items, world->slots.count, &world->found, found);
}

static PicketStatus read_lasso(PicketWorld *world, const float *points, size_t count) {
    PointList *path = &world->lasso_path;
    if (!ARRAY_RESERVE(path, count))
        return NO_MEMORY(world);
    for (size_t i = 0; i < count; i++) {
        if (!is_screen_position(points[2 * i], points[2 * i + 1]))
            return BAD_ARGUMENT(world, "point %zu of the lasso is not in range", i);
        path->items[i] = (Point){points[2 * i], points[2 * i + 1]};
    }
    return lasso_set(&world->lasso, path->items, count, 1) ? PICKET_OK : NO_MEMORY(world);
}

PicketStatus picket_query_lasso(PicketWorld *world, const PicketQuery *query, const float *points,
                                size_t count, PicketBoxRule rule, PicketList *found) {
    Pane pane;
    if (found)
        *found = (PicketList){0};
    if (!world || !found || !points || !count || (unsigned)rule > PICKET_BOX_VISIBLE)
        return BAD_ARGUMENT(world, "a lasso needs points, a rule, and somewhere to put its list");
    TRY(begin_on_screen(world, query, &pane));
    TRY(read_lasso(world, points, count));
    world->slots.count = 0;
    bool is_complete =
        rule == PICKET_BOX_VISIBLE
            ? pick_lasso_visible(&world->picker, &world->visibility, &pane, &world->lasso,
                                 &world->slots)
            : pick_lasso_through(&world->picker, &pane.view, &world->lasso, &world->slots);
    if (!is_complete)
        return NO_MEMORY(world);
    return world_list(world, world->slots.items, world->slots.count, &world->found, found);
}

PicketStatus picket_pick_box(PicketWorld *world, float x0, float y0, float x1, float y1,
                             PicketBoxRule rule, PicketList *found) {
    return picket_query_box(world, NULL, x0, y0, x1, y1, rule, found);
}
