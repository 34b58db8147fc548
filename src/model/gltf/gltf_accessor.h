// glTF's typed arrays, of any component type, normalised or not, dense or sparse.
#pragma once

#include "model/gltf/gltf_reader.h"

// Zeroed, it stands for an attribute that is absent.
typedef struct {
    const unsigned char *bytes;
    size_t index, count, stride;
    unsigned type, width; // glTF's number for the component's type; components in an element
    bool is_normalized;
} Accessor;

// Its elements must have from `least` to `most` components. A NULL reference gives an absent one.
bool gltf_accessor(Gltf *gltf, const json_t *reference, unsigned min_width, unsigned max_width,
                   Accessor *accessor, Error *error);
// Writes `width` numbers, so none for an absent one.
void accessor_floats(const Accessor *accessor, size_t element, float *values);
bool accessor_is_unsigned(const Accessor *accessor);
// Of an unsigned one.
uint32_t accessor_uint(const Accessor *accessor, size_t element, unsigned component);
