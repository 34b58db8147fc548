#include "render/terrain.h"

#include "level/sun.h"

// A point on the grid of heights, which may lie past the map's far edges.
typedef struct {
    int x, z;
} GridPoint;

static bool is_on(const Heightmap *map, GridPoint point) {
    return point.x >= 0 && point.z >= 0 && point.x < map->columns && point.z < map->rows;
}

static size_t index_of(const Heightmap *map, GridPoint point) {
    return (size_t)point.z * (size_t)map->columns + (size_t)point.x;
}

// Returns the smallest power of two, in cells, that covers the map.
static int square_side(const Heightmap *map) {
    int side = 1;
    while (side < MAX(map->columns, map->rows) - 1)
        side *= 2;
    return side;
}

// Finds the error of the split at `point`, which halves the edge from point - along to point +
// along. Its four children are at `across` and its quarter turns, and must have been measured
// already.
static void measure_point(float *errors, const Heightmap *map, int side, GridPoint point,
                          GridPoint along, GridPoint across) {
    int reach = MAX(abs(along.x), abs(along.z));
    float *error = &errors[index_of(map, point)];
    // Where the map ends inside the square, triangles that cross its edge must be split all the
    // way.
    if ((point.x + reach >= map->columns && map->columns <= side) ||
        (point.z + reach >= map->rows && map->rows <= side)) {
        *error = INFINITY;
        return;
    }
    *error = fabsf(heightmap_sample(map, point.x, point.z) -
                   (heightmap_sample(map, point.x - along.x, point.z - along.z) +
                    heightmap_sample(map, point.x + along.x, point.z + along.z)) /
                       2);
    for (int turn = 0; turn < 4 && (across.x || across.z); turn++) {
        GridPoint child = {point.x + across.x, point.z + across.z};
        across = (GridPoint){-across.z, across.x};
        if (is_on(map, child))
            *error = MAX(*error, errors[index_of(map, child)]);
    }
}

// Works from fine to coarse: at each step, the midpoints of squares' sides and then their centres.
static void measure_errors(float *errors, const Heightmap *map) {
    int side = square_side(map);
    for (int step = 1; step < side; step *= 2) {
        for (int z = 0; z < map->rows; z += step)
            for (int x = z / step % 2 ? 0 : step; x < map->columns; x += 2 * step)
                measure_point(errors, map, side, (GridPoint){x, z},
                              z / step % 2 ? (GridPoint){0, step} : (GridPoint){step, 0},
                              (GridPoint){step / 2, step / 2});
        for (int z = step; z < map->rows; z += 2 * step)
            for (int x = step; x < map->columns; x += 2 * step)
                measure_point(errors, map, side, (GridPoint){x, z},
                              (GridPoint){step, (x + z) / (2 * step) % 2 ? step : -step},
                              (GridPoint){step, 0});
    }
}

typedef struct {
    Terrain *terrain;
    const Heightmap *map;
    Bounds bounds;
    Frustum frustum;
    Vec3 eye;
    bool is_perspective, has_memory;
    double cell_x, cell_z; // a cell's world-space size
    double allowed;        // the world-space error allowed at distance 1
} Splitting;

static Vec3 world_position(const Splitting *splitting, GridPoint point) {
    return (Vec3){splitting->bounds.low[0] + point.x * splitting->cell_x, 0,
                  splitting->bounds.low[2] + point.z * splitting->cell_z};
}

static bool is_out_of_sight(const Splitting *splitting, GridPoint low, GridPoint high) {
    Vec3 from = world_position(splitting, low), to = world_position(splitting, high);
    for (int i = 0; i < splitting->frustum.count; i++) {
        Plane plane = splitting->frustum.planes[i];
        Vec3 innermost = {plane.normal.x > 0 ? to.x : from.x,
                          plane.normal.y > 0 ? splitting->bounds.high[1] : splitting->bounds.low[1],
                          plane.normal.z > 0 ? to.z : from.z};
        if (plane_distance(plane, innermost) < 0)
            return true;
    }
    return false;
}

// Whether leaving out `middle` would show. Distance is measured to the nearest that any split below
// this one can be, so that a child never wants a split that its parent does not.
static bool wants_split(const Splitting *splitting, GridPoint middle, GridPoint end) {
    const double nested_reach = 2.42; // the sum of the steps to ever smaller children
    if (!is_on(splitting->map, middle))
        return true;
    double error = splitting->terrain->errors[index_of(splitting->map, middle)];
    if (!splitting->is_perspective)
        return error > splitting->allowed;
    Vec3 gap = vec3_sub(world_position(splitting, middle), splitting->eye);
    double reach = nested_reach * greater(splitting->cell_x, splitting->cell_z) *
                   vec3_length((Vec3){end.x - middle.x, 0, end.z - middle.z});
    Vec3 nearest = {greater(sqrt(gap.x * gap.x + gap.z * gap.z) - reach, 0),
                    greater(splitting->eye.y - splitting->bounds.high[1], 0), 0};
    return error > splitting->allowed * vec3_length(nearest);
}

// Adds a triangle to the terrain's indices, or its two halves recursively. `apex` has the right
// angle.
static void split(Splitting *splitting, GridPoint from, GridPoint to, GridPoint apex) {
    const Heightmap *map = splitting->map;
    GridPoint low = {MIN(MIN(from.x, to.x), apex.x), MIN(MIN(from.z, to.z), apex.z)},
              high = {MAX(MAX(from.x, to.x), apex.x), MAX(MAX(from.z, to.z), apex.z)},
              middle = {(from.x + to.x) / 2, (from.z + to.z) / 2};
    if (low.x >= map->columns - 1 || low.z >= map->rows - 1 ||
        (high.x - low.x > 2 && is_out_of_sight(splitting, low, high)))
        return;
    if (MAX(high.x - low.x, high.z - low.z) > 1 && wants_split(splitting, middle, to)) {
        split(splitting, apex, from, middle);
        split(splitting, to, apex, middle);
        return;
    }
    const GridPoint indices[3] = {from, to, apex};
    for (int i = 0; i < 3; i++)
        splitting->has_memory &=
            ARRAY_PUSH(&splitting->terrain->indices, (uint32_t)index_of(map, indices[i]));
}

// Makes a mesh from the terrain's indices, with the vertices and material of the heightmap's own.
// Returns NULL if memory runs out.
static Mesh *make_mesh(Terrain *terrain, const Mesh *whole) {
    size_t count = terrain->indices.count;
    const uint32_t *indices = terrain->indices.items;
    terrain->used.count = 0;
    if (!ARRAY_RESERVE(&terrain->used, count))
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (!terrain->vertex_numbers[indices[i]]) {
            terrain->used.items[terrain->used.count++] = indices[i];
            terrain->vertex_numbers[indices[i]] = (uint32_t)terrain->used.count;
        }
    }
    Mesh *mesh = mesh_create((uint32_t)terrain->used.count, (uint32_t)(count / 3), 1);
    for (size_t i = 0; mesh && i < count; i++)
        mesh->triangles[i / 3][i % 3] = terrain->vertex_numbers[indices[i]] - 1;
    for (size_t i = 0; i < terrain->used.count; i++) {
        int point = (int)terrain->used.items[i], columns = whole->heightmap->columns;
        terrain->vertex_numbers[point] = 0;
        if (mesh)
            mesh->vertices[i] =
                heightmap_vertex(whole->heightmap, point % columns, point / columns);
    }
    if (mesh) {
        mesh->parts[0] = (MeshPart){0, mesh->triangle_count, whole->parts[0].material};
        mesh->solid_triangle_count = mesh->triangle_count;
        image_retain(mesh->parts[0].material.base.image);
    }
    return mesh;
}

// Keeps the indices of the triangles that face away from the sun. Light that enters a hill leaves
// it through one of them, so they cast all of its shadow.
static void keep_unlit(Terrain *terrain, const Mesh *surface, Vec3 sun) {
    size_t kept = 0;
    for (uint32_t i = 0; i < surface->triangle_count; i++)
        for (size_t corner = 0; corner < 3 && vec3_dot(mesh_normal(surface, i), sun) > 0; corner++)
            terrain->indices.items[kept++] = terrain->indices.items[3 * (size_t)i + corner];
    terrain->indices.count = kept;
}

static void release_view(TerrainView *view) {
    mesh_release(view->surface);
    mesh_release(view->shadow_mesh);
    *view = (TerrainView){0};
}

static bool prepare(Terrain *terrain, const Heightmap *map) {
    size_t count = (size_t)map->columns * (size_t)map->rows;
    if (!terrain->vertex_numbers)
        terrain->vertex_numbers = calloc(count, sizeof *terrain->vertex_numbers);
    if (terrain->errors || !terrain->vertex_numbers)
        return terrain->vertex_numbers;
    if (!BLOCK_RESIZE(terrain->errors, count))
        return false;
    measure_errors(terrain->errors, map);
    return true;
}

const TerrainView *terrain_for(Terrain *terrain, const Level *level, ViewName name,
                               const View *view, double detail, Vec3 sun) {
    const double fraction_of_detail = 0.7; // errors add up a little from split to split
    TerrainView *made = &terrain->views[name];
    const Heightmap *map = &level->heightmap;
    if (made->surface && view_equal(&made->view, view) && made->detail == detail &&
        vec3_equal(made->sun, sun))
        return made;
    release_view(made);
    if (!prepare(terrain, map))
        return NULL;
    bool has_shadows = vec3_length(sun) > 0;
    Splitting splitting = {.terrain = terrain,
                           .map = map,
                           .bounds = scene_bounds_of(&level->scene, level->floor),
                           .frustum = has_shadows
                                          ? frustum_with_casters(view, &level->world_bounds, sun)
                                          : view_frustum(view, view->region.rect),
                           .eye = view->eye,
                           .is_perspective = view_is_perspective(view),
                           .has_memory = true,
                           .cell_x = map->size_x / (map->columns - 1),
                           .cell_z = map->size_z / (map->rows - 1),
                           .allowed = fraction_of_detail * detail / view_magnification(view)};
    int side = square_side(map);
    terrain->indices.count = 0;
    split(&splitting, (GridPoint){0, 0}, (GridPoint){side, side}, (GridPoint){side, 0});
    split(&splitting, (GridPoint){side, side}, (GridPoint){0, 0}, (GridPoint){0, side});

    const Mesh *whole = scene_mesh_of(&level->scene, level->floor);
    *made = (TerrainView){.surface = splitting.has_memory ? make_mesh(terrain, whole) : NULL,
                          .serial = ++terrain->serial,
                          .view = *view,
                          .detail = detail,
                          .sun = sun};
    if (made->surface && has_shadows) {
        keep_unlit(terrain, made->surface, sun);
        made->shadow_mesh = make_mesh(terrain, whole);
    }
    return made->surface ? made : NULL;
}

void terrain_free(Terrain *terrain) {
    for (int i = 0; i < VIEW_COUNT; i++)
        release_view(&terrain->views[i]);
    free(terrain->errors);
    free(terrain->vertex_numbers);
    ARRAY_FREE(&terrain->indices);
    ARRAY_FREE(&terrain->used);
    *terrain = (Terrain){0};
}
