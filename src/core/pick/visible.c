#include "core/pick/visible.h"

#include "core/pick/box.h"
#include "core/scene/hierarchy.h"

#include <string.h>

typedef struct {
    const Picker *picker;
    VisibilityCache *visibility;
    Rect frame, box;
    uint32_t wanted; // as an owner
    size_t pixels_read;
} BoxSearch;

static uint32_t owner_for(Slot slot) {
    return slot == NO_SLOT ? 1 : slot + 2;
}

static uint32_t pixel_index(Rect frame, int x, int y) {
    return (uint32_t)((y - frame.top) * rect_width(frame) + x - frame.left);
}

static bool forget_if_stale(VisibilityCache *visibility, const Picker *picker, const Pane *pane) {
    const Scene *scene = picker->scene;
    if (visibility->owners &&
        memcmp(&visibility->filter, &picker->filter, sizeof(PickFilter)) == 0 &&
        visibility->scene_version == scene->version &&
        visibility->pose_version == scene->pose_version && pane_shows_same(&visibility->pane, pane))
        return true;
    Rect old = visibility->pane.view.region.rect, new = pane->view.region.rect;
    if (visibility->owners && rect_area(old) == rect_area(new)) {
        for (int y = visibility->cast.top; y < visibility->cast.bottom; y++)
            memset(visibility->owners + pixel_index(old, visibility->cast.left, y), 0,
                   (size_t)rect_width(visibility->cast) * sizeof *visibility->owners);
    } else {
        free(visibility->owners);
        visibility->owners = calloc(MAX(rect_area(new), 1), sizeof *visibility->owners);
    }
    visibility->pane = *pane;
    visibility->filter = picker->filter;
    visibility->scene_version = scene->version;
    visibility->pose_version = scene->pose_version;
    visibility->cast = (Rect){0};
    return visibility->owners != NULL;
}

static bool make_room_for_witnesses(VisibilityCache *visibility, uint32_t count) {
    if (!ARRAY_RESERVE(&visibility->witnesses, count))
        return false;
    while (visibility->witnesses.count < count)
        visibility->witnesses.items[visibility->witnesses.count++] = UINT32_MAX;
    return true;
}

static bool look_at_pixel(void *context, int x, int y) {
    BoxSearch *search = context;
    VisibilityCache *visibility = search->visibility;
    uint32_t index = pixel_index(search->frame, x, y), *owner = &visibility->owners[index];
    if (!*owner) {
        Pixel center = {x + 0.5, y + 0.5};
        *owner = owner_for(pick_pixel(search->picker, &visibility->pane, center).slot);
        visibility->rays_cast++;
    }
    if (*owner >= 2)
        visibility->witnesses.items[*owner - 2] = index;
    search->pixels_read++;
    return *owner == search->wanted;
}

static bool witness_holds(BoxSearch *search, Slot slot) {
    uint32_t index = search->visibility->witnesses.items[slot];
    if (index >= rect_area(search->frame))
        return false;
    uint32_t width = (uint32_t)rect_width(search->frame);
    int x = search->frame.left + (int)(index % width), y = search->frame.top + (int)(index / width);
    return rect_has(search->box, (Pixel){x, y}) && look_at_pixel(search, x, y);
}

// Afterwards every entity that shows in the box has its witness there.
static void look_at_whole_box(BoxSearch *search) {
    for (int y = search->box.top; y < search->box.bottom; y++)
        for (int x = search->box.left; x < search->box.right; x++)
            look_at_pixel(search, x, y);
}

static void keep_visible(BoxSearch *search, SlotList *found, size_t first) {
    const View *view = &search->visibility->pane.view;
    bool all_seen = false;
    size_t kept = first;
    for (size_t i = first; i < found->count; i++) {
        // Hidden entities are searched in full, and a crowd of them can cost more than the box.
        if (!all_seen && search->pixels_read + (found->count - i) > rect_area(search->box)) {
            look_at_whole_box(search);
            all_seen = true;
        }
        Slot slot = found->items[i];
        search->wanted = owner_for(slot);
        if (witness_holds(search, slot) ||
            (!all_seen &&
             scan_rect(rect_shared(pick_cover(search->picker->scene, view, slot, 0), search->box),
                       look_at_pixel, search)))
            found->items[kept++] = slot;
    }
    found->count = kept;
}

bool pick_box_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane, Rect box,
                      SlotList *found) {
    Rect frame = pane->view.region.rect;
    box = rect_shared(box, frame);
    if (rect_is_empty(box))
        return true;
    size_t first = found->count;
    if (!forget_if_stale(visibility, picker, pane) ||
        !make_room_for_witnesses(visibility, picker->scene->count) ||
        !pick_box_parts(picker, &pane->view, box, found))
        return false;
    visibility->cast = rect_is_empty(visibility->cast) ? box : rect_joined(visibility->cast, box);
    keep_visible(
        &(BoxSearch){.picker = picker, .visibility = visibility, .frame = frame, .box = box}, found,
        first);
    hierarchy_keep_units(picker->scene, found, first);
    return true;
}

void visibility_cache_free(VisibilityCache *visibility) {
    free(visibility->owners);
    ARRAY_FREE(&visibility->witnesses);
    *visibility = (VisibilityCache){0};
}
