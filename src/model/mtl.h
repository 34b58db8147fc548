// An OBJ's material file, looked at before Assimp reads it.
#pragma once

#include "level/text.h"

// Zeroed, nothing is known.
typedef struct {
    bool is_from_blender;
} MtlFacts;

void mtl_survey(Text *text, MtlFacts *facts);
