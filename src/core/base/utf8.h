// Reading and writing UTF-8, one code point at a time.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UTF8_INVALID 0xFFFFFFFFu

// Decodes one code point from NUL-terminated text, and moves *cursor past it. For a malformed
// sequence, returns UTF8_INVALID and moves on by one byte.
uint32_t utf8_next(const char **cursor);
// Encodes one code point, with no NUL after it, and returns the number of bytes written.
size_t utf8_encode(uint32_t code, char bytes[4]);
// Returns whether the text is valid UTF-8, with no control characters and no U+FFFE or U+FFFF.
bool utf8_is_printable(const char *text);
// Overwrites each byte of anything that utf8_is_printable would refuse with a question mark.
void utf8_make_printable(char *text);
