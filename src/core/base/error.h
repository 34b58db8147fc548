// Errors as values. A function that can fail returns false or NULL and fills its caller's Error;
// callers further up put the file and the place in front of the message.
#pragma once

#include "core/base/compiler.h"

#include <stdbool.h>

// The values are the program's exit codes.
typedef enum { STATUS_OK, STATUS_FAILED, STATUS_BAD_INPUT, STATUS_SYSTEM } Status;

typedef struct {
    Status status;
    bool out_of_memory; // set by fail_memory, and cleared by error_set
    char message[2048];
} Error;

// One line that is safe for a terminal, whatever a user's file put into it.
typedef struct {
    char text[sizeof(((Error *)0)->message)];
} Line;

// Formats a Line as printf does. Long text is cut short, and unprintable bytes become '?'.
Line line_format(const char *format, ...) PRINTF_LIKE(1);

// error_set replaces the status and the message. error_prepend and error_append add context to the
// message and keep the status. All three make their text printable, and cut a long message short.
void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3);
void error_prepend(Error *error, const char *format, ...) PRINTF_LIKE(2);
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2);

// The FAIL macros evaluate to false, so that `return FAIL(...)` reports an error and returns in one
// statement. FAIL_AT puts a location in front of an error that is already set.
#define FAIL(error, ...) (error_set(error, __VA_ARGS__), false)
#define FAIL_INPUT(error, ...) FAIL(error, STATUS_BAD_INPUT, __VA_ARGS__)
#define FAIL_AT(error, ...) (error_prepend(error, __VA_ARGS__), false)

// Reports that memory ran out, and returns false.
static inline bool fail_memory(Error *error) {
    error_set(error, STATUS_SYSTEM, "out of memory");
    error->out_of_memory = true;
    return false;
}
