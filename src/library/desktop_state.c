#include "library/desktop_state.h"

#include "core/base/array.h"

// Capabilities that only a compatibility profile has; they come last in DESKTOP_ONLY. Without
// POINT_SPRITE, such a profile draws multisampled points round.
enum {
    POINT_SPRITE = 0x8861,
    POINT_SMOOTH = 0x0B10,
    ALPHA_TEST = 0x0BC0,
    COMPATIBILITY_SWITCHES = 3
};

static const GLenum DESKTOP_ONLY[] = {GL_DEPTH_CLAMP,
                                      GL_COLOR_LOGIC_OP,
                                      GL_MULTISAMPLE,
                                      GL_SAMPLE_MASK,
                                      GL_SAMPLE_ALPHA_TO_ONE,
                                      GL_PRIMITIVE_RESTART,
                                      GL_PROGRAM_POINT_SIZE,
                                      GL_POLYGON_SMOOTH,
                                      GL_CLIP_DISTANCE0,
                                      GL_CLIP_DISTANCE1,
                                      GL_CLIP_DISTANCE2,
                                      GL_CLIP_DISTANCE3,
                                      GL_CLIP_DISTANCE4,
                                      GL_CLIP_DISTANCE5,
                                      GL_CLIP_DISTANCE6,
                                      GL_CLIP_DISTANCE7,
                                      POINT_SPRITE,
                                      POINT_SMOOTH,
                                      ALPHA_TEST};

_Static_assert(COUNT_OF(DESKTOP_ONLY) <= DESKTOP_SWITCHES, "room for all");

static size_t switch_count(const DesktopState *state) {
    return COUNT_OF(DESKTOP_ONLY) - (state->is_compatibility ? 0 : COMPATIBILITY_SWITCHES);
}

void desktop_state_take_over(DesktopState *state, const Gl *gl) {
    GLint profile = 0;
    gl->GetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    state->is_compatibility = profile & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    for (size_t i = 0; i < switch_count(state); i++) {
        state->switches[i] = gl->IsEnabled(DESKTOP_ONLY[i]);
        gl_switch(gl, DESKTOP_ONLY[i],
                  DESKTOP_ONLY[i] == GL_MULTISAMPLE || DESKTOP_ONLY[i] == POINT_SPRITE);
    }
    for (GLuint i = 0; i < DESKTOP_DRAW_BUFFERS; i++) {
        state->blends[i] = gl->IsEnabledi(GL_BLEND, i);
        gl->GetBooleani_v(GL_COLOR_WRITEMASK, i, state->color_masks[i]);
    }
    gl->GetIntegerv(GL_POLYGON_MODE, state->polygon_mode);
    gl->GetIntegeri_v(GL_SAMPLE_MASK_VALUE, 0, &state->sample_mask);
    gl->GetIntegerv(GL_LOGIC_OP_MODE, &state->logic_op);
    gl->GetIntegerv(GL_UNPACK_SWAP_BYTES, &state->swaps_bytes);
    gl->GetFloatv(GL_POINT_SIZE, &state->point_size);
    gl->GetDoublev(GL_DEPTH_RANGE, state->depth_range);
    gl->PolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    gl->PixelStorei(GL_UNPACK_SWAP_BYTES, GL_FALSE);
    gl->DepthRange(0, 1);
}

void desktop_state_restore(const DesktopState *state, const Gl *gl) {
    for (size_t i = 0; i < switch_count(state); i++)
        gl_switch(gl, DESKTOP_ONLY[i], state->switches[i]);
    for (GLuint i = 0; i < DESKTOP_DRAW_BUFFERS; i++) {
        const GLboolean *mask = state->color_masks[i];
        (state->blends[i] ? gl->Enablei : gl->Disablei)(GL_BLEND, i);
        gl->ColorMaski(i, mask[0], mask[1], mask[2], mask[3]);
    }
    gl->PolygonMode(GL_FRONT_AND_BACK, (GLenum)state->polygon_mode[0]);
    gl->SampleMaski(0, (GLbitfield)state->sample_mask);
    gl->LogicOp((GLenum)state->logic_op);
    gl->PixelStorei(GL_UNPACK_SWAP_BYTES, state->swaps_bytes);
    gl->PointSize(state->point_size);
    gl->DepthRange(state->depth_range[0], state->depth_range[1]);
}
