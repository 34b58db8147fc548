// Box selection that sees through things: finds the selectable units with any part of a triangle
// inside a rectangle on the screen, whether or not something hides it. The rectangle becomes a
// frustum, which is tested against the BVHs and then against triangles. A lasso is its bounding
// box, with one more test at each step.
#pragma once

#include "core/pick/lasso.h"
#include "core/pick/picker.h"

// Appends those units to `found`, in no particular order. Only the part of the box inside the
// view's shape counts. Returns false if memory runs out; `found` then holds the units found so far.
bool pick_box_through(const Picker *picker, const View *view, Rect box, SlotList *found);
bool pick_lasso_through(const Picker *picker, const View *view, const Lasso *lasso,
                        SlotList *found);
// A quick, conservative test: returns false only if no selectable entity can be in the box.
bool pick_box_may_touch(const Picker *picker, const View *view, Rect box);
