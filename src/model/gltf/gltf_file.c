#include "model/gltf/gltf_file.h"

#include "model/gltf/gltf_clips.h"
#include "model/gltf/gltf_mesh.h"
#include "model/gltf/gltf_nodes.h"
#include "text/encoding.h"

#include <errno.h>
#include <string.h>

enum { GLB_VERSION_AT = 4, GLB_LENGTH_AT = 8, GLB_HEADER_BYTES = 12, CHUNK_HEADER_BYTES = 8 };

#define DRACO "KHR_draco_mesh_compression"

typedef enum { HONOURED, LOSES_TEXTURES, LOSES_SHADING, UNKNOWN } Support;

// The first entry that matches counts. A name that ends in '_' matches as a prefix.
static const struct {
    const char *start;
    Support support;
} EXTENSIONS[] = {{"KHR_mesh_quantization", HONOURED},
                  {"EXT_meshopt_compression", HONOURED},
                  {"KHR_meshopt_compression", HONOURED},
                  {"EXT_mesh_gpu_instancing", HONOURED},
                  {"EXT_texture_webp", HONOURED},
                  {"KHR_texture_transform", HONOURED},
                  {"KHR_node_visibility", HONOURED},
                  {"KHR_materials_unlit", HONOURED},
                  {"KHR_materials_emissive_strength", HONOURED},
                  {"KHR_materials_pbrSpecularGlossiness", HONOURED},
                  {DRACO, HONOURED},
                  {"KHR_texture_basisu", LOSES_TEXTURES},
                  {"EXT_texture_", LOSES_TEXTURES},
                  {"MSFT_texture_dds", LOSES_TEXTURES},
                  {"KHR_materials_", LOSES_SHADING},
                  {"EXT_materials_", LOSES_SHADING},
                  {"ADOBE_materials_", LOSES_SHADING},
                  {"KHR_lights_", LOSES_SHADING},
                  {"EXT_lights_", LOSES_SHADING},
                  {"MSFT_packing_", LOSES_SHADING},
                  {"KHR_techniques_webgl", LOSES_SHADING},
                  {"KHR_technique_webgl", LOSES_SHADING}};

static Support support_for(const char *name) {
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++) {
        const char *start = EXTENSIONS[i].start;
        if (string_ends_with(start, "_") ? strncmp(name, start, strlen(start)) == 0
                                         : strcmp(name, start) == 0)
            return EXTENSIONS[i].support;
    }
    return UNKNOWN;
}

static const char *name_in(const json_t *list, size_t index) {
    const char *name = json_string_value(json_array_get(list, index));
    return name ? name : "";
}

static bool check_extensions(Gltf *gltf, bool *needs_draco, Error *error) {
    const json_t *required = json_object_get(gltf->root, "extensionsRequired"),
                 *used = json_object_get(gltf->root, "extensionsUsed");
    Line lost = {""};
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *name = name_in(required, i);
        Support support = support_for(name);
        if (support == UNKNOWN)
            return FAIL_INPUT(
                error, "the model needs the glTF extension %.200s, which Picket does not read",
                name);
        if (support != HONOURED)
            lost = line_format("%s%s%.100s", lost.text, lost.text[0] ? ", " : "", name);
        gltf->has_warned_of_textures |= support == LOSES_TEXTURES;
        *needs_draco |= strcmp(name, DRACO) == 0;
    }
    if (lost.text[0])
        model_warn(gltf->model, "it needs %.600s, which Picket does not read; %s", lost.text,
                   gltf->has_warned_of_textures ? "plain colours stand in for those textures"
                                                : "its shading is plainer than its author's");
    for (size_t i = 0; i < json_array_size(used); i++) {
        const char *name = name_in(used, i);
        if (support_for(name) != HONOURED)
            model_ignore(gltf->model, "the extension %.200s%s", name,
                         strcmp(name, "KHR_materials_transmission") == 0
                             ? ", but that its glass is see-through"
                             : "");
    }
    return true;
}

static size_t uint32_at(const Text *bytes, size_t offset) {
    const unsigned char *at = (const unsigned char *)bytes->bytes + offset;
    return at[0] | (size_t)at[1] << 8 | (size_t)at[2] << 16 | (size_t)at[3] << 24;
}

// Finds a GLB's JSON chunk, which comes first, and its first BIN chunk. Others are skipped.
static bool split_glb(const Text *bytes, Block *json, Block *binary, Error *error) {
    size_t end = MIN(bytes->length, uint32_at(bytes, GLB_LENGTH_AT));
    for (size_t at = GLB_HEADER_BYTES; at + CHUNK_HEADER_BYTES <= end;) {
        Block chunk = {(const unsigned char *)bytes->bytes + at + CHUNK_HEADER_BYTES,
                       uint32_at(bytes, at), NULL};
        if (chunk.length > bytes->length - at - CHUNK_HEADER_BYTES)
            return FAIL_INPUT(error, "the model is damaged or cut off: it ends too soon");
        if (at == GLB_HEADER_BYTES)
            *json = chunk;
        else if (memcmp(bytes->bytes + at + 4, "BIN", 4) == 0 && !binary->bytes)
            *binary = chunk;
        at += CHUNK_HEADER_BYTES + (chunk.length + 3) / 4 * 4;
    }
    return json->bytes || FAIL_INPUT(error, "the model is damaged or cut off: it ends too soon");
}

// Repairs invalid UTF-8 and tries again: names in another code page are no reason to refuse a
// model.
static json_t *parse(Text *text, Error *error) {
    json_error_t problem;
    const size_t flags = JSON_DECODE_INT_AS_REAL | JSON_DISABLE_EOF_CHECK | JSON_ALLOW_NUL;
    errno = 0;
    json_t *root = json_loadb(text_string(text), text->length, flags, &problem);
    if (!root && json_error_code(&problem) == json_error_invalid_utf8) {
        text_mend_utf8(text);
        root = json_loadb(text_string(text), text->length, flags, &problem);
    }
    if (!root && errno == ENOMEM)
        fail_memory(error);
    else if (!root)
        error_set(error, STATUS_BAD_INPUT,
                  "the model is damaged or cut off: line %d of its JSON: %s", problem.line,
                  problem.text);
    return root;
}

static bool open_document(Gltf *gltf, Text *bytes, bool is_binary, Error *error) {
    Text copy = {0};
    Block json = {0};
    if (is_binary && !split_glb(bytes, &json, &gltf->glb_chunk, error))
        return false;
    text_add_bytes(&copy, json.bytes, json.length);
    Text *text = is_binary ? &copy : bytes;
    if (copy.failed)
        fail_memory(error);
    else if (text_decode_if_marked(text, error))
        gltf->root = parse(text, error);
    text_free(&copy);
    return gltf->root != NULL;
}

// Returns a zeroed array with an item for each in a top-level list, and one more.
static void *table_for(const Gltf *gltf, const char *list, size_t item_size) {
    return calloc(gltf_count(gltf, list) + 1, item_size);
}

static void free_blocks(const Gltf *gltf, const char *list, Block *blocks) {
    for (size_t i = 0; blocks && i < gltf_count(gltf, list); i++)
        free(blocks[i].owned);
    free(blocks);
}

static bool read_document(Gltf *gltf, Error *error) {
    gltf->buffers = table_for(gltf, "buffers", sizeof(Block));
    gltf->views = table_for(gltf, "bufferViews", sizeof(Block));
    gltf->sparse_accessors = table_for(gltf, "accessors", sizeof(Block));
    gltf->materials = table_for(gltf, "materials", sizeof(GltfMaterial));
    gltf->meshes = table_for(gltf, "meshes", sizeof(Range));
    gltf->skins = table_for(gltf, "skins", sizeof(Range));
    gltf->nodes = table_for(gltf, "nodes", sizeof(uint32_t));
    gltf->keys = table_for(gltf, "accessors", sizeof(uint32_t));
    bool allocated = gltf->buffers && gltf->views && gltf->sparse_accessors && gltf->materials &&
                     gltf->meshes && gltf->skins && gltf->nodes && gltf->keys;
    bool read = (allocated || fail_memory(error)) && gltf_read_nodes(gltf, error) &&
                gltf_read_clips(gltf, error);
    if (gltf_count(gltf, "cameras"))
        model_ignore(gltf->model, "cameras");
    free_blocks(gltf, "buffers", gltf->buffers);
    free_blocks(gltf, "bufferViews", gltf->views);
    free_blocks(gltf, "accessors", gltf->sparse_accessors);
    free(gltf->materials);
    free(gltf->meshes);
    free(gltf->skins);
    free(gltf->nodes);
    free(gltf->keys);
    textures_free(&gltf->textures);
    return read;
}

static void warn_of_lost_keys(const Gltf *gltf) {
    const json_t *clips = json_object_get(gltf->root, "animations");
    for (size_t i = 0; i < json_array_size(clips); i++) {
        const json_t *samplers = json_object_get(json_array_get(clips, i), "samplers");
        for (size_t j = 0; j < json_array_size(samplers); j++)
            if (strcmp(gltf_text(json_array_get(samplers, j), "interpolation", "LINEAR"),
                       "LINEAR") != 0)
                model_warn(gltf->model,
                           "with Draco, STEP and CUBICSPLINE keys are played as LINEAR");
    }
}

static void warn_of_lost_extensions(const Gltf *gltf) {
    static const char *const lost[] = {"EXT_mesh_gpu_instancing", "KHR_node_visibility",
                                       "KHR_materials_emissive_strength"};
    const json_t *used = json_object_get(gltf->root, "extensionsUsed");
    for (size_t i = 0; i < json_array_size(used); i++)
        for (size_t j = 0; j < COUNT_OF(lost); j++)
            if (strcmp(name_in(used, i), lost[j]) == 0)
                model_warn(gltf->model, "with Draco, %s is not read", lost[j]);
}

static GltfResult read_or_defer_to_assimp(Gltf *gltf, Error *error) {
    const json_t *asset = json_object_get(gltf->root, "asset");
    const char *version = gltf_text(asset, "version", "");
    bool needs_draco = false;
    if (version[0] == '1' || json_is_object(json_object_get(gltf->root, "meshes")))
        return GLTF_FOR_ASSIMP;
    if (strtod(version, NULL) >= 3) {
        error_set(error, STATUS_BAD_INPUT,
                  "the model is glTF %.20s, and Picket reads up to version 2", version);
        return GLTF_FAILED;
    }
    const char *least_version = gltf_text(asset, "minVersion", "2.0");
    if (strtod(least_version, NULL) > 2)
        model_warn(gltf->model,
                   "it needs glTF %.20s, and Picket reads 2.0; what is newer is left out",
                   least_version);
    if (!gltf_check_triangles(gltf, error) || !check_extensions(gltf, &needs_draco, error))
        return GLTF_FAILED;
    if (needs_draco) {
        warn_of_lost_keys(gltf);
        warn_of_lost_extensions(gltf);
        return GLTF_FOR_ASSIMP;
    }
    return read_document(gltf, error) ? GLTF_READ : GLTF_FAILED;
}

GltfResult gltf_read(Model *model, const char *path, Text *bytes, Error *error) {
    Gltf gltf = {.model = model, .path = path, .textures = {.model = model, .model_path = path}};
    bool is_binary = bytes->length >= GLB_HEADER_BYTES && memcmp(bytes->bytes, "glTF", 4) == 0;
    if (is_binary && uint32_at(bytes, GLB_VERSION_AT) == 1)
        return GLTF_FOR_ASSIMP;
    GltfResult result = open_document(&gltf, bytes, is_binary, error)
                            ? read_or_defer_to_assimp(&gltf, error)
                            : GLTF_FAILED;
    json_decref(gltf.root);
    return result;
}
