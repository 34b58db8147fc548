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
    ARRAY(uint32_t) starts;   // by instance: its first texel, or NO_POSE
    ARRAY(SharedPose) shared; // a hash table; a collision only uploads a pose twice
    bool has_bounds;
    DataTexture texture;
    GLuint buffer; // holds `starts`
} PoseList;

// Empties the list, giving every instance NO_POSE. `with_bounds` stores each pose's exact bounds
// too, which costs a pass over its vertices. Returns false if memory runs out.
bool pose_list_start(PoseList *list, size_t instance_count, bool with_bounds);
// Gives an instance its entity's pose, if the entity has one. Returns false if memory runs out.
bool pose_list_add(PoseList *list, const Scene *scene, size_t instance, Slot slot);
void pose_list_upload(PoseList *list, const Gl *gl);
// Binds the poses for a draw that begins at instance `first`. The mesh's vertex array must be
// bound.
void pose_list_bind(const PoseList *list, const Gl *gl, size_t first);
void pose_list_free(PoseList *list, const Gl *gl);
