// A pose list holds the poses of a draw list's instances on the GPU, for instanced skinning.
// Instances with the same mesh and pose key share one pose. skin.glsl gives a pose's layout. A
// zeroed PoseList is empty.
#pragma once

#include "core/gpu/data_texture.h"
#include "core/scene/scene.h"

#define NO_POSE UINT32_MAX

// A pose that is in the list already, from texel `start` on.
typedef struct {
    uint64_t key;
    uint32_t mesh, start;
} SharedPose;

typedef struct {
    ARRAY(float) texels;      // four floats to a texel
    ARRAY(SharedPose) shared; // a hash table; a collision only uploads a pose twice
    bool has_bounds;
    DataTexture texture;
} PoseList;

// Empties the list. `with_bounds` stores each pose's exact bounds too, which costs a pass over its
// vertices. Returns false if memory runs out.
bool pose_list_start(PoseList *list, size_t instance_count, bool with_bounds);
// Adds a posed entity's pose, and sets *start to its first texel. Returns false if memory runs out.
bool pose_list_add(PoseList *list, const Scene *scene, Slot slot, uint32_t *start);
void pose_list_upload(PoseList *list, const Gl *gl);
void pose_list_free(PoseList *list, const Gl *gl);
