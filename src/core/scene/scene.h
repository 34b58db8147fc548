// The entities, in flat arrays indexed by slot, and the selection. A zeroed Scene is empty.
//
// Read the arrays freely, but change them only through these functions: they keep the list of the
// selected in step with the flags, and journal each change for the tree and the GPU to catch up on.
#pragma once

#include "core/base/assertion.h"
#include "core/base/pointer_map.h"
#include "core/scene/mesh.h"
#include "core/scene/transform.h"

typedef uint32_t Slot;
#define NO_SLOT UINT32_MAX
typedef ARRAY(Slot) SlotList;

typedef struct {
    Color color;
    Color outline; // with alpha 0, the outline has the setting's colour
} Paint;

typedef struct {
    uint32_t mesh, kind;
    int32_t priority;
    float speed;         // units a second
    uint32_t generation; // counts the entities that have lived in this slot
    uint32_t link;       // its place in `selected`; in a vacant slot, the next vacant one
    uint32_t layers;
    bool alive, selectable, selected, mirrored, posed;
    bool is_part;
    bool hidden, unseen; // by its own word; by that or an owner's
} Entity;

// An entity's place among the parts of a unit; see family.h. Each is NO_SLOT for none.
typedef struct {
    Slot unit, owner, first_part, next, previous;
} Hierarchy;

#define NO_HIERARCHY ((Hierarchy){NO_SLOT, NO_SLOT, NO_SLOT, NO_SLOT, NO_SLOT})

typedef struct {
    uint32_t mesh, kind;
    Transform transform;
    Paint paint;
    int32_t priority;
    float speed;
    bool selectable, selected;
} EntityOptions;

// Gives a posed entity's pose as it is now. The pose lasts until the next call.
typedef struct {
    Pose (*pose_of)(void *context, Slot slot);
    void *context;
} Poser;

typedef struct {
    uint32_t entity_count; // A mesh can be removed only while this is 0.
    uint32_t next_free;    // This links the indices that hold no mesh.
} MeshUse;

typedef struct {
    Entity *entities;
    Transform *transforms;
    Paint *paints;
    uint32_t count, capacity; // slots, vacant ones too
    Slot first_free;
    uint32_t free_count;

    ARRAY(Mesh *) meshes; // one reference each
    // These let a mesh be added or removed without a search of the meshes or the entities.
    ARRAY(MeshUse) mesh_uses;
    PointerMap mesh_indices;
    uint32_t first_free_mesh, free_mesh_count;

    Hierarchy *families; // by slot; NULL until there has been a part

    Poser poser;
    Bounds *reaches; // by slot, of those that are posed; NULL until posing is allowed
    uint32_t posed_count;
    uint64_t pose_version; // for the poser to raise whenever any pose changes

    Slot *selected; // in no particular order
    uint32_t selected_count;
    uint64_t selection_version;

    Slot *journal; // a ring of the latest changes, whose size is a power of two
    uint32_t journal_size;
    uint64_t version, journal_start; // changes ever made, and the oldest that the ring has held
} Scene;

EntityOptions entity_options_default(void);

void scene_free(Scene *scene);
// Takes a reference, unless the scene has the mesh already. Fails only for want of memory.
bool scene_add_mesh(Scene *scene, Mesh *mesh, uint32_t *index);
// Leaves NULL in its place, for a later mesh. Fails if an entity still has it.
bool scene_remove_mesh(Scene *scene, uint32_t index);
// Room for this many slots, so that adding them moves nothing.
bool scene_reserve(Scene *scene, uint32_t capacity);
// The options name a mesh that the scene has. Returns NO_SLOT when memory runs out.
Slot scene_add(Scene *scene, const EntityOptions *options);
void scene_remove(Scene *scene, Slot slot);
void scene_move(Scene *scene, Slot slot, const Transform *transform);
void scene_paint(Scene *scene, Slot slot, Paint paint);
void scene_set_selectable(Scene *scene, Slot slot, bool selectable);

// For a change that is made from outside this file.
void scene_note_change(Scene *scene, Slot slot);
// It is no longer posed.
void scene_set_mesh(Scene *scene, Slot slot, uint32_t mesh);

// Fails only for want of memory.
bool scene_allow_posing(Scene *scene, Poser poser);
// The entity's mesh has a skin. Until the next call, all its poses stay within `reach`, in the
// mesh's space.
void scene_pose_within(Scene *scene, Slot slot, const Bounds *reach);

// Selecting a part or an unselectable entity does nothing.
void scene_select(Scene *scene, Slot slot, bool selected);
void scene_select_all(Scene *scene);
void scene_select_none(Scene *scene);

// At rest, whatever its pose. Both are empty for a vacant slot.
Bounds scene_bounds_of(const Scene *scene, Slot slot);
// Wherever a pose may take it; empty too while it is unseen.
Bounds scene_reach_of(const Scene *scene, Slot slot);
// In the mesh's space, a little beyond it as it is now.
Bounds scene_local_bounds_of(const Scene *scene, Slot slot);

// One of its mesh's extremes, in the world and in its pose.
Vec3 scene_extreme_of(const Scene *scene, Slot slot, uint32_t index);

// Whether the journal still holds every change from `version` on.
bool scene_remembers(const Scene *scene, uint64_t version);

static inline Slot scene_change(const Scene *scene, uint64_t version) {
    ASSERT(version < scene->version && scene_remembers(scene, version));
    return scene->journal[version & (scene->journal_size - 1)];
}

// Both take any number, such as NO_SLOT or one of the tree's spares.
static inline bool scene_is_alive(const Scene *scene, Slot slot) {
    return slot < scene->count && scene->entities[slot].alive;
}

static inline bool scene_is_seen(const Scene *scene, Slot slot) {
    return scene_is_alive(scene, slot) && !scene->entities[slot].unseen;
}

static inline bool scene_has_mesh(const Scene *scene, uint32_t index) {
    return index < scene->meshes.count && scene->meshes.items[index];
}

// Its topmost owner, or itself.
static inline Slot scene_unit_of(const Scene *scene, Slot slot) {
    ASSERT(slot < scene->count);
    return scene->entities[slot].is_part ? scene->families[slot].unit : slot;
}

static inline const Mesh *scene_mesh_of(const Scene *scene, Slot slot) {
    ASSERT(slot < scene->count);
    return scene->meshes.items[scene->entities[slot].mesh];
}

// The entity is posed.
static inline Pose scene_pose_of(const Scene *scene, Slot slot) {
    ASSERT(slot < scene->count && scene->entities[slot].posed);
    return scene->poser.pose_of(scene->poser.context, slot);
}

// As its mesh's, but for any pose that it may take.
static inline float scene_radius_of(const Scene *scene, Slot slot) {
    return scene->entities[slot].posed ? bounds_radius(&scene->reaches[slot])
                                       : scene_mesh_of(scene, slot)->radius;
}
