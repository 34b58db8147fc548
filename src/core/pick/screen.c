#include "core/pick/screen.h"

#include "core/pick/box.h"

Hit pick_pixel(const Picker *picker, const Pane *pane, Pixel at) {
    if (!pane_shows(pane, at))
        return NO_HIT;
    Ray ray = view_ray(&pane->view, at);
    return pick_ray(picker, &ray);
}

Hit pick_near_pixel(const Picker *picker, const Pane *pane, Pixel *at, double tolerance) {
    const Pixel start = *at;
    Hit best = pick_pixel(picker, pane, start);
    int x = (int)floor(start.x), y = (int)floor(start.y);
    Rect around = rect_grown((Rect){x, y, x + 1, y + 1}, (int)ceil(tolerance + 0.5));
    if (picker_can_select(picker, best.slot) || tolerance <= 0 || !pane_shows(pane, start) ||
        !pick_box_may_touch(picker, &pane->view, around))
        return best;
    // Search square rings outwards. Each hit shrinks the tolerance, so only a nearer one replaces
    // it.
    for (int ring = 0; ring - 0.5 <= tolerance; ring++) {
        for (int dy = -ring; dy <= ring; dy++) {
            for (int dx = -ring; dx <= ring; dx += abs(dy) == ring ? 1 : 2 * ring) {
                Pixel near = {x + dx + 0.5, y + dy + 0.5};
                double distance = hypot(near.x - start.x, near.y - start.y);
                Hit hit = distance <= tolerance ? pick_pixel(picker, pane, near) : NO_HIT;
                if (picker_can_select(picker, hit.slot)) {
                    best = hit;
                    *at = near;
                    tolerance = nextafter(distance, -1);
                }
            }
        }
    }
    return best;
}

Rect pick_screen_bounds(const Scene *scene, const View *view, Slot slot, double slack) {
    Bounds bounds = scene_local_bounds_of(scene, slot);
    return box_screen_bounds(view, &scene->transforms[slot], &bounds, slack);
}

Rect box_screen_bounds(const View *view, const Transform *transform, const Bounds *box,
                       double slack) {
    Vec3 size = bounds_size(box);
    Vec3 edges[3] = {vec3_scale(transform_column(transform, 0), size.x),
                     vec3_scale(transform_column(transform, 1), size.y),
                     vec3_scale(transform_column(transform, 2), size.z)};
    Vec3 corners[8] = {transform_point(transform, vec3_from(box->low))};
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < 1 << axis; i++)
            corners[i + (1 << axis)] = vec3_add(corners[i], edges[axis]);
    return view_screen_bounds(view, corners, slack);
}

bool scan_rect(Rect rect, bool (*visit)(void *context, int x, int y), void *context) {
    if (rect_is_empty(rect))
        return false;
    int center_x = rect.left + rect_width(rect) / 2, center_y = rect.top + rect_height(rect) / 2;
    if (visit(context, center_x, center_y))
        return true;
    int stride = 1;
    while (2 * stride <= MAX(rect_width(rect), rect_height(rect)) / 2)
        stride *= 2;
    // A grid point whose row and column are both even was visited on a coarser grid.
    for (; stride; stride /= 2) {
        int left = (rect.left - center_x) / stride, top = (rect.top - center_y) / stride;
        for (int row = top; center_y + row * stride < rect.bottom; row++)
            for (int column = left; center_x + column * stride < rect.right; column++)
                if ((row % 2 || column % 2) &&
                    visit(context, center_x + column * stride, center_y + row * stride))
                    return true;
    }
    return false;
}

typedef struct {
    const Picker *picker;
    const Pane *pane;
    ScreenMask mask;
    Slot slot;
    ScreenLocation location;
} LocationSearch;

static bool test_point_for_entity(void *context, int x, int y) {
    LocationSearch *search = context;
    Pixel at = point_pixel((Point){x, y}, search->pane->scale);
    if (!pane_shows(search->pane, at) || search->mask.covers(search->mask.context, at))
        return false;
    Ray ray = view_ray(&search->pane->view, at);
    if (pick_ray_on(search->picker, search->slot, &ray).slot == NO_SLOT)
        return false;
    Slot first = pick_ray(search->picker, &ray).slot;
    if (first == search->slot)
        search->location = (ScreenLocation){true, {x, y}, NO_SLOT};
    else if (search->location.blocker == NO_SLOT)
        search->location.blocker = first;
    return search->location.shows;
}

ScreenLocation pick_locate(const Picker *picker, const Pane *pane, ScreenMask mask, Slot slot) {
    LocationSearch search = {picker, pane, mask, slot, {.blocker = NO_SLOT}};
    double scale = pane->scale;
    Rect cover = pick_screen_bounds(picker->scene, &pane->view, slot, 0.5);
    Rect points = {(int)(cover.left / scale), (int)(cover.top / scale),
                   (int)ceil(cover.right / scale), (int)ceil(cover.bottom / scale)};
    scan_rect(points, test_point_for_entity, &search);
    return search.location;
}
