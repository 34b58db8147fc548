// Local avoidance by steering forces: a walker sidesteps and brakes for the neighbours ahead of it,
// and is pushed out of any that it overlaps. It looks only at where they are, not at their
// velocities. Walls are left to the nav grid.
#pragma once

#include "walk/legacy/walker.h"

typedef struct {
    Vec3 direction; // horizontal; its length, at most 1, is the share of full speed
    // The top of any standing entity that the walker is above, and so must not sink into; -INFINITY
    // if there is none.
    double support_height;
} WalkerSteering;

// Bends `wanted`, a normalised horizontal direction, round the walker's neighbours. `weight` scales
// the bend: from 0, which goes straight on, to 1.
WalkerSteering walker_steer(const Walker *walker, const Body *body,
                            const ProximityGrid *proximity_grid, Vec3 wanted, double weight);
