#include "render/overlay_pass.h"

#include "core/gpu/canvas.h"
#include "core/gpu/pass.h"

extern const ShaderFile SHADER_OVERLAY_VERT, SHADER_OVERLAY_FRAG;
static const ProgramSource PROGRAM_OVERLAY = {{&SHADER_OVERLAY_VERT}, {&SHADER_OVERLAY_FRAG}};

enum { BATCH_MARKS = 256 };

typedef struct {
    float ends[4], style[3];
    Color color;
} MarkInstance;

static void bind(OverlayPass *pass, const Gl *gl) {
    gl_bind_vertices(gl, &pass->vertex_array, &pass->buffer);
    gl_describe_attribute(gl, 0, 4, GL_FLOAT, sizeof(MarkInstance), offsetof(MarkInstance, ends));
    gl_describe_attribute(gl, 1, 3, GL_FLOAT, sizeof(MarkInstance), offsetof(MarkInstance, style));
    gl_describe_attribute(gl, 2, 4, GL_UNSIGNED_BYTE, sizeof(MarkInstance),
                          offsetof(MarkInstance, color));
    for (GLuint attribute = 0; attribute < 3; attribute++)
        gl->VertexAttribDivisor(attribute, 1);
}

// Draws the first marks, as many as share an image, and returns how many.
static size_t draw_batch(GpuContext *gpu, const Mark *marks, size_t count, Rect frame) {
    const Gl *gl = &gpu->gl;
    Image *image = marks[0].image;
    MarkInstance instances[BATCH_MARKS];
    size_t taken = 0;
    for (; taken < MIN(count, BATCH_MARKS) && marks[taken].image == image; taken++) {
        const Mark *mark = &marks[taken];
        instances[taken] = (MarkInstance){
            {(float)mark->from.x, (float)mark->from.y, (float)mark->to.x, (float)mark->to.y},
            {(float)mark->type, (float)mark->radius, (float)mark->border},
            mark->color};
    }
    if (image)
        gpu_bind_texture(gpu, UNIT_TEXTURE, &(Texture){.image = image});
    if (gpu_use(gpu,
                (ProgramKey){.source = &PROGRAM_OVERLAY, .features = image ? WITH_TEXTURED : 0})) {
        uniform_float2(gpu, "u_frame_size", frame.right, frame.bottom);
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(taken * sizeof *instances), instances,
                       GL_STREAM_DRAW);
        gl->DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)taken);
        gpu->draw_calls++;
    }
    return taken;
}

void overlay_pass_draw(OverlayPass *pass, GpuContext *gpu, const Overlay *overlay, int layer,
                       Rect frame, uint8_t view_bit) {
    const Mark *marks = overlay->layers[layer].items;
    size_t count = overlay->layers[layer].count;
    if (!count)
        return;
    bind(pass, &gpu->gl);
    gl_cache_viewport(&gpu->cache, frame);
    pass_apply(&gpu->cache,
               &(PassState){.stencil = stencil_inside_view(view_bit), .blend = BLEND_OVER});
    for (size_t done = 0; done < count;)
        done += draw_batch(gpu, marks + done, count - done, frame);
}

void overlay_pass_free(OverlayPass *pass, const Gl *gl) {
    gl->DeleteVertexArrays(1, &pass->vertex_array);
    gl->DeleteBuffers(1, &pass->buffer);
}
