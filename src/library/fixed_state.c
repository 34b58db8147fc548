#include "library/fixed_state.h"

#include "core/base/array.h"

// Only a compatibility profile has these. Without POINT_SPRITE, it draws multisampled points round.
enum {
    POINT_SPRITE = 0x8861,
    POINT_SMOOTH = 0x0B10,
    ALPHA_TEST = 0x0BC0,
    POLYGON_STIPPLE = 0x0B42
};

// ES 3.0 has the first ES_SWITCHES of these, ES 3.1 one more, and a core profile all but the last
// COMPATIBILITY_SWITCHES.
enum { ES_SWITCHES = 4, COMPATIBILITY_SWITCHES = 4 };
static const GLenum CAPABILITIES[] = {GL_SAMPLE_ALPHA_TO_COVERAGE,
                                      GL_SAMPLE_COVERAGE,
                                      GL_DITHER,
                                      GL_RASTERIZER_DISCARD,
                                      GL_SAMPLE_MASK,
                                      GL_MULTISAMPLE,
                                      GL_SAMPLE_ALPHA_TO_ONE,
                                      GL_PRIMITIVE_RESTART,
                                      GL_POLYGON_SMOOTH,
                                      GL_POLYGON_OFFSET_POINT,
                                      GL_POLYGON_OFFSET_LINE,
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
                                      ALPHA_TEST,
                                      POLYGON_STIPPLE};

// ES lacks the last. Every upload's rows are multiples of 4 bytes, the initial alignment.
static const GLenum UNPACKINGS[] = {
    GL_UNPACK_ALIGNMENT,   GL_UNPACK_ROW_LENGTH,   GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS,
    GL_UNPACK_SKIP_IMAGES, GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SWAP_BYTES};

_Static_assert(COUNT_OF(CAPABILITIES) == FIXED_SWITCHES && COUNT_OF(UNPACKINGS) == FIXED_UNPACKINGS,
               "a value for each");

static size_t switch_count(const FixedState *state, const Gl *gl) {
    if (gl_is_es(gl))
        return ES_SWITCHES + (state->profile.is_es_3_1 ? 1 : 0);
    return FIXED_SWITCHES - (state->profile.is_compatibility ? 0 : COMPATIBILITY_SWITCHES);
}

static size_t unpacking_count(const Gl *gl) {
    return FIXED_UNPACKINGS - (gl_is_es(gl) ? 1 : 0);
}

FixedState fixed_state_initial(GlProfile profile) {
    FixedState state = {.profile = profile,
                        .unpackings = {4},
                        .cull_face = GL_BACK,
                        .polygon_mode = {GL_FILL, GL_FILL},
                        .depth_range = {0, 1}};
    for (size_t i = 0; i < FIXED_SWITCHES; i++)
        state.switches[i] = CAPABILITIES[i] == GL_MULTISAMPLE || CAPABILITIES[i] == GL_DITHER;
    return state;
}

static FixedState assumed_state(const FixedState *host) {
    FixedState state = fixed_state_initial(host->profile);
    for (size_t i = 0; i < FIXED_SWITCHES; i++)
        state.switches[i] = CAPABILITIES[i] == GL_MULTISAMPLE || CAPABILITIES[i] == POINT_SPRITE;
    return state;
}

void fixed_state_save(FixedState *state, const Gl *gl) {
    for (size_t i = 0; i < switch_count(state, gl); i++)
        state->switches[i] = gl->IsEnabled(CAPABILITIES[i]);
    for (size_t i = 0; i < unpacking_count(gl); i++)
        gl->GetIntegerv(UNPACKINGS[i], &state->unpackings[i]);
    gl->GetIntegerv(GL_PIXEL_UNPACK_BUFFER_BINDING, &state->unpack_buffer);
    gl->GetIntegerv(GL_CULL_FACE_MODE, &state->cull_face);
    if (gl_is_es(gl)) {
        GLfloat range[2] = {0, 1};
        gl->GetFloatv(GL_DEPTH_RANGE, range);
        state->depth_range[0] = range[0];
        state->depth_range[1] = range[1];
    } else {
        gl->GetDoublev(GL_DEPTH_RANGE, state->depth_range);
        gl->GetIntegerv(GL_POLYGON_MODE, state->polygon_mode);
    }
}

static void set_depth_range(const GlCache *cache, const GLdouble range[2]) {
    if (cache->indexed.DepthRangeIndexed)
        cache->indexed.DepthRangeIndexed(0, range[0], range[1]);
    else if (gl_is_es(cache->gl))
        cache->gl->DepthRangef((float)range[0], (float)range[1]);
    else
        cache->gl->DepthRange(range[0], range[1]);
}

// Only a compatibility profile has a mode for each face.
static void set_polygon_mode(const Gl *gl, const FixedState *state) {
    gl->PolygonMode(GL_FRONT_AND_BACK, (GLenum)state->polygon_mode[0]);
    if (state->profile.is_compatibility && state->polygon_mode[1] != state->polygon_mode[0])
        gl->PolygonMode(GL_BACK, (GLenum)state->polygon_mode[1]);
}

// Sets what differs between `from` and `to`, or everything if `from` is NULL.
static void change_fixed_state(const FixedState *from, const FixedState *to, const GlCache *cache) {
    const Gl *gl = cache->gl;
    for (size_t i = 0; i < switch_count(to, gl); i++)
        if (!from || from->switches[i] != to->switches[i])
            gl_switch(gl, CAPABILITIES[i], to->switches[i]);
    for (size_t i = 0; i < unpacking_count(gl); i++)
        if (!from || from->unpackings[i] != to->unpackings[i])
            gl->PixelStorei(UNPACKINGS[i], to->unpackings[i]);
    if (!from || from->unpack_buffer != to->unpack_buffer)
        gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, (GLuint)to->unpack_buffer);
    if (!from || from->cull_face != to->cull_face)
        gl->CullFace((GLenum)to->cull_face);
    if (!gl_is_es(gl) && (!from || from->polygon_mode[0] != to->polygon_mode[0] ||
                          from->polygon_mode[1] != to->polygon_mode[1]))
        set_polygon_mode(gl, to);
    if (!from || from->depth_range[0] != to->depth_range[0] ||
        from->depth_range[1] != to->depth_range[1])
        set_depth_range(cache, to->depth_range);
}

void fixed_state_take_over(const FixedState *state, bool is_saved, const GlCache *cache) {
    FixedState assumed = assumed_state(state);
    change_fixed_state(is_saved ? state : NULL, &assumed, cache);
}

void fixed_state_restore(const FixedState *state, const GlCache *cache) {
    FixedState assumed = assumed_state(state);
    change_fixed_state(&assumed, state, cache);
}
