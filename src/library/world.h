// PicketWorld, and the helpers that all of picket.h's functions share. A world wraps the core's
// scene and picker, and gives the host generational ids in place of slots and mesh indices.
#pragma once

#include "core/base/assertion.h"
#include "core/base/error.h"
#include "core/pick/visible.h"
#include "core/scene/hierarchy.h"
#include "library/entity_names.h"
#include "library/exposed.h"
#include "library/placing.h"
#include "library/poses.h"

typedef ARRAY(PicketEntity) IdList;

// An id holds a 32-bit generation, a 2-bit type and a 30-bit index, from the top down. The type
// keeps an id from naming an object of another type, and has a value to spare.
typedef enum { ID_ENTITY, ID_MESH, ID_SHEET } IdType;
enum { ID_INDEX_BITS = 30, ID_INDEX_COUNT = 1 << ID_INDEX_BITS };

static inline uint64_t id_make(IdType type, uint32_t generation, uint32_t index) {
    ASSERT(index < ID_INDEX_COUNT);
    return (uint64_t)generation << 32 | (uint64_t)type << ID_INDEX_BITS | index;
}

static inline uint32_t id_index(uint64_t id) {
    return (uint32_t)id % ID_INDEX_COUNT;
}

// One index of the world's sheets.
typedef struct {
    Image *bits; // NULL if the index is free
    int width, height;
    uint32_t kind; // of its sprites' entities; 0 until it has a sprite
    uint32_t generation, next_free;
} Sheet;

struct PicketWorld {
    Scene scene;
    Picker picker;
    VisibilityCache visibility;
    PointList lasso_path; // scratch, as is `lasso`
    Lasso lasso;
    ARRAY(void *) users;              // by slot: the host's own pointer
    ARRAY(uint32_t) mesh_generations; // Each counts the meshes that have had one index.
    ARRAY(Sheet) sheets;
    uint32_t first_free_sheet; // its index plus 1, or 0
    Poses poses;
    Attachments attachments;
    EntityNames names;
    ARRAY(uint32_t) mesh_kinds; // by mesh: its entities' first kind, above any that a host can set
    uint32_t meshes_made;
    ARRAY(bool) deformed; // by mesh: it has changed, and its own and its entities' bounds are stale
    bool any_deformed;
    bool has_outline_meshes; // some mesh has been given one
    unsigned clip_space;     // CLIP_ bits
    Pane camera;             // zeroed until it is set
    SlotList slots;          // scratch
    IdList found, selected;  // the storage behind the lists that the host is given
    ExposeHook *expose_hook; // NULL unless a script has been shown this world
    char last_error[256];
};

// Stores the message that picket_world_error returns, unless `world` is NULL. The macros below do
// that, and evaluate to a status.
void world_set_error(PicketWorld *world, const char *format, ...) PRINTF_LIKE(2);
#define FAILURE(world, status, ...) (world_set_error(world, __VA_ARGS__), (PicketStatus)(status))
#define BAD_ARGUMENT(world, ...) FAILURE(world, PICKET_ERROR_ARGUMENT, __VA_ARGS__)
#define NO_MEMORY(world) FAILURE(world, PICKET_ERROR_MEMORY, "out of memory")

#define NULL_OR_RESERVED "an argument is NULL, or the options were not started from their function"

// Returns a call's status from the enclosing function, unless it is PICKET_OK.
#define TRY(call)                                                                                  \
    do {                                                                                           \
        PicketStatus tried = (call);                                                               \
        if (tried != PICKET_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

// Every call that changes or queries a world passes this check first. It returns
// PICKET_ERROR_ARGUMENT for a NULL world, and PICKET_ERROR_IN_USE from within the world's poser.
PicketStatus world_enter(PicketWorld *world);
// world_find and world_find_mesh look an id up. They fail as world_enter does, and with
// PICKET_ERROR_STALE_ID, with a message, for an id that names nothing of that type.
PicketStatus world_find(PicketWorld *world, PicketEntity entity, Slot *slot);
PicketStatus world_find_mesh(PicketWorld *world, PicketMesh mesh, uint32_t *index);
// The same, but fails with PICKET_ERROR_ARGUMENT for a sprite, whose shape cannot be changed.
PicketStatus world_find_deformable(PicketWorld *world, PicketMesh mesh, uint32_t *index);
// Adds a finished mesh, which it retains, and sets *id. Fails past the limit of ids, or if memory
// runs out.
PicketStatus world_add_mesh(PicketWorld *world, Mesh *mesh, PicketMesh *id);
// Looks up a list of ids, skipping 0, and leaves their units in the world's `slots`. Fails as
// world_find does, or if the list is NULL or memory runs out.
PicketStatus world_find_units(PicketWorld *world, const PicketEntity *entities, size_t count);
// Call these after moving a mesh's vertices, or changing its joints or morph targets, so that its
// bounds and BVHs follow.
void world_note_deformed(PicketWorld *world, uint32_t index);
void world_note_new_skin(PicketWorld *world, uint32_t index);
// Brings bounds and the picker up to date before a query or a draw. Fails only if memory runs out.
PicketStatus world_update(PicketWorld *world);

// Returns NO_SLOT for a NULL world, or for an id that is not a live entity's.
Slot world_slot_of(const PicketWorld *world, PicketEntity entity);
// Returns the id of a live entity, or 0 for NO_SLOT.
static inline PicketEntity world_id_of(const PicketWorld *world, Slot slot) {
    ASSERT(slot == NO_SLOT || scene_is_alive(&world->scene, slot));
    return slot == NO_SLOT ? 0 : id_make(ID_ENTITY, world->scene.entities[slot].generation, slot);
}
// Converts slots to ids, stores them in `ids`, and points *list at them. If memory runs out,
// returns PICKET_ERROR_MEMORY and changes neither.
PicketStatus world_list(PicketWorld *world, const Slot *slots, size_t count, IdList *ids,
                        PicketList *list);

// Reserved fields must be zero, so that a later version can give them a meaning.
bool reserved_is_zero(const uint64_t reserved[4]);
// Returns false if `values` is NULL, or holds an infinity or a NaN.
bool all_finite(const float *values, size_t count);
// Copies one element of a strided array. Returns false if a value is not finite or is past the
// limit, for which BAD_VERTEX is the message.
bool read_in_range(const float *array, size_t stride, size_t index, float *values, size_t count);
#define BAD_VERTEX "vertex %u is not finite, or is past the limit of " LIMIT_MAGNITUDE_TEXT
// Converts 0xRRGGBB to an opaque colour, and PICKET_DEFAULT_COLOR to one with alpha 0. Returns
// false for any other value.
bool color_from_rgb(uint32_t rgb, Color *color);
