// The description of one frame. The game fills it in once; the renderer and the HUD only read it.
// What it points to is the game's, and lasts until the game's next call.
#pragma once

#include "level/level.h"
#include "level/overlay.h"
#include "level/panels.h"

// The pointer, the fingers and the keys, for someone who watches a replay.
typedef struct {
    bool has_pointer, is_pressing;
    Point pointer, fingers[MAX_FINGERS];
    int finger_count;
    const bool *keys_down; // KEY_COUNT of them
} InputDisplay;

typedef struct {
    const Level *level;
    const struct Picker *picker; // up to date with the level's scene
    const Settings *settings;
    uint64_t tick;
    Layout layout;
    Panels panels; // none unless they take clicks

    Slot hovered;            // what a click would take, or NO_SLOT
    const SlotList *preview; // all that it, or the box being dragged, would take
    Overlay *overlay;        // holds the game's marks; the HUD adds its own

    const SlotList *groups; // one for each group's key
    bool shows_help, has_nothing_in_view;
    bool has_moving_pose; // so the next tick looks different, even if the game is idle
    InputDisplay input_display;
} Frame;

// Or NULL.
static inline const Chip *frame_pointed_chip(const Frame *frame) {
    return frame->input_display.has_pointer
               ? panels_chip_at(&frame->panels,
                                layout_pixel(&frame->layout, frame->input_display.pointer))
               : NULL;
}

static inline Rect frame_rect(const Frame *frame) {
    return frame->layout.views[VIEW_MAIN].region.rect;
}
