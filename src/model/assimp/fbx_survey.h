// Scans an FBX file, binary or text, for what Assimp drops: its version, and which of its nodes are
// invisible or are LOD groups.
#pragma once

#include "text/names.h"

// A node's flags. Nodes that share a name share the union of their flags.
enum { FBX_SHOWN = 1, FBX_INVISIBLE = 2, FBX_LOD_GROUP = 4 };

// A zeroed FbxSurvey is empty.
typedef struct {
    Names names;
    ARRAY(uint8_t) flags; // by index in `names`
} FbxSurvey;

// Fills in a zeroed survey; free it even after a failure. Fails if the file cannot be opened or is
// too old, or if memory runs out. Damage only ends the scan, and is left for Assimp to report.
bool fbx_survey(FbxSurvey *survey, const char *path, Error *error);
// Returns the flags of the nodes of that name, or 0 if there is none.
unsigned fbx_node_flags(const FbxSurvey *survey, const char *name);
void fbx_survey_free(FbxSurvey *survey);
