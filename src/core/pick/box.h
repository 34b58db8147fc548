// The selectable units with any part of a triangle inside a box on the screen, hidden or not.
#pragma once

#include "core/pick/picker.h"

// Adds them to `found`, in no particular order. Only the part of the box within the view's shape
// counts. Fails only for want of memory.
bool pick_box_through(const Picker *picker, const View *view, Rect box, SlotList *found);
// The same, but it adds the very entities and not their units.
bool pick_box_parts(const Picker *picker, const View *view, Rect box, SlotList *found);
// False only if the box surely holds no selectable entity.
bool pick_box_may_touch(const Picker *picker, const View *view, Rect box);
