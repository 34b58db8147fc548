// The part of a host's OpenGL state that no outline pass sets, but that all of them assume, such as
// dithering, clip planes and the unpacking of uploads. Most hosts have it so already, and it is
// then neither set nor restored.
#pragma once

#include "core/gpu/gl_cache.h"

enum { FIXED_SWITCHES = 23, FIXED_UNPACKINGS = 7 };

// What decides which of this state a context has.
typedef struct {
    bool is_compatibility;
    bool is_es_3_1; // or later
} GlProfile;

typedef struct {
    GlProfile profile;
    bool switches[FIXED_SWITCHES];
    GLint unpackings[FIXED_UNPACKINGS];
    GLint unpack_buffer, cull_face, polygon_mode[2];
    GLdouble depth_range[2];
} FixedState;

// Returns OpenGL's initial values.
FixedState fixed_state_initial(GlProfile profile);
void fixed_state_save(FixedState *state, const Gl *gl);
// Sets what the passes assume. `is_saved` says that `state` is the context's, so that only what
// differs need be set.
void fixed_state_take_over(const FixedState *state, bool is_saved, const GlCache *cache);
void fixed_state_restore(const FixedState *state, const GlCache *cache);
