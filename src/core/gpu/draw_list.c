#include "core/gpu/draw_list.h"

#include "core/base/assertion.h"
#include "core/base/bits.h"
#include "core/pick/screen.h"

#include <string.h>

// Both limits measure a cube's diagonal on screen. Above the first, the empty corners of an
// impostor cost more than triangles do. Below the second, a face is about two pixels wide and shows
// only its texture's average colour.
#define LARGEST_IMPOSTOR_PIXELS 30.0
#define LARGEST_DOT_PIXELS 4.0
// In a very wide view, a few pixels at the edge could be a cube that reaches behind the eye.
#define WIDEST_IMPOSTOR_RADIANS 0.1
// An ordered list is cut into at most this many chunks, and each is batched separately.
enum { MAX_ORDERED_CHUNKS = 128 };

// The largest squared world-space diagonal for each draw mode, where clip-space w is 1.
typedef struct {
    float impostor, dot;
} SizeLimits;

// Returns the largest cube, in pixels, that fits the driver's largest point. An impostor's point is
// larger than its cube: by an outline's hull, by the stretch at the edge of a wide view, and by
// rounding out to whole pixels.
static double largest_impostor(const View *view, int point_side) {
    const double hull_and_nearness = 2.1, rounding = 2;
    double slope = 1 / lesser(vec3_length(view->x.normal), vec3_length(view->y.normal));
    double stretch = view_is_perspective(view) ? sqrt(1 + slope * slope) : 1;
    return clamp((point_side - rounding) / (hull_and_nearness * stretch), 0,
                 LARGEST_IMPOSTOR_PIXELS);
}

static SizeLimits size_limits(const View *view, int point_side) {
    double pixel = 1 / view_magnification(view);
    double widest = view_is_perspective(view) ? WIDEST_IMPOSTOR_RADIANS : INFINITY;
    double impostor = lesser(largest_impostor(view, point_side) * pixel, widest);
    double dot = lesser(LARGEST_DOT_PIXELS * pixel, widest);
    return (SizeLimits){(float)(impostor * impostor), (float)(dot * dot)};
}

static DrawMode choose_draw_mode(const Scene *scene, Slot slot, const BatchOptions *options,
                                 SizeLimits limits) {
    DrawMode as_mesh = scene->entities[slot].mirrored ? AS_MIRRORED_MESH : AS_MESH;
    if (!options->view)
        return as_mesh;
    const Mesh *mesh = scene_mesh_of(scene, slot);
    const Transform *transform = &scene->transforms[slot];
    float w = (float)plane_distance(options->view->w,
                                    vec3_sub(transform_position(transform), options->view->eye));
    // w_squared keeps w's sign, so nothing behind the eye counts as small.
    float size_squared = transform_stretch_squared(transform), w_squared = w * fabsf(w);
    float radius = scene_radius_of(scene, slot);
    bool is_speck = size_squared * radius * radius < limits.dot * w_squared / 4;
    if (is_speck && options->specks == SPECKS_MARKED)
        return AS_SPECK;
    bool may_be_impostor =
        options->allows_impostors && mesh->is_unit_cube && mesh->parts[0].material.cutoff <= 0;
    if (may_be_impostor && size_squared < limits.impostor * w_squared)
        return size_squared < limits.dot * w_squared ? AS_DOT : AS_IMPOSTOR;
    if (is_speck && options->specks == SPECKS_SKIPPED &&
        rect_is_empty(pick_screen_bounds(scene, options->view, slot, 0)))
        return NOT_DRAWN;
    return as_mesh;
}

static uint32_t level_count(const BatchOptions *options) {
    return MAX(options->lods.level_count, 1);
}

// Packs each entity's bucket, mesh, draw mode and LOD into one key, and counts each key in `ends`.
static void assign_keys(DrawList *list, const Scene *scene, const BatchOptions *options,
                        SizeLimits limits, size_t first, size_t end) {
    memset(list->ends.items, 0, list->ends.count * sizeof *list->ends.items);
    for (size_t i = first; i < end; i++) {
        Slot slot = list->gathered.items[i];
        uint32_t bucket = options->buckets ? options->buckets[scene_unit_of(scene, slot)] : 0;
        ASSERT(!(slot & INSTANCE_HIGHLIGHT));
        ASSERT(bucket < MAX(options->bucket_count, 1));
        uint32_t mesh_key =
            (bucket * (uint32_t)scene->meshes.count + scene->entities[slot].mesh) * DRAW_MODES +
            choose_draw_mode(scene, slot, options, limits);
        list->keys.items[i] = mesh_key * level_count(options) + lod_level(&options->lods, slot);
        ASSERT(list->keys.items[i] < list->ends.count);
        list->ends.items[list->keys.items[i]]++;
    }
}

// Adds a batch for each key in use, and replaces the key's count with the batch's first index.
static bool add_batches(DrawList *list, const Scene *scene, const BatchOptions *options,
                        uint32_t start) {
    uint32_t mesh_count = (uint32_t)scene->meshes.count, levels = level_count(options),
             last_mesh_key = UINT32_MAX;
    for (uint32_t key = 0; key < list->ends.count; key++) {
        uint32_t count = list->ends.items[key];
        if (!count)
            continue;
        uint32_t mesh_key = key / levels, mesh = mesh_key / DRAW_MODES % mesh_count;
        Batch batch = {.bucket = mesh_key / DRAW_MODES / mesh_count,
                       .mesh = mesh,
                       .mode = mesh_key % DRAW_MODES,
                       .first = start,
                       .count = count,
                       .first_record = NO_RECORDS,
                       .drawn = lod_mesh(&options->lods, scene, mesh, key % levels),
                       .continues_previous = mesh_key == last_mesh_key};
        if (!ARRAY_PUSH(&list->batches, batch))
            return false;
        last_mesh_key = mesh_key;
        list->ends.items[key] = start;
        start += count;
    }
    return true;
}

// The last step of the counting sort, which keeps the order within each batch. Sets *changed if any
// instance differs from the last frame's.
static void fill_batches(DrawList *list, const uint64_t *highlighted, size_t first, size_t end,
                         bool *changed) {
    bool differs = *changed;
    for (size_t i = first; i < end; i++) {
        Slot slot = list->gathered.items[i];
        uint32_t instance =
            highlighted && bits_has(highlighted, slot) ? slot | INSTANCE_HIGHLIGHT : slot;
        uint32_t *stored = &list->instances.items[list->ends.items[list->keys.items[i]]++];
        differs = differs || *stored != instance;
        *stored = instance;
    }
    *changed = differs;
}

static bool sort_into_batches(DrawList *list, const Scene *scene, const BatchOptions *options,
                              int point_side, bool *changed) {
    SizeLimits limits = options->view ? size_limits(options->view, point_side) : (SizeLimits){0};
    size_t count = list->gathered.count,
           chunk = options->keeps_order ? count / MAX_ORDERED_CHUNKS + 1 : count;
    *changed = count != list->instances.count;
    list->instances.count = 0;
    list->ends.count =
        DRAW_MODES * scene->meshes.count * MAX(options->bucket_count, 1) * level_count(options);
    if (!ARRAY_RESERVE(&list->ends, list->ends.count) || !ARRAY_RESERVE(&list->keys, count) ||
        !ARRAY_RESERVE(&list->instances, count))
        return false;
    for (size_t first = 0; first < count; first += chunk) {
        size_t end = MIN(first + chunk, count);
        assign_keys(list, scene, options, limits, first, end);
        if (!add_batches(list, scene, options, (uint32_t)first))
            return false;
        fill_batches(list, options->highlighted, first, end, changed);
    }
    list->instances.count = count;
    return true;
}

static void upload_instances(DrawList *list, GpuContext *gpu) {
    const Gl *gl = &gpu->gl;
    gl_bind_vertices(gl, &list->impostor_array, &list->buffer);
    if (list->buffer_capacity < list->instances.count) {
        list->buffer_capacity = list->instances.capacity;
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->buffer_capacity * sizeof(Slot)), NULL,
                       GL_DYNAMIC_DRAW);
    }
    size_t bytes = list->instances.count * sizeof(Slot);
    gl->BufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)bytes, list->instances.items);
    gpu->uploaded_bytes += bytes;
}

static bool is_skinned(const Batch *batch, const Scene *scene) {
    return scene->meshes.items[batch->mesh]->skin.joint_count;
}

static bool needs_records(const Batch *batch, const GpuContext *gpu, const Scene *scene) {
    ASSERT(!gpu->is_guest || batch->mode <= AS_MIRRORED_MESH);
    return batch->mode <= AS_MIRRORED_MESH &&
           (is_skinned(batch, scene) || scene->hierarchy || gpu->is_guest);
}

static bool add_records(DrawList *list, const GpuContext *gpu, const Scene *scene,
                        const uint32_t *ranks, Batch *batch) {
    if (!ARRAY_RESERVE(&list->records, list->records.count + batch->count))
        return false;
    batch->first_record = (uint32_t)list->records.count;
    for (size_t i = batch->first; i < batch->first + batch->count; i++) {
        uint32_t instance = list->instances.items[i];
        Slot slot = instance & ~INSTANCE_HIGHLIGHT;
        uint32_t index = gpu_entity_index(gpu, slot);
        InstanceRecord record = {index | (instance & INSTANCE_HIGHLIGHT),
                                 gpu_entity_index(gpu, scene_unit_of(scene, slot)) - index, NO_POSE,
                                 ranks ? ranks[index] : 0};
        if (scene->entities[slot].posed && !pose_list_add(&list->poses, scene, slot, &record.pose))
            return false;
        list->records.items[list->records.count++] = record;
    }
    return true;
}

// Returns false if memory runs out.
static bool upload_records(DrawList *list, GpuContext *gpu, const Scene *scene,
                           const BatchOptions *options) {
    const Gl *gl = &gpu->gl;
    bool has_poses = false;
    list->records.count = 0;
    for (Batch *batch = list->batches.items; batch < list->batches.items + list->batches.count;
         batch++) {
        if (!needs_records(batch, gpu, scene))
            continue;
        if (!has_poses && is_skinned(batch, scene) &&
            !pose_list_start(&list->poses, list->instances.count, options->has_hulls))
            return false;
        has_poses |= is_skinned(batch, scene);
        if (!add_records(list, gpu, scene, options->ranks, batch))
            return false;
    }
    if (has_poses)
        pose_list_upload(&list->poses, gl);
    if (!list->records.count)
        return true;
    if (!list->record_buffer)
        gl->GenBuffers(1, &list->record_buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, list->record_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->records.count * sizeof(InstanceRecord)),
                   list->records.items, GL_STREAM_DRAW);
    return true;
}

void draw_list_finish(DrawList *list, GpuContext *gpu, const Scene *scene, BatchOptions options) {
    ASSERT(options.bucket_count <= MAX_BUCKETS);
    bool changed = false;
    list->batches.count = 0;
    if (!list->gathered.count || gpu->failed)
        return;
    if (!sort_into_batches(list, scene, &options, gpu->limits.point_side, &changed)) {
        gpu_fail_memory(gpu);
        return;
    }
    if (changed && !gpu->is_guest)
        upload_instances(list, gpu);
    if (!upload_records(list, gpu, scene, &options))
        gpu_fail_memory(gpu);
}

void draw_list_free(DrawList *list, const Gl *gl) {
    gl->DeleteBuffers(1, &list->buffer);
    gl->DeleteVertexArrays(1, &list->impostor_array);
    gl->DeleteBuffers(1, &list->record_buffer);
    ARRAY_FREE(&list->records);
    pose_list_free(&list->poses, gl);
    ARRAY_FREE(&list->gathered);
    ARRAY_FREE(&list->batches);
    ARRAY_FREE(&list->instances);
    ARRAY_FREE(&list->keys);
    ARRAY_FREE(&list->ends);
    *list = (DrawList){0};
}
