// The scene: its entities, in flat arrays indexed by slot, their meshes, and the selection. A
// zeroed Scene is empty. A removed entity's slot goes on a free list and is used again.
//
// Read the arrays freely, but change them only through these functions. They keep the list of
// selected entities in step with the flags, and write each changed slot to a journal, from which
// the BVH and the GPU's buffers catch up.
#pragma once

#include "core/base/assertion.h"
#include "core/base/pointer_map.h"
#include "core/scene/mesh.h"
#include "core/scene/transform.h"

typedef uint32_t Slot;
#define NO_SLOT UINT32_MAX
typedef ARRAY(Slot) SlotList;

typedef struct {
    Color color;   // tints the entity's mesh
    Color outline; // with alpha 0, the colour comes from the outline settings
} Paint;

typedef struct {
    uint32_t mesh;       // an index into Scene.meshes
    uint32_t kind;       // entities of one kind are selected together by a Ctrl+click
    int32_t priority;    // a selection box keeps only the highest priority inside it
    int32_t order;       // see scene_tie_key
    float speed;         // world-space distance per second
    uint32_t generation; // counts the entities that have lived in this slot
    uint32_t link;       // its index in Scene.selected; in a free slot, the next free slot
    uint32_t layers;     // a bit for each layer that it is on; see PickFilter
    bool alive, selectable, selected;
    bool mirrored;   // its transform has a negative determinant
    bool posed;      // it is skinned, and the scene's Poser gives its pose
    bool is_part;    // it has an owner; see hierarchy.h
    bool unseen;     // it is hidden, or one of its owners is
    bool hidden : 1; // as set for this entity itself
    // See assembly.h for these three.
    bool is_assembly : 1, is_attached : 1;
    bool is_collapsed : 1; // as last placed, it has no volume or is out of range
} Entity;

// An entity's links in the hierarchy; see hierarchy.h. A missing link is NO_SLOT.
typedef struct {
    Slot unit; // the topmost owner; valid only in a part
    Slot owner, first_part;
    Slot next, previous; // siblings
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

// The callbacks through which the scene gets poses.
typedef struct {
    Pose (*pose_of)(void *context, Slot slot); // the result is valid until the next call
    void *context;
    // Brings an assembly's transforms and poses up to date. NULL if the scene has no assemblies.
    void (*place)(void *context, Slot root);
} Poser;

typedef struct {
    uint32_t entity_count; // A mesh can be removed only while this is 0.
    uint32_t next_free;    // This links the free list of mesh indices.
} MeshUse;

typedef struct {
    Entity *entities;
    Transform *transforms;
    Paint *paints;
    uint32_t count, capacity; // in slots, free ones included
    Slot first_free;          // the head of the free list; valid only while free_count is above 0
    uint32_t free_count;

    ARRAY(Mesh *) meshes; // one reference each; NULL at a free index
    // These let a mesh be added or removed without a search of the meshes or the entities.
    ARRAY(MeshUse) mesh_uses;
    PointerMap mesh_indices;
    uint32_t first_free_mesh, free_mesh_count;
    uint64_t mesh_version; // the latest of any Mesh.version

    Hierarchy *hierarchy; // by slot; NULL until an entity has been given an owner

    Poser poser;
    // By slot: mesh-space bounds that contain every pose that a posed entity may take. NULL until
    // scene_allow_posing.
    Bounds *pose_bounds;
    // By slot: bounds that contain a whole assembly, in its root's space. NULL until there is one.
    Bounds *assembly_bounds;
    uint32_t posed_count;
    uint64_t pose_version; // the poser raises this whenever any pose changes

    Slot *selected; // in no particular order
    uint32_t selected_count;
    uint64_t selection_version;  // raised whenever an entity is selected or deselected
    uint64_t membership_version; // the same, but not when the selection is replaced with itself

    Slot *journal;          // a ring buffer of the slots that changed last
    uint32_t journal_size;  // a power of two
    uint64_t version;       // counts all the changes ever journalled
    uint64_t journal_start; // the version at which the ring was last resized, losing its history
} Scene;

EntityOptions entity_options_default(void);

void scene_free(Scene *scene);
// Sets *index to the mesh's index in the scene, adding and retaining the mesh if it is new. Returns
// false, adding nothing, if memory runs out.
bool scene_add_mesh(Scene *scene, Mesh *mesh, uint32_t *index);
// Releases a mesh, and frees its index for a later one. Returns false, changing nothing, if an
// entity still uses the mesh.
bool scene_remove_mesh(Scene *scene, uint32_t index);
// Makes room for `capacity` slots, so that adding that many entities moves no array. Returns false
// if memory runs out.
bool scene_reserve(Scene *scene, uint32_t capacity);
// Adds an entity and returns its slot, or NO_SLOT if memory runs out. The options must name a mesh
// that the scene has.
Slot scene_add(Scene *scene, const EntityOptions *options);
// Deselects an entity and frees its slot. If it has an owner or parts, call hierarchy_remove first.
void scene_remove(Scene *scene, Slot slot);
void scene_move(Scene *scene, Slot slot, const Transform *transform);
void scene_paint(Scene *scene, Slot slot, Paint paint);
// Making an entity unselectable also deselects it.
void scene_set_selectable(Scene *scene, Slot slot, bool selectable);

// Journals a change to an entity that was made without one of these functions.
void scene_note_change(Scene *scene, Slot slot);
// Gives an entity a mesh, and clears its `posed` flag.
void scene_set_mesh(Scene *scene, Slot slot, uint32_t mesh);

// Sets the scene's poser, and allocates `pose_bounds`. Returns false if memory runs out.
bool scene_allow_posing(Scene *scene, Poser poser);
// Marks an entity as posed; its mesh must have a skin. The caller promises that, until the next
// call, all its poses stay within `reach`, which is in mesh space.
void scene_set_pose_bounds(Scene *scene, Slot slot, const Bounds *reach);

// Gives a member of an assembly its place, and its pose's bounds or NULL for no pose. That follows
// from changes that are in the journal already, so it is not journalled.
void scene_place_member(Scene *scene, Slot slot, const Transform *transform, const Bounds *reach);

// Selects or deselects an entity. Selecting a part or an unselectable entity does nothing.
void scene_select(Scene *scene, Slot slot, bool selected);
void scene_select_all(Scene *scene);
void scene_select_none(Scene *scene);

// Returns an entity's world-space bounds in the bind pose, or empty bounds for a free slot.
Bounds scene_bounds_of(const Scene *scene, Slot slot);
// Returns world-space bounds that contain every pose that an entity may take. They are empty for a
// free slot or an unseen entity.
Bounds scene_pose_bounds_of(const Scene *scene, Slot slot);
// Returns mesh-space bounds of an entity in its current pose. They may be a little loose.
Bounds scene_local_bounds_of(const Scene *scene, Slot slot);

// Returns the posed, world-space position of one of the extreme vertices of an entity's mesh.
Vec3 scene_extreme_of(const Scene *scene, Slot slot, uint32_t index);

// Returns whether the journal still holds every change from `version` on.
bool scene_journal_covers(const Scene *scene, uint64_t version);

// Returns the slot that changed at `version`, which the journal must still hold.
static inline Slot scene_change(const Scene *scene, uint64_t version) {
    ASSERT(version < scene->version && scene_journal_covers(scene, version));
    return scene->journal[version & (scene->journal_size - 1)];
}

// scene_is_alive and scene_is_seen accept any number, such as NO_SLOT or a spare item of the BVH.
static inline bool scene_is_alive(const Scene *scene, Slot slot) {
    return slot < scene->count && scene->entities[slot].alive;
}

static inline bool scene_is_seen(const Scene *scene, Slot slot) {
    return scene_is_alive(scene, slot) && !scene->entities[slot].unseen &&
           !scene->entities[slot].is_collapsed;
}

static inline bool scene_has_mesh(const Scene *scene, uint32_t index) {
    return index < scene->meshes.count && scene->meshes.items[index];
}

// Returns an entity's topmost owner, or the entity itself if it has no owner.
static inline Slot scene_unit_of(const Scene *scene, Slot slot) {
    ASSERT(slot < scene->count);
    return scene->entities[slot].is_part ? scene->hierarchy[slot].unit : slot;
}

static inline const Mesh *scene_mesh_of(const Scene *scene, Slot slot) {
    ASSERT(slot < scene->count);
    return scene->meshes.items[scene->entities[slot].mesh];
}

// Among surfaces at one depth, the entity with the higher key is in front: first by `order`, then a
// sprite before a mesh, and then the later slot of two sprites. Plain meshes have the same key.
static inline uint64_t scene_tie_key(const Scene *scene, Slot slot) {
    uint32_t order = (uint32_t)scene->entities[slot].order ^ 0x80000000u;
    return (uint64_t)order << 32 | (scene_mesh_of(scene, slot)->is_sprite ? slot + 1 : 0);
}

// Returns a posed entity's current pose, which is valid until the next call.
static inline Pose scene_pose_of(const Scene *scene, Slot slot) {
    ASSERT(slot < scene->count && scene->entities[slot].posed);
    return scene->poser.pose_of(scene->poser.context, slot);
}

// Returns the radius of a mesh-space sphere about the origin that contains the entity in any pose.
static inline float scene_radius_of(const Scene *scene, Slot slot) {
    return scene->entities[slot].posed ? bounds_radius(&scene->pose_bounds[slot])
                                       : scene_mesh_of(scene, slot)->radius;
}
