#include "replay/record/game_gesture.h"

#include "replay/record/draft.h"

#include <stdio.h>
#include <string.h>

// A press that ends further off than this is a drag.
#define CLICK_POINTS 4.0
// A rounded place must show within this of the recorded point.
#define PLACE_POINTS 1.5
#define FINEST_STEP 1e-4
// A second click counts as a double-click within the first, and a key is tapped within the second.
enum { DOUBLE_CLICK_TICKS = 24, TAP_TICKS = 12 };

static bool shows_at(Driver driver, Vec3 place, Point point) {
    Point found;
    Error unused;
    return DRIVE(driver, locate, &(GestureTarget){TARGET_PLACE, .place = place}, &found, &unused) &&
           point_distance(found, point) <= PLACE_POINTS;
}

static Aim aim_at(Driver driver, Point point) {
    Aim aim = {.point = point, .step = 1};
    FactValue hit = {0};
    Error unused;
    if (!DRIVE(driver, measure, &(Command){.fact = FACT_PICK, .event.point = point}, &hit,
               &unused) ||
        strcmp(hit.name, "none") == 0)
        return aim;
    if (hit.is_selectable && strlen(hit.name) <= MAX_TARGET_NAME)
        snprintf(aim.name, sizeof aim.name, "%s", hit.name);
    aim.place = hit.position;
    while (aim.step >= FINEST_STEP && !shows_at(driver, place_rounded(aim.place, aim.step), point))
        aim.step /= 10;
    aim.has_place = aim.step >= FINEST_STEP;
    return aim;
}

static bool is_drag(const GameGesture *gesture) {
    return point_distance(gesture->from.point, gesture->to.point) > CLICK_POINTS;
}

bool game_gesture_is_repeated(const GameGesture *gesture, Driver driver, const Event *event,
                              Point pointer) {
    const Event *press = &gesture->press;
    return event->type == EVENT_BUTTON_DOWN && event->button == BUTTON_LEFT &&
           press->type == event->type && press->button == event->button && gesture->presses == 1 &&
           !gesture->is_other && !is_drag(gesture) &&
           point_distance(pointer, gesture->from.point) <= CLICK_POINTS &&
           driver_tick(driver) - gesture->start_tick <= DOUBLE_CLICK_TICKS;
}

void game_gesture_note(GameGesture *gesture, Driver driver, const Event *event, Point pointer) {
    const Event *press = &gesture->press;
    gesture->end_tick = driver_tick(driver);
    if (!gesture->presses) {
        *gesture =
            (GameGesture){*event, 1, .start_tick = gesture->end_tick, .end_tick = gesture->end_tick,
                          .modifiers = driver.ops->held_modifiers(driver.state)};
        gesture->is_other = event->type != EVENT_KEY_DOWN &&
                            (event->type != EVENT_BUTTON_DOWN || event->button == BUTTON_MIDDLE);
        if (event->type == EVENT_BUTTON_DOWN)
            gesture->to = gesture->from = aim_at(driver, pointer);
    } else if (event->type == EVENT_BUTTON_UP && press->type == EVENT_BUTTON_DOWN &&
               event->button == press->button) {
        gesture->to = aim_at(driver, pointer);
        gesture->modifiers |= driver.ops->held_modifiers(driver.state);
    } else if (game_gesture_is_repeated(gesture, driver, event, pointer)) {
        gesture->presses++;
    } else {
        gesture->is_other |= event->type != EVENT_KEY_UP || press->type != EVENT_KEY_DOWN ||
                             event->key != press->key;
    }
}

static void add_aim(Text *line, const Aim *aim, bool uses_name, bool uses_place) {
    GestureTarget target = {
        .type = TARGET_POINT, .point = aim->point, .name = aim->name, .place = aim->place};
    if (uses_name && aim->name[0])
        target.type = TARGET_NAME;
    else if (uses_place && aim->has_place)
        target.type = TARGET_PLACE;
    add_gesture_target(line, &target, aim->step);
}

static void write_key(const GameGesture *gesture, bool had_effect, Text *line) {
    uint64_t ticks = gesture->end_tick - gesture->start_tick;
    bool is_shortcut = gesture->modifiers & (MODIFIER_CTRL | MODIFIER_ALT);
    if (gesture->has_text && !is_shortcut && !had_effect && ticks <= TAP_TICKS)
        return;
    text_add(line, ticks <= TAP_TICKS ? "press " : "hold ");
    add_modifiers(line, gesture->modifiers, "", "+");
    text_add(line, key_name(gesture->press.key));
    if (ticks > TAP_TICKS)
        text_printf(line, " %llu", (unsigned long long)ticks);
    text_add(line, "\n");
}

void game_gesture_write(const GameGesture *gesture, bool had_effect, Text *line) {
    bool drags = is_drag(gesture);
    if (gesture->is_other || !gesture->presses || (drags && gesture->presses > 1))
        return;
    if (gesture->press.type == EVENT_KEY_DOWN) {
        write_key(gesture, had_effect, line);
        return;
    }
    add_modifiers(line, gesture->modifiers, "", "+");
    text_add(line, gesture->press.button == BUTTON_RIGHT ? "right" : "");
    text_add(line, gesture->presses > 1 ? "double" : "");
    text_add(line, drags ? "drag" : "click");
    add_aim(line, &gesture->from, had_effect && !drags, had_effect);
    if (drags)
        add_aim(line, &gesture->to, false, had_effect);
    text_add(line, "\n");
}
