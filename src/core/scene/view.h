// A view is a camera, a rectangle and a stencil shape. Picking and drawing read the same one, which
// is why they agree. It may be perspective or orthographic, the program's or a host game's.
#pragma once

#include "core/scene/bounds.h"
#include "core/scene/region.h"

typedef struct {
    Region region;
    Vec3 eye; // in world space
    // The rows of the view-projection matrix to OpenGL's clip space, for points relative to `eye`.
    // Leaving the eye's position out of them preserves float precision far from the origin.
    Plane x, y, z, w;
    double ray_nudge; // pixels right and down; 0, or TIE_NUDGE
} View;

// In a 2D game, texels' edges often fall exactly on pixels' centres. Sampling this many pixels
// right and down gives each such centre to the texel on that side, however the arithmetic rounds.
#define TIE_NUDGE 0x1p-14

// In world space: four sides, the near plane, and the far plane if there is one.
typedef struct {
    Plane planes[6];
    int count;
} Frustum;

// How a projection differs from OpenGL's usual, as bits.
enum { CLIP_ZERO_TO_ONE = 1, CLIP_REVERSED = 2, CLIP_Y_DOWN = 4 };

// Makes a view from column-major matrices; `clip_space` holds CLIP_ bits. Returns false if they are
// degenerate, or if depth runs the other way than `clip_space` says. *view is then unusable.
bool view_from_matrices(const float world_to_view[16], const float projection[16],
                        unsigned clip_space, Region region, View *view);
// Makes an orthographic view down the Z axis, with Y down. Its top left corner shows `corner`, and
// a length of 1 is `zoom` pixels. It sees Z from -VIEW_2D_DEPTH to VIEW_2D_DEPTH, the greater
// nearer.
#define VIEW_2D_DEPTH 10000.0
View view_2d(Pixel corner, double zoom, Region region);
// Returns the view flipped left to right.
View view_mirrored(const View *view);
// Returns the view flipped top to bottom.
View view_upside_down(const View *view);
// Returns a perspective view with its near and far planes moved to these depths.
View view_with_depth_range(const View *view, double near, double far);
// Returns a rectangular view that shows the same pixels, and `margin` more on every side.
View view_grown(const View *view, int margin);

bool view_is_perspective(const View *view);
// Returns whether front faces appear clockwise.
bool view_is_mirrored(const View *view);
bool view_equal(const View *a, const View *b);
// Returns the point where a perspective view's rays meet, relative to `eye`. A host's matrices may
// put it somewhere other than the eye.
Vec3 view_apex(const View *view);
// Returns how many pixels a world-space length of 1 spans; in perspective, at a depth of 1.
double view_magnification(const View *view);
// Returns the world-space width of one pixel at a point's depth.
double view_pixel_width(const View *view, Vec3 point);

// Returns the ray through a pixel position, from the near plane to the far plane. Its direction is
// normalised.
Ray view_ray(const View *view, Pixel at);
// Projects a world-space point to a pixel position. Returns false, leaving *at unset, if the point
// is nearer than the near plane.
bool view_project(const View *view, Vec3 point, Pixel *at);
// Projects a world-space point that is known to be beyond the near plane.
Pixel view_pixel_of(const View *view, Vec3 point);
// Returns the frustum through a rectangle of pixels.
Frustum view_frustum(const View *view, Rect rect);
// Returns a rectangle that holds every pixel of the view whose centre is within `slack` pixels of a
// projected box. The corners are in world space, in the order of bounds_corner.
Rect view_screen_bounds(const View *view, const Vec3 corners[8], double slack);
