#include "model/assimp/exporter.h"

#include "text/text.h"

#include <string.h>

bool exporter_is_blender(const char *credit) {
    if (!string_starts_with(credit, "Blender "))
        return false;
    const char *version = credit + strlen("Blender ");
    version += *version == 'v';
    return !(version[0] == '2' && version[1] == '.' && version[2] < '5');
}
