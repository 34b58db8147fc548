#include "game/cluster.h"

// The entities are binned in a grid of this size, and a cluster is a connected component of the
// cells that hold any. The grid's outermost cells stay empty, so no neighbour needs a bounds check.
enum { SIDE = 64, CELLS = SIDE * SIDE };

typedef struct {
    uint32_t count;
    Vec3 sum; // of the entities' centres
} Cluster;

static Vec3 center_of(const Scene *scene, Slot slot) {
    Bounds bounds = scene_bounds_of(scene, slot);
    return bounds_center(&bounds);
}

// Sums and empties all the cells that are connected to `first`, by sides or corners.
static Cluster flood_fill(Cluster *cells, uint16_t *stack, int first) {
    Cluster cluster = cells[first];
    cells[first].count = 0;
    stack[0] = (uint16_t)first;
    for (int count = 1; count;) {
        int cell = stack[--count];
        for (int i = 0; i < 9; i++) {
            int other = cell + (i / 3 - 1) * SIDE + i % 3 - 1;
            if (!cells[other].count)
                continue;
            cluster = (Cluster){cluster.count + cells[other].count,
                                vec3_add(cluster.sum, cells[other].sum)};
            cells[other].count = 0;
            stack[count++] = (uint16_t)other;
        }
    }
    return cluster;
}

// Sums in slot order, so that the rounding does not depend on the order of selecting.
Vec3 cluster_center(const Scene *scene, double link) {
    Bounds spread = BOUNDS_EMPTY;
    for (uint32_t i = 0; i < scene->selected_count; i++) {
        Bounds bounds = scene_bounds_of(scene, scene->selected[i]);
        bounds_add(&spread, &bounds);
    }
    const double min_side = 1e-9;
    double extent = greater(bounds_size(&spread).x, bounds_size(&spread).z);
    // Two cells are the rim, and one more takes a centre that is exactly on the far edge.
    double side = greater(greater(link, min_side), extent / (SIDE - 3));
    Cluster cells[CELLS] = {0}, largest = {0};
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (!scene->entities[slot].selected)
            continue;
        Vec3 center = center_of(scene, slot);
        int column = 1 + (int)((center.x - spread.low[0]) / side);
        int row = 1 + (int)((center.z - spread.low[2]) / side);
        Cluster *cell = &cells[row * SIDE + column];
        *cell = (Cluster){cell->count + 1, vec3_add(cell->sum, center)};
    }
    uint16_t stack[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
        Cluster cluster = cells[cell].count ? flood_fill(cells, stack, cell) : (Cluster){0};
        largest = cluster.count > largest.count ? cluster : largest;
    }
    return vec3_scale(largest.sum, 1.0 / largest.count);
}
