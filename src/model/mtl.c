#include "model/mtl.h"

#include "model/maker.h"

#include <string.h>

void mtl_survey(Text *text, MtlFacts *facts) {
    const char *start = text_string(text);
    facts->is_from_blender |= start[0] == '#' && maker_is_blender(start + strspn(start, "# "));
}
