// The entities, in flat arrays indexed by slot, and the selection. A zeroed Scene is empty.
//
// Read the arrays freely, but change them only through these functions: they keep the list of the
// selected in step with the flags, and journal each change for the tree and the GPU to catch up on.
#pragma once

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
    bool alive, selectable, selected, mirrored;
} Entity;

typedef struct {
    uint32_t mesh, kind;
    Transform transform;
    Paint paint;
    int32_t priority;
    float speed;
    bool selectable, selected;
} EntityOptions;

typedef struct {
    Entity *entities;
    Transform *transforms;
    Paint *paints;
    uint32_t count, capacity; // slots, vacant ones too
    Slot first_vacant;
    uint32_t vacant_count;

    ARRAY(Mesh *) meshes; // one reference each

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
// NO_SLOT when memory runs out.
Slot scene_add(Scene *scene, const EntityOptions *options);
void scene_remove(Scene *scene, Slot slot);
void scene_move(Scene *scene, Slot slot, const Transform *transform);
void scene_paint(Scene *scene, Slot slot, Paint paint);
void scene_set_selectable(Scene *scene, Slot slot, bool selectable);

// Selecting an unselectable entity does nothing.
void scene_select(Scene *scene, Slot slot, bool selected);
void scene_select_all(Scene *scene);
void scene_select_none(Scene *scene);

// Empty for a vacant slot.
Bounds scene_bounds_of(const Scene *scene, Slot slot);

// Whether the journal still holds every change from `version` on.
bool scene_remembers(const Scene *scene, uint64_t version);

static inline Slot scene_change(const Scene *scene, uint64_t version) {
    return scene->journal[version & (scene->journal_size - 1)];
}

// Both take any number, such as NO_SLOT or one of the tree's spares.
static inline bool scene_is_alive(const Scene *scene, Slot slot) {
    return slot < scene->count && scene->entities[slot].alive;
}

static inline bool scene_is_selectable(const Scene *scene, Slot slot) {
    return slot < scene->count && scene->entities[slot].selectable;
}

static inline const Mesh *scene_mesh_of(const Scene *scene, Slot slot) {
    return scene->meshes.items[scene->entities[slot].mesh];
}
