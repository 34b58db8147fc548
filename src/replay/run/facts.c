#include "replay/run/facts.h"

#include "anim/clip_names.h"
#include "replay/script/fact_syntax.h"

#include "replay/run/entity_set.h"

#include <string.h>
enum { COLOR_TOLERANCE = 2, LONGEST_QUOTED = 400 };
// `print` rounds to six decimals, and `expect` must accept what it wrote.
#define MIN_TOLERANCE 1e-6
// Relative slack, so that a gap of exactly the tolerance passes in spite of rounding.
#define TOLERANCE_SLACK 1e-6

// A fact's measured value. Each fact uses only the members that suit it.
typedef struct {
    Slot slot;
    int number;
    Vec3 position, forward;
    Color color;
    const Skeleton *skeleton;
    ClipTime clip_time;
    EntitySet entity_set;
} Value;

bool fact_needs_frame(Fact fact) {
    return fact == FACT_PIXEL || fact == FACT_OUTLINE_DRAWS || fact == FACT_FRAME;
}

bool entity_find_by_name(const Level *level, const char *name, Slot *slot, Error *error) {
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
    *value = (Value){.position = game->camera.position,
                     .forward = camera_forward(&game->camera),
                     .entity_set = entity_set_of_selected(&stage->level)};
    switch (command->fact) {
    case FACT_GROUP: {
        // Groups are stored in keyboard order: 1 to 9, then 0.
        const SlotList *group =
            &game->groups.members[(command->number + GROUP_COUNT - 1) % GROUP_COUNT];
        value->entity_set = (EntitySet){&stage->level, group->items, group->count};
        return true;
    }
    case FACT_COUNT: value->number = (int)stage->level.scene.selected_count; return true;
    case FACT_HOVER: value->slot = game_describe(game, NULL).hovered; return true;
    case FACT_PICK: value->slot = game_pick(game, command->event.point); return true;
    case FACT_POSITION:
        if (!entity_find_by_name(&stage->level, command->name, &value->slot, error))
            return false;
        value->position = transform_position(&stage->level.scene.transforms[value->slot]);
        return true;
    case FACT_CLIP:
        if (!entity_find_by_name(&stage->level, command->name, &value->slot, error))
            return false;
        value->skeleton =
            animator_skeleton(stage->level.animator, stage->level.scene.entities[value->slot].kind);
        value->clip_time =
            animator_clip_time(stage->level.animator, &stage->level.scene, value->slot);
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

static bool is_list(Fact fact) {
    return fact == FACT_SELECTED || fact == FACT_GROUP;
}

static Line digest_text(const EntitySet *entity_set) {
    return line_format("%016llx", (unsigned long long)entity_set_digest(entity_set));
}

static void write_value(const Level *level, const Command *command, const Value *value,
                        Text *line) {
    Fact fact = command->fact;
    text_add(line, fact_name(fact));
    if (fact == FACT_PICK || fact == FACT_PIXEL) {
        number_add_exact(line, command->event.point.x);
        number_add_exact(line, command->event.point.y);
    }
    if (fact == FACT_GROUP)
        text_printf(line, " %d", command->number);
    if (is_list(fact))
        entity_set_write(&value->entity_set, line);
    if (fact == FACT_DIGEST)
        word_add(line, digest_text(&value->entity_set).text);
    if (fact == FACT_COUNT || fact == FACT_OUTLINE_DRAWS)
        text_printf(line, " %d", value->number);
    if (fact == FACT_HOVER || fact == FACT_PICK || fact == FACT_POSITION || fact == FACT_CLIP)
        word_add(line, level_name_of(level, value->slot));
    if (fact == FACT_CLIP)
        word_add(line, clip_name(value->skeleton, value->clip_time.clip));
    if (fact == FACT_CLIP && value->clip_time.clip != NO_CLIP &&
        (command->type != COMMAND_EXPECT || command->number >= 0))
        text_printf(line, " %u", value->clip_time.frame);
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

void fact_add_selection_checks(Stage *stage, Text *lines) {
    enum { MAX_NAMED = 12 };
    static const Fact facts[] = {FACT_SELECTED, FACT_COUNT, FACT_DIGEST};
    Error unused;
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        if ((facts[i] == FACT_SELECTED) != (stage->level.scene.selected_count <= MAX_NAMED))
            continue;
        text_add(lines, "expect ");
        fact_write(stage, &(Command){.fact = facts[i]}, lines, &unused);
        text_add(lines, "\n");
    }
}

static bool is_near(Vec3 a, Vec3 b, double tolerance) {
    Vec3 gap = vec3_abs(vec3_sub(a, b));
    return greater(gap.x, greater(gap.y, gap.z)) <=
           greater(tolerance, MIN_TOLERANCE) * (1 + TOLERANCE_SLACK);
}

static bool clip_matches(const Command *command, const Value *value) {
    uint32_t clip = value->clip_time.clip;
    bool name_matches = strcmp(command->value, clip_name(value->skeleton, clip)) == 0 ||
                        strcmp(command->value, clip_short_name(value->skeleton, clip)) == 0;
    return name_matches && (command->number < 0 || command->number == (int)value->clip_time.frame);
}

// Compares any fact but a list of entities.
static bool matches(const Level *level, const Command *command, const Value *value) {
    float stored[3]; // far from the origin, a float is coarser than the tolerance
    vec3_store(command->position, stored);
    switch (command->fact) {
    case FACT_HOVER:
    case FACT_PICK: return strcmp(command->name, level_name_of(level, value->slot)) == 0;
    case FACT_POSITION:
        return is_near(command->position, value->position, command->tolerance) ||
               is_near(vec3_from(stored), value->position, command->tolerance);
    case FACT_DIGEST:
        return string_equal_nocase(command->value, digest_text(&value->entity_set).text);
    case FACT_CAMERA:
        return is_near(command->position, value->position, command->tolerance) &&
               is_near(vec3_normalize(vec3_sub(command->target, command->position)), value->forward,
                       command->tolerance);
    case FACT_CLIP: return clip_matches(command, value);
    case FACT_PIXEL: return color_distance(command->color, value->color) <= COLOR_TOLERANCE;
    default: return command->number == value->number;
    }
}

static void append_shortened(Error *error, const Text *text) {
    error_append(error, "'%.*s%s'", LONGEST_QUOTED, text_string(text),
                 text->length > LONGEST_QUOTED ? "..." : "");
}

// Returns the index of the first argument that names an entity.
static size_t first_name_argument(Fact fact) {
    if (fact == FACT_PICK)
        return 2;                      // after X Y
    return fact == FACT_GROUP ? 1 : 0; // after the group's digit
}

bool fact_check_names(const Level *level, const Command *command, Error *error) {
    if (!is_list(command->fact) && command->fact != FACT_HOVER && command->fact != FACT_PICK)
        return true;
    for (size_t i = first_name_argument(command->fact); i < command->argument_count; i++) {
        Slot slot = NO_SLOT;
        if (strcmp(command->arguments[i], "none") != 0 &&
            !entity_find_by_name(level, command->arguments[i], &slot, error))
            return false;
    }
    return true;
}

void fact_write_expected(const Command *command, Text *line) {
    text_printf(line, "%s%s", command->is_negated ? "not " : "", fact_name(command->fact));
    for (size_t i = 0; i < command->argument_count + (command->within ? 2 : 0); i++)
        word_add(line, command->arguments[i]);
}

static void report_failure(const Level *level, const Command *command, const Value *value,
                           Error *error) {
    Text expected = {0}, found = {0};
    fact_write_expected(command, &expected);
    write_value(level, command, value, &found);
    error_set(error, STATUS_FAILED, "expected ");
    append_shortened(error, &expected);
    error_append(error, ", found ");
    append_shortened(error, &found);
    text_free(&expected);
    text_free(&found);
}

bool fact_check(Stage *stage, const Command *command, Error *error) {
    const Level *level = &stage->level;
    Value value;
    // Names are checked first, because a mistyped one would make any `expect not` pass.
    if (!measure(stage, command, &value, error) ||
        (command->is_negated && !fact_check_names(level, command, error)))
        return false;
    Text difference = {0};
    size_t skipped = first_name_argument(command->fact);
    if (is_list(command->fact))
        entity_set_compare(&value.entity_set, command->arguments + skipped,
                           command->argument_count - skipped, &difference);
    bool is_match = is_list(command->fact) ? !difference.length : matches(level, command, &value);
    bool holds = is_match != command->is_negated;
    Error unknown;
    if (difference.failed) {
        holds = fail_memory(error);
    } else if (!holds) {
        report_failure(level, command, &value, error);
        if (!fact_check_names(level, command, &unknown))
            error_append(error, " (%s)", unknown.message);
        error_append(error, "%s", text_string(&difference));
    }
    text_free(&difference);
    return holds;
}
