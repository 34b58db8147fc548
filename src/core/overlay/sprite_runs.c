#include "core/overlay/sprite_runs.h"

#include "core/scene/sheet.h"

// An affine map from the texels of a sprite's frame to pixels, whose centres are at whole numbers.
typedef struct {
    Pixel origin, per_column, per_row;
} Placement;

static Pixel pixels_of(const ScreenMap *map, Vec3 direction) {
    double scale = 1 / (SUBPIXELS * map->w.offset);
    return (Pixel){vec3_dot(map->x.normal, direction) * scale,
                   vec3_dot(map->y.normal, direction) * scale};
}

static Placement placement_of(const ScreenMap *map, const Mesh *sprite,
                              const Transform *transform) {
    Pixel corner = pixels_of(
        map, vec3_sub(transform_point(transform, vec3_from(sprite->bounds.low)), map->view.eye));
    double scale = 1 / (SUBPIXELS * map->w.offset);
    return (Placement){{corner.x + map->x.offset * scale - TIE_NUDGE,
                        corner.y + map->y.offset * scale - TIE_NUDGE},
                       pixels_of(map, transform_column(transform, 0)),
                       pixels_of(map, transform_column(transform, 1))};
}

// Returns the first pixel whose centre is not before `x`, kept within the clip rectangle.
static ALWAYS_INLINE int pixel_from(double x, Rect clip) {
    return clip.right - (int)(clip.right - clamp(x, clip.left, clip.right));
}

static ALWAYS_INLINE PixelRun *add_run(PixelRun *next, int y, double from, double to, Rect clip) {
    *next = (PixelRun){y, pixel_from(lesser(from, to), clip), pixel_from(greater(from, to), clip)};
    return next + (next->first < next->end);
}

// Adds the runs of one row of the sheet, from its changes between clear and opaque.
static PixelRun *add_upright_row(PixelRun *next, const Texture *texture, int row, int y,
                                 const Placement *placement, Rect clip) {
    int width = rect_width(texture->frame);
    uint64_t last_bit = 0;
    double start = 0;
    for (int first = 0; first <= width; first += SHEET_TEXELS_PER_READ - 1) {
        int count = MIN(width - first, SHEET_TEXELS_PER_READ - 1);
        uint64_t within = ((uint64_t)1 << count) - 1,
                 bits = sheet_read(texture->image, texture->frame.left + first, row) & within,
                 changes = bits ^ (bits << 1 | last_bit);
        // A run that reaches the end of this read may go on in the next.
        if (count == SHEET_TEXELS_PER_READ - 1)
            changes &= within;
        last_bit = bits >> (SHEET_TEXELS_PER_READ - 2);
        for (; changes; changes &= changes - 1) {
            int column = lowest_bit(changes);
            double x = placement->origin.x + placement->per_column.x * (first + column);
            if (bits >> column & 1)
                start = x;
            else
                next = add_run(next, y, start, x, clip);
        }
    }
    return next;
}

static PixelRun *add_turned_row(PixelRun *next, const Texture *texture, int y,
                                const Placement *placement, Rect clip) {
    Pixel across = placement->per_column, down = placement->per_row;
    double inverse = 1 / (across.x * down.y - across.y * down.x), dy = y - placement->origin.y;
    bool was_opaque = false;
    for (int x = clip.left; x <= clip.right; x++) {
        double dx = x - placement->origin.x, u = (dx * down.y - dy * down.x) * inverse,
               v = (dy * across.x - dx * across.y) * inverse;
        bool is_opaque = x < clip.right && u >= 0 && u < rect_width(texture->frame) && v >= 0 &&
                         v < rect_height(texture->frame) &&
                         sheet_is_opaque(texture->image, texture->frame.left + (int)u,
                                         texture->frame.top + (int)v);
        if (is_opaque && !was_opaque)
            *next = (PixelRun){.y = y, .first = x};
        if (was_opaque && !is_opaque)
            next++->end = x;
        was_opaque = is_opaque;
    }
    return next;
}

bool sprite_runs_find(RunList *runs, const ScreenMap *map, const Mesh *sprite,
                      const Transform *transform, Rect clip) {
    const Texture *texture = &sprite->parts[0].material.base;
    Placement placement = placement_of(map, sprite, transform);
    bool is_upright = placement.per_column.y == 0 && placement.per_row.x == 0;
    runs->count = 0;
    for (int y = clip.top; y < clip.bottom && sprite->triangle_count; y++) {
        if (!ARRAY_RESERVE(runs, runs->count + (size_t)rect_width(clip) + 1))
            return false;
        PixelRun *next = runs->items + runs->count;
        double row = (y - placement.origin.y) / placement.per_row.y;
        if (!is_upright)
            next = add_turned_row(next, texture, y, &placement, clip);
        else if (row >= 0 && row < rect_height(texture->frame))
            next =
                add_upright_row(next, texture, texture->frame.top + (int)row, y, &placement, clip);
        runs->count = (size_t)(next - runs->items);
    }
    return true;
}
