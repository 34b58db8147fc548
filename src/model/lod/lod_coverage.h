// Keeps an LOD's coverage: the area of its silhouette. Simplification cuts every corner, so a
// coarse level is thinner than its mesh, and a distant army would fade. This measures silhouettes
// from all round, and inflates the level to make up the loss.
#pragma once

#include "core/scene/mesh.h"

enum { COVERAGE_VIEWS = 30 };

// A mesh's silhouettes, each from another direction and in another of its poses.
typedef struct {
    const Pose *poses; // borrowed
    size_t pose_count; // 0 for a rigid mesh
    Bounds bounds[COVERAGE_VIEWS];
    double areas[COVERAGE_VIEWS];
} Coverage;

// Returns false if memory runs out.
bool coverage_measure(Coverage *coverage, const Mesh *mesh, const Pose *poses, size_t pose_count);
// Moves the level's vertices outwards, by `max_offset` at most. Returns whether it then covers what
// the measured mesh does in every view; if not, or if memory runs out, it is of no use.
bool coverage_restore(const Coverage *coverage, Mesh *level, double max_offset);
