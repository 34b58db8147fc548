// Entities to draw, gathered by mesh into instanced draw calls. A zeroed DrawList is empty. It
// keeps its memory from frame to frame, and is sent to the GPU only when it differs from the last.
#pragma once

#include "core/gpu/gpu_context.h"
#include "core/gpu/lod_provider.h"
#include "core/gpu/pose_list.h"
#include "core/scene/view.h"

#define INSTANCE_HIGHLIGHT 0x80000000u

enum { MAX_BUCKETS = 32 }; // a pass names them by the bits of a uint32_t

typedef enum {
    AS_MESH,
    AS_MIRRORED_MESH,
    AS_IMPOSTOR,
    AS_DOT,
    AS_SPECK,
    NOT_DRAWN,
    DRAW_MODES
} DrawMode;

typedef struct {
    uint32_t bucket, mesh;
    DrawMode mode;
    uint32_t first, count;   // in the list's instances
    Mesh *drawn;             // the scene's mesh, or its stand-in
    bool continues_previous; // the last batch, at another level
} Batch;

typedef struct {
    SlotList gathered;  // fill this, in drawing order, then call draw_list_finish
    SlotList instances; // as on the GPU, batch by batch
    ARRAY(Batch) batches;
    ARRAY(uint32_t) keys, ends; // scratch: each entity's mesh and way as one number; by that number
    PoseList poses;
    SlotList units; // by instance; empty unless some are parts
    GLuint buffer, unit_buffer, impostor_array;
    size_t buffer_capacity;
} DrawList;

// What becomes of an entity of a pixel or so.
typedef enum {
    SPECKS_DRAWN,
    SPECKS_SKIPPED, // if it covers no pixel's centre
    SPECKS_MARKED   // as a point of its colour, so that a map shows it whatever it covers
} Specks;

typedef struct {
    const View *view;      // may be NULL with neither impostors nor specks
    bool allows_impostors; // not with multisampling, which smooths only the edges of triangles
    Specks specks;
    const uint64_t *highlighted; // a bit for each slot, or NULL
    bool keeps_order;            // between meshes too, as nearly as a bounded number of batches can
    bool has_hulls;              // which need each pose's bounds
    const uint8_t *buckets;      // by unit, or NULL: those of different rounds share no batch
    uint32_t bucket_count;
    LodProvider lods;
} BatchOptions;

void draw_list_finish(DrawList *list, GpuContext *gpu, const Scene *scene, BatchOptions options);
void draw_list_free(DrawList *list, const Gl *gl);
