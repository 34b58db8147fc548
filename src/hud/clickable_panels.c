#include "hud/clickable_panels.h"

#include <stdio.h>

enum { CHIP_COUNT_GAP = 4 }; // points between a kind's name and its count
static const Color CHIP_COLOR = {58, 68, 84, 235}, HOVERED_COLOR = {88, 104, 128, 245};

// Writes one line, centred vertically in the rectangle. Returns the text's width in pixels.
static int write_within(TextPainter *painter, const char *text, TextStyle style, Rect rect,
                        Anchor anchor) {
    int inset = text_painter_pixels(painter, PANEL_INSET), max_width = rect_width(rect) - 2 * inset;
    if (max_width < inset)
        return 0;
    int width = text_painter_measure(painter, text, style, max_width);
    text_painter_write(
        painter, text, style, max_width, rect.left + inset + (max_width - width) * (int)anchor / 2,
        rect.top + (rect_height(rect) - text_painter_line_height(painter, style)) / 2);
    return width;
}

static void add_chip(TextPainter *painter, const Frame *frame, KeyNames key_names,
                     const Chip *chip) {
    bool is_hovered = chip == frame_pointed_chip(frame);
    char key[KEY_LABEL_BYTES];
    Rect rect = chip->rect;
    Color resting_color = chip->is_group ? PANEL_COLOR : CHIP_COLOR;
    text_painter_panel(painter, rect, is_hovered ? HOVERED_COLOR : resting_color);
    if (chip->is_group) {
        key_label(key_names, &frame->settings->bindings, (Action)(ACTION_GROUP_1 + chip->number),
                  key, sizeof key);
        rect.left += write_within(painter, key, STYLE_ACCENT, rect, AT_LEFT);
        write_within(painter, line_format("\xC3\x97%s", count_text(chip->count).text).text,
                     STYLE_BODY, rect, AT_RIGHT);
    } else {
        rect.right -=
            write_within(painter, count_text(chip->count).text, STYLE_ACCENT, rect, AT_RIGHT) +
            text_painter_pixels(painter, CHIP_COUNT_GAP);
        write_within(painter, names_get(&frame->level->kinds, chip->number), STYLE_BODY, rect,
                     AT_LEFT);
    }
}

static void add_title(TextPainter *painter, const Frame *frame, Rect row) {
    const Scene *scene = &frame->level->scene;
    const Chip *chip = frame_pointed_chip(frame);
    Teams teams = level_teams(frame->level, frame->settings);
    char aside[LABEL_BYTES];
    Line title = line_format(
        "%s selected", scene->selected_count ? count_text(scene->selected_count).text : "Nothing");
    if (scene->selected_count == 1 && teams_is_foreign(&teams, scene->selected[0]))
        title = line_format("Team %s",
                            names_get(&frame->level->teams, teams.by_slot[scene->selected[0]] - 1));
    row.left += write_within(painter, title.text, STYLE_TITLE, row, AT_LEFT) +
                text_painter_pixels(painter, PANEL_INSET);
    if (chip)
        write_within(painter,
                     chip->is_group ? "Click recalls the group"
                                    : "Click keeps" DOT "Shift+click drops",
                     STYLE_QUIET, row, AT_RIGHT);
    else if (panel_text_pointed(frame, aside) || (!frame->panels.has_details && frame->shows_clip &&
                                                  panel_text_clip(frame->level, aside)))
        write_within(painter, aside, STYLE_QUIET, row, AT_RIGHT);
}

static void add_selection(TextPainter *painter, const Frame *frame, Text *names) {
    Rect rect = frame->panels.rects[PANEL_SELECTION];
    char clip[LABEL_BYTES];
    text_painter_panel(painter, rect, PANEL_COLOR);
    add_title(painter, frame,
              (Rect){rect.left, rect.top, rect.right,
                     rect.top + text_painter_pixels(painter, TITLE_ROW)});
    if (!frame->panels.has_details)
        return;
    rect.top = rect.bottom - text_painter_pixels(painter, TEXT_ROW + PANEL_INSET);
    if (frame->shows_clip && panel_text_clip(frame->level, clip))
        rect.right -= write_within(painter, clip, STYLE_BODY, rect, AT_RIGHT) +
                      text_painter_pixels(painter, PANEL_INSET);
    text_clear(names);
    panel_text_names(frame->level, names);
    write_within(painter, text_string(names), STYLE_QUIET, rect, AT_LEFT);
}

static void add_bar(TextPainter *painter, Rect rect, const char *text) {
    if (rect_is_empty(rect))
        return;
    text_painter_panel(painter, rect, PANEL_COLOR);
    write_within(painter, text, STYLE_QUIET, rect, AT_CENTER);
}

int clickable_panels_add(TextPainter *painter, const Frame *frame, KeyNames key_names,
                         Text *names) {
    const Panels *panels = &frame->panels;
    char text[LABEL_BYTES];
    if (rect_is_empty(panels->rects[PANEL_SELECTION]))
        return frame_rect(frame).bottom;
    add_selection(painter, frame, names);
    panel_text_modes(painter, frame->settings, rect_width(panels->rects[PANEL_MODES]), text);
    add_bar(painter, panels->rects[PANEL_MODES], text);
    panel_text_hint(painter, frame, key_names, rect_width(panels->rects[PANEL_HINT]), text);
    add_bar(painter, panels->rects[PANEL_HINT], text);
    if (!rect_is_empty(panels->rects[PANEL_LEGEND])) {
        PanelLine lines[LEGEND_ROWS];
        panel_text_legend(lines);
        panel_fill(painter, lines, LEGEND_ROWS, panels->rects[PANEL_LEGEND], PANEL_COLOR);
    }
    int top = panels->rects[PANEL_HINT].top;
    for (const Chip *chip = panels->chips; chip < panels->chips + panels->chip_count; chip++) {
        add_chip(painter, frame, key_names, chip);
        top = chip->is_group ? MIN(top, chip->rect.top) : top;
    }
    return top;
}
