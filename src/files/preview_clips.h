// The clips of a model that is opened on its own: its own, and those of files named MODEL@NAME
// beside it, as Unity has them.
#pragma once

#include "anim/clip_guess.h"
#include "level/versions.h"
#include "model/assets.h"

// Guesses the idle and the walk. If that adds or changes clips, it sets fit->skeleton, which the
// caller releases even after a failure. Fails only if memory runs out: a bad file is a warning.
bool preview_clips_choose(const char *path, const Model *model, PreviewClips clips, Assets *assets,
                          Fit *fit, ClipGuess *guess, Error *error);
