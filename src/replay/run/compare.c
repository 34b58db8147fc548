#include "replay/run/compare.h"

#include "core/base/array.h"

enum {
    ROUNDING = 8,               // the colour distance that still counts as equal
    MAX_FOREIGN = 3,            // pixels in a frame
    PIXELS_PER_DIFFERING = 400, // one pixel in this many may differ
    PIXELS_PER_CLUSTERED = 2000 // one pixel in this many may differ next to another
};
// The 3 by 3 block around a pixel, indexed row by row.
enum { BLOCK_PIXELS = 9, BLOCK_CENTER = 4 };

static const Color DIFFERING = {255, 220, 0, 255}, FOREIGN = {255, 0, 0, 255};

static bool differs(Color a, Color b) {
    return color_distance(a, b) > ROUNDING;
}

static Color neighbour(const Image *image, int x, int y, int index) {
    return image_at(image, MIN(MAX(x + index % 3 - 1, 0), image->width - 1),
                    MIN(MAX(y + index / 3 - 1, 0), image->height - 1));
}

// Whether the colour could be a blend of those around a pixel.
static bool is_among_neighbours(Color color, const Image *image, int x, int y) {
    Color low = COLOR_WHITE, high = {0};
    for (int i = 0; i < BLOCK_PIXELS; i++) {
        Color near = neighbour(image, x, y, i);
        low = (Color){MIN(low.r, near.r), MIN(low.g, near.g), MIN(low.b, near.b), 255};
        high = (Color){MAX(high.r, near.r), MAX(high.g, near.g), MAX(high.b, near.b), 255};
    }
    Color nearest = {MIN(MAX(color.r, low.r), high.r), MIN(MAX(color.g, low.g), high.g),
                     MIN(MAX(color.b, low.b), high.b), 255};
    return !differs(color, nearest);
}

// Returns the pixel's colour in the difference image.
static Color classify_pixel(const Image *expected, const Image *actual, int x, int y) {
    Color wanted = image_at(expected, x, y), found = image_at(actual, x, y);
    uint8_t grey = (uint8_t)((wanted.r + wanted.g + wanted.b) / 6);
    if (!differs(wanted, found))
        return (Color){grey, grey, grey, 255};
    return is_among_neighbours(found, expected, x, y) && is_among_neighbours(wanted, actual, x, y)
               ? DIFFERING
               : FOREIGN;
}

// The red channel tells marks from the background: it is 255 in both marks, and at most 127 in the
// grey.
static bool is_marked(const Image *difference, int x, int y, bool as_foreign) {
    if (x < 0 || y < 0 || x >= difference->width || y >= difference->height)
        return false;
    Color mark = image_at(difference, x, y);
    return mark.r == FOREIGN.r && (!as_foreign || mark.g == FOREIGN.g);
}

static bool is_in_cluster(const Image *difference, int x, int y, bool as_foreign) {
    for (int i = 0; i < BLOCK_PIXELS && is_marked(difference, x, y, as_foreign); i++)
        if (i != BLOCK_CENTER && is_marked(difference, x + i % 3 - 1, y + i / 3 - 1, as_foreign))
            return true;
    return false;
}

Comparison frames_compare(const Image *expected, const Image *actual, Image *difference) {
    Comparison result = {0};
    for (int y = 0; y < expected->height; y++) {
        for (int x = 0; x < expected->width; x++) {
            image_row(difference, y)[x] = classify_pixel(expected, actual, x, y);
            result.differing += differs(image_at(expected, x, y), image_at(actual, x, y));
        }
    }
    for (int y = 0; result.differing && y < expected->height; y++) {
        for (int x = 0; x < expected->width; x++) {
            result.clustered += is_in_cluster(difference, x, y, false);
            result.foreign += is_in_cluster(difference, x, y, true);
        }
    }
    result.same = result.foreign <= MAX_FOREIGN &&
                  result.clustered <= image_area(expected) / PIXELS_PER_CLUSTERED &&
                  result.differing <= image_area(expected) / PIXELS_PER_DIFFERING;
    return result;
}
