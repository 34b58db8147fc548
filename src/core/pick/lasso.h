// A lasso: a closed path on the screen, which may cross itself. It encloses the path and all that
// the path winds round (the non-zero rule), so going round twice takes nothing away.
#pragma once

#include "core/scene/pane.h"
#include "core/scene/transform.h"

typedef ARRAY(Point) PointList;

typedef struct {
    Pixel from, to;
} LassoEdge;

// The edges are listed by horizontal band, so that a test reads only the few at its own height. A
// zeroed Lasso is ready, and keeps its memory from one path to the next.
typedef struct {
    Rect bounds;                 // in pixels
    ARRAY(LassoEdge) edges;      // band by band; one that crosses several is in each
    ARRAY(uint32_t) band_starts; // in `edges`, with one more for the end
    double bands_per_pixel;
} Lasso;

typedef enum { ENCLOSES_NONE, ENCLOSES_PART, ENCLOSES_ALL } Enclosure;

// Sets the path, from at least one point. Returns false if memory runs out.
bool lasso_set(Lasso *lasso, const Point *points, size_t count, double pixels_per_point);
void lasso_free(Lasso *lasso);

bool lasso_has(const Lasso *lasso, Pixel at);
// How much of the rectangle between two corners is enclosed. ENCLOSES_PART means that the path
// touches it.
Enclosure lasso_enclosure(const Lasso *lasso, Pixel low, Pixel high);
// Whether any of a convex polygon is enclosed.
bool lasso_touches(const Lasso *lasso, const Pixel *corners, int count);

// A lasso as it is seen from some 3D space: a point shows at the pixel (x / w, y / w).
typedef struct {
    const Lasso *lasso;
    Plane x, y, w;
} LassoSight;

LassoSight lasso_sight_from_world(const Lasso *lasso, const View *view);
// The same lasso from the space that `transform` takes to that of `sight`.
LassoSight lasso_sight_from_local(const LassoSight *sight, const Transform *transform);
// Errs towards ENCLOSES_PART.
Enclosure lasso_enclosure_of_bounds(const LassoSight *sight, const Bounds *bounds);

// For a point beyond the near plane.
static inline Pixel lasso_pixel_of(const LassoSight *sight, Vec3 point) {
    double scale = 1 / plane_distance(sight->w, point);
    return (Pixel){plane_distance(sight->x, point) * scale,
                   plane_distance(sight->y, point) * scale};
}
