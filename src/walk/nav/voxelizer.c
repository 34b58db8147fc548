#include "walk/nav/voxelizer.h"

// In cells: a face that reaches no further than this into a column only grazes it.
#define GRAZE 1e-3
// In cells: spans with a smaller gap are merged, and tops this close count as one surface.
#define SAME_TOP 0.05
// Half the side of the plane that stands in for a missing floor.
#define ENDLESS 1e30f

// A triangle that is clipped to a column's four sides has at most seven corners.
enum { MAX_CLIPPED_CORNERS = 7 };

// The higher top wins. Of two tops within `same` of each other, a walkable one wins.
static void merge_spans(Span *span, const Span *other, float same) {
    bool is_clearly_higher = other->high > span->high + same;
    bool is_about_level = other->high >= span->high - same;
    bool is_better = other->rise >= 0 && (span->rise < 0 || other->high > span->high);
    if (is_clearly_higher || (is_about_level && is_better)) {
        span->rise = other->rise;
        span->ground = other->ground;
    }
    span->low = MIN(span->low, other->low);
    span->high = MAX(span->high, other->high);
}

// Inserts a span into its column's list, merged with all that it touches.
static bool add_span(Voxelizer *voxelizer, int column, int row, Span span) {
    ASSERT(column >= 0 && column < voxelizer->grid->columns && row >= 0 &&
           row < voxelizer->grid->rows);
    if (!ARRAY_RESERVE(&voxelizer->spans, voxelizer->spans.count + 1))
        return false;
    float same = (float)(SAME_TOP * voxelizer->grid->cell);
    uint32_t *link =
        &voxelizer->lowest[(size_t)row * (size_t)voxelizer->grid->columns + (size_t)column];
    while (*link && voxelizer->spans.items[*link - 1].low <= span.high + same) {
        uint32_t number = *link;
        Span *other = &voxelizer->spans.items[number - 1];
        if (other->high < span.low - same) {
            link = &other->above;
            continue;
        }
        merge_spans(&span, other, same);
        *link = other->above;
        other->above = voxelizer->free_list;
        voxelizer->free_list = number;
    }
    uint32_t number = voxelizer->free_list;
    if (number)
        voxelizer->free_list = voxelizer->spans.items[number - 1].above;
    else
        number = (uint32_t)++voxelizer->spans.count;
    span.above = *link;
    voxelizer->spans.items[number - 1] = span;
    *link = number;
    return true;
}

// The hills' span at a column's centre. Its slope is a central difference over at least one of the
// heightmap's pixels each way, or the steps of an 8-bit heightmap would be cliffs.
static Span hill_at(const Heightmap *hills, double x, double z, double cell) {
    double across = greater(cell / 2, hills->size_x / (hills->columns - 1)),
           down = greater(cell / 2, hills->size_z / (hills->rows - 1));
    Vec3 slope = {
        (heightmap_at(hills, x + across, z) - heightmap_at(hills, x - across, z)) / (2 * across), 0,
        (heightmap_at(hills, x, z + down) - heightmap_at(hills, x, z - down)) / (2 * down)};
    double rise = vec3_length(slope);
    return (Span){-INFINITY, (float)heightmap_at(hills, x, z),
                  rise <= MAX_GROUND_SLOPE ? (float)(rise * cell) : NOT_WALKABLE, NO_SLOT, 0};
}

bool voxelizer_add_floor(Voxelizer *voxelizer) {
    const NavGrid *grid = voxelizer->grid;
    const Level *level = grid->level;
    Bounds floor = level->floor == NO_SLOT ? bounds_grown(&(Bounds){0}, ENDLESS)
                                           : scene_bounds_of(&level->scene, level->floor);
    double inset = grid->cell * (0.5 - GRAZE);
    for (int row = 0; row < grid->rows; row++) {
        for (int column = 0; column < grid->columns; column++) {
            double x = grid->area.low[0] + (column + 0.5) * grid->cell,
                   z = grid->area.low[1] + (row + 0.5) * grid->cell;
            // Only columns that lie wholly on the floor get a span.
            if (x - inset < floor.low[0] || x + inset > floor.high[0] || z - inset < floor.low[2] ||
                z + inset > floor.high[2])
                continue;
            if (!add_span(voxelizer, column, row,
                          level->heightmap.heights
                              ? hill_at(&level->heightmap, x, z, grid->cell)
                              : (Span){-INFINITY, (float)level->ground_y, 0, NO_SLOT, 0}))
                return false;
        }
    }
    return true;
}

// A convex polygon whose x and z are in cells from the grid's corner. Its y is in world space.
typedef struct {
    Vec3 corners[MAX_CLIPPED_CORNERS + 1];
    int count;
} ClipPolygon;

// Sutherland-Hodgman clipping against x = `at` (axis 0) or z = `at` (axis 1). Keeps the greater
// side if `sign` is 1, and the lesser if it is -1.
static ClipPolygon clip(const ClipPolygon *polygon, int axis, double at, double sign) {
    ClipPolygon kept;
    kept.count = 0;
    for (int i = 0; i < polygon->count && kept.count < MAX_CLIPPED_CORNERS; i++) {
        Vec3 from = polygon->corners[i], to = polygon->corners[(i + 1) % polygon->count];
        double here = ((axis ? from.z : from.x) - at) * sign,
               there = ((axis ? to.z : to.x) - at) * sign;
        if (here >= 0)
            kept.corners[kept.count++] = from;
        if ((here >= 0) != (there >= 0))
            kept.corners[kept.count++] = vec3_mix(from, to, here / (here - there));
    }
    return kept;
}

static Bounds clip_polygon_bounds(const ClipPolygon *polygon) {
    Bounds bounds = BOUNDS_EMPTY;
    for (int i = 0; i < polygon->count; i++) {
        float corner[3];
        vec3_store(polygon->corners[i], corner);
        bounds_add_point(&bounds, corner);
    }
    return bounds;
}

// The part of a polygon within one column (axis 0) or row (axis 1). A wall that lies exactly on the
// line between two belongs to the later.
static ClipPolygon slice(const ClipPolygon *polygon, int axis, int cell) {
    ClipPolygon past = clip(polygon, axis, cell - GRAZE, 1);
    return clip(&past, axis, cell + 1 - GRAZE, -1);
}

static bool add_triangle(Voxelizer *voxelizer, const ClipPolygon *triangle, bool is_ground,
                         Slot slot) {
    const NavGrid *grid = voxelizer->grid;
    Bounds whole = clip_polygon_bounds(triangle);
    int last_row = (int)clamp(floor(whole.high[2] + GRAZE), -1, grid->rows - 1);
    for (int row = (int)clamp(whole.low[2], 0, grid->rows); row <= last_row; row++) {
        ClipPolygon strip = slice(triangle, 1, row);
        Bounds span = clip_polygon_bounds(&strip);
        int last_column = (int)clamp(floor(span.high[0] + GRAZE), -1, grid->columns - 1);
        for (int column = (int)clamp(span.low[0], 0, grid->columns); column <= last_column;
             column++) {
            ClipPolygon piece = slice(&strip, 0, column);
            Bounds bounds = clip_polygon_bounds(&piece);
            if (piece.count &&
                !add_span(voxelizer, column, row,
                          (Span){bounds.low[1], bounds.high[1],
                                 is_ground ? bounds.high[1] - bounds.low[1] : NOT_WALKABLE, slot,
                                 0}))
                return false;
        }
    }
    return true;
}

bool voxelizer_add_entity(Voxelizer *voxelizer, Slot slot) {
    const NavGrid *grid = voxelizer->grid;
    const Scene *scene = &grid->level->scene;
    const Mesh *mesh = scene_mesh_of(scene, slot);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        ClipPolygon triangle = {.count = 3};
        Vec3 *corners = triangle.corners;
        for (int corner = 0; corner < 3; corner++)
            corners[corner] =
                transform_point(&scene->transforms[slot], mesh_corner(mesh, i, corner));
        Vec3 normal =
            vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
        double up = normal.y;
        if (mesh_material_of(mesh, i)->two_sided)
            up = fabs(up);
        else if (scene->entities[slot].mirrored)
            up = -up;
        for (int corner = 0; corner < 3; corner++)
            corners[corner] =
                (Vec3){(corners[corner].x - grid->area.low[0]) / grid->cell, corners[corner].y,
                       (corners[corner].z - grid->area.low[1]) / grid->cell};
        if (!add_triangle(voxelizer, &triangle, up > MIN_GROUND_NORMAL_Y * vec3_length(normal),
                          slot))
            return false;
    }
    return true;
}
