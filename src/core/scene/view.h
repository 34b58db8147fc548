// A view is a camera, a rectangle and a stencil shape. Picking and drawing read the same one, which
// is why they agree. It may be perspective or orthographic, the program's or a host game's.
#pragma once

#include "core/scene/bounds.h"
#include "core/scene/region.h"

typedef struct {
    Region region;
    Vec3 eye;
    // The rows of the matrix to OpenGL's clip space, for points measured from `eye`. Keeping the
    // eye out of them keeps floats exact far from the origin.
    Plane x, y, z, w;
} View;

// In world space: four sides, the near plane, and the far plane if there is one.
typedef struct {
    Plane planes[6];
    int count;
} Frustum;

// How a projection differs from OpenGL's usual, as bits.
enum { CLIP_ZERO_TO_ONE = 1, CLIP_REVERSED = 2, CLIP_Y_DOWN = 4 };

// Column-major matrices. Fails if they do not make a view.
bool view_from_matrices(const float world_to_view[16], const float projection[16],
                        unsigned clip_space, Region region, View *view);
// Left and right change places.
View view_mirrored(const View *view);
// Top and bottom do.
View view_upside_down(const View *view);
// A perspective view with other near and far planes.
View view_with_depth_range(const View *view, double near, double far);
// The same pixels, with `margin` more of them on every side.
View view_grown(const View *view, int margin);

bool view_is_perspective(const View *view);
// Whether fronts appear clockwise.
bool view_is_mirrored(const View *view);
bool view_equal(const View *a, const View *b);
// Where a perspective view's rays meet, measured from `eye`. A host's matrices may part the two.
Vec3 view_apex(const View *view);
// Pixels for a world unit across the view; in perspective, at one unit's depth.
double view_magnification(const View *view);
// In world units, at a point's depth.
double view_pixel_width(const View *view, Vec3 point);

// From the near plane to the far plane, with a unit direction.
Ray view_ray(const View *view, Pixel at);
// False for a point nearer than the near plane, when `at` is not set.
bool view_project(const View *view, Vec3 point, Pixel *at);
// For a point that is known to be in front.
Pixel view_pixel_of(const View *view, Vec3 point);
Frustum view_frustum(const View *view, Rect rect);
// The view's pixels whose centres the box with these corners may come within `slack` pixels of.
Rect view_screen_bounds(const View *view, const Vec3 corners[8], double slack);
