// Turns a flat sprite into runs of covered pixels, row by row. A sprite that is not turned costs
// only a step for each of its runs of texels.
#pragma once

#include "core/overlay/screen_map.h"
#include "core/scene/mesh.h"

typedef struct {
    int y, first, end;
} PixelRun;

typedef ARRAY(PixelRun) RunList;

// Replaces the list with the sprite's runs within `clip`. The map must be orthographic. Returns
// false if memory runs out.
bool sprite_runs_find(RunList *runs, const ScreenMap *map, const Mesh *sprite,
                      const Transform *transform, Rect clip);
