#include "replay/run/facts.h"

#include "replay/run/entity_set.h"
#include "replay/run/name_pattern.h"
#include "replay/script/fact_syntax.h"

#include <string.h>

enum { COLOR_TOLERANCE = 2, LONGEST_QUOTED = 400 };
// `print` rounds to six decimals, and `expect` must accept what it wrote.
#define MIN_TOLERANCE 1e-6
// Relative slack, so that a gap of exactly the tolerance passes in spite of rounding.
#define TOLERANCE_SLACK 1e-6

static void add_vec3(Text *line, Vec3 vector) {
    number_add_rounded(line, vector.x);
    number_add_rounded(line, vector.y);
    number_add_rounded(line, vector.z);
}

static bool is_list(Fact fact) {
    return fact == FACT_SELECTED || fact == FACT_GROUP;
}

static Line digest_text(const NameArray *names) {
    return line_format("%016llx", (unsigned long long)entity_set_digest(names));
}

// From 0 up to 360, to the precision of a float's matrix.
static double heading_of(Vec3 front) {
    const double steps_per_degree = 1e4;
    double degrees =
        round(atan2(front.x, front.z) * 180 / PI * steps_per_degree) / steps_per_degree;
    return degrees < 0 ? degrees + 360 : fabs(degrees);
}

static void write_value(const Command *command, const FactValue *value, Text *line) {
    Fact fact = command->fact;
    text_add(line, fact_name(fact));
    if (fact == FACT_PICK || fact == FACT_PIXEL) {
        number_add_exact(line, command->event.point.x);
        number_add_exact(line, command->event.point.y);
    }
    if (fact == FACT_GROUP)
        text_printf(line, " %d", command->number);
    if (is_list(fact))
        entity_set_write(&value->names, line);
    if (fact == FACT_DIGEST)
        word_add(line, digest_text(&value->names).text);
    if (fact == FACT_COUNT || fact == FACT_OUTLINE_DRAWS)
        text_printf(line, " %d", value->number);
    if (fact == FACT_HOVER || fact == FACT_PICK || fact == FACT_OUTPUT)
        word_add(line, value->name);
    if (fact_is_of_entity(fact))
        word_add(line, command->name);
    if (fact == FACT_WAYPOINTS)
        text_printf(line, " %d", value->number);
    if (fact == FACT_GOAL && !value->number)
        text_add(line, " none");
    if (fact == FACT_HEADING)
        number_add_rounded(line, heading_of(value->forward));
    if (fact == FACT_CLIP)
        word_add(line, value->clip);
    if (fact == FACT_CLIP && value->number >= 0 &&
        (command->type != COMMAND_EXPECT || command->number >= 0))
        text_printf(line, " %d", value->number);
    if (fact == FACT_POSITION || fact == FACT_CAMERA || (fact == FACT_GOAL && value->number))
        add_vec3(line, value->position);
    if (fact == FACT_CAMERA)
        add_vec3(line, vec3_add(value->position, value->forward));
    if (fact == FACT_PIXEL)
        text_printf(line, " #%02x%02x%02x", value->color.r, value->color.g, value->color.b);
}

bool fact_write(Driver driver, const Command *command, Text *line, Error *error) {
    FactValue value = {0};
    bool measured = DRIVE(driver, measure, command, &value, error);
    if (measured)
        write_value(command, &value, line);
    ARRAY_FREE(&value.names);
    return measured && (!line->failed || fail_memory(error));
}

void fact_add_selection_checks(Driver driver, const char *command, Text *lines) {
    enum { MAX_NAMED = 12 };
    static const Fact facts[] = {FACT_SELECTED, FACT_COUNT, FACT_DIGEST};
    FactValue count = {0};
    Error unused;
    lines->failed |= !DRIVE(driver, measure, &(Command){.fact = FACT_COUNT}, &count, &unused);
    ARRAY_FREE(&count.names);
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        if ((facts[i] == FACT_SELECTED) != (count.number <= MAX_NAMED))
            continue;
        text_printf(lines, "%s ", command);
        lines->failed |= !fact_write(driver, &(Command){.fact = facts[i]}, lines, &unused);
        text_add(lines, "\n");
    }
}

static bool copy_names(const NameArray *from, Names *to, Error *error) {
    for (size_t i = 0; i < from->count; i++)
        if (!names_intern(to, from->items[i], NULL, error))
            return false;
    return true;
}

bool fact_add_brief_check(Driver driver, const Command *list, Text *lines) {
    enum { MAX_WORDS = 24 };
    FactValue value = {0};
    Names members = {0}, all = {0};
    Text words = {0};
    Error unused;
    lines->failed |= !DRIVE(driver, measure, list, &value, &unused) ||
                     !copy_names(&value.names, &members, &unused) ||
                     !DRIVE(driver, list_names, &all, &unused);
    // A group has no digest to fall back on.
    bool is_brief = name_patterns_write(&all, &members,
                                        list->fact == FACT_GROUP ? SIZE_MAX : MAX_WORDS, &words);
    if (is_brief && list->fact == FACT_GROUP)
        text_printf(lines, "expect group %d%s\n", list->number, text_string(&words));
    else if (is_brief)
        text_printf(lines, "expect selected%s\n", text_string(&words));
    lines->failed |= words.failed;
    ARRAY_FREE(&value.names);
    names_free(&members);
    names_free(&all);
    text_free(&words);
    return is_brief;
}

static bool is_near(Vec3 a, Vec3 b, double tolerance) {
    Vec3 gap = vec3_abs(vec3_sub(a, b));
    return greater(gap.x, greater(gap.y, gap.z)) <=
           greater(tolerance, MIN_TOLERANCE) * (1 + TOLERANCE_SLACK);
}

static bool clip_matches(const Command *command, const FactValue *value) {
    bool name_matches =
        strcmp(command->value, value->clip) == 0 || strcmp(command->value, value->short_clip) == 0;
    return name_matches && (command->number < 0 || command->number == MAX(value->number, 0));
}

// Compares any fact but a list of entities.
static bool matches(const Command *command, const Names *names, const FactValue *value) {
    float stored[3]; // far from the origin, a float is coarser than the tolerance
    vec3_store(command->position, stored);
    switch (command->fact) {
    case FACT_HOVER:
    case FACT_PICK: return names_find(names, value->name) != NO_NAME;
    case FACT_POSITION:
        return is_near(command->position, value->position, command->tolerance) ||
               is_near(vec3_from(stored), value->position, command->tolerance);
    case FACT_GOAL:
        return command->number == value->number &&
               (!value->number || is_near(command->position, value->position, command->tolerance));
    case FACT_HEADING:
        return fabs(remainder(command->degrees - heading_of(value->forward), 360)) <=
               greater(command->tolerance, MIN_TOLERANCE) * (1 + TOLERANCE_SLACK);
    case FACT_DIGEST: return string_equal_nocase(command->value, digest_text(&value->names).text);
    case FACT_CAMERA:
        return is_near(command->position, value->position, command->tolerance) &&
               is_near(vec3_normalize(vec3_sub(command->target, command->position)), value->forward,
                       command->tolerance);
    case FACT_CLIP: return clip_matches(command, value);
    case FACT_PIXEL: return color_distance(command->color, value->color) <= COLOR_TOLERANCE;
    case FACT_OUTPUT: return value->number;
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

// Sets `names` to the entities in the expected value, with its patterns expanded.
static bool expected_names(Driver driver, const Command *command, Names *names, Error *error) {
    size_t skipped = first_name_argument(command->fact);
    bool has_names =
        is_list(command->fact) || command->fact == FACT_HOVER || command->fact == FACT_PICK;
    return !has_names || name_patterns_expand(driver, command->arguments + skipped,
                                              command->argument_count - skipped, names, error);
}

bool fact_check_names(Driver driver, const Command *command, Error *error) {
    Names names = {0};
    bool holds = expected_names(driver, command, &names, error);
    for (uint32_t i = 0; holds && i < names.starts.count; i++)
        holds = strcmp(names_get(&names, i), "none") == 0 ||
                DRIVE(driver, check_name, names_get(&names, i), error);
    names_free(&names);
    return holds;
}

void fact_write_expected(const Command *command, Text *line) {
    text_printf(line, "%s%s", command->is_negated ? "not " : "", fact_name(command->fact));
    for (size_t i = 0; i < command->argument_count + (command->within ? 2 : 0); i++)
        word_add(line, command->arguments[i]);
}

static void report_failure(const Command *command, const FactValue *value, Error *error) {
    Text expected = {0}, found = {0};
    fact_write_expected(command, &expected);
    write_value(command, value, &found);
    error_set(error, STATUS_FAILED, "expected ");
    append_shortened(error, &expected);
    error_append(error, ", found ");
    append_shortened(error, &found);
    text_free(&expected);
    text_free(&found);
}

static bool check_value(Driver driver, const Command *command, const Names *names,
                        const FactValue *value, Error *error) {
    Text difference = {0};
    if (is_list(command->fact))
        entity_set_compare(&value->names, names, &difference);
    bool is_match = is_list(command->fact) ? !difference.length : matches(command, names, value);
    bool holds = is_match != command->is_negated;
    Error unknown;
    if (difference.failed) {
        holds = fail_memory(error);
    } else if (!holds) {
        report_failure(command, value, error);
        if (!fact_check_names(driver, command, &unknown))
            error_append(error, " (%s)", unknown.message);
        error_append(error, "%s", text_string(&difference));
    }
    text_free(&difference);
    return holds;
}

bool fact_check(Driver driver, const Command *command, Error *error) {
    FactValue value = {0};
    Names names = {0};
    // Names are checked first, because a mistyped one would make any `expect not` pass.
    bool holds = (!command->is_negated || fact_check_names(driver, command, error)) &&
                 expected_names(driver, command, &names, error) &&
                 DRIVE(driver, measure, command, &value, error) &&
                 check_value(driver, command, &names, &value, error);
    names_free(&names);
    ARRAY_FREE(&value.names);
    return holds;
}
