// How a version 2 script guesses the clips of a model that is opened on its own.
#pragma once

#include "anim/clip_guess.h"

// Ignores the rest of a name, and with no idle clip takes the first that can be played.
ClipGuess clip_guess_loosely(const Skeleton *skeleton);
