// Lays out the HUD's clickable panels and chips. A chip is a button for one kind in the selection,
// or for one control group. The layout does not depend on fonts, so a click has the same effect on
// any machine. Rectangles are in pixels.
#pragma once

#include "core/select/groups.h"
#include "level/layout.h"
#include "level/level.h"

enum { MAX_KIND_CHIPS = 24 };
// In points.
enum { PANEL_MARGIN = 12, PANEL_INSET = 10, TITLE_ROW = 34, TEXT_ROW = 20, LEGEND_ROWS = 9 };

// A cache of how many selected entities there are of each kind. A zeroed one is out of date.
typedef struct {
    uint64_t version; // the scene's selection_version when counted, plus one
    uint32_t kinds[MAX_KIND_CHIPS], counts[MAX_KIND_CHIPS]; // in ascending order of kind
    int count;
} SelectionCounts;

typedef struct {
    Rect rect;
    bool is_group;
    uint32_t number, count; // the kind or group, and how many entities it has
} Chip;

typedef enum {
    PANEL_SELECTION,
    PANEL_MODES,
    PANEL_HINT,
    PANEL_LEGEND,
    PANEL_HELP,
    PANEL_COUNT
} PanelName;

// A zeroed Panels has no panels.
typedef struct {
    Rect rects[PANEL_COUNT]; // empty for a panel that is hidden
    Chip chips[MAX_KIND_CHIPS + GROUP_COUNT];
    int chip_count;
    bool has_details; // the selection's panel ends in a row of names and a clip
} Panels;

// Counts again if the selection has changed. Only the lowest MAX_KIND_CHIPS kinds are kept.
void selection_counts_update(SelectionCounts *counts, const Scene *scene);
// Lays out the panels. `groups` has GROUP_COUNT lists.
Panels panels_make(const Layout *layout, const Settings *settings, const Level *level,
                   const SelectionCounts *counts, const SlotList *groups, bool shows_help);
// Returns whether a panel or a chip covers the pixel.
bool panels_cover(const Panels *panels, Pixel at);
// Returns the chip at the pixel, or NULL. The help panel hides the chips under it.
const Chip *panels_chip_at(const Panels *panels, Pixel at);
