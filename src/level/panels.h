// Where the HUD's panels and chips lie when they take clicks. No font has a say in that, so a click
// does the same on any machine. All is in pixels.
#pragma once

#include "core/select/groups.h"
#include "level/layout.h"
#include "level/level.h"

enum { MAX_KIND_CHIPS = 24 };
// In points.
enum { PANEL_MARGIN = 12, PANEL_INSET = 10, TITLE_ROW = 34, TEXT_ROW = 20, LEGEND_ROWS = 9 };

// The selected, by kind. Zeroed, it is yet to be counted.
typedef struct {
    uint64_t version; // of the selection, plus one
    uint32_t kinds[MAX_KIND_CHIPS], counts[MAX_KIND_CHIPS];
    int count;
} SelectionCounts;

typedef struct {
    Rect rect;
    bool is_group;
    uint32_t number, count; // the kind or the group, and its size
} Chip;

typedef enum {
    PANEL_SELECTION,
    PANEL_MODES,
    PANEL_HINT,
    PANEL_LEGEND,
    PANEL_HELP,
    PANEL_COUNT
} PanelName;

// Zeroed, there are none.
typedef struct {
    Rect rects[PANEL_COUNT]; // empty for one that does not show
    Chip chips[MAX_KIND_CHIPS + GROUP_COUNT];
    int chip_count;
    bool has_details; // the selection's panel ends in a row of names and a clip
} Panels;

void selection_counts_update(SelectionCounts *counts, const Scene *scene);
Panels panels_make(const Layout *layout, const Settings *settings, const Level *level,
                   const SelectionCounts *counts, const SlotList *groups, bool shows_help);
bool panels_cover(const Panels *panels, Pixel at);
// Or NULL.
const Chip *panels_chip_at(const Panels *panels, Pixel at);
