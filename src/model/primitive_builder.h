// Builds a model's primitives, for every file format alike. Begin a primitive, fill in its
// vertices, add any morph deltas, and end it.
#pragma once

#include "model/model.h"

// The message for model_ignore when a vertex has too many skinning weights.
#define PRIMITIVE_MORE_JOINTS "all but the four strongest joints of a vertex"

typedef struct {
    // Input, which the reader sets first.
    const uint32_t *corners; // indices of the file's vertices, three to a triangle
    size_t triangle_count;
    size_t source_count; // how many vertices the file has; every corner is less
    uint32_t material;
    bool has_normals, has_joints;

    // Output of primitive_builder_begin. The arrays are the model's, and are valid until the next
    // primitive is begun. They start zeroed, but for the colours, which are white.
    uint32_t vertex_count;
    bool is_unshared; // each corner has a vertex of its own
    Vertex *vertices;
    Influence *influences; // NULL without joints
    float *glow_uvs;       // NULL unless the material has a glow map
} PrimitiveBuilder;

// Appends a primitive and its triangles to the model. Fails past the limit on triangles, or if
// memory runs out.
bool primitive_builder_begin(Model *model, PrimitiveBuilder *builder, Error *error);

// Returns the index in the file of the builder's vertex `vertex`.
static inline uint32_t primitive_builder_source(const PrimitiveBuilder *builder, uint32_t vertex) {
    return builder->is_unshared ? builder->corners[vertex] : vertex;
}

// Gives what one morph target adds to the file's vertex `source`.
typedef MorphDelta DeltaReader(const void *context, uint32_t source);
// Adds a morph target to the primitive begun last, once its vertices are filled in. Fails if a
// delta is not finite, past the limit, or if memory runs out.
bool primitive_builder_add_target(Model *model, const PrimitiveBuilder *builder, DeltaReader *read,
                                  const void *context, Error *error);
// Gives flat normals to the vertices that have none, and normalises the skinning weights.
void primitive_builder_end(Model *model, const PrimitiveBuilder *builder);

// Applies an affine texture transform, given by rows, and clamps the result to LIMIT_MAGNITUDE.
void transform_uv(const double matrix[2][3], double u, double v, float uv[2]);
// Converts a component from 0..1 to 0..255, encoding it as sRGB if `is_linear`.
uint8_t color_byte(double value, bool is_linear);
