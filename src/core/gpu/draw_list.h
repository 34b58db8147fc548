// A draw list sorts entities into batches for instanced drawing: one batch for each bucket, mesh,
// draw mode and LOD. entity_pass.h draws the batches.
//
// A zeroed DrawList is empty. It keeps its memory from frame to frame, and its instances are
// uploaded only when they differ from the last frame's.
#pragma once

#include "core/gpu/gpu_context.h"
#include "core/gpu/pose_list.h"
#include "core/scene/lod_provider.h"
#include "core/scene/view.h"

// An instance is an entity's slot, with this bit set if the entity is highlighted.
#define INSTANCE_HIGHLIGHT 0x80000000u

// An instance that needs more than its slot: one that has a skin, may be a part, or is a guest's.
// instance.glsl reads both forms through one attribute.
typedef struct {
    uint32_t instance;
    uint32_t to_unit; // what to add to the entity's index to get its unit's, modulo 2^32
    uint32_t pose;    // its first texel in the list's poses, or NO_POSE
    uint32_t rank;    // see BatchOptions.ranks
} InstanceRecord;

#define NO_RECORDS UINT32_MAX

enum { MAX_BUCKETS = 32 }; // a pass names them by the bits of a uint32_t

typedef enum {
    AS_MESH,
    AS_MIRRORED_MESH, // with the winding reversed
    AS_IMPOSTOR,      // a small cube as one ray-cast point; see impostor.vert
    AS_DOT,           // an impostor so small that it takes its texture's average colour
    AS_SPECK,         // a plain point of one colour; see SPECKS_MARKED
    NOT_DRAWN,
    DRAW_MODES
} DrawMode;

typedef struct {
    uint32_t bucket; // see BatchOptions.buckets
    uint32_t mesh;   // an index into the scene's meshes
    DrawMode mode;
    uint32_t first, count;   // a range of the list's instances
    uint32_t first_record;   // where that range starts in the list's records, or NO_RECORDS
    Mesh *drawn;             // the scene's mesh, or the LOD that replaces it; not owned
    bool continues_previous; // it differs from the previous batch only in LOD
} Batch;

typedef struct {
    SlotList gathered;  // fill this, in drawing order, then call draw_list_finish
    SlotList instances; // a copy of the GPU's buffer, batch by batch
    ARRAY(Batch) batches;
    // Scratch for the counting sort: each entity's batch key, and a running index for each key.
    ARRAY(uint32_t) keys, ends;
    PoseList poses;
    ARRAY(InstanceRecord) records;
    GLuint buffer, record_buffer; // the GPU's copies of `instances` and `records`
    GLuint impostor_array;        // the vertex array for batches that are drawn as points
    size_t buffer_capacity;       // instances
} DrawList;

// How to draw a speck: an entity that is only a pixel or so across.
typedef enum {
    SPECKS_DRAWN,   // like any other entity
    SPECKS_SKIPPED, // not drawn if it covers no pixel's centre
    SPECKS_MARKED   // drawn as a point of its colour, so that a map always shows it
} Specks;

typedef struct {
    const View *view; // NULL draws every entity as a mesh
    // Must be false with multisampling, which smooths only the edges of triangles.
    bool allows_impostors;
    Specks specks;
    const uint64_t *highlighted; // a bit for each slot, or NULL
    // Keeps the gathered order between meshes too, as nearly as a bounded number of batches can.
    bool keeps_order;
    bool has_hulls; // it will be drawn WITH_HULL, which needs each pose's bounds
    // Each unit's bucket, indexed by slot, or NULL for all in bucket 0. Units in different buckets
    // never share a batch, so a pass can draw one bucket at a time.
    const uint8_t *buckets;
    uint32_t bucket_count; // at most MAX_BUCKETS
    const uint32_t *ranks; // by gpu_entity_index, for a guest's mask; NULL gives all 0
    LodProvider lods;
} BatchOptions;

// Sorts `gathered` into batches, and uploads their instances and poses. If memory runs out, the
// failure is recorded in `gpu`.
void draw_list_finish(DrawList *list, GpuContext *gpu, const Scene *scene, BatchOptions options);
void draw_list_free(DrawList *list, const Gl *gl);
