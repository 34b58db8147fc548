#include "core/pick/heightmap_ray.h"

#include "core/base/array.h"

typedef struct {
    const Heightmap *map;
    const Material *material;
    Ray ray;
    ShearedRay sheared;
    uint32_t triangle;
    bool has_hit;
} HeightCast;

Triangle heightmap_triangle(const Heightmap *map, uint32_t triangle) {
    Triangle corners;
    for (int i = 0; i < 3; i++) {
        int column, row;
        heightmap_corner(map, triangle, i, &column, &row);
        heightmap_position(map, column, row, corners.corners[i]);
    }
    return corners;
}

static bool is_hole_in_texture(const HeightCast *cast, uint32_t triangle, const TriangleHit *hit) {
    double u = 0, v = 0;
    for (int i = 0; i < 3; i++) {
        int column, row;
        heightmap_corner(cast->map, triangle, i, &column, &row);
        Vertex vertex = heightmap_vertex(cast->map, column, row);
        u += vertex.uv[0] * hit->weights[i];
        v += vertex.uv[1] * hit->weights[i];
    }
    return material_cuts_out(cast->material, u, v, 1);
}

static void cast_on_triangle(HeightCast *cast, uint32_t index) {
    Triangle triangle = heightmap_triangle(cast->map, index);
    TriangleHit hit;
    if (!triangle_meets_ray(&triangle, &cast->sheared, &hit) || !hit.front ||
        !(hit.distance >= 0 && hit.distance <= cast->ray.length) ||
        (material_may_cut(cast->material) && is_hole_in_texture(cast, index, &hit)))
        return;
    cast->ray.length = hit.distance;
    cast->triangle = index;
    cast->has_hit = true;
}

static void cast_on_cells(HeightCast *cast, int left, int top) {
    const Heightmap *map = cast->map;
    int right = MIN(left + HEIGHT_BLOCK_CELLS, map->columns - 1);
    for (int row = top; row < MIN(top + HEIGHT_BLOCK_CELLS, map->rows - 1); row++) {
        int first_cell = row * (map->columns - 1);
        for (int triangle = 2 * (first_cell + left); triangle < 2 * (first_cell + right);
             triangle++)
            cast_on_triangle(cast, (uint32_t)triangle);
    }
}

static void cast_on_block(HeightCast *cast, int level, int column, int row) {
    Bounds bounds = heightmap_block_bounds(cast->map, level, column, row);
    if (bounds_is_empty(&bounds) || !ray_meets_bounds(&cast->ray, &bounds))
        return;
    if (!level) {
        cast_on_cells(cast, column * HEIGHT_BLOCK_CELLS, row * HEIGHT_BLOCK_CELLS);
        return;
    }
    // The nearest quarter comes first, so that a hit in it rules the others out.
    int nearest = (cast->ray.direction.x < 0) + 2 * (cast->ray.direction.z < 0);
    for (int i = 0; i < 4; i++)
        cast_on_block(cast, level - 1, 2 * column + (i ^ nearest) % 2, 2 * row + (i ^ nearest) / 2);
}

bool heightmap_shorten_ray(const Mesh *mesh, Ray *ray, uint32_t *triangle) {
    HeightCast cast = {mesh->heightmap, &mesh->parts[0].material, *ray, ray_shear(ray), 0, false};
    cast_on_block(&cast, mesh->heightmap->level_count - 1, 0, 0);
    *ray = cast.ray;
    *triangle = cast.triangle;
    return cast.has_hit;
}
