#include "level/panels.h"

// In points.
enum {
    GAP = 5,
    SELECTION_WIDTH = 350,
    MIN_SELECTION_WIDTH = 170,
    KIND_WIDTH = 104,
    CHIP_HEIGHT = 26,
    GROUP_WIDTH = 72
};
enum {
    MODES_WIDTH = 350,
    MODES_SHORT_WIDTH = 170,
    HINT_WIDTH = 430,
    BAR_HEIGHT = 30,
    LEGEND_WIDTH = 270
};
enum { HELP_WIDTH = 800, HELP_HEIGHT = 560 };

// The help shrinks to take no more than this fraction of the window's width or height.
#define MAX_HELP_SHARE 0.94
// A selection of up to this many entities is listed by name.
enum { MAX_NAMED = 3 };

// Counts one entity, inserting its kind in sorted order if that is new.
static void count_kind(SelectionCounts *counts, uint32_t kind) {
    int place = 0;
    while (place < counts->count && counts->kinds[place] < kind)
        place++;
    if (place == MAX_KIND_CHIPS)
        return;
    if (place == counts->count || counts->kinds[place] != kind) {
        counts->count = MIN(counts->count + 1, MAX_KIND_CHIPS);
        for (int i = counts->count - 1; i > place; i--) {
            counts->kinds[i] = counts->kinds[i - 1];
            counts->counts[i] = counts->counts[i - 1];
        }
        counts->kinds[place] = kind;
        counts->counts[place] = 0;
    }
    counts->counts[place]++;
}

void selection_counts_update(SelectionCounts *counts, const Scene *scene) {
    if (counts->version == scene->selection_version + 1)
        return;
    *counts = (SelectionCounts){.version = scene->selection_version + 1};
    for (uint32_t i = 0; i < scene->selected_count; i++)
        count_kind(counts, scene->entities[scene->selected[i]].kind);
}

static Rect rect_of(double scale, double left, double top, double width, double height) {
    return (Rect){(int)lround(left * scale), (int)lround(top * scale),
                  (int)lround((left + width) * scale), (int)lround((top + height) * scale)};
}

// Returns the width, in points, that a side panel has beside the mirror, or in half the window.
static double side_room(const Layout *layout) {
    return (layout->shown[VIEW_MIRROR]
                ? layout->views[VIEW_MIRROR].region.rect.left / layout->size.scale
                : layout->size.width / 2.0) -
           2 * PANEL_MARGIN;
}

// Adds the selection panel and its chips. Returns the panel's bottom edge, in points.
static double add_selection(Panels *panels, const Layout *layout, const Level *level,
                            const SelectionCounts *counts) {
    double scale = layout->size.scale, width = side_room(layout), top = PANEL_MARGIN;
    if (width < MIN_SELECTION_WIDTH) {
        top +=
            layout->shown[VIEW_MIRROR] ? layout->views[VIEW_MIRROR].region.rect.bottom / scale : 0;
        width = lesser(layout->size.width - 2 * PANEL_MARGIN, MIN_SELECTION_WIDTH);
    }
    width = lesser(width, SELECTION_WIDTH);
    double inner = width - 2 * PANEL_INSET, bottom = top + TITLE_ROW;
    int columns = MAX((int)((inner + GAP) / (KIND_WIDTH + GAP)), 1);
    columns = MAX(MIN(columns, MAX(counts->count, 2)), 1);
    double pitch = (inner + GAP) / columns;
    for (int i = 0; i < counts->count; i++) {
        bottom += i % columns ? 0 : CHIP_HEIGHT + GAP;
        panels->chips[panels->chip_count++] =
            (Chip){rect_of(scale, PANEL_MARGIN + PANEL_INSET + i % columns * pitch,
                           bottom - CHIP_HEIGHT - GAP, pitch - GAP, CHIP_HEIGHT),
                   false, counts->kinds[i], counts->counts[i]};
    }
    panels->has_details = counts->count && level->scene.selected_count <= MAX_NAMED;
    bottom += (panels->has_details ? TEXT_ROW : 0) + (counts->count ? GAP : 0);
    panels->rects[PANEL_SELECTION] = rect_of(scale, PANEL_MARGIN, top, width, bottom - top);
    return bottom;
}

// Adds the hint bar, and the control groups' chips in rows above it. All stop short of the minimap.
static void add_bottom_rows(Panels *panels, const Layout *layout, const SlotList *groups) {
    double scale = layout->size.scale, top = layout->size.height - PANEL_MARGIN - BAR_HEIGHT;
    double room =
        (layout->shown[VIEW_MINIMAP] ? layout->views[VIEW_MINIMAP].region.rect.left / scale
                                     : layout->size.width) -
        2 * PANEL_MARGIN;
    panels->rects[PANEL_HINT] =
        rect_of(scale, PANEL_MARGIN, top, lesser(room, HINT_WIDTH), BAR_HEIGHT);
    int columns = MAX((int)((room + GAP) / (GROUP_WIDTH + GAP)), 1), placed = 0;
    for (uint32_t group = 0; group < GROUP_COUNT; group++) {
        if (!groups[group].count)
            continue;
        top -= placed % columns ? 0 : BAR_HEIGHT + GAP;
        panels->chips[panels->chip_count++] =
            (Chip){rect_of(scale, PANEL_MARGIN + placed++ % columns * (GROUP_WIDTH + GAP), top,
                           GROUP_WIDTH, BAR_HEIGHT),
                   true, group, (uint32_t)groups[group].count};
    }
}

Panels panels_make(const Layout *layout, const Settings *settings, const Level *level,
                   const SelectionCounts *counts, const SlotList *groups, bool shows_help) {
    Panels panels = {0};
    WindowSize size = layout->size;
    double shrink = lesser(
        MAX_HELP_SHARE * lesser((double)size.width / HELP_WIDTH, (double)size.height / HELP_HEIGHT),
        1);
    if (shows_help)
        panels.rects[PANEL_HELP] = rect_of(size.scale, (size.width - shrink * HELP_WIDTH) / 2,
                                           (size.height - shrink * HELP_HEIGHT) / 2,
                                           shrink * HELP_WIDTH, shrink * HELP_HEIGHT);
    // In a small window, the help replaces the other panels.
    if (!settings->hud || (shows_help && shrink < 1))
        return panels;
    double bottom = add_selection(&panels, layout, level, counts), room = side_room(layout);
    double modes = 0;
    if (room >= MODES_WIDTH)
        modes = MODES_WIDTH;
    else if (room >= MODES_SHORT_WIDTH)
        modes = MODES_SHORT_WIDTH;
    panels.rects[PANEL_MODES] =
        rect_of(size.scale, size.width - PANEL_MARGIN - modes, PANEL_MARGIN, modes, BAR_HEIGHT);
    if (settings->view_show == SHOW_STENCIL)
        panels.rects[PANEL_LEGEND] = rect_of(size.scale, PANEL_MARGIN, bottom + GAP, LEGEND_WIDTH,
                                             LEGEND_ROWS * TEXT_ROW + PANEL_INSET);
    add_bottom_rows(&panels, layout, groups);
    return panels;
}

const Chip *panels_chip_at(const Panels *panels, Pixel at) {
    for (int i = 0; i < panels->chip_count && !rect_has(panels->rects[PANEL_HELP], at); i++)
        if (rect_has(panels->chips[i].rect, at))
            return &panels->chips[i];
    return NULL;
}

bool panels_cover(const Panels *panels, Pixel at) {
    for (int i = 0; i < PANEL_COUNT; i++)
        if (rect_has(panels->rects[i], at))
            return true;
    return panels_chip_at(panels, at) != NULL;
}
