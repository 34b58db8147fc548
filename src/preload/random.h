// The one stream of chance that a driven game gets, which is the same in every run.
#pragma once

#include <stdint.h>
#include <sys/types.h>

uint64_t random_next(void);
// Returns `length`.
ssize_t random_fill(void *bytes, size_t length);
