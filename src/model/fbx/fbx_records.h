// The syntax of FBX, binary or text: a tree of named records, each with a list of values. Values
// are decoded only when they are asked for, so most of a file is never looked at.
#pragma once

#include "core/base/array.h"
#include "text/text.h"

#include <stdint.h>

// Bytes of the file, with no NUL after them.
typedef struct {
    const char *bytes;
    size_t length;
} Slice;

typedef struct {
    Slice name, values;
    Slice label;                        // its first value, if that is a string
    uint32_t first_child, next_sibling; // in `records`; 0 for none
} FbxRecord;

// A zeroed FbxFile is safe to free.
typedef struct {
    Text bytes;
    bool is_binary;
    long version;             // 7400 for 7.4; 0 if unknown
    ARRAY(FbxRecord) records; // the first holds those of the top level
} FbxFile;

// Goes by the name, or else by the first bytes.
bool fbx_is_file(const char *path);
// Fails if the file cannot be read, or if memory runs out. Damage only ends the parse, and is left
// for Assimp to report.
bool fbx_file_read(FbxFile *file, const char *path, Error *error);
void fbx_file_free(FbxFile *file);

bool slice_is(Slice slice, const char *text);

// All that follow accept a NULL record, and treat it as empty.
const FbxRecord *fbx_first_child(const FbxFile *file, const FbxRecord *record);
const FbxRecord *fbx_next_sibling(const FbxFile *file, const FbxRecord *record);
// Returns the first child of that name, or NULL.
const FbxRecord *fbx_child(const FbxFile *file, const FbxRecord *record, const char *name);
