// Makes each allocation of a script fail in turn. The script must pass or report the failure.
#include "../support/allocations.h"
#include "../support/support.h"

#include "level/versions.h"
#include "replay/run/runner.h"

#include <string.h>

// Returns how many allocations the script makes.
static int fail_each_allocation(int version, const char *lines) {
    char *script = string_printf("version %d\nscene scene.json\nsize 40 30\n%s", version, lines);
    REQUIRE(script);
    write_text("a.replay", script);
    free(script);
    Stage *stage = stage_with("scene.json", 9, 9);
    Outputs outputs = {0};
    int refused = 0;
    for (bool struck = true; struck; refused += struck) {
        Error error;
        allocation_to_fail = allocations_made + refused;
        bool passed = run_script(stage, "a.replay", "a",
                                 &(RunOptions){.out = "", .outputs = &outputs}, &error);
        struck = allocations_made > allocation_to_fail;
        allocation_to_fail = -1;
        if (!passed &&
            !(struck && error.status == STATUS_SYSTEM && strstr(error.message, "out of memory")))
            fail_msg("allocation %d: %s", refused, error.message);
    }
    return refused;
}

TEST(selecting_and_ordering_survive_any_failed_allocation_in_the_first_and_newest_versions) {
    const int versions[] = {1, NEWEST_VERSION};
    write_json("scene.json",
               "{'floor': {'size': 10}, 'kinds': {'a': {}}, 'entities': [{'kind': 'a', 'name': 'a',"
               "'position': [0, 0.5, 0], 'grid': [2, 1, 2]}, {'kind': 'a', 'name': 'b', "
               "'position': [1, 1.5, 0]}]}");
    for (size_t i = 0; i < COUNT_OF(versions); i++)
        assert_true(fail_each_allocation(
                        versions[i],
                        "set select.box visible\ndrag 0 0 39 29\npress ctrl+1\npress escape\n"
                        "press 1\nclick b\nexpect selected a-0 a-1\nrightclick 5 28\nwait 200\n"
                        "expect position b 1 0.5 0\npress escape\nctrl+click b\nexpect count 3\n") >
                    60);
}

// Two sizes of unit go round a wall, on to a waypoint, and into a line. Then they are stopped, and
// given a straight order and a routed one while they walk.
TEST(routed_orders_survive_any_failed_allocation) {
    write_json(
        "scene.json",
        "{'version': 2, 'floor': {'size': 10}, 'camera': {'position': [0, 14, 6], 'target': [0, 0, "
        "0]},"
        "'entities': [{'name': 'a', 'position': [-3, -1], 'selected': true},"
        "{'name': 'b', 'position': [-3, 1], 'scale': 0.7, 'selected': true}, {'position': [-4, 4]},"
        "{'position': [0, 0], 'scale': [0.4, 1, 4], 'selectable': false}]}");
    const char *lines = "rightclick at 3 0 -3\n"
                        "shift+rightclick at 3 0 0\n"
                        "shift+rightdrag at 3 0 3 at -2 0 3\n"
                        "wait until idle\n"
                        "expect position a 3 0.5 3 within 0.2\n"
                        "expect position b -2 0.35 3 within 0.2\n"
                        "rightclick at -3 0 -3\n"
                        "press x\n"
                        "wait until idle\n"
                        "expect position a 3 0.5 3 within 2\n"
                        "rightclick at -3 0 -3\n"
                        "set orders.path straight\n"
                        "rightclick at 3 0 0\n"
                        "set orders.path around\n"
                        "rightclick at 3 0 -3\n"
                        "wait until idle\n"
                        "expect position a 3 0.5 -3 within 1.5\n";
    assert_true(fail_each_allocation(2, lines) > 100);
}

// Nine units are enough for files. They push a friend out of a gate, and their waypoint is planned
// in a tick.
TEST(a_crowd_survives_any_failed_allocation) {
    write_json(
        "scene.json",
        "{'version': 2, 'floor': {'size': 12}, 'camera': {'position': [0, 18, 4], 'target': [0, 0, "
        "0]},"
        "'entities': [{'name': 'a', 'position': [-3.5, 2], 'grid': [3, 3, 1.5], 'speed': 9, "
        "'selected': true},"
        "{'name': 'friend', 'position': [0, 0], 'scale': 1.2, 'speed': 9},"
        "{'position': [0, 0], 'scale': [0.4, 1, 4.8], 'grid': [1, 2, 7.2], 'selectable': false}]}");
    const char *lines = "rightclick at 3.5 0 -2\n"
                        "shift+rightdrag at 2 0 4 at 5 0 4\n"
                        "wait until idle\n"
                        "expect position a-0 3.5 0.5 3 within 3\n"
                        "expect not position friend 0 0.6 0 within 0.5\n"
                        "ctrl+rightclick at 3 0 -3\n"
                        "press x\n"
                        "wait until idle\n";
    assert_true(fail_each_allocation(NEWEST_VERSION, lines) > 100);
}

RUN_TESTS(T(selecting_and_ordering_survive_any_failed_allocation_in_the_first_and_newest_versions),
          T(routed_orders_survive_any_failed_allocation), T(a_crowd_survives_any_failed_allocation))
