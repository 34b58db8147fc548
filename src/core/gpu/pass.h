// A pass's whole depth, stencil and blend state as plain data, so nothing leaks into the next pass.
// A zeroed PassState tests nothing and writes only colour.
#pragma once

#include "core/gpu/gl_cache.h"

// The reference, or the incoming depth, is on the left: LESS passes if reference < stored.
typedef enum {
    COMPARE_ALWAYS,
    COMPARE_NEVER,
    COMPARE_LESS,
    COMPARE_LESS_OR_EQUAL,
    COMPARE_GREATER,
    COMPARE_GREATER_OR_EQUAL,
    COMPARE_EQUAL,
    COMPARE_NOT_EQUAL
} Compare;

typedef enum {
    OP_KEEP,
    OP_ZERO,
    OP_REPLACE,
    OP_INCREMENT,
    OP_INCREMENT_WRAP,
    OP_DECREMENT,
    OP_DECREMENT_WRAP,
    OP_INVERT
} StencilOp;

typedef struct {
    StencilOp stencil_fails, depth_fails, passes;
} StencilOps;

typedef struct {
    Compare compare;
    uint8_t reference, read_mask;
    uint8_t write_mask; // a bit that is 0 here keeps its stored value
    StencilOps front, back;
} StencilState;

typedef enum {
    BLEND_NONE,
    BLEND_OVER, // premultiplied alpha
    BLEND_ADD,
    BLEND_STORED_ALPHA, // multiplies the stored colour by the stored alpha
    BLEND_BITWISE_OR    // not on ES
} Blend;

// The polygon offset of a pass that is `pushed_back`, which loses the depth test against surfaces
// in its own plane. They are glPolygonOffset's arguments: pixels of slope, and steps of depth.
#define PUSH_BACK_SLOPE 0.03f
#define PUSH_BACK_STEPS 4.0f

typedef struct {
    Compare depth_compare;
    bool writes_depth, pushed_back, clamps_depth;
    StencilState stencil;
    Blend blend;
    bool skips_color;
} PassState;

// Sets all of the state that can affect the pass. Also turns face culling off, which each material
// then sets for itself.
void pass_apply(GlCache *cache, const PassState *state);
// Returns a stencil test that passes only where `view_bit` is set, or everywhere if that is 0. The
// bit is usually STENCIL_VIEW.
StencilState stencil_inside_view(uint8_t view_bit);
// OpenGL's clears obey the write masks, so these functions replace the pass state with their own.
void pass_clear_all(GlCache *cache, const float color[4]);
void pass_clear_depth(GlCache *cache);
void pass_clear_stencil(GlCache *cache, uint8_t bits);
