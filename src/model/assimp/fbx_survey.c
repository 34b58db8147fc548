#include "model/assimp/fbx_survey.h"

#include "model/assimp/model_stream.h"

#include <string.h>

// From FIRST_WIDE_VERSION on, a binary record's header has 64-bit fields.
enum { OLDEST_VERSION = 7100, FIRST_WIDE_VERSION = 7500, MAX_TEXT = 1024 };

// The state of the scan, with the name and flags of the node that is being read.
typedef struct {
    FbxSurvey *survey;
    Error *error;
    char name[MAX_TEXT];
    unsigned flags; // 0 between nodes
    bool failed;
} Surveyor;

static void end_node(Surveyor *surveyor) {
    FbxSurvey *survey = surveyor->survey;
    if (!surveyor->flags || surveyor->failed)
        return;
    uint32_t known = names_find(&survey->names, surveyor->name);
    if (known != NO_NAME)
        survey->flags.items[known] |= (uint8_t)surveyor->flags;
    else
        surveyor->failed =
            !names_add(&survey->names, surveyor->name, surveyor->error) ||
            !(ARRAY_PUSH(&survey->flags, (uint8_t)surveyor->flags) || fail_memory(surveyor->error));
    surveyor->flags = 0;
}

static void begin_node(Surveyor *surveyor, const char *name, const char *type) {
    end_node(surveyor);
    snprintf(surveyor->name, sizeof surveyor->name, "%s", name);
    surveyor->flags = FBX_SHOWN | (strcmp(type, "LodGroup") == 0 ? FBX_LOD_GROUP : 0);
}

static void note_property(Surveyor *surveyor, const char *name, bool is_zero) {
    if (surveyor->flags && is_zero &&
        (strcmp(name, "Visibility") == 0 || strcmp(name, "Show") == 0))
        surveyor->flags = (surveyor->flags & FBX_LOD_GROUP) | FBX_INVISIBLE;
}

// Returns the file's version, or 0.
static long survey_text(Surveyor *surveyor, FILE *file) {
    char line[MAX_TEXT], name[MAX_TEXT], type[MAX_TEXT];
    long version = 0;
    while (fgets(line, sizeof line, file)) {
        const char *start = line + strspn(line, " \t"), *last = strrchr(start, ',');
        if (!version && string_starts_with(start, "FBXVersion:"))
            version = strtol(start + strlen("FBXVersion:"), NULL, 10);
        else if (sscanf(start, "Model: %*[^\"]\"Model::%1023[^\"]\", \"%1023[^\"]", name, type) ==
                 2)
            begin_node(surveyor, name, type);
        else if (last && sscanf(start, "P: \"%1023[^\"]", name) == 1)
            note_property(surveyor, name, strtod(last + 1, NULL) == 0);
        else if (strstr(start, "::") && strchr(start, '{')) // some other object
            end_node(surveyor);
    }
    return version;
}

static uint64_t read_number(FILE *file, size_t size) {
    unsigned char bytes[8] = {0};
    uint64_t number = 0;
    for (size_t i = fread(bytes, 1, size, file); i--;)
        number = number << 8 | bytes[i];
    return number;
}

static void read_text(FILE *file, uint64_t length, char text[MAX_TEXT]) {
    size_t kept = fread(text, 1, MIN(length, MAX_TEXT - 1), file);
    text[kept] = '\0';
    fseeko(file, (off_t)(length - kept), SEEK_CUR);
}

// A record's first values. Each is in `texts` if it is text, and in `is_zero` if it is a number.
typedef struct {
    char texts[5][MAX_TEXT];
    bool is_zero[5];
} Values;

// Returns the size in bytes of a number of that type code, or 0 for any other type.
static size_t number_size(int type) {
    if (type == 'D' || type == 'L')
        return 8;
    if (type == 'I' || type == 'F')
        return 4;
    return type == 'C' ? 1 : 0;
}

static void read_values(FILE *file, uint64_t count, Values *values) {
    for (size_t i = 0; i < COUNT_OF(values->texts); i++) {
        int type = i < count ? getc(file) : 0;
        size_t size = number_size(type);
        read_text(file, type == 'S' ? read_number(file, 4) : 0, values->texts[i]);
        values->is_zero[i] = size && !read_number(file, size);
    }
}

// Each record says where it ends, so all but those on the way to a node's properties are skipped.
static void survey_records(Surveyor *surveyor, FILE *file, size_t width, size_t depth,
                           uint64_t limit) {
    static const char *const record_path[] = {"Objects", "Model", "Properties70", "P"};
    char name[MAX_TEXT];
    Values values;
    for (uint64_t end; (end = read_number(file, width)) > (uint64_t)ftello(file) && end <= limit;
         fseeko(file, (off_t)end, SEEK_SET)) {
        uint64_t count = read_number(file, width), length = read_number(file, width);
        read_text(file, read_number(file, 1), name);
        if (strcmp(name, record_path[depth]) != 0 || length > end)
            continue;
        off_t children = ftello(file) + (off_t)length;
        read_values(file, count, &values);
        if (depth + 1 == COUNT_OF(record_path)) {
            note_property(surveyor, values.texts[0], values.is_zero[4]);
            continue;
        }
        if (strcmp(name, "Model") == 0)
            begin_node(surveyor, values.texts[1], values.texts[2]);
        fseeko(file, children, SEEK_SET);
        survey_records(surveyor, file, width, depth + 1, end);
    }
}

static long survey_file(Surveyor *surveyor, FILE *file) {
    char start[24] = "";
    if (!fread(start, sizeof start - 1, 1, file) ||
        !string_starts_with(start, "Kaydara FBX Binary")) {
        rewind(file);
        return survey_text(surveyor, file);
    }
    long version = (long)read_number(file, 4);
    survey_records(surveyor, file, version < FIRST_WIDE_VERSION ? 4 : 8, 0, UINT32_MAX);
    return version;
}

bool fbx_survey(FbxSurvey *survey, const char *path, Error *error) {
    ModelStream stream;
    if (!model_stream_open(&stream, path, error))
        return false;
    Surveyor surveyor = {.survey = survey, .error = error};
    long version = survey_file(&surveyor, stream.file);
    end_node(&surveyor);
    model_stream_close(&stream);
    if (version > 0 && version < OLDEST_VERSION)
        return FAIL_INPUT(
            error,
            "it is FBX version %ld.%ld, which is too old: 7.1, of 2011, and later are "
            "read; export it again as a newer FBX or as glTF",
            version / 1000, version % 1000 / 100);
    return !surveyor.failed;
}

unsigned fbx_node_flags(const FbxSurvey *survey, const char *name) {
    uint32_t known = names_find(&survey->names, name);
    return known == NO_NAME ? 0 : survey->flags.items[known];
}

void fbx_survey_free(FbxSurvey *survey) {
    names_free(&survey->names);
    ARRAY_FREE(&survey->flags);
}
