#include "level/settings.h"

#include "core/base/limit.h"
#include "text/suggest.h"

#include <stdio.h>
#include <string.h>

typedef enum {
    TYPE_WORD,
    TYPE_SWITCH,
    TYPE_NUMBER,
    TYPE_NUMBER_OR_AUTO,
    TYPE_COLOR,
    TYPE_DIRECTION,
    TYPE_TEAM,
    TYPE_SAMPLES
} SettingType;

typedef struct {
    const char *key;
    size_t offset, size; // of its field in Settings
    SettingType type;
    const char *const *words; // the allowed words, in the order of the field's enum
    double low, high;         // a number's range
} Setting;

static const char *const STYLES[] = {"crisp", "glow", "classic", "cad", NULL};
static const char *const HIDDEN[] = {"dim", "same", "none", "xray", NULL};
static const char *const GROUPS[] = {"apart", "merged", NULL};
static const char *const MODES[] = {"toggle", "replace", NULL};
static const char *const BOXES[] = {"through", "visible", NULL};
static const char *const DRAGS[] = {"box", "lasso", NULL};
static const char *const PATHS[] = {"crowd", "around", "straight", NULL};
static const char *const PACES[] = {"slowest", "own", NULL};
static const char *const CAMERAS[] = {"rts", "fly", NULL};
static const char *const SHAPES[] = {"full", "frame", "circle", NULL};
static const char *const SHOWS[] = {"scene", "stencil", NULL};
static const char *const UPS[] = {"auto", "y", "z", NULL};
static const char *const FRONTS[] = {"z", "x", "-z", "-x", NULL};
static const char *const SWITCH[] = {"off", "on", NULL};
static const char *const SAMPLES[] = {"0", "2", "4", "8", NULL};

_Static_assert(sizeof(OutlineStyle) == sizeof(int), "words are stored through an int");

#define FIELD(name) offsetof(Settings, name), sizeof(((Settings *)0)->name)
static const Setting TABLE[] = {
    {"outline.style", FIELD(outline.style), TYPE_WORD, .words = STYLES},
    {"outline.color", FIELD(outline.color), .type = TYPE_COLOR},
    {"outline.width", FIELD(outline.width), TYPE_NUMBER, .low = 1, .high = 32},
    {"outline.hidden", FIELD(outline.hidden), TYPE_WORD, .words = HIDDEN},
    {"outline.group", FIELD(outline.group), TYPE_WORD, .words = GROUPS},
    {"outline.occluded", FIELD(shows_occluded), TYPE_SWITCH, .words = SWITCH},
    {"outline.scale", FIELD(outline.scale), TYPE_NUMBER, .low = 1, .high = LIMIT_MAGNITUDE},
    {"outline.margin", FIELD(outline.margin), TYPE_NUMBER, .low = 0, .high = LIMIT_MAGNITUDE},
    {"select.mode", FIELD(select.mode), TYPE_WORD, .words = MODES},
    {"select.tolerance", FIELD(select.tolerance), TYPE_NUMBER, .low = 0, .high = 32},
    {"select.box", FIELD(select.box_rule), TYPE_WORD, .words = BOXES},
    {"select.shape", FIELD(select.shape), TYPE_WORD, .words = DRAGS},
    {"player", FIELD(player), .type = TYPE_TEAM},
    {"hover", FIELD(hover), TYPE_SWITCH, .words = SWITCH},
    {"orders.path", FIELD(orders_path), TYPE_WORD, .words = PATHS},
    {"orders.pace", FIELD(orders_pace), TYPE_WORD, .words = PACES},
    {"camera.mode", FIELD(camera_mode), TYPE_WORD, .words = CAMERAS},
    {"camera.edge_scroll", FIELD(edge_scroll), TYPE_SWITCH, .words = SWITCH},
    {"camera.bounds", FIELD(camera_bounds), TYPE_SWITCH, .words = SWITCH},
    {"background", FIELD(background), .type = TYPE_COLOR},
    {"lighting", FIELD(lighting), TYPE_SWITCH, .words = SWITCH},
    {"light.direction", FIELD(light_direction), .type = TYPE_DIRECTION},
    {"msaa", FIELD(msaa), TYPE_SAMPLES, .words = SAMPLES},
    {"detail", FIELD(detail), TYPE_NUMBER, .low = 0, .high = 8},
    {"hud", FIELD(hud), TYPE_SWITCH, .words = SWITCH},
    {"ui.scale", FIELD(ui_scale), TYPE_NUMBER_OR_AUTO, .low = 0.5, .high = 4},
    {"shadows", FIELD(shadows), TYPE_SWITCH, .words = SWITCH},
    {"mirror", FIELD(mirror), TYPE_SWITCH, .words = SWITCH},
    {"minimap", FIELD(minimap), TYPE_SWITCH, .words = SWITCH},
    {"view.shape", FIELD(view_shape), TYPE_WORD, .words = SHAPES},
    {"view.show", FIELD(view_show), TYPE_WORD, .words = SHOWS},
    {"model.up", FIELD(model.up), TYPE_WORD, .words = UPS},
    {"model.front", FIELD(model.front), TYPE_WORD, .words = FRONTS},
};

Settings settings_default(void) {
    return (Settings){
        .outline = outline_settings_default(),
        .select.tolerance = 4,
        .background = {34, 41, 51, 255},
        .light_direction = {-1, -2, -1},
        .detail = 1,
        .msaa = 4,
        .shows_occluded = true,
        .hover = true,
        .camera_bounds = true,
        .lighting = true,
        .bindings = bindings_default(),
    };
}

static bool parse_direction(const char *value, double direction[3], Error *error) {
    static const char separators[] = ", \t";
    bool mixes_commas = numbers_mix_commas(value, strlen(value));
    size_t count = 0;
    for (value += strspn(value, separators); *value && count < 3; count++) {
        char word[64];
        size_t length = strcspn(value, separators);
        snprintf(word, sizeof word, "%.*s", (int)length, value);
        if (!number_parse(word, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE, &direction[count], error))
            return false;
        value += length + strspn(value + length, separators);
    }
    if (*value || count < 3)
        return FAIL_INPUT(error, "give three numbers, as -1,-2,-1%s",
                          *value && mixes_commas ? "; " DECIMAL_COMMA_HINT : "");
    double square = 0;
    for (int axis = 0; axis < 3; axis++)
        square += direction[axis] * direction[axis];
    return square > 0 || FAIL_INPUT(error, "a direction cannot be all zeros");
}

static bool parse_number_or_auto(const Setting *setting, const char *value, double *field,
                                 Error *error) {
    *field = 0;
    if (string_equal_nocase(value, "auto") ||
        number_parse(value, setting->low, setting->high, field, error))
        return true;
    error_append(error, "; or write auto");
    return false;
}

static bool parse_team(const char *value, char *field, Error *error) {
    size_t length = strlen(value);
    if (!length || length >= TEAM_NAME_BYTES)
        return FAIL_INPUT(error, "give none, or a team's name of under %d bytes", TEAM_NAME_BYTES);
    memset(field, 0, TEAM_NAME_BYTES);
    if (!string_equal_nocase(value, "none"))
        memcpy(field, value, length + 1);
    return true;
}

static bool parse_value(const Setting *setting, const char *value, void *field, Error *error) {
    if (setting->type == TYPE_NUMBER_OR_AUTO)
        return parse_number_or_auto(setting, value, field, error);
    if (setting->type == TYPE_NUMBER)
        return number_parse(value, setting->low, setting->high, field, error);
    if (setting->type == TYPE_TEAM)
        return parse_team(value, field, error);
    if (setting->type == TYPE_COLOR)
        return color_parse(value, field, error);
    if (setting->type == TYPE_DIRECTION)
        return parse_direction(value, field, error);

    int index = word_choose(value, setting->words, "value", error);
    if (index < 0)
        return false;
    if (setting->type == TYPE_SWITCH)
        *(bool *)field = index;
    else
        *(int *)field = setting->type == TYPE_SAMPLES && index ? 1 << index : index;
    return true;
}

// Returns the key at `index`: TABLE's keys come first, then the actions'. Returns NULL past the
// last.
static const char *key_at(size_t index) {
    if (index < COUNT_OF(TABLE))
        return TABLE[index].key;
    index += ACTION_FORWARD - COUNT_OF(TABLE);
    return index < ACTION_COUNT ? action_info((Action)index)->setting : NULL;
}

bool setting_exists(const char *key) {
    size_t index = 0;
    while (key_at(index) && !string_equal_nocase(key, key_at(index)))
        index++;
    return key_at(index) != NULL;
}

// Suggests a close key or, failing that, lists the keys with the same prefix.
static void report_unknown(const char *key, Error *error) {
    Suggestion suggestion = {.typed = key};
    for (size_t i = 0; key_at(i); i++)
        suggestion_offer(&suggestion, key_at(i));
    char group[32];
    snprintf(group, sizeof group, "%.*s.", (int)strcspn(key, "."), key);
    if (strchr(key, '.') && suggestion_is_close(&suggestion)) {
        suggestion_report(&suggestion, "setting", error);
        return;
    }
    error_set(error, STATUS_BAD_INPUT, "unknown setting '%.200s'", key);
    size_t listed = 0;
    for (size_t i = 0; key_at(i); i++)
        if (string_starts_with(key_at(i), group))
            error_append(error, "%s%s", listed++ ? ", " : "; use one of: ", key_at(i));
    if (!listed)
        suggestion_report(&suggestion, "setting", error);
}

bool settings_set(Settings *settings, const char *key, const char *value, Error *error) {
    for (size_t i = 0; i < COUNT_OF(TABLE); i++) {
        if (!string_equal_nocase(key, TABLE[i].key))
            continue;
        Settings changed = *settings;
        if (!parse_value(&TABLE[i], value, (char *)&changed + TABLE[i].offset, error))
            return FAIL_AT(error, "%s: ", key);
        *settings = changed;
        return true;
    }
    for (Action action = ACTION_FORWARD; action < ACTION_COUNT; action++)
        if (string_equal_nocase(key, action_info(action)->setting))
            return bindings_set(&settings->bindings, action, value, error) ||
                   FAIL_AT(error, "%s: ", key);
    report_unknown(key, error);
    return false;
}

static void take_if_changed(Settings *settings, const Settings *before, const Settings *after,
                            size_t offset, size_t size) {
    if (memcmp((const char *)before + offset, (const char *)after + offset, size) != 0)
        memcpy((char *)settings + offset, (const char *)after + offset, size);
}

void settings_take_changes(Settings *settings, const Settings *before, const Settings *after) {
    for (size_t i = 0; i < COUNT_OF(TABLE); i++)
        take_if_changed(settings, before, after, TABLE[i].offset, TABLE[i].size);
    take_if_changed(settings, before, after, FIELD(bindings));
    take_if_changed(settings, before, after, FIELD(behavior));
}

const char *outline_style_name(OutlineStyle style) {
    return STYLES[style];
}

const char *select_mode_name(SelectMode mode) {
    return MODES[mode];
}

const char *camera_mode_name(CameraMode mode) {
    return CAMERAS[mode];
}

const char *model_front_name(ModelFront front) {
    return FRONTS[front];
}

bool setting_list_add(SettingList *list, const char *key, const char *value, Error *error) {
    Settings trial = {0};
    if (!settings_set(&trial, key, value, error))
        return false;
    Assignment assignment = {strdup(key), strdup(value)};
    if (assignment.key && assignment.value && ARRAY_PUSH(list, assignment))
        return true;
    free(assignment.key);
    free(assignment.value);
    return fail_memory(error);
}

void setting_list_apply(const SettingList *list, Settings *settings) {
    Error unused;
    for (size_t i = 0; i < list->count; i++)
        settings_set(settings, list->items[i].key, list->items[i].value, &unused);
}

void setting_list_free(SettingList *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].key);
        free(list->items[i].value);
    }
    ARRAY_FREE(list);
}
