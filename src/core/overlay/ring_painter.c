#include "core/overlay/ring_painter.h"

// These are as in ring.glsl and ring_column.frag, which explain them.
#define IN_CONTACT 8.0f
#define STEEPEST_SLOPE 4.0f
#define LEVEL 1.0f
#define RESTING_SLACK 4.0f
#define XRAY_FILL 0.28f

// One unit's painting.
typedef struct {
    RingPainter *painter;
    RingKernel *kernel;
    const OverlayLayer *layer;
    const UnitMask *mask;
    Color *image;
    const OverlayUnit *unit;
    Rect area; // that `nearest` covers
    size_t reached_count;
} Painting;

static const OverlayUnit *unit_with_id(const Painting *painting, int32_t id) {
    const OverlayLayer *layer = painting->layer;
    return &layer->units.items[layer->entities.items[unit_mask_rank(painting->mask, id)].unit];
}

// ---- Seeds.

static ALWAYS_INLINE bool spread_seed(Painting *painting, int x, int y, unsigned pattern) {
    RingKernel *kernel = painting->kernel;
    const Cone *cone = ring_kernel_cone(kernel, pattern);
    if (!cone)
        return false;
    uint32_t *nearest = painting->painter->nearest.items;
    SmallPoint *reached = painting->painter->reached.items;
    size_t count = painting->reached_count, stride = (size_t)rect_width(painting->area);
    x -= painting->area.left;
    y -= painting->area.top;
    for (size_t i = cone->first, end = cone->end; i < end; i++) {
        ConePixel pixel = kernel->cone_pixels.items[i];
        SmallPoint at = {(uint16_t)(x + pixel.x), (uint16_t)(y + pixel.y)};
        uint32_t *best = &nearest[at.y * stride + at.x], old = *best;
        reached[count] = at;
        count += !old;
        *best = MAX(old, pixel.index);
    }
    painting->reached_count = count;
    return true;
}

// Returns the bits of a word's pixels' neighbours on the left, or on the right.
static ALWAYS_INLINE uint64_t left_neighbours(const uint64_t *word, bool is_first) {
    return *word << 1 | (is_first ? 0 : word[-1] >> 63);
}

static ALWAYS_INLINE uint64_t right_neighbours(const uint64_t *word, bool is_last) {
    return *word >> 1 | (is_last ? 0 : word[1] << 63);
}

static bool spread_seeds_of_word(Painting *painting, size_t index, int y) {
    const Silhouette *silhouette = &painting->unit->silhouette;
    const uint64_t *word = silhouette_row(painting->mask, silhouette, y) + index,
                   *above = word - silhouette->row_words, *below = word + silhouette->row_words;
    bool is_first = index == 0, is_last = index + 1 == silhouette->row_words;
    const uint64_t neighbours[NEIGHBOUR_COUNT] = {left_neighbours(word, is_first),
                                                  right_neighbours(word, is_last),
                                                  *above,
                                                  *below,
                                                  left_neighbours(above, is_first),
                                                  right_neighbours(above, is_last),
                                                  left_neighbours(below, is_first),
                                                  right_neighbours(below, is_last)};
    const int32_t *ids = painting->mask->ids + unit_mask_index(painting->mask, 0, y);
    for (uint64_t seeds = *word & ~(neighbours[0] & neighbours[1] & neighbours[2] & neighbours[3]);
         seeds; seeds &= seeds - 1) {
        int bit = lowest_bit(seeds), x = silhouette->rect.left + (int)index * 64 + bit;
        if (unit_with_id(painting, ids[x]) != painting->unit)
            continue;
        unsigned pattern = 0;
#pragma GCC unroll 8
        for (int i = 0; i < NEIGHBOUR_COUNT; i++)
            pattern |= (unsigned)(neighbours[i] >> bit & 1) << i;
        if (!spread_seed(painting, x, y, pattern))
            return false;
    }
    return true;
}

static bool spread_seeds(Painting *painting) {
    const Silhouette *silhouette = &painting->unit->silhouette;
    for (int y = silhouette->rect.top + 1; y < silhouette->rect.bottom - 1; y++)
        for (size_t i = 0; i < silhouette->row_words; i++)
            if (silhouette_row(painting->mask, silhouette, y)[i] &&
                !spread_seeds_of_word(painting, i, y))
                return false;
    return true;
}

// ---- Which of two is in front.

static float distance_of(const KernelPixel *offset) {
    return sqrtf((float)(offset->x * offset->x + offset->y * offset->y));
}

// Returns by how many pixel widths the entity at one index of the mask is nearer than that at
// another. Where order decides, it does so beyond doubt.
static float lead_of(const Painting *painting, size_t a, size_t b) {
    const OverlayLayer *layer = painting->layer;
    const UnitMask *mask = painting->mask;
    uint32_t rank_a = unit_mask_rank(mask, mask->ids[a]),
             rank_b = unit_mask_rank(mask, mask->ids[b]);
    bool ranks_decide =
        layer->is_flat || (layer->tie_keys.items[rank_a] != layer->tie_keys.items[rank_b] &&
                           fabsf(mask->closeness[a] - mask->closeness[b]) <=
                               TIE_ROUNDING * fabsf(mask->closeness[a]));
    if (ranks_decide)
        return rank_a > rank_b ? INFINITY : -INFINITY;
    return screen_map_lead(&layer->map, mask->closeness[a], mask->closeness[b]);
}

static bool origin_is_nearer(const OverlayLayer *layer, Slot slot, Slot other) {
    const View *view = &layer->map.view;
    const Transform *transforms = layer->request->picker->scene->transforms;
    Vec3 a = vec3_sub(transform_position(&transforms[slot]), view->eye),
         b = vec3_sub(transform_position(&transforms[other]), view->eye);
    Vec3 to_viewer = layer->map.is_perspective ? vec3_sub(view_apex(view), vec3_mix(a, b, 0.5))
                                               : vec3_cross(view->x.normal, view->y.normal);
    if (!layer->map.is_perspective && vec3_dot(to_viewer, view->z.normal) > 0)
        to_viewer = vec3_scale(to_viewer, -1);
    double lead = vec3_dot(vec3_sub(a, b), to_viewer);
    return lead != 0 ? lead > 0 : slot < other;
}

static int sign_of(int value) {
    return (value > 0) - (value < 0);
}

// Whether the unit's ring goes over what the mask has at a pixel; see is_in_front in
// ring_column.frag.
static bool paints_over(const Painting *painting, int x, int y, const KernelPixel *offset) {
    const UnitMask *mask = painting->mask;
    size_t index = unit_mask_index(mask, x, y);
    const OverlayUnit *other = unit_with_id(painting, mask->ids[index]);
    int seed_x = x - offset->x, seed_y = y - offset->y;
    if (other->is_spared || silhouette_has(mask, &painting->unit->silhouette, x, y))
        return false;
    float lead = lead_of(painting, unit_mask_index(mask, seed_x, seed_y), index);
    if (isinf(lead))
        return lead > 0;
    lead /= IN_CONTACT + STEEPEST_SLOPE * distance_of(offset);
    bool rests_on_other = lead > -RESTING_SLACK &&
                          silhouette_has(mask, &other->silhouette, seed_x - sign_of(offset->x),
                                         seed_y - sign_of(offset->y));
    return lead > LEVEL || rests_on_other ||
           (lead > -LEVEL && origin_is_nearer(painting->layer, painting->unit->slot, other->slot));
}

// ---- Pixels.

// Returns the mean of two colours, by those weights, with that alpha.
static Color mixed(Color a, float weight_a, Color b, float weight_b, int alpha) {
    float share = weight_b / (weight_a + weight_b);
    return (Color){(uint8_t)((float)a.r + (float)(b.r - a.r) * share + 0.5f),
                   (uint8_t)((float)a.g + (float)(b.g - a.g) * share + 0.5f),
                   (uint8_t)((float)a.b + (float)(b.b - a.b) * share + 0.5f), (uint8_t)alpha};
}

static float fourth_power(float value) {
    return value * value * value * value;
}

// Blends a ring of another colour into a pixel, as `joined` does in ring_column.frag. Returns
// whether the new ring is the one in front.
static bool join_rings(const Painting *painting, int x, int y, Color *pixel,
                       const KernelPixel *old_offset, Color ring, const KernelPixel *offset) {
    Color old = *pixel;
    int alpha = MAX(old.a, ring.a);
    if (painting->kernel->style == OUTLINE_GLOW) {
        *pixel = mixed(old, fourth_power(old.a), ring, fourth_power(ring.a), alpha);
        return ring.a > old.a;
    }
    const UnitMask *mask = painting->mask;
    float lead = lead_of(painting, unit_mask_index(mask, x - offset->x, y - offset->y),
                         unit_mask_index(mask, x - old_offset->x, y - old_offset->y));
    bool is_front = fabsf(lead) > distance_of(offset) + distance_of(old_offset)
                        ? lead > 0
                        : offset > old_offset;
    Color front = is_front ? ring : old, back = is_front ? old : ring;
    *pixel = mixed(front, front.a, back, (float)(alpha - front.a), alpha);
    return is_front;
}

// Paints the pixels that the seeds reached, and leaves `nearest` clear.
static void paint_reached(const Painting *painting) {
    const UnitMask mask = *painting->mask;
    const KernelPixel *offsets = painting->kernel->pixels.items;
    const SmallPoint *reached = painting->painter->reached.items;
    uint32_t *nearest = painting->painter->nearest.items,
             *painted = painting->painter->painted.items;
    const Rect area = painting->area, view = painting->layer->request->view.region.rect;
    const int guard = painting->layer->guard;
    const bool colors_differ = painting->layer->colors_differ;
    Color ring = painting->unit->color, *image = painting->image;
    for (size_t i = 0, count = painting->reached_count; i < count; i++) {
        uint32_t *best = &nearest[reached[i].y * (size_t)rect_width(area) + reached[i].x],
                 kernel_index = *best;
        const KernelPixel *offset = &offsets[kernel_index];
        int x = area.left + reached[i].x, y = area.top + reached[i].y;
        *best = 0;
        if ((unsigned)(x - guard) >= (unsigned)view.right ||
            (unsigned)(y - guard) >= (unsigned)view.bottom)
            continue;
        ring.a = offset->alphas[mask.ids[unit_mask_index(&mask, x - offset->x, y - offset->y)] &
                                MASK_HIDDEN];
        if (!ring.a || (mask.ids[unit_mask_index(&mask, x, y)] >= mask.first_id &&
                        !paints_over(painting, x, y, offset)))
            continue;
        size_t index = (size_t)(y - guard) * (size_t)view.right + (size_t)(x - guard);
        if (!colors_differ) {
            ring.a = MAX(ring.a, image[index].a);
            image[index] = ring;
        } else if (!image[index].a) {
            image[index] = ring;
            painted[index] = kernel_index;
        } else if (join_rings(painting, x, y, &image[index], &offsets[painted[index]], ring,
                              offset)) {
            painted[index] = kernel_index;
        }
    }
}

// The fill goes under the rings.
static void fill_hidden(const Painting *painting) {
    const UnitMask *mask = painting->mask;
    Rect view = painting->layer->request->view.region.rect;
    int guard = painting->layer->guard;
    Rect rect = rect_intersection(painting->unit->rect, rect_moved(view, guard, guard));
    for (int y = rect.top; y < rect.bottom; y++) {
        for (int x = rect.left; x < rect.right; x++) {
            int32_t id = mask->ids[unit_mask_index(mask, x, y)];
            if (id < mask->first_id || !(id & MASK_HIDDEN) ||
                unit_with_id(painting, id) != painting->unit)
                continue;
            Color *pixel =
                &painting->image[(size_t)(y - guard) * (size_t)view.right + (size_t)(x - guard)];
            float fill = XRAY_FILL * (float)(UINT8_MAX - pixel->a);
            *pixel = mixed(*pixel, pixel->a, painting->unit->color, fill,
                           (int)((float)pixel->a + fill + 0.5f));
        }
    }
}

static bool paint_ring(Painting *painting) {
    RingPainter *painter = painting->painter;
    painting->area = rect_grown(painting->unit->silhouette.rect, painting->layer->reach);
    painting->reached_count = 0;
    size_t area = rect_area(painting->area);
    if (!ARRAY_RESERVE(&painter->nearest, area) || !ARRAY_RESERVE(&painter->reached, area + 1))
        return false;
    while (painter->nearest.count < area)
        painter->nearest.items[painter->nearest.count++] = 0;
    bool is_whole = spread_seeds(painting);
    paint_reached(painting);
    return is_whole;
}

bool ring_painter_paint(RingPainter *painter, RingKernel *kernel, const OverlayLayer *layer,
                        const UnitMask *mask, Color *image) {
    Painting painting = {painter, kernel, layer, mask, .image = image};
    const OverlayUnit *units = layer->units.items, *end = units + layer->units.count;
    if (layer->colors_differ &&
        !ARRAY_RESERVE(&painter->painted, rect_area(layer->request->view.region.rect)))
        return false;
    for (painting.unit = units; painting.unit < end; painting.unit++)
        if (painting.unit->is_redrawn && !painting.unit->is_stamped && !paint_ring(&painting))
            return false;
    for (painting.unit = units;
         layer->request->settings.hidden == HIDDEN_XRAY && painting.unit < end; painting.unit++)
        if (painting.unit->is_redrawn && painting.unit->may_be_hidden)
            fill_hidden(&painting);
    return true;
}

void ring_painter_free(RingPainter *painter) {
    ARRAY_FREE(&painter->nearest);
    ARRAY_FREE(&painter->reached);
    ARRAY_FREE(&painter->painted);
}
