#include "host.h"

#include <cglm/cglm.h>
#include <string.h>

PicketMeshOptions host_box(void) {
    static const float corners[8][3] = {
        {-0.5f, -0.5f, -0.5f}, {0.5f, -0.5f, -0.5f}, {-0.5f, 0.5f, -0.5f}, {0.5f, 0.5f, -0.5f},
        {-0.5f, -0.5f, 0.5f},  {0.5f, -0.5f, 0.5f},  {-0.5f, 0.5f, 0.5f},  {0.5f, 0.5f, 0.5f}};
    static const uint32_t indices[] = {4, 5, 7, 4, 7, 6, 1, 0, 2, 1, 2, 3, 5, 1, 3, 5, 3, 7,
                                       0, 4, 6, 0, 6, 2, 6, 7, 3, 6, 3, 2, 0, 1, 5, 0, 5, 4};
    PicketMeshOptions options = picket_mesh_options();
    options.positions = corners[0];
    options.vertex_count = COUNT_OF(corners);
    options.indices = indices;
    options.index_count = COUNT_OF(indices);
    return options;
}

PicketStatus host_skin_box(PicketWorld *world, PicketMesh box) {
    uint8_t joints[32];
    float weights[32];
    for (int i = 0; i < 32; i++) {
        joints[i] = i % 8 == 6 ? 1 : 255;
        weights[i] = i % 8 == 6 ? 0.25f : 0;
    }
    return picket_mesh_set_skin_8(world, box, joints, weights, 2);
}

PicketStatus host_stretch(PicketWorld *world, PicketEntity entity, float x) {
    float joints[32] = {[15] = 1};
    memcpy(joints + 16, host_entity(0, x, 0, 0).matrix, sizeof(mat4));
    return picket_entity_set_pose(world, entity, joints, 2);
}

PicketEntityOptions host_entity(PicketMesh mesh, float x, float y, float z) {
    PicketEntityOptions options = picket_entity_options();
    options.mesh = mesh;
    memcpy(options.matrix + 12, (float[]){x, y, z}, 3 * sizeof(float));
    return options;
}

void host_matrices(bool perspective, float view[16], float projection[16]) {
    mat4 matrices[2];
    glm_lookat((vec3){0, 0, 5}, (vec3){0, 0, 0}, (vec3){0, 1, 0}, matrices[0]);
    if (perspective)
        glm_perspective(2 * atanf(3.0f / 5), (float)HOST_WIDTH / HOST_HEIGHT, 1, 20, matrices[1]);
    else
        glm_ortho(-4, 4, -3, 3, 1, 20, matrices[1]);
    memcpy(view, matrices[0], sizeof(mat4));
    memcpy(projection, matrices[1], sizeof(mat4));
}

PicketStatus host_set_camera(PicketWorld *world, bool perspective) {
    float view[16], projection[16];
    host_matrices(perspective, view, projection);
    return picket_camera_set(world, view, projection, HOST_WIDTH, HOST_HEIGHT);
}
