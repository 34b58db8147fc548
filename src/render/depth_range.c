#include "render/depth_range.h"

#include "level/camera.h"

// Ordinary depth will do while its step at the far end is under this fraction of a pixel's width
// there.
#define COARSEST_STEP 0.1

DepthRange depth_range_start(const View *view) {
    double across = 1 / vec3_length(view->x.normal), up = 1 / vec3_length(view->y.normal);
    return (DepthRange){view, 1 / sqrt(1 + across * across + up * up), INFINITY, 0};
}

// Bounds such as a floor's may run on behind the camera. The part in view is still no nearer than
// the box's distance from the eye allows, which gives a second lower limit on its depth.
void depth_range_add(DepthRange *range, const Bounds *bounds) {
    Vec3 forward = range->view->w.normal, half = vec3_scale(bounds_size(bounds), 0.5);
    Vec3 center = vec3_sub(bounds_center(bounds), range->view->eye);
    double depth = vec3_dot(forward, center), reach = vec3_dot(vec3_abs(forward), half);
    range->farthest = greater(range->farthest, depth + reach);
    if (depth - reach >= range->nearest)
        return;
    Vec3 gap = vec3_sub(vec3_abs(center), half);
    double distance = vec3_length((Vec3){greater(gap.x, 0), greater(gap.y, 0), greater(gap.z, 0)});
    range->nearest = lesser(range->nearest, greater(depth - reach, distance * range->slant));
}

GpuView depth_range_gpu_view(const DepthRange *range, const View *view) {
    if (!view_is_perspective(view) || range->farthest <= 0)
        return (GpuView){.view = *view};
    double near = greater(range->nearest / DEPTH_MARGIN, CAMERA_NEAR);
    double far = greater(range->farthest, near) * DEPTH_MARGIN;
    if ((far / near - 1) * view_magnification(view) > COARSEST_STEP * DEPTH_STEPS)
        return (GpuView){*view, true, near, far};
    return (GpuView){.view = view_with_depth_range(view, near, far)};
}
