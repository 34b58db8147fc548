// Tidies a recording of one of Picket's own scenes.
//
// The recording is first reduced to a Transcript. Each act is then rewritten by trial and error:
// candidate lines are run on the stage, and kept only if they give the recorded outcome. Where no
// gesture does, the raw events are kept.
#pragma once

#include "replay/record/draft.h"

// Fills the draft, which stays empty if nothing happens in the recording, and gives the number of
// the recording's lines. Fails if the recording does not pass.
bool scene_tidy(Draft *draft, const char *recording, size_t *line_count, Error *error);
