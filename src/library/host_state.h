// Takes OpenGL's state over from a host for one draw, and hands it back. Only the state that the
// draw can change is asked for. A host that wants none restored gets OpenGL's initial values.
#pragma once

#include "library/fixed_state.h"
#include "library/host_target.h"

enum { HOST_VALUES = 32 };

// What one draw may change, besides what every draw does.
typedef struct {
    uint32_t texture_units; // a bit for each TextureUnit
    bool draws_rings;
} DrawScope;

typedef struct {
    HostTarget target;
    DrawScope scope;
    bool is_saved; // if not, the rest holds initial values, and the host's are unknown
    GLint64 values[HOST_VALUES]; // in the order of HOST_STATE in host_state.c
    bool switches[CACHED_SWITCHES];
    GLboolean color_masks[8][4]; // by draw buffer; ES has only the first
    GLint textures[UNIT_COUNT], samplers[UNIT_COUNT];
    GLint scissor[4], sample_mask;
    GLfloat point_size;
    FixedState fixed;
} HostState;

// A 1 by 1 framebuffer with stencil bits, for reading the host's stencil reference values when its
// own framebuffer has none. Start it zeroed; it is made when first needed.
typedef struct {
    GLuint framebuffer, renderbuffer;
} StencilProbe;

void stencil_probe_free(StencilProbe *probe, const Gl *gl);

// Returns OpenGL's initial state, with the host's framebuffer and viewport. It asks OpenGL nothing.
HostState host_state_initial(const HostTarget *target, DrawScope scope, GlProfile profile);
// Replaces those initial values with the host's own, and tells the cache what it found.
void host_state_save(HostState *state, GlCache *cache, StencilProbe *probe);
// Sets what the outline passes assume.
void host_state_take_over(const HostState *state, const GlCache *cache);
void host_state_restore(const HostState *state, GlCache *cache);
