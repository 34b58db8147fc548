// Keeps the scene's transforms, `posed` flags and bounds in step with a host's poses and
// attachments. A lone entity is brought up to date at once, and an assembly only when it is
// reached; see core/scene/assembly.h. A zeroed Attachments has none.
#pragma once

#include "core/scene/assembly.h"
#include "library/picket.h"

#define NO_JOINT (-1)

// What an assembly's member needs besides its Entity.
typedef struct {
    Transform own;           // attached: the matrix that the host gave it
    int joint;               // attached: the owner's joint that it follows, or NO_JOINT
    uint32_t attached_count; // of its own parts
    // The rest is for a root.
    bool is_stale; // its box must be worked out again, and it is in the list of those
    Slot next_stale;
    uint64_t placed_version; // see world_version; 0 if it has not been placed
} Member;

typedef struct {
    ARRAY(Member) members; // by slot, up to the last that has been in an assembly
    Slot first_stale;      // valid only while stale_count is above 0
    uint32_t stale_count;
} Attachments;

// Returns the scene's Poser for a world.
Poser placing_poser(PicketWorld *world);
// Call this before an entity joins an assembly, or is posed on demand. Returns false if memory runs
// out.
bool placing_reserve(PicketWorld *world, Slot slot);
// Call this after a change to an entity's mesh, pose or weights, or to an attached part's own
// matrix.
void placing_refresh(PicketWorld *world, Slot slot);
// Makes a part follow the owner that it has, with `own` as its matrix.
void placing_attach(PicketWorld *world, Slot part, int joint, const Transform *own);
// Stops a part from following its owner, if it does. It stays where the last known pose put it.
void placing_detach(PicketWorld *world, Slot part);
// Works out the boxes of the assemblies that have changed.
void placing_update(PicketWorld *world);
