// A journal of which vertices of a mesh have moved, from which its BVH and its copies on a GPU
// catch up. Each move raises the mesh's `shape_revision` by one.
#pragma once

#include "core/scene/mesh.h"

// Records that a range of vertices has moved. This cannot fail: without memory for the journal,
// readers are told that every vertex moved.
void mesh_note_move(Mesh *mesh, VertexRange range);
// Returns the vertices whose move followed `revision`, or all of them if that is no longer known.
VertexRange mesh_move_after(const Mesh *mesh, uint32_t revision);
// Returns one range around all the vertices that have moved since `revision`.
VertexRange mesh_moved_since(const Mesh *mesh, uint32_t revision);
// Returns the sum of the lengths of the ranges that have moved since `revision`.
uint64_t mesh_move_count_since(const Mesh *mesh, uint32_t revision);
