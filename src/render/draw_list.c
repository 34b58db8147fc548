#include "render/draw_list.h"

#include "base/bits.h"

#include <string.h>

static uint32_t batch_of(const Scene *scene, Slot slot) {
    return scene->entities[slot].mesh * 2 + scene->entities[slot].mirrored;
}

// A counting sort, which keeps the order within each batch. Returns whether anything changed.
static bool sort_into_batches(DrawList *list, const Scene *scene, const uint64_t *highlighted) {
    const SlotList gathered = list->gathered;
    uint32_t *ends = list->ends.items, *instances = list->instances.items;
    memset(ends, 0, list->ends.count * sizeof *ends);
    for (size_t i = 0; i < gathered.count; i++)
        ends[batch_of(scene, gathered.items[i])]++;
    for (uint32_t batch = 0, start = 0; batch < list->ends.count; batch++) {
        uint32_t count = ends[batch];
        ends[batch] = start;
        start += count;
    }
    bool changed = gathered.count != list->instances.count;
    for (size_t i = 0; i < gathered.count; i++) {
        Slot slot = gathered.items[i];
        uint32_t instance =
            highlighted && bits_has(highlighted, slot) ? slot | INSTANCE_HIGHLIGHT : slot;
        uint32_t *place = &instances[ends[batch_of(scene, slot)]++];
        changed = changed || *place != instance;
        *place = instance;
    }
    list->instances.count = gathered.count;
    return changed;
}

static void upload(DrawList *list, Painter *painter) {
    const Gl *gl = &painter->gl;
    if (!list->buffer)
        gl->GenBuffers(1, &list->buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, list->buffer);
    if (list->buffer_capacity < list->instances.count) {
        list->buffer_capacity = list->instances.capacity;
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->buffer_capacity * sizeof(Slot)), NULL,
                       GL_DYNAMIC_DRAW);
    }
    size_t bytes = list->instances.count * sizeof(Slot);
    gl->BufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)bytes, list->instances.items);
    painter->uploaded_bytes += bytes;
}

void draw_list_finish(DrawList *list, Painter *painter, const Scene *scene,
                      const uint64_t *highlighted) {
    list->ends.count = 0;
    if (!list->gathered.count)
        return;
    if (!ARRAY_RESERVE(&list->ends, 2 * scene->meshes.count) ||
        !ARRAY_RESERVE(&list->instances, list->gathered.count)) {
        painter_fail_memory(painter);
        return;
    }
    list->ends.count = 2 * scene->meshes.count;
    if (sort_into_batches(list, scene, highlighted))
        upload(list, painter);
}

static unsigned features_of(const Mesh *mesh, const Material *material, unsigned wanted) {
    unsigned features = mesh->is_unit_cube ? WITH_HALF_CUBE : 0;
    if (material->cutoff > 0)
        features |= WITH_TEXTURED | WITH_CUT_OUT;
    if (wanted & WITH_SHADED && material->texture)
        features |= WITH_TEXTURED;
    if (wanted & WITH_SHADED && mesh->has_vertex_colors)
        features |= WITH_VERTEX_COLORS;
    return features;
}

static bool use_material(Painter *painter, const EntityPass *pass, const Mesh *mesh,
                         const Material *material) {
    ProgramKey key = pass->key;
    key.features |= lens_features(pass->lens) | features_of(mesh, material, key.features);
    if (key.features & WITH_TEXTURED &&
        !uploads_bind_image(&painter->uploads, &painter->gl, material->texture, material->wrap))
        painter_fail_memory(painter);
    if (!painter_use(painter, key))
        return false;
    gl_switch(&painter->gl, GL_CULL_FACE, !material->two_sided);
    lens_set_uniforms(painter, pass->lens, pass->state.pushed_back);
    uniform_vec3(painter, "u_material_color", vec3_from(material->color));
    uniform_float(painter, "u_cutoff", material->cutoff);
    uniform_int2(painter, "u_wrap", (int)material->wrap[0], (int)material->wrap[1]);
    uniform_vec3(painter, "u_center", bounds_center(&mesh->bounds));
    uniform_vec3(painter, "u_size", bounds_size(&mesh->bounds));
    if (pass->set_uniforms)
        pass->set_uniforms(painter, pass->context);
    return true;
}

static void draw_batch(const DrawList *list, Painter *painter, const EntityPass *pass, Mesh *mesh,
                       uint32_t first, uint32_t count) {
    const Gl *gl = &painter->gl;
    if (!uploads_bind_mesh(&painter->uploads, gl, mesh)) {
        painter_fail_memory(painter);
        return;
    }
    gl->BindBuffer(GL_ARRAY_BUFFER, list->buffer);
    gl->VertexAttribIPointer(ATTRIBUTE_INSTANCE, 1, GL_UNSIGNED_INT, 0,
                             gl_offset(first * sizeof(Slot)));
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        if (!use_material(painter, pass, mesh, &part->material))
            return;
        uint32_t triangles = mesh->is_unit_cube ? part->count / 2 : part->count;
        gl->DrawElementsInstanced(GL_TRIANGLES, (GLsizei)(3 * triangles), GL_UNSIGNED_INT,
                                  gl_offset(part->first * sizeof *mesh->triangles), (GLsizei)count);
        painter->draw_calls++;
    }
}

void draw_list_draw(const DrawList *list, Painter *painter, const Scene *scene,
                    const EntityPass *pass) {
    pass_apply(&painter->gl, &pass->state);
    bool view_mirrored = view_is_mirrored(&pass->lens->view);
    for (uint32_t batch = 0, first = 0; batch < list->ends.count;
         first = list->ends.items[batch++]) {
        if (list->ends.items[batch] == first)
            continue;
        painter->gl.FrontFace(batch % 2 != view_mirrored ? GL_CW : GL_CCW);
        draw_batch(list, painter, pass, scene->meshes.items[batch / 2], first,
                   list->ends.items[batch] - first);
    }
}

void draw_list_free(DrawList *list, const Gl *gl) {
    gl->DeleteBuffers(1, &list->buffer);
    ARRAY_FREE(&list->gathered);
    ARRAY_FREE(&list->instances);
    ARRAY_FREE(&list->ends);
    *list = (DrawList){0};
}
