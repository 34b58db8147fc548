#include "model/lod/lod_candidate.h"

#include <meshoptimizer.h>
#include <string.h>

#define MIN_SHARED_ALIGNMENT 0.75 // of normals

// Version 0.18 cannot be told to keep a vertex, but it keeps one that has a stray twin.
bool candidate_simplify(LodCandidate *candidate, const WeldedMesh *source, const bool *pinned,
                        double error) {
    size_t corners = 3 * (size_t)source->mesh->triangle_count, count = source->point_count;
    float(*places)[3] = NULL;
    if (!ARRAY_RESERVE(&candidate->points, corners) || !BLOCK_RESIZE(places, 2 * count))
        return false;
    for (uint32_t i = 0; i < source->point_count; i++) {
        vec3_store(welded_mesh_place(source, i, 0), places[i]);
        // It also keeps a place where two solids touch, unless they are a hair apart.
        if (!source->points[i].border)
            places[i][0] += (float)(greater(fabsf(places[i][0]), error) * 0x1p-22 * (1 + i % 31));
        if (pinned[i])
            memcpy(places[count++], places[i], sizeof *places);
    }
    float scale = meshopt_simplifyScale(places[0], count, sizeof *places);
    candidate->points.count =
        meshopt_simplify(candidate->points.items, source->triangles[0], corners, places[0], count,
                         sizeof *places, 0, (float)(error / greater(scale, 1e-30)), 0, NULL);
    free(places);
    return true;
}

// From the chart of `model`, a triangle of the original, so that no texture is smeared over a seam.
static uint32_t choose_donor(const WeldedMesh *source, uint32_t point, uint32_t model) {
    const Mesh *mesh = source->mesh;
    uint32_t best = 0;
    double least = INFINITY, straightest = -INFINITY;
    Vec3 normal = {0, 0, 0};
    for (int i = 0; i < 3; i++) {
        uint32_t corner = source->triangles[model][i];
        if (corner == point)
            return mesh->triangles[model][i];
        double away = vec3_length(
            vec3_sub(welded_mesh_place(source, corner, 0), welded_mesh_place(source, point, 0)));
        best = away < least ? mesh->triangles[model][i] : best;
        least = lesser(least, away);
        normal = vec3_add(normal, vec3_from(mesh->vertices[mesh->triangles[model][i]].normal));
    }
    uint32_t chart = source->charts[mesh->triangles[model][0]];
    for (uint32_t vertex = source->points[point].vertex; vertex != UINT32_MAX;
         vertex = source->next_vertex[vertex]) {
        double along = vec3_dot(vec3_from(mesh->vertices[vertex].normal), normal);
        if (source->charts[vertex] == chart && along > straightest) {
            straightest = along;
            best = vertex;
        }
    }
    return best;
}

// Corners that would look nearly alike become one vertex, to be shaded once.
static bool share_donors(LodCandidate *candidate, const WeldedMesh *source) {
    enum { KEPT = 3 };
    const Vertex *vertices = source->mesh->vertices;
    uint32_t(*earlier)[KEPT] = calloc(source->point_count, sizeof *earlier); // each plus one
    for (size_t i = 0; earlier && i < candidate->points.count; i++) {
        uint32_t *donor = &candidate->donors.items[i], *other = earlier[candidate->points.items[i]];
        for (int j = 0; j < KEPT; j++, other++) {
            *other = *other ? *other : *donor + 1;
            if (source->charts[*other - 1] == source->charts[*donor] &&
                vec3_dot(vec3_from(vertices[*other - 1].normal),
                         vec3_from(vertices[*donor].normal)) >= MIN_SHARED_ALIGNMENT) {
                *donor = *other - 1;
                break;
            }
        }
    }
    bool had_room = earlier;
    free(earlier);
    return had_room;
}

bool candidate_dress(LodCandidate *candidate, const WeldedMesh *source, double error) {
    static const float middle[3] = {1.0f / 3, 1.0f / 3, 1.0f / 3};
    if (!ARRAY_RESERVE(&candidate->donors, candidate->points.count))
        return false;
    for (size_t first = 0; first < candidate->points.count; first += 3) {
        if (*source->is_cancelled)
            return false;
        const uint32_t *points = candidate->points.items + first;
        Vec3 normal = welded_mesh_normal(source, points);
        uint32_t model =
            welded_mesh_find(source, welded_mesh_blend(source, points, middle, 0),
                             vec3_scale(normal, 1 / greater(vec3_length(normal), 1e-300)),
                             source->points[points[0]].shell, error);
        for (size_t i = 0; i < 3; i++)
            candidate->donors.items[first + i] = model == UINT32_MAX
                                                     ? source->points[points[i]].vertex
                                                     : choose_donor(source, points[i], model);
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
