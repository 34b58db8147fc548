// The entity hierarchy. An entity may be a part of an owner, as a turret is of a tank, and the
// topmost owner is the unit that gets selected. Parts inherit being hidden. Only those that are
// attached follow their owners; see assembly.h.
#pragma once

#include "core/scene/scene.h"

// Makes `part` a part of `owner` and deselects it, or detaches it if `owner` is NO_SLOT. `owner`
// must not be `part` or lie below it. Returns false, changing nothing, if memory runs out.
bool hierarchy_set_owner(Scene *scene, Slot part, Slot owner);
// Takes an entity out of the hierarchy, and passes its parts to its owner. Call this before
// scene_remove.
void hierarchy_remove(Scene *scene, Slot slot);
// Sets an entity's `hidden` flag, and updates `unseen` for it and everything below it.
void hierarchy_set_hidden(Scene *scene, Slot slot, bool hidden);

// Returns whether `slot`, which may be NO_SLOT, is `top` or lies below it.
bool hierarchy_is_within(const Scene *scene, Slot slot, Slot top);
// Steps through the subtree of `top` in depth-first order, owners before their parts. Start with
// `slot` equal to `top`. Returns NO_SLOT after the last entity.
Slot hierarchy_next(const Scene *scene, Slot top, Slot slot);
// Replaces each slot from index `first` on with its unit. If any was a part, that range is also
// sorted and its duplicates are removed.
void hierarchy_resolve_units(const Scene *scene, SlotList *slots, size_t first);
