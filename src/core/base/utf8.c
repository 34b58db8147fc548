#include "core/base/utf8.h"

#include <string.h>

uint32_t utf8_next(const char **cursor) {
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint32_t last_code_point = 0x10FFFF;
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return UTF8_INVALID;
    int extra = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x3Fu >> extra);
    for (int i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return UTF8_INVALID;
        code = code << 6 | (bytes[i] & 0x3Fu);
    }
    bool is_overlong = code < smallest[extra], is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (is_overlong || is_surrogate || code > last_code_point)
        return UTF8_INVALID;
    *cursor += extra;
    return code;
}

size_t utf8_encode(uint32_t code, char bytes[4]) {
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    size_t extra = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = extra; i > 0; i--, code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(lead[extra] | code);
    return extra + 1;
}

static bool is_printable(uint32_t code) {
    bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    return !control && code != UTF8_INVALID && code != 0xFFFE && code != 0xFFFF;
}

bool utf8_is_printable(const char *text) {
    while (*text)
        if (!is_printable(utf8_next(&text)))
            return false;
    return true;
}

void utf8_make_printable(char *text) {
    while (*text) {
        const char *next = text;
        bool printable = is_printable(utf8_next(&next));
        size_t length = (size_t)(next - text);
        if (!printable)
            memset(text, '?', length);
        text += length;
    }
}
