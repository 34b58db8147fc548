// Decodes the values of FBX records. Each function accepts a NULL record, and treats it as empty.
#pragma once

#include "model/fbx/fbx_records.h"

// These three return 0, `otherwise` or an empty slice unless the value at `index` is of their type.
int64_t fbx_integer(const FbxFile *file, const FbxRecord *record, size_t index);
double fbx_number(const FbxFile *file, const FbxRecord *record, size_t index, double otherwise);
Slice fbx_string(const FbxFile *file, const FbxRecord *record, size_t index);

typedef ARRAY(double) Numbers;

// Replaces `numbers` by the array in the record's child of that name, or empties it if there is
// none. Fails if the array is damaged, or if memory runs out.
bool fbx_array(const FbxFile *file, const FbxRecord *record, const char *name, Numbers *numbers,
               Error *error);
// The same for an array of 32-bit floats, but gives the bits of each as a whole number.
bool fbx_float_bits(const FbxFile *file, const FbxRecord *record, const char *name,
                    Numbers *numbers, Error *error);
