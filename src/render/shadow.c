#include "render/shadow.h"

#include "core/gpu/pass.h"
#include "core/gpu/stencil_bits.h"
#include "core/pick/tree_sweep.h"
#include "level/sun.h"
#include "render/fill.h"

#include <string.h>

extern const ShaderFile SHADER_VOLUME_VERT, SHADER_VOLUME_FRAG;
static const ProgramSource PROGRAM_VOLUME = {
    {&SHADER_VOLUME_VERT}, {&SHADER_MESH_GLSL, &SHADER_DEPTH_GLSL, &SHADER_VOLUME_FRAG}};

enum { BATCH_CORNERS = 3 * 16384 };

typedef struct {
    Shadows *shadows;
    Painter *painter;
} Batch;

static void flush(const Batch *batch) {
    Shadows *shadows = batch->shadows;
    const Gl *gl = &batch->painter->gl;
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(shadows->corner_count * sizeof *shadows->corners),
                   shadows->corners, GL_STREAM_DRAW);
    gl->DrawArrays(GL_TRIANGLES, 0, (GLsizei)shadows->corner_count);
    batch->painter->draw_calls++;
    shadows->corner_count = 0;
}

static void add_triangle(void *context, const float a[3], const float b[3], const float c[3]) {
    const Batch *batch = context;
    Shadows *shadows = batch->shadows;
    if (shadows->corner_count == BATCH_CORNERS)
        flush(batch);
    memcpy(shadows->corners[shadows->corner_count++], a, sizeof *shadows->corners);
    memcpy(shadows->corners[shadows->corner_count++], b, sizeof *shadows->corners);
    memcpy(shadows->corners[shadows->corner_count++], c, sizeof *shadows->corners);
}

static bool prepare(Shadows *shadows, const Gl *gl, const Scene *scene) {
    gl_bind_vertices(gl, &shadows->vertex_array, &shadows->buffer);
    gl_describe_attribute(gl, 0, 3, GL_FLOAT, 0, 0);
    if (!ARRAY_RESERVE(&shadows->casters, scene->meshes.count))
        return false;
    while (shadows->casters.count < scene->meshes.count)
        shadows->casters.items[shadows->casters.count++] = (Caster){0};
    return shadows->corners || BLOCK_RESIZE(shadows->corners, BATCH_CORNERS);
}

// In the entity's pose. NULL when memory runs out.
static Caster *caster_of(Shadows *shadows, const Scene *scene, Slot slot) {
    Caster *caster = &shadows->casters.items[scene->entities[slot].mesh];
    if (!caster->placed && !caster_build(caster, scene_mesh_of(scene, slot)))
        return NULL;
    if (scene->entities[slot].posed) {
        Pose pose = scene_pose_of(scene, slot);
        caster_pose(caster, scene_mesh_of(scene, slot), &pose);
    }
    return caster;
}

static void count_volumes(Batch *batch, const Picker *picker, const Lens *lens, Vec3 sun,
                          Slot floor) {
    const Scene *scene = picker->scene;
    Bounds world = picker_bounds(picker);
    Frustum frustum = frustum_with_casters(&lens->view, &world, sun);
    TreeSweep sweep;
    tree_sweep_start(&sweep, &picker->tree, &frustum);
    for (TreeSpan span; tree_sweep_next(&sweep, &span);) {
        for (const Slot *slot = span.items; slot < span.items + span.count; slot++) {
            if (*slot == floor || !scene_is_alive(scene, *slot))
                continue;
            Caster *caster = caster_of(batch->shadows, scene, *slot);
            if (!caster) {
                painter_fail_memory(batch->painter);
                return;
            }
            Bounds bounds = scene_reach_of(scene, *slot);
            caster_extrude(caster, &scene->transforms[*slot], lens_eye(lens),
                           vec3_scale(sun, shadow_length(&bounds, &world, sun)), add_triangle,
                           batch);
        }
    }
    flush(batch);
}

// Clamped depth keeps the caps from being clipped. Pushed back, a cap is always behind the lit face
// that it was made from, so that face gets no stripes.
static PassState counting(uint8_t view_bit) {
    StencilState stencil = stencil_inside_view(view_bit);
    stencil.write_mask = STENCIL_SHADOW;
    stencil.front.depth_fails = OP_DECREMENT_WRAP;
    stencil.back.depth_fails = OP_INCREMENT_WRAP;
    return (PassState){.depth_compare = COMPARE_LESS,
                       .pushed_back = true,
                       .clamps_depth = true,
                       .stencil = stencil,
                       .skips_color = true};
}

void shadows_draw(Shadows *shadows, Painter *painter, const Picker *picker, const Lens *lens,
                  Vec3 sun, Slot floor, uint8_t view_bit) {
    const Gl *gl = &painter->gl;
    if (!prepare(shadows, gl, picker->scene))
        painter_fail_memory(painter);
    if (!painter_use(painter,
                     (ProgramKey){.source = &PROGRAM_VOLUME, .features = lens_features(lens)}))
        return;
    PassState count = counting(view_bit);
    pass_apply(gl, &count);
    gl->FrontFace(view_is_mirrored(&lens->view) ? GL_CW : GL_CCW);
    lens_set_uniforms(painter, lens, true);
    count_volumes(&(Batch){shadows, painter}, picker, lens, sun, floor);

    // Only pixels inside the view were counted, so this needs no test of the view's bit.
    pass_apply(gl,
               &(PassState){.stencil = {.compare = COMPARE_NOT_EQUAL, .read_mask = STENCIL_SHADOW},
                            .blend = BLEND_STORED_ALPHA});
    if (painter_use(painter, (ProgramKey){.source = &PROGRAM_FILL}))
        painter_fill(painter, COLOR_WHITE);
}

void shadows_free(Shadows *shadows, const Gl *gl) {
    for (size_t i = 0; i < shadows->casters.count; i++)
        caster_free(&shadows->casters.items[i]);
    ARRAY_FREE(&shadows->casters);
    free(shadows->corners);
    gl->DeleteVertexArrays(1, &shadows->vertex_array);
    gl->DeleteBuffers(1, &shadows->buffer);
    *shadows = (Shadows){0};
}
