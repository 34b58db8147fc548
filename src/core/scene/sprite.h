// Sprites: flat meshes whose shape is a rectangle of a sheet. A sprite lies in the XY plane with a
// texel to each length of 1, and Y runs down the sheet. Its quad is trimmed to the opaque texels,
// which are its material's `frame`; so a place in the mesh, less `bounds.low`, is a place in that.
#pragma once

#include "core/scene/mesh.h"

// Makes a finished mesh that retains the sheet, with `rect`'s top left at its origin. It has no
// triangles if all of `rect` is clear. Returns NULL if memory runs out.
Mesh *sprite_create(Image *sheet, Rect rect);
// Returns whether a convex polygon, in the sprite's space, overlaps an opaque texel.
bool sprite_touches_polygon(const Mesh *sprite, const Vec3 *corners, int count);
// Gives a transform that flattens Z a Z axis that is square to the other two, which leaves a
// sprite where it was.
void sprite_complete_transform(Transform *transform);
