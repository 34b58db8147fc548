#include "render/overlay_pass.h"

#include "render/canvas.h"
#include "render/pass.h"

enum { BATCH_MARKS = 256 };

typedef struct {
    float ends[4], style[3];
    Color color;
} MarkInstance;

static void describe(const Gl *gl, GLuint attribute, GLint size, GLenum type, size_t offset) {
    gl->EnableVertexAttribArray(attribute);
    gl->VertexAttribPointer(attribute, size, type, type != GL_FLOAT, sizeof(MarkInstance),
                            gl_offset(offset));
    gl->VertexAttribDivisor(attribute, 1);
}

static void bind(OverlayPass *pass, const Gl *gl) {
    if (!pass->vertex_array) {
        gl->GenVertexArrays(1, &pass->vertex_array);
        gl->GenBuffers(1, &pass->buffer);
    }
    gl->BindVertexArray(pass->vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, pass->buffer);
    describe(gl, 0, 4, GL_FLOAT, offsetof(MarkInstance, ends));
    describe(gl, 1, 3, GL_FLOAT, offsetof(MarkInstance, style));
    describe(gl, 2, 4, GL_UNSIGNED_BYTE, offsetof(MarkInstance, color));
}

// Draws the first marks, as many as share an image, and returns how many.
static size_t draw_batch(Painter *painter, const Mark *marks, size_t count, Rect frame) {
    static const Wrap clamped[2] = {WRAP_CLAMP, WRAP_CLAMP};
    const Gl *gl = &painter->gl;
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
    if (image && !uploads_bind_image(&painter->uploads, gl, image, clamped))
        painter_fail_memory(painter);
    if (painter_use(painter,
                    (ProgramKey){.name = PROGRAM_OVERLAY, .features = image ? WITH_TEXTURED : 0})) {
        uniform_float2(painter, "u_frame_size", frame.right, frame.bottom);
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(taken * sizeof *instances), instances,
                       GL_STREAM_DRAW);
        gl->DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)taken);
        painter->draw_calls++;
    }
    return taken;
}

void overlay_pass_draw(OverlayPass *pass, Painter *painter, const Overlay *overlay, int layer,
                       Rect frame, uint8_t view_bit) {
    const Mark *marks = overlay->layers[layer].items;
    size_t count = overlay->layers[layer].count;
    if (!count)
        return;
    bind(pass, &painter->gl);
    gl_viewport(&painter->gl, frame);
    pass_apply(&painter->gl,
               &(PassState){.stencil = stencil_inside_view(view_bit), .blend = BLEND_OVER});
    for (size_t done = 0; done < count;)
        done += draw_batch(painter, marks + done, count - done, frame);
}

void overlay_pass_free(OverlayPass *pass, const Gl *gl) {
    gl->DeleteVertexArrays(1, &pass->vertex_array);
    gl->DeleteBuffers(1, &pass->buffer);
}
