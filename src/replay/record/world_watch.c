#include "replay/record/world_watch.h"

#include "replay/run/entity_set.h"

#include <stdio.h>
#include <string.h>

// A unit has arrived when it has been still for the first, and is forgotten when it has been
// neither moving nor selected for the second.
enum { REST_TICKS = 15, FORGET_TICKS = 120 };

static WatchedUnit *find_unit(WorldWatch *watch, const char *name) {
    for (WatchedUnit *unit = watch->units; unit < watch->units + MAX_WATCHED_UNITS; unit++)
        if (strcmp(unit->name, name) == 0)
            return unit;
    return NULL;
}

static void follow(WorldWatch *watch, const char *name, uint64_t tick) {
    WatchedUnit *unit = find_unit(watch, name);
    if (!unit && strlen(name) <= MAX_WATCHED_NAME && (unit = find_unit(watch, ""))) {
        *unit = (WatchedUnit){.width = -1}; // It has not been measured yet.
        snprintf(unit->name, sizeof unit->name, "%s", name);
    }
    if (unit) {
        unit->last_tick = tick;
        unit->is_selected = true;
    }
}

static void measure_unit(WatchedUnit *unit, Driver driver) {
    uint64_t tick = driver_tick(driver);
    FactValue value = {0};
    Error unused;
    if (tick - unit->last_tick > FORGET_TICKS ||
        !DRIVE(driver, measure, &(Command){.fact = FACT_POSITION, .name = unit->name}, &value,
               &unused)) {
        *unit = (WatchedUnit){0};
        return;
    }
    if (unit->width >= 0 && !vec3_equal(value.position, unit->position)) {
        unit->start_tick = unit->is_moving ? unit->start_tick : tick;
        unit->is_moving = true;
        unit->last_tick = unit->moved_tick = tick;
    }
    unit->position = value.position;
    unit->width = value.width;
}

WorldNews world_watch_tick(WorldWatch *watch, Driver driver) {
    WorldNews news = {0};
    FactValue selected = {0};
    Error unused;
    for (int i = 0; i < MAX_WATCHED_UNITS; i++)
        watch->units[i].is_selected = false;
    if (DRIVE(driver, measure, &(Command){.fact = FACT_SELECTED}, &selected, &unused)) {
        uint64_t digest = entity_set_digest(&selected.names);
        news.selection_changed = digest != watch->selection;
        watch->selection = digest;
        if (selected.names.count)
            follow(watch, selected.names.items[0], driver_tick(driver));
    }
    ARRAY_FREE(&selected.names);
    for (WatchedUnit *unit = watch->units; unit < watch->units + MAX_WATCHED_UNITS; unit++) {
        if (unit->name[0])
            measure_unit(unit, driver);
        if (unit->is_moving && !news.arrived &&
            driver_tick(driver) - unit->moved_tick >= REST_TICKS) {
            unit->is_moving = false;
            news.arrived = unit;
        }
        news.any_moving |= unit->is_moving;
    }
    return news;
}
