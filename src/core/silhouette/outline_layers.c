#include "core/silhouette/outline_layers.h"

#include "core/base/assertion.h"
#include "core/base/bits.h"
#include "core/pick/screen.h"
#include "core/silhouette/occlusion.h"
#include "core/silhouette/outline_mesh.h"

#include <string.h>

enum { CELL_PIXELS = 8, SMALL_RING_WIDTHS = 4, NEAR_PLANE_INDEX = 4 };
// On screen, a posed mesh's bounds are seldom more than this many times as wide as the mesh.
#define LOOSEST_BOUNDS 2.5

static void find_members(OutlineLayers *layers, const OutlineRequest *request, const View *grown,
                         double slack, SlotList *gathered) {
    const Scene *scene = request->picker->scene;
    slack += request->rules.keeps_specks ? 0.5 : 0; // a speck's point is a pixel wide
    LayerMember *members = layers->members.items;
    uint32_t kept = 0, count = 0;
    Plane near = view_frustum(grown, grown->region.rect).planes[NEAR_PLANE_INDEX];
    layers->is_beyond_near = true;
    for (size_t i = 0; i < gathered->count; i++) {
        Slot slot = gathered->items[i], unit = scene_unit_of(scene, slot);
        Rect screen_rect = outline_screen_bounds(scene, &request->view, grown, slot, slack);
        if (rect_is_empty(screen_rect))
            continue;
        const Transform *transform = &scene->transforms[slot];
        // The mesh that stands for this one may be a little larger.
        double radius = scene_radius_of(scene, slot) *
                        (scene_mesh_of(scene, slot)->outline_mesh ? 2.0 : 1.0),
               ahead = plane_distance(near, transform_position(transform));
        // Compares the distance to the near plane with the bounding sphere's radius, both squared.
        layers->is_beyond_near &= ahead * fabs(ahead) > radius * radius *
                                                            transform_stretch_squared(transform) *
                                                            vec3_dot(near.normal, near.normal);
        if (!count || members[count - 1].unit != unit)
            members[count++] =
                (LayerMember){.unit = unit, .first = kept, .screen_rect = screen_rect};
        members[count - 1].count++;
        members[count - 1].screen_rect = rect_union(members[count - 1].screen_rect, screen_rect);
        layers->entity_rects.items[kept] = screen_rect;
        gathered->items[kept++] = slot;
    }
    layers->members.count = count;
    layers->entity_rects.count = gathered->count = kept;
}

// Whether a unit is under SMALL_RING_WIDTHS ring widths across. Its rectangle settles the clear
// cases, and its meshes' extreme points the rest.
static bool is_small(const LayerMember *member, const OutlineRequest *request,
                     const SlotList *gathered) {
    const Scene *scene = request->picker->scene;
    double limit = SMALL_RING_WIDTHS * request->settings.width * request->pixels_per_point;
    int longest = MAX(rect_width(member->screen_rect), rect_height(member->screen_rect));
    Rect inner = rect_intersection(member->screen_rect, request->view.region.rect);
    // A rectangle that leaves the view may have been cut off, so its size proves nothing.
    if (longest + 1 < limit && rect_area(inner) == rect_area(member->screen_rect))
        return true;
    if (longest > LOOSEST_BOUNDS * limit)
        return false;
    Pixel low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY}, at;
    for (uint32_t i = member->first; i < member->first + member->count; i++) {
        for (uint32_t j = 0; j < scene_mesh_of(scene, gathered->items[i])->extremes.count; j++) {
            if (!view_project(&request->view, scene_extreme_of(scene, gathered->items[i], j), &at))
                return false;
            low = (Pixel){lesser(low.x, at.x), lesser(low.y, at.y)};
            high = (Pixel){greater(high.x, at.x), greater(high.y, at.y)};
            if (greater(high.x - low.x, high.y - low.y) >= limit)
                return false;
        }
    }
    return true;
}

// Whether another outlined unit is within a ring's reach. `world_reach` is that reach as a
// world-space distance, where clip-space w is 1.
static bool has_neighbour(const LayerMember *member, const OutlineRequest *request,
                          const SlotList *gathered, const uint64_t *units, double world_reach) {
    const View *view = &request->view;
    for (uint32_t i = member->first; i < member->first + member->count; i++) {
        Vec3 position = transform_position(&request->picker->scene->transforms[gathered->items[i]]);
        double w = fabs(plane_distance(view->w, vec3_sub(position, view->eye)));
        if (picker_has_other_near(request->picker, gathered->items[i], world_reach * w, units))
            return true;
    }
    return false;
}

typedef struct {
    const OutlineLayers *layers;
    const uint64_t *units;
    uint8_t layer;
} Layering;

static bool is_in_layer(const void *context, Slot unit) {
    const Layering *layering = context;
    return bits_has(layering->units, unit) &&
           layering->layers->layer_by_slot.items[unit] == layering->layer;
}

// Moves to the next layer the units that others of this layer hide. Returns whether any moved.
static bool peel_layer(OutlineLayers *layers, const OutlineRequest *request,
                       const SlotList *gathered, const Layering *layering) {
    Occlusion occlusion = {request, is_in_layer, layering};
    LayerMember *members = layers->members.items, *end = members + layers->members.count;
    bool has_large = false, any_stay = false, any_move = false;
    for (LayerMember *member = members; member < end; member++) {
        layers->layer_by_slot.items[member->unit] = member->is_small ? NO_LAYER : member->layer;
        has_large |= !member->is_small && member->layer == layering->layer;
    }
    for (LayerMember *member = members; has_large && member < end; member++) {
        if (member->layer != layering->layer)
            continue;
        bool is_occluded = true;
        for (uint32_t i = member->first; is_occluded && i < member->first + member->count; i++)
            is_occluded =
                occlusion_hides(&occlusion, gathered->items[i], rect_center(member->screen_rect));
        member->layer += is_occluded;
        any_move |= is_occluded;
        any_stay |= !is_occluded;
    }
    // Units that wrap round each other may all seem hidden. Then all of them stay.
    for (LayerMember *member = members; !any_stay && member < end; member++)
        member->layer = MIN(member->layer, layering->layer);
    return any_move && any_stay;
}

static bool find_layers(OutlineLayers *layers, const OutlineRequest *request,
                        const SlotList *gathered, const uint64_t *units) {
    if (!ARRAY_RESERVE(&layers->layer_by_slot, request->picker->scene->count))
        return false;
    for (size_t i = 0; i < request->unit_count; i++)
        layers->layer_by_slot.items[request->units[i]] = NO_LAYER;
    Layering layering = {layers, units, 0};
    while (layering.layer + 1 < OUTLINE_LAYERS && peel_layer(layers, request, gathered, &layering))
        layering.layer++;
    return true;
}

static Rect cells_under(Rect pixels, Rect frame) {
    Rect rect = rect_moved(rect_intersection(pixels, frame), -frame.left, -frame.top);
    return (Rect){rect.left / CELL_PIXELS, rect.top / CELL_PIXELS,
                  (rect.right + CELL_PIXELS - 1) / CELL_PIXELS,
                  (rect.bottom + CELL_PIXELS - 1) / CELL_PIXELS};
}

// Takes the lowest bucket that no unit within reach has, since each bucket in use costs a pass.
static uint8_t choose_bucket(uint8_t *cells, const LayerMember *member, Rect frame, int reach) {
    int columns = cells_under(frame, frame).right;
    Rect near = cells_under(rect_grown(member->screen_rect, reach), frame),
         own = cells_under(member->screen_rect, frame);
    unsigned used = 0, bucket = 0;
    for (int y = near.top; y < near.bottom; y++)
        for (int x = near.left; x < near.right; x++)
            used |= cells[y * columns + x];
    while (used >> bucket & 1)
        bucket++;
    // All are taken, so share one. Neighbours in a grid seldom have slots a multiple of 7 apart.
    if (bucket >= COVER_BUCKETS)
        bucket = 1 + member->unit % (COVER_BUCKETS - 1);
    ASSERT(!member->is_small && bucket < COVER_BUCKETS);
    for (int y = own.top; y < own.bottom; y++)
        for (int x = own.left; x < own.right; x++)
            cells[y * columns + x] |= (uint8_t)(1u << bucket);
    return (uint8_t)bucket;
}

static bool assign_buckets(OutlineLayers *layers, int layer, Rect frame, int reach) {
    size_t count = rect_area(cells_under(frame, frame));
    if (!ARRAY_RESERVE(&layers->cells, count))
        return false;
    memset(layers->cells.items, 0, count);
    for (size_t i = 0; i < layers->members.count; i++) {
        const LayerMember *member = &layers->members.items[i];
        if (!member->is_small && member->layer == layer)
            layers->buckets.items[member->unit] =
                choose_bucket(layers->cells.items, member, frame, reach);
    }
    return true;
}

bool outline_layers_find_touching(OutlineLayers *layers, const OutlineRequest *request, int guard,
                                  const OutlinedEntities *outlined) {
    Rect frame = rect_grown(request->view.region.rect, guard);
    if (!ARRAY_RESERVE(&layers->buckets, request->picker->scene->count))
        return false;
    memset(layers->touching, 0, sizeof layers->touching);
    for (size_t i = 0; i < layers->members.count; i++) {
        const LayerMember *member = &layers->members.items[i];
        layers->buckets.items[member->unit] = member->is_small ? BUCKET_OF_SMALL : 0;
    }
    if (request->settings.group != GROUP_APART)
        return true;
    int reach = outline_reach(&request->settings, request->pixels_per_point);
    double world_reach = reach / view_magnification(&request->view);
    for (size_t i = 0; i < layers->members.count; i++) {
        const LayerMember *member = &layers->members.items[i];
        if (!member->is_small && !layers->touching[member->layer])
            layers->touching[member->layer] = has_neighbour(member, request, &outlined->slots,
                                                            outlined->listed.items, world_reach);
    }
    for (int layer = 0; layer < OUTLINE_LAYERS && !request->rules.draws_cover_separately; layer++)
        if (layers->touching[layer] && !assign_buckets(layers, layer, frame, reach))
            return false;
    return true;
}

bool outline_layers_sort(OutlineLayers *layers, const OutlineRequest *request, int guard,
                         double slack, OutlinedEntities *outlined) {
    SlotList *gathered = &outlined->slots;
    if (!ARRAY_RESERVE(&layers->members, gathered->count) ||
        !ARRAY_RESERVE(&layers->entity_rects, gathered->count))
        return false;
    View grown = view_grown(&request->view, guard);
    find_members(layers, request, &grown, slack, gathered);
    if (request->settings.group != GROUP_APART)
        return true;
    for (size_t i = 0; request->rules.spares_small && i < layers->members.count; i++)
        layers->members.items[i].is_small = is_small(&layers->members.items[i], request, gathered);
    return !request->rules.shows_buried ||
           find_layers(layers, request, gathered, outlined->listed.items);
}

void outline_layers_free(OutlineLayers *layers) {
    ARRAY_FREE(&layers->members);
    ARRAY_FREE(&layers->entity_rects);
    ARRAY_FREE(&layers->buckets);
    ARRAY_FREE(&layers->layer_by_slot);
    ARRAY_FREE(&layers->cells);
}
