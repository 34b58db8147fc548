// The one place where users' text is decoded.
#pragma once

#include "text/text.h"

// From UTF-8 or UTF-16, with or without a byte-order mark and with any line ends, to UTF-8 with
// "\n", in place. On failure the text is only fit to be freed.
bool text_decode(const char *path, Text *text, Error *error);

// A stretch of a decoded text, within one line, and what is to stand there.
typedef struct {
    size_t from, to;
    char *text;
} Splice;

// Adds to `out` the bytes of a file that decodes, with the splices made in its own encoding. They
// are in order.
void text_splice(const Text *bytes, const Splice *splices, size_t count, Text *out);

// For models, whose text may be in any code page: drops a byte-order mark, and decodes UTF-16.
// Anything else stays as it is.
bool text_decode_if_marked(Text *text, Error *error);
// Whether that would change a text that begins so.
bool text_is_marked(const char *start, size_t length);
// Each byte that is not UTF-8 becomes a question mark.
void text_mend_utf8(Text *text);
