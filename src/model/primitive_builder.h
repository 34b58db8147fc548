// Adds a piece to a model, for every reader alike: open it, fill in its vertices, close it.
#pragma once

#include "model/model.h"

#define PRIMITIVE_MORE_JOINTS "all but the four strongest joints of a vertex"

typedef struct {
    // The reader gives these.
    const uint32_t *corners; // three to a triangle, and each under `source_count`
    size_t triangle_count, source_count;
    uint32_t material;
    bool has_normals, has_joints;

    // Then primitive_open gives these, zeroed but for the colours, which are white.
    uint32_t vertex_count;
    bool is_unshared; // each corner has a vertex of its own
    Vertex *vertices;
    Influence *influences; // NULL without joints
    float *glow_uvs;       // NULL unless the material has a glow map
} PrimitiveBuilder;

bool primitive_builder_begin(Model *model, PrimitiveBuilder *builder, Error *error);

// Which of the file's vertices belongs in that place.
static inline uint32_t primitive_builder_source(const PrimitiveBuilder *builder, uint32_t vertex) {
    return builder->is_unshared ? builder->corners[vertex] : vertex;
}

// To the piece opened last. One that adds nothing is left out.
bool primitive_builder_add_delta(Model *model, uint32_t vertex, MorphDelta delta, Error *error);
// Gives normals to the triangles that have none, so that they are lit flat.
void primitive_builder_end(Model *model, const PrimitiveBuilder *builder);

// By the rows of a texture's transform.
void transform_uv(const double matrix[2][3], double u, double v, float uv[2]);
uint8_t color_byte(double value, bool is_linear);
