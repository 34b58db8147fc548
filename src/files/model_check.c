#include "files/model_check.h"

#include "base/array.h"
#include "files/contain.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ELEMENTS = 16, MOST_PROPERTIES = 64 };

typedef struct {
    int count_bytes; // 0 unless it is a list
    int item_bytes;
} PlyProperty;

typedef struct {
    long long count;
    PlyProperty properties[MOST_PROPERTIES];
    int property_count;
} PlyElement;

typedef struct {
    PlyElement elements[MOST_ELEMENTS];
    int element_count;
    bool ascii, big_endian;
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
    if (string_same(words[0], "format")) {
        header->ascii = string_same(words[1], "ascii");
        header->big_endian = string_same(words[1], "binary_big_endian");
    } else if (string_same(words[0], "element") && header->element_count < MOST_ELEMENTS) {
        header->elements[header->element_count++].count = strtoll(words[2], NULL, 10);
    } else if (string_same(words[0], "property") && last->property_count < MOST_PROPERTIES) {
        last->properties[last->property_count++] =
            string_same(words[1], "list")
                ? (PlyProperty){bytes_of_type(words[2]), bytes_of_type(words[3])}
                : (PlyProperty){0, bytes_of_type(words[1])};
    }
}

// -1 at the end of the file. Only a list's count is of use, and that is a small whole number.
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

static bool has_element(FILE *file, const PlyHeader *header, const PlyElement *element) {
    for (long long i = 0; i < element->count && element->property_count; i++) {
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

static bool ply_is_whole(FILE *file) {
    PlyHeader header = {0};
    char line[1024] = "";
    while (!string_starts_with(line, "end_header")) {
        if (!fgets(line, sizeof line, file))
            return false;
        read_header_line(&header, line);
    }
    for (int i = 0; i < header.element_count; i++)
        if (!has_element(file, &header, &header.elements[i]))
            return false;
    return true;
}

// Returns how many bytes it read, which is under `size`.
static size_t read_end(FILE *file, char *end, size_t size) {
    if (fseek(file, 1 - (long)size, SEEK_END) != 0)
        rewind(file);
    return fread(end, 1, size - 1, file);
}

// Binary STL states its count of triangles, and Assimp checks that itself.
static bool stl_is_whole(FILE *file) {
    char start[512] = "", end[1024] = "";
    size_t length = fread(start, 1, sizeof start - 1, file);
    if (strlen(start) < length || !string_starts_with(start + strspn(start, " \t\r\n"), "solid"))
        return true;
    length = read_end(file, end, sizeof end);
    return strlen(end) < length || strstr(end, "endsolid") || strstr(end, "ENDSOLID");
}

static int count_of(const char *text, char letter) {
    int count = 0;
    for (; *text; text++)
        count += *text == letter;
    return count;
}

// OBJ has no end mark, so all that can be known is whether its last line is a whole one.
static bool obj_is_whole(FILE *file) {
    char end[1024] = "", *rest = NULL;
    read_end(file, end, sizeof end);
    char *line = strrchr(end, '\n');
    const char *keyword = line ? strtok_r(line, " \t\r\n", &rest) : NULL;
    if (!keyword || (strcmp(keyword, "f") != 0 && strcmp(keyword, "v") != 0))
        return true;
    int values = 0, slashes = 0;
    for (const char *word; (word = strtok_r(NULL, " \t\r", &rest)) && word[0] != '#'; values++) {
        if (values && (count_of(word, '/') != slashes || (slashes && string_ends_with(word, "/"))))
            return false;
        slashes = count_of(word, '/');
    }
    return values >= 3;
}

bool model_check_whole(const char *path, Error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return FAIL_INPUT(error, "cannot open: %s", strerror(errno));
    fseeko(file, 0, SEEK_END);
    contain_allow(0, (double)ftello(file) / 1e7);
    rewind(file);
    bool whole = string_ends_with(path, ".ply") ? ply_is_whole(file)
                 : string_ends_with(path, ".stl")
                     ? stl_is_whole(file)
                     : !string_ends_with(path, ".obj") || obj_is_whole(file);
    fclose(file);
    return whole || FAIL_INPUT(error, "the model is damaged or cut off: it ends too soon");
}
