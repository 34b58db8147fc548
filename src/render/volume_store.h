// Shadow volumes, kept on the GPU in their meshes' own space. One serves every entity that has its
// mesh and pose and is turned alike to the sun, wherever that goes. Zeroed, it holds none.
#pragma once

#include "core/gpu/gl.h"
#include "core/scene/scene.h"
#include "render/caster.h"

typedef struct {
    const Caster *caster; // NULL in a vacant place
    uint64_t pose;
    float light[3]; // in the mesh's space
    uint32_t is_mirrored;
} VolumeKey;

typedef struct {
    VolumeKey key;
    uint32_t first, count; // of the corners
    Slot source;           // the entity that it was made for, which its vertices name
} Volume;

typedef struct {
    float position[3];
    uint32_t slot_and_end; // its maker * 2, and 1 at the far end
} VolumeVertex;

typedef struct {
    ARRAY(Volume) table; // by a hash, and at most half full
    size_t volume_count, index_capacity, vertex_capacity;
    VolumeIndices staged;
    ARRAY(VolumeVertex) new_vertices;
    VolumeIndices new_indices;
    size_t sent_vertices, sent_indices;
    uint64_t volumes_made;
    GLuint vertex_array, vertex_buffer, index_buffer;
} VolumeStore;

// Its place in the table, which is vacant if there is none such. Call volume_store_renew first.
Volume *volume_store_find(const VolumeStore *store, const VolumeKey *key);
// The next three are for the volume that this has drafted, from the caster as it is posed now. What
// fails does so only for want of memory.
bool volume_store_stage(VolumeStore *store, const VolumeKey *key, Caster *caster);
// Fills that vacant place.
bool volume_store_add(VolumeStore *store, Volume *entry, const VolumeKey *key, Slot source);
bool volume_store_has_room(const VolumeStore *store, const Caster *caster);
// Empties it, and makes it larger up to a limit, but always large enough for the draft.
bool volume_store_reset(VolumeStore *store, const Gl *gl, const Caster *caster);
// Sends what has been added, and leaves the vertex array bound.
void volume_store_send(VolumeStore *store, const Gl *gl);
void volume_store_free(VolumeStore *store, const Gl *gl);
