#include "render/fill.h"

extern const ShaderFile SHADER_FILL_FRAG;
const ProgramSource PROGRAM_FILL = {{&SHADER_FILL_VERT}, {&SHADER_FILL_FRAG}};
