#include "stage/hud.h"

#include "pick/tree_sweep.h"
#include "render/stencil_bits.h"
#include "render/stencil_view.h"

#include <stdio.h>

#define DOT "  \xC2\xB7  "
enum { MARGIN = 12, PADDING = 10, GAP = 6, NAMED = 3, NOTICE_LINES = 5 };

typedef struct {
    const char *text;
    Ink ink;
    Color swatch; // before the text, unless its alpha is 0
} PanelLine;

typedef enum { AT_LEFT, AT_CENTER, AT_RIGHT } Anchor;

// A panel of lines. `y` is its top, or if negative, minus its bottom. Returns where it lies.
static Rect add_panel(Pen *pen, const PanelLine *lines, int count, int room, Anchor anchor, int x,
                      int y, Color color) {
    int padding = pen_pixels(pen, PADDING), indent = lines[count - 1].swatch.a ? 2 * padding : 0;
    int width = 0, height = padding;
    room -= 2 * padding + indent;
    for (int i = 0; i < count; i++) {
        width = MAX(width, pen_measure(pen, lines[i].text, lines[i].ink, room));
        height += pen_line_height(pen, lines[i].ink);
    }
    width += 2 * padding + indent;
    Rect rect = rect_moved((Rect){0, 0, width, height}, x - width * (int)anchor / 2,
                           y < 0 ? -y - height : y);
    pen_panel(pen, rect, color);
    int left = rect.left + padding, top = rect.top + padding / 2;
    for (int i = 0; i < count; i++) {
        int line_height = pen_line_height(pen, lines[i].ink), side = padding * 6 / 5;
        Rect swatch = rect_moved((Rect){0, 0, side, side}, left, top + (line_height - side) / 2);
        if (lines[i].swatch.a) {
            overlay_add_box(pen->overlay, LAYER_WINDOW, rect_grown(swatch, 1), 1, 0,
                            INK_QUIET.color);
            overlay_add_box(pen->overlay, LAYER_WINDOW, swatch, 0, 0, lines[i].swatch);
        }
        pen_write(pen, lines[i].text, lines[i].ink, room, left + (lines[i].swatch.a ? indent : 0),
                  top);
        top += line_height;
    }
    return rect;
}

typedef struct {
    char text[24];
} Count;

static Count count_text(size_t count) {
    Count grouped;
    if (count < 1000)
        snprintf(grouped.text, sizeof grouped.text, "%zu", count);
    else if (count < 1000000)
        snprintf(grouped.text, sizeof grouped.text, "%zu,%03zu", count / 1000, count % 1000);
    else
        snprintf(grouped.text, sizeof grouped.text, "%zu,%03zu,%03zu", count / 1000000,
                 count / 1000 % 1000, count % 1000);
    return grouped;
}

static void name_each(Text *summary, const Level *level) {
    const Scene *scene = &level->scene;
    for (uint32_t rank = 0; rank < scene->selected_count; rank++) {
        for (uint32_t i = 0; i < scene->selected_count; i++) {
            uint32_t earlier = 0;
            for (uint32_t j = 0; j < scene->selected_count; j++)
                earlier += scene->selected[j] < scene->selected[i];
            if (earlier == rank)
                text_printf(summary, "%s%s", rank ? ", " : "",
                            level_name_of(level, scene->selected[i]));
        }
    }
}

static void count_kinds(Text *summary, const Level *level) {
    const Scene *scene = &level->scene;
    uint32_t *counts = calloc(level->kinds.starts.count, sizeof *counts);
    for (uint32_t i = 0; counts && i < scene->selected_count; i++)
        counts[scene->entities[scene->selected[i]].kind]++;
    for (uint32_t kind = 0; counts && kind < level->kinds.starts.count; kind++)
        if (counts[kind] && summary->length < LABEL_BYTES)
            text_printf(summary, "%s%s \xC3\x97 %s", summary->length ? ", " : "",
                        count_text(counts[kind]).text, names_get(&level->kinds, kind));
    free(counts);
}

static const char *selection_summary(Hud *hud, const Level *level) {
    if (!hud->summary.length || hud->summary_version != level->scene.selection_version) {
        hud->summary_version = level->scene.selection_version;
        text_clear(&hud->summary);
        (level->scene.selected_count <= NAMED ? name_each : count_kinds)(&hud->summary, level);
    }
    return text_string(&hud->summary);
}

// The side panels keep clear of the mirror between them.
static int side_room(const Pen *pen, const HudInput *input) {
    int margin = pen_pixels(pen, MARGIN);
    if (input->layout->shown[VIEW_MIRROR])
        return input->layout->views[VIEW_MIRROR].region.rect.left - 2 * margin;
    return MIN(hud_frame(input).right / 2 - 2 * margin, pen_pixels(pen, 420));
}

// Under the mirror, if there is no room beside it.
static Rect add_selection(Hud *hud, const HudInput *input) {
    const Level *level = input->game->level;
    char title[48] = "Nothing selected", pointed[LABEL_BYTES];
    PanelLine lines[3] = {{.text = title, .ink = INK_TITLE}};
    int count = 1, margin = pen_pixels(&hud->pen, MARGIN);
    if (level->scene.selected_count) {
        snprintf(title, sizeof title, "%s selected", count_text(level->scene.selected_count).text);
        lines[count++] = (PanelLine){.text = selection_summary(hud, level), .ink = INK_ACCENT};
    }
    if (input->hovered != NO_SLOT)
        snprintf(pointed, sizeof pointed, "Pointing at %s", level_name_of(level, input->hovered));
    else
        snprintf(pointed, sizeof pointed, "%s in the box", count_text(input->previewed).text);
    if (input->previewed)
        lines[count++] = (PanelLine){.text = pointed, .ink = INK_QUIET};
    int room = side_room(&hud->pen, input), top = margin;
    if (input->layout->shown[VIEW_MIRROR] && room < pen_pixels(&hud->pen, 170)) {
        top += input->layout->views[VIEW_MIRROR].region.rect.bottom;
        room = hud_frame(input).right - 2 * margin;
    }
    return add_panel(&hud->pen, lines, count, room, AT_LEFT, margin, top, PANEL_COLOR);
}

static bool fits(Pen *pen, const char *text, int room) {
    return pen_measure(pen, text, INK_QUIET, INT32_MAX) + 2 * pen_pixels(pen, PADDING) <= room;
}

// Without its labels in a narrow window, and not at all in a narrower.
static void add_modes(Pen *pen, const HudInput *input) {
    const Settings *settings = &input->game->settings;
    int margin = pen_pixels(pen, MARGIN), room = side_room(pen, input);
    for (int labelled = 1; labelled >= 0; labelled--) {
        char text[96];
        snprintf(text, sizeof text, "%s%s" DOT "%s%s" DOT "%s%s", labelled ? "Outline: " : "",
                 outline_style_name(settings->outline.style), labelled ? "Clicks: " : "",
                 select_mode_name(settings->select.mode), labelled ? "Camera: " : "",
                 camera_mode_name(settings->camera_mode));
        if (fits(pen, text, room)) {
            add_panel(pen, &(PanelLine){.text = text, .ink = INK_QUIET}, 1, room, AT_RIGHT,
                      hud_frame(input).right - margin, margin, PANEL_COLOR);
            return;
        }
    }
}

static bool is_lost(const HudInput *input) {
    const View *view = &input->layout->views[VIEW_MAIN];
    Frustum frustum = view_frustum(view, view->region.rect);
    TreeSweep sweep;
    TreeSpan span;
    tree_sweep_start(&sweep, &input->game->picker.tree, &frustum);
    return input->game->level->scene.count && !tree_sweep_next(&sweep, &span);
}

// The bottom row ends at the minimap.
static int bottom_room(const Pen *pen, const HudInput *input) {
    int end = input->layout->shown[VIEW_MINIMAP]
                  ? input->layout->views[VIEW_MINIMAP].region.rect.left
                  : hud_frame(input).right;
    return end - 2 * pen_pixels(pen, MARGIN);
}

// In a narrow window the middle goes first, so that the way to the help stays.
static Rect add_hint(Pen *pen, const HudInput *input) {
    static const char *const hints[] = {"Click or drag to select" DOT "Right-click to move" DOT,
                                        "Click to select" DOT, ""};
    char key[48], text[LABEL_BYTES];
    hud_key_label(input, ACTION_HELP, key, sizeof key);
    int room = bottom_room(pen, input), margin = pen_pixels(pen, MARGIN);
    for (size_t i = 0; i < COUNT_OF(hints); i++) {
        snprintf(text, sizeof text, "%s%s for help", hints[i], key[0] ? key : "Bind key.help");
        if (fits(pen, text, room))
            break;
    }
    hud_key_label(input, ACTION_RESET_CAMERA, key, sizeof key);
    if (key[0] && is_lost(input))
        snprintf(text, sizeof text, "Nothing is in view" DOT "%s resets the camera", key);
    return add_panel(pen, &(PanelLine){.text = text, .ink = INK_QUIET}, 1, room, AT_LEFT, margin,
                     margin - hud_frame(input).bottom, PANEL_COLOR);
}

// Returns the top of the row, or `bottom` without one.
static int add_groups(Pen *pen, const HudInput *input, int bottom) {
    int gap = pen_pixels(pen, GAP), left = pen_pixels(pen, MARGIN), top = bottom;
    for (int group = 0; group < GROUP_COUNT; group++) {
        size_t size = input->game->groups.members[group].count;
        char key[48], text[96];
        if (!size)
            continue;
        hud_key_label(input, (Action)(ACTION_GROUP_1 + group), key, sizeof key);
        snprintf(text, sizeof text, "Group %s" DOT "%s", key, count_text(size).text);
        int room = bottom_room(pen, input);
        if (left + pen_measure(pen, text, INK_BODY, room) + gap > room) {
            left = pen_pixels(pen, MARGIN);
            bottom = top;
        }
        Rect rect = add_panel(pen, &(PanelLine){.text = text, .ink = INK_BODY}, 1, room, AT_LEFT,
                              left, gap - bottom, PANEL_COLOR);
        left = rect.right + gap;
        top = rect.top;
    }
    return top;
}

static void add_legend(Pen *pen, const HudInput *input, int top) {
    const PanelLine lines[] = {
        {.text = "Stencil buffer", .ink = INK_TITLE},
        {"0x00  untouched", INK_BODY, stencil_value_color(0)},
        {"0x01  in one shadow volume", INK_BODY, stencil_value_color(1)},
        {"0x02  in two", INK_BODY, stencil_value_color(2)},
        {"0x03  in three", INK_BODY, stencil_value_color(3)},
        {"0x40  selected silhouette", INK_BODY, stencil_value_color(STENCIL_OUTLINE)},
        {"0x41  selected, in shadow", INK_BODY, stencil_value_color(STENCIL_OUTLINE | 1)},
        {"0x80  inside a shaped view", INK_BODY, stencil_value_color(STENCIL_VIEW)},
        {"0xC0  selected, in such a view", INK_BODY,
         stencil_value_color(STENCIL_VIEW | STENCIL_OUTLINE)}};
    add_panel(pen, lines, (int)COUNT_OF(lines), hud_frame(input).right, AT_LEFT,
              pen_pixels(pen, MARGIN), top + pen_pixels(pen, GAP), PANEL_COLOR);
}

static void add_notice(Pen *pen, const HudInput *input, int bottom) {
    const Notice *notice = input->notice;
    char texts[NOTICE_LINES][LABEL_BYTES];
    PanelLine lines[NOTICE_LINES];
    int padding = pen_pixels(pen, PADDING), count = 0;
    int room = MIN(hud_frame(input).right - 4 * padding, pen_pixels(pen, 760));
    for (const char *rest = notice->text; *rest && count < NOTICE_LINES; count++) {
        lines[count] =
            (PanelLine){.text = count == NOTICE_LINES - 1 ? rest : texts[count], .ink = INK_BODY};
        rest = pen_break_line(pen, rest, INK_BODY, room - 2 * padding, texts[count]);
    }
    if (!count)
        return;
    Rect rect = add_panel(pen, lines, count, room, AT_CENTER, hud_frame(input).right / 2,
                          2 * padding - bottom,
                          notice->is_problem ? (Color){112, 26, 26, 240} : PANEL_COLOR);
    if (notice->has_bar) {
        Rect bar = {rect.left, rect.bottom + padding / 3, rect.right,
                    rect.bottom + padding * 3 / 4};
        overlay_add_box(pen->overlay, LAYER_WINDOW, bar, 0, 0, PANEL_COLOR);
        bar.right = bar.left + (int)(rect_width(bar) * notice->progress);
        overlay_add_box(pen->overlay, LAYER_WINDOW, bar, 0, 0, INK_ACCENT.color);
    }
}

static void add_panels(Hud *hud, const HudInput *input) {
    Pen *pen = &hud->pen;
    Rect selection = add_selection(hud, input);
    add_modes(pen, input);
    if (input->game->settings.view_show == SHOW_STENCIL)
        add_legend(pen, input, selection.bottom);
    int bottom = add_groups(pen, input, add_hint(pen, input).top);
    if (input->game->tick < input->notice->until)
        add_notice(pen, input, bottom);
}

void hud_add(Hud *hud, const HudInput *input, Overlay *overlay) {
    const Game *game = input->game;
    if (!game->settings.hud && !game->show_help && !hud->shows_input)
        return;
    bool has_font = pen_begin(&hud->pen, overlay, input->layout->size.scale);
    // In a small window the help needs all of it.
    bool crowded =
        game->show_help && (input->layout->size.width < 700 || input->layout->size.height < 560);
    if (has_font && game->settings.hud && !crowded)
        add_panels(hud, input);
    else if (has_font && hud->shows_input && game->tick < input->notice->until)
        add_notice(&hud->pen, input, hud_frame(input).bottom);
    if (has_font && game->show_help)
        hud_add_help(&hud->pen, input);
    if (hud->shows_input)
        hud_add_input(&hud->pen, input, has_font);
}

void hud_forget_scene(Hud *hud) {
    text_clear(&hud->summary);
}

void hud_free(Hud *hud) {
    pen_free(&hud->pen);
    text_free(&hud->summary);
}
