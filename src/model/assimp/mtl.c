#include "model/assimp/mtl.h"

#include "model/assimp/exporter.h"

#include <string.h>

static bool has_keyword(const char *line, const char *keyword) {
    size_t length = strlen(keyword);
    return strncmp(line, keyword, length) == 0 && (line[length] == ' ' || line[length] == '\t');
}

void mtl_survey(Text *text, MtlFacts *facts) {
    const char *start = text_string(text);
    facts->is_from_blender |= start[0] == '#' && exporter_is_blender(start + strspn(start, "# "));
    char *opacity = NULL, *transparency = NULL; // of this material
    for (char *line = text->bytes; line && *line; line += strcspn(line, "\r\n")) {
        line += strspn(line, " \t\r\n");
        if (has_keyword(line, "newmtl"))
            opacity = transparency = NULL;
        else if (has_keyword(line, "d"))
            opacity = line;
        else if (has_keyword(line, "Tr"))
            transparency = line;
        if (opacity && transparency)
            *transparency = '#';
        facts->states_opacity |= opacity != NULL;
    }
}
