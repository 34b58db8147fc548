#include "library/webgl_state.h"

// Position-independent code may go into a side module, where older Emscriptens refuse EM_JS.
#if !defined(PICKET_USE_EM_JS) && !defined(__PIC__)
#define PICKET_USE_EM_JS 1
#endif

#if defined(__EMSCRIPTEN__) && defined(PICKET_USE_EM_JS) && PICKET_USE_EM_JS

#include "core/gpu/gl.h"

#include <emscripten.h>

// The names are kept on the context and lent again, since Emscripten's tables never shrink. A
// thread whose calls are proxied to another has no context here.
// clang-format off
EM_JS(void, picket_webgl_take_over, (int restores, int unit_count), {
    var gl = typeof GLctx == "object" && GLctx;
    if (!gl)
        return;
    var state = gl.picketState || (gl.picketState = {names: []});
    state.loans = [];
    function lend(table, binding) {
        var object = gl.getParameter(binding);
        if (!object || table[object.name] === object)
            return;
        if (state.names.length == state.loans.length)
            state.names.push(GL.getNewId(table));
        var name = state.names[state.loans.length];
        state.loans.push({table: table, object: object, oldName: object.name});
        table[name] = object;
        object.name = name;
    }
    lend(GL.framebuffers, gl.DRAW_FRAMEBUFFER_BINDING);
    var options = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL];
    state.unpacking = options.filter(function(option) { return restores && gl.getParameter(option); });
    options.forEach(function(option) { gl.pixelStorei(option, 0); });
    if (!restores)
        return;
    lend(GL.programs, gl.CURRENT_PROGRAM);
    lend(GL.vaos, gl.VERTEX_ARRAY_BINDING);
    lend(GL.buffers, gl.ARRAY_BUFFER_BINDING);
    lend(GL.buffers, gl.PIXEL_UNPACK_BUFFER_BINDING);
    lend(GL.framebuffers, gl.READ_FRAMEBUFFER_BINDING);
    lend(GL.renderbuffers, gl.RENDERBUFFER_BINDING);
    var active = gl.getParameter(gl.ACTIVE_TEXTURE);
    for (var unit = 0; unit < unit_count; unit++) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        lend(GL.textures, gl.TEXTURE_BINDING_2D);
        lend(GL.textures, gl.TEXTURE_BINDING_2D_ARRAY);
        lend(GL.samplers, gl.SAMPLER_BINDING);
    }
    gl.activeTexture(active);
})

EM_JS(void, picket_webgl_restore, (void), {
    var gl = typeof GLctx == "object" && GLctx;
    if (!gl)
        return;
    var state = gl.picketState;
    state.unpacking.forEach(function(option) { gl.pixelStorei(option, 1); });
    state.loans.forEach(function(loan) {
        // Emscripten remembers this binding, and would not see JavaScript change it.
        if (gl.currentPixelUnpackBufferBinding == loan.object.name)
            gl.currentPixelUnpackBufferBinding = 0;
        loan.table[loan.object.name] = null;
        if (loan.oldName === undefined)
            delete loan.object.name;
        else
            loan.object.name = loan.oldName;
    });
    state.loans = [];
})
// clang-format on

void webgl_state_take_over(bool restores) {
    picket_webgl_take_over(restores, UNIT_COUNT);
}

void webgl_state_restore(void) {
    picket_webgl_restore();
}

#else

void webgl_state_take_over(bool restores) {
    (void)restores;
}

void webgl_state_restore(void) {
}

#endif
