#include "replay/driver/game_output.h"

#include "core/base/array.h"

#include <string.h>

enum { KEPT_BYTES = 8 << 20, TAIL_BYTES = 380 };

void game_output_add(GameOutput *output, const char *bytes, size_t length) {
    Text *text = &output->text;
    if (text->length > 2 * KEPT_BYTES) {
        size_t dropped = text->length - KEPT_BYTES;
        memmove(text->bytes, text->bytes + dropped, KEPT_BYTES + 1);
        text->length = KEPT_BYTES;
        output->unread -= MIN(output->unread, dropped);
    }
    size_t start = text->length;
    text_add_bytes(text, bytes, length);
    for (size_t i = start; i < text->length; i++)
        if (!text->bytes[i])
            text->bytes[i] = '?';
}

bool game_output_find(GameOutput *output, const char *wanted, bool consumes) {
    const char *text = text_string(&output->text), *found = strstr(text + output->unread, wanted);
    if (found && consumes)
        output->unread = (size_t)(found - text) + strlen(wanted);
    return found != NULL;
}

Line game_output_tail(const GameOutput *output, size_t start) {
    size_t length = output->text.length, from = MAX(start, length - MIN(length, TAIL_BYTES));
    const char *at = text_string(&output->text) + from;
    Line tail = line_format("%s", from > start ? "..." : "");
    for (const char *separator = ""; *(at += strspn(at, "\r\n")); separator = " | ") {
        int line_length = (int)strcspn(at, "\r\n");
        tail = line_format("%s%s%.*s", tail.text, separator, line_length, at);
        at += line_length;
    }
    return tail;
}
