#include "core/scene/heightmap.h"

#include "core/base/array.h"

// Returns whether a cell's diagonal runs from its top left to its bottom right. Diagonals
// alternate, so that triangles can be merged into larger ones; see render/terrain.h.
static bool falls_rightwards(int column, int row) {
    return (column + row) % 2 == 0;
}

double heightmap_at(const Heightmap *map, double x, double z) {
    double u = clamp(x / map->size_x + 0.5, 0, 1) * (map->columns - 1),
           v = clamp(z / map->size_z + 0.5, 0, 1) * (map->rows - 1);
    int column = MIN((int)u, map->columns - 2), row = MIN((int)v, map->rows - 2);
    // Mirror the cell so that its diagonal always runs from (0, 0) to (1, 1).
    int from = column + !falls_rightwards(column, row), to = column + falls_rightwards(column, row);
    u = fabs(u - from);
    v -= row;
    double first = heightmap_sample(map, from, row), last = heightmap_sample(map, to, row + 1);
    double between = u > v ? heightmap_sample(map, to, row) : heightmap_sample(map, from, row + 1);
    return map->y + first + (between - first) * greater(u, v) + (last - between) * lesser(u, v);
}

void heightmap_position(const Heightmap *map, int column, int row, float position[3]) {
    vec3_store((Vec3){((double)column / (map->columns - 1) - 0.5) * map->size_x,
                      heightmap_sample(map, column, row),
                      ((double)row / (map->rows - 1) - 0.5) * map->size_z},
               position);
}

Vertex heightmap_vertex(const Heightmap *map, int column, int row) {
    int left = MAX(column - 1, 0), right = MIN(column + 1, map->columns - 1), up = MAX(row - 1, 0),
        down = MIN(row + 1, map->rows - 1);
    double u = (double)column / (map->columns - 1), v = (double)row / (map->rows - 1);
    // The normal comes from central differences, one-sided at the edges.
    Vec3 normal = {(heightmap_sample(map, left, row) - heightmap_sample(map, right, row)) /
                       (map->size_x * (right - left)) * (map->columns - 1),
                   1,
                   (heightmap_sample(map, column, up) - heightmap_sample(map, column, down)) /
                       (map->size_z * (down - up)) * (map->rows - 1)};
    Vertex vertex = {.uv = {(float)u * map->repeat_x, (float)v * map->repeat_z},
                     .color = COLOR_WHITE};
    heightmap_position(map, column, row, vertex.position);
    vec3_store(vec3_normalize(normal), vertex.normal);
    return vertex;
}

void heightmap_corner(const Heightmap *map, uint32_t triangle, int corner, int *column, int *row) {
    // Steps right and down from the cell's top left, by its diagonal, the triangle and the corner.
    static const uint8_t steps[2][2][3][2] = {{{{0, 0}, {0, 1}, {1, 0}}, {{0, 1}, {1, 1}, {1, 0}}},
                                              {{{0, 0}, {0, 1}, {1, 1}}, {{0, 0}, {1, 1}, {1, 0}}}};
    int cell = (int)(triangle / 2), left = cell % (map->columns - 1),
        top = cell / (map->columns - 1);
    const uint8_t *step = steps[falls_rightwards(left, top)][triangle % 2][corner];
    *column = left + step[0];
    *row = top + step[1];
}

// ---- The pyramid.

static int blocks_along(int samples, int level) {
    return (samples - 2) / (HEIGHT_BLOCK_CELLS << level) + 1;
}

static HeightRange *block_range(const Heightmap *map, int level, int column, int row) {
    return map->ranges + map->level_starts[level] +
           (size_t)row * (size_t)blocks_along(map->columns, level) + (size_t)column;
}

static void widen_range(HeightRange *range, HeightRange other) {
    *range = (HeightRange){MIN(range->low, other.low), MAX(range->high, other.high)};
}

static HeightRange range_of_samples(const Heightmap *map, int block_column, int block_row) {
    HeightRange range = {INFINITY, -INFINITY};
    int left = block_column * HEIGHT_BLOCK_CELLS, top = block_row * HEIGHT_BLOCK_CELLS;
    for (int row = top; row <= MIN(top + HEIGHT_BLOCK_CELLS, map->rows - 1); row++) {
        for (int column = left; column <= MIN(left + HEIGHT_BLOCK_CELLS, map->columns - 1);
             column++) {
            float height = heightmap_sample(map, column, row);
            widen_range(&range, (HeightRange){height, height});
        }
    }
    return range;
}

static HeightRange range_of_quarters(const Heightmap *map, int level, int column, int row) {
    HeightRange range = {INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++)
        widen_range(&range,
                    *block_range(map, level - 1,
                                 MIN(2 * column + i % 2, blocks_along(map->columns, level - 1) - 1),
                                 MIN(2 * row + i / 2, blocks_along(map->rows, level - 1) - 1)));
    return range;
}

static bool build_pyramid(Heightmap *map) {
    size_t total = 0, blocks = 0;
    for (map->level_count = 0; blocks != 1; map->level_count++) {
        ASSERT(map->level_count < MAX_HEIGHT_LEVELS);
        blocks = (size_t)blocks_along(map->columns, map->level_count) *
                 (size_t)blocks_along(map->rows, map->level_count);
        map->level_starts[map->level_count] = total;
        total += blocks;
    }
    if (!BLOCK_RESIZE(map->ranges, total))
        return false;
    for (int level = 0; level < map->level_count; level++)
        for (int row = 0; row < blocks_along(map->rows, level); row++)
            for (int column = 0; column < blocks_along(map->columns, level); column++)
                *block_range(map, level, column, row) =
                    level ? range_of_quarters(map, level, column, row)
                          : range_of_samples(map, column, row);
    return true;
}

Bounds heightmap_block_bounds(const Heightmap *map, int level, int block_column, int block_row) {
    int side = HEIGHT_BLOCK_CELLS << level, left = block_column * side, top = block_row * side;
    if (left >= map->columns - 1 || top >= map->rows - 1)
        return BOUNDS_EMPTY;
    Bounds bounds;
    heightmap_position(map, left, top, bounds.low);
    heightmap_position(map, MIN(left + side, map->columns - 1), MIN(top + side, map->rows - 1),
                       bounds.high);
    bounds.low[1] = block_range(map, level, block_column, block_row)->low;
    bounds.high[1] = block_range(map, level, block_column, block_row)->high;
    return bounds;
}

Mesh *heightmap_make_mesh(const Heightmap *map) {
    Mesh *mesh = mesh_create(0, 0, 1);
    if (!mesh || !(mesh->heightmap = malloc(sizeof *map))) {
        free(map->heights);
        mesh_release(mesh);
        return NULL;
    }
    *mesh->heightmap = *map;
    if (!build_pyramid(mesh->heightmap)) {
        mesh_release(mesh);
        return NULL;
    }
    mesh->parts[0].material = material_default();
    mesh_finish(mesh);
    mesh->bounds = heightmap_block_bounds(mesh->heightmap, mesh->heightmap->level_count - 1, 0, 0);
    mesh->radius = bounds_radius(&mesh->bounds);
    return mesh;
}
