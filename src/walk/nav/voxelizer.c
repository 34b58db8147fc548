#include "walk/nav/voxelizer.h"

// In cells. A face that only grazes a cell's edge is not in it, and tops this near are one.
#define GRAZE 1e-3
#define SAME_TOP 0.05

static void join(Solid *solid, const Solid *other, float same) {
    bool takes_top = other->high > solid->high + same ||
                     (other->high >= solid->high - same && other->rise >= 0 &&
                      (solid->rise < 0 || other->high > solid->high));
    if (takes_top) {
        solid->rise = other->rise;
        solid->ground = other->ground;
    }
    solid->low = MIN(solid->low, other->low);
    solid->high = MAX(solid->high, other->high);
}

static bool add_solid(Solids *solids, int column, int row, Solid solid) {
    if (!ARRAY_RESERVE(&solids->list, solids->list.count + 1))
        return false;
    float same = (float)(SAME_TOP * solids->map->cell);
    uint32_t *link = &solids->lowest[(size_t)row * (size_t)solids->map->columns + (size_t)column];
    while (*link && solids->list.items[*link - 1].low <= solid.high + same) {
        uint32_t number = *link;
        Solid *other = &solids->list.items[number - 1];
        if (other->high < solid.low - same) {
            link = &other->above;
            continue;
        }
        join(&solid, other, same);
        *link = other->above;
        other->above = solids->vacant;
        solids->vacant = number;
    }
    uint32_t number = solids->vacant ? solids->vacant : (uint32_t)++solids->list.count;
    solids->vacant = solids->vacant ? solids->list.items[number - 1].above : 0;
    solid.above = *link;
    solids->list.items[number - 1] = solid;
    *link = number;
    return true;
}

// Over a pixel each way at least, or the steps of an 8-bit heightmap would be cliffs.
static Solid hill_at(const Heightmap *hills, double x, double z, double cell) {
    double across = greater(cell / 2, hills->size_x / (hills->columns - 1)),
           down = greater(cell / 2, hills->size_z / (hills->rows - 1));
    Vec3 slope = {
        (heightmap_at(hills, x + across, z) - heightmap_at(hills, x - across, z)) / (2 * across), 0,
        (heightmap_at(hills, x, z + down) - heightmap_at(hills, x, z - down)) / (2 * down)};
    double rise = vec3_length(slope);
    return (Solid){-INFINITY, (float)heightmap_at(hills, x, z),
                   rise <= STEEPEST_RISE ? (float)(rise * cell) : -1, NO_SLOT, 0};
}

bool solids_add_floor(Solids *solids) {
    const GroundMap *map = solids->map;
    const Level *level = map->level;
    Bounds floor = level->floor == NO_SLOT ? bounds_grown(&(Bounds){0}, 1e30f)
                                           : scene_bounds_of(&level->scene, level->floor);
    double inset = map->cell * (0.5 - GRAZE);
    for (int row = 0; row < map->rows; row++) {
        for (int column = 0; column < map->columns; column++) {
            double x = map->area.low[0] + (column + 0.5) * map->cell,
                   z = map->area.low[1] + (row + 0.5) * map->cell;
            if (x - inset < floor.low[0] || x + inset > floor.high[0] || z - inset < floor.low[2] ||
                z + inset > floor.high[2])
                continue;
            if (!add_solid(solids, column, row,
                           level->hills.heights
                               ? hill_at(&level->hills, x, z, map->cell)
                               : (Solid){-INFINITY, (float)level->ground_y, 0, NO_SLOT, 0}))
                return false;
        }
    }
    return true;
}

// x and z are in cells.
typedef struct {
    Vec3 corners[8];
    int count;
} Shard;

// Keeps what lies past `at` the way that `sign` says.
static Shard cut(const Shard *shard, int axis, double at, double sign) {
    Shard kept;
    kept.count = 0;
    for (int i = 0; i < shard->count && kept.count < 7; i++) {
        Vec3 from = shard->corners[i], to = shard->corners[(i + 1) % shard->count];
        double here = ((axis ? from.z : from.x) - at) * sign,
               there = ((axis ? to.z : to.x) - at) * sign;
        if (here >= 0)
            kept.corners[kept.count++] = from;
        if ((here >= 0) != (there >= 0))
            kept.corners[kept.count++] = vec3_mix(from, to, here / (here - there));
    }
    return kept;
}

static Bounds shard_bounds(const Shard *shard) {
    Bounds bounds = BOUNDS_EMPTY;
    for (int i = 0; i < shard->count; i++) {
        float corner[3];
        vec3_store(shard->corners[i], corner);
        bounds_add_point(&bounds, corner);
    }
    return bounds;
}

// A wall that lies just on a line between cells is in the cell past it.
static Shard slice(const Shard *shard, int axis, int cell) {
    Shard past = cut(shard, axis, cell - GRAZE, 1);
    return cut(&past, axis, cell + 1 - GRAZE, -1);
}

static bool add_triangle(Solids *solids, const Shard *triangle, bool is_ground, Slot slot) {
    const GroundMap *map = solids->map;
    Bounds whole = shard_bounds(triangle);
    int last_row = (int)clamp(floor(whole.high[2] + GRAZE), -1, map->rows - 1);
    for (int row = (int)clamp(whole.low[2], 0, map->rows); row <= last_row; row++) {
        Shard strip = slice(triangle, 1, row);
        Bounds span = shard_bounds(&strip);
        int last_column = (int)clamp(floor(span.high[0] + GRAZE), -1, map->columns - 1);
        for (int column = (int)clamp(span.low[0], 0, map->columns); column <= last_column;
             column++) {
            Shard piece = slice(&strip, 0, column);
            Bounds bounds = shard_bounds(&piece);
            if (piece.count &&
                !add_solid(solids, column, row,
                           (Solid){bounds.low[1], bounds.high[1],
                                   is_ground ? bounds.high[1] - bounds.low[1] : -1, slot, 0}))
                return false;
        }
    }
    return true;
}

bool solids_add_entity(Solids *solids, Slot slot) {
    const GroundMap *map = solids->map;
    const Scene *scene = &map->level->scene;
    const Mesh *mesh = scene_mesh_of(scene, slot);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        Shard triangle = {.count = 3};
        Vec3 *corners = triangle.corners;
        for (int corner = 0; corner < 3; corner++)
            corners[corner] =
                transform_point(&scene->transforms[slot], mesh_corner(mesh, i, corner));
        Vec3 normal =
            vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
        double up = mesh_material_of(mesh, i)->two_sided ? fabs(normal.y)
                    : scene->entities[slot].mirrored     ? -normal.y
                                                         : normal.y;
        for (int corner = 0; corner < 3; corner++)
            corners[corner] =
                (Vec3){(corners[corner].x - map->area.low[0]) / map->cell, corners[corner].y,
                       (corners[corner].z - map->area.low[1]) / map->cell};
        if (!add_triangle(solids, &triangle, up > FLATTEST_NORMAL * vec3_length(normal), slot))
            return false;
    }
    return true;
}
