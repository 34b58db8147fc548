#include "level/heightmap.h"

#include <string.h>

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

static Vertex vertex_at(const Heightmap *map, int column, int row) {
    int left = MAX(column - 1, 0), right = MIN(column + 1, map->columns - 1), up = MAX(row - 1, 0),
        down = MIN(row + 1, map->rows - 1);
    double u = (double)column / (map->columns - 1), v = (double)row / (map->rows - 1);
    // The normal comes from central differences, one-sided at the edges.
    Vec3 normal = {(heightmap_sample(map, left, row) - heightmap_sample(map, right, row)) /
                       (map->size_x * (right - left)) * (map->columns - 1),
                   1,
                   (heightmap_sample(map, column, up) - heightmap_sample(map, column, down)) /
                       (map->size_z * (down - up)) * (map->rows - 1)};
    Vertex vertex = {.uv = {(float)u, (float)v}, .color = COLOR_WHITE};
    vec3_store((Vec3){(u - 0.5) * map->size_x, heightmap_sample(map, column, row),
                      (v - 0.5) * map->size_z},
               vertex.position);
    vec3_store(vec3_normalize(normal), vertex.normal);
    return vertex;
}

Mesh *heightmap_make_mesh(const Heightmap *map, float repeat_x, float repeat_z) {
    uint32_t columns = (uint32_t)map->columns, rows = (uint32_t)map->rows, count = 0;
    Mesh *mesh = mesh_create(columns * rows, 2 * (columns - 1) * (rows - 1), 1);
    if (!mesh)
        return NULL;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        int column = (int)(i % columns), row = (int)(i / columns);
        mesh->vertices[i] = vertex_at(map, column, row);
        mesh->vertices[i].uv[0] *= repeat_x;
        mesh->vertices[i].uv[1] *= repeat_z;
        if (column == map->columns - 1 || row == map->rows - 1)
            continue;
        bool falls = falls_rightwards(column, row);
        const uint32_t pair[2][3] = {{i, i + columns, falls ? i + columns + 1 : i + 1},
                                     {falls ? i : i + columns, i + columns + 1, i + 1}};
        memcpy(mesh->triangles + count, pair, sizeof pair);
        count += 2;
    }
    mesh->parts[0] = (MeshPart){0, count, material_default()};
    mesh_finish(mesh);
    return mesh;
}
