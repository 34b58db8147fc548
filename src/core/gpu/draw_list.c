#include "core/gpu/draw_list.h"

#include "core/base/bits.h"
#include "core/pick/screen.h"

#include <string.h>

// Across a cube's diagonal. Past the first, the empty corners of an impostor cost more than
// triangles do. Under the second, a face is about two pixels and shows only its texture's average
// colour.
#define LARGEST_IMPOSTOR_PIXELS 30.0
#define LARGEST_DOT_PIXELS 4.0
// In a very wide view, a few pixels at the edge could be a cube that reaches behind the eye.
#define WIDEST_IMPOSTOR_RADIANS 0.1
// An ordered list is batched in this many stretches, each by itself.
enum { MOST_STRETCHES = 128 };

// The largest squared sizes, where w is 1.
typedef struct {
    float impostor, dot;
} SizeLimits;

// An impostor's point is larger than its cube: by a hull, by the stretch at the edge of a wide
// view, and by the pixels that it rounds out to.
static double largest_impostor(const View *view, int point_side) {
    const double hull_and_nearness = 2.1, rounding = 2;
    double slope = 1 / lesser(vec3_length(view->x.normal), vec3_length(view->y.normal));
    double stretch = view_is_perspective(view) ? sqrt(1 + slope * slope) : 1;
    return clamp((point_side - rounding) / (hull_and_nearness * stretch), 0,
                 LARGEST_IMPOSTOR_PIXELS);
}

static SizeLimits size_limits(const View *view, int point_side) {
    double pixel = 1 / view_magnification(view);
    double impostor = lesser(largest_impostor(view, point_side) * pixel,
                             view_is_perspective(view) ? WIDEST_IMPOSTOR_RADIANS : INFINITY);
    double dot = lesser(LARGEST_DOT_PIXELS * pixel,
                        view_is_perspective(view) ? WIDEST_IMPOSTOR_RADIANS : INFINITY);
    return (SizeLimits){(float)(impostor * impostor), (float)(dot * dot)};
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
    float radius = scene_radius_of(scene, slot);
    bool is_speck = size * radius * radius < limits.dot * farness / 4;
    if (is_speck && batching->specks == SPECKS_MARKED)
        return AS_SPECK;
    if (batching->allows_impostors && mesh->is_unit_cube && mesh->parts[0].material.cutoff <= 0 &&
        size < limits.impostor * farness)
        return size < limits.dot * farness ? AS_DOT : AS_IMPOSTOR;
    if (is_speck && batching->specks == SPECKS_SKIPPED &&
        rect_is_empty(pick_cover(scene, batching->view, slot, 0)))
        return NOT_AT_ALL;
    return as_mesh;
}

static uint32_t level_count(const Batching *batching) {
    return batching->stand_ins.level_of ? MOST_STAND_INS : 1;
}

static void assign_keys(DrawList *list, const Scene *scene, const Batching *batching,
                        SizeLimits limits, size_t first, size_t end) {
    memset(list->ends.items, 0, list->ends.count * sizeof *list->ends.items);
    for (size_t i = first; i < end; i++) {
        Slot slot = list->gathered.items[i];
        uint32_t round = batching->rounds ? batching->rounds[scene_unit_of(scene, slot)] : 0;
        uint32_t kind =
            (round * (uint32_t)scene->meshes.count + scene->entities[slot].mesh) * WAYS +
            way_to_draw(scene, slot, batching, limits);
        list->keys.items[i] =
            kind * level_count(batching) + stand_in_level(&batching->stand_ins, slot);
        list->ends.items[list->keys.items[i]]++;
    }
}

// Turns the counts into where each batch starts.
static bool add_batches(DrawList *list, const Scene *scene, const Batching *batching,
                        uint32_t start) {
    uint32_t mesh_count = (uint32_t)scene->meshes.count, levels = level_count(batching),
             last_kind = UINT32_MAX;
    for (uint32_t key = 0; key < list->ends.count; key++) {
        uint32_t count = list->ends.items[key];
        if (!count)
            continue;
        uint32_t kind = key / levels, mesh = kind / WAYS % mesh_count;
        if (!ARRAY_PUSH(&list->batches,
                        (Batch){kind / WAYS / mesh_count, mesh, kind % WAYS, start, count,
                                stand_in_mesh(&batching->stand_ins, scene, mesh, key % levels),
                                kind == last_kind}))
            return false;
        last_kind = kind;
        list->ends.items[key] = start;
        start += count;
    }
    return true;
}

// A counting sort, which keeps the order within each batch.
static void fill_batches(DrawList *list, const uint64_t *highlighted, size_t first, size_t end,
                         bool *changed) {
    bool differs = *changed;
    for (size_t i = first; i < end; i++) {
        Slot slot = list->gathered.items[i];
        uint32_t instance =
            highlighted && bits_has(highlighted, slot) ? slot | INSTANCE_HIGHLIGHT : slot;
        uint32_t *place = &list->instances.items[list->ends.items[list->keys.items[i]]++];
        differs = differs || *place != instance;
        *place = instance;
    }
    *changed = differs;
}

static bool sort_into_batches(DrawList *list, const Scene *scene, const Batching *batching,
                              int point_side, bool *changed) {
    SizeLimits limits = batching->view ? size_limits(batching->view, point_side) : (SizeLimits){0};
    size_t count = list->gathered.count,
           stretch = batching->keeps_order ? count / MOST_STRETCHES + 1 : count;
    *changed = count != list->instances.count;
    list->instances.count = 0;
    list->ends.count =
        WAYS * scene->meshes.count * MAX(batching->round_count, 1) * level_count(batching);
    if (!ARRAY_RESERVE(&list->ends, list->ends.count) || !ARRAY_RESERVE(&list->keys, count) ||
        !ARRAY_RESERVE(&list->instances, count))
        return false;
    for (size_t first = 0; first < count; first += stretch) {
        size_t end = MIN(first + stretch, count);
        assign_keys(list, scene, batching, limits, first, end);
        if (!add_batches(list, scene, batching, (uint32_t)first))
            return false;
        fill_batches(list, batching->highlighted, first, end, changed);
    }
    list->instances.count = count;
    return true;
}

static void upload(DrawList *list, Painter *painter) {
    const Gl *gl = &painter->gl;
    gl_bind_vertices(gl, &list->impostor_array, &list->buffer);
    if (list->buffer_capacity < list->instances.count) {
        list->buffer_capacity = list->instances.capacity;
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->buffer_capacity * sizeof(Slot)), NULL,
                       GL_DYNAMIC_DRAW);
    }
    size_t bytes = list->instances.count * sizeof(Slot);
    gl->BufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)bytes, list->instances.items);
    painter->uploaded_bytes += bytes;
}

static bool upload_poses(DrawList *list, const Gl *gl, const Scene *scene, bool with_bounds) {
    bool any = false;
    for (const Batch *batch = list->batches.items;
         batch < list->batches.items + list->batches.count; batch++) {
        if (batch->way > AS_MIRRORED_MESH || !scene->meshes.items[batch->mesh]->skin.joint_count)
            continue;
        if (!any && !pose_list_start(&list->poses, list->instances.count, with_bounds))
            return false;
        any = true;
        for (size_t i = batch->first; i < batch->first + batch->count; i++)
            if (!pose_list_add(&list->poses, scene, i,
                               list->instances.items[i] & ~INSTANCE_HIGHLIGHT))
                return false;
    }
    if (any)
        pose_list_upload(&list->poses, gl);
    return true;
}

static bool upload_units(DrawList *list, const Gl *gl, const Scene *scene) {
    list->units.count = 0;
    if (!scene->families)
        return true;
    if (!ARRAY_RESERVE(&list->units, list->instances.count))
        return false;
    for (size_t i = 0; i < list->instances.count; i++)
        list->units.items[list->units.count++] =
            scene_unit_of(scene, list->instances.items[i] & ~INSTANCE_HIGHLIGHT);
    if (!list->unit_buffer)
        gl->GenBuffers(1, &list->unit_buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, list->unit_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(list->units.count * sizeof(Slot)),
                   list->units.items, GL_STREAM_DRAW);
    return true;
}

void draw_list_finish(DrawList *list, Painter *painter, const Scene *scene, Batching batching) {
    bool changed = false;
    list->batches.count = 0;
    if (!list->gathered.count)
        return;
    if (!sort_into_batches(list, scene, &batching, painter->limits.point_side, &changed)) {
        painter_fail_memory(painter);
        return;
    }
    if (changed)
        upload(list, painter);
    if (!upload_poses(list, &painter->gl, scene, batching.has_hulls) ||
        !upload_units(list, &painter->gl, scene))
        painter_fail_memory(painter);
}

void draw_list_free(DrawList *list, const Gl *gl) {
    gl->DeleteBuffers(1, &list->buffer);
    gl->DeleteVertexArrays(1, &list->impostor_array);
    gl->DeleteBuffers(1, &list->unit_buffer);
    ARRAY_FREE(&list->units);
    pose_list_free(&list->poses, gl);
    ARRAY_FREE(&list->gathered);
    ARRAY_FREE(&list->batches);
    ARRAY_FREE(&list->instances);
    ARRAY_FREE(&list->keys);
    ARRAY_FREE(&list->ends);
    *list = (DrawList){0};
}
