// Stencil shadow volumes from the sun, counted by depth-fail.
//
// The scene pass leaves in alpha the share of each pixel's colour that is not sunlight, so a shadow
// is one multiplication and the scene is not drawn again. A zeroed Shadows holds nothing.
#pragma once

#include "core/gpu/lens.h"
#include "core/pick/picker.h"
#include "render/caster.h"

typedef struct {
    ARRAY(Caster) casters; // by the scene's mesh index; built on first use
    float (*corners)[3];   // waiting to be drawn
    size_t corner_count;
    GLuint vertex_array, buffer;
} Shadows;

// Needs STENCIL_SHADOW to be clear, and leaves the counts there. The floor casts no shadow.
void shadows_draw(Shadows *shadows, Painter *painter, const Picker *picker, const Lens *lens,
                  Vec3 sun, Slot floor, uint8_t view_bit);
// Call it too before turning to another scene.
void shadows_free(Shadows *shadows, const Gl *gl);
