// How a walker bends its step round those near it.
#pragma once

#include "walk/agent.h"

typedef struct {
    Vec3 way;     // at most 1 long
    double perch; // the top of anything that it is over; -INFINITY for none
} Yielding;

// `wanted` is a unit vector. With no `care`, from 0 to 1, it goes straight on.
Yielding giving_way(const March *march, const Body *body, const Patches *patches, Vec3 wanted,
                    double care);
