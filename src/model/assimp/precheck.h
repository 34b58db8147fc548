// Checks an OBJ, STL or PLY file before Assimp reads it. Assimp would return part of a truncated
// file as if it were all, and take gigabytes to read one that is past the limit on triangles.
#pragma once

#include "core/base/error.h"

#include <stdio.h>

// Fails if the file cannot be opened, is truncated or has too many triangles. Other formats need
// only open.
bool model_precheck(const char *path, Error *error);

typedef struct {
    bool is_complete;
    double triangles; // a lower bound; the scan stops once it is past the limit
} ModelSurvey;

ModelSurvey survey_ply(FILE *file);
