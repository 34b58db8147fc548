// Draws whole meshes into a depth tile, tuned for models whose triangles are a few pixels each. It
// skins and projects four vertices at a time, drops the triangles that lie between pixels' centres,
// sets the rest up four at a time, and fills each with edge functions, four pixels at a time.
// A zeroed MeshRaster is ready.
#pragma once

#include "core/overlay/depth_tile.h"
#include "core/overlay/raster_shape.h"

// Takes a point from mesh space to the four values of a ScreenMap. It is stored by columns.
typedef struct {
    float columns[4][LANES];
} ScreenMatrix;

// Scratch memory.
typedef struct {
    ARRAY(ScreenMatrix) matrices; // by joint
    ARRAY(ShapeVertex) morphed;
    ARRAY(ScreenVertex) vertices;
    ARRAY(int32_t) cells; // the vertices' again, packed for the first test of each triangle
} MeshRaster;

// Draws a mesh of one part. `pose` is NULL for the bind pose. Returns false if memory runs out.
bool mesh_raster_draw(MeshRaster *raster, DepthTile *tile, const ScreenMap *map, Mesh *mesh,
                      const Transform *transform, const Pose *pose);
void mesh_raster_free(MeshRaster *raster);
