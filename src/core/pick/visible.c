#include "core/pick/visible.h"

#include "core/pick/box.h"
#include "core/scene/hierarchy.h"

#include <string.h>

typedef struct {
    const Picker *picker;
    Sight *sight;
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

static bool forget_if_stale(Sight *sight, const Picker *picker, const Pane *pane) {
    const Scene *scene = picker->scene;
    if (sight->owners && memcmp(&sight->filter, &picker->filter, sizeof(Filter)) == 0 &&
        sight->scene_version == scene->version && sight->pose_version == scene->pose_version &&
        pane_shows_same(&sight->pane, pane))
        return true;
    Rect old = sight->pane.view.region.rect, new = pane->view.region.rect;
    if (sight->owners && rect_area(old) == rect_area(new)) {
        for (int y = sight->cast.top; y < sight->cast.bottom; y++)
            memset(sight->owners + pixel_index(old, sight->cast.left, y), 0,
                   (size_t)rect_width(sight->cast) * sizeof *sight->owners);
    } else {
        free(sight->owners);
        sight->owners = calloc(MAX(rect_area(new), 1), sizeof *sight->owners);
    }
    sight->pane = *pane;
    sight->filter = picker->filter;
    sight->scene_version = scene->version;
    sight->pose_version = scene->pose_version;
    sight->cast = (Rect){0};
    return sight->owners != NULL;
}

static bool make_room_for_witnesses(Sight *sight, uint32_t count) {
    if (!ARRAY_RESERVE(&sight->witnesses, count))
        return false;
    while (sight->witnesses.count < count)
        sight->witnesses.items[sight->witnesses.count++] = UINT32_MAX;
    return true;
}

static bool look_at_pixel(void *context, int x, int y) {
    BoxSearch *search = context;
    Sight *sight = search->sight;
    uint32_t index = pixel_index(search->frame, x, y), *owner = &sight->owners[index];
    if (!*owner) {
        Pixel center = {x + 0.5, y + 0.5};
        *owner = owner_for(pick_pixel(search->picker, &sight->pane, center).slot);
        sight->rays_cast++;
    }
    if (*owner >= 2)
        sight->witnesses.items[*owner - 2] = index;
    search->pixels_read++;
    return *owner == search->wanted;
}

static bool witness_holds(BoxSearch *search, Slot slot) {
    uint32_t index = search->sight->witnesses.items[slot];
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
    const View *view = &search->sight->pane.view;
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

bool pick_box_visible(const Picker *picker, Sight *sight, const Pane *pane, Rect box,
                      SlotList *found) {
    Rect frame = pane->view.region.rect;
    box = rect_shared(box, frame);
    if (rect_is_empty(box))
        return true;
    size_t first = found->count;
    if (!forget_if_stale(sight, picker, pane) ||
        !make_room_for_witnesses(sight, picker->scene->count) ||
        !pick_box_parts(picker, &pane->view, box, found))
        return false;
    sight->cast = rect_is_empty(sight->cast) ? box : rect_joined(sight->cast, box);
    keep_visible(&(BoxSearch){.picker = picker, .sight = sight, .frame = frame, .box = box}, found,
                 first);
    family_keep_units(picker->scene, found, first);
    return true;
}

void sight_free(Sight *sight) {
    free(sight->owners);
    ARRAY_FREE(&sight->witnesses);
    *sight = (Sight){0};
}
