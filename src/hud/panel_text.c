#include "hud/panel_text.h"

#include "anim/clip_names.h"
#include "core/gpu/stencil_bits.h"
#include "level/stencil_colors.h"

#include <stdio.h>
#include <string.h>

CountText count_text(size_t count) {
    CountText grouped;
    if (count < 1000)
        snprintf(grouped.text, sizeof grouped.text, "%zu", count);
    else if (count < 1000000)
        snprintf(grouped.text, sizeof grouped.text, "%zu,%03zu", count / 1000, count % 1000);
    else
        snprintf(grouped.text, sizeof grouped.text, "%zu,%03zu,%03zu", count / 1000000,
                 count / 1000 % 1000, count % 1000);
    return grouped;
}

void panel_text_names(const Level *level, Text *names) {
    const Scene *scene = &level->scene;
    for (uint32_t rank = 0; rank < scene->selected_count; rank++) {
        for (uint32_t i = 0; i < scene->selected_count; i++) {
            uint32_t earlier = 0;
            for (uint32_t j = 0; j < scene->selected_count; j++)
                earlier += scene->selected[j] < scene->selected[i];
            if (earlier == rank)
                text_printf(names, "%s%s", rank ? ", " : "",
                            level_name_of(level, scene->selected[i]));
        }
    }
}

bool panel_text_clip(const Level *level, char text[LABEL_BYTES]) {
    const Scene *scene = &level->scene;
    Slot first = NO_SLOT;
    for (uint32_t i = 0; level->animator && i < scene->selected_count; i++)
        first = MIN(first, scene->selected[i]);
    uint32_t clip =
        first == NO_SLOT ? NO_CLIP : animator_clip_time(level->animator, scene, first).clip;
    if (clip == NO_CLIP)
        return false;
    const Skeleton *skeleton = animator_skeleton(level->animator, scene->entities[first].kind);
    snprintf(text, LABEL_BYTES, "Clip %u of %zu: %s", clip + 1, skeleton->clips.count,
             clip_short_name(skeleton, clip));
    return true;
}

bool panel_text_pointed(const Frame *frame, char text[LABEL_BYTES]) {
    if (frame->hovered != NO_SLOT)
        snprintf(text, LABEL_BYTES, "Pointing at %s", level_name_of(frame->level, frame->hovered));
    else
        snprintf(text, LABEL_BYTES, "%s in the %s", count_text(frame->preview->count).text,
                 frame->settings->select.shape == DRAG_LASSO ? "lasso" : "box");
    return frame->preview->count > 0;
}

static bool fits(TextPainter *painter, const char *text, int max_width) {
    return text_painter_measure(painter, text, STYLE_QUIET, INT32_MAX) +
               2 * text_painter_pixels(painter, PANEL_PADDING) <=
           max_width;
}

bool panel_text_modes(TextPainter *painter, const Settings *settings, int max_width,
                      char text[LABEL_BYTES]) {
    for (int labelled = 1; labelled >= 0; labelled--) {
        const char *clicks = labelled ? "Clicks: " : "";
        snprintf(text, LABEL_BYTES, "%s%s" DOT "%s%s" DOT "%s%s", labelled ? "Outline: " : "",
                 outline_style_name(settings->outline.style),
                 settings->select.shape == DRAG_LASSO ? "Lasso, " : clicks,
                 select_mode_name(settings->select.mode), labelled ? "Camera: " : "",
                 camera_mode_name(settings->camera_mode));
        if (fits(painter, text, max_width))
            return true;
    }
    return false;
}

// In a narrow window the mouse hints are dropped first, so that the help key still shows.
void panel_text_hint(TextPainter *painter, const Frame *frame, KeyNames names, int max_width,
                     char text[LABEL_BYTES]) {
    static const char *const hints[] = {"Click or drag to select" DOT "Right-click to move" DOT,
                                        "Click to select" DOT, ""};
    char key[KEY_LABEL_BYTES];
    key_label(names, &frame->settings->bindings, ACTION_HELP, key, sizeof key);
    for (size_t i = 0; i < COUNT_OF(hints); i++) {
        snprintf(text, LABEL_BYTES, "%s%s for help", hints[i], key[0] ? key : "Bind key.help");
        if (fits(painter, text, max_width))
            break;
    }
    key_label(names, &frame->settings->bindings, ACTION_RESET_CAMERA, key, sizeof key);
    if (key[0] && frame->has_nothing_in_view)
        snprintf(text, LABEL_BYTES, "Nothing is in view" DOT "%s resets the camera", key);
}

void panel_text_legend(PanelLine lines[LEGEND_ROWS]) {
    const PanelLine legend[LEGEND_ROWS] = {
        {.text = "Stencil buffer", .style = STYLE_TITLE},
        {"0x00  untouched", STYLE_BODY, stencil_value_color(0)},
        {"0x01  in one shadow volume", STYLE_BODY, stencil_value_color(1)},
        {"0x02  in two", STYLE_BODY, stencil_value_color(2)},
        {"0x03  in three", STYLE_BODY, stencil_value_color(3)},
        {"0x40  selected silhouette", STYLE_BODY, stencil_value_color(STENCIL_OUTLINE)},
        {"0x41  selected, in shadow", STYLE_BODY, stencil_value_color(STENCIL_OUTLINE | 1)},
        {"0x80  inside a shaped view", STYLE_BODY, stencil_value_color(STENCIL_VIEW)},
        {"0xC0  selected, in such a view", STYLE_BODY,
         stencil_value_color(STENCIL_VIEW | STENCIL_OUTLINE)}};
    memcpy(lines, legend, sizeof legend);
}
