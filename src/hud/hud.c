#include "hud/hud.h"

#include "core/gpu/stencil_bits.h"
#include "core/select/groups.h"
#include "hud/hands.h"
#include "hud/help.h"
#include "hud/panel.h"
#include "level/clip_names.h"
#include "level/stencil_colors.h"

#include <stdio.h>

#define DOT "  \xC2\xB7  "
enum { MARGIN = 12, GAP = 6, NAMED = 3, NOTICE_LINES = 5 };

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

// That of the first of the selected. False if it plays none.
static bool describe_clip(const Level *level, char text[LABEL_BYTES]) {
    const Scene *scene = &level->scene;
    Slot first = NO_SLOT;
    for (uint32_t i = 0; level->animator && i < scene->selected_count; i++)
        first = MIN(first, scene->selected[i]);
    uint32_t clip = first == NO_SLOT ? NO_CLIP : animator_cue(level->animator, scene, first).clip;
    if (clip == NO_CLIP)
        return false;
    const Skeleton *skeleton = animator_skeleton(level->animator, scene->entities[first].kind);
    snprintf(text, LABEL_BYTES, "Clip %u of %zu: %s", clip + 1, skeleton->clips.count,
             clip_short_name(skeleton, clip));
    return true;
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
    if (describe_clip(level, clip))
        lines[count++] = (PanelLine){.text = clip, .ink = INK_BODY};
    if (input->frame->hovered != NO_SLOT)
        snprintf(pointed, sizeof pointed, "Pointing at %s",
                 level_name_of(level, input->frame->hovered));
    else
        snprintf(pointed, sizeof pointed, "%s in the box",
                 count_text(input->frame->preview->count).text);
    if (input->frame->preview->count)
        lines[count++] = (PanelLine){.text = pointed, .ink = INK_QUIET};
    int room = side_room(&hud->pen, input), top = margin;
    if (input->frame->layout.shown[VIEW_MIRROR] && room < pen_pixels(&hud->pen, 170)) {
        top += input->frame->layout.views[VIEW_MIRROR].region.rect.bottom;
        room = frame_rect(input->frame).right - 2 * margin;
    }
    return panel_add(&hud->pen, lines, count, room, AT_LEFT, margin, top, PANEL_COLOR);
}

static bool fits(Pen *pen, const char *text, int room) {
    return pen_measure(pen, text, INK_QUIET, INT32_MAX) + 2 * pen_pixels(pen, PANEL_PADDING) <=
           room;
}

// Without its labels in a narrow window, and not at all in a narrower.
static void add_modes(Pen *pen, const HudInput *input) {
    const Settings *settings = input->frame->settings;
    int margin = pen_pixels(pen, MARGIN), room = side_room(pen, input);
    for (int labelled = 1; labelled >= 0; labelled--) {
        char text[96];
        snprintf(text, sizeof text, "%s%s" DOT "%s%s" DOT "%s%s", labelled ? "Outline: " : "",
                 outline_style_name(settings->outline.style), labelled ? "Clicks: " : "",
                 select_mode_name(settings->select.mode), labelled ? "Camera: " : "",
                 camera_mode_name(settings->camera_mode));
        if (fits(pen, text, room)) {
            panel_add(pen, &(PanelLine){.text = text, .ink = INK_QUIET}, 1, room, AT_RIGHT,
                      frame_rect(input->frame).right - margin, margin, PANEL_COLOR);
            return;
        }
    }
}

// The bottom row ends at the minimap.
static int bottom_room(const Pen *pen, const HudInput *input) {
    int end = input->frame->layout.shown[VIEW_MINIMAP]
                  ? input->frame->layout.views[VIEW_MINIMAP].region.rect.left
                  : frame_rect(input->frame).right;
    return end - 2 * pen_pixels(pen, MARGIN);
}

// In a narrow window the middle goes first, so that the way to the help stays.
static Rect add_hint(Pen *pen, const HudInput *input) {
    static const char *const hints[] = {"Click or drag to select" DOT "Right-click to move" DOT,
                                        "Click to select" DOT, ""};
    char key[48], text[LABEL_BYTES];
    key_label(input->key_names, &input->frame->settings->bindings, ACTION_HELP, key, sizeof key);
    int room = bottom_room(pen, input), margin = pen_pixels(pen, MARGIN);
    for (size_t i = 0; i < COUNT_OF(hints); i++) {
        snprintf(text, sizeof text, "%s%s for help", hints[i], key[0] ? key : "Bind key.help");
        if (fits(pen, text, room))
            break;
    }
    key_label(input->key_names, &input->frame->settings->bindings, ACTION_RESET_CAMERA, key,
              sizeof key);
    if (key[0] && input->frame->has_nothing_in_view)
        snprintf(text, sizeof text, "Nothing is in view" DOT "%s resets the camera", key);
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

static void add_panels(Hud *hud, const HudInput *input) {
    Pen *pen = &hud->pen;
    Rect selection = add_selection(hud, input);
    add_modes(pen, input);
    if (input->frame->settings->view_show == SHOW_STENCIL)
        add_legend(pen, input, selection.bottom);
    int bottom = add_groups(pen, input, add_hint(pen, input).top);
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
