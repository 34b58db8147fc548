// Reads glTF accessors: typed arrays of any component type, normalised or not, dense or sparse.
#pragma once

#include "model/gltf/gltf_reader.h"

// A zeroed Accessor stands for an attribute that is absent.
typedef struct {
    const unsigned char *bytes; // valid as long as the Gltf
    size_t index;               // among the file's accessors
    size_t count, stride;       // the number of elements, and the bytes from one to the next
    unsigned type;              // glTF's componentType
    unsigned width;             // components in an element
    bool is_normalized;
} Accessor;

// Opens the accessor whose index is `reference`, or gives an absent one for NULL. Fails if it is
// damaged, or its width is outside `min_width` to `max_width`.
bool gltf_accessor(Gltf *gltf, const json_t *reference, unsigned min_width, unsigned max_width,
                   Accessor *accessor, Error *error);
// Converts one element to `width` floats. Writes nothing for an absent accessor.
void accessor_floats(const Accessor *accessor, size_t element, float *values);
bool accessor_is_unsigned(const Accessor *accessor);
// Returns one component of an unsigned accessor.
uint32_t accessor_uint(const Accessor *accessor, size_t element, unsigned component);
