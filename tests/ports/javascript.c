// Draws outlines beside a renderer that makes its WebGL objects in JavaScript, as three.js does.
#include "../support/host.h"
#include "context.h"

#ifdef __EMSCRIPTEN__

#include <emscripten.h>

// clang-format off
// Binds an object of every kind, and a framebuffer whose right half is hidden by a wall of depth.
EM_JS(void, open_renderer, (int width, int height), {
    var gl = document.querySelector("canvas").getContext("webgl2");
    var program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach(function(stage) {
        var shader = gl.createShader(stage);
        gl.shaderSource(shader, "void main() {}");
        gl.compileShader(shader);
        gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    gl.useProgram(program);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    [[gl.RGBA8, gl.COLOR_ATTACHMENT0], [gl.DEPTH24_STENCIL8, gl.DEPTH_STENCIL_ATTACHMENT]].forEach(
        function(pair) {
            var buffer = gl.createRenderbuffer();
            gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
            gl.renderbufferStorage(gl.RENDERBUFFER, pair[0], width, height);
            gl.framebufferRenderbuffer(gl.FRAMEBUFFER, pair[1], gl.RENDERBUFFER, buffer);
        });
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.createFramebuffer());
    gl.viewport(0, 0, width, height);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.SCISSOR_TEST);
    gl.scissor(width / 2, 0, width, height);
    gl.clearBufferfv(gl.DEPTH, 0, [0.05]);
    gl.disable(gl.SCISSOR_TEST);
    gl.bindVertexArray(gl.createVertexArray());
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, gl.createBuffer());
    var shared = gl.createTexture();
    shared.name = "the renderer's own label";
    for (var unit = 0; unit < 16; unit++) {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(gl.TEXTURE_2D, unit % 2 ? shared : gl.createTexture());
        gl.bindTexture(gl.TEXTURE_2D_ARRAY, gl.createTexture());
        gl.bindSampler(unit, gl.createSampler());
    }
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
    Module.readState = function() {
        var state = [gl.CURRENT_PROGRAM, gl.VERTEX_ARRAY_BINDING, gl.ARRAY_BUFFER_BINDING,
                     gl.PIXEL_UNPACK_BUFFER_BINDING, gl.DRAW_FRAMEBUFFER_BINDING,
                     gl.READ_FRAMEBUFFER_BINDING, gl.RENDERBUFFER_BINDING, gl.ACTIVE_TEXTURE,
                     gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL].map(gl.getParameter, gl);
        for (var unit = 0; unit < 16; unit++) {
            gl.activeTexture(gl.TEXTURE0 + unit);
            state = state.concat([gl.TEXTURE_BINDING_2D, gl.TEXTURE_BINDING_2D_ARRAY,
                                  gl.SAMPLER_BINDING].map(gl.getParameter, gl));
        }
        return state.concat(state.map(function(value) { return value && value.name; }));
    };
    Module.wantedState = Module.readState();
})

EM_JS(int, count_changes, (void), {
    return Module.readState().filter(function(value, i) { return value !== Module.wantedState[i]; }).length;
})

EM_JS(int, red_at, (int x, int y), {
    var gl = GLctx, read = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING), pixel = new Uint8Array(4);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING));
    gl.readPixels(x, y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, read);
    return gl.getError() ? -1 : pixel[0];
})

EM_JS(void, clear_color, (void), { GLctx.clear(GLctx.COLOR_BUFFER_BIT); })

// This follows the manual's way to name a depth texture. All of the texture is at the near plane.
EM_JS(unsigned, make_depth_texture, (int width, int height), {
    var gl = GLctx, texture = gl.createTexture(), bound = gl.getParameter(gl.TEXTURE_BINDING_2D);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R32F, width, height);
    gl.bindTexture(gl.TEXTURE_2D, bound);
    texture.name = GL.getNewId(GL.textures);
    GL.textures[texture.name] = texture;
    return texture.name;
})

EM_JS(int, names_given, (void), { return GL.counter; })
// clang-format on

static void check_draw(PicketOutliner *outliner, PicketStyle style, const PicketOutlinePass *pass,
                       int left, int right) {
    PicketOutlineOptions options = picket_outline_options();
    options.style = style;
    options.scale = 1.4f;
    options.margin = 0.2f;
    clear_color();
    OK(picket_outliner_draw_pass(outliner, &options, pass));
    assert_int_equal(count_changes(), 0);
    assert_near(red_at(HOST_WIDTH / 2 - 11, HOST_HEIGHT / 2), left, 4);
    assert_near(red_at(HOST_WIDTH / 2 + 10, HOST_HEIGHT / 2), right, 4);
}

int main(void) {
    GLADloadfunc load = context_open(true);
    PicketWorld *world = NULL;
    PicketOutliner *outliner = NULL;
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = host_entity(0, 0, 0, -0.5f);
    PicketOutlinePass pass = picket_outline_pass();
    assert_true(load);
    open_renderer(HOST_WIDTH, HOST_HEIGHT);
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &options.mesh));
    OK(picket_entity_add(world, &options, &(PicketEntity){0}));
    OK(host_set_camera(world, false));
    picket_select_all(world);
    OK(picket_outliner_create(world, load, &outliner));
    assert_true(picket_outliner_finds_depth(outliner));
    assert_int_equal(count_changes(), 0);
    for (PicketStyle style = 0; style <= PICKET_STYLE_CAD; style++)
        check_draw(outliner, style, NULL, 255, style <= PICKET_STYLE_GLOW ? 102 : 255);

    // Later frames must not make Emscripten's tables grow.
    int names = names_given();
    check_draw(outliner, PICKET_STYLE_CAD, NULL, 255, 255);
    assert_int_equal(names_given(), names);

    pass.depth_texture = make_depth_texture(HOST_WIDTH, HOST_HEIGHT);
    check_draw(outliner, PICKET_STYLE_CRISP, &pass, 102, 102);
    picket_outliner_destroy(outliner);
    assert_int_equal(count_changes(), 0);

    // Without restoring, the ring must still find JavaScript's framebuffer.
    OK(picket_outliner_create(world, load, &outliner));
    OK(picket_outliner_set_restoring(outliner, false));
    clear_color();
    OK(picket_outliner_draw(outliner, NULL));
    assert_near(red_at(HOST_WIDTH / 2 + 10, HOST_HEIGHT / 2), 102, 4);
    picket_outliner_destroy(outliner);
    picket_world_destroy(world);
    printf("passed\n");
    return 0;
}

#endif
