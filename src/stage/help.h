// The help, whose keys come from the action table and the bindings in force.
#pragma once

#include "scene/frame.h"
#include "stage/key_label.h"
#include "stage/pen.h"

void help_add(Pen *pen, const Frame *frame, KeyNames names);
