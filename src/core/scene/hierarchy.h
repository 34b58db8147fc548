// Units of several parts, and what is hidden with an owner.
#pragma once

#include "core/scene/scene.h"

// `owner` is NO_SLOT or not within `part`. It is deselected. Fails only for want of memory.
bool hierarchy_set_owner(Scene *scene, Slot part, Slot owner);
// Before an entity is removed. Its parts pass to its owner.
void hierarchy_remove(Scene *scene, Slot slot);
void hierarchy_set_hidden(Scene *scene, Slot slot, bool hidden);

// Whether it is `top` or under it.
bool hierarchy_is_within(const Scene *scene, Slot slot, Slot top);
// Begun at `top`, it gives all under that, owners first, and then NO_SLOT.
Slot hierarchy_next(const Scene *scene, Slot top, Slot slot);
// Each from `first` on gives way to its unit, and where there are parts, each unit is kept once.
void hierarchy_resolve_units(const Scene *scene, SlotList *slots, size_t first);
