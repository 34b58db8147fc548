// Version 1's orders, kept for `orders.path straight`: units walk to a formation in straight lines,
// through anything, and never climb. Nothing new should call this.
#pragma once

#include "walk/movers.h"

// Sends the selected units that can move to a formation around `goal`, in place of their old
// orders, and sets *count to their number. Whatever rests on them falls. Returns false if memory
// runs out, and then changes nothing.
bool straight_orders_give(Movers *movers, Level *level, const Picker *picker, Vec3 goal,
                          size_t *count);
