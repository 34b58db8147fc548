// Counts the project's own allocations, and makes one fail. The tests are linked with --wrap.
#pragma once

extern long allocations_made;
// The allocation with this number fails; negative for none.
extern long allocation_to_fail;
