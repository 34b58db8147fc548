#include "model/primitive_builder.h"

#include "core/base/limit.h"
#include "model/sandbox.h"

#include <string.h>

// The sandbox's allowance for a primitive, by the size of its vertices and corners.
#define ALLOWED_BYTES_PER_BYTE 4
#define BYTES_PER_SECOND 2e7

// Evaluates to the new items, zeroed, or to NULL when memory runs out.
#define APPEND(array, added)                                                                       \
    (ARRAY_RESERVE(array, (array)->count + (added) + 1)                                            \
         ? memset((array)->items + ((array)->count += (added)) - (added), 0,                       \
                  (added) * sizeof *(array)->items)                                                \
         : NULL)

bool primitive_builder_begin(Model *model, PrimitiveBuilder *builder, Error *error) {
    size_t corner_count = 3 * builder->triangle_count;
    if (model->corners.count / 3 + builder->triangle_count > LIMIT_TRIANGLES)
        return FAIL_INPUT(error, "the model is past the limit of " LIMIT_TRIANGLES_TEXT);
    // Flat normals need a vertex for each corner. That is also smaller where many primitives each
    // use a little of one long list of vertices.
    builder->is_unshared = !builder->has_normals || corner_count < builder->source_count;
    size_t count = builder->is_unshared ? corner_count : builder->source_count;
    builder->vertex_count = (uint32_t)count;
    bool glows = model->materials.items[builder->material].glow_image != NO_INDEX;
    Primitive primitive = {
        .vertices = {(uint32_t)model->vertices.count, builder->vertex_count},
        .triangles = {(uint32_t)(model->corners.count / 3), (uint32_t)builder->triangle_count},
        .deltas.first = (uint32_t)model->deltas.count,
        .material = builder->material,
        .first_influence = builder->has_joints ? (uint32_t)model->influences.count : NO_INDEX,
        .first_glow_uv = glows ? (uint32_t)(model->glow_uvs.count / 2) : NO_INDEX};
    double bytes =
        (double)(count * (sizeof(Vertex) + sizeof(Influence)) + corner_count * sizeof(uint32_t));
    sandbox_allow(ALLOWED_BYTES_PER_BYTE * bytes, bytes / BYTES_PER_SECOND);
    uint32_t *corners = APPEND(&model->corners, corner_count);
    builder->vertices = APPEND(&model->vertices, count);
    builder->influences = builder->has_joints ? APPEND(&model->influences, count) : NULL;
    builder->glow_uvs = glows ? APPEND(&model->glow_uvs, 2 * count) : NULL;
    if (!corners || !builder->vertices || (builder->has_joints && !builder->influences) ||
        (glows && !builder->glow_uvs) || !ARRAY_PUSH(&model->primitives, primitive))
        return fail_memory(error);
    for (uint32_t i = 0; i < corner_count; i++)
        corners[i] = builder->is_unshared ? i : builder->corners[i];
    for (size_t i = 0; i < count; i++)
        builder->vertices[i].color = COLOR_WHITE;
    return true;
}

static bool add_delta(Model *model, uint32_t vertex, MorphDelta delta, Error *error) {
    double size = vec3_length(vec3_from(delta.position)) + vec3_length(vec3_from(delta.normal));
    if (size == 0)
        return true;
    if (!isfinite(size))
        return FAIL_INPUT(error, "the model is damaged: a morph target is not finite");
    if (model->deltas.count == 3ul * LIMIT_TRIANGLES)
        return FAIL_INPUT(
            error, "the model's morph targets are past the limit of 60,000,000 moved vertices");
    Primitive *primitive = &model->primitives.items[model->primitives.count - 1];
    primitive->deltas.count++;
    primitive->targets_used = MAX(primitive->targets_used, delta.target + 1);
    return ARRAY_PUSH(&model->deltas, (PrimitiveDelta){vertex, delta}) || fail_memory(error);
}

static Vec3 triangle_cross(const Vec3 corners[3]) {
    return vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
}

// A flat normal must turn with its triangle. Left at the morphed triangle's own length, it is also
// nearly right at weights between 0 and 1.
static void turn_flat_normals(const Vertex vertices[3], MorphDelta deltas[3]) {
    Vec3 base[3], morphed[3];
    for (int i = 0; i < 3; i++) {
        base[i] = vec3_from(vertices[i].position);
        morphed[i] = vec3_add(base[i], vec3_from(deltas[i].position));
    }
    Vec3 before = triangle_cross(base), change = vec3_sub(triangle_cross(morphed), before);
    double length = vec3_length(before);
    change = length > 1e-6 * vec3_length(change) ? vec3_scale(change, 1 / length)
                                                 : vec3_normalize(change);
    for (int i = 0; i < 3; i++)
        vec3_store(change, deltas[i].normal);
}

bool primitive_builder_add_target(Model *model, const PrimitiveBuilder *builder, DeltaReader *read,
                                  const void *context, Error *error) {
    sandbox_allow(3.0 * builder->vertex_count * sizeof(PrimitiveDelta),
                  builder->vertex_count / 1e6);
    // With no normals, each three vertices are a triangle.
    uint32_t step = builder->has_normals ? 1 : 3;
    for (uint32_t first = 0; first < builder->vertex_count; first += step) {
        MorphDelta deltas[3];
        for (uint32_t i = 0; i < step; i++)
            deltas[i] = read(context, primitive_builder_source(builder, first + i));
        if (!builder->has_normals)
            turn_flat_normals(builder->vertices + first, deltas);
        for (uint32_t i = 0; i < step; i++)
            if (!add_delta(model, first + i, deltas[i], error))
                return false;
    }
    return true;
}

// Replaces a zero or non-finite normal by the triangle's. Some files have only zeros, STL most of
// all.
static void fill_missing_normals(Vertex *vertices, const uint32_t corners[3]) {
    for (int corner = 0; corner < 3; corner++) {
        float *own = vertices[corners[corner]].normal;
        double square = vec3_dot(vec3_from(own), vec3_from(own));
        if (square > 0 && isfinite(square))
            continue;
        Vec3 points[3];
        for (int i = 0; i < 3; i++)
            points[i] = vec3_from(vertices[corners[i]].position);
        vec3_store(vec3_normalize(triangle_cross(points)), own);
    }
}

void primitive_builder_end(Model *model, const PrimitiveBuilder *builder) {
    Primitive *primitive = &model->primitives.items[model->primitives.count - 1];
    const uint32_t *corners = model->corners.items + 3 * (size_t)primitive->triangles.first;
    for (size_t i = 0; i < builder->triangle_count; i++)
        fill_missing_normals(builder->vertices, corners + 3 * i);
    for (uint32_t i = 0; builder->influences && i < builder->vertex_count; i++) {
        Influence *influence = &builder->influences[i];
        influence_normalize(influence);
        for (int j = 0; j < JOINTS_PER_VERTEX; j++)
            primitive->joints_used = MAX(primitive->joints_used, influence->joints[j] + 1u);
    }
}

void transform_uv(const double matrix[2][3], double u, double v, float uv[2]) {
    for (int i = 0; i < 2; i++)
        uv[i] = (float)clamp(matrix[i][0] * u + matrix[i][1] * v + matrix[i][2], -LIMIT_MAGNITUDE,
                             LIMIT_MAGNITUDE);
}

uint8_t color_byte(double value, bool is_linear) {
    value = clamp(value, 0, 1);
    return (uint8_t)lroundf(255 * (is_linear ? linear_to_srgb(value) : (float)value));
}
