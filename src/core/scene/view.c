#include "core/scene/view.h"

#include <string.h>

// The coarsest sub-pixel grid to which OpenGL may snap a vertex.
#define SNAP_PIXELS (1.0 / 16)

// Returns the point on all three planes, which is not finite if there is no single such point.
static Vec3 intersect_three_planes(Plane a, Plane b, Plane c) {
    Vec3 bc = vec3_cross(b.normal, c.normal);
    Vec3 sum = vec3_scale(bc, a.offset);
    sum = vec3_along(sum, vec3_cross(c.normal, a.normal), b.offset);
    sum = vec3_along(sum, vec3_cross(a.normal, b.normal), c.offset);
    return vec3_scale(sum, -1 / vec3_dot(a.normal, bc));
}

static Plane near_plane(const View *view) {
    return plane_blend(view->w, 1, view->z, 1);
}

static Plane far_plane(const View *view) {
    return plane_blend(view->w, 1, view->z, -1);
}

bool view_from_matrices(const float world_to_view[16], const float projection[16],
                        unsigned clip_space, Region region, View *view) {
    Plane camera[4], clip[4] = {0};
    for (int row = 0; row < 4; row++)
        camera[row] = (Plane){{world_to_view[row], world_to_view[4 + row], world_to_view[8 + row]},
                              world_to_view[12 + row]};
    Vec3 eye = intersect_three_planes(camera[0], camera[1], camera[2]);
    for (int row = 0; row < 4; row++) {
        for (int k = 0; k < 4; k++)
            clip[row] = plane_blend(clip[row], 1, camera[k], projection[4 * k + row]);
        clip[row].offset = plane_distance(clip[row], eye);
    }
    if (clip_space & CLIP_ZERO_TO_ONE)
        clip[2] = plane_blend(clip[2], 2, clip[3], -1);
    if (clip_space & CLIP_REVERSED)
        clip[2] = plane_blend(clip[2], -1, clip[3], 0);
    if (clip_space & CLIP_Y_DOWN)
        clip[1] = plane_blend(clip[1], -1, clip[3], 0);
    *view = (View){region, eye, clip[0], clip[1], clip[2], clip[3], .ray_nudge = 0};
    Ray middle = view_ray(view, rect_center(region.rect));
    bool in_front = plane_distance(view->w, vec3_sub(middle.origin, eye)) > 0;
    // With depth the other way than was said, the ray would run back towards the eye.
    bool outwards = vec3_dot(view->w.normal, middle.direction) >= 0;
    return isfinite(vec3_length(middle.origin)) && middle.length > 0 && in_front && outwards;
}

View view_2d(Pixel corner, double zoom, Region region) {
    // The ends of the range are themselves in view.
    const double depth = 1.001 * VIEW_2D_DEPTH;
    return (View){.region = region,
                  .eye = {corner.x, corner.y, 0},
                  .x = {{2 * zoom / rect_width(region.rect), 0, 0}, -1},
                  .y = {{0, -2 * zoom / rect_height(region.rect), 0}, 1},
                  .z = {{0, 0, -1 / depth}, 0},
                  .w = {{0, 0, 0}, 1},
                  .ray_nudge = TIE_NUDGE};
}

View view_mirrored(const View *view) {
    View mirrored = *view;
    mirrored.x = plane_blend(view->x, -1, view->w, 0);
    return mirrored;
}

View view_upside_down(const View *view) {
    View turned = *view;
    turned.y = plane_blend(view->y, -1, view->w, 0);
    return turned;
}

View view_with_depth_range(const View *view, double near, double far) {
    View fitted = *view;
    fitted.z = plane_blend(view->w, (far + near) / (far - near), (Plane){.offset = 1},
                           -2 * far * near / (far - near));
    return fitted;
}

View view_grown(const View *view, int margin) {
    Rect rect = view->region.rect, wider = rect_grown(rect, margin);
    View grown = *view;
    grown.region = (Region){wider, SHAPE_FULL};
    grown.x = plane_blend(view->x, (double)rect_width(rect) / rect_width(wider), view->w, 0);
    grown.y = plane_blend(view->y, (double)rect_height(rect) / rect_height(wider), view->w, 0);
    return grown;
}

bool view_is_perspective(const View *view) {
    return vec3_dot(view->w.normal, view->w.normal) > 0;
}

bool view_is_mirrored(const View *view) {
    return vec3_dot(vec3_cross(view->x.normal, view->y.normal), near_plane(view).normal) > 0;
}

static bool same_plane(Plane a, Plane b) {
    return vec3_equal(a.normal, b.normal) && a.offset == b.offset;
}

bool view_equal(const View *a, const View *b) {
    return memcmp(&a->region, &b->region, sizeof a->region) == 0 && vec3_equal(a->eye, b->eye) &&
           same_plane(a->x, b->x) && same_plane(a->y, b->y) && same_plane(a->z, b->z) &&
           same_plane(a->w, b->w);
}

Vec3 view_apex(const View *view) {
    return intersect_three_planes(view->x, view->y, view->w);
}

double view_magnification(const View *view) {
    return vec3_length(view->y.normal) * rect_height(view->region.rect) / 2;
}

// Returns the eye-relative plane through the frame's column `x`. Its inside is to the right.
static Plane column_plane(const View *view, double x) {
    Rect rect = view->region.rect;
    return plane_blend(view->x, 1, view->w, 1 - 2 * (x - rect.left) / rect_width(rect));
}

// Returns the eye-relative plane through the frame's row `y`. Its inside is below.
static Plane row_plane(const View *view, double y) {
    Rect rect = view->region.rect;
    return plane_blend(view->y, -1, view->w, 1 - 2 * (y - rect.top) / rect_height(rect));
}

Ray view_ray(const View *view, Pixel at) {
    Plane column = column_plane(view, at.x + view->ray_nudge),
          row = row_plane(view, at.y + view->ray_nudge);
    Plane near = near_plane(view), far = far_plane(view);
    Vec3 start = intersect_three_planes(column, row, near);
    Vec3 direction = vec3_normalize(vec3_cross(column.normal, row.normal));
    if (vec3_dot(direction, near.normal) < 0)
        direction = vec3_scale(direction, -1);
    double closing = -vec3_dot(far.normal, direction);
    return (Ray){vec3_add(view->eye, start), direction,
                 closing > 0 ? plane_distance(far, start) / closing : INFINITY};
}

double view_pixel_width(const View *view, Vec3 point) {
    return plane_distance(view->w, vec3_sub(point, view->eye)) / view_magnification(view);
}

Pixel view_pixel_of(const View *view, Vec3 point) {
    Vec3 offset = vec3_sub(point, view->eye);
    Rect rect = view->region.rect;
    double half = 0.5 / plane_distance(view->w, offset);
    return (Pixel){rect.left + (0.5 + plane_distance(view->x, offset) * half) * rect_width(rect),
                   rect.top + (0.5 - plane_distance(view->y, offset) * half) * rect_height(rect)};
}

bool view_project(const View *view, Vec3 point, Pixel *at) {
    if (plane_distance(near_plane(view), vec3_sub(point, view->eye)) < 0)
        return false;
    *at = view_pixel_of(view, point);
    return true;
}

Frustum view_frustum(const View *view, Rect rect) {
    Frustum frustum = {.planes = {column_plane(view, rect.left),
                                  plane_blend(column_plane(view, rect.right), -1, view->w, 0),
                                  row_plane(view, rect.top),
                                  plane_blend(row_plane(view, rect.bottom), -1, view->w, 0),
                                  near_plane(view), far_plane(view)}};
    frustum.count = vec3_length(frustum.planes[5].normal) > 0 ? 6 : 5;
    for (int i = 0; i < frustum.count; i++)
        frustum.planes[i].offset -= vec3_dot(frustum.planes[i].normal, view->eye);
    return frustum;
}

typedef struct {
    Pixel low, high;
} Extent;

static void extend(Extent *extent, Pixel at) {
    extent->low = (Pixel){lesser(extent->low.x, at.x), lesser(extent->low.y, at.y)};
    extent->high = (Pixel){greater(extent->high.x, at.x), greater(extent->high.y, at.y)};
}

Rect view_screen_bounds(const View *view, const Vec3 corners[8], double slack) {
    Plane near = near_plane(view);
    Extent extent = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    double depths[8];
    for (int i = 0; i < 8; i++)
        depths[i] = plane_distance(near, vec3_sub(corners[i], view->eye));
    for (int i = 0; i < 8; i++) {
        if (depths[i] >= 0) {
            extend(&extent, view_pixel_of(view, corners[i]));
            continue;
        }
        // A corner behind the near plane has no pixel; where its edges cross that plane does.
        for (int axis = 1; axis < 8; axis *= 2) {
            if (depths[i ^ axis] < 0)
                continue;
            double share = depths[i] / (depths[i] - depths[i ^ axis]);
            extend(&extent, view_pixel_of(view, vec3_mix(corners[i], corners[i ^ axis], share)));
        }
    }
    Rect rect = view->region.rect;
    double inset = 0.5 - slack - SNAP_PIXELS;
    return (Rect){(int)floor(clamp(extent.low.x + inset, rect.left, rect.right)),
                  (int)floor(clamp(extent.low.y + inset, rect.top, rect.bottom)),
                  (int)ceil(clamp(extent.high.x - inset, rect.left, rect.right)),
                  (int)ceil(clamp(extent.high.y - inset, rect.top, rect.bottom))};
}
