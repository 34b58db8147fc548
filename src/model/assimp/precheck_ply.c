// Checks that a PLY file holds every element that its header declares, without keeping any.
#include "model/assimp/precheck.h"

#include "core/base/array.h"
#include "core/base/limit.h"
#include "text/text.h"

#include <string.h>

enum { MAX_ELEMENTS = 16, MAX_PROPERTIES = 64 };

typedef struct {
    int count_bytes; // 0 unless it is a list
    int item_bytes;
} PlyProperty;

typedef struct {
    long long count;
    PlyProperty properties[MAX_PROPERTIES];
    int property_count;
} PlyElement;

typedef struct {
    PlyElement elements[MAX_ELEMENTS];
    int element_count;
    bool ascii, big_endian;
    double faces;
} PlyHeader;

static int bytes_of_type(const char *type) {
    if (strstr(type, "char") || strstr(type, "int8"))
        return 1;
    if (strstr(type, "short") || strstr(type, "int16"))
        return 2;
    return strstr(type, "double") || strstr(type, "64") ? 8 : 4;
}

static void read_header_line(PlyHeader *header, const char *line) {
    char words[4][32] = {""};
    sscanf(line, "%31s %31s %31s %31s", words[0], words[1], words[2], words[3]);
    PlyElement *last = &header->elements[MAX(header->element_count - 1, 0)];
    if (string_equal_nocase(words[0], "format")) {
        header->ascii = string_equal_nocase(words[1], "ascii");
        header->big_endian = string_equal_nocase(words[1], "binary_big_endian");
    } else if (string_equal_nocase(words[0], "element") && header->element_count < MAX_ELEMENTS) {
        long long count = strtoll(words[2], NULL, 10);
        header->elements[header->element_count++].count = MAX(count, 0);
        if (string_equal_nocase(words[1], "face"))
            header->faces = strtod(words[2], NULL);
    } else if (string_equal_nocase(words[0], "property") && last->property_count < MAX_PROPERTIES) {
        last->properties[last->property_count++] =
            string_equal_nocase(words[1], "list")
                ? (PlyProperty){bytes_of_type(words[2]), bytes_of_type(words[3])}
                : (PlyProperty){0, bytes_of_type(words[1])};
    }
}

// Returns a value's low 24 bits, or -1 at the end of the file. Only a list's count is ever used,
// and that is a small whole number.
static long read_value(FILE *file, const PlyHeader *header, int bytes) {
    char word[64];
    if (header->ascii)
        return fscanf(file, "%63s", word) == 1 ? strtol(word, NULL, 10) & 0xFFFFFF : -1;
    long value = 0;
    for (int i = 0; i < bytes; i++) {
        int byte = getc_unlocked(file), place = header->big_endian ? bytes - 1 - i : i;
        if (byte == EOF)
            return -1;
        value |= place < 3 ? (long)byte << 8 * place : 0;
    }
    return value;
}

static bool skip_line(FILE *file) {
    return fscanf(file, " %*[^\r\n]") != EOF;
}

// Reads past one element's rows, and returns whether all are there. In text, exporters leave out
// values that they declared, so only the file's very last row must have them all.
static bool has_element(FILE *file, const PlyHeader *header, const PlyElement *element) {
    long long loose =
        header->ascii ? element->count - (element == &header->elements[header->element_count - 1])
                      : 0;
    for (long long i = 0; i < loose; i++)
        if (!skip_line(file))
            return false;
    for (long long i = MAX(loose, 0); i < element->count && element->property_count; i++) {
        for (int j = 0; j < element->property_count; j++) {
            PlyProperty property = element->properties[j];
            long items = property.count_bytes ? read_value(file, header, property.count_bytes) : 1;
            while (items > 0 && read_value(file, header, property.item_bytes) >= 0)
                items--;
            if (items)
                return false;
        }
    }
    return true;
}

ModelSurvey survey_ply(FILE *file) {
    PlyHeader header = {0};
    char line[1024] = "";
    while (!string_starts_with(line, "end_header")) {
        if (!fgets(line, sizeof line, file))
            return (ModelSurvey){0};
        read_header_line(&header, line);
    }
    ModelSurvey survey = {true, header.faces};
    if (header.faces == 0) // a cloud of points, which is refused as that
        return survey;
    for (int i = 0;
         i < header.element_count && survey.is_complete && header.faces <= LIMIT_TRIANGLES; i++)
        survey.is_complete = has_element(file, &header, &header.elements[i]);
    return survey;
}
