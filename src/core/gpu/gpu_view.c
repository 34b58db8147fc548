#include "core/gpu/gpu_view.h"

#include "core/base/assertion.h"
#include "core/gpu/pass.h"

unsigned gpu_view_features(const GpuView *gpu_view) {
    return gpu_view->logarithmic ? WITH_LOG_DEPTH : 0;
}

Vec3 gpu_view_eye(const GpuView *gpu_view) {
    float eye[3];
    vec3_store(gpu_view->view.eye, eye);
    return vec3_from(eye);
}

static void set_viewer(const GpuContext *gpu, const View *view, Vec3 shift) {
    bool perspective = view_is_perspective(view);
    float viewer[4] = {[3] = perspective};
    Vec3 backwards = vec3_scale(view_ray(view, rect_center(view->region.rect)).direction, -1);
    vec3_store(perspective ? vec3_sub(view_apex(view), shift) : backwards, viewer);
    uniform_float4(gpu, "u_viewer", viewer);
}

void gpu_view_set_impostor_uniforms(const GpuContext *gpu, const GpuView *gpu_view) {
    ASSERT(gpu->cache.knows_viewport);
    Rect rect = gpu->cache.viewport;
    const float viewport[4] = {(float)rect.left, (float)rect.top, (float)rect_width(rect),
                               (float)rect_height(rect)};
    uniform_float4(gpu, "u_viewport", viewport);
    Vec3 x = gpu_view->view.x.normal, y = gpu_view->view.y.normal;
    uniform_vec3(gpu, "u_pixel_right", vec3_scale(x, 2 / (vec3_dot(x, x) * viewport[2])));
    uniform_vec3(gpu, "u_pixel_up", vec3_scale(y, 2 / (vec3_dot(y, y) * viewport[3])));
}

void gpu_view_set_uniforms(const GpuContext *gpu, const GpuView *gpu_view, bool pushed_back) {
    const Plane rows[4] = {gpu_view->view.x, gpu_view->view.y, gpu_view->view.z, gpu_view->view.w};
    Vec3 shift = vec3_sub(gpu_view_eye(gpu_view), gpu_view->view.eye);
    float matrix[4][4];
    for (int row = 0; row < 4; row++) {
        vec3_store(rows[row].normal, matrix[row]);
        matrix[row][3] = (float)plane_distance(rows[row], shift);
    }
    uniform_matrix(gpu, "u_clip", (const float *)matrix);
    uniform_vec3(gpu, "u_eye", gpu_view_eye(gpu_view));
    set_viewer(gpu, &gpu_view->view, shift);
    if (gpu_view->logarithmic) {
        ASSERT(gpu_view->near > 0 && gpu_view->far >= gpu_view->near);
        double scale = 1 / log2(gpu_view->far * DEPTH_MARGIN / gpu_view->near);
        uniform_float2(gpu, "u_log_depth", scale, -log2(gpu_view->near) * scale);
        uniform_float2(gpu, "u_depth_bias", pushed_back ? PUSH_BACK_SLOPE : 0,
                       pushed_back ? PUSH_BACK_STEPS / DEPTH_STEPS : 0);
    }
}
