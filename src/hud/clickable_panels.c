#include "hud/clickable_panels.h"

#include <stdio.h>

static const Color CHIP_COLOR = {58, 68, 84, 235}, POINTED_COLOR = {88, 104, 128, 245};

// In the middle of the rectangle's height. Returns its width.
static int write_within(Pen *pen, const char *text, Ink ink, Rect rect, Anchor anchor) {
    int inset = pen_pixels(pen, PANEL_INSET), room = rect_width(rect) - 2 * inset;
    if (room < inset)
        return 0;
    int width = pen_measure(pen, text, ink, room);
    pen_write(pen, text, ink, room, rect.left + inset + (room - width) * (int)anchor / 2,
              rect.top + (rect_height(rect) - pen_line_height(pen, ink)) / 2);
    return width;
}

static void add_chip(Pen *pen, const Frame *frame, KeyNames key_names, const Chip *chip) {
    bool is_pointed = chip == frame_pointed_chip(frame);
    char key[48];
    Rect rect = chip->rect;
    pen_panel(pen, rect, is_pointed ? POINTED_COLOR : chip->is_group ? PANEL_COLOR : CHIP_COLOR);
    if (chip->is_group) {
        key_label(key_names, &frame->settings->bindings, (Action)(ACTION_GROUP_1 + chip->number),
                  key, sizeof key);
        rect.left += write_within(pen, key, INK_ACCENT, rect, AT_LEFT);
        write_within(pen, line_format("\xC3\x97%s", count_text(chip->count).text).text, INK_BODY,
                     rect, AT_RIGHT);
    } else {
        rect.right -= write_within(pen, count_text(chip->count).text, INK_ACCENT, rect, AT_RIGHT) +
                      pen_pixels(pen, 4);
        write_within(pen, names_get(&frame->level->kinds, chip->number), INK_BODY, rect, AT_LEFT);
    }
}

static void add_title(Pen *pen, const Frame *frame, Rect row) {
    const Scene *scene = &frame->level->scene;
    const Chip *chip = frame_pointed_chip(frame);
    Teams sides = level_teams(frame->level, frame->settings);
    char aside[LABEL_BYTES];
    Line title = line_format(
        "%s selected", scene->selected_count ? count_text(scene->selected_count).text : "Nothing");
    if (scene->selected_count == 1 && teams_is_foreign(&sides, scene->selected[0]))
        title = line_format("Team %s",
                            names_get(&frame->level->teams, sides.by_slot[scene->selected[0]] - 1));
    row.left +=
        write_within(pen, title.text, INK_TITLE, row, AT_LEFT) + pen_pixels(pen, PANEL_INSET);
    if (chip)
        write_within(
            pen, chip->is_group ? "Click recalls the group" : "Click keeps" DOT "Shift+click drops",
            INK_QUIET, row, AT_RIGHT);
    else if (wording_pointed(frame, aside) ||
             (!frame->panels.has_details && wording_clip(frame->level, aside)))
        write_within(pen, aside, INK_QUIET, row, AT_RIGHT);
}

static void add_selection(Pen *pen, const Frame *frame, Text *names) {
    Rect rect = frame->panels.rects[PANEL_SELECTION];
    char clip[LABEL_BYTES];
    pen_panel(pen, rect, PANEL_COLOR);
    add_title(pen, frame,
              (Rect){rect.left, rect.top, rect.right, rect.top + pen_pixels(pen, TITLE_ROW)});
    if (!frame->panels.has_details)
        return;
    rect.top = rect.bottom - pen_pixels(pen, TEXT_ROW + PANEL_INSET);
    if (wording_clip(frame->level, clip))
        rect.right -=
            write_within(pen, clip, INK_BODY, rect, AT_RIGHT) + pen_pixels(pen, PANEL_INSET);
    text_clear(names);
    wording_names(frame->level, names);
    write_within(pen, text_string(names), INK_QUIET, rect, AT_LEFT);
}

static void add_bar(Pen *pen, Rect rect, const char *text) {
    if (rect_is_empty(rect))
        return;
    pen_panel(pen, rect, PANEL_COLOR);
    write_within(pen, text, INK_QUIET, rect, AT_CENTER);
}

int board_add(Pen *pen, const Frame *frame, KeyNames key_names, Text *names) {
    const Panels *panels = &frame->panels;
    char text[LABEL_BYTES];
    if (rect_is_empty(panels->rects[PANEL_SELECTION]))
        return frame_rect(frame).bottom;
    add_selection(pen, frame, names);
    wording_modes(pen, frame->settings, rect_width(panels->rects[PANEL_MODES]), text);
    add_bar(pen, panels->rects[PANEL_MODES], text);
    wording_hint(pen, frame, key_names, rect_width(panels->rects[PANEL_HINT]), text);
    add_bar(pen, panels->rects[PANEL_HINT], text);
    if (!rect_is_empty(panels->rects[PANEL_LEGEND])) {
        PanelLine lines[LEGEND_ROWS];
        wording_legend(lines);
        panel_fill(pen, lines, LEGEND_ROWS, panels->rects[PANEL_LEGEND], PANEL_COLOR);
    }
    int top = panels->rects[PANEL_HINT].top;
    for (const Chip *chip = panels->chips; chip < panels->chips + panels->chip_count; chip++) {
        add_chip(pen, frame, key_names, chip);
        top = chip->is_group ? MIN(top, chip->rect.top) : top;
    }
    return top;
}
