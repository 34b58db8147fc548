// Two teams of tanks and walkers, each mirrored in Picket's world.
#pragma once

#include "renderer.h"

#include <picket.h>

enum { LAYER_GROUND = 1, LAYER_BLUE = 2, LAYER_RED = 4 };
enum { UNITS = 12 };

typedef struct {
    PicketEntity body, turret; // a walker has no turret
    uint32_t team;
    float x, z, goal_x, goal_z, heading, stride;
} Unit;

typedef struct {
    PicketWorld *world;
    Unit units[UNITS];
} Army;

// Ends the game, and says why, if a call has failed.
void check(const PicketWorld *world, PicketStatus status);

Army army_create(const Shape shapes[SHAPES]);
// Sends the selected to a row about that place.
void army_order(Army *army, float x, float z);
void army_advance(Army *army, float seconds);
// Picket gets the very matrices that are drawn with.
void army_draw(const Army *army, const Renderer *renderer, float time);
