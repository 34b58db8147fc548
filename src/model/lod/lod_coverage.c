#include "model/lod/lod_coverage.h"

#include "core/base/array.h"

#include <meshoptimizer.h>
#include <string.h>

// Silhouettes are sampled on a grid of this many points a side.
enum { GRID = 128, MAX_ROUNDS = 6 };
// How far a level's areas may be from the mesh's: their sum, and any one of them.
#define SUM_TOLERANCE 0.01
#define VIEW_TOLERANCE 0.08
// A view from the edge of something flat counts as if it had this share of the mean area.
#define MIN_VIEW_SHARE 0.5

typedef struct {
    Vec3 right, up;
} ViewAxes;

// A Fibonacci spiral over the upper hemisphere, from which games look.
static ViewAxes axes_of_view(int view) {
    const double golden_angle = 2.39996322972865332;
    double rise = (view + 0.5) / COVERAGE_VIEWS, reach = sqrt(1 - rise * rise);
    double sine = sin(view * golden_angle), cosine = cos(view * golden_angle);
    return (ViewAxes){{cosine, 0, -sine}, {-rise * sine, reach, -rise * cosine}};
}

static const Pose *pose_of_view(const Coverage *coverage, int view) {
    return coverage->pose_count
               ? &coverage->poses[(size_t)view * coverage->pose_count / COVERAGE_VIEWS]
               : NULL;
}

// Marks the grid points within a triangle, row by row. `corners` are counter-clockwise.
static void fill_triangle(const Vec3 corners[3], bool covered[GRID][GRID]) {
    double low = lesser(corners[0].y, lesser(corners[1].y, corners[2].y));
    double high = greater(corners[0].y, greater(corners[1].y, corners[2].y));
    for (int row = (int)clamp(ceil(low), 0, GRID); row < GRID && row < high; row++) {
        double left = 0, right = GRID;
        for (int i = 0; i < 3; i++) {
            Vec3 from = corners[i], edge = vec3_sub(corners[(i + 1) % 3], from);
            if (edge.y > 0)
                right = lesser(right, from.x + edge.x * (row - from.y) / edge.y);
            else if (edge.y < 0)
                left = greater(left, from.x + edge.x * (row - from.y) / edge.y);
        }
        for (int column = (int)clamp(ceil(left), 0, GRID); column < right; column++)
            covered[row][column] = true;
    }
}

// `projected` is scratch, with room for every vertex. The area is in points of the grid.
static double silhouette_area(const Coverage *coverage, int view, const Mesh *mesh,
                              Vec3 *projected) {
    const Pose *pose = pose_of_view(coverage, view);
    ViewAxes axes = axes_of_view(view);
    Vec3 center = bounds_center(&coverage->bounds[view]);
    double scale = GRID / greater(1.2 * vec3_length(bounds_size(&coverage->bounds[view])), 1e-30);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        float position[3];
        memcpy(position, mesh->vertices[i].position, sizeof position);
        if (pose)
            mesh_posed_vertex(mesh, pose, i, position);
        Vec3 offset = vec3_scale(vec3_sub(vec3_from(position), center), scale);
        projected[i] = (Vec3){vec3_dot(offset, axes.right) + GRID / 2.0,
                              vec3_dot(offset, axes.up) + GRID / 2.0, 0};
    }
    bool covered[GRID][GRID] = {{false}};
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (uint32_t i = part->first; i < part->first + part->count; i++) {
            Vec3 a = projected[mesh->triangles[i][0]], b = projected[mesh->triangles[i][1]],
                 c = projected[mesh->triangles[i][2]];
            double facing = vec3_cross(vec3_sub(b, a), vec3_sub(c, a)).z;
            if (facing > 0)
                fill_triangle((Vec3[]){a, b, c}, covered);
            else if (facing < 0 && part->material.two_sided)
                fill_triangle((Vec3[]){a, c, b}, covered);
        }
    }
    int count = 0;
    for (int i = 0; i < GRID * GRID; i++)
        count += covered[i / GRID][i % GRID];
    return count;
}

bool coverage_measure(Coverage *coverage, const Mesh *mesh, const Pose *poses, size_t pose_count) {
    *coverage = (Coverage){.poses = poses, .pose_count = pose_count};
    Vec3 *projected = NULL;
    if (!BLOCK_RESIZE(projected, mesh->vertex_count))
        return false;
    for (int view = 0; view < COVERAGE_VIEWS; view++) {
        const Pose *pose = pose_of_view(coverage, view);
        coverage->bounds[view] = pose ? mesh_posed_bounds(mesh, pose) : mesh->bounds;
        coverage->areas[view] = silhouette_area(coverage, view, mesh, projected);
    }
    free(projected);
    return true;
}

// ---- Inflating a level. Its vertices are welded by position, so that no seam opens.

typedef struct {
    const Coverage *coverage;
    Mesh *level;
    float (*positions)[3]; // by vertex, as they were
    uint32_t *points;      // by vertex: equal for those at one position
    Vec3 *outwards;        // by point: its move for an offset of 1
    Vec3 *projected;       // scratch
} Inflation;

// Adds up the faces' normals, by their angles at the point. Where a limb has been flattened to a
// sheet those cancel, so each face also pushes its corners apart in its own plane.
static void sum_directions(const Inflation *inflation) {
    const double in_plane_share = 0.5;
    const Mesh *level = inflation->level;
    for (uint32_t i = 0; i < level->triangle_count; i++) {
        Vec3 normal = vec3_normalize(mesh_normal(level, i));
        for (int corner = 0; corner < 3; corner++) {
            Vec3 own = mesh_corner(level, i, corner);
            Vec3 from_next = vec3_normalize(vec3_sub(own, mesh_corner(level, i, (corner + 1) % 3)));
            Vec3 from_last = vec3_normalize(vec3_sub(own, mesh_corner(level, i, (corner + 2) % 3)));
            double angle = acos(clamp(vec3_dot(from_next, from_last), -1, 1));
            Vec3 push =
                vec3_along(normal, vec3_normalize(vec3_add(from_next, from_last)), in_plane_share);
            Vec3 *sum = &inflation->outwards[inflation->points[level->triangles[i][corner]]];
            *sum = vec3_along(*sum, push, angle);
        }
    }
}

// An offset is a distance in the first pose, which may scale the mesh.
static void normalize_directions(const Inflation *inflation) {
    const Mesh *level = inflation->level;
    for (uint32_t i = 0; i < level->vertex_count; i++) {
        Vec3 *outward = &inflation->outwards[inflation->points[i]];
        Transform posed = inflation->coverage->pose_count
                              ? skin_matrix(&level->skin, inflation->coverage->poses, i)
                              : TRANSFORM_IDENTITY;
        double length = vec3_length(transform_direction(&posed, *outward));
        *outward = vec3_scale(*outward, length > 1e-9 ? 1 / length : 0);
    }
    // A cut-out's silhouette is in its texture, and has lost nothing.
    for (const MeshPart *part = level->parts; part < level->parts + level->part_count; part++)
        for (uint32_t i = 0; material_may_cut(&part->material) && i < 3 * part->count; i++)
            inflation->outwards[inflation->points[level->triangles[part->first + i / 3][i % 3]]] =
                (Vec3){0, 0, 0};
}

// How a level's areas differ from the mesh's, as shares of them.
typedef struct {
    double sum, worst_view;
} AreaError;

static AreaError inflate(const Inflation *inflation, double offset) {
    const Coverage *coverage = inflation->coverage;
    Mesh *level = inflation->level;
    for (uint32_t i = 0; i < level->vertex_count; i++)
        vec3_store(vec3_along(vec3_from(inflation->positions[i]),
                              inflation->outwards[inflation->points[i]], offset),
                   level->vertices[i].position);
    double total = 1;
    for (int view = 0; view < COVERAGE_VIEWS; view++)
        total += coverage->areas[view];
    AreaError error = {0};
    for (int view = 0; view < COVERAGE_VIEWS; view++) {
        double gain =
            silhouette_area(coverage, view, level, inflation->projected) - coverage->areas[view];
        error.sum += gain / total;
        error.worst_view = greater(
            error.worst_view,
            fabs(gain) / greater(coverage->areas[view], MIN_VIEW_SHARE * total / COVERAGE_VIEWS));
    }
    return error;
}

// The secant method: area grows almost evenly with the offset.
static bool find_offset(const Inflation *inflation, double max_offset) {
    double offset = 0, next = max_offset / 4;
    AreaError error = inflate(inflation, offset);
    for (int round = 0; round < MAX_ROUNDS && fabs(error.sum) > SUM_TOLERANCE && next != offset;
         round++) {
        AreaError last = error;
        error = inflate(inflation, next);
        double slope = (error.sum - last.sum) / (next - offset);
        offset = next;
        next = slope > 0 ? clamp(offset - error.sum / slope, -max_offset, max_offset) : offset;
    }
    return fabs(error.sum) <= 2 * SUM_TOLERANCE && error.worst_view <= VIEW_TOLERANCE;
}

bool coverage_restore(const Coverage *coverage, Mesh *level, double max_offset) {
    size_t count = level->vertex_count;
    Inflation inflation = {coverage, level, .outwards = calloc(count, sizeof(Vec3))};
    bool restored = inflation.outwards && BLOCK_RESIZE(inflation.positions, count) &&
                    BLOCK_RESIZE(inflation.points, count) &&
                    BLOCK_RESIZE(inflation.projected, count);
    if (restored) {
        for (size_t i = 0; i < count; i++)
            memcpy(inflation.positions[i], level->vertices[i].position,
                   sizeof *inflation.positions);
        meshopt_generateVertexRemap(inflation.points, NULL, count, inflation.positions, count,
                                    sizeof *inflation.positions);
        sum_directions(&inflation);
        normalize_directions(&inflation);
        restored = find_offset(&inflation, max_offset);
    }
    free(inflation.positions);
    free(inflation.points);
    free(inflation.outwards);
    free(inflation.projected);
    return restored;
}
