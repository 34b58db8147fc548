// A heightmap as one view needs it. Its triangles are halves of halves of the whole square, and one
// is split for as long as it strays too far. A split's error covers all below it, so neighbours
// always agree and there are no cracks. A zeroed Terrain holds nothing.
#pragma once

#include "level/layout.h"
#include "level/level.h"

typedef struct {
    Mesh *surface;     // one reference each
    Mesh *shadow_mesh; // the triangles of it that face away from the sun; NULL with no shadows
    uint64_t serial;   // raised whenever they are made again
    View view;
    double detail;
    Vec3 sun;
} TerrainView;

typedef struct {
    float *errors;            // by height: how far the surface strays until it has that one
    uint32_t *vertex_numbers; // scratch, by height: its vertex in the mesh being made, plus one
    ARRAY(uint32_t) indices, used; // scratch
    TerrainView views[VIEW_COUNT];
    uint64_t serial;
} Terrain;

// For a level with hills. `sun` is zero with no shadows. NULL when memory runs out.
const TerrainView *terrain_for(Terrain *terrain, const Level *level, ViewName name,
                               const View *view, double detail, Vec3 sun);
// Call it too before turning to another scene.
void terrain_free(Terrain *terrain);
