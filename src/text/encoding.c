#include "text/encoding.h"

#include "core/base/utf8.h"

#include <string.h>

#define UTF8_BOM "\xEF\xBB\xBF"

// UTF-16 writes a code point from FIRST_SUPPLEMENTARY up as two surrogates, of 10 bits each.
enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    LAST_SURROGATE = 0xDFFF,
    FIRST_SUPPLEMENTARY = 0x10000
};

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG } Encoding;

typedef struct {
    const unsigned char *at, *end;
    Encoding encoding;
} Decoder;

// UTF-16 without a byte-order mark is recognised by a zero byte, because scenes and scripts both
// begin with an ASCII character.
static Decoder start_decoding(const Text *bytes) {
    const unsigned char *at = (const unsigned char *)text_string(bytes), *end = at + bytes->length;
    if (bytes->length < 2)
        return (Decoder){at, end, UTF8};
    if ((at[0] == 0xFF && at[1] == 0xFE) || (at[0] && !at[1]))
        return (Decoder){at, end, UTF16_LITTLE};
    if ((at[0] == 0xFE && at[1] == 0xFF) || (!at[0] && at[1]))
        return (Decoder){at, end, UTF16_BIG};
    return (Decoder){at, end, UTF8};
}

static uint32_t next_code_unit(Decoder *decoder) {
    if (decoder->end - decoder->at < 2)
        return UTF8_INVALID;
    bool big = decoder->encoding == UTF16_BIG;
    decoder->at += 2;
    return (uint32_t)decoder->at[big ? -2 : -1] << 8 | decoder->at[big ? -1 : -2];
}

static uint32_t next_code_point(Decoder *decoder) {
    if (decoder->encoding == UTF8) {
        const char *cursor = (const char *)decoder->at;
        uint32_t code = utf8_next(&cursor);
        decoder->at = (const unsigned char *)cursor;
        return code;
    }
    uint32_t high = next_code_unit(decoder);
    if (high < HIGH_SURROGATE || high > LAST_SURROGATE)
        return high;
    uint32_t low = next_code_unit(decoder);
    if (high >= LOW_SURROGATE || low < LOW_SURROGATE || low > LAST_SURROGATE)
        return UTF8_INVALID;
    return FIRST_SUPPLEMENTARY + ((high - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
}

// Decoding drops the LF of a CRLF, and a byte-order mark at the start of any line: a later one
// appears where two files were concatenated.
static bool is_dropped(uint32_t code, uint32_t previous) {
    const uint32_t byte_order_mark = 0xFEFF;
    return (code == byte_order_mark && (previous == '\n' || previous == code)) ||
           (code == '\n' && previous == '\r');
}

// Decoding never lengthens UTF-8, so that is done in place.
static bool decode(const char *path, Decoder decoder, Text *text, Error *error) {
    text->length = 0;
    size_t line = 1;
    for (uint32_t previous = '\n', code; decoder.at < decoder.end; previous = code) {
        code = next_code_point(&decoder);
        if (code == UTF8_INVALID || code == 0)
            return FAIL_INPUT(error,
                              "%s:%zu: the file's encoding is neither UTF-8 nor UTF-16; save it "
                              "as UTF-8",
                              path, line);
        if (is_dropped(code, previous))
            continue;
        if (decoder.encoding != UTF8 && !text_reserve(text, 4))
            return fail_memory(error) || FAIL_AT(error, "%s: ", path);
        text->length += utf8_encode(code == '\r' ? '\n' : code, text->bytes + text->length);
        line += code == '\r' || code == '\n';
    }
    text_add(text, "");
    return !text->failed || fail_memory(error);
}

static void add_code_unit(Text *out, uint32_t unit, Encoding encoding) {
    const unsigned char high = (unsigned char)(unit >> 8), low = (unsigned char)unit;
    text_add_bytes(
        out, encoding == UTF16_BIG ? (unsigned char[]){high, low} : (unsigned char[]){low, high},
        2);
}

static void add_encoded(Text *out, const char *text, Encoding encoding) {
    if (encoding == UTF8)
        text_add(out, text);
    while (encoding != UTF8 && *text) {
        uint32_t code = utf8_next(&text);
        bool is_pair = code >= FIRST_SUPPLEMENTARY;
        if (is_pair)
            add_code_unit(out, HIGH_SURROGATE + ((code - FIRST_SUPPLEMENTARY) >> 10), encoding);
        add_code_unit(out, is_pair ? LOW_SURROGATE + (code & 0x3FF) : code, encoding);
    }
}

void text_splice(const Text *bytes, const Splice *splices, size_t count, Text *out) {
    Decoder decoder = start_decoding(bytes);
    size_t offset = 0, next = 0;
    for (uint32_t previous = '\n', code = 0; decoder.at < decoder.end; previous = code) {
        const unsigned char *start = decoder.at;
        code = next_code_point(&decoder);
        bool is_spliced =
            !is_dropped(code, previous) && next < count && offset >= splices[next].from;
        if (!is_spliced)
            text_add_bytes(out, start, (size_t)(decoder.at - start));
        else if (offset == splices[next].from)
            add_encoded(out, splices[next].text, decoder.encoding);
        offset += is_dropped(code, previous) ? 0 : utf8_encode(code, (char[4]){0});
        next += is_spliced && offset >= splices[next].to;
    }
}

bool text_is_marked(const char *start, size_t length) {
    return length >= 4 &&
           (memcmp(start, UTF8_BOM, 3) == 0 || memcmp(start, "\xFF\xFE", 2) == 0 ||
            memcmp(start, "\xFE\xFF", 2) == 0 || (start[0] && !start[1] && start[2] && !start[3]) ||
            (!start[0] && start[1] && !start[2] && start[3]));
}

bool text_decode_if_marked(Text *text, Error *error) {
    if (!text_is_marked(text->bytes, text->length))
        return true;
    if (memcmp(text->bytes, UTF8_BOM, 3) != 0)
        return text_decode("", text, error) ||
               (!error->out_of_memory &&
                FAIL_INPUT(error, "its encoding is neither UTF-8 nor UTF-16; save it as UTF-8"));
    text->length -= 3;
    memmove(text->bytes, text->bytes + 3, text->length + 1);
    return true;
}

void text_mend_utf8(Text *text) {
    for (size_t at = 0; at < text->length;) {
        const char *next = text->bytes + at;
        if (utf8_next(&next) == UTF8_INVALID)
            text->bytes[at] = '?';
        at = (size_t)(next - text->bytes);
    }
}

bool text_decode(const char *path, Text *text, Error *error) {
    Decoder decoder = start_decoding(text);
    if (decoder.encoding == UTF8)
        return decode(path, decoder, text, error);
    Text bytes = *text;
    *text = (Text){0};
    text_reserve(text, bytes.length / 2 + 4);
    bool decoded = decode(path, decoder, text, error);
    text_free(&bytes);
    return decoded;
}
