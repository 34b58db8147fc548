// Behind picket.h: the scene, picker and views that the program uses, with ids in front of them.
#pragma once

#include "core/pick/visible.h"
#include "library/picket.h"

typedef ARRAY(PicketEntity) IdList;

struct PicketWorld {
    Scene scene;
    Picker picker;
    Sight sight;
    ARRAY(void *) users;        // by slot
    ARRAY(PicketMesh) mesh_ids; // the latest at each of the scene's indices
    Pane camera;                // zeroed until it is set
    SlotList slots;             // scratch
    IdList found, selected;
};

static inline bool world_has_camera(const PicketWorld *world) {
    return world->camera.scale > 0;
}

// An id is the slot's generation over the slot. NO_SLOT for one that is stale, or a NULL world.
Slot world_slot_of(const PicketWorld *world, PicketEntity entity);
// The same for a mesh's index.
uint32_t world_index_of(const PicketWorld *world, PicketMesh mesh);
PicketEntity world_id_of(const PicketWorld *world, Slot slot);
PicketStatus world_list(const PicketWorld *world, const Slot *slots, size_t count, IdList *ids,
                        PicketList *list);

// So that a later version can give those fields a meaning.
bool reserved_is_zero(const uint64_t reserved[4]);
bool all_finite(const float *values, size_t count);
bool color_from_rgb(uint32_t rgb, Color *color);
