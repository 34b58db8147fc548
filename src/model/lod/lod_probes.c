#include "model/lod/lod_probes.h"

enum { MAX_PROBES_ON_A_TRIANGLE = 12 };
// The side of a cell, and roughly the distance between probes, in multiples of the error.
#define SPACING 2.0
// A thin rod may stray by THIN_SHARE of its radius, so that it keeps its girth, but always by at
// least MIN_SHARE of the error.
#define THIN_SHARE 0.6
#define MIN_SHARE 0.15

uint32_t probe_count(const WeldedMesh *source, const uint32_t points[3], double error) {
    double spacing = SPACING * error, perimeter = 0;
    for (int i = 0; i < 3; i++)
        perimeter += vec3_length(vec3_sub(welded_mesh_position(source, points[i], 0),
                                          welded_mesh_position(source, points[(i + 1) % 3], 0)));
    double area = vec3_length(welded_mesh_normal(source, points)) / 2;
    return (uint32_t)clamp(area / (spacing * spacing) + perimeter / (2 * spacing), 1,
                           MAX_PROBES_ON_A_TRIANGLE);
}

// The R2 low-discrepancy sequence, from the plastic number, folded into the triangle. It starts at
// the centroid, and any run of it is spread evenly.
void probe_weights(uint32_t index, float weights[3]) {
    double u = 1.0 / 3 + index * 0.7548776662, v = 1.0 / 3 + index * 0.5698402910;
    u -= floor(u);
    v -= floor(v);
    weights[0] = (float)(u + v > 1 ? 1 - u : u);
    weights[1] = (float)(u + v > 1 ? 1 - v : v);
    weights[2] = 1 - weights[0] - weights[1];
}

// Puts a probe on each point, and some inside each triangle.
static bool list_probes(Probes *probes, const WeldedMesh *source, double error) {
    bool *probed = calloc(source->point_count, sizeof *probed), allocated = probed;
    for (uint32_t i = 0; allocated && i < source->mesh->triangle_count; i++) {
        const uint32_t *points = source->triangles[i];
        uint32_t count = probe_count(source, points, error);
        double area = vec3_length(welded_mesh_normal(source, points)) / 2;
        allocated = ARRAY_RESERVE(&probes->list, probes->list.count + count + 3);
        for (uint32_t j = 0; allocated && area > 0 && j < count + 3; j++) {
            Probe probe = {.triangle = i, .area = j < count ? (float)(area / count) : 0};
            if (j < count) {
                probe_weights(j, probe.weights);
            } else if (!probed[points[j - count]]) {
                probed[points[j - count]] = true;
                probe.weights[j - count] = 1;
            } else {
                continue;
            }
            probes->list.items[probes->list.count++] = probe;
        }
    }
    free(probed);
    return allocated;
}

enum { KEY_BITS = 21 };

static uint64_t cell_key(Vec3 position, double side) {
    const double along[3] = {position.x, position.y, position.z}, half = 1 << (KEY_BITS - 1);
    uint64_t key = 0;
    for (int axis = 0; axis < 3; axis++)
        key = key << KEY_BITS | (uint64_t)clamp(along[axis] / side + half, 2, 2 * half - 2);
    return key;
}

// Returns the cell with that key, or the vacant entry where it would go.
static ProbeCell *cell_at(const Probes *probes, uint64_t key) {
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15u; // 2^64 / 1.618..., for Fibonacci hashing
    size_t index = (key * golden_ratio >> 32) % probes->cell_count;
    while (probes->cells[index].key && probes->cells[index].key != key)
        index = (index + 1) % probes->cell_count;
    return &probes->cells[index];
}

static void add_up_neighbours(const Probes *probes, ProbeCell *cell) {
    const uint64_t y_step = 1ull << KEY_BITS, x_step = y_step << KEY_BITS;
    const uint64_t low_corner = cell->key - x_step - y_step - 1;
    for (uint64_t i = 0; i < 3 * 3 * 3; i++) {
        uint64_t key = low_corner + i / 9 * x_step + i / 3 % 3 * y_step + i % 3;
        cell->area_around += cell_at(probes, key)->area;
    }
}

// Detects thin parts. A rod through a block of cells has far less area there than a sheet has, and
// that area gives its radius.
static double tolerance_in(const ProbeCell *cell, double error) {
    double side = 3 * SPACING * error, radius = cell->area_around / (2 * PI * side);
    bool is_sheet = cell->area_around > side * side * 2 / 3;
    return is_sheet ? error : greater(THIN_SHARE * radius, MIN_SHARE * error);
}

bool probes_place(Probes *probes, const WeldedMesh *source, double error) {
    if (!list_probes(probes, source, error))
        return false;
    probes->cell_count = probes->list.count * 3 / 2 + 1;
    if (!(probes->cells = calloc(probes->cell_count, sizeof *probes->cells)))
        return false;
    Vec3 origin = welded_mesh_position(source, source->triangles[0][0], 0);
    for (size_t i = 0; i < probes->list.count; i++) {
        Probe *probe = &probes->list.items[i];
        Vec3 position =
            welded_mesh_interpolate(source, source->triangles[probe->triangle], probe->weights, 0);
        uint64_t key = cell_key(vec3_sub(position, origin), SPACING * error);
        ProbeCell *cell = cell_at(probes, key);
        cell->key = key;
        cell->area += probe->area;
        probe->cell = (uint32_t)(cell - probes->cells);
    }
    for (size_t i = 0; i < probes->cell_count; i++)
        if (probes->cells[i].key)
            add_up_neighbours(probes, &probes->cells[i]);
    for (size_t i = 0; i < probes->list.count; i++)
        probes->list.items[i].tolerance =
            (float)tolerance_in(&probes->cells[probes->list.items[i].cell], error);
    return true;
}

void probes_free(Probes *probes) {
    ARRAY_FREE(&probes->list);
    free(probes->cells);
    *probes = (Probes){0};
}
