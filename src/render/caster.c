#include "render/caster.h"

#include "core/base/sort.h"
#include "core/scene/shell.h"

// Sorts keys of `words` numbers each, then gives equal keys the same number. Returns how many
// distinct keys there are.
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

static bool weld_points(Caster *caster, const Mesh *mesh, const Scratch *scratch) {
    for (size_t i = 0; i < scratch->corners; i++) {
        uint32_t vertex = mesh->triangles[i / 3][i % 3], *key = scratch->keys + POINT_WORDS * i;
        for (uint32_t axis = 0; axis < 3; axis++) // adding 0 makes -0 and 0 one key
            key[axis] = sort_key(mesh->vertices[vertex].position[axis] + 0.0f);
        key[3] = skin_motion_key(&mesh->skin, vertex);
    }
    uint32_t count = number_distinct(scratch->keys, POINT_WORDS, scratch->corners, scratch->pairs,
                                     scratch->numbers);
    if (!ARRAY_RESERVE(&caster->points, count) || !BLOCK_RESIZE(caster->vertices, count))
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

static void find_normals_and_holes(Caster *caster, const Mesh *mesh, bool by_shells,
                                   const Scratch *scratch) {
    uint32_t *shells = scratch->numbers, *has_hole = scratch->keys;
    for (uint32_t i = 0; i < caster->points.count; i++) {
        shells[i] = by_shells ? i : 0;
        has_hole[i] = false;
    }
    for (uint32_t i = 0; i < mesh->solid_triangle_count; i++) {
        caster->triangles.items[i].normal = mesh_normal(mesh, i);
        count_walls(caster, &caster->triangles.items[i], 1);
    }
    CasterEdge *edges = caster->edges.items;
    for (size_t i = 0; i < caster->edges.count; i++)
        shell_join(shells, edges[i].ends[0], edges[i].ends[1]);
    for (size_t i = 0; i < caster->edges.count; i++) {
        has_hole[shell_root(shells, edges[i].ends[0])] |= edges[i].walls != 0;
        edges[i].walls = 0;
    }
    for (size_t i = 0; i < caster->triangles.count; i++)
        caster->triangles.items[i].is_closed =
            !has_hole[shell_root(shells, caster->triangles.items[i].corners[0])];
}

bool caster_build(Caster *caster, const Mesh *mesh, bool by_shells) {
    Scratch scratch = {.corners = 3 * mesh->solid_triangle_count};
    *caster = (Caster){.triangles.count = mesh->solid_triangle_count};
    bool built = BLOCK_RESIZE(scratch.keys, POINT_WORDS * (size_t)scratch.corners) &&
                 BLOCK_RESIZE(scratch.pairs, 2 * (size_t)scratch.corners) &&
                 BLOCK_RESIZE(scratch.numbers, scratch.corners) &&
                 ARRAY_RESERVE(&caster->triangles, mesh->solid_triangle_count) &&
                 weld_points(caster, mesh, &scratch) && number_edges(caster, &scratch);
    if (built)
        find_normals_and_holes(caster, mesh, by_shells, &scratch);
    else
        caster_free(caster);
    free(scratch.keys);
    free(scratch.pairs);
    free(scratch.numbers);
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

static void add_triangle(VolumeIndices *indices, uint32_t a, uint32_t b, uint32_t c) {
    indices->items[indices->count++] = a;
    indices->items[indices->count++] = b;
    indices->items[indices->count++] = c;
}

// Adds a quad for each uncancelled use of an edge. Leaves every count at 0, even if memory runs
// out.
static bool add_walls(Caster *caster, VolumeIndices *indices) {
    bool has_memory = true;
    for (CasterEdge *edge = caster->edges.items; edge < caster->edges.items + caster->edges.count;
         edge++) {
        for (; edge->walls; edge->walls -= edge->walls > 0 ? 1 : -1) {
            uint32_t from = 2 * edge->ends[edge->walls < 0], to = 2 * edge->ends[edge->walls > 0];
            has_memory = has_memory && ARRAY_RESERVE(indices, indices->count + 6);
            if (!has_memory)
                continue;
            add_triangle(indices, to, from, from + 1);
            add_triangle(indices, to, from + 1, to + 1);
        }
    }
    return has_memory;
}

bool caster_extrude(Caster *caster, Vec3 light, bool mirrored, VolumeIndices *indices) {
    indices->count = 0;
    if (!ARRAY_RESERVE(indices, 6 * caster->triangles.count))
        return false;
    for (size_t i = 0; i < caster->triangles.count; i++) {
        const CasterTriangle *triangle = &caster->triangles.items[i];
        bool lit = vec3_dot(triangle->normal, light) < 0;
        // The lit side of a closed shell has all of its shadow; an open one needs every triangle.
        if (!lit && triangle->is_closed)
            continue;
        bool reversed = lit == mirrored;
        uint32_t a = 2 * triangle->corners[0], b = 2 * triangle->corners[reversed ? 2 : 1],
                 c = 2 * triangle->corners[reversed ? 1 : 2];
        add_triangle(indices, a, b, c);
        add_triangle(indices, a + 1, c + 1, b + 1);
        count_walls(caster, triangle, reversed ? -1 : 1);
    }
    return add_walls(caster, indices);
}

void caster_free(Caster *caster) {
    ARRAY_FREE(&caster->points);
    ARRAY_FREE(&caster->triangles);
    ARRAY_FREE(&caster->edges);
    free(caster->vertices);
    *caster = (Caster){0};
}
