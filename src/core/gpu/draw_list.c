#include "core/gpu/draw_list.h"

#include "core/base/bits.h"
#include "core/pick/screen.h"

#include <string.h>

extern const ShaderFile SHADER_SPECK_VERT, SHADER_SPECK_FRAG;
static const ProgramSource PROGRAM_SPECK = {{&SHADER_INSTANCE_GLSL, &SHADER_SPECK_VERT},
                                            {&SHADER_SPECK_FRAG}};

typedef enum { AS_MESH, AS_MIRRORED_MESH, AS_SPRITE, AS_DOT, AS_SPECK, NOT_AT_ALL, WAYS } Way;

// Across a cube's diagonal. Past the first, the empty corners of a sprite cost more than triangles
// do. Under the second, a face is about two pixels and shows only its texture's average colour.
#define LARGEST_SPRITE_PIXELS 30.0
#define LARGEST_DOT_PIXELS 4.0
// In a very wide view, a few pixels at the edge could be a cube that reaches behind the eye.
#define WIDEST_SPRITE_RADIANS 0.1
// A software renderer fills pixels on other threads, but only once it is handed a batch.
enum { PRIMITIVES_PER_FLUSH = 2000 };

// The largest squared sizes, where w is 1.
typedef struct {
    float sprite, dot;
} SizeLimits;

// A sprite's point is larger than its cube: by a hull, by the stretch at the edge of a wide view,
// and by the pixels that it rounds out to.
static double largest_sprite(const View *view, int point_side) {
    const double hull_and_nearness = 2.1, rounding = 2;
    double slope = 1 / lesser(vec3_length(view->x.normal), vec3_length(view->y.normal));
    double stretch = view_is_perspective(view) ? sqrt(1 + slope * slope) : 1;
    return clamp((point_side - rounding) / (hull_and_nearness * stretch), 0, LARGEST_SPRITE_PIXELS);
}

static SizeLimits size_limits(const View *view, int point_side) {
    double pixel = 1 / view_magnification(view);
    double sprite = lesser(largest_sprite(view, point_side) * pixel,
                           view_is_perspective(view) ? WIDEST_SPRITE_RADIANS : INFINITY);
    double dot = lesser(LARGEST_DOT_PIXELS * pixel,
                        view_is_perspective(view) ? WIDEST_SPRITE_RADIANS : INFINITY);
    return (SizeLimits){(float)(sprite * sprite), (float)(dot * dot)};
}

static Way way_to_draw(const Scene *scene, Slot slot, const Batching *batching, SizeLimits limits) {
    Way as_mesh = scene->entities[slot].mirrored ? AS_MIRRORED_MESH : AS_MESH;
    if (!batching->view)
        return as_mesh;
    const Mesh *mesh = scene_mesh_of(scene, slot);
    const Transform *transform = &scene->transforms[slot];
    float w = (float)plane_distance(batching->view->w,
                                    vec3_sub(transform_position(transform), batching->view->eye));
    float size = transform_stretch_squared(transform), farness = w * fabsf(w);
    bool is_speck = size * mesh->radius * mesh->radius < limits.dot * farness / 4;
    if (is_speck && batching->specks == SPECKS_MARKED)
        return AS_SPECK;
    if (batching->allows_sprites && mesh->is_unit_cube && mesh->parts[0].material.cutoff <= 0 &&
        size < limits.sprite * farness)
        return size < limits.dot * farness ? AS_DOT : AS_SPRITE;
    if (is_speck && batching->specks == SPECKS_SKIPPED &&
        rect_is_empty(pick_cover(scene, batching->view, slot, 0)))
        return NOT_AT_ALL;
    return as_mesh;
}

static void assign_batches(DrawList *list, const Scene *scene, Batching batching, int point_side) {
    SizeLimits limits = batching.view ? size_limits(batching.view, point_side) : (SizeLimits){0};
    memset(list->ends.items, 0, list->ends.count * sizeof *list->ends.items);
    for (size_t i = 0; i < list->gathered.count; i++) {
        Slot slot = list->gathered.items[i];
        list->batches.items[i] =
            scene->entities[slot].mesh * WAYS + way_to_draw(scene, slot, &batching, limits);
        list->ends.items[list->batches.items[i]]++;
    }
}

// A counting sort, which keeps the order within each batch. Returns whether anything changed.
static bool sort_into_batches(DrawList *list, const uint64_t *highlighted) {
    uint32_t *ends = list->ends.items;
    for (uint32_t batch = 0, start = 0; batch < list->ends.count; batch++) {
        uint32_t count = ends[batch];
        ends[batch] = start;
        start += count;
    }
    bool changed = list->gathered.count != list->instances.count;
    for (size_t i = 0; i < list->gathered.count; i++) {
        Slot slot = list->gathered.items[i];
        uint32_t instance =
            highlighted && bits_has(highlighted, slot) ? slot | INSTANCE_HIGHLIGHT : slot;
        uint32_t *place = &list->instances.items[ends[list->batches.items[i]]++];
        changed = changed || *place != instance;
        *place = instance;
    }
    list->instances.count = list->gathered.count;
    return changed;
}

static void upload(DrawList *list, Painter *painter) {
    const Gl *gl = &painter->gl;
    gl_bind_vertices(gl, &list->sprite_array, &list->buffer);
    if (list->buffer_capacity < list->instances.count) {
        list->buffer_capacity = list->instances.capacity;
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->buffer_capacity * sizeof(Slot)), NULL,
                       GL_DYNAMIC_DRAW);
    }
    size_t bytes = list->instances.count * sizeof(Slot);
    gl->BufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)bytes, list->instances.items);
    painter->uploaded_bytes += bytes;
}

void draw_list_finish(DrawList *list, Painter *painter, const Scene *scene, Batching batching) {
    list->ends.count = 0;
    if (!list->gathered.count)
        return;
    if (!ARRAY_RESERVE(&list->ends, WAYS * scene->meshes.count) ||
        !ARRAY_RESERVE(&list->batches, list->gathered.count) ||
        !ARRAY_RESERVE(&list->instances, list->gathered.count)) {
        painter_fail_memory(painter);
        return;
    }
    list->ends.count = WAYS * scene->meshes.count;
    assign_batches(list, scene, batching, painter->limits.point_side);
    if (sort_into_batches(list, batching.highlighted))
        upload(list, painter);
}

typedef struct {
    Mesh *mesh;
    Way way;
    uint32_t first, count; // in the list's instances
} Batch;

static unsigned features_of(const Batch *batch, const Material *material, unsigned wanted) {
    unsigned features = batch->way >= AS_SPRITE     ? WITH_SPRITE
                        : batch->mesh->is_unit_cube ? WITH_HALF_CUBE
                                                    : 0;
    if (material->cutoff > 0)
        features |= WITH_TEXTURED | WITH_CUT_OUT;
    if (wanted & WITH_SHADED && material->texture)
        features |= batch->way == AS_DOT ? WITH_AVERAGED : WITH_TEXTURED;
    if (wanted & WITH_SHADED && batch->mesh->has_vertex_colors)
        features |= WITH_VERTEX_COLORS;
    return features;
}

static bool use_material(Painter *painter, const EntityPass *pass, const Batch *batch,
                         const Material *material) {
    ProgramKey key = pass->key;
    key.features |= lens_features(pass->lens) | features_of(batch, material, key.features);
    if (key.features & (WITH_TEXTURED | WITH_AVERAGED))
        painter_bind_image(painter, material->texture, material->wrap);
    if (!painter_use(painter, key))
        return false;
    gl_switch(&painter->gl, GL_CULL_FACE, !material->two_sided);
    lens_set_uniforms(painter, pass->lens, pass->state.pushed_back);
    if (batch->way >= AS_SPRITE)
        lens_set_sprite_uniforms(painter, pass->lens);
    if (material->texture)
        uniform_float2(painter, "u_texture_size", material->texture->width,
                       material->texture->height);
    uniform_vec3(painter, "u_material_color", vec3_from(material->color));
    uniform_float(painter, "u_cutoff", material->cutoff);
    uniform_int2(painter, "u_wrap", (int)material->wrap[0], (int)material->wrap[1]);
    uniform_vec3(painter, "u_center", bounds_center(&batch->mesh->bounds));
    uniform_vec3(painter, "u_size", bounds_size(&batch->mesh->bounds));
    if (pass->set_uniforms)
        pass->set_uniforms(painter, pass->context);
    return true;
}

static bool use_speck(Painter *painter, const EntityPass *pass, const Mesh *mesh) {
    if (!painter_use(painter,
                     (ProgramKey){.source = &PROGRAM_SPECK, .features = WITH_SHADED | WITH_SPRITE}))
        return false;
    lens_set_uniforms(painter, pass->lens, false);
    uniform_vec3(painter, "u_material_color", vec3_from(mesh->top_color));
    return true;
}

static void draw_part(Painter *painter, const Batch *batch, const MeshPart *part) {
    const Gl *gl = &painter->gl;
    uint32_t triangles = batch->way >= AS_SPRITE     ? 1
                         : batch->mesh->is_unit_cube ? part->count / 2
                                                     : part->count;
    uint32_t most = painter->is_software ? PRIMITIVES_PER_FLUSH / triangles + 1 : batch->count;
    for (uint32_t done = 0; done < batch->count; done += most) {
        GLsizei count = (GLsizei)MIN(most, batch->count - done);
        gl->VertexAttribIPointer(batch->way >= AS_SPRITE ? 0 : ATTRIBUTE_INSTANCE, 1,
                                 GL_UNSIGNED_INT, 0,
                                 gl_offset((batch->first + done) * sizeof(Slot)));
        if (batch->way >= AS_SPRITE)
            gl->DrawArrays(GL_POINTS, 0, count);
        else
            gl->DrawElementsInstanced(GL_TRIANGLES, (GLsizei)(3 * triangles), GL_UNSIGNED_INT,
                                      gl_offset(part->first * sizeof *batch->mesh->triangles),
                                      count);
        if (most < batch->count)
            gl->Flush();
    }
    painter->draw_calls++;
}

static void draw_batch(const DrawList *list, Painter *painter, const EntityPass *pass,
                       const Batch *batch) {
    const Gl *gl = &painter->gl;
    if (batch->way >= AS_SPRITE) {
        gl->BindVertexArray(list->sprite_array);
        gl->EnableVertexAttribArray(0);
    } else if (!uploads_bind_mesh(&painter->uploads, gl, batch->mesh)) {
        painter_fail_memory(painter);
    }
    gl->BindBuffer(GL_ARRAY_BUFFER, list->buffer);
    gl->FrontFace((batch->way == AS_MIRRORED_MESH) != view_is_mirrored(&pass->lens->view) ? GL_CW
                                                                                          : GL_CCW);
    gl_switch(gl, GL_PROGRAM_POINT_SIZE, batch->way >= AS_SPRITE);
    const MeshPart *parts = batch->mesh->parts;
    if (batch->way == AS_SPECK && use_speck(painter, pass, batch->mesh))
        draw_part(painter, batch, parts);
    for (uint32_t i = 0; batch->way != AS_SPECK && i < batch->mesh->part_count &&
                         use_material(painter, pass, batch, &parts[i].material);
         i++)
        draw_part(painter, batch, &parts[i]);
    gl->Disable(GL_PROGRAM_POINT_SIZE);
}

void draw_list_draw(const DrawList *list, Painter *painter, const Scene *scene,
                    const EntityPass *pass) {
    pass_apply(&painter->gl, &pass->state);
    for (uint32_t i = 0, first = 0; i < list->ends.count; first = list->ends.items[i++]) {
        Batch batch = {scene->meshes.items[i / WAYS], i % WAYS, first, list->ends.items[i] - first};
        if (batch.count && batch.way != NOT_AT_ALL)
            draw_batch(list, painter, pass, &batch);
    }
}

void draw_list_free(DrawList *list, const Gl *gl) {
    gl->DeleteBuffers(1, &list->buffer);
    gl->DeleteVertexArrays(1, &list->sprite_array);
    ARRAY_FREE(&list->gathered);
    ARRAY_FREE(&list->batches);
    ARRAY_FREE(&list->instances);
    ARRAY_FREE(&list->ends);
    *list = (DrawList){0};
}
