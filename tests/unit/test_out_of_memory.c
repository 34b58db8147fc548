// Makes each allocation of a script fail in turn.
#include "../support/allocations.h"
#include "../support/support.h"

#include "replay/runner.h"

#include <string.h>

TEST(whichever_allocation_fails_a_script_passes_or_says_so) {
    write_json("scene.json",
               "{'floor': {}, 'kinds': {'a': {}}, 'entities': [{'kind': 'a', 'name': 'a',"
               "'position': [0, 0.5, 0], 'grid': [2, 1, 2]}, {'kind': 'a', 'name': 'b', "
               "'position': [1, 1.5, 0]}]}");
    write_text("a.replay", "scene scene.json\nset select.box visible\nsize 40 30\ndrag 0 0 39 29\n"
                           "press ctrl+1\npress escape\npress 1\nclick b\nexpect selected a-0 a-1\n"
                           "rightclick 5 28\nwait 200\nexpect position b 1 0.5 0\npress escape\n"
                           "ctrl+click b\nexpect count 3\n");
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
    assert_true(refused > 60);
}

RUN_TESTS(T(whichever_allocation_fails_a_script_passes_or_says_so))
