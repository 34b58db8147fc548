#include "core/overlay/ring_kernel.h"

#include <string.h>

// Past this reach, the many cones of all eight neighbours would take too much memory, and only the
// four on the axes count.
enum { MAX_REACH_WITH_DIAGONALS = 64 };

// Returns e to the power of a small x, by its series. Each C library's exp rounds in its own way.
static double exponential(double x) {
    enum { TERMS = 28 };
    double sum = 1;
    for (int i = TERMS; i > 0; i--)
        sum = 1 + sum * x / i;
    return sum;
}

// This must match opacity_at in ring_column.frag.
static double opacity_at(const RingKernel *kernel, double distance) {
    const double glow_sigmas = 3;
    if (kernel->style != OUTLINE_GLOW)
        return clamp(kernel->width + 1 - distance, 0, 1);
    double sigmas = greater(distance - 0.5, 0) / kernel->width;
    return sigmas <= glow_sigmas ? 1 / exponential(sigmas * sigmas / 2) : 0;
}

static KernelPixel kernel_pixel(const RingKernel *kernel, int x, int y, double opacity) {
    KernelPixel pixel = {.x = (int16_t)x, .y = (int16_t)y};
    for (int i = 0; i < 2; i++)
        pixel.alphas[i] = (uint8_t)(opacity * kernel->strengths[i] * UINT8_MAX + 0.5);
    for (int i = 0; i < NEIGHBOUR_COUNT; i++) {
        int dx = x - NEIGHBOURS[i][0], dy = y - NEIGHBOURS[i][1];
        pixel.blockers |= (uint8_t)((dx * dx + dy * dy < x * x + y * y) << i);
    }
    return pixel;
}

static bool list_kernel_pixels(RingKernel *kernel, int reach) {
    int side = 2 * reach + 1;
    size_t area = (size_t)side * (size_t)side;
    SortPair *pairs = NULL;
    if (!ARRAY_RESERVE(&kernel->pixels, area + 1) || !BLOCK_RESIZE(pairs, 2 * area))
        return false;
    for (int i = 0; i < side * side; i++) {
        int x = i % side - reach, y = i / side - reach;
        pairs[i] = (SortPair){(uint32_t)(x * x + y * y), (uint32_t)i};
    }
    sort_pairs(pairs, pairs + area, area);
    kernel->pixels.items[0] = (KernelPixel){0};
    kernel->pixels.count = 1;
    double opacity = 0;
    // The seed itself is first in the pairs, and is left out.
    for (size_t i = area - 1; i > 0; i--) {
        if (i == area - 1 || pairs[i].key != pairs[i + 1].key)
            opacity = opacity_at(kernel, sqrt(pairs[i].key));
        if (opacity > 0)
            kernel->pixels.items[kernel->pixels.count++] =
                kernel_pixel(kernel, (int)pairs[i].item % side - reach,
                             (int)pairs[i].item / side - reach, opacity);
    }
    free(pairs);
    return true;
}

bool ring_kernel_fit(RingKernel *kernel, const OutlineRequest *request) {
    double width = request->settings.width * request->pixels_per_point,
           shown = ring_strength(request, false), hidden = ring_strength(request, true);
    if (kernel->pixels.count && kernel->width == width &&
        kernel->style == request->settings.style && kernel->strengths[0] == shown &&
        kernel->strengths[1] == hidden)
        return true;
    int reach = outline_reach(&request->settings, request->pixels_per_point);
    kernel->width = width;
    kernel->style = request->settings.style;
    kernel->strengths[0] = shown;
    kernel->strengths[1] = hidden;
    kernel->used_neighbours =
        reach > MAX_REACH_WITH_DIAGONALS ? AXIS_NEIGHBOURS : SEED_PATTERNS - 1;
    kernel->pixels.count = kernel->cone_pixels.count = 0;
    memset(kernel->cones, 0, sizeof kernel->cones);
    return list_kernel_pixels(kernel, reach);
}

bool ring_kernel_list_cone(RingKernel *kernel, unsigned pattern) {
    size_t first = kernel->cone_pixels.count;
    for (uint32_t i = 1; i < kernel->pixels.count; i++) {
        const KernelPixel *pixel = &kernel->pixels.items[i];
        if (!(pixel->blockers & pattern) &&
            !ARRAY_PUSH(&kernel->cone_pixels, (ConePixel){pixel->x, pixel->y, i}))
            return false;
    }
    kernel->cones[pattern] = (Cone){first, kernel->cone_pixels.count, true};
    return true;
}

void ring_kernel_free(RingKernel *kernel) {
    ARRAY_FREE(&kernel->pixels);
    ARRAY_FREE(&kernel->cone_pixels);
}
