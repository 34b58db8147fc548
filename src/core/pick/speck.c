#include "core/pick/speck.h"

#include "core/pick/bvh_frustum.h"

// In pixels: an entity shorter than MAX_DOT_LENGTH is one point, and one thinner than
// MAX_LINE_WIDTH is a row. A model does not fill its bounds, so one a few pixels long can still
// miss every pixel's centre. GROUND_LEAD is the margin in Speck.lead.
#define MAX_DOT_LENGTH 4.0
#define MAX_LINE_WIDTH 1.5
#define GROUND_LEAD 2.0
// An occlusion ray stops this fraction short, so that rounding does not carry it into the speck.
#define SPECK_RAY_MARGIN 1e-6
enum { MAX_SPECK_POINTS = 4096 };

Speck speck_of(const Scene *scene, const View *view, Slot slot) {
    const Mesh *mesh = scene_mesh_of(scene, slot);
    const Bounds *bounds = scene->entities[slot].posed ? &scene->pose_bounds[slot] : &mesh->bounds;
    const Transform *transform = &scene->transforms[slot];
    Vec3 size = bounds_size(bounds), center = transform_point(transform, bounds_center(bounds));
    Vec3 edges[3] = {vec3_scale(transform_column(transform, 0), size.x),
                     vec3_scale(transform_column(transform, 1), size.y),
                     vec3_scale(transform_column(transform, 2), size.z)};
    double squares[3] = {vec3_dot(edges[0], edges[0]), vec3_dot(edges[1], edges[1]),
                         vec3_dot(edges[2], edges[2])};
    int axis = squares[1] >= squares[2] ? 1 : 2; // the longest
    if (squares[0] >= greater(squares[1], squares[2]))
        axis = 0;
    double length = sqrt(squares[axis]), pixel = view_pixel_width(view, center),
           width = sqrt(greater(squares[(axis + 1) % 3], squares[(axis + 2) % 3]));
    double radius = sqrt(lesser(squares[0], lesser(squares[1], squares[2]))) / 2;
    if (!mesh->triangle_count)
        return (Speck){0};
    if (length < MAX_DOT_LENGTH * pixel)
        return (Speck){center, {0, 0, 0}, 1, radius, length / 2 + GROUND_LEAD * pixel};
    if (width >= MAX_LINE_WIDTH * pixel)
        return (Speck){0};
    double count = lesser(ceil(length / pixel), MAX_SPECK_POINTS);
    Vec3 step = vec3_scale(edges[axis], 1 / count);
    return (Speck){vec3_along(center, step, (1 - count) / 2), step, (uint32_t)count, radius,
                   width / 2 + GROUND_LEAD * pixel};
}

Vec3 speck_point_in_front(const Speck *speck, const View *view, uint32_t index) {
    Vec3 at = speck_point(speck, index);
    Vec3 away = view_is_perspective(view) ? vec3_sub(at, vec3_add(view->eye, view_apex(view)))
                                          : view->z.normal;
    return vec3_along(at, vec3_normalize(away), -speck->lead);
}

// The nearest point of a speck so far.
typedef struct {
    Pixel start, at;
    double tolerance;
    Hit hit;
} SpeckSearch;

static void test_speck(SpeckSearch *search, const Picker *picker, const Pane *pane, Slot slot) {
    Speck speck = speck_of(picker->scene, &pane->view, slot);
    for (uint32_t i = 0; i < speck.count; i++) {
        Pixel at;
        if (!view_project(&pane->view, speck_point(&speck, i), &at))
            continue;
        double away = hypot(at.x - search->start.x, at.y - search->start.y);
        if (away > search->tolerance || !pane_shows(pane, at))
            continue;
        Ray ray = view_ray(&pane->view, at);
        double distance = vec3_dot(vec3_sub(speck_point(&speck, i), ray.origin), ray.direction);
        if (distance > ray.length)
            continue;
        ray.length = greater((distance - speck.radius) * (1 - SPECK_RAY_MARGIN), 0);
        Slot first = pick_ray(picker, &ray).slot;
        if (first == NO_SLOT || first == slot)
            *search = (SpeckSearch){search->start, at, nextafter(away, -1), {slot, 0, distance}};
    }
}

static void test_item(SpeckSearch *search, const Picker *picker, const Pane *pane, Slot item) {
    assembly_place(picker->scene, item);
    for (Slot slot = item; slot != NO_SLOT; slot = assembly_next(picker->scene, item, slot))
        if (scene_is_seen(picker->scene, slot))
            test_speck(search, picker, pane, slot);
}

Hit pick_near_pixel_or_speck(const Picker *picker, const Pane *pane, Pixel *at, double tolerance) {
    SpeckSearch search = {.start = *at, .tolerance = tolerance};
    search.hit = pick_near_pixel(picker, pane, at, tolerance);
    search.at = *at;
    if (picker_can_select(picker, search.hit.slot))
        search.tolerance = nextafter(hypot(at->x - search.start.x, at->y - search.start.y), -1);
    if (search.tolerance <= 0 || !pane_shows(pane, search.start))
        return search.hit;
    int x = (int)floor(search.start.x), y = (int)floor(search.start.y);
    Frustum frustum = view_frustum(
        &pane->view, rect_grown((Rect){x, y, x + 1, y + 1}, (int)ceil(search.tolerance)));
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &picker->bvh, &frustum);
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);)
        for (uint32_t i = 0; i < span.count; i++)
            if (picker_can_select_item(picker, span.items[i]))
                test_item(&search, picker, pane, span.items[i]);
    *at = search.at;
    return search.hit;
}

ScreenLocation pick_locate_speck(const Picker *picker, const Pane *pane, Slot slot) {
    SpeckSearch search = {rect_center(pick_screen_bounds(picker->scene, &pane->view, slot, 1)),
                          .tolerance = INFINITY, .hit = NO_HIT};
    test_speck(&search, picker, pane, slot);
    return (ScreenLocation){search.hit.slot == slot,
                            {floor(search.at.x / pane->scale), floor(search.at.y / pane->scale)},
                            NO_SLOT};
}
