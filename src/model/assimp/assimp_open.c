#include "model/assimp/assimp_open.h"

#include "core/base/array.h"
#include "model/assimp/model_stream.h"
#include "model/assimp/precheck.h"
#include "model/file_sniff.h"
#include "model/path.h"
#include "model/sandbox.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <stdio.h>
#include <string.h>

// The sandbox's allowance for a file. Compressed FBX expands the most.
#define BYTES_PER_FILE_BYTE 80.0
#define FILE_BYTES_PER_SECOND 1e6

typedef struct {
    Model *model;
    const char *path;
    MtlFacts *mtl;
    Line missing;   // an OBJ's material file, until it or one in its place is found
    size_t largest; // file size so far; Assimp reopens the model, which should count once
} FileAccess;

typedef struct {
    struct aiFile file; // first, so that Assimp's pointer to it is one to the whole
    ModelStream stream;
} OpenFile;

static FILE *stream_of(const struct aiFile *file) {
    return ((const OpenFile *)file)->stream.file;
}

static size_t read_file(struct aiFile *file, char *into, size_t size, size_t count) {
    return fread(into, size, count, stream_of(file));
}

static size_t tell_file(struct aiFile *file) {
    return (size_t)ftello(stream_of(file));
}

static enum aiReturn seek_file(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    int from = SEEK_END;
    if (origin == aiOrigin_SET)
        from = SEEK_SET;
    else if (origin == aiOrigin_CUR)
        from = SEEK_CUR;
    return fseeko(stream_of(file), (off_t)offset, from) == 0 ? aiReturn_SUCCESS : aiReturn_FAILURE;
}

static size_t size_of_file(struct aiFile *file) {
    size_t place = tell_file(file);
    seek_file(file, 0, aiOrigin_END);
    size_t size = tell_file(file);
    seek_file(file, place, aiOrigin_SET);
    return size;
}

static bool open_materials(FileAccess *access, const char *path, ModelStream *stream) {
    Error error;
    Text text = {0};
    const char *mistake = file_sniff_mistake(path);
    access->missing.text[0] = '\0';
    if (mistake || !model_text_read(path, &text, &error)) {
        model_warn(access->model, "material file '%.200s': %s", path_file_name(path),
                   mistake ? mistake : error.message);
        text_clear(&text);
    }
    text_add(&text, "\n\n\n\n\n\n\n\n"); // Assimp fails the whole model for a shorter file
    mtl_survey(&text, access->mtl);
    return model_stream_from_text(stream, text, &error);
}

static void report_missing(FileAccess *access) {
    if (access->missing.text[0])
        model_warn(access->model,
                   "material file '%.200s' is missing; plain colours stand in for it",
                   access->missing.text);
    access->missing.text[0] = '\0';
}

// Remembers a material file as missing until it opens. Assimp tries a name in several spellings,
// and then the model's own name in its place, and those must give only one warning.
static void note_request(FileAccess *access, const char *name) {
    const char *file = path_file_name(name), *own = path_file_name(access->path);
    bool is_stand_in = strlen(file) == strlen(own) && strncmp(file, own, strlen(own) - 3) == 0;
    if (access->missing.text[0] && (is_stand_in || strstr(access->missing.text, file)))
        return;
    report_missing(access);
    access->missing = line_format("%s", file);
}

static bool open_stream(FileAccess *access, const char *name, ModelStream *stream) {
    Error error;
    char *path = path_is_file(name) ? strdup(name) : path_search_beside(access->path, name);
    bool is_materials =
        string_ends_with(access->path, ".obj") && !(path && path_is_same_file(path, access->path));
    if (is_materials)
        note_request(access, name);
    if (path)
        model_note_file(access->model, path);
    bool is_open = path && (is_materials ? open_materials(access, path, stream)
                                         : model_stream_open(stream, path, &error));
    free(path);
    return is_open;
}

static struct aiFile *open_file(struct aiFileIO *io, const char *name, const char *mode) {
    FileAccess *access = (FileAccess *)(void *)io->UserData;
    OpenFile *opened = mode[0] == 'r' ? malloc(sizeof *opened) : NULL;
    bool is_open = opened && open_stream(access, name, &opened->stream);
    if (!is_open) {
        free(opened);
        return NULL;
    }
    struct aiFile *file = &opened->file;
    *file = (struct aiFile){.ReadProc = read_file,
                            .TellProc = tell_file,
                            .FileSizeProc = size_of_file,
                            .SeekProc = seek_file};
    size_t size = size_of_file(file);
    if (size != access->largest)
        sandbox_allow((double)size * BYTES_PER_FILE_BYTE, (double)size / FILE_BYTES_PER_SECOND);
    access->largest = MAX(access->largest, size);
    return file;
}

static void close_file(struct aiFileIO *io, struct aiFile *file) {
    (void)io;
    model_stream_close(&((OpenFile *)file)->stream);
    free(file);
}

const struct aiScene *assimp_open(Model *model, const char *path, MtlFacts *mtl, Error *error) {
    if (!model_precheck(path, error))
        return NULL;
    FileAccess access = {.model = model, .path = path, .mtl = mtl};
    struct aiFileIO io = {open_file, close_file, (char *)&access};
    struct aiPropertyStore *options = aiCreatePropertyStore();
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
    // model/fbx/ reads all of these.
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_FBX_READ_ANIMATIONS, 0);
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_FBX_READ_WEIGHTS, 0);
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 0);
    const struct aiScene *scene =
        aiImportFileExWithProperties(path, aiProcess_Triangulate, &io, options);
    aiReleasePropertyStore(options);
    report_missing(&access);
    if (scene && scene->mRootNode)
        return scene;
    const char *cause = aiGetErrorString();
    if (strstr(cause, "bad_alloc"))
        fail_memory(error);
    else
        error_set(error, STATUS_BAD_INPUT, "the model cannot be read: %s", cause);
    return NULL;
}
