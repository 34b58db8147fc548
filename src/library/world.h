// Behind picket.h: the scene, picker and views that the program uses, with ids in front of them.
#pragma once

#include "core/base/assertion.h"
#include "core/base/error.h"
#include "core/pick/visible.h"
#include "core/scene/hierarchy.h"
#include "library/picket.h"
#include "library/poses.h"

typedef ARRAY(PicketEntity) IdList;

// An id holds a 32-bit generation, a 2-bit type and a 30-bit index, from the top down. The type
// keeps an id from naming an object of another type, and has two values to spare.
typedef enum { ID_ENTITY, ID_MESH } IdType;
enum { ID_INDEX_BITS = 30, ID_INDEX_COUNT = 1 << ID_INDEX_BITS };

static inline uint64_t id_make(IdType type, uint32_t generation, uint32_t index) {
    ASSERT(index < ID_INDEX_COUNT);
    return (uint64_t)generation << 32 | (uint64_t)type << ID_INDEX_BITS | index;
}

static inline uint32_t id_index(uint64_t id) {
    return (uint32_t)id % ID_INDEX_COUNT;
}

struct PicketWorld {
    Scene scene;
    Picker picker;
    VisibilityCache visibility;
    ARRAY(void *) users;              // by slot
    ARRAY(uint32_t) mesh_generations; // Each counts the meshes that have had one index.
    Poses poses;
    ARRAY(uint32_t) mesh_kinds; // that their entities start with, past any that a host can name
    uint32_t meshes_made;
    ARRAY(bool) deformed; // by mesh: its entities' bounds have yet to follow
    bool any_deformed;
    unsigned clip_space;
    Pane camera;    // zeroed until it is set
    SlotList slots; // scratch
    IdList found, selected;
    char last_error[256];
};

// These note the cause in the world, which may be NULL.
void world_set_error(PicketWorld *world, const char *format, ...) PRINTF_LIKE(2);
#define FAILURE(world, status, ...) (world_set_error(world, __VA_ARGS__), (PicketStatus)(status))
#define BAD_ARGUMENT(world, ...) FAILURE(world, PICKET_ERROR_ARGUMENT, __VA_ARGS__)
#define NO_MEMORY(world) FAILURE(world, PICKET_ERROR_MEMORY, "out of memory")

#define NULL_OR_RESERVED "an argument is NULL, or the options were not started from their function"
#define MATRIX_RULES                                                                               \
    "column-major with a last row of 0 0 0 1, and numbers that are finite and at most 1,000,000"

// Returns from the caller on failure.
#define TRY(call)                                                                                  \
    do {                                                                                           \
        PicketStatus tried = (call);                                                               \
        if (tried != PICKET_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

// Both take a NULL world, and note a stale id.
PicketStatus world_find(PicketWorld *world, PicketEntity entity, Slot *slot);
PicketStatus world_find_mesh(PicketWorld *world, PicketMesh mesh, uint32_t *index);
// After a change to a mesh's positions or skin.
void world_note_deformed(PicketWorld *world, uint32_t index);
// Before a query or a draw.
PicketStatus world_update(PicketWorld *world);

// Returns NO_SLOT for a NULL world, or for an id that is not a live entity's.
Slot world_slot_of(const PicketWorld *world, PicketEntity entity);
PicketEntity world_id_of(const PicketWorld *world, Slot slot);
PicketStatus world_list(PicketWorld *world, const Slot *slots, size_t count, IdList *ids,
                        PicketList *list);

// So that a later version can give those fields a meaning.
bool reserved_is_zero(const uint64_t reserved[4]);
bool all_finite(const float *values, size_t count);
bool color_from_rgb(uint32_t rgb, Color *color);
// False unless it is affine and within the limit.
bool transform_from_matrix(const float matrix[16], Transform *transform);
