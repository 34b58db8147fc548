#include "render/terrain.h"

#include "level/sun.h"

// A place on the grid of heights, which may lie past its far edges.
typedef struct {
    int x, z;
} Post;

static bool is_on(const Heightmap *map, Post post) {
    return post.x >= 0 && post.z >= 0 && post.x < map->columns && post.z < map->rows;
}

static size_t index_of(const Heightmap *map, Post post) {
    return (size_t)post.z * (size_t)map->columns + (size_t)post.x;
}

static int square_side(const Heightmap *map) {
    int side = 1;
    while (side < MAX(map->columns, map->rows) - 1)
        side *= 2;
    return side;
}

// `post` halves the edge that runs `along` both ways from it. Its children lie `across`, turned
// four ways.
static void measure_post(float *errors, const Heightmap *map, int side, Post post, Post along,
                         Post across) {
    int reach = MAX(abs(along.x), abs(along.z));
    float *error = &errors[index_of(map, post)];
    // Triangles that cross a ragged edge must be split right down to it.
    if ((post.x + reach >= map->columns && map->columns <= side) ||
        (post.z + reach >= map->rows && map->rows <= side)) {
        *error = INFINITY;
        return;
    }
    *error = fabsf(heightmap_sample(map, post.x, post.z) -
                   (heightmap_sample(map, post.x - along.x, post.z - along.z) +
                    heightmap_sample(map, post.x + along.x, post.z + along.z)) /
                       2);
    for (int turn = 0; turn < 4 && (across.x || across.z); turn++) {
        Post child = {post.x + across.x, post.z + across.z};
        across = (Post){-across.z, across.x};
        if (is_on(map, child))
            *error = MAX(*error, errors[index_of(map, child)]);
    }
}

static void measure_errors(float *errors, const Heightmap *map) {
    int side = square_side(map);
    for (int step = 1; step < side; step *= 2) {
        for (int z = 0; z < map->rows; z += step)
            for (int x = z / step % 2 ? 0 : step; x < map->columns; x += 2 * step)
                measure_post(errors, map, side, (Post){x, z},
                             z / step % 2 ? (Post){0, step} : (Post){step, 0},
                             (Post){step / 2, step / 2});
        for (int z = step; z < map->rows; z += 2 * step)
            for (int x = step; x < map->columns; x += 2 * step)
                measure_post(errors, map, side, (Post){x, z},
                             (Post){step, (x + z) / (2 * step) % 2 ? step : -step},
                             (Post){step, 0});
    }
}

typedef struct {
    Terrain *terrain;
    const Heightmap *map;
    Bounds bounds;
    Frustum frustum;
    Vec3 eye;
    bool is_perspective, has_room;
    double cell_x, cell_z;
    double allowed; // error, one unit away
} Splitting;

static Vec3 place_of(const Splitting *splitting, Post post) {
    return (Vec3){splitting->bounds.low[0] + post.x * splitting->cell_x, 0,
                  splitting->bounds.low[2] + post.z * splitting->cell_z};
}

static bool is_out_of_sight(const Splitting *splitting, Post low, Post high) {
    Vec3 from = place_of(splitting, low), to = place_of(splitting, high);
    for (int i = 0; i < splitting->frustum.count; i++) {
        Plane plane = splitting->frustum.planes[i];
        Vec3 inmost = {plane.normal.x > 0 ? to.x : from.x,
                       plane.normal.y > 0 ? splitting->bounds.high[1] : splitting->bounds.low[1],
                       plane.normal.z > 0 ? to.z : from.z};
        if (plane_distance(plane, inmost) < 0)
            return true;
    }
    return false;
}

// From the nearest that any split below it can be, so that a child never wants one and its parent
// not.
static bool wants_split(const Splitting *splitting, Post middle, Post end) {
    const double nested_reach = 2.42; // the sum of the steps to ever smaller children
    if (!is_on(splitting->map, middle))
        return true;
    double error = splitting->terrain->errors[index_of(splitting->map, middle)];
    if (!splitting->is_perspective)
        return error > splitting->allowed;
    Vec3 gap = vec3_sub(place_of(splitting, middle), splitting->eye);
    double reach = nested_reach * greater(splitting->cell_x, splitting->cell_z) *
                   vec3_length((Vec3){end.x - middle.x, 0, end.z - middle.z});
    Vec3 nearest = {greater(sqrt(gap.x * gap.x + gap.z * gap.z) - reach, 0),
                    greater(splitting->eye.y - splitting->bounds.high[1], 0), 0};
    return error > splitting->allowed * vec3_length(nearest);
}

// `apex` has the right angle.
static void split(Splitting *splitting, Post from, Post to, Post apex) {
    const Heightmap *map = splitting->map;
    Post low = {MIN(MIN(from.x, to.x), apex.x), MIN(MIN(from.z, to.z), apex.z)},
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
    const Post corners[3] = {from, to, apex};
    for (int i = 0; i < 3; i++)
        splitting->has_room &=
            ARRAY_PUSH(&splitting->terrain->corners, (uint32_t)index_of(map, corners[i]));
}

// Of the terrain's corners, with the whole mesh's vertices and material.
static Mesh *make_mesh(Terrain *terrain, const Mesh *whole) {
    size_t count = terrain->corners.count;
    const uint32_t *corners = terrain->corners.items;
    terrain->used.count = 0;
    if (!ARRAY_RESERVE(&terrain->used, count))
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (!terrain->places[corners[i]]) {
            terrain->used.items[terrain->used.count++] = corners[i];
            terrain->places[corners[i]] = (uint32_t)terrain->used.count;
        }
    }
    Mesh *mesh = mesh_create((uint32_t)terrain->used.count, (uint32_t)(count / 3), 1);
    for (size_t i = 0; mesh && i < count; i++)
        mesh->triangles[i / 3][i % 3] = terrain->places[corners[i]] - 1;
    for (size_t i = 0; i < terrain->used.count; i++) {
        terrain->places[terrain->used.items[i]] = 0;
        if (mesh)
            mesh->vertices[i] = whole->vertices[terrain->used.items[i]];
    }
    if (mesh) {
        mesh->parts[0] = (MeshPart){0, mesh->triangle_count, whole->parts[0].material};
        mesh->solid_triangle_count = mesh->triangle_count;
        image_retain(mesh->parts[0].material.base.image);
    }
    return mesh;
}

// Light that enters a hill leaves it by one of these, so they have all of its shadow.
static void keep_unlit(Terrain *terrain, const Mesh *surface, Vec3 sun) {
    size_t kept = 0;
    for (uint32_t i = 0; i < surface->triangle_count; i++)
        for (size_t corner = 0; corner < 3 && vec3_dot(mesh_normal(surface, i), sun) > 0; corner++)
            terrain->corners.items[kept++] = terrain->corners.items[3 * (size_t)i + corner];
    terrain->corners.count = kept;
}

static void release_view(TerrainView *view) {
    mesh_release(view->surface);
    mesh_release(view->shade);
    *view = (TerrainView){0};
}

static bool prepare(Terrain *terrain, const Heightmap *map) {
    size_t count = (size_t)map->columns * (size_t)map->rows;
    if (!terrain->places)
        terrain->places = calloc(count, sizeof *terrain->places);
    if (terrain->errors || !terrain->places)
        return terrain->places;
    if (!BLOCK_RESIZE(terrain->errors, count))
        return false;
    measure_errors(terrain->errors, map);
    return true;
}

const TerrainView *terrain_for(Terrain *terrain, const Level *level, ViewName name,
                               const View *view, double detail, Vec3 sun) {
    const double share_of_detail = 0.7; // errors add up a little from split to split
    TerrainView *made = &terrain->views[name];
    const Heightmap *map = &level->hills;
    if (made->surface && view_equal(&made->view, view) && made->detail == detail &&
        vec3_equal(made->sun, sun))
        return made;
    release_view(made);
    if (!prepare(terrain, map))
        return NULL;
    bool has_shadows = vec3_length(sun) > 0;
    Splitting splitting = {terrain,
                           map,
                           scene_bounds_of(&level->scene, level->floor),
                           has_shadows ? frustum_with_casters(view, &level->whole, sun)
                                       : view_frustum(view, view->region.rect),
                           view->eye,
                           view_is_perspective(view),
                           true,
                           map->size_x / (map->columns - 1),
                           map->size_z / (map->rows - 1),
                           share_of_detail * detail / view_magnification(view)};
    int side = square_side(map);
    terrain->corners.count = 0;
    split(&splitting, (Post){0, 0}, (Post){side, side}, (Post){side, 0});
    split(&splitting, (Post){side, side}, (Post){0, 0}, (Post){0, side});

    const Mesh *whole = scene_mesh_of(&level->scene, level->floor);
    *made = (TerrainView){splitting.has_room ? make_mesh(terrain, whole) : NULL,
                          NULL,
                          ++terrain->serial,
                          *view,
                          detail,
                          sun};
    if (made->surface && has_shadows) {
        keep_unlit(terrain, made->surface, sun);
        made->shade = make_mesh(terrain, whole);
    }
    return made->surface ? made : NULL;
}

void terrain_free(Terrain *terrain) {
    for (int i = 0; i < VIEW_COUNT; i++)
        release_view(&terrain->views[i]);
    free(terrain->errors);
    free(terrain->places);
    ARRAY_FREE(&terrain->corners);
    ARRAY_FREE(&terrain->used);
    *terrain = (Terrain){0};
}
