#include "replay/report/markup.h"

#include "core/base/utf8.h"

#include <string.h>

void markup_add(Text *markup, const char *text) {
    size_t start = markup->length;
    for (; text && *text; text++) {
        if (strchr("&<>\"'", *text))
            text_printf(markup, "&#%d;", *text);
        else
            text_add_bytes(markup, text, 1);
    }
    if (!markup->failed)
        utf8_make_printable(markup->bytes + start);
}
