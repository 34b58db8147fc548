// What the parts of the glTF reader share. An error begins with its place, as "accessors[3]: ".
#pragma once

#include "model/textures.h"

#include <jansson.h>

typedef struct {
    const unsigned char *bytes; // NULL until it is first needed
    size_t length;
    void *owned; // to free
} Block;

// How a texture takes its coordinates.
typedef struct {
    size_t set;
    double matrix[2][3];
} UvMapping;

typedef struct {
    uint32_t material; // the model's, plus one; 0 until it is read
    UvMapping base, glow;
    VertexAlpha vertex_alpha; // what that would do, where a primitive has it
    uint32_t with_alpha;      // a copy for those primitives, plus one
} GltfMaterial;

typedef struct {
    Model *model;
    const char *path;
    json_t *root;
    Block glb_chunk;
    Textures textures;
    bool has_warned_of_textures; // that an extension's are lost

    // Each by its index in the file, and zeroed until that is first used.
    Block *buffers, *views, *sparse_accessors;
    GltfMaterial *materials; // and one more, for a primitive that names none
    Range *meshes;           // the pieces, with one added to `first`
    Range *skins;            // the joints
    uint32_t *nodes;         // the model's, plus one
    uint32_t *keys;          // by accessor: its place in the skeleton's keys, plus one
} Gltf;

static inline size_t gltf_count(const Gltf *gltf, const char *list) {
    return json_array_size(json_object_get(gltf->root, list));
}

static inline const json_t *gltf_extension(const json_t *object, const char *name) {
    return json_object_get(json_object_get(object, "extensions"), name);
}

// The object of a top-level list that `reference` numbers. NULL, with an error, if there is none.
const json_t *gltf_find(const Gltf *gltf, const char *list, const json_t *reference, size_t *index,
                        Error *error);
// A count or an offset, which stays as it is if the key is absent.
bool gltf_size(const json_t *object, const char *key, size_t *value, Error *error);
bool gltf_floats(const json_t *object, const char *key, size_t count, float *values, Error *error);
double gltf_number(const json_t *object, const char *key, double otherwise);
const char *gltf_text(const json_t *object, const char *key, const char *otherwise);
