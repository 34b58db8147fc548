// Reading and writing UTF-8, one code point at a time.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF8_INVALID 0xFFFFFFFFu

// Reads from NUL-terminated text and moves *cursor on. A malformed sequence is one byte long.
uint32_t utf8_next(const char **cursor);
// Returns the number of bytes written.
size_t utf8_encode(uint32_t code, char bytes[4]);
// Well formed and free of control characters.
bool utf8_is_printable(const char *text);
// Overwrites whatever is not with question marks.
void utf8_make_printable(char *text);
