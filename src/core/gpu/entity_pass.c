#include "core/gpu/entity_pass.h"

#include "core/base/assertion.h"

extern const ShaderFile SHADER_SPECK_VERT, SHADER_SPECK_FRAG;
static const ProgramSource PROGRAM_SPECK = {{&SHADER_INSTANCE_GLSL, &SHADER_SPECK_VERT},
                                            {&SHADER_SPECK_FRAG}};

// A software renderer fills pixels on other threads, but only once it is handed a batch.
enum { PRIMITIVES_PER_FLUSH = 2000 };

// A program with any of these features needs more than positions, so it cannot use welded indices.
enum { NEEDS_ATTRIBUTES = WITH_SHADED | WITH_CUT_OUT | WITH_VERTEX_ALPHA | WITH_HALF_CUBE };

// A host's depth has the full mesh, which may be this far in front of a coarser one, as a fraction
// of its diagonal.
#define LOD_DEPTH_ERROR 0.25

// The arguments for drawing one batch.
typedef struct {
    const EntityPass *pass;
    const DrawList *list;
    GpuContext *gpu;
    Mesh *mesh;
    Batch batch;
    bool is_lod; // the mesh stands for the entities' own
} Draw;

static uint64_t shading_features(const Draw *draw, const Material *material) {
    uint64_t features = draw->mesh->has_vertex_colors ? WITH_VERTEX_COLORS : 0;
    if (material->base.image)
        features |= draw->batch.mode == AS_DOT ? WITH_AVERAGED : WITH_TEXTURED;
    if (material_glows(material))
        features |= material->glow_map.image ? WITH_EMISSIVE | WITH_EMISSIVE_MAP : WITH_EMISSIVE;
    if (material->mixes_linearly)
        features |= WITH_LINEAR_MIX;
    return features | (material_is_see_through(material) ? WITH_SEE_THROUGH : 0);
}

static uint64_t features_of(const Draw *draw, const Material *material) {
    uint64_t features = draw->pass->key.features | gpu_view_features(draw->pass->gpu_view);
    if (draw->batch.mode >= AS_IMPOSTOR)
        features |= WITH_IMPOSTOR;
    else if (draw->mesh->is_unit_cube)
        features |= WITH_HALF_CUBE;
    if (draw->mesh->skin.joint_count)
        features |= draw->mesh->skin.target_count ? WITH_SKIN | WITH_MORPHS : WITH_SKIN;
    if (material->cutoff > 0 && material->base.image)
        features |= WITH_TEXTURED | WITH_CUT_OUT;
    if (material->vertex_alpha != VERTEX_ALPHA_UNUSED)
        features |= WITH_VERTEX_ALPHA;
    if (features & WITH_SHADED)
        features |= shading_features(draw, material);
    return material->unlit ? features & ~(uint64_t)WITH_LIT : features;
}

static void set_material_uniforms(const GpuContext *gpu, const Material *material) {
    const Texture *base = &material->base;
    if (base->image)
        uniform_float2(gpu, "u_texture_size", base->image->width, base->image->height);
    uniform_vec3(gpu, "u_material_color",
                 material->mixes_linearly ? (Vec3){1, 1, 1} : vec3_from(material->color));
    if (material->mixes_linearly)
        uniform_vec3(gpu, "u_mixed_color", vec3_from(material->color));
    uniform_vec3(gpu, "u_glow", vec3_from(material->glow));
    uniform_float(gpu, "u_handedness", material->handedness);
    uniform_float(gpu, "u_cutoff", material->cutoff);
    uniform_float(gpu, "u_opacity", material->opacity);
    uniform_int(gpu, "u_alpha_blends", material->vertex_alpha == VERTEX_ALPHA_OF_OPACITY);
    uniform_int2(gpu, "u_wrap", (int)base->wrap[0], (int)base->wrap[1]);
    uniform_int4(gpu, "u_frame",
                 (GLint[]){base->frame.left, base->frame.top, rect_width(base->frame),
                           rect_height(base->frame)});
}

static bool use_material(const Draw *draw, const Material *material) {
    const EntityPass *pass = draw->pass;
    GpuContext *gpu = draw->gpu;
    ProgramKey key = pass->key;
    key.features = features_of(draw, material);
    if (key.features & WITH_EMISSIVE_MAP)
        gpu_bind_texture(gpu, UNIT_GLOW_MAP, &material->glow_map);
    if (key.features & (WITH_TEXTURED | WITH_AVERAGED))
        gpu_bind_texture(gpu, UNIT_TEXTURE, &material->base);
    if (!gpu_use(gpu, key))
        return false;
    gl_cache_switch(&gpu->cache, CACHED_CULL_FACE, !material->two_sided);
    gpu_view_set_uniforms(gpu, pass->gpu_view, pass->state.pushed_back);
    if (draw->batch.mode >= AS_IMPOSTOR)
        gpu_view_set_impostor_uniforms(gpu, pass->gpu_view);
    set_material_uniforms(gpu, material);
    uniform_vec3(gpu, "u_center", bounds_center(&draw->mesh->bounds));
    uniform_vec3(gpu, "u_size", bounds_size(&draw->mesh->bounds));
    uniform_int(gpu, "u_joint_count", (int)draw->mesh->skin.joint_count);
    if (gpu->is_guest)
        uniform_float(gpu, "u_lod_error",
                      draw->is_lod ? LOD_DEPTH_ERROR * vec3_length(bounds_size(&draw->mesh->bounds))
                                   : 0);
    if (pass->set_uniforms)
        pass->set_uniforms(gpu, pass->context);
    return true;
}

static bool use_speck(const Draw *draw) {
    if (!gpu_use(draw->gpu,
                 (ProgramKey){.source = &PROGRAM_SPECK, .features = WITH_SHADED | WITH_IMPOSTOR}))
        return false;
    gpu_view_set_uniforms(draw->gpu, draw->pass->gpu_view, false);
    uniform_vec3(draw->gpu, "u_material_color", vec3_from(draw->mesh->top_color));
    return true;
}

// Points the instance attribute at the batch's instances from `first` on. Their buffer is bound.
static void point_at_instances(const Draw *draw, uint32_t first) {
    const Batch *batch = &draw->batch;
    const Gl *gl = &draw->gpu->gl;
    if (batch->first_record == NO_RECORDS)
        gl->VertexAttribIPointer(batch->mode >= AS_IMPOSTOR ? 0 : ATTRIBUTE_INSTANCE, 1,
                                 GL_UNSIGNED_INT, 0,
                                 gl_offset((batch->first + first) * sizeof(Slot)));
    else
        gl->VertexAttribIPointer(ATTRIBUTE_INSTANCE, sizeof(InstanceRecord) / sizeof(GLuint),
                                 GL_UNSIGNED_INT, 0,
                                 gl_offset((batch->first_record + first) * sizeof(InstanceRecord)));
}

static void draw_triangles(const Draw *draw, uint32_t first, uint32_t triangles) {
    const Batch *batch = &draw->batch;
    const Gl *gl = &draw->gpu->gl;
    bool as_points = batch->mode >= AS_IMPOSTOR;
    if (!triangles)
        return;
    uint32_t max_per_draw =
        draw->gpu->is_software ? PRIMITIVES_PER_FLUSH / triangles + 1 : batch->count;
    for (uint32_t done = 0; done < batch->count; done += max_per_draw) {
        GLsizei count = (GLsizei)MIN(max_per_draw, batch->count - done);
        point_at_instances(draw, done);
        if (as_points)
            gl->DrawArrays(GL_POINTS, 0, count);
        else
            gl->DrawElementsInstanced(GL_TRIANGLES, (GLsizei)(3 * triangles), GL_UNSIGNED_INT,
                                      gl_offset(first * sizeof *draw->mesh->triangles), count);
        if (max_per_draw < batch->count)
            gl->Flush();
    }
}

static void draw_part(const Draw *draw, const MeshPart *part) {
    const Mesh *mesh = draw->mesh;
    const Gl *gl = &draw->gpu->gl;
    bool as_points = draw->batch.mode >= AS_IMPOSTOR;
    bool needs_only_shape = !as_points && !(features_of(draw, &part->material) & NEEDS_ATTRIBUTES);
    const uint32_t *closed_counts =
        needs_only_shape ? uploads_use_shape(&draw->gpu->uploads, gl, mesh) : NULL;
    draw->gpu->draw_calls++;
    if (!closed_counts) {
        // A cube needs only three of its faces; see HALF_CUBE in mesh.vert.
        uint32_t triangles = mesh->is_unit_cube ? part->count / 2 : part->count;
        draw_triangles(draw, part->first, as_points ? 1 : triangles);
        return;
    }
    // The welded indices follow the mesh's own, and list each part's closed shells first. On a GPU,
    // culling those is not worth a second draw call.
    bool culls_closed = draw->pass->is_beyond_near && draw->gpu->is_software;
    uint32_t first = mesh->triangle_count + part->first,
             closed = culls_closed ? closed_counts[part - mesh->parts] : 0;
    draw_triangles(draw, first + closed, part->count - closed);
    if (!closed)
        return;
    gl_cache_switch(&draw->gpu->cache, CACHED_CULL_FACE, true);
    draw_triangles(draw, first, closed);
}

static void draw_parts(const Draw *draw) {
    const Gl *gl = &draw->gpu->gl;
    Parts wanted = draw->pass->parts;
    for (const MeshPart *part = draw->mesh->parts;
         part < draw->mesh->parts + draw->mesh->part_count; part++) {
        Parts own = material_is_see_through(&part->material) ? PARTS_SEE_THROUGH : PARTS_SOLID;
        if ((wanted != PARTS_ALL && wanted != own) || !use_material(draw, &part->material))
            continue;
        // Draw the back faces first, so that the front faces blend over them.
        if (wanted == PARTS_SEE_THROUGH && part->material.two_sided) {
            gl_cache_switch(&draw->gpu->cache, CACHED_CULL_FACE, true);
            gl->CullFace(GL_FRONT);
            draw_part(draw, part);
            gl->CullFace(GL_BACK);
        }
        draw_part(draw, part);
    }
}

static void draw_batch(const Draw *draw) {
    GpuContext *gpu = draw->gpu;
    const Gl *gl = &gpu->gl;
    DrawMode mode = draw->batch.mode;
    if (mode >= AS_IMPOSTOR) {
        gl->BindVertexArray(draw->list->impostor_array);
        gl->EnableVertexAttribArray(0);
    } else {
        uploads_bind_mesh(&gpu->uploads, gl, draw->mesh);
    }
    bool is_clockwise = (mode == AS_MIRRORED_MESH) != view_is_mirrored(&draw->pass->gpu_view->view);
    gl_cache_front_face(&gpu->cache, is_clockwise);
    gl_cache_switch(&gpu->cache, CACHED_PROGRAM_POINT_SIZE, mode >= AS_IMPOSTOR);
    if (mode != AS_SPECK)
        draw_parts(draw);
    else if (draw->pass->parts != PARTS_SEE_THROUGH && use_speck(draw))
        draw_part(draw, draw->mesh->parts);
}

static bool is_drawn(const EntityPass *pass, const Batch *batch) {
    return batch->mode != NOT_DRAWN && !(pass->skipped_buckets >> batch->bucket & 1);
}

static bool upload_meshes(const EntityPass *pass, const DrawList *list, GpuContext *gpu) {
    for (size_t i = 0; i < list->batches.count; i++) {
        const Batch *batch = &list->batches.items[i];
        if (is_drawn(pass, batch) && batch->mode < AS_IMPOSTOR && batch->drawn->triangle_count &&
            !uploads_update_mesh(&gpu->uploads, &gpu->gl, batch->drawn))
            return false;
    }
    return true;
}

void entity_pass_draw(const EntityPass *pass, const DrawList *list, GpuContext *gpu,
                      const Scene *scene) {
    const Gl *gl = &gpu->gl;
    if (!upload_meshes(pass, list, gpu))
        gpu_fail_memory(gpu);
    if (gpu->failed)
        return;
    pass_apply(&gpu->cache, &pass->state);
    if (list->poses.texture.texture)
        gl_bind_texture(gl, UNIT_POSES, list->poses.texture.texture);
    GLuint bound_buffer = 0;
    for (size_t i = 0; i < list->batches.count; i++) {
        Batch batch = list->batches.items[i];
        ASSERT(batch.mesh < scene->meshes.count);
        Mesh *own = scene->meshes.items[batch.mesh],
             *mesh = batch.mode < AS_IMPOSTOR ? batch.drawn : own;
        if (!is_drawn(pass, &batch) || !mesh->triangle_count)
            continue;
        GLuint buffer = batch.first_record == NO_RECORDS ? list->buffer : list->record_buffer;
        if (buffer != bound_buffer)
            gl->BindBuffer(GL_ARRAY_BUFFER, bound_buffer = buffer);
        unsigned before = gpu->draw_calls;
        draw_batch(&(Draw){pass, list, gpu, mesh, batch, mesh != own});
        // Scripts print the count of draw calls, so it must not depend on the LODs in use.
        if (gpu->draw_calls != before && (batch.continues_previous || mesh != own))
            gpu->draw_calls = before + (batch.continues_previous ? 0 : own->part_count);
    }
}

void entity_pass_prepare(GpuContext *gpu, ProgramKey key) {
    const unsigned deformations[] = {0, WITH_SKIN, WITH_SKIN | WITH_MORPHS},
                   materials[] = {0, WITH_TEXTURED | WITH_CUT_OUT};
    for (size_t i = 0; i < COUNT_OF(deformations); i++) {
        for (size_t j = 0; j < COUNT_OF(materials); j++) {
            ProgramKey variant = key;
            variant.features |= deformations[i] | materials[j];
            gpu_compile(gpu, variant);
        }
    }
}
