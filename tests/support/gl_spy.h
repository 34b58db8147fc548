// A GL loader that counts every call, for the tests and the benchmark.
#pragma once

#include "library/picket.h"

typedef struct {
    size_t uploaded_bytes;      // to buffers and to array textures
    long depth_stencil_blits;   // blits of both at once
    size_t render_target_bytes; // allocated for 2D textures and renderbuffers
} SpyTotals;

extern SpyTotals spy_totals;
// If set, the driver gives its name as a GPU's.
extern bool spy_poses_as_gpu;

PicketGlFunction spy_load(const char *name);
// Sets all counts and totals to 0.
void spy_reset(void);
// Returns the calls of all the functions whose names begin with `prefix`.
long spy_calls(const char *prefix);
// Returns the calls that ask for state.
long spy_queries(void);
