#include "hud/hud.h"

#include "hud/clickable_panels.h"
#include "hud/help.h"
#include "hud/input_display.h"

#include <stdio.h>

// All here but the notice is version 1's HUD, whose panels fit their text and let clicks through.
enum { MARGIN = 12, GAP = 6, NAMED = 3, NOTICE_LINES = 5 };

static void count_kinds(const Level *level, Text *summary) {
    const Scene *scene = &level->scene;
    uint32_t *counts = calloc(level->kinds.starts.count, sizeof *counts);
    for (uint32_t i = 0; counts && i < scene->selected_count; i++)
        counts[scene->entities[scene->selected[i]].kind]++;
    for (uint32_t kind = 0; counts && kind < level->kinds.starts.count; kind++)
        if (counts[kind] && summary->length < LABEL_BYTES)
            text_printf(summary, "%s%s" TIMES "%s", summary->length ? ", " : "",
                        count_text(counts[kind]).text, names_get(&level->kinds, kind));
    free(counts);
}

static const char *selection_summary(Hud *hud, const Level *level) {
    if (!hud->summary.length || hud->summary_version != level->scene.selection_version) {
        hud->summary_version = level->scene.selection_version;
        text_clear(&hud->summary);
        (level->scene.selected_count <= NAMED ? wording_names : count_kinds)(level, &hud->summary);
    }
    return text_string(&hud->summary);
}

// The side panels keep clear of the mirror between them.
static int side_room(const Pen *pen, const HudInput *input) {
    int margin = pen_pixels(pen, MARGIN);
    if (input->frame->layout.shown[VIEW_MIRROR])
        return input->frame->layout.views[VIEW_MIRROR].region.rect.left - 2 * margin;
    return MIN(frame_rect(input->frame).right / 2 - 2 * margin, pen_pixels(pen, 420));
}

// Under the mirror, if there is no room beside it.
static Rect add_selection(Hud *hud, const HudInput *input) {
    const Level *level = input->frame->level;
    char title[48] = "Nothing selected", clip[LABEL_BYTES], pointed[LABEL_BYTES];
    PanelLine lines[4] = {{.text = title, .ink = INK_TITLE}};
    int count = 1, margin = pen_pixels(&hud->pen, MARGIN);
    if (level->scene.selected_count) {
        snprintf(title, sizeof title, "%s selected", count_text(level->scene.selected_count).text);
        lines[count++] = (PanelLine){.text = selection_summary(hud, level), .ink = INK_ACCENT};
    }
    if (wording_clip(level, clip))
        lines[count++] = (PanelLine){.text = clip, .ink = INK_BODY};
    if (wording_pointed(input->frame, pointed))
        lines[count++] = (PanelLine){.text = pointed, .ink = INK_QUIET};
    int room = side_room(&hud->pen, input), top = margin;
    if (input->frame->layout.shown[VIEW_MIRROR] && room < pen_pixels(&hud->pen, 170)) {
        top += input->frame->layout.views[VIEW_MIRROR].region.rect.bottom;
        room = frame_rect(input->frame).right - 2 * margin;
    }
    return panel_add(&hud->pen, lines, count, room, AT_LEFT, margin, top, PANEL_COLOR);
}

static void add_modes(Pen *pen, const HudInput *input) {
    int margin = pen_pixels(pen, MARGIN), room = side_room(pen, input);
    char text[LABEL_BYTES];
    if (wording_modes(pen, input->frame->settings, room, text))
        panel_add(pen, &(PanelLine){.text = text, .ink = INK_QUIET}, 1, room, AT_RIGHT,
                  frame_rect(input->frame).right - margin, margin, PANEL_COLOR);
}

// The bottom row ends at the minimap.
static int bottom_room(const Pen *pen, const HudInput *input) {
    int end = input->frame->layout.shown[VIEW_MINIMAP]
                  ? input->frame->layout.views[VIEW_MINIMAP].region.rect.left
                  : frame_rect(input->frame).right;
    return end - 2 * pen_pixels(pen, MARGIN);
}

static Rect add_hint(Pen *pen, const HudInput *input) {
    char text[LABEL_BYTES];
    int room = bottom_room(pen, input), margin = pen_pixels(pen, MARGIN);
    wording_hint(pen, input->frame, input->key_names, room, text);
    return panel_add(pen, &(PanelLine){.text = text, .ink = INK_QUIET}, 1, room, AT_LEFT, margin,
                     margin - frame_rect(input->frame).bottom, PANEL_COLOR);
}

// Returns the top of the row, or `bottom` without one.
static int add_groups(Pen *pen, const HudInput *input, int bottom) {
    int gap = pen_pixels(pen, GAP), left = pen_pixels(pen, MARGIN), top = bottom;
    for (int group = 0; group < GROUP_COUNT; group++) {
        size_t size = input->frame->groups[group].count;
        char key[48], text[96];
        if (!size)
            continue;
        key_label(input->key_names, &input->frame->settings->bindings,
                  (Action)(ACTION_GROUP_1 + group), key, sizeof key);
        snprintf(text, sizeof text, "Group %s" DOT "%s", key, count_text(size).text);
        int room = bottom_room(pen, input);
        if (left + pen_measure(pen, text, INK_BODY, room) + gap > room) {
            left = pen_pixels(pen, MARGIN);
            bottom = top;
        }
        Rect rect = panel_add(pen, &(PanelLine){.text = text, .ink = INK_BODY}, 1, room, AT_LEFT,
                              left, gap - bottom, PANEL_COLOR);
        left = rect.right + gap;
        top = rect.top;
    }
    return top;
}

static void add_legend(Pen *pen, const HudInput *input, int top) {
    PanelLine lines[LEGEND_ROWS];
    wording_legend(lines);
    panel_add(pen, lines, (int)COUNT_OF(lines), frame_rect(input->frame).right, AT_LEFT,
              pen_pixels(pen, MARGIN), top + pen_pixels(pen, GAP), PANEL_COLOR);
}

static void add_notice(Pen *pen, const HudInput *input, int bottom) {
    const Notice *notice = input->notice;
    char texts[NOTICE_LINES][LABEL_BYTES];
    PanelLine lines[NOTICE_LINES];
    int padding = pen_pixels(pen, PANEL_PADDING), count = 0;
    int room = MIN(frame_rect(input->frame).right - 4 * padding, pen_pixels(pen, 760));
    for (const char *rest = notice->text; *rest && count < NOTICE_LINES; count++) {
        lines[count] =
            (PanelLine){.text = count == NOTICE_LINES - 1 ? rest : texts[count], .ink = INK_BODY};
        rest = pen_break_line(pen, rest, INK_BODY, room - 2 * padding, texts[count]);
    }
    if (!count)
        return;
    Rect rect = panel_add(pen, lines, count, room, AT_CENTER, frame_rect(input->frame).right / 2,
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

// Returns the top of the rows at the bottom.
static int add_loose_panels(Hud *hud, const HudInput *input) {
    Pen *pen = &hud->pen;
    Rect selection = add_selection(hud, input);
    add_modes(pen, input);
    if (input->frame->settings->view_show == SHOW_STENCIL)
        add_legend(pen, input, selection.bottom);
    return add_groups(pen, input, add_hint(pen, input).top);
}

static void add_panels(Hud *hud, const HudInput *input) {
    Pen *pen = &hud->pen;
    int bottom = input->frame->settings->conduct.panels_take_clicks
                     ? board_add(pen, input->frame, input->key_names, &hud->summary)
                     : add_loose_panels(hud, input);
    if (input->frame->tick < input->notice->until)
        add_notice(pen, input, bottom);
}

bool hud_has_anything(const Frame *frame, bool shows_hands) {
    return frame->settings->hud || frame->shows_help || shows_hands;
}

void hud_add(Hud *hud, const HudInput *input) {
    const Frame *frame = input->frame;
    WindowSize size = frame->layout.size;
    pen_begin(&hud->pen, input->typesetter, frame->overlay, size.scale);
    bool has_font = input->typesetter.fonts != NULL;
    // In a small window the help needs all of it.
    bool crowded = frame->shows_help && (size.width < 700 || size.height < 560);
    if (has_font && frame->settings->hud && !crowded)
        add_panels(hud, input);
    else if (has_font && input->shows_hands && frame->tick < input->notice->until)
        add_notice(&hud->pen, input, frame_rect(frame).bottom);
    if (has_font && frame->shows_help)
        help_add(&hud->pen, frame, input->key_names);
    if (input->shows_hands)
        hands_add(&hud->pen, frame, has_font);
}

void hud_forget_scene(Hud *hud) {
    text_clear(&hud->summary);
}

void hud_free(Hud *hud) {
    pen_free(&hud->pen);
    text_free(&hud->summary);
}
