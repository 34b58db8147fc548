// Besides the notice, the panels that are laid out here are version 1's, which fit their text and
// let clicks through. Later versions use clickable_panels.c.
#include "hud/hud.h"

#include "hud/clickable_panels.h"
#include "hud/help.h"
#include "hud/input_display.h"

#include <stdio.h>

// A selection of more than MAX_NAMED units is summarised by kind.
enum { MAX_NAMED = 3, NOTICE_LINES = 5 };
// In points.
enum {
    MARGIN = 12,
    GAP = 6,
    MIN_SIDE_PANEL_WIDTH = 170,
    MAX_SIDE_PANEL_WIDTH = 420,
    MAX_NOTICE_WIDTH = 760
};
// A window that is narrower or shorter than this, in points, shows the help without the panels.
enum { SMALL_WINDOW_WIDTH = 700, SMALL_WINDOW_HEIGHT = 560 };
#define PROBLEM_COLOR ((Color){112, 26, 26, 240})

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
        if (level->scene.selected_count <= MAX_NAMED)
            panel_text_names(level, &hud->summary);
        else
            count_kinds(level, &hud->summary);
    }
    return text_string(&hud->summary);
}

// Returns the most pixels that a top corner's panel may span, keeping clear of the mirror view.
static int side_panel_width(const TextPainter *painter, const HudInput *input) {
    int margin = text_painter_pixels(painter, MARGIN);
    if (input->frame->layout.shown[VIEW_MIRROR])
        return input->frame->layout.views[VIEW_MIRROR].region.rect.left - 2 * margin;
    return MIN(frame_rect(input->frame).right / 2 - 2 * margin,
               text_painter_pixels(painter, MAX_SIDE_PANEL_WIDTH));
}

// The selection's panel goes under the mirror view, if there is no room beside it.
static Rect add_selection(Hud *hud, const HudInput *input) {
    const Level *level = input->frame->level;
    char title[48] = "Nothing selected", clip[LABEL_BYTES], pointed[LABEL_BYTES];
    PanelLine lines[4] = {{.text = title, .style = STYLE_TITLE}};
    int count = 1, margin = text_painter_pixels(&hud->painter, MARGIN);
    if (level->scene.selected_count) {
        snprintf(title, sizeof title, "%s selected", count_text(level->scene.selected_count).text);
        lines[count++] = (PanelLine){.text = selection_summary(hud, level), .style = STYLE_ACCENT};
    }
    if (input->frame->shows_clip && panel_text_clip(level, clip))
        lines[count++] = (PanelLine){.text = clip, .style = STYLE_BODY};
    if (panel_text_pointed(input->frame, pointed))
        lines[count++] = (PanelLine){.text = pointed, .style = STYLE_QUIET};
    int max_width = side_panel_width(&hud->painter, input), top = margin;
    if (input->frame->layout.shown[VIEW_MIRROR] &&
        max_width < text_painter_pixels(&hud->painter, MIN_SIDE_PANEL_WIDTH)) {
        top += input->frame->layout.views[VIEW_MIRROR].region.rect.bottom;
        max_width = frame_rect(input->frame).right - 2 * margin;
    }
    return panel_add(&hud->painter, lines, count, max_width, AT_LEFT, margin, top, PANEL_COLOR);
}

static void add_modes(TextPainter *painter, const HudInput *input) {
    int margin = text_painter_pixels(painter, MARGIN), max_width = side_panel_width(painter, input);
    char text[LABEL_BYTES];
    if (panel_text_modes(painter, input->frame->settings, max_width, text))
        panel_add(painter, &(PanelLine){.text = text, .style = STYLE_QUIET}, 1, max_width, AT_RIGHT,
                  frame_rect(input->frame).right - margin, margin, PANEL_COLOR);
}

// Returns the pixels that the bottom row may span, up to the minimap.
static int bottom_row_width(const TextPainter *painter, const HudInput *input) {
    int end = input->frame->layout.shown[VIEW_MINIMAP]
                  ? input->frame->layout.views[VIEW_MINIMAP].region.rect.left
                  : frame_rect(input->frame).right;
    return end - 2 * text_painter_pixels(painter, MARGIN);
}

static Rect add_hint(TextPainter *painter, const HudInput *input) {
    char text[LABEL_BYTES];
    int max_width = bottom_row_width(painter, input), margin = text_painter_pixels(painter, MARGIN);
    panel_text_hint(painter, input->frame, input->key_names, max_width, text);
    return panel_add(painter, &(PanelLine){.text = text, .style = STYLE_QUIET}, 1, max_width,
                     AT_LEFT, margin, margin - frame_rect(input->frame).bottom, PANEL_COLOR);
}

// Adds a panel for each control group, in rows above `bottom`. Returns the top of the highest row,
// or `bottom` if there are no groups.
static int add_groups(TextPainter *painter, const HudInput *input, int bottom) {
    int gap = text_painter_pixels(painter, GAP), left = text_painter_pixels(painter, MARGIN),
        top = bottom;
    for (int group = 0; group < GROUP_COUNT; group++) {
        size_t size = input->frame->groups[group].count;
        char key[KEY_LABEL_BYTES], text[96];
        if (!size)
            continue;
        key_label(input->key_names, &input->frame->settings->bindings,
                  (Action)(ACTION_GROUP_1 + group), key, sizeof key);
        snprintf(text, sizeof text, "Group %s" DOT "%s", key, count_text(size).text);
        int max_width = bottom_row_width(painter, input);
        if (left + text_painter_measure(painter, text, STYLE_BODY, max_width) + gap > max_width) {
            left = text_painter_pixels(painter, MARGIN);
            bottom = top;
        }
        Rect rect = panel_add(painter, &(PanelLine){.text = text, .style = STYLE_BODY}, 1,
                              max_width, AT_LEFT, left, gap - bottom, PANEL_COLOR);
        left = rect.right + gap;
        top = rect.top;
    }
    return top;
}

static void add_legend(TextPainter *painter, const HudInput *input, int top) {
    PanelLine lines[LEGEND_ROWS];
    panel_text_legend(lines);
    panel_add(painter, lines, (int)COUNT_OF(lines), frame_rect(input->frame).right, AT_LEFT,
              text_painter_pixels(painter, MARGIN), top + text_painter_pixels(painter, GAP),
              PANEL_COLOR);
}

static void add_notice(TextPainter *painter, const HudInput *input, int bottom) {
    const Notice *notice = input->notice;
    char texts[NOTICE_LINES][LABEL_BYTES];
    PanelLine lines[NOTICE_LINES];
    int padding = text_painter_pixels(painter, PANEL_PADDING), count = 0;
    int max_width = MIN(frame_rect(input->frame).right - 4 * padding,
                        text_painter_pixels(painter, MAX_NOTICE_WIDTH));
    for (const char *rest = notice->text; *rest && count < NOTICE_LINES; count++) {
        lines[count] = (PanelLine){.text = count == NOTICE_LINES - 1 ? rest : texts[count],
                                   .style = STYLE_BODY};
        rest = text_painter_break_line(painter, rest, STYLE_BODY, max_width - 2 * padding,
                                       texts[count]);
    }
    if (!count)
        return;
    Rect rect =
        panel_add(painter, lines, count, max_width, AT_CENTER, frame_rect(input->frame).right / 2,
                  2 * padding - bottom, notice->is_problem ? PROBLEM_COLOR : PANEL_COLOR);
    if (notice->has_bar) {
        Rect bar = {rect.left, rect.bottom + padding / 3, rect.right,
                    rect.bottom + padding * 3 / 4};
        overlay_add_box(painter->overlay, LAYER_WINDOW, bar, 0, 0, PANEL_COLOR);
        bar.right = bar.left + (int)(rect_width(bar) * notice->progress);
        overlay_add_box(painter->overlay, LAYER_WINDOW, bar, 0, 0, STYLE_ACCENT.color);
    }
}

// Returns the top of the rows at the bottom.
static int add_legacy_panels(Hud *hud, const HudInput *input) {
    TextPainter *painter = &hud->painter;
    Rect selection = add_selection(hud, input);
    add_modes(painter, input);
    if (input->frame->settings->view_show == SHOW_STENCIL)
        add_legend(painter, input, selection.bottom);
    return add_groups(painter, input, add_hint(painter, input).top);
}

static void add_panels(Hud *hud, const HudInput *input) {
    TextPainter *painter = &hud->painter;
    int bottom = input->frame->settings->behavior.panels_take_clicks
                     ? clickable_panels_add(painter, input->frame, input->key_names, &hud->summary)
                     : add_legacy_panels(hud, input);
    if (input->frame->tick < input->notice->until)
        add_notice(painter, input, bottom);
}

bool hud_has_anything(const Frame *frame, bool shows_input) {
    return frame->settings->hud || frame->shows_help || shows_input;
}

void hud_add(Hud *hud, const HudInput *input) {
    const Frame *frame = input->frame;
    WindowSize size = frame->layout.size;
    text_painter_begin(&hud->painter, input->typesetter, frame->overlay, size.scale);
    bool has_font = input->typesetter.fonts != NULL;
    // In a small window the help needs all of it.
    bool help_fills_window =
        frame->shows_help && (size.width < SMALL_WINDOW_WIDTH || size.height < SMALL_WINDOW_HEIGHT);
    if (has_font && frame->settings->hud && !help_fills_window)
        add_panels(hud, input);
    else if (has_font && input->shows_input && frame->tick < input->notice->until)
        add_notice(&hud->painter, input, frame_rect(frame).bottom);
    if (has_font && frame->shows_help)
        help_add(&hud->painter, frame, input->key_names);
    if (input->shows_input)
        input_display_add(&hud->painter, frame, has_font);
}

void hud_forget_scene(Hud *hud) {
    text_clear(&hud->summary);
}

void hud_free(Hud *hud) {
    text_painter_free(&hud->painter);
    text_free(&hud->summary);
}
