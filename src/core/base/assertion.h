// Assertions of the code's own invariants. They never check input: bad input gets an Error.
//
// The tests' builds define PICKET_ASSERTIONS. In any other build, a host's included, the condition
// is compiled but not evaluated, so it must have no side effects.
#pragma once

#ifdef PICKET_ASSERTIONS
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif
