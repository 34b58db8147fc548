// A look at a model file before Assimp reads it. Assimp would hand back part of a file that is cut
// off as if it were all, and take gigabytes to find that one is past the limit.
#pragma once

#include "core/base/error.h"

#include <stdio.h>

bool model_precheck(const char *path, Error *error);

typedef struct {
    bool is_complete;
    double triangles; // at least; past the limit, the rest of the file is not looked at
} ModelSurvey;

ModelSurvey survey_ply(FILE *file);
