#include "model/lod/lod_candidate.h"

#include <meshoptimizer.h>
#include <string.h>

#define MIN_SHARED_ALIGNMENT 0.75 // the cosine between two normals

// A point is nudged by a few float roundings, times a number up to NUDGE_STEPS.
#define NUDGE_SHARE 0x1p-22
enum { NUDGE_STEPS = 31 };

// meshoptimizer 0.18 cannot be told to lock a vertex, but it keeps one that has an unused
// duplicate. So each pinned point is listed twice.
bool candidate_simplify(LodCandidate *candidate, const WeldedMesh *source, const bool *pinned,
                        double error) {
    size_t corners = 3 * (size_t)source->mesh->triangle_count, count = source->point_count;
    float(*positions)[3] = NULL;
    if (!ARRAY_RESERVE(&candidate->points, corners) || !BLOCK_RESIZE(positions, 2 * count))
        return false;
    for (uint32_t i = 0; i < source->point_count; i++) {
        vec3_store(welded_mesh_position(source, i, 0), positions[i]);
        // meshoptimizer also keeps a point where two solids touch, so nudge such points apart.
        if (!source->points[i].border)
            positions[i][0] += (float)(greater(fabsf(positions[i][0]), error) * NUDGE_SHARE *
                                       (1 + i % NUDGE_STEPS));
        if (pinned[i])
            memcpy(positions[count++], positions[i], sizeof *positions);
    }
    float scale = meshopt_simplifyScale(positions[0], count, sizeof *positions);
    candidate->points.count = meshopt_simplify(candidate->points.items, source->triangles[0],
                                               corners, positions[0], count, sizeof *positions, 0,
                                               (float)(error / greater(scale, 1e-30)), 0, NULL);
    free(positions);
    return true;
}

// Chooses a corner's donor from the chart of the source triangle `original`, so that no texture is
// smeared over a seam. In order of preference: that triangle's own vertex at `point`; the point's
// vertex in that chart whose normal agrees best; the triangle's nearest vertex.
static uint32_t choose_donor(const WeldedMesh *source, uint32_t point, uint32_t original) {
    const Mesh *mesh = source->mesh;
    uint32_t best = 0;
    double best_distance = INFINITY, best_alignment = -INFINITY;
    Vec3 normal = {0, 0, 0};
    for (int i = 0; i < 3; i++) {
        uint32_t corner = source->triangles[original][i];
        if (corner == point)
            return mesh->triangles[original][i];
        double distance = vec3_length(vec3_sub(welded_mesh_position(source, corner, 0),
                                               welded_mesh_position(source, point, 0)));
        best = distance < best_distance ? mesh->triangles[original][i] : best;
        best_distance = lesser(best_distance, distance);
        normal = vec3_add(normal, vec3_from(mesh->vertices[mesh->triangles[original][i]].normal));
    }
    uint32_t chart = source->charts[mesh->triangles[original][0]];
    for (uint32_t vertex = source->points[point].vertex; vertex != UINT32_MAX;
         vertex = source->next_vertex[vertex]) {
        double alignment = vec3_dot(vec3_from(mesh->vertices[vertex].normal), normal);
        if (source->charts[vertex] == chart && alignment > best_alignment) {
            best_alignment = alignment;
            best = vertex;
        }
    }
    return best;
}

// Gives corners at one point the same donor where they would look nearly alike, so that they become
// one vertex, which is shaded once.
static bool share_donors(LodCandidate *candidate, const WeldedMesh *source) {
    enum { DONORS_PER_POINT = 3 };
    const Vertex *vertices = source->mesh->vertices;
    uint32_t(*earlier)[DONORS_PER_POINT] =
        calloc(source->point_count, sizeof *earlier); // each plus one
    for (size_t i = 0; earlier && i < candidate->points.count; i++) {
        uint32_t *donor = &candidate->donors.items[i], *other = earlier[candidate->points.items[i]];
        for (int j = 0; j < DONORS_PER_POINT; j++, other++) {
            *other = *other ? *other : *donor + 1;
            if (source->charts[*other - 1] == source->charts[*donor] &&
                vec3_dot(vec3_from(vertices[*other - 1].normal),
                         vec3_from(vertices[*donor].normal)) >= MIN_SHARED_ALIGNMENT) {
                *donor = *other - 1;
                break;
            }
        }
    }
    bool allocated = earlier;
    free(earlier);
    return allocated;
}

bool candidate_assign_attributes(LodCandidate *candidate, const WeldedMesh *source, double error) {
    static const float centroid[3] = {1.0f / 3, 1.0f / 3, 1.0f / 3};
    if (!ARRAY_RESERVE(&candidate->donors, candidate->points.count))
        return false;
    for (size_t first = 0; first < candidate->points.count; first += 3) {
        if (*source->is_cancelled)
            return false;
        const uint32_t *points = candidate->points.items + first;
        Vec3 normal = welded_mesh_normal(source, points);
        uint32_t original =
            welded_mesh_find_triangle(source, welded_mesh_interpolate(source, points, centroid, 0),
                                      vec3_scale(normal, 1 / greater(vec3_length(normal), 1e-300)),
                                      source->points[points[0]].shell, error);
        for (size_t i = 0; i < 3; i++)
            candidate->donors.items[first + i] = original == UINT32_MAX
                                                     ? source->points[points[i]].vertex
                                                     : choose_donor(source, points[i], original);
    }
    return share_donors(candidate, source) &&
           welded_mesh_build_bvh(source, candidate->points.items, candidate->points.count / 3,
                                 &candidate->bvh);
}

void candidate_free(LodCandidate *candidate) {
    ARRAY_FREE(&candidate->points);
    ARRAY_FREE(&candidate->donors);
    bvh_free(&candidate->bvh);
}
