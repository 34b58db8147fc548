// What Assimp drops from an FBX file, binary or text: its version, and which of its nodes are
// invisible or hold levels of detail.
#pragma once

#include "text/names.h"

// A name has the marks of every node that bears it.
enum { FBX_SHOWN = 1, FBX_INVISIBLE = 2, FBX_LOD_GROUP = 4 };

// Zeroed, it knows of nothing.
typedef struct {
    Names names;
    ARRAY(uint8_t) flags; // by name
} FbxSurvey;

// Fails for a version that cannot be read. Damage only ends the survey, and is Assimp's to report.
bool fbx_survey(FbxSurvey *survey, const char *path, Error *error);
unsigned fbx_node_flags(const FbxSurvey *survey, const char *name);
void fbx_survey_free(FbxSurvey *survey);
