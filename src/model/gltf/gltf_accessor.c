#include "model/gltf/gltf_accessor.h"

#include "core/base/limit.h"
#include "model/gltf/gltf_buffer.h"
#include "model/sandbox.h"

#include <string.h>

enum { BYTE = 5120, UNSIGNED_BYTE, SHORT, UNSIGNED_SHORT, UNSIGNED_INT = 5125, FLOAT };

// Returns 0 for a type that glTF does not have.
static size_t component_bytes(unsigned type) {
    switch (type) {
    case BYTE:
    case UNSIGNED_BYTE: return 1;
    case SHORT:
    case UNSIGNED_SHORT: return 2;
    case UNSIGNED_INT:
    case FLOAT: return 4;
    default: return 0;
    }
}

static unsigned width_of(const char *shape) {
    static const char *const shapes[] = {"", "SCALAR", "VEC2", "VEC3", "VEC4"};
    for (unsigned width = 1; width < COUNT_OF(shapes); width++)
        if (strcmp(shape, shapes[width]) == 0)
            return width;
    return strcmp(shape, "MAT4") == 0 ? 16 : 0;
}

bool accessor_is_unsigned(const Accessor *accessor) {
    return accessor->type == UNSIGNED_BYTE || accessor->type == UNSIGNED_SHORT ||
           accessor->type == UNSIGNED_INT;
}

uint32_t accessor_uint(const Accessor *accessor, size_t element, unsigned component) {
    size_t size = component_bytes(accessor->type);
    const unsigned char *at = accessor->bytes + element * accessor->stride + component * size;
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint32_t)at[i] << 8 * i;
    return value;
}

void accessor_floats(const Accessor *accessor, size_t element, float *values) {
    if (accessor->type == FLOAT) {
        memcpy(values, accessor->bytes + element * accessor->stride,
               accessor->width * sizeof *values);
        return;
    }
    double range = (double)((uint64_t)1 << 8 * component_bytes(accessor->type));
    bool is_signed = !accessor_is_unsigned(accessor);
    double largest = (is_signed ? range / 2 : range) - 1;
    for (unsigned i = 0; i < accessor->width; i++) {
        double value = accessor_uint(accessor, element, i);
        if (is_signed && value >= range / 2) // two's complement
            value -= range;
        if (accessor->is_normalized)
            value = greater(value / largest, -1);
        values[i] = (float)value;
    }
}

static size_t element_bytes(const Accessor *accessor) {
    return component_bytes(accessor->type) * accessor->width;
}

// Points the accessor at the buffer view and the offset that `json` names, and checks that it fits.
static bool attach_view(Gltf *gltf, const json_t *json, Accessor *accessor, Error *error) {
    Block view;
    size_t offset = 0, size = element_bytes(accessor);
    if (!gltf_view(gltf, json_object_get(json, "bufferView"), &view, &accessor->stride, error) ||
        !gltf_size(json, "byteOffset", &offset, error))
        return false;
    accessor->stride = accessor->stride ? accessor->stride : size;
    if (offset > view.length ||
        (accessor->count && (accessor->count - 1) * accessor->stride + size > view.length - offset))
        return FAIL_INPUT(error, "the model is damaged: it runs past the end of its view");
    accessor->bytes = view.bytes + offset;
    return true;
}

static bool apply_sparse(Gltf *gltf, const json_t *json, const Accessor *dense,
                         unsigned char *bytes, Error *error) {
    const json_t *listed = json_object_get(json, "indices");
    Accessor indices = {.type = (unsigned)clamp(gltf_number(listed, "componentType", 0), 0, FLOAT),
                        .width = 1},
             values = *dense;
    if (!gltf_size(json, "count", &indices.count, error))
        return false;
    values.count = indices.count;
    if (!accessor_is_unsigned(&indices))
        return FAIL_INPUT(error, "its indices must be unsigned");
    if (!attach_view(gltf, listed, &indices, error) ||
        !attach_view(gltf, json_object_get(json, "values"), &values, error))
        return false;
    size_t size = element_bytes(dense);
    for (size_t i = 0; i < indices.count; i++) {
        size_t index = accessor_uint(&indices, i, 0);
        if (index >= dense->count)
            return FAIL_INPUT(error, "the model is damaged: it names element %zu of %zu", index,
                              dense->count);
        memcpy(bytes + index * size, values.bytes + i * values.stride, size);
    }
    return true;
}

// Points a sparse accessor at a dense copy, which is made on first use.
static bool make_dense(Gltf *gltf, const json_t *sparse, Accessor *accessor, Error *error) {
    Block *known = &gltf->sparse_accessors[accessor->index];
    size_t size = element_bytes(accessor);
    if (!known->bytes) {
        unsigned char *bytes = calloc(accessor->count * size + 1, 1);
        if (!bytes)
            return fail_memory(error);
        for (size_t i = 0; accessor->stride && i < accessor->count; i++)
            memcpy(bytes + i * size, accessor->bytes + i * accessor->stride, size);
        if (!apply_sparse(gltf, sparse, accessor, bytes, error)) {
            free(bytes);
            return FAIL_AT(error, "sparse: ");
        }
        *known = (Block){bytes, accessor->count * size, bytes};
    }
    accessor->bytes = known->bytes;
    accessor->stride = size;
    return true;
}

static bool read_accessor(Gltf *gltf, const json_t *json, unsigned min_width, unsigned max_width,
                          Accessor *accessor, Error *error) {
    // An accessor with no buffer view is all zeros: it reads these, with a stride of 0.
    static const unsigned char zeros[16 * sizeof(float)];
    const json_t *sparse = json_object_get(json, "sparse");
    accessor->bytes = zeros;
    accessor->type = (unsigned)clamp(gltf_number(json, "componentType", 0), 0, FLOAT + 1);
    accessor->width = width_of(gltf_text(json, "type", ""));
    accessor->is_normalized = json_is_true(json_object_get(json, "normalized"));
    if (!component_bytes(accessor->type))
        return FAIL_INPUT(error, "its componentType is not one of glTF's");
    if (accessor->width < min_width || accessor->width > max_width)
        return FAIL_INPUT(error, "its type is '%.20s', where %u number%s needed",
                          gltf_text(json, "type", ""), min_width, min_width > 1 ? "s are" : " is");
    if (!gltf_size(json, "count", &accessor->count, error))
        return false;
    if (accessor->count > LIMIT_KEY_NUMBERS)
        return FAIL_INPUT(error, "it is past the limit of 100,000,000 elements");
    return (!json_object_get(json, "bufferView") || attach_view(gltf, json, accessor, error)) &&
           (!sparse || make_dense(gltf, sparse, accessor, error));
}

bool gltf_accessor(Gltf *gltf, const json_t *reference, unsigned min_width, unsigned max_width,
                   Accessor *accessor, Error *error) {
    *accessor = (Accessor){0};
    if (!reference)
        return true;
    const json_t *json = gltf_find(gltf, "accessors", reference, &accessor->index, error);
    return json && (read_accessor(gltf, json, min_width, max_width, accessor, error) ||
                    FAIL_AT(error, "accessors[%zu]: ", accessor->index));
}
