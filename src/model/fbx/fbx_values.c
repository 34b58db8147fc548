#include "model/fbx/fbx_values.h"

#include "core/base/limit.h"
#include "model/sandbox.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

#define TEXT_SEPARATORS " \t\r\n,"
// A binary array starts with its type, its count, whether it is compressed, and its size.
enum { STRING_HEADER = 5, ARRAY_HEADER = 13, MAX_INFLATION = 1032, SMALL_ARRAY = 4096 };
#define NUMBERS_PER_SECOND 1e7 // for the sandbox's allowance

static uint32_t uint32_at(const char *bytes) {
    uint32_t number;
    memcpy(&number, bytes, sizeof number);
    return number;
}

// Returns the size of a number of that type, in either case, or 0 for any other type.
static size_t number_size(char type) {
    switch (ascii_lower(type)) {
    case 'c': return 1;
    case 'y': return 2;
    case 'i':
    case 'f': return 4;
    case 'l':
    case 'd': return 8;
    default: return 0;
    }
}

static double decode_number(char type, const char *bytes) {
    union {
        uint8_t c;
        int16_t y;
        int32_t i;
        float f;
        int64_t l;
        double d;
    } value = {0};
    memcpy(&value, bytes, number_size(type));
    switch (ascii_lower(type)) {
    case 'c': return value.c;
    case 'y': return value.y;
    case 'i': return value.i;
    case 'f': return value.f;
    case 'l': return (double)value.l;
    default: return value.d;
    }
}

// Returns the length of the value that `rest` starts with, or 0 if it is damaged or an array.
static size_t binary_length(Slice rest) {
    char type = rest.bytes[0];
    size_t length = type < 'a' && number_size(type) ? 1 + number_size(type) : 0;
    if ((type == 'S' || type == 'R') && rest.length >= STRING_HEADER)
        length = STRING_HEADER + (size_t)uint32_at(rest.bytes + 1);
    return length <= rest.length ? length : 0;
}

static const char *skip_separators(const char *at) {
    for (at += strspn(at, TEXT_SEPARATORS); *at == ';'; at += strspn(at, TEXT_SEPARATORS))
        at += strcspn(at, "\n");
    return at;
}

static size_t text_length(const char *at) {
    if (*at != '"')
        return strcspn(at, TEXT_SEPARATORS ";{}");
    size_t length = 1 + strcspn(at + 1, "\"");
    return at[length] ? length + 1 : 0;
}

// Returns the value as it is written, with its type or its quotes; or an empty slice.
static Slice find_value(const FbxFile *file, const FbxRecord *record, size_t index) {
    if (!record)
        return (Slice){0};
    const char *at = record->values.bytes, *end = at + record->values.length;
    for (;; index--) {
        at = file->is_binary ? at : skip_separators(at);
        if (at >= end)
            return (Slice){0};
        size_t length =
            file->is_binary ? binary_length((Slice){at, (size_t)(end - at)}) : text_length(at);
        if (!index || !length)
            return (Slice){at, length};
        at += length;
    }
}

double fbx_number(const FbxFile *file, const FbxRecord *record, size_t index, double otherwise) {
    Slice value = find_value(file, record, index);
    if (!value.length)
        return otherwise;
    if (file->is_binary)
        return number_size(value.bytes[0]) ? decode_number(value.bytes[0], value.bytes + 1)
                                           : otherwise;
    char *end = NULL;
    double number = strtod(value.bytes, &end);
    return end == value.bytes ? otherwise : number;
}

// An id may be too large for a double to hold.
int64_t fbx_integer(const FbxFile *file, const FbxRecord *record, size_t index) {
    Slice value = find_value(file, record, index);
    int64_t integer = 0;
    if (value.length && !file->is_binary)
        integer = (int64_t)strtoull(value.bytes, NULL, 10);
    else if (value.length && value.bytes[0] == 'L')
        memcpy(&integer, value.bytes + 1, sizeof integer);
    else if (value.length && value.bytes[0] == 'I')
        integer = (int32_t)uint32_at(value.bytes + 1);
    return integer;
}

Slice fbx_string(const FbxFile *file, const FbxRecord *record, size_t index) {
    Slice value = find_value(file, record, index);
    if (!value.length || value.bytes[0] != (file->is_binary ? 'S' : '"'))
        return (Slice){0};
    return file->is_binary ? (Slice){value.bytes + STRING_HEADER, value.length - STRING_HEADER}
                           : (Slice){value.bytes + 1, value.length - 2};
}

// ---- Arrays.

static bool make_room(Numbers *numbers, size_t count, Error *error) {
    if (count > LIMIT_KEY_NUMBERS)
        return FAIL_INPUT(error, "it is past the limit of 100,000,000 elements");
    // The file's own allowance covers its thousands of small arrays.
    if (count > SMALL_ARRAY)
        sandbox_allow(4.0 * (double)count * sizeof(double), (double)count / NUMBERS_PER_SECOND);
    return ARRAY_RESERVE(numbers, count) || fail_memory(error);
}

static bool read_binary_array(Slice value, bool as_bits, Numbers *numbers, Error *error) {
    if (value.length < ARRAY_HEADER || value.bytes[0] < 'a' || !number_size(value.bytes[0]))
        return FAIL_INPUT(error, "it is not an array of numbers");
    char type = (char)(as_bits && value.bytes[0] == 'f' ? 'i' : value.bytes[0]);
    size_t count = uint32_at(value.bytes + 1), stored = uint32_at(value.bytes + 9),
           step = number_size(type);
    bool is_compressed = uint32_at(value.bytes + 5);
    uLongf size = count * step;
    if (stored > value.length - ARRAY_HEADER || size > stored * (is_compressed ? MAX_INFLATION : 1))
        return FAIL_INPUT(error, "it is cut off");
    if (!make_room(numbers, count, error))
        return false;
    const char *items = value.bytes + ARRAY_HEADER;
    if (is_compressed && count) {
        items = (const char *)numbers->items;
        if (uncompress((Bytef *)numbers->items, &size, (const Bytef *)value.bytes + ARRAY_HEADER,
                       stored) != Z_OK ||
            size != count * step)
            return FAIL_INPUT(error, "its compression is damaged");
    }
    // Backwards, since the items may be widened where they lie.
    for (size_t i = count; i--;)
        numbers->items[i] = decode_number(type, items + i * step);
    numbers->count = count;
    return true;
}

// Text has a float's bits as a whole number, but in old files the float itself.
static double as_float_bits(double number, const char *start, const char *end) {
    int32_t bits;
    memcpy(&bits, &(float){(float)number}, sizeof bits);
    return strcspn(start, ".eE,}") < (size_t)(end - start) ? bits : number;
}

static bool read_text_array(Slice values, bool as_bits, Numbers *numbers, Error *error) {
    const char *end = values.bytes + values.length;
    size_t most = 1;
    for (size_t i = 0; i < values.length; i++)
        most += values.bytes[i] == ',';
    if (!make_room(numbers, most, error))
        return false;
    for (const char *at = skip_separators(values.bytes); at < end && numbers->count < most;) {
        char *after = NULL;
        double number = strtod(at, &after);
        if (after == at)
            return FAIL_INPUT(error, "element %zu is not a number", numbers->count);
        numbers->items[numbers->count++] = as_bits ? as_float_bits(number, at, after) : number;
        at = skip_separators(after + text_length(after));
    }
    return true;
}

static bool read_array(const FbxFile *file, const FbxRecord *record, const char *name, bool as_bits,
                       Numbers *numbers, Error *error) {
    const FbxRecord *array = fbx_child(file, record, name);
    numbers->count = 0;
    if (!file->is_binary)
        array = fbx_child(file, array, "a");
    return !array ||
           (file->is_binary ? read_binary_array : read_text_array)(array->values, as_bits, numbers,
                                                                   error) ||
           (!error->out_of_memory && FAIL_AT(error, "%s: ", name));
}

bool fbx_array(const FbxFile *file, const FbxRecord *record, const char *name, Numbers *numbers,
               Error *error) {
    return read_array(file, record, name, false, numbers, error);
}

bool fbx_float_bits(const FbxFile *file, const FbxRecord *record, const char *name,
                    Numbers *numbers, Error *error) {
    return read_array(file, record, name, true, numbers, error);
}
