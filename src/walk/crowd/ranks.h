// Lays a group out in rows on open ground, with each kind in ranks of its own. Those who will
// arrive first get the front, which is the far side, so that nobody has to walk through them.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A unit in the formation's own frame, in world units.
typedef struct {
    uint32_t kind;
    float spacing;  // the width and depth that it takes up
    float lateness; // orders the units by when they will arrive
    // To the side, and towards the rear. `across` is given, to order each row; both are then set.
    float across, back;
} RankedUnit;

// With a `line_length` of 0, makes a block whose centre is at the origin. Otherwise the front row
// is there, and rows are spread over at least that length. The formation is never deeper than it is
// wide. Returns false if memory runs out.
bool ranks_lay_out(RankedUnit *units, size_t count, double line_length);
