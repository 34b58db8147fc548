#include "model/lod/welded_mesh.h"

#include "core/scene/shell.h"

#include <meshoptimizer.h>
#include <string.h>

// What vertices must share to be welded into one point.
typedef struct {
    float position[3];
    uint32_t part, motion;
} PointKey;

// What vertices must share for there to be no seam between them.
typedef struct {
    uint32_t point;
    float uv[2];
    Color color;
} ChartKey;

// Finds connected components by union-find. `labels` is by vertex: on entry it is equal for
// vertices that count as one, and on return for all that triangles connect.
static bool label_connected(const Mesh *mesh, uint32_t *labels) {
    uint32_t *parents = NULL;
    if (!BLOCK_RESIZE(parents, mesh->vertex_count))
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        parents[i] = i;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 1; corner < 3; corner++)
            shell_join(parents, labels[mesh->triangles[i][0]], labels[mesh->triangles[i][corner]]);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        labels[i] = shell_root(parents, labels[i]);
    free(parents);
    return true;
}

static void fill_point_keys(const Mesh *mesh, PointKey *keys) {
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        for (int axis = 0; axis < 3; axis++) // adding 0 makes -0 and 0 one key
            keys[i].position[axis] = mesh->vertices[i].position[axis] + 0.0f;
        keys[i].motion = skin_motion_key(&mesh->skin, i);
    }
    for (uint32_t part = 0; part < mesh->part_count; part++)
        for (size_t i = 0; i < 3 * (size_t)mesh->parts[part].count; i++)
            keys[mesh->triangles[mesh->parts[part].first + i / 3][i % 3]].part = part;
}

static bool weld_points(WeldedMesh *source, uint32_t *point_of) {
    const Mesh *mesh = source->mesh;
    PointKey *keys = calloc(mesh->vertex_count, sizeof *keys);
    if (!keys)
        return false;
    fill_point_keys(mesh, keys);
    source->point_count = (uint32_t)meshopt_generateVertexRemap(
        point_of, NULL, mesh->vertex_count, keys, mesh->vertex_count, sizeof *keys);
    bool allocated = BLOCK_RESIZE(source->points, source->point_count);
    for (uint32_t i = 0; allocated && i < source->point_count; i++)
        source->points[i].vertex = UINT32_MAX;
    for (uint32_t i = mesh->vertex_count; allocated && i-- > 0;) {
        WeldedPoint *point = &source->points[point_of[i]];
        source->next_vertex[i] = point->vertex;
        *point = (WeldedPoint){.vertex = i, .part = keys[i].part, .motion = keys[i].motion};
    }
    for (size_t i = 0; i < 3 * (size_t)mesh->triangle_count; i++)
        source->triangles[i / 3][i % 3] = point_of[mesh->triangles[i / 3][i % 3]];
    free(keys);
    return allocated;
}

static bool find_charts(WeldedMesh *source, const uint32_t *point_of) {
    const Mesh *mesh = source->mesh;
    ChartKey *keys = calloc(mesh->vertex_count, sizeof *keys);
    if (!keys)
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        keys[i] = (ChartKey){.point = point_of[i], .color = mesh->vertices[i].color};
        if (mesh->parts[source->points[point_of[i]].part].material.base.image)
            memcpy(keys[i].uv, mesh->vertices[i].uv, sizeof keys[i].uv);
    }
    meshopt_generateVertexRemap(source->charts, NULL, mesh->vertex_count, keys, mesh->vertex_count,
                                sizeof *keys);
    free(keys);
    return label_connected(mesh, source->charts);
}

static bool pose_points(WeldedMesh *source, const Pose *poses) {
    if (!BLOCK_RESIZE(source->positions, (size_t)source->point_count * source->pose_count))
        return false;
    float(*position)[3] = source->positions;
    for (uint32_t point = 0; point < source->point_count; point++) {
        uint32_t vertex = source->points[point].vertex;
        for (uint32_t pose = 0; pose < source->pose_count; pose++, position++)
            if (poses)
                mesh_posed_vertex(source->mesh, &poses[pose], vertex, *position);
            else
                memcpy(*position, source->mesh->vertices[vertex].position, sizeof *position);
    }
    return true;
}

bool welded_mesh_init(WeldedMesh *source, const Mesh *mesh, const Pose *poses, uint32_t pose_count,
                      const atomic_bool *is_cancelled) {
    *source =
        (WeldedMesh){.mesh = mesh, .is_cancelled = is_cancelled, .pose_count = MAX(pose_count, 1)};
    uint32_t *labels = NULL;
    bool made =
        BLOCK_RESIZE(labels, mesh->vertex_count) &&
        BLOCK_RESIZE(source->next_vertex, mesh->vertex_count) &&
        BLOCK_RESIZE(source->charts, mesh->vertex_count) &&
        BLOCK_RESIZE(source->triangles, mesh->triangle_count) && weld_points(source, labels) &&
        find_charts(source, labels) && label_connected(mesh, labels) &&
        pose_points(source, pose_count ? poses : NULL) &&
        welded_mesh_build_bvh(source, source->triangles[0], mesh->triangle_count, &source->bvh);
    for (uint32_t i = 0; made && i < source->point_count; i++)
        source->points[i].shell = labels[source->points[i].vertex];
    // Round a closed fan of triangles, each neighbour's hash is added once and subtracted once.
    for (size_t i = 0; made && i < 3 * (size_t)mesh->triangle_count; i++) {
        const uint32_t *points = source->triangles[i / 3];
        source->points[points[i % 3]].border +=
            (uint32_t)(hash_pair(1, points[(i + 1) % 3]) - hash_pair(1, points[(i + 2) % 3]));
    }
    free(labels);
    return made;
}

void welded_mesh_free(WeldedMesh *source) {
    free(source->points);
    free(source->triangles);
    free(source->next_vertex);
    free(source->charts);
    free(source->positions);
    bvh_free(&source->bvh);
    *source = (WeldedMesh){0};
}

bool welded_mesh_build_bvh(const WeldedMesh *source, const uint32_t *corners, size_t triangle_count,
                           Bvh *bvh) {
    Bounds *bounds = NULL;
    if (!BLOCK_RESIZE(bounds, triangle_count))
        return false;
    for (size_t i = 0; i < triangle_count; i++) {
        bounds[i] = BOUNDS_EMPTY;
        for (size_t corner = 3 * i; corner < 3 * i + 3; corner++)
            bounds_add_point(&bounds[i],
                             source->positions[(size_t)corners[corner] * source->pose_count]);
    }
    bool built = bvh_build(bvh, bounds, (uint32_t)triangle_count, false);
    free(bounds);
    return built;
}

Vec3 welded_mesh_normal(const WeldedMesh *source, const uint32_t points[3]) {
    Vec3 first = welded_mesh_position(source, points[0], 0);
    return vec3_cross(vec3_sub(welded_mesh_position(source, points[1], 0), first),
                      vec3_sub(welded_mesh_position(source, points[2], 0), first));
}

double welded_mesh_closest_point(const WeldedMesh *source, const uint32_t points[3], Vec3 to,
                                 float weights[3]) {
    Vec3 corners[3], normal = welded_mesh_normal(source, points);
    double shares[3], square = vec3_dot(normal, normal), least = INFINITY;
    for (int i = 0; i < 3; i++)
        corners[i] = vec3_sub(welded_mesh_position(source, points[i], 0), to);
    for (int i = 0; i < 3; i++)
        shares[i] = vec3_dot(vec3_cross(corners[(i + 1) % 3], corners[(i + 2) % 3]), normal);
    if (shares[0] > 0 && shares[1] > 0 && shares[2] > 0) {
        for (int i = 0; i < 3; i++)
            weights[i] = (float)(shares[i] / (shares[0] + shares[1] + shares[2]));
        return fabs(vec3_dot(corners[0], normal)) / sqrt(square);
    }
    for (int i = 0; i < 3; i++) {
        if (shares[i] > 0)
            continue;
        Vec3 from = corners[(i + 1) % 3], edge = vec3_sub(corners[(i + 2) % 3], from);
        double share = clamp(-vec3_dot(from, edge) / greater(vec3_dot(edge, edge), 1e-300), 0, 1);
        Vec3 gap = vec3_along(from, edge, share);
        if (vec3_dot(gap, gap) < least) {
            least = vec3_dot(gap, gap);
            weights[i] = 0;
            weights[(i + 1) % 3] = (float)(1 - share);
            weights[(i + 2) % 3] = (float)share;
        }
    }
    return sqrt(least);
}

typedef struct {
    const WeldedMesh *source;
    Vec3 position, facing;
    uint32_t shell, best;
    double radius, least;
    int considered; // how many triangles were near enough to be scored
} TriangleSearch;

enum { MAX_CONSIDERED = 256 };

static bool consider_triangle(void *context, uint32_t triangle) {
    TriangleSearch *search = context;
    const uint32_t *points = search->source->triangles[triangle];
    if (search->shell != UINT32_MAX && search->source->points[points[0]].shell != search->shell)
        return false;
    float weights[3];
    double cost = welded_mesh_closest_point(search->source, points, search->position, weights);
    if (cost > search->radius || cost >= search->least)
        return false;
    Vec3 normal = welded_mesh_normal(search->source, points);
    cost += search->radius *
            (1 - vec3_dot(normal, search->facing) / greater(vec3_length(normal), 1e-300));
    if (cost < search->least) {
        search->least = cost;
        search->best = triangle;
    }
    bool is_good_enough = cost < search->radius / 1000;
    return is_good_enough || ++search->considered > MAX_CONSIDERED;
}

uint32_t welded_mesh_find_triangle(const WeldedMesh *source, Vec3 position, Vec3 facing,
                                   uint32_t shell, double radius) {
    TriangleSearch search = {source, position, facing, shell, UINT32_MAX, radius, INFINITY, 0};
    // Search outwards from close by, since the whole radius may hold most of a fine mesh.
    for (int halvings = 4; halvings >= 0; halvings -= 2) {
        Bounds around = bounds_around(position, ldexp(radius, -halvings));
        if (bvh_find_in_bounds(&source->bvh, &around, consider_triangle, &search) ||
            search.least < 2 * ldexp(radius, -halvings))
            break;
    }
    return search.best;
}
