// The game's state: soldiers, a barn and trees, each a sprite in libpicket's world. Positions are
// in points on the screen, and whatever stands lower is in front.
#pragma once

#include "art.h"

#include <picket.h>

enum {
    VILLAGE_WIDTH = 800,
    VILLAGE_HEIGHT = 480,
    SOLDIER_COUNT = 7,
    THING_COUNT = SOLDIER_COUNT + 3
};

typedef struct {
    PicketEntity entity;
    float x, y, goal_x, goal_y; // of its feet
    float walked;
    int frame;
    bool faces_left;
} Thing;

typedef struct {
    PicketWorld *world;
    PicketMesh sprites[FRAME_COUNT];
    Thing things[THING_COUNT]; // the soldiers come first
} Village;

// Ends the game, with the cause, if a call has failed.
void check(const PicketWorld *world, PicketStatus status);

void village_start(Village *village, const uint8_t *sheet_pixels);
// Sends the selected soldiers to stand in rows about a point.
void village_order(Village *village, float x, float y);
void village_advance(Village *village, float seconds);

// Where its frame is drawn, in whole points. The renderer and libpicket must agree on that.
typedef struct {
    int left, top;
    int order; // the higher is drawn later; no two things share one
} Placing;

Placing village_placing(const Village *village, const Thing *thing);
