// A depth buffer for one entity's rectangle of the screen, and a rasteriser for any triangle: of
// any size, clipped, or cut out. mesh_raster.h has the quick one for a model's small triangles. A
// zeroed DepthTile is empty.
#pragma once

#include "core/overlay/lanes.h"
#include "core/overlay/screen_map.h"
#include "core/pick/triangle.h"
#include "core/scene/mesh.h"

// The closeness of a pixel that nothing covers.
#define NOTHING_THERE (-0x1p127f)

typedef struct {
    Rect rect;  // in the screen map's pixels; its left and right are multiples of LANES
    int stride; // a vector more than the width, and there is a spare row, for loops that overshoot
    ARRAY(float) closeness;
} DepthTile;

// A vertex on the screen, in subpixels from the tile's first pixel.
typedef struct {
    int32_t x, y;
    float closeness;
    int32_t
        cell; // x and y rounded up to pixels and clamped to the tile, as a pair of 16-bit numbers
} ScreenVertex;

// Which of a triangle's sides are drawn, by the sign of its area on the screen.
typedef enum { KEEPS_NEGATIVE = -1, KEEPS_BOTH, KEEPS_POSITIVE } Culling;

// One entity, for depth_tile_add_clipped.
typedef struct {
    const ScreenMap *map;
    const Mesh *mesh;
    const Transform *transform;
    Frustum frustum; // the view's, in mesh space
    Culling culling;
} ClippedEntity;

// Empties the tile, and makes it cover at least `rect`. Returns false if memory runs out.
bool depth_tile_start(DepthTile *tile, Rect rect);
// Draws a triangle whose corners are within 2^23 subpixels of the tile.
void depth_tile_add(DepthTile *tile, const ScreenVertex *a, const ScreenVertex *b,
                    const ScreenVertex *c, Culling culling);
// Draws a point as the pixel that holds it.
void depth_tile_add_point(DepthTile *tile, const ScreenMap *map, Vec3 point);

ClippedEntity clipped_entity(const ScreenMap *map, const Mesh *mesh, const Transform *transform);
// Draws one of an entity's triangles, whose posed corners are in mesh space.
void depth_tile_add_clipped(DepthTile *tile, const ClippedEntity *entity, uint32_t index,
                            const Triangle *posed);

// Returns the culling that keeps an entity's front faces.
static inline Culling culling_of_backs(const ScreenMap *map, const Transform *transform) {
    bool is_clockwise = (transform_determinant(transform) < 0) != view_is_mirrored(&map->view);
    return is_clockwise ? KEEPS_POSITIVE : KEEPS_NEGATIVE;
}

// Returns the tile's pixel at a place on the screen.
static inline float *depth_tile_at(const DepthTile *tile, int x, int y) {
    return tile->closeness.items + (ptrdiff_t)(y - tile->rect.top) * tile->stride + x -
           tile->rect.left;
}
