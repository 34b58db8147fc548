// Errors as values. A function that can fail returns false or NULL and fills its caller's Error;
// callers further up put the file and the place in front of the message.
#pragma once

#include "core/base/compiler.h"

#include <stdbool.h>

// The values are the program's exit codes.
typedef enum { STATUS_OK, STATUS_FAILED, STATUS_BAD_INPUT, STATUS_SYSTEM } Status;

typedef struct {
    Status status;
    bool out_of_memory;
    char message[2048];
} Error;

// One line that is safe for a terminal, whatever a user's file put into it.
typedef struct {
    char text[sizeof(((Error *)0)->message)];
} Line;

Line line_format(const char *format, ...) PRINTF_LIKE(1);

void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3);
void error_prepend(Error *error, const char *format, ...) PRINTF_LIKE(2);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

// These are false, so that `return FAIL(...)` reports and leaves in one statement.
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_INPUT(error, ...) FAIL(error, STATUS_BAD_INPUT, __VA_ARGS__)
#define FAIL_AT(error, ...) (error_prepend(error, __VA_ARGS__), false)

static inline bool fail_memory(Error *error) {
    error_set(error, STATUS_SYSTEM, "out of memory");
    error->out_of_memory = true;
    return false;
}
