#include "core/gpu/gpu_view.h"

#include "core/gpu/pass.h"

unsigned lens_features(const Lens *lens) {
    return lens->logarithmic ? WITH_LOG_DEPTH : 0;
}

Vec3 lens_eye(const Lens *lens) {
    float eye[3];
    vec3_store(lens->view.eye, eye);
    return vec3_from(eye);
}

static void set_viewer(const Painter *painter, const View *view, Vec3 shift) {
    bool perspective = view_is_perspective(view);
    float viewer[4] = {[3] = perspective};
    Vec3 backwards = vec3_scale(view_ray(view, rect_center(view->region.rect)).direction, -1);
    vec3_store(perspective ? vec3_sub(view_apex(view), shift) : backwards, viewer);
    painter->gl.Uniform4fv(painter_uniform(painter, "u_viewer"), 1, viewer);
}

void lens_set_impostor_uniforms(const Painter *painter, const Lens *lens) {
    GLfloat viewport[4];
    painter->gl.GetFloatv(GL_VIEWPORT, viewport);
    painter->gl.Uniform4fv(painter_uniform(painter, "u_viewport"), 1, viewport);
    Vec3 x = lens->view.x.normal, y = lens->view.y.normal;
    uniform_vec3(painter, "u_pixel_right", vec3_scale(x, 2 / (vec3_dot(x, x) * viewport[2])));
    uniform_vec3(painter, "u_pixel_up", vec3_scale(y, 2 / (vec3_dot(y, y) * viewport[3])));
}

void lens_set_uniforms(const Painter *painter, const Lens *lens, bool pushed_back) {
    const Plane rows[4] = {lens->view.x, lens->view.y, lens->view.z, lens->view.w};
    Vec3 shift = vec3_sub(lens_eye(lens), lens->view.eye);
    float matrix[4][4];
    for (int row = 0; row < 4; row++) {
        vec3_store(rows[row].normal, matrix[row]);
        matrix[row][3] = (float)plane_distance(rows[row], shift);
    }
    painter->gl.UniformMatrix4fv(painter_uniform(painter, "u_clip"), 1, GL_TRUE, matrix[0]);
    uniform_vec3(painter, "u_eye", lens_eye(lens));
    set_viewer(painter, &lens->view, shift);
    if (lens->logarithmic) {
        double scale = 1 / log2(lens->far * DEPTH_MARGIN / lens->near);
        uniform_float2(painter, "u_log_depth", scale, -log2(lens->near) * scale);
        uniform_float2(painter, "u_depth_bias", pushed_back ? PUSH_BACK_SLOPE : 0,
                       pushed_back ? PUSH_BACK_STEPS / DEPTH_STEPS : 0);
    }
}
