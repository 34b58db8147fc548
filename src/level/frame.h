// The description of one frame. The game fills it in once; the renderer and the HUD only read it.
// Its pointers are borrowed from the game, and are valid until the next call into the game.
#pragma once

#include "level/level.h"
#include "level/overlay.h"
#include "level/panels.h"

// The state of the pointer, the fingers and the keys, which --watch draws.
typedef struct {
    bool has_pointer, is_pressing; // the pointer is in the window; a button is down
    Point pointer, fingers[MAX_FINGERS];
    int finger_count;
    const bool *keys_down; // KEY_COUNT entries
} InputDisplay;

typedef struct {
    const Level *level;
    const struct Picker *picker; // up to date with the level's scene
    const Settings *settings;
    uint64_t tick;
    Layout layout;
    Panels panels; // empty unless the version's panels take clicks

    Slot hovered;            // the entity that a click would pick, or NO_SLOT
    const SlotList *preview; // everything that the click, or the box being dragged, would select
    Overlay *overlay;        // holds the game's marks; the HUD adds its own

    const SlotList *groups; // the control groups: GROUP_COUNT lists
    bool shows_clip, shows_help, has_nothing_in_view;
    bool has_moving_pose; // an animation is playing, so the next tick looks different even if idle
    InputDisplay input_display;
} Frame;

// Returns the HUD chip under the pointer, or NULL.
static inline const Chip *frame_pointed_chip(const Frame *frame) {
    return frame->input_display.has_pointer
               ? panels_chip_at(&frame->panels,
                                layout_pixel(&frame->layout, frame->input_display.pointer))
               : NULL;
}

static inline Rect frame_rect(const Frame *frame) {
    return frame->layout.views[VIEW_MAIN].region.rect;
}
