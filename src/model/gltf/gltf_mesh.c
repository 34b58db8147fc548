#include "model/gltf/gltf_mesh.h"

#include "core/base/limit.h"
#include "model/gltf/gltf_accessor.h"
#include "model/gltf/gltf_material.h"
#include "model/primitive_builder.h"

#include <stdio.h>

enum { TRIANGLES = 4, STRIP, FAN };

typedef struct {
    Gltf *gltf;
    const json_t *json, *attributes;
    Accessor positions, normals, colors;
    GltfMaterial *material;
    PrimitiveBuilder builder;
} GltfPrimitive;

static double triangles_of(double mode, double corners) {
    if (mode == TRIANGLES)
        return floor(corners / 3);
    return mode == STRIP || mode == FAN ? greater(corners - 2, 0) : 0;
}

bool gltf_check_triangles(const Gltf *gltf, Error *error) {
    double triangles = 0;
    for (size_t i = 0; i < gltf_count(gltf, "meshes"); i++) {
        const json_t *listed =
            json_object_get(json_array_get(json_object_get(gltf->root, "meshes"), i), "primitives");
        for (size_t j = 0; j < json_array_size(listed); j++) {
            const json_t *primitive = json_array_get(listed, j),
                         *corners = json_object_get(primitive, "indices");
            corners = corners
                          ? corners
                          : json_object_get(json_object_get(primitive, "attributes"), "POSITION");
            const json_t *accessor = gltf_find(gltf, "accessors", corners, &(size_t){0}, error);
            triangles += triangles_of(gltf_number(primitive, "mode", TRIANGLES),
                                      gltf_number(accessor, "count", 0));
        }
    }
    return triangles <= LIMIT_TRIANGLES ||
           FAIL_INPUT(error, "the model is damaged, or past the limit of " LIMIT_TRIANGLES_TEXT);
}

// Opens an attribute of `owner`, which is the primitive's attributes or a morph target. The
// attribute may be absent.
static bool read_attribute(const GltfPrimitive *primitive, const json_t *owner, const char *name,
                           unsigned min_width, unsigned max_width, Accessor *accessor,
                           Error *error) {
    bool read = gltf_accessor(primitive->gltf, json_object_get(owner, name), min_width, max_width,
                              accessor, error);
    if (read && accessor->bytes && accessor->count < primitive->positions.count)
        read = FAIL_INPUT(error, "the model is damaged: it has %zu elements for %zu vertices",
                          accessor->count, primitive->positions.count);
    return read || FAIL_AT(error, "%s: ", name);
}

static bool read_set(const GltfPrimitive *primitive, const char *kind, size_t set, unsigned width,
                     Accessor *accessor, Error *error) {
    char name[40];
    snprintf(name, sizeof name, "%s_%zu", kind, set);
    return read_attribute(primitive, primitive->attributes, name, width, width, accessor, error);
}

// Returns where a triangle's corner is in the index list. Every other triangle of a strip has its
// winding reversed, so that all face one way.
static size_t corner_index(double mode, size_t triangle, size_t corner) {
    if (mode == STRIP)
        return triangle + (triangle % 2 && corner ? 3 - corner : corner);
    if (mode == FAN)
        return corner == 2 ? 0 : triangle + corner + 1;
    return 3 * triangle + corner;
}

// Gives the builder its triangles, without those that name a missing vertex. The caller frees
// *corners, even after a failure.
static bool list_corners(GltfPrimitive *primitive, double mode, uint32_t **corners, Error *error) {
    Accessor indices;
    if (!gltf_accessor(primitive->gltf, json_object_get(primitive->json, "indices"), 1, 1, &indices,
                       error))
        return FAIL_AT(error, "indices: ");
    if (indices.bytes && !accessor_is_unsigned(&indices))
        return FAIL_INPUT(error, "indices: they must be unsigned");
    size_t index_count = indices.bytes ? indices.count : primitive->positions.count;
    size_t count = (size_t)triangles_of(mode, (double)index_count), kept = 0;
    if (!BLOCK_RESIZE(*corners, 3 * count))
        return fail_memory(error);
    for (size_t triangle = 0; triangle < count; triangle++) {
        bool is_valid = true;
        for (size_t corner = 0; corner < 3; corner++) {
            size_t place = corner_index(mode, triangle, corner);
            uint32_t vertex = indices.bytes ? accessor_uint(&indices, place, 0) : (uint32_t)place;
            (*corners)[3 * kept + corner] = vertex;
            is_valid &= vertex < primitive->positions.count;
        }
        kept += is_valid;
    }
    if (count && !kept)
        return FAIL_INPUT(error,
                          "the model is damaged: every face names a vertex that is not there");
    if (kept < count)
        model_warn(primitive->gltf->model,
                   "faces that name a vertex that is not there are left out");
    primitive->builder.corners = *corners;
    primitive->builder.triangle_count = kept;
    return true;
}

static bool has_alpha(const Accessor *colors) {
    float color[4] = {1, 1, 1, 1};
    for (size_t i = 0; colors->width == 4 && i < colors->count && color[3] >= 1; i++)
        accessor_floats(colors, i, color);
    return color[3] < 1;
}

static void read_vertices(const GltfPrimitive *primitive) {
    const PrimitiveBuilder *builder = &primitive->builder;
    for (uint32_t i = 0; i < builder->vertex_count; i++) {
        uint32_t source = primitive_builder_source(builder, i);
        Vertex *vertex = &builder->vertices[i];
        accessor_floats(&primitive->positions, source, vertex->position);
        accessor_floats(&primitive->normals, source, vertex->normal);
        if (!primitive->colors.bytes)
            continue;
        float color[4] = {1, 1, 1, 1};
        accessor_floats(&primitive->colors, source, color);
        vertex->color = (Color){color_byte(color[0], true), color_byte(color[1], true),
                                color_byte(color[2], true), color_byte(color[3], false)};
    }
}

static bool read_uvs(const GltfPrimitive *primitive, bool of_glow, Error *error) {
    const PrimitiveBuilder *builder = &primitive->builder;
    const UvMapping *mapping = of_glow ? &primitive->material->glow : &primitive->material->base;
    Accessor uvs;
    if (!read_set(primitive, "TEXCOORD", mapping->set, 2, &uvs, error) ||
        (!uvs.bytes && !read_set(primitive, "TEXCOORD", 0, 2, &uvs, error)))
        return false;
    for (uint32_t i = 0; uvs.bytes && i < builder->vertex_count; i++) {
        float uv[2];
        accessor_floats(&uvs, primitive_builder_source(builder, i), uv);
        transform_uv(mapping->matrix, uv[0], uv[1],
                     of_glow ? builder->glow_uvs + 2 * (size_t)i : builder->vertices[i].uv);
    }
    return true;
}

static bool add_influences(const GltfPrimitive *primitive, const Accessor *joints,
                           const Accessor *weights, Error *error) {
    const PrimitiveBuilder *builder = &primitive->builder;
    bool has_more = false;
    for (uint32_t i = 0; i < builder->vertex_count; i++) {
        float vertex_weights[JOINTS_PER_VERTEX];
        accessor_floats(weights, primitive_builder_source(builder, i), vertex_weights);
        for (unsigned j = 0; j < JOINTS_PER_VERTEX; j++) {
            if (!isfinite(vertex_weights[j]))
                return FAIL_INPUT(error, "the skin is damaged: a weight is not finite");
            has_more |=
                vertex_weights[j] > 0 && builder->influences[i].weights[JOINTS_PER_VERTEX - 1] > 0;
            uint32_t joint = accessor_uint(joints, primitive_builder_source(builder, i), j);
            influence_add(&builder->influences[i], (uint16_t)MIN(joint, UINT16_MAX),
                          vertex_weights[j]);
        }
    }
    if (has_more)
        model_ignore(primitive->gltf->model, PRIMITIVE_MORE_JOINTS);
    return true;
}

static bool read_influences(const GltfPrimitive *primitive, Error *error) {
    for (size_t set = 0;; set++) {
        Accessor joints, weights;
        if (!read_set(primitive, "JOINTS", set, JOINTS_PER_VERTEX, &joints, error) ||
            !read_set(primitive, "WEIGHTS", set, JOINTS_PER_VERTEX, &weights, error))
            return false;
        if (!joints.bytes)
            return true;
        if (!weights.bytes || !accessor_is_unsigned(&joints))
            return FAIL_INPUT(
                error, "the skin is damaged: JOINTS_%zu must be unsigned, and have WEIGHTS_%zu",
                set, set);
        if (!add_influences(primitive, &joints, &weights, error))
            return false;
    }
}

typedef struct {
    uint32_t index;
    Accessor positions, normals;
} GltfTarget;

static MorphDelta read_delta(const void *context, uint32_t source) {
    const GltfTarget *target = context;
    MorphDelta delta = {.target = target->index};
    accessor_floats(&target->positions, source, delta.position);
    accessor_floats(&target->normals, source, delta.normal);
    return delta;
}

static bool read_target(const GltfPrimitive *primitive, const json_t *json, uint32_t index,
                        Error *error) {
    GltfTarget target = {.index = index};
    if (!read_attribute(primitive, json, "POSITION", 3, 3, &target.positions, error) ||
        !read_attribute(primitive, json, "NORMAL", 3, 3, &target.normals, error))
        return false;
    if (json_object_get(json, "TEXCOORD_0") || json_object_get(json, "COLOR_0"))
        model_ignore(primitive->gltf->model,
                     "what morph targets do to colours and texture coordinates");
    return primitive_builder_add_target(primitive->gltf->model, &primitive->builder, read_delta,
                                        &target, error);
}

static bool add_primitive(GltfPrimitive *primitive, Error *error) {
    Gltf *gltf = primitive->gltf;
    PrimitiveBuilder *builder = &primitive->builder;
    const json_t *targets = json_object_get(primitive->json, "targets");
    if (!read_attribute(primitive, primitive->attributes, "NORMAL", 3, 3, &primitive->normals,
                        error) ||
        !read_attribute(primitive, primitive->attributes, "COLOR_0", 3, 4, &primitive->colors,
                        error) ||
        !(primitive->material =
              gltf_material(gltf, json_object_get(primitive->json, "material"), error)) ||
        !gltf_material_index(gltf, primitive->material, has_alpha(&primitive->colors),
                             &builder->material, error))
        return false;
    builder->source_count = primitive->positions.count;
    builder->has_normals = primitive->normals.bytes != NULL;
    builder->has_joints = json_object_get(primitive->attributes, "JOINTS_0") != NULL;
    if (!primitive_builder_begin(gltf->model, builder, error))
        return false;
    read_vertices(primitive);
    if (!read_uvs(primitive, false, error) ||
        (builder->glow_uvs && !read_uvs(primitive, true, error)) ||
        (builder->has_joints && !read_influences(primitive, error)))
        return false;
    for (uint32_t i = 0; i < json_array_size(targets); i++)
        if (!read_target(primitive, json_array_get(targets, i), i, error))
            return FAIL_AT(error, "targets[%u]: ", i);
    primitive_builder_end(gltf->model, builder);
    return true;
}

static bool read_primitive(Gltf *gltf, const json_t *json, Error *error) {
    GltfPrimitive primitive = {
        .gltf = gltf, .json = json, .attributes = json_object_get(json, "attributes")};
    double mode = gltf_number(json, "mode", TRIANGLES);
    if (mode >= 0 && mode < TRIANGLES) {
        model_ignore(gltf->model, "points and lines");
        return true;
    }
    if (mode != TRIANGLES && mode != STRIP && mode != FAN)
        return FAIL_INPUT(error, "mode %g is not one of glTF's", mode);
    if (!read_attribute(&primitive, primitive.attributes, "POSITION", 3, 3, &primitive.positions,
                        error))
        return false;
    if (!primitive.positions.bytes) {
        model_ignore(gltf->model, "primitives with no positions");
        return true;
    }
    uint32_t *corners = NULL;
    bool read = list_corners(&primitive, mode, &corners, error) &&
                (!primitive.builder.triangle_count || add_primitive(&primitive, error));
    free(corners);
    return read;
}

bool gltf_mesh(Gltf *gltf, const json_t *json, size_t index, Range *primitives, Error *error) {
    Range *known = &gltf->meshes[index];
    const json_t *listed = json_object_get(json, "primitives");
    if (!known->first) {
        uint32_t first = (uint32_t)gltf->model->primitives.count;
        for (size_t i = 0; i < json_array_size(listed); i++)
            if (!read_primitive(gltf, json_array_get(listed, i), error))
                return FAIL_AT(error, "meshes[%zu].primitives[%zu]: ", index, i);
        *known = (Range){first + 1, (uint32_t)gltf->model->primitives.count - first};
    }
    *primitives = (Range){known->first - 1, known->count};
    return true;
}

size_t gltf_target_count(const json_t *mesh) {
    const json_t *listed = json_object_get(mesh, "primitives");
    size_t most = 0;
    for (size_t i = 0; i < json_array_size(listed); i++)
        most = MAX(most, json_array_size(json_object_get(json_array_get(listed, i), "targets")));
    return most;
}
