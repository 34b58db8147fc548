// Scans an OBJ's material (MTL) file before Assimp reads it.
#pragma once

#include "text/text.h"

// Start zeroed. Each file that is scanned adds to it.
typedef struct {
    bool is_from_blender;
    bool states_opacity; // some material has `d`, whose meaning is unambiguous
} MtlFacts;

// Updates `facts` from `text`. Also comments out `Tr` in each material that has `d`, since
// exporters disagree on whether `Tr` is transparency or opacity.
void mtl_survey(Text *text, MtlFacts *facts);
