#include "core/gpu/pose_list.h"

#include <string.h>

enum { BOUNDS_TEXELS = 2, TEXELS_PER_JOINT = 3, MAX_SHARED_POSES = 1 << 14, MAX_TEXELS = 1 << 28 };

bool pose_list_start(PoseList *list, size_t instance_count, bool with_bounds) {
    size_t shared = MIN(2 * instance_count, MAX_SHARED_POSES) | 1;
    if (!ARRAY_RESERVE(&list->shared, shared))
        return false;
    list->texels.count = 0;
    list->shared.count = shared;
    list->has_bounds = with_bounds;
    memset(list->shared.items, 0, shared * sizeof *list->shared.items);
    return true;
}

static bool add_texels(PoseList *list, const Mesh *mesh, const Pose *pose) {
    const Skin *skin = &mesh->skin;
    size_t floats = 4 * (BOUNDS_TEXELS + TEXELS_PER_JOINT * (size_t)skin->joint_count +
                         (skin->target_count + 3) / 4);
    if ((list->texels.count + floats) / 4 > MAX_TEXELS ||
        !ARRAY_RESERVE(&list->texels, list->texels.count + floats))
        return false;
    float *texels = memset(list->texels.items + list->texels.count, 0, floats * sizeof *texels);
    list->texels.count += floats;
    if (list->has_bounds) {
        Bounds bounds = mesh_posed_bounds(mesh, pose);
        vec3_store(bounds_center(&bounds), texels);
        vec3_store(bounds_size(&bounds), texels + 4);
    }
    texels += (size_t)4 * BOUNDS_TEXELS;
    memcpy(texels, pose->joints, skin->joint_count * sizeof *pose->joints);
    if (skin->target_count)
        memcpy(texels + (size_t)4 * TEXELS_PER_JOINT * skin->joint_count, pose->weights,
               skin->target_count * sizeof *pose->weights);
    return true;
}

bool pose_list_add(PoseList *list, const Scene *scene, Slot slot, uint32_t *start) {
    Pose pose = scene_pose_of(scene, slot);
    uint32_t mesh = scene->entities[slot].mesh;
    SharedPose *shared = &list->shared.items[(pose.key + 1021ull * mesh) % list->shared.count];
    if (!pose.key || shared->key != pose.key || shared->mesh != mesh) {
        *shared = (SharedPose){pose.key, mesh, (uint32_t)(list->texels.count / 4)};
        if (!add_texels(list, scene->meshes.items[mesh], &pose))
            return false;
    }
    *start = shared->start;
    return true;
}

void pose_list_upload(PoseList *list, const Gl *gl) {
    data_texture_fill(&list->texture, gl, UNIT_POSES, list->texels.items, list->texels.count / 4);
}

void pose_list_free(PoseList *list, const Gl *gl) {
    data_texture_free(&list->texture, gl);
    ARRAY_FREE(&list->texels);
    ARRAY_FREE(&list->shared);
}
