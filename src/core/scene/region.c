#include "core/scene/region.h"

#include "core/scene/vector.h"

RoundedBox region_box(const Region *region) {
    Pixel half = {rect_width(region->rect) / 2.0, rect_height(region->rect) / 2.0};
    double radius = lesser(half.x, half.y);
    switch (region->shape) {
    case SHAPE_FRAME: return (RoundedBox){half, {half.x / 2, half.y / 2}, 0};
    case SHAPE_CIRCLE: return (RoundedBox){{radius, radius}, {0, 0}, radius};
    case SHAPE_ROUNDED: return (RoundedBox){half, {0, 0}, radius / 2};
    default: return (RoundedBox){half, {0, 0}, 0};
    }
}

static bool box_has(const RoundedBox *box, Pixel offset) {
    double x = fabs(offset.x), y = fabs(offset.y);
    if (x < box->hole_half_size.x && y < box->hole_half_size.y)
        return false;
    x = greater(x - (box->half_size.x - box->corner_radius), 0);
    y = greater(y - (box->half_size.y - box->corner_radius), 0);
    return x * x + y * y <= box->corner_radius * box->corner_radius;
}

bool region_has(const Region *region, Pixel at) {
    if (!rect_has(region->rect, at))
        return false;
    RoundedBox box = region_box(region);
    Pixel center = rect_center(region->rect);
    return box_has(&box, (Pixel){at.x - center.x, at.y - center.y});
}

bool region_has_rect(const Region *region, Rect rect) {
    RoundedBox box = region_box(region);
    Pixel center = rect_center(region->rect), hole = box.hole_half_size;
    Pixel low = {rect.left - center.x, rect.top - center.y};
    Pixel high = {rect.right - center.x, rect.bottom - center.y};
    if (hole.x > 0 && low.x < hole.x && high.x > -hole.x && low.y < hole.y && high.y > -hole.y)
        return false;
    return box_has(&box, (Pixel){greater(-low.x, high.x), greater(-low.y, high.y)});
}

static Pixel nearest_on_edge(Pixel from, Pixel to, Pixel goal) {
    double x = to.x - from.x, y = to.y - from.y, square = x * x + y * y;
    double along = square > 0 ? ((goal.x - from.x) * x + (goal.y - from.y) * y) / square : 0;
    along = clamp(along, 0, 1);
    return (Pixel){from.x + x * along, from.y + y * along};
}

// A polygon with no corner in the shape can still cut across a rounded corner, where its edge
// comes nearest to that corner's centre, or hold the whole shape.
bool region_touches(const Region *region, const Pixel *corners, int count) {
    RoundedBox box = region_box(region);
    Pixel center = rect_center(region->rect);
    Pixel core = {box.half_size.x - box.corner_radius, box.half_size.y - box.corner_radius};
    int turns = 0;
    for (int i = 0; i < count; i++) {
        Pixel from = {corners[i].x - center.x, corners[i].y - center.y};
        Pixel to = {corners[(i + 1) % count].x - center.x, corners[(i + 1) % count].y - center.y};
        if (box_has(&box, from))
            return true;
        for (int corner = 0; corner < 4; corner++) {
            Pixel goal = {corner & 1 ? core.x : -core.x, corner & 2 ? core.y : -core.y};
            if (box_has(&box, nearest_on_edge(from, to, goal)))
                return true;
        }
        double side = from.x * to.y - from.y * to.x;
        turns += (side > 0) - (side < 0);
    }
    return region->shape != SHAPE_FRAME && abs(turns) == count;
}
