// A cache of shadow volumes on the GPU, each in its mesh's own space. One volume serves every
// entity that has the same mesh, pose and orientation to the sun, wherever it stands. When the
// cache is full, all of it is emptied. A zeroed VolumeStore is empty.
#pragma once

#include "core/gpu/gl.h"
#include "core/scene/scene.h"
#include "render/caster.h"

typedef struct {
    const Caster *caster; // NULL in a vacant entry
    uint64_t pose;        // the pose's key
    float light[3];       // the light's direction, in the mesh's space
    uint32_t is_mirrored;
} VolumeKey;

typedef struct {
    VolumeKey key;
    uint32_t first, count; // a range of the index buffer
    Slot source;           // the entity that it was made for, whose slot is in its vertices
} Volume;

typedef struct {
    float position[3];
    uint32_t slot_and_end; // the source's slot * 2, plus 1 on the far cap
} VolumeVertex;

typedef struct {
    ARRAY(Volume) table; // a hash table with linear probing, at most half full
    size_t volume_count, index_capacity, vertex_capacity;
    VolumeIndices staged;             // the volume that is about to be added
    ARRAY(VolumeVertex) new_vertices; // this and new_indices are added, but not yet uploaded
    VolumeIndices new_indices;
    size_t sent_vertices, sent_indices;
    uint64_t volumes_made; // a running count, which a reset keeps
    GLuint vertex_array, vertex_buffer, index_buffer;
} VolumeStore;

// Returns the key's entry in the table, or the vacant entry where it would go. The store must have
// been reset at least once.
Volume *volume_store_find(const VolumeStore *store, const VolumeKey *key);
// Extrudes a volume into `staged`, from the caster as it is posed now. Returns false if memory runs
// out.
bool volume_store_stage(VolumeStore *store, const VolumeKey *key, Caster *caster);
// Adds the staged volume, for which there must be room, in a vacant entry from volume_store_find.
// Returns false if memory runs out, and the entry stays vacant.
bool volume_store_add(VolumeStore *store, Volume *entry, const VolumeKey *key, Slot source);
// Returns whether the staged volume fits.
bool volume_store_has_room(const VolumeStore *store, const Caster *caster);
// Empties the store and grows it up to a limit, but always enough for the staged volume. Returns
// false if memory runs out, and the store is then unchanged.
bool volume_store_reset(VolumeStore *store, const Gl *gl, const Caster *caster);
// Uploads the volumes that have been added, and leaves the vertex array bound.
void volume_store_send(VolumeStore *store, const Gl *gl);
void volume_store_free(VolumeStore *store, const Gl *gl);
