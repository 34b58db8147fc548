#include "render/shadow.h"

#include "core/gpu/pass.h"
#include "core/gpu/stencil_bits.h"
#include "core/pick/bvh_frustum.h"
#include "level/sun.h"
#include "render/stencil_view.h"

extern const ShaderFile SHADER_VOLUME_VERT, SHADER_VOLUME_FRAG;
static const ProgramSource PROGRAM_VOLUME = {
    {&SHADER_VOLUME_VERT}, {&SHADER_MESH_GLSL, &SHADER_DEPTH_GLSL, &SHADER_VOLUME_FRAG}};

enum { ATTRIBUTE_CASTER = 2 };

void shadows_gather(Shadows *shadows, GpuContext *gpu, const Picker *picker, const View *view,
                    Vec3 sun, Slot floor) {
    Bounds world = picker_bounds(picker);
    Frustum frustum = frustum_with_casters(view, &world, sun);
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &picker->bvh, &frustum);
    shadows->gathered.count = 0;
    shadows->floor = floor;
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);)
        for (const Slot *slot = span.items; slot < span.items + span.count; slot++)
            if (*slot != floor && scene_is_alive(picker->scene, *slot) &&
                !ARRAY_PUSH(&shadows->gathered, *slot))
                gpu_fail_memory(gpu);
}

static void draw_shared(const Shadows *shadows, const Gl *gl, const Volume *volume, size_t first,
                        size_t count) {
    gl->BindBuffer(GL_ARRAY_BUFFER, shadows->instance_buffer);
    gl->VertexAttribIPointer(ATTRIBUTE_CASTER, 1, GL_UNSIGNED_INT, 0,
                             gl_offset(first * sizeof(Slot)));
    gl->DrawElementsInstanced(GL_TRIANGLES, (GLsizei)volume->count, GL_UNSIGNED_INT,
                              gl_offset(volume->first * sizeof(uint32_t)), (GLsizei)count);
}

// Queues a volume that only its source entity uses. Such volumes have the slot in their vertices,
// so one call draws them all.
static void add_single(Shadows *shadows, const Volume *volume) {
    shadows->counts.items[shadows->counts.count++] = (GLsizei)volume->count;
    shadows->offsets.items[shadows->offsets.count++] = gl_offset(volume->first * sizeof(uint32_t));
}

// Draws the waiting volumes, instancing those that are shared. Returns false if memory runs out.
static bool draw_uses(Shadows *shadows, GpuContext *gpu) {
    const Gl *gl = &gpu->gl;
    size_t count = shadows->uses.count;
    if (!count)
        return true;
    if (!ARRAY_RESERVE(&shadows->uses, 2 * count) || !ARRAY_RESERVE(&shadows->instances, count) ||
        !ARRAY_RESERVE(&shadows->counts, count) || !ARRAY_RESERVE(&shadows->offsets, count))
        return false;
    SortPair *uses = shadows->uses.items;
    sort_pairs(uses, uses + count, count);
    for (size_t i = 0; i < count; i++)
        shadows->instances.items[i] = uses[i].item;
    volume_store_send(&shadows->store, gl);
    if (!shadows->instance_buffer)
        gl->GenBuffers(1, &shadows->instance_buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, shadows->instance_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof(Slot)), shadows->instances.items,
                   GL_STREAM_DRAW);
    gl->EnableVertexAttribArray(ATTRIBUTE_CASTER);
    gl->VertexAttribDivisor(ATTRIBUTE_CASTER, 1);
    gl->VertexAttribIPointer(ATTRIBUTE_CASTER, 1, GL_UNSIGNED_INT, 0, NULL);

    uniform_int(gpu, "u_is_shared", true);
    shadows->counts.count = shadows->offsets.count = shadows->uses.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const Volume *volume = &shadows->store.table.items[uses[first].key];
        while (end < count && uses[end].key == uses[first].key)
            end++;
        if (end - first == 1 && uses[first].item == volume->source)
            add_single(shadows, volume);
        else
            draw_shared(shadows, gl, volume, first, end - first);
    }
    uniform_int(gpu, "u_is_shared", false);
    if (shadows->counts.count)
        gl->MultiDrawElements(GL_TRIANGLES, shadows->counts.items, GL_UNSIGNED_INT,
                              shadows->offsets.items, (GLsizei)shadows->counts.count);
    gpu->draw_calls++;
    return true;
}

// Returns the caster for one LOD of a mesh, building it on first use, or NULL if memory runs out.
static Caster *caster_of(Shadows *shadows, const Mesh *mesh, uint32_t index, uint32_t level) {
    size_t entry = (size_t)index * MAX_LODS + level;
    while (shadows->casters.count <= entry)
        if (!ARRAY_PUSH(&shadows->casters, NULL))
            return NULL;
    if (shadows->casters.items[entry])
        return shadows->casters.items[entry];
    Caster *caster = malloc(sizeof *caster);
    if (caster && caster_build(caster, mesh, level > 0))
        return shadows->casters.items[entry] = caster;
    free(caster);
    return NULL;
}

static VolumeKey key_for(const Scene *scene, Slot slot, const Caster *caster, uint64_t pose,
                         Vec3 sun) {
    VolumeKey key = {.caster = caster, .pose = pose, .is_mirrored = scene->entities[slot].mirrored};
    vec3_store(
        vec3_normalize(
            transform_ray_to_local(&scene->transforms[slot], &(Ray){.direction = sun}).direction),
        key.light);
    return key;
}

static bool is_cached(const VolumeStore *store, const VolumeKey *key) {
    return store->table.count && volume_store_find(store, key)->key.caster;
}

// Queues an entity's volume, extruding it unless it is cached; the caster must then be in the key's
// pose. A full store is drawn and emptied first. Returns false if memory runs out.
static bool use_volume(Shadows *shadows, GpuContext *gpu, const VolumeKey *key, Caster *caster,
                       Slot slot) {
    VolumeStore *store = &shadows->store;
    bool is_new = !is_cached(store, key);
    if (is_new && !volume_store_stage(store, key, caster))
        return false;
    if (is_new && !volume_store_has_room(store, caster) &&
        !(draw_uses(shadows, gpu) && volume_store_reset(store, &gpu->gl, caster)))
        return false;
    Volume *volume = volume_store_find(store, key);
    return (!is_new || volume_store_add(store, volume, key, slot)) &&
           ARRAY_PUSH(&shadows->uses, (SortPair){(uint32_t)(volume - store->table.items), slot});
}

// An entity casts from the LOD that it is drawn at, or its own surface would fall into its shadow.
static bool add_use(Shadows *shadows, GpuContext *gpu, const Scene *scene, const LodProvider *lods,
                    Vec3 sun, Slot slot) {
    const Entity *entity = &scene->entities[slot];
    uint32_t level = lod_level(lods, slot);
    const Mesh *mesh = lod_mesh(lods, scene, entity->mesh, level);
    if (!mesh->solid_triangle_count)
        return true;
    Caster *caster = caster_of(shadows, mesh, entity->mesh, level);
    if (!caster)
        return false;
    Pose pose = entity->posed ? scene_pose_of(scene, slot) : (Pose){0};
    VolumeKey key = key_for(scene, slot, caster, pose.key, sun);
    if (entity->posed && !is_cached(&shadows->store, &key))
        caster_pose(caster, mesh, &pose);
    return use_volume(shadows, gpu, &key, caster, slot);
}

static bool add_hills(Shadows *shadows, GpuContext *gpu, const Scene *scene, Vec3 sun) {
    const Mesh *shadow_mesh = shadows->hills ? shadows->hills->shadow_mesh : NULL;
    if (!shadow_mesh || !shadow_mesh->triangle_count)
        return true;
    Caster *caster = &shadows->hills_caster;
    VolumeKey key = key_for(scene, shadows->floor, caster, shadows->hills->serial, sun);
    if (!is_cached(&shadows->store, &key)) {
        caster_free(caster);
        if (!caster_build(caster, shadow_mesh, false))
            return false;
    }
    return use_volume(shadows, gpu, &key, caster, shadows->floor);
}

// Clamped depth keeps the caps from being clipped. Pushed back, a cap is always behind the lit face
// that it was made from, so that face gets no stripes.
static PassState depth_fail_state(uint8_t view_bit) {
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

void shadows_draw(Shadows *shadows, GpuContext *gpu, const Picker *picker, const GpuView *gpu_view,
                  Vec3 sun, const LodProvider *lods, uint8_t view_bit) {
    if (!gpu_use(gpu,
                 (ProgramKey){.source = &PROGRAM_VOLUME, .features = gpu_view_features(gpu_view)}))
        return;
    PassState count = depth_fail_state(view_bit);
    pass_apply(&gpu->cache, &count);
    gl_cache_front_face(&gpu->cache, view_is_mirrored(&gpu_view->view));
    gpu_view_set_uniforms(gpu, gpu_view, true);
    Bounds world = picker_bounds(picker);
    Plane length = shadow_length(&world, sun);
    uniform_vec3(gpu, "u_sun", sun);
    uniform_vec3(gpu, "u_length_slope", length.normal);
    uniform_float(gpu, "u_length_at_eye", plane_distance(length, gpu_view_eye(gpu_view)));
    shadows->uses.count = 0;
    bool has_memory = add_hills(shadows, gpu, picker->scene, sun);
    for (size_t i = 0; has_memory && i < shadows->gathered.count; i++)
        has_memory = add_use(shadows, gpu, picker->scene, lods, sun, shadows->gathered.items[i]);
    if (!has_memory || !draw_uses(shadows, gpu))
        gpu_fail_memory(gpu);

    // Only pixels inside the view were counted, so this needs no test of the view's bit.
    pass_apply(&gpu->cache,
               &(PassState){.stencil = {.compare = COMPARE_NOT_EQUAL, .read_mask = STENCIL_SHADOW},
                            .blend = BLEND_STORED_ALPHA});
    if (gpu_use(gpu, (ProgramKey){.source = &PROGRAM_FILL}))
        gpu_fill(gpu, COLOR_WHITE);
}

void shadows_free(Shadows *shadows, const Gl *gl) {
    for (size_t i = 0; i < shadows->casters.count; i++) {
        if (shadows->casters.items[i])
            caster_free(shadows->casters.items[i]);
        free(shadows->casters.items[i]);
    }
    caster_free(&shadows->hills_caster);
    ARRAY_FREE(&shadows->gathered);
    ARRAY_FREE(&shadows->casters);
    ARRAY_FREE(&shadows->uses);
    ARRAY_FREE(&shadows->instances);
    ARRAY_FREE(&shadows->counts);
    ARRAY_FREE(&shadows->offsets);
    volume_store_free(&shadows->store, gl);
    gl->DeleteBuffers(1, &shadows->instance_buffer);
    *shadows = (Shadows){0};
}
