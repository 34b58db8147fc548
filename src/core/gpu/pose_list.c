#include "core/gpu/pose_list.h"

#include "core/base/assertion.h"
#include "core/gpu/uploads.h"

#include <string.h>

enum { BOUNDS_TEXELS = 2, TEXELS_PER_JOINT = 3, MAX_SHARED_POSES = 1 << 14, MAX_TEXELS = 1 << 28 };

bool pose_list_start(PoseList *list, size_t instance_count, bool with_bounds) {
    size_t shared = MIN(2 * instance_count, MAX_SHARED_POSES) | 1;
    if (!ARRAY_RESERVE(&list->starts, instance_count) || !ARRAY_RESERVE(&list->shared, shared))
        return false;
    list->texels.count = 0;
    list->starts.count = instance_count;
    list->shared.count = shared;
    list->has_bounds = with_bounds;
    memset(list->starts.items, 0xFF, instance_count * sizeof *list->starts.items);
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

bool pose_list_add(PoseList *list, const Scene *scene, size_t instance, Slot slot) {
    ASSERT(instance < list->starts.count);
    if (!scene->entities[slot].posed)
        return true;
    Pose pose = scene_pose_of(scene, slot);
    uint32_t mesh = scene->entities[slot].mesh;
    SharedPose *shared = &list->shared.items[(pose.key + 1021ull * mesh) % list->shared.count];
    if (!pose.key || shared->key != pose.key || shared->mesh != mesh) {
        *shared = (SharedPose){pose.key, mesh, (uint32_t)(list->texels.count / 4)};
        if (!add_texels(list, scene->meshes.items[mesh], &pose))
            return false;
    }
    list->starts.items[instance] = shared->start;
    return true;
}

void pose_list_upload(PoseList *list, const Gl *gl) {
    data_texture_fill(&list->texture, gl, UNIT_POSES, list->texels.items, list->texels.count / 4);
    if (!list->buffer)
        gl->GenBuffers(1, &list->buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, list->buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->starts.count * sizeof *list->starts.items),
                   list->starts.items, GL_STREAM_DRAW);
}

void pose_list_bind(const PoseList *list, const Gl *gl, size_t first) {
    ASSERT(list->buffer && first < list->starts.count);
    gl_bind_texture(gl, UNIT_POSES, list->texture.texture);
    gl->BindBuffer(GL_ARRAY_BUFFER, list->buffer);
    gl->VertexAttribIPointer(ATTRIBUTE_POSE, 1, GL_UNSIGNED_INT, 0,
                             gl_offset(first * sizeof *list->starts.items));
}

void pose_list_free(PoseList *list, const Gl *gl) {
    data_texture_free(&list->texture, gl);
    gl->DeleteBuffers(1, &list->buffer);
    ARRAY_FREE(&list->texels);
    ARRAY_FREE(&list->starts);
    ARRAY_FREE(&list->shared);
    list->buffer = 0;
}
