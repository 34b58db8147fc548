// The pixels that one seed of a ring can paint, with their opacity. A zeroed RingKernel is empty.
//
// A pixel takes its opacity from its nearest seed. If a seed has a neighbour in its own silhouette,
// that neighbour is nearer to every pixel on its side; so each seed need only visit a narrow cone,
// which depends on nothing but which of its eight neighbours are there.
#pragma once

#include "core/base/sort.h"
#include "core/silhouette/outline_request.h"

// Bit i of a seed's pattern is set if the silhouette holds the pixel at NEIGHBOURS[i] from it.
enum { NEIGHBOUR_COUNT = 8, SEED_PATTERNS = 1 << NEIGHBOUR_COUNT, AXIS_NEIGHBOURS = 0xF };
static const int8_t NEIGHBOURS[NEIGHBOUR_COUNT][2] = {{-1, 0},  {1, 0},  {0, -1}, {0, 1},
                                                      {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};

typedef struct {
    int16_t x, y;      // from the seed
    uint8_t alphas[2]; // where the seed shows, and where it is hidden
    uint8_t blockers;  // a bit for each neighbour of the seed that is nearer to this pixel
} KernelPixel;

// A pixel of a cone. `index` is its place in the kernel, where the greater is the nearer.
typedef struct {
    int16_t x, y;
    uint32_t index;
} ConePixel;

typedef struct {
    size_t first, end; // in the kernel's cone_pixels
    bool is_listed;
} Cone;

typedef struct {
    double width, strengths[2]; // what it was made for, with `style`
    OutlineStyle style;
    ARRAY(KernelPixel) pixels; // from the furthest to the nearest; the first stands for none
    unsigned used_neighbours;  // the bits of a pattern that choose a cone
    Cone cones[SEED_PATTERNS];
    ARRAY(ConePixel) cone_pixels;
} RingKernel;

// Makes the kernel for a request, unless it has it. Returns false if memory runs out.
bool ring_kernel_fit(RingKernel *kernel, const OutlineRequest *request);
// Lists the cone of a pattern, which is done when it is first needed. Returns false if memory runs
// out.
bool ring_kernel_list_cone(RingKernel *kernel, unsigned pattern);
void ring_kernel_free(RingKernel *kernel);

// Returns the cone of a seed with that pattern of neighbours, or NULL if memory runs out.
static inline const Cone *ring_kernel_cone(RingKernel *kernel, unsigned pattern) {
    pattern &= kernel->used_neighbours;
    const Cone *cone = &kernel->cones[pattern];
    return cone->is_listed || ring_kernel_list_cone(kernel, pattern) ? cone : NULL;
}
