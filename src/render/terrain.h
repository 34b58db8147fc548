// View-dependent LOD for a heightmap, by longest-edge bisection: a right-triangulated irregular
// network (RTIN), as in ROAM.
//
// A square starts as two right triangles, and each is halved while its error on screen is too
// large. A split's error includes those of all the splits below it, so neighbours always agree and
// there are no cracks. A zeroed Terrain is empty.
#pragma once

#include "level/layout.h"
#include "level/level.h"

typedef struct {
    Mesh *surface;     // the view holds one reference to each of its meshes
    Mesh *shadow_mesh; // the triangles that face away from the sun; NULL with no shadows
    uint64_t serial;   // changes whenever the meshes are rebuilt
    View view;         // this and the next two are what the meshes were built for
    double detail;
    Vec3 sun;
} TerrainView;

typedef struct {
    float *errors; // by grid point: the error in height of leaving it out
    // Scratch, by grid point: its vertex in the mesh being made, plus one.
    uint32_t *vertex_numbers;
    // Scratch. `indices` has three grid points for each triangle, and `used` has each of them once.
    ARRAY(uint32_t) indices, used;
    TerrainView views[VIEW_COUNT];
    uint64_t serial;
} Terrain;

// Returns the meshes of a level's hills for one view, rebuilding them if the view, `detail` or
// `sun` has changed. `detail` is in pixels, and `sun` is zero with no shadows. The terrain owns the
// result, which holds until the next call for that view. Returns NULL if memory runs out.
const TerrainView *terrain_for(Terrain *terrain, const Level *level, ViewName name,
                               const View *view, double detail, Vec3 sun);
// Frees all meshes and errors. Call it also before drawing a different scene.
void terrain_free(Terrain *terrain);
