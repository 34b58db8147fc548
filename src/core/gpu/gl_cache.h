// A cache of the GL state that passes set, so that setting the same again makes no call. It knows
// only what was set through it, so start a new one whenever other code may have drawn.
#pragma once

#include "core/gpu/gl.h"
#include "core/scene/region.h"

#include <stdint.h>

// Setters from after OpenGL 3.3, for one viewport or one draw buffer. Those of 3.3 overwrite every
// index, which a host would need restored. Each group is NULL where it is not to be used.
typedef struct {
    void(GLAD_API_PTR *BlendFuncSeparatei)(GLuint, GLenum, GLenum, GLenum, GLenum);
    void(GLAD_API_PTR *BlendEquationSeparatei)(GLuint, GLenum, GLenum);

    void(GLAD_API_PTR *ViewportIndexedfv)(GLuint, const GLfloat *);
    void(GLAD_API_PTR *ScissorIndexedv)(GLuint, const GLint *);
    void(GLAD_API_PTR *DepthRangeIndexed)(GLuint, GLdouble, GLdouble);
} IndexedGl;

typedef enum {
    // Capabilities, for gl_cache_switch.
    CACHED_BLEND,
    CACHED_CULL_FACE,
    CACHED_DEPTH_TEST,
    CACHED_POLYGON_OFFSET_FILL,
    CACHED_SCISSOR_TEST,
    CACHED_STENCIL_TEST,
    CACHED_COLOR_LOGIC_OP, // this and the next two are ignored on ES
    CACHED_DEPTH_CLAMP,
    CACHED_PROGRAM_POINT_SIZE,
    CACHED_SWITCHES,
    // Values, for gl_cache_changes.
    CACHED_BLEND_FUNCTION = CACHED_SWITCHES,
    CACHED_COLOR_MASK,
    CACHED_DEPTH_FUNCTION,
    CACHED_DEPTH_MASK,
    CACHED_FRONT_FACE,
    CACHED_POINT_SIZE,
    CACHED_PROGRAM,
    CACHED_STENCIL_FUNCTION,
    CACHED_STENCIL_MASK,
    CACHED_STENCIL_OPS,
    CACHED_COUNT
} Cached;

// With only `gl` set, a GlCache knows nothing and is ready.
typedef struct {
    const Gl *gl;
    IndexedGl indexed;
    uint32_t known; // a bit for each Cached
    uint32_t values[CACHED_COUNT];
    bool knows_viewport, knows_scissor;
    Rect viewport, scissor;
} GlCache;

// Stores a value. Returns whether it is new, in which case the caller must make the GL call.
bool gl_cache_changes(GlCache *cache, Cached which, uint32_t value);
// Returns the capability that one of the CACHED_SWITCHES stands for, or 0 if the context lacks it.
GLenum gl_cache_capability(const GlCache *cache, Cached which);
void gl_cache_switch(GlCache *cache, Cached which, bool on);
void gl_cache_front_face(GlCache *cache, bool is_clockwise);
// Sets the first draw buffer's blending, as glBlendFuncSeparate and glBlendEquationSeparate take
// it.
void gl_cache_set_blending(const GlCache *cache, const GLenum factors[4],
                           const GLenum equations[2]);
// These take OpenGL's rows, which count from the bottom. The second also enables the scissor test.
void gl_cache_viewport(GlCache *cache, Rect rect);
void gl_cache_scissor(GlCache *cache, Rect rect);
