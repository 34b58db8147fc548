#include "replay/record/draft.h"

void draft_rewind(Draft *draft, size_t length) {
    Error unused; // it has passed before
    draft->script.length = length;
    text_add(&draft->script, "");
    runner_free(&draft->runner);
    draft->runner = runner_start(draft->stage, draft->path, "", &draft->options);
    runner_run(&draft->runner, text_string(&draft->script), &unused);
}

bool draft_run_lines(Draft *draft, Error *error) {
    return runner_run(&draft->runner, text_string(&draft->lines), error);
}

void draft_end_lines(Draft *draft, bool keeps) {
    if (keeps)
        text_add(&draft->script, text_string(&draft->lines));
    draft->script.failed |= draft->lines.failed;
    text_clear(&draft->lines);
}

void draft_free(Draft *draft) {
    runner_free(&draft->runner);
    text_free(&draft->script);
    text_free(&draft->lines);
}

void add_place(Text *line, Vec3 place, double step) {
    place = place_rounded(place, step);
    number_add_rounded(line, place.x);
    number_add_rounded(line, place.y);
    number_add_rounded(line, place.z);
}

void add_gesture_target(Text *lines, const GestureTarget *gesture_target, double step) {
    if (gesture_target->type >= TARGET_KIND_CHIP) {
        text_add(lines, gesture_target->type == TARGET_KIND_CHIP ? " chip" : " group");
        word_add(lines, gesture_target->name);
    } else if (gesture_target->type == TARGET_NAME) {
        word_add(lines, gesture_target->name);
    } else if (gesture_target->type == TARGET_POINT) {
        number_add_exact(lines, gesture_target->point.x);
        number_add_exact(lines, gesture_target->point.y);
    } else {
        text_add(lines, " at");
        add_place(lines, gesture_target->place, step);
    }
}

void add_modifiers(Text *lines, unsigned modifiers, const char *before, const char *after) {
    for (int bit = 0; bit < MODIFIER_COUNT; bit++)
        if (modifiers >> bit & 1)
            text_printf(lines, "%s%s%s", before, key_name((Key)(KEY_CTRL + bit)), after);
}
