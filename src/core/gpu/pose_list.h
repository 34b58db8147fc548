// The poses of a draw list's instances, on the GPU; see skin.glsl. Zeroed, it has none.
#pragma once

#include "core/gpu/data_texture.h"
#include "core/scene/scene.h"

#define NO_POSE UINT32_MAX

typedef struct {
    uint64_t key;
    uint32_t mesh, start;
} SharedPose;

typedef struct {
    ARRAY(float) texels;
    ARRAY(uint32_t) starts;   // by instance: its first texel, or NO_POSE
    ARRAY(SharedPose) shared; // by a hash; a clash only sends a pose twice
    bool has_bounds;
    DataTexture texture;
    GLuint buffer;
} PoseList;

// The exact bounds of each pose cost a pass over its vertices. All fail only for want of memory.
bool pose_list_start(PoseList *list, size_t instance_count, bool with_bounds);
bool pose_list_add(PoseList *list, const Scene *scene, size_t instance, Slot slot);
void pose_list_upload(PoseList *list, const Gl *gl);
// For a draw that begins at that instance, with its vertex array bound.
void pose_list_bind(const PoseList *list, const Gl *gl, size_t first);
void pose_list_free(PoseList *list, const Gl *gl);
