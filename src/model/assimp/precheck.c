#include "model/assimp/precheck.h"

#include "core/base/limit.h"
#include "model/assimp/model_stream.h"
#include "model/file_bytes.h"
#include "model/sandbox.h"

#include <stdint.h>
#include <string.h>

// For the sandbox's allowance of time.
#define FILE_BYTES_PER_SECOND 5e6

// Returns how many bytes it read, which is under `size`.
static size_t read_end(FILE *file, char *end, size_t size) {
    if (fseek(file, 1 - (long)size, SEEK_END) != 0)
        rewind(file);
    return fread(end, 1, size - 1, file);
}

// Assimp checks a binary file's length itself.
static ModelSurvey survey_stl(FILE *file) {
    enum { COUNT_AT = 80 };
    char start[512] = "", end[1024] = "";
    size_t length = fread(start, 1, sizeof start - 1, file);
    uint32_t count = 0;
    memcpy(&count, start + COUNT_AT, sizeof count);
    bool says_solid = string_starts_with(start + strspn(start, " \t\r\n"), "solid");
    bool is_binary = strlen(start) < length; // it has a NUL
    if (is_binary || !says_solid)
        return (ModelSurvey){.is_complete = true, .triangles = is_binary ? count : 0};
    length = read_end(file, end, sizeof end);
    return (ModelSurvey){.is_complete = strlen(end) < length || strstr(end, "endsolid") ||
                                        strstr(end, "ENDSOLID")};
}

static int count_of(const char *text, char letter) {
    int count = 0;
    for (; *text; text++)
        count += *text == letter;
    return count;
}

// OBJ has no end mark, so all that can be known is whether its last line is a whole one.
static bool obj_is_complete(FILE *file) {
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

// A face of N corners is N - 2 triangles.
static ModelSurvey survey_obj(FILE *file) {
    ModelSurvey survey = {0};
    int corners = -1; // in this line; negative unless it is a face
    for (int before = '\n', letter;
         survey.triangles <= LIMIT_TRIANGLES && (letter = getc_unlocked(file)) != EOF;
         before = letter) {
        if (before == '\n' || letter == '#')
            corners = letter == 'f' ? 0 : -1;
        else if (corners >= 0 && before <= ' ' && letter > ' ')
            survey.triangles += ++corners > 2;
    }
    survey.is_complete = obj_is_complete(file);
    return survey;
}

static ModelSurvey survey_file(FILE *file, const char *path) {
    if (string_ends_with(path, ".ply"))
        return survey_ply(file);
    if (string_ends_with(path, ".stl"))
        return survey_stl(file);
    if (string_ends_with(path, ".obj"))
        return survey_obj(file);
    return (ModelSurvey){.is_complete = true};
}

bool model_precheck(const char *path, Error *error) {
    ModelStream stream;
    if (!model_stream_open(&stream, path, error))
        return false;
    sandbox_allow(4 * (double)file_size(path), (double)file_size(path) / FILE_BYTES_PER_SECOND);
    ModelSurvey survey = survey_file(stream.file, path);
    model_stream_close(&stream);
    if (survey.triangles > LIMIT_TRIANGLES)
        return FAIL_INPUT(error,
                          "the model is damaged, or past the limit of " LIMIT_TRIANGLES_TEXT);
    return survey.is_complete ||
           FAIL_INPUT(error, "the model is damaged or cut off: it ends too soon");
}
