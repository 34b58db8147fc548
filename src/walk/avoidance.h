// How a walker bends its step round those near it.
#pragma once

#include "walk/agent.h"

typedef struct {
    Vec3 direction;        // at most 1 long
    double support_height; // the top of anything that it is over; -INFINITY for none
} Avoidance;

// `wanted` is a unit vector. With no `care`, from 0 to 1, it goes straight on.
Avoidance avoidance_steer(const Agent *agent, const Body *body, const ProximityGrid *proximity_grid,
                          Vec3 wanted, double care);
