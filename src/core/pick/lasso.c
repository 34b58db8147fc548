#include "core/pick/lasso.h"

#include "core/base/assertion.h"

#include <string.h>

enum { MAX_BANDS = 64 };

// ---- The bands.

static inline size_t band_at(const Lasso *lasso, double y) {
    return (uint32_t)clamp((y - lasso->bounds.top) * lasso->bands_per_pixel, 0,
                           (int)lasso->band_starts.count - 2);
}

static LassoEdge edge_of(const Point *points, size_t count, size_t index, double scale) {
    return (LassoEdge){point_pixel(points[index], scale),
                       point_pixel(points[index + 1 < count ? index + 1 : 0], scale)};
}

static size_t first_band_of(const Lasso *lasso, LassoEdge edge) {
    return band_at(lasso, lesser(edge.from.y, edge.to.y));
}

static size_t last_band_of(const Lasso *lasso, LassoEdge edge) {
    return band_at(lasso, greater(edge.from.y, edge.to.y));
}

static Rect bounds_of_points(const Point *points, size_t count, double scale) {
    Point low = points[0], high = low;
    for (size_t i = 1; i < count; i++) {
        low = (Point){lesser(low.x, points[i].x), lesser(low.y, points[i].y)};
        high = (Point){greater(high.x, points[i].x), greater(high.y, points[i].y)};
    }
    return points_rect(low, high, scale);
}

// A counting sort: each band's start begins as its end, and moves back as the band is filled.
bool lasso_set(Lasso *lasso, const Point *points, size_t count, double pixels_per_point) {
    ASSERT(count > 0);
    size_t bands = MIN(count, (size_t)MAX_BANDS);
    if (count > UINT32_MAX / MAX_BANDS || !ARRAY_RESERVE(&lasso->band_starts, bands + 1))
        return false;
    uint32_t *starts = lasso->band_starts.items;
    lasso->band_starts.count = bands + 1;
    lasso->bounds = bounds_of_points(points, count, pixels_per_point);
    lasso->bands_per_pixel = (double)bands / MAX(rect_height(lasso->bounds), 1);
    memset(starts, 0, (bands + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++) {
        LassoEdge edge = edge_of(points, count, i, pixels_per_point);
        for (size_t band = first_band_of(lasso, edge), last = last_band_of(lasso, edge);
             band <= last; band++)
            starts[band]++;
    }
    for (size_t band = 1; band <= bands; band++)
        starts[band] += starts[band - 1];
    if (!ARRAY_RESERVE(&lasso->edges, starts[bands]))
        return false;
    lasso->edges.count = starts[bands];
    for (size_t i = 0; i < count; i++) {
        LassoEdge edge = edge_of(points, count, i, pixels_per_point);
        for (size_t band = first_band_of(lasso, edge), last = last_band_of(lasso, edge);
             band <= last; band++)
            lasso->edges.items[--starts[band]] = edge;
    }
    return true;
}

void lasso_free(Lasso *lasso) {
    ARRAY_FREE(&lasso->edges);
    ARRAY_FREE(&lasso->band_starts);
}

typedef struct {
    const LassoEdge *next, *end;
} EdgeRange;

// Holds every edge that reaches between two heights.
static inline EdgeRange edges_between(const Lasso *lasso, double top, double bottom) {
    const uint32_t *starts = lasso->band_starts.items;
    return (EdgeRange){lasso->edges.items + starts[band_at(lasso, top)],
                       lasso->edges.items + starts[band_at(lasso, bottom) + 1]};
}

// ---- On the screen.

// Twice the signed area of a triangle: its sign tells on which side of the line `at` lies.
static double side_of(Pixel from, Pixel to, Pixel at) {
    return (to.x - from.x) * (at.y - from.y) - (to.y - from.y) * (at.x - from.x);
}

bool lasso_has(const Lasso *lasso, Pixel at) {
    int winding = 0;
    for (EdgeRange range = edges_between(lasso, at.y, at.y); range.next < range.end; range.next++) {
        Pixel from = range.next->from, to = range.next->to;
        if (at.y < lesser(from.y, to.y) || at.y > greater(from.y, to.y))
            continue;
        double side = side_of(from, to, at);
        if (side == 0 && at.x >= lesser(from.x, to.x) && at.x <= greater(from.x, to.x))
            return true;
        winding += (at.y < to.y && side > 0) - (at.y < from.y && side < 0);
    }
    return winding != 0;
}

static inline bool edge_is_beside(const LassoEdge *edge, Pixel low, Pixel high) {
    return greater(edge->from.x, edge->to.x) < low.x || lesser(edge->from.x, edge->to.x) > high.x ||
           greater(edge->from.y, edge->to.y) < low.y || lesser(edge->from.y, edge->to.y) > high.y;
}

static bool is_off_bounds(const Lasso *lasso, Pixel low, Pixel high) {
    Rect bounds = lasso->bounds;
    return high.x < bounds.left || low.x > bounds.right || high.y < bounds.top ||
           low.y > bounds.bottom;
}

Enclosure lasso_enclosure(const Lasso *lasso, Pixel low, Pixel high) {
    if (is_off_bounds(lasso, low, high))
        return ENCLOSES_NONE;
    Pixel center = {(low.x + high.x) / 2, (low.y + high.y) / 2};
    for (EdgeRange range = edges_between(lasso, low.y, high.y); range.next < range.end;
         range.next++) {
        Pixel from = range.next->from, to = range.next->to;
        if (!edge_is_beside(range.next, low, high) &&
            2 * fabs(side_of(from, to, center)) <=
                fabs(to.x - from.x) * (high.y - low.y) + fabs(to.y - from.y) * (high.x - low.x))
            return ENCLOSES_PART;
    }
    return lasso_has(lasso, center) ? ENCLOSES_ALL : ENCLOSES_NONE;
}

// Whether a line through `from` and `to` has all of one set of points strictly to one side of all
// of another.
static bool separates(Pixel from, Pixel to, const Pixel *corners, int count,
                      const LassoEdge *edge) {
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < count; i++) {
        low = lesser(low, side_of(from, to, corners[i]));
        high = greater(high, side_of(from, to, corners[i]));
    }
    double first = side_of(from, to, edge->from), second = side_of(from, to, edge->to);
    return greater(first, second) < low || lesser(first, second) > high;
}

// The separating axis test, which also holds for a polygon that is seen edge on.
static bool edge_meets_polygon(const LassoEdge *edge, const Pixel *corners, int count) {
    if (separates(edge->from, edge->to, corners, count, edge))
        return false;
    for (int i = 0, last = count - 1; i < count; last = i++)
        if (separates(corners[last], corners[i], corners, count, edge))
            return false;
    return true;
}

bool lasso_touches(const Lasso *lasso, const Pixel *corners, int count) {
    Pixel low = corners[0], high = low;
    for (int i = 1; i < count; i++) {
        low = (Pixel){lesser(low.x, corners[i].x), lesser(low.y, corners[i].y)};
        high = (Pixel){greater(high.x, corners[i].x), greater(high.y, corners[i].y)};
    }
    if (lasso_has(lasso, corners[0]))
        return true;
    for (EdgeRange range = edges_between(lasso, low.y, high.y); range.next < range.end;
         range.next++)
        if (!edge_is_beside(range.next, low, high) &&
            edge_meets_polygon(range.next, corners, count))
            return true;
    return false;
}

// ---- From 3D.

// Returns a * first + b * second, for points that are not relative to `origin`.
static Plane planes_mixed(double a, Plane first, double b, Plane second, Vec3 origin) {
    Vec3 normal = vec3_along(vec3_scale(first.normal, a), second.normal, b);
    return (Plane){normal, a * first.offset + b * second.offset - vec3_dot(normal, origin)};
}

LassoSight lasso_sight_from_world(const Lasso *lasso, const View *view) {
    Rect rect = view->region.rect;
    Pixel center = rect_center(rect);
    return (LassoSight){
        lasso, planes_mixed(rect_width(rect) / 2.0, view->x, center.x, view->w, view->eye),
        planes_mixed(rect_height(rect) / -2.0, view->y, center.y, view->w, view->eye),
        planes_mixed(0, view->x, 1, view->w, view->eye)};
}

LassoSight lasso_sight_from_local(const LassoSight *sight, const Transform *transform) {
    return (LassoSight){sight->lasso, transform_plane_to_local(transform, sight->x),
                        transform_plane_to_local(transform, sight->y),
                        transform_plane_to_local(transform, sight->w)};
}

Enclosure lasso_enclosure_of_bounds(const LassoSight *sight, const Bounds *bounds) {
    const double rounding = 1e-3; // pixels
    Vec3 center = bounds_center(bounds), half = vec3_scale(bounds_size(bounds), 0.5);
    double nearest = plane_distance(sight->w, center) - vec3_dot(vec3_abs(sight->w.normal), half);
    if (!(nearest > 0))
        return ENCLOSES_PART;
    Pixel at = lasso_pixel_of(sight, center);
    double scale = 1 / nearest;
    Pixel reach = {
        vec3_dot(vec3_abs(vec3_along(sight->x.normal, sight->w.normal, -at.x)), half) * scale +
            rounding,
        vec3_dot(vec3_abs(vec3_along(sight->y.normal, sight->w.normal, -at.y)), half) * scale +
            rounding};
    if (!(reach.x + reach.y < INFINITY))
        return ENCLOSES_PART;
    return lasso_enclosure(sight->lasso, (Pixel){at.x - reach.x, at.y - reach.y},
                           (Pixel){at.x + reach.x, at.y + reach.y});
}
