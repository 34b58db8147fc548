// An OBJ's material file, looked at before Assimp reads it.
#pragma once

#include "text/text.h"

// Zeroed, nothing is known.
typedef struct {
    bool is_from_blender;
    bool states_opacity; // with `d`, whose meaning nobody disputes
} MtlFacts;

// Also comments out `Tr` where a material has `d`: exporters write it both ways round.
void mtl_survey(Text *text, MtlFacts *facts);
