// Users' text within XML and HTML, where it must stay text.
#pragma once

#include "text/text.h"

// Fit for an element or a quoted attribute. NULL adds nothing.
void markup_add(Text *markup, const char *text);
