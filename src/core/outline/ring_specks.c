#include "core/outline/ring_specks.h"

#include "core/base/assertion.h"
#include "core/pick/speck.h"

static bool add_speck(RingSpecks *specks, const GpuContext *gpu, const Scene *scene,
                      const GpuView *gpu_view, Slot slot) {
    ASSERT(slot < scene->count); // an outline's instances carry no highlight bit
    const View *view = &gpu_view->view;
    Speck speck = speck_of(scene, view, slot);
    if (!ARRAY_RESERVE(&specks->points, specks->points.count + speck.count))
        return false;
    for (uint32_t i = 0; i < speck.count; i++) {
        SpeckPoint *point = &specks->points.items[specks->points.count++];
        vec3_store(vec3_sub(speck_point_in_front(&speck, view, i), gpu_view_eye(gpu_view)),
                   point->from_eye);
        point->unit = gpu_entity_index(gpu, scene_unit_of(scene, slot));
    }
    return true;
}

void ring_specks_draw(RingSpecks *specks, const EntityPass *pass, const DrawList *list,
                      GpuContext *gpu, const Scene *scene) {
    const Gl *gl = &gpu->gl;
    specks->points.count = 0;
    for (size_t i = 0; i < list->batches.count; i++) {
        Batch batch = list->batches.items[i];
        for (uint32_t j = 0; !(pass->skipped_buckets >> batch.bucket & 1) && j < batch.count; j++)
            if (!add_speck(specks, gpu, scene, pass->gpu_view,
                           list->instances.items[batch.first + j]))
                gpu_fail_memory(gpu);
    }
    ProgramKey key = pass->key;
    key.features |= gpu_view_features(pass->gpu_view);
    if (!specks->points.count || !gpu_use(gpu, key))
        return;
    gpu_view_set_uniforms(gpu, pass->gpu_view, false);
    pass->set_uniforms(gpu, pass->context);
    gl_bind_vertices(gl, &specks->vertex_array, &specks->buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(specks->points.count * sizeof(SpeckPoint)),
                   specks->points.items, GL_STREAM_DRAW);
    gl_describe_attribute(gl, 0, 3, GL_FLOAT, sizeof(SpeckPoint), 0);
    gl->EnableVertexAttribArray(1);
    gl->VertexAttribIPointer(1, 1, GL_UNSIGNED_INT, sizeof(SpeckPoint),
                             gl_offset(offsetof(SpeckPoint, unit)));
    gl_cache_switch(&gpu->cache, CACHED_PROGRAM_POINT_SIZE, true);
    gl->DrawArrays(GL_POINTS, 0, (GLsizei)specks->points.count);
    gpu->draw_calls++;
}

void ring_specks_free(RingSpecks *specks, const Gl *gl) {
    ARRAY_FREE(&specks->points);
    gl->DeleteVertexArrays(1, &specks->vertex_array);
    gl->DeleteBuffers(1, &specks->buffer);
}
