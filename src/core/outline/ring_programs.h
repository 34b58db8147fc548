// The rings' shader programs, and the features that make a different program of each.
//
// In Picket's own frames, every feature and the ring's reach are compiled in, which a software
// renderer runs quickest. A guest takes the reach and the cheaper features from uniforms, so that
// its programs are few enough to compile beforehand, and no width needs another.
#pragma once

#include "core/outline/ring_plan.h"

typedef enum {
    RING_MASK,  // draws entities
    RING_COVER, // draws entities; see OverlapRules.draws_cover_separately
    RING_SPECK,
    RING_BIT,
    // The rest are drawn over tiles.
    RING_ERASE,
    RING_RESOLVE,
    RING_SEED,
    RING_EXTENT,
    RING_ROW,
    RING_COLUMN,
    RING_SEAM,
    RING_PROGRAMS
} RingProgram;

// Returns the key of a program with those of `features` that it depends on.
ProgramKey ring_program_key(RingProgram program, unsigned features, const RingPlan *plan,
                            const GpuContext *gpu);
// Compiles every program that a guest may come to need only because the ring's width has changed.
void ring_programs_prepare_widths(GpuContext *gpu, bool is_multisampled);
// Compiles all the programs that a guest can use.
void ring_programs_prepare(GpuContext *gpu);
