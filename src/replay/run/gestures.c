#include "replay/run/gestures.h"

#include "replay/run/name_pattern.h"

static bool send(Driver driver, Event event, Error *error) {
    return DRIVE(driver, send, &event, error);
}

static bool send_modifiers(Driver driver, EventType type, unsigned modifiers, Error *error) {
    for (int bit = 0; bit < MODIFIER_COUNT; bit++)
        if (modifiers >> bit & 1 &&
            !send(driver, (Event){.type = type, .key = (Key)(KEY_CTRL + bit)}, error))
            return false;
    return true;
}

static bool press_chord(Driver driver, Chord chord, Error *error) {
    return send_modifiers(driver, EVENT_KEY_DOWN, chord.modifiers, error) &&
           send(driver, (Event){.type = EVENT_KEY_DOWN, .key = chord.key}, error);
}

static bool release_chord(Driver driver, Chord chord, Error *error) {
    return send(driver, (Event){.type = EVENT_KEY_UP, .key = chord.key}, error) &&
           send_modifiers(driver, EVENT_KEY_UP, chord.modifiers, error);
}

// Drops the modifiers that an earlier line holds down, so that this line does not release them.
static Chord not_yet_held(Driver driver, Chord chord) {
    return (Chord){chord.key,
                   (uint8_t)(chord.modifiers & ~driver.ops->held_modifiers(driver.state))};
}

static bool hold(Driver driver, const Command *command, Error *error) {
    Chord chord = not_yet_held(driver, command->chord);
    int ticks = command->ticks ? command->ticks : driver.ops->gesture_step_ticks;
    return press_chord(driver, chord, error) &&
           (ticks ? DRIVE(driver, advance, ticks, error) : DRIVE(driver, show_moment, error)) &&
           release_chord(driver, chord, error);
}

// A pattern stands for the first of its entities that shows.
static bool locate_name(Driver driver, const char *name, Point *point, Error *error) {
    Names names = {0};
    bool is_known = name_patterns_expand(driver, &name, 1, &names, error), shows = false;
    for (uint32_t i = 0; is_known && !shows && i < names.starts.count; i++) {
        shows = DRIVE(driver, locate, &(GestureTarget){TARGET_NAME, .name = names_get(&names, i)},
                      point, error);
        is_known = shows || error->status == STATUS_FAILED;
    }
    names_free(&names);
    return shows;
}

static bool move_to(Driver driver, const GestureTarget *target, Error *error) {
    Point point;
    return (target->type == TARGET_NAME ? locate_name(driver, target->name, &point, error)
                                        : DRIVE(driver, locate, target, &point, error)) &&
           send(driver, (Event){.type = EVENT_MOVE, .point = point}, error);
}

// Lets the driver see one step of a gesture before the next is sent.
static bool end_step(Driver driver, Error *error) {
    int ticks = driver.ops->gesture_step_ticks;
    return !ticks || DRIVE(driver, advance, ticks, error);
}

static bool press_and_release(Driver driver, const Command *command, Point end, Error *error) {
    Button button = command->event.button;
    if (!send(driver, (Event){.type = EVENT_BUTTON_DOWN, .button = button}, error) ||
        !end_step(driver, error))
        return false;
    if (command->type == COMMAND_DRAG &&
        !(send(driver, (Event){.type = EVENT_MOVE, .point = end}, error) &&
          end_step(driver, error)))
        return false;
    return DRIVE(driver, show_moment, error) &&
           send(driver, (Event){.type = EVENT_BUTTON_UP, .button = button}, error) &&
           end_step(driver, error);
}

static bool click_or_drag(Driver driver, const Command *command, Error *error) {
    const GestureTarget *target = &command->gesture_target;
    unsigned modifiers = not_yet_held(driver, command->chord).modifiers;
    uint64_t last_tick = driver_tick(driver) + (uint64_t)command->ticks;
    Point end = {0, 0};
    if ((command->type == COMMAND_DRAG && !DRIVE(driver, locate, &command->end, &end, error)) ||
        !move_to(driver, target, error) ||
        !send_modifiers(driver, EVENT_KEY_DOWN, modifiers, error) || !end_step(driver, error))
        return false;
    // The target may have moved while the pointer hovered over it.
    if (driver.ops->gesture_step_ticks && !move_to(driver, target, error))
        return false;
    for (int presses = command->type == COMMAND_DOUBLE_CLICK ? 2 : 1; presses; presses--)
        if (!press_and_release(driver, command, end, error))
            return false;
    return send_modifiers(driver, EVENT_KEY_UP, modifiers, error) &&
           DRIVE(driver, advance, (int)(last_tick - driver_tick(driver)), error);
}

bool gesture_run(Driver driver, const Command *command, Error *error) {
    switch (command->type) {
    case COMMAND_EVENT: return send(driver, command->event, error);
    case COMMAND_MOVE: return move_to(driver, &command->gesture_target, error);
    case COMMAND_KEY_DOWN: return press_chord(driver, command->chord, error);
    case COMMAND_KEY_UP: return release_chord(driver, command->chord, error);
    case COMMAND_HOLD: return hold(driver, command, error);
    case COMMAND_TYPE: return DRIVE(driver, type, command->value, error);
    case COMMAND_CLICK:
    case COMMAND_DOUBLE_CLICK:
    case COMMAND_DRAG: return click_or_drag(driver, command, error);
    default: return true;
    }
}
