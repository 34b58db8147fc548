// Ray casts on a heightmap, which descend its min-max pyramid as others descend a BVH.
#pragma once

#include "core/pick/triangle.h"
#include "core/scene/heightmap.h"

Triangle heightmap_triangle(const Heightmap *map, uint32_t triangle);
// If a ray in the space of a heightmap's mesh hits a drawn part of it, ends the ray there, sets
// *triangle and returns true.
bool heightmap_shorten_ray(const Mesh *mesh, Ray *ray, uint32_t *triangle);
