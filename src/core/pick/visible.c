#include "core/pick/visible.h"

#include "core/base/assertion.h"
#include "core/pick/box.h"
#include "core/scene/hierarchy.h"

#include <string.h>

// Values in the ID buffer. The unit in slot s is PIXEL_FIRST_SLOT + s.
enum { PIXEL_NOT_CAST, PIXEL_MISS, PIXEL_FIRST_SLOT };

typedef struct {
    const Picker *picker;
    VisibilityCache *visibility;
    Rect frame, box;
    const Lasso *lasso; // NULL if all of the box counts
    uint32_t wanted_id; // the ID buffer's value for the unit that is being looked for
    size_t pixels_read;
} BoxSearch;

static uint32_t pixel_id_of(const Scene *scene, Slot slot) {
    return slot == NO_SLOT ? PIXEL_MISS : scene_unit_of(scene, slot) + PIXEL_FIRST_SLOT;
}

static uint32_t pixel_index(Rect frame, int x, int y) {
    ASSERT(x >= frame.left && x < frame.right && y >= frame.top && y < frame.bottom);
    return (uint32_t)((y - frame.top) * rect_width(frame) + x - frame.left);
}

// Returns false if memory runs out.
static bool clear_cache_if_stale(VisibilityCache *visibility, const Picker *picker,
                                 const Pane *pane) {
    const Scene *scene = picker->scene;
    if (visibility->id_buffer &&
        memcmp(&visibility->filter, &picker->filter, sizeof(PickFilter)) == 0 &&
        visibility->scene_version == scene->version &&
        visibility->pose_version == scene->pose_version && pane_shows_same(&visibility->pane, pane))
        return true;
    Rect old = visibility->pane.view.region.rect, new = pane->view.region.rect;
    if (visibility->id_buffer && rect_area(old) == rect_area(new)) {
        for (int y = visibility->cast.top; y < visibility->cast.bottom; y++)
            memset(visibility->id_buffer + pixel_index(old, visibility->cast.left, y), 0,
                   (size_t)rect_width(visibility->cast) * sizeof *visibility->id_buffer);
    } else {
        free(visibility->id_buffer);
        visibility->id_buffer = calloc(MAX(rect_area(new), 1), sizeof *visibility->id_buffer);
    }
    visibility->pane = *pane;
    visibility->filter = picker->filter;
    visibility->scene_version = scene->version;
    visibility->pose_version = scene->pose_version;
    visibility->cast = (Rect){0};
    return visibility->id_buffer != NULL;
}

static bool reserve_hint_pixels(VisibilityCache *visibility, uint32_t count) {
    if (!ARRAY_RESERVE(&visibility->hint_pixels, count))
        return false;
    while (visibility->hint_pixels.count < count)
        visibility->hint_pixels.items[visibility->hint_pixels.count++] = UINT32_MAX;
    return true;
}

// Returns whether the wanted unit shows at a pixel, casting its ray unless that is cached.
static bool sample_pixel(void *context, int x, int y) {
    BoxSearch *search = context;
    VisibilityCache *visibility = search->visibility;
    Pixel center = {x + 0.5, y + 0.5};
    search->pixels_read++;
    if (search->lasso && !lasso_has(search->lasso, center))
        return false;
    uint32_t index = pixel_index(search->frame, x, y), *id = &visibility->id_buffer[index];
    if (*id == PIXEL_NOT_CAST) {
        *id = pixel_id_of(search->picker->scene,
                          pick_pixel(search->picker, &visibility->pane, center).slot);
        visibility->rays_cast++;
    }
    ASSERT(*id < PIXEL_FIRST_SLOT + visibility->hint_pixels.count);
    if (*id >= PIXEL_FIRST_SLOT)
        visibility->hint_pixels.items[*id - PIXEL_FIRST_SLOT] = index;
    return *id == search->wanted_id;
}

static bool shows_at_hint_pixel(BoxSearch *search, Slot slot) {
    uint32_t index = search->visibility->hint_pixels.items[slot];
    if (index >= rect_area(search->frame))
        return false;
    uint32_t width = (uint32_t)rect_width(search->frame);
    int x = search->frame.left + (int)(index % width), y = search->frame.top + (int)(index / width);
    return rect_has(search->box, (Pixel){x, y}) && sample_pixel(search, x, y);
}

// Afterwards, every unit that shows in the box has its hint pixel inside the box.
static void sample_whole_box(BoxSearch *search) {
    for (int y = search->box.top; y < search->box.bottom; y++)
        for (int x = search->box.left; x < search->box.right; x++)
            sample_pixel(search, x, y);
}

// A pixel of any part will do, so most units are found at the first that is tried.
static bool scan_unit(BoxSearch *search, Slot unit) {
    const Scene *scene = search->picker->scene;
    for (Slot slot = unit; slot != NO_SLOT; slot = hierarchy_next(scene, unit, slot)) {
        if (!scene_is_seen(scene, slot))
            continue;
        assembly_place(scene, slot);
        Rect cover = pick_screen_bounds(scene, &search->visibility->pane.view, slot, 0);
        if (scan_rect(rect_intersection(cover, search->box), sample_pixel, search))
            return true;
    }
    return false;
}

static void keep_visible(BoxSearch *search, SlotList *found, size_t first) {
    bool all_sampled = false;
    size_t kept = first;
    for (size_t i = first; i < found->count; i++) {
        // A hidden unit costs a search of its parts' whole rectangles, so many of them can cost
        // more than sampling each pixel of the box once.
        if (!all_sampled && search->pixels_read + (found->count - i) > rect_area(search->box)) {
            sample_whole_box(search);
            all_sampled = true;
        }
        Slot slot = found->items[i];
        search->wanted_id = pixel_id_of(search->picker->scene, slot);
        if (shows_at_hint_pixel(search, slot) || (!all_sampled && scan_unit(search, slot)))
            found->items[kept++] = slot;
    }
    found->count = kept;
}

static bool pick_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane,
                         Rect box, const Lasso *lasso, SlotList *found) {
    ASSERT(picker_is_current(picker));
    Rect frame = pane->view.region.rect;
    box = rect_intersection(box, frame);
    if (rect_is_empty(box))
        return true;
    size_t first = found->count;
    if (!clear_cache_if_stale(visibility, picker, pane) ||
        !reserve_hint_pixels(visibility, picker->scene->count) ||
        !(lasso ? pick_lasso_through(picker, &pane->view, lasso, found)
                : pick_box_through(picker, &pane->view, box, found)))
        return false;
    visibility->cast = rect_is_empty(visibility->cast) ? box : rect_union(visibility->cast, box);
    keep_visible(
        &(BoxSearch){
            .picker = picker, .visibility = visibility, .frame = frame, .box = box, .lasso = lasso},
        found, first);
    return true;
}

bool pick_box_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane, Rect box,
                      SlotList *found) {
    return pick_visible(picker, visibility, pane, box, NULL, found);
}

bool pick_lasso_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane,
                        const Lasso *lasso, SlotList *found) {
    return pick_visible(picker, visibility, pane, lasso->bounds, lasso, found);
}

void visibility_cache_free(VisibilityCache *visibility) {
    free(visibility->id_buffer);
    ARRAY_FREE(&visibility->hint_pixels);
    *visibility = (VisibilityCache){0};
}
