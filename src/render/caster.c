#include "render/caster.h"

#include "core/base/sort.h"

// Sorts by a key of `words` numbers, then gives equal keys one number. Returns how many there are.
static uint32_t number_distinct(const uint32_t *keys, size_t words, uint32_t count, SortPair *pairs,
                                uint32_t *numbers) {
    for (uint32_t i = 0; i < count; i++)
        pairs[i].item = i;
    for (size_t word = 0; word < words; word++) {
        for (uint32_t i = 0; i < count; i++)
            pairs[i].key = keys[pairs[i].item * words + word];
        sort_pairs(pairs, pairs + count, count);
    }
    uint32_t distinct = 0;
    for (uint32_t i = 0; i < count; i++) {
        bool fresh = i == 0;
        for (size_t word = 0; word < words && !fresh; word++)
            fresh = keys[pairs[i].item * words + word] != keys[pairs[i - 1].item * words + word];
        distinct += fresh;
        numbers[pairs[i].item] = distinct - 1;
    }
    return distinct;
}

enum { POINT_WORDS = 4 };

// Each array has room for every corner of every triangle: POINT_WORDS keys, two pairs, one number.
typedef struct {
    uint32_t *keys, *numbers;
    SortPair *pairs;
    uint32_t corners;
} Scratch;

static bool join_points(Caster *caster, const Mesh *mesh, const Scratch *scratch) {
    for (size_t i = 0; i < scratch->corners; i++) {
        uint32_t vertex = mesh->triangles[i / 3][i % 3], *key = scratch->keys + POINT_WORDS * i;
        for (uint32_t axis = 0; axis < 3; axis++) // adding 0 makes -0 and 0 one key
            key[axis] = sort_key(mesh->vertices[vertex].position[axis] + 0.0f);
        key[3] = skin_motion_key(&mesh->skin, vertex);
    }
    uint32_t count = number_distinct(scratch->keys, POINT_WORDS, scratch->corners, scratch->pairs,
                                     scratch->numbers);
    if (!ARRAY_RESERVE(&caster->points, count) || !BLOCK_RESIZE(caster->placed, count) ||
        !BLOCK_RESIZE(caster->vertices, count))
        return false;
    caster->points.count = count;
    for (uint32_t i = 0; i < scratch->corners; i++) {
        caster->triangles.items[i / 3].corners[i % 3] = scratch->numbers[i];
        caster->vertices[scratch->numbers[i]] = mesh->triangles[i / 3][i % 3];
        caster->points.items[scratch->numbers[i]] = mesh_corner(mesh, i / 3, (int)(i % 3));
    }
    return true;
}

static void count_walls(Caster *caster, const CasterTriangle *triangle, int32_t sign) {
    for (int i = 0; i < 3; i++) {
        uint32_t from = triangle->corners[i], to = triangle->corners[(i + 1) % 3];
        caster->edges.items[triangle->edges[i]].walls += sign * ((from < to) - (from > to));
    }
}

static bool number_edges(Caster *caster, const Scratch *scratch) {
    for (size_t i = 0; i < scratch->corners; i++) {
        const uint32_t *corners = caster->triangles.items[i / 3].corners;
        scratch->keys[2 * i] = MIN(corners[i % 3], corners[(i + 1) % 3]);
        scratch->keys[2 * i + 1] = MAX(corners[i % 3], corners[(i + 1) % 3]);
    }
    uint32_t count =
        number_distinct(scratch->keys, 2, scratch->corners, scratch->pairs, scratch->numbers);
    if (!ARRAY_RESERVE(&caster->edges, count))
        return false;
    caster->edges.count = count;
    for (size_t i = 0; i < scratch->corners; i++) {
        caster->triangles.items[i / 3].edges[i % 3] = scratch->numbers[i];
        caster->edges.items[scratch->numbers[i]] =
            (CasterEdge){{scratch->keys[2 * i], scratch->keys[2 * i + 1]}, 0};
    }
    return true;
}

static void find_normals_and_holes(Caster *caster, const Mesh *mesh) {
    for (uint32_t i = 0; i < mesh->solid_triangle_count; i++) {
        caster->triangles.items[i].normal = mesh_normal(mesh, i);
        count_walls(caster, &caster->triangles.items[i], 1);
    }
    caster->closed = true;
    for (size_t i = 0; i < caster->edges.count; i++) {
        caster->closed &= caster->edges.items[i].walls == 0;
        caster->edges.items[i].walls = 0;
    }
}

bool caster_build(Caster *caster, const Mesh *mesh) {
    Scratch scratch = {.corners = 3 * mesh->solid_triangle_count};
    *caster = (Caster){.triangles.count = mesh->solid_triangle_count};
    bool built = BLOCK_RESIZE(scratch.keys, POINT_WORDS * (size_t)scratch.corners) &&
                 BLOCK_RESIZE(scratch.pairs, 2 * (size_t)scratch.corners) &&
                 BLOCK_RESIZE(scratch.numbers, scratch.corners) &&
                 ARRAY_RESERVE(&caster->triangles, mesh->solid_triangle_count) &&
                 join_points(caster, mesh, &scratch) && number_edges(caster, &scratch);
    free(scratch.keys);
    free(scratch.pairs);
    free(scratch.numbers);
    if (built)
        find_normals_and_holes(caster, mesh);
    else
        caster_free(caster);
    return built;
}

void caster_pose(Caster *caster, const Mesh *mesh, const Pose *pose) {
    if (pose->key && pose->key == caster->pose_key)
        return;
    caster->pose_key = pose->key;
    Vec3 *points = caster->points.items;
    for (size_t i = 0; i < caster->points.count; i++) {
        float posed[3];
        mesh_posed_vertex(mesh, pose, caster->vertices[i], posed);
        points[i] = vec3_from(posed);
    }
    for (size_t i = 0; i < caster->triangles.count; i++) {
        const uint32_t *corners = caster->triangles.items[i].corners;
        caster->triangles.items[i].normal =
            vec3_cross(vec3_sub(points[corners[1]], points[corners[0]]),
                       vec3_sub(points[corners[2]], points[corners[0]]));
    }
}

static void add_walls(Caster *caster, VolumeSink *sink, void *context) {
    for (CasterEdge *edge = caster->edges.items; edge < caster->edges.items + caster->edges.count;
         edge++) {
        for (; edge->walls; edge->walls -= edge->walls > 0 ? 1 : -1) {
            float(*from)[3] = caster->placed[edge->ends[edge->walls < 0]];
            float(*to)[3] = caster->placed[edge->ends[edge->walls > 0]];
            sink(context, to[0], from[0], from[1]);
            sink(context, to[0], from[1], to[1]);
        }
    }
}

void caster_extrude(Caster *caster, const Transform *transform, Vec3 eye, Vec3 extrusion,
                    VolumeSink *sink, void *context) {
    for (size_t i = 0; i < caster->points.count; i++) {
        Vec3 point = vec3_sub(transform_point(transform, caster->points.items[i]), eye);
        vec3_store(point, caster->placed[i][0]);
        vec3_store(vec3_add(point, extrusion), caster->placed[i][1]);
    }
    Vec3 light = transform_ray_to_local(transform, &(Ray){.direction = extrusion}).direction;
    bool mirrored = transform_determinant(transform) < 0;
    for (size_t i = 0; i < caster->triangles.count; i++) {
        const CasterTriangle *triangle = &caster->triangles.items[i];
        bool lit = vec3_dot(triangle->normal, light) < 0;
        // The lit side of a closed mesh has all of its shadow; an open one needs every triangle.
        if (!lit && caster->closed)
            continue;
        bool reversed = lit == mirrored;
        float(*a)[3] = caster->placed[triangle->corners[0]];
        float(*b)[3] = caster->placed[triangle->corners[reversed ? 2 : 1]];
        float(*c)[3] = caster->placed[triangle->corners[reversed ? 1 : 2]];
        sink(context, a[0], b[0], c[0]);
        sink(context, a[1], c[1], b[1]);
        count_walls(caster, triangle, reversed ? -1 : 1);
    }
    add_walls(caster, sink, context);
}

void caster_free(Caster *caster) {
    ARRAY_FREE(&caster->points);
    ARRAY_FREE(&caster->triangles);
    ARRAY_FREE(&caster->edges);
    free(caster->placed);
    free(caster->vertices);
    *caster = (Caster){0};
}
