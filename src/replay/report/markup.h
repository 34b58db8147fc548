// Escapes text for XML and HTML.
#pragma once

#include "text/text.h"

// Appends `text`, escaped for an element or a quoted attribute and made printable. NULL appends
// nothing.
void markup_add(Text *markup, const char *text);
