// The state and the JSON helpers that the parts of the glTF reader share. A `reference` is the JSON
// number by which one glTF object names another. An error begins with its place in the file, as in
// "accessors[3]: ".
#pragma once

#include "model/textures.h"

#include <jansson.h>

// A run of bytes.
typedef struct {
    const unsigned char *bytes; // NULL until it is first needed
    size_t length;
    void *owned; // the allocation to free, or NULL if the bytes are borrowed
} Block;

// Which texture coordinates a texture uses, and their transform.
typedef struct {
    size_t set; // the n of TEXCOORD_n
    double matrix[2][3];
} UvMapping;

typedef struct {
    uint32_t material; // its index in the model plus one, or 0 until it is read
    UvMapping base, glow;
    VertexAlpha vertex_alpha; // what the alpha of vertex colours means for this material
    uint32_t with_alpha;      // as `material`, for the copy that uses vertex alpha
} GltfMaterial;

typedef struct {
    Model *model;
    const char *path;
    json_t *root;
    Block glb_chunk;
    Textures textures;
    bool has_warned_of_textures; // a warning has said that an extension's textures are lost

    // Caches, each by the object's index in the file, and zeroed until that object is first used.
    Block *buffers, *views, *sparse_accessors;
    GltfMaterial *materials; // and one more, for a primitive that names none
    Range *meshes;           // the model's primitives, with one added to `first`
    Range *skins;            // the model's joints
    uint32_t *nodes;         // the model's node, plus one
    uint32_t *keys;          // by accessor: its index in the skeleton's keys, plus one
} Gltf;

// Returns the length of a top-level list, such as "nodes".
static inline size_t gltf_count(const Gltf *gltf, const char *list) {
    return json_array_size(json_object_get(gltf->root, list));
}

static inline const json_t *gltf_extension(const json_t *object, const char *name) {
    return json_object_get(json_object_get(object, "extensions"), name);
}

// Returns the object of a top-level list that `reference` names, and gives its index. Returns NULL
// with an error if there is none.
const json_t *gltf_find(const Gltf *gltf, const char *list, const json_t *reference, size_t *index,
                        Error *error);
// Reads a count or an offset, and leaves *value alone if the key is absent. Fails unless it is a
// whole number from 0 to UINT32_MAX.
bool gltf_size(const json_t *object, const char *key, size_t *value, Error *error);
// Reads `count` numbers, and leaves `values` alone if the key is absent. Fails if there are too
// few, or one does not fit a float.
bool gltf_floats(const json_t *object, const char *key, size_t count, float *values, Error *error);
// gltf_number and gltf_text return `otherwise` if the key is absent or has another type.
double gltf_number(const json_t *object, const char *key, double otherwise);
const char *gltf_text(const json_t *object, const char *key, const char *otherwise);
