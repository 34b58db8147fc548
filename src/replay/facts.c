#include "replay/facts.h"

#include "core/base/bits.h"
#include "level/clip_names.h"
#include "replay/fact_syntax.h"

#include <string.h>

#define PLACE_TOLERANCE 0.001
enum { COLOR_TOLERANCE = 2, LONGEST_QUOTED = 400 };

// A fact's value now, in whichever member suits it.
typedef struct {
    Slot slot;
    int number;
    Vec3 position, forward;
    Color color;
    const Skeleton *skeleton;
    Cue cue;
} Value;

bool fact_needs_frame(Fact fact) {
    return fact == FACT_PIXEL || fact == FACT_OUTLINE_DRAWS || fact == FACT_FRAME;
}

bool entity_named(const Level *level, const char *name, Slot *slot, Error *error) {
    *slot = names_find(&level->names, name);
    if (*slot != NO_NAME)
        return true;
    Suggestion suggestion = {.typed = name};
    names_offer(&level->names, &suggestion);
    suggestion_report(&suggestion, "entity", error);
    error->status = STATUS_FAILED;
    return false;
}

static bool read_pixel(Stage *stage, Point point, Color *color, Error *error) {
    Layout layout = game_layout(&stage->game);
    Pixel at = layout_pixel(&layout, point);
    if (!rect_has(layout.views[VIEW_MAIN].region.rect, at))
        return FAIL(error, STATUS_FAILED, "the point %g %g is outside the window of %d by %d",
                    point.x, point.y, layout.size.width, layout.size.height);
    Image *pixel = display_read(&stage->display,
                                &(Rect){(int)at.x, (int)at.y, (int)at.x + 1, (int)at.y + 1}, error);
    if (pixel)
        *color = pixel->pixels[0];
    bool read = pixel != NULL;
    image_release(pixel);
    return read;
}

static bool measure(Stage *stage, const Command *command, Value *value, Error *error) {
    Game *game = &stage->game;
    *value = (Value){.position = game->camera.position, .forward = camera_forward(&game->camera)};
    switch (command->fact) {
    case FACT_COUNT: value->number = (int)stage->level.scene.selected_count; return true;
    case FACT_HOVER: value->slot = game_describe(game, NULL).hovered; return true;
    case FACT_PICK: value->slot = game_pick(game, command->event.point); return true;
    case FACT_POSITION:
        if (!entity_named(&stage->level, command->name, &value->slot, error))
            return false;
        value->position = transform_position(&stage->level.scene.transforms[value->slot]);
        return true;
    case FACT_CLIP:
        if (!entity_named(&stage->level, command->name, &value->slot, error))
            return false;
        value->skeleton =
            animator_skeleton(stage->level.animator, stage->level.scene.entities[value->slot].kind);
        value->cue = animator_cue(stage->level.animator, &stage->level.scene, value->slot);
        return true;
    case FACT_PIXEL: return read_pixel(stage, command->event.point, &value->color, error);
    case FACT_OUTLINE_DRAWS:
        if (!window_is_empty(game->input.size))
            value->number = (int)stage->display.renderer.outline_draws;
        return true;
    default: return true;
    }
}

static void add_vec3(Text *line, Vec3 vector) {
    number_add_rounded(line, vector.x);
    number_add_rounded(line, vector.y);
    number_add_rounded(line, vector.z);
}

static void add_selected(Text *line, const Level *level) {
    for (Slot slot = 0, left = level->scene.selected_count; left; slot++) {
        if (level->scene.entities[slot].selected) {
            word_add(line, level_name_of(level, slot));
            left--;
        }
    }
    text_add(line, level->scene.selected_count ? "" : " none");
}

static void write_value(const Level *level, const Command *command, const Value *value,
                        Text *line) {
    Fact fact = command->fact;
    text_add(line, fact_name(fact));
    if (fact == FACT_PICK || fact == FACT_PIXEL) {
        number_add_exact(line, command->event.point.x);
        number_add_exact(line, command->event.point.y);
    }
    if (fact == FACT_SELECTED)
        add_selected(line, level);
    if (fact == FACT_COUNT || fact == FACT_OUTLINE_DRAWS)
        text_printf(line, " %d", value->number);
    if (fact == FACT_HOVER || fact == FACT_PICK || fact == FACT_POSITION || fact == FACT_CLIP)
        word_add(line, level_name_of(level, value->slot));
    if (fact == FACT_CLIP)
        word_add(line, clip_name(value->skeleton, value->cue.clip));
    if (fact == FACT_CLIP && value->cue.clip != NO_CLIP)
        text_printf(line, " %u", value->cue.frame);
    if (fact == FACT_POSITION || fact == FACT_CAMERA)
        add_vec3(line, value->position);
    if (fact == FACT_CAMERA)
        add_vec3(line, vec3_add(value->position, value->forward));
    if (fact == FACT_PIXEL)
        text_printf(line, " #%02x%02x%02x", value->color.r, value->color.g, value->color.b);
}

bool fact_write(Stage *stage, const Command *command, Text *line, Error *error) {
    Value value;
    if (!measure(stage, command, &value, error))
        return false;
    write_value(&stage->level, command, &value, line);
    return !line->failed || fail_memory(error);
}

static bool is_near(Vec3 a, Vec3 b) {
    Vec3 gap = vec3_abs(vec3_sub(a, b));
    return greater(gap.x, greater(gap.y, gap.z)) <= PLACE_TOLERANCE * (1 + 1e-6);
}

// `named` has a clear bit for each of the selected.
static bool selection_matches(const Level *level, const Command *command, uint64_t *named) {
    const Scene *scene = &level->scene;
    if (command->argument_count == 1 && strcmp(command->arguments[0], "none") == 0)
        return scene->selected_count == 0;
    uint32_t distinct = 0;
    bool matches = true;
    for (size_t i = 0; matches && i < command->argument_count; i++) {
        Slot slot = names_find(&level->names, command->arguments[i]);
        matches = slot != NO_NAME && scene->entities[slot].selected;
        if (matches && !bits_has(named, scene->entities[slot].link)) {
            bits_add(named, scene->entities[slot].link);
            distinct++;
        }
    }
    return matches && distinct == scene->selected_count;
}

static bool matches(const Level *level, const Command *command, const Value *value) {
    float stored[3]; // far from the origin, a float is coarser than the tolerance
    vec3_store(command->position, stored);
    switch (command->fact) {
    case FACT_HOVER:
    case FACT_PICK: return strcmp(command->name, level_name_of(level, value->slot)) == 0;
    case FACT_POSITION:
        return is_near(command->position, value->position) ||
               is_near(vec3_from(stored), value->position);
    case FACT_CAMERA:
        return is_near(command->position, value->position) &&
               is_near(vec3_unit(vec3_sub(command->target, command->position)), value->forward);
    case FACT_CLIP:
        return (strcmp(command->value, clip_name(value->skeleton, value->cue.clip)) == 0 ||
                strcmp(command->value, clip_short_name(value->skeleton, value->cue.clip)) == 0) &&
               (command->number < 0 || command->number == (int)value->cue.frame);
    case FACT_PIXEL: return color_distance(command->color, value->color) <= COLOR_TOLERANCE;
    default: return command->number == value->number;
    }
}

static void append_shortened(Error *error, const Text *text) {
    error_append(error, "'%.*s%s'", LONGEST_QUOTED, text_string(text),
                 text->length > LONGEST_QUOTED ? "..." : "");
}

static void append_unknown_name(const Level *level, const Command *command, Error *error) {
    if (command->fact != FACT_SELECTED && command->fact != FACT_HOVER && command->fact != FACT_PICK)
        return;
    for (size_t i = command->fact == FACT_PICK ? 2 : 0; i < command->argument_count; i++) {
        Error unknown;
        Slot slot = NO_SLOT;
        if (strcmp(command->arguments[i], "none") != 0 &&
            !entity_named(level, command->arguments[i], &slot, &unknown)) {
            error_append(error, " (%s)", unknown.message);
            return;
        }
    }
}

bool fact_check(Stage *stage, const Command *command, Error *error) {
    Value value;
    if (!measure(stage, command, &value, error))
        return false;
    uint64_t *named = NULL;
    if (command->fact == FACT_SELECTED &&
        !(named = calloc(bits_words(stage->level.scene.selected_count), sizeof *named)))
        return fail_memory(error);
    bool holds = named ? selection_matches(&stage->level, command, named)
                       : matches(&stage->level, command, &value);
    free(named);
    if (holds)
        return true;
    Text expected = {0}, found = {0};
    text_add(&expected, fact_name(command->fact));
    for (size_t i = 0; i < command->argument_count; i++)
        word_add(&expected, command->arguments[i]);
    write_value(&stage->level, command, &value, &found);
    error_set(error, STATUS_FAILED, "expected ");
    append_shortened(error, &expected);
    error_append(error, ", found ");
    append_shortened(error, &found);
    append_unknown_name(&stage->level, command, error);
    text_free(&expected);
    text_free(&found);
    return false;
}
