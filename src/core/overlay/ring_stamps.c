#include "core/overlay/ring_stamps.h"

#include "core/overlay/signature.h"

// All stamps are dropped when they have this many pixels together.
enum { MAX_KEPT_PIXELS = 1 << 20 };

// Marks the silhouette in a stamp. No ring has a colour without alpha.
static const Color COVERED = {1, 0, 0, 0};

void ring_stamps_choose(OverlayLayer *layer) {
    OverlayUnit *units = layer->units.items, *end = units + layer->units.count;
    bool allows =
        layer->is_flat && !layer->colors_differ && layer->entities.count == layer->units.count;
    for (const OverlayUnit *unit = units; unit < end; unit++)
        allows &= !unit->is_spared;
    for (OverlayUnit *unit = units; unit < end; unit++)
        unit->is_stamped = allows && !unit->may_be_hidden &&
                           rect_area(rect_grown(unit->rect, layer->reach)) <= MAX_STAMP_PIXELS;
    layer->has_stamps = allows;
}

static bool is_covered(const Color *pixel) {
    return pixel->r == COVERED.r && !pixel->a;
}

static bool add_cone(Color *seed, int width, RingKernel *kernel, Color ring) {
    unsigned pattern = 0;
    for (int i = 0; i < NEIGHBOUR_COUNT; i++)
        pattern |=
            (unsigned)is_covered(seed + (ptrdiff_t)NEIGHBOURS[i][1] * width + NEIGHBOURS[i][0])
            << i;
    if ((pattern & AXIS_NEIGHBOURS) == AXIS_NEIGHBOURS)
        return true;
    const Cone *cone = ring_kernel_cone(kernel, pattern);
    if (!cone)
        return false;
    for (size_t i = cone->first; i < cone->end; i++) {
        ConePixel at = kernel->cone_pixels.items[i];
        Color *pixel = seed + (ptrdiff_t)at.y * width + at.x;
        ring.a = kernel->pixels.items[at.index].alphas[0];
        if (ring.a > pixel->a && !is_covered(pixel))
            *pixel = ring;
    }
    return true;
}

// `area` is where the stamp lies, among the runs.
static bool make_stamp(RingStamps *stamps, Stamp *stamp, RingKernel *kernel, Color ring,
                       const RunList *runs, Rect area) {
    int width = round_up_to_lanes(rect_width(area));
    size_t count = (size_t)width * (size_t)rect_height(area);
    if (stamps->pixels.count + count > MAX_KEPT_PIXELS) {
        memset(stamps->slots, 0, sizeof stamps->slots);
        stamps->pixels.count = 0;
    }
    *stamp = (Stamp){0, stamps->pixels.count, width};
    if (!ARRAY_RESERVE(&stamps->pixels, stamp->first + count))
        return false;
    Color *pixels = memset(stamps->pixels.items + stamp->first, 0, count * sizeof(Color));
    stamps->pixels.count += count;
    const PixelRun *end = runs->items + runs->count;
    for (const PixelRun *run = runs->items; run < end; run++)
        for (int x = run->first; x < run->end; x++)
            pixels[(run->y - area.top) * width + x - area.left] = COVERED;
    for (const PixelRun *run = runs->items; run < end; run++)
        for (int x = run->first; x < run->end; x++)
            if (!add_cone(&pixels[(run->y - area.top) * width + x - area.left], width, kernel,
                          ring))
                return false;
    return true;
}

// Returns the signature of a ring, wherever it is, and gives the rectangle around the runs.
static uint64_t key_of_stamp(const RingKernel *kernel, Color ring, const RunList *runs,
                             Rect *bounds) {
    const double numbers[] = {kernel->width, kernel->strengths[0], kernel->style};
    const PixelRun origin = runs->items[0];
    uint64_t key =
        signature_add_bytes(signature_add_bytes(1, numbers, sizeof numbers), &ring, sizeof ring);
    int left = origin.first, right = origin.end;
    for (size_t i = 0; i < runs->count; i++) {
        PixelRun run = runs->items[i];
        left = MIN(left, run.first);
        right = MAX(right, run.end);
        key = signature_add(key, (uint64_t)(run.y - origin.y) << 32 |
                                     (uint64_t)(uint16_t)(run.first - origin.first) << 16 |
                                     (uint16_t)(run.end - run.first));
    }
    *bounds = (Rect){left, origin.y, right, runs->items[runs->count - 1].y + 1};
    return key ? key : 1;
}

static void stamp_row(Color *to, const Color *from, int count) {
    int32_t covered = 0;
    memcpy(&covered, &COVERED, sizeof covered);
    int x = 0;
    for (; x + LANES <= count; x += LANES) {
        Ints ring = bytes_load(from + x);
        bytes_store(to + x, ints_and_not(bytes_max(bytes_load(to + x), ring),
                                         ints_equal(ring, ints_of(covered))));
    }
    for (; x < count; x++) {
        if (is_covered(&from[x]))
            to[x] = (Color){0};
        else if (from[x].a > to[x].a)
            to[x] = from[x];
    }
}

bool ring_stamps_paint(RingStamps *stamps, RingKernel *kernel, const OverlayLayer *layer,
                       const RunList *runs, Color *image) {
    if (!runs->count || kernel->strengths[0] == 0)
        return true;
    Color ring = layer->units.items[0].color;
    Rect area, view = layer->request->view.region.rect;
    uint64_t key = key_of_stamp(kernel, ring, runs, &area);
    area = rect_grown(area, MAX(layer->reach, 1));
    Stamp *stamp = &stamps->slots[key % STAMP_SLOTS];
    if (stamp->key != key && !make_stamp(stamps, stamp, kernel, ring, runs, area))
        return false;
    stamp->key = key;
    area.right = area.left + stamp->width;
    area = rect_moved(area, -layer->guard, -layer->guard);
    Rect shown = rect_intersection(area, view);
    for (int y = shown.top; y < shown.bottom && shown.left < shown.right; y++)
        stamp_row(image + (size_t)y * (size_t)view.right + shown.left,
                  stamps->pixels.items + stamp->first +
                      (size_t)(y - area.top) * (size_t)stamp->width + (shown.left - area.left),
                  rect_width(shown));
    return true;
}

void ring_stamps_erase(const OverlayLayer *layer, const RunList *runs, Color *image) {
    Rect view = layer->request->view.region.rect;
    for (size_t i = 0; i < runs->count; i++) {
        PixelRun run = runs->items[i];
        Rect row = rect_intersection(
            rect_moved((Rect){run.first, run.y, run.end, run.y + 1}, -layer->guard, -layer->guard),
            view);
        if (!rect_is_empty(row))
            memset(image + (size_t)row.top * (size_t)view.right + row.left, 0,
                   (size_t)rect_width(row) * sizeof(Color));
    }
}
