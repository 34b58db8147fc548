// Text encodings: decodes users' files to UTF-8, and edits a file while keeping its encoding.
#pragma once

#include "text/text.h"

// Converts UTF-8 or UTF-16, with or without a byte-order mark and with any line ends, to UTF-8 with
// "\n", in place. `path` is for messages. After a failure the text can only be freed.
bool text_decode(const char *path, Text *text, Error *error);

// An edit: replace the bytes [from, to) of the decoded text, which lie within one line, by `text`.
typedef struct {
    size_t from, to;
    char *text;
} Splice;

// Appends to `out` a copy of a file's raw `bytes`, with the splices applied in the file's own
// encoding. The file must be decodable, and the splices in ascending order.
void text_splice(const Text *bytes, const Splice *splices, size_t count, Text *out);

// Drops a UTF-8 byte-order mark or decodes UTF-16, and leaves any other text as it is. This is for
// model files, whose text may be in any code page.
bool text_decode_if_marked(Text *text, Error *error);
// Returns whether text_decode_if_marked would change a text that begins with these bytes.
bool text_is_marked(const char *start, size_t length);
// Replaces each byte that is not valid UTF-8 with a question mark.
void text_mend_utf8(Text *text);
