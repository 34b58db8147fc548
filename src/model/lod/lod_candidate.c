#include "model/lod/lod_candidate.h"

#include <meshoptimizer.h>
#include <string.h>

#define LEAST_SHARED_ALIGNMENT 0.75 // of normals

// Version 0.18 cannot be told to keep a vertex, but it keeps one that has a stray twin.
bool draft_simplify(Draft *draft, const Original *original, const bool *pinned, double error) {
    size_t corners = 3 * (size_t)original->mesh->triangle_count, count = original->point_count;
    float(*places)[3] = NULL;
    if (!ARRAY_RESERVE(&draft->points, corners) || !BLOCK_RESIZE(places, 2 * count))
        return false;
    for (uint32_t i = 0; i < original->point_count; i++) {
        vec3_store(original_place(original, i, 0), places[i]);
        // It also keeps a place where two solids touch, unless they are a hair apart.
        if (!original->points[i].border)
            places[i][0] += (float)(greater(fabsf(places[i][0]), error) * 0x1p-22 * (1 + i % 31));
        if (pinned[i])
            memcpy(places[count++], places[i], sizeof *places);
    }
    float scale = meshopt_simplifyScale(places[0], count, sizeof *places);
    draft->points.count =
        meshopt_simplify(draft->points.items, original->triangles[0], corners, places[0], count,
                         sizeof *places, 0, (float)(error / greater(scale, 1e-30)), 0, NULL);
    free(places);
    return true;
}

// From the chart of `model`, a triangle of the original, so that no texture is smeared over a seam.
static uint32_t choose_donor(const Original *original, uint32_t point, uint32_t model) {
    const Mesh *mesh = original->mesh;
    uint32_t best = 0;
    double least = INFINITY, straightest = -INFINITY;
    Vec3 normal = {0, 0, 0};
    for (int i = 0; i < 3; i++) {
        uint32_t corner = original->triangles[model][i];
        if (corner == point)
            return mesh->triangles[model][i];
        double away = vec3_length(
            vec3_sub(original_place(original, corner, 0), original_place(original, point, 0)));
        best = away < least ? mesh->triangles[model][i] : best;
        least = lesser(least, away);
        normal = vec3_add(normal, vec3_from(mesh->vertices[mesh->triangles[model][i]].normal));
    }
    uint32_t chart = original->charts[mesh->triangles[model][0]];
    for (uint32_t vertex = original->points[point].vertex; vertex != UINT32_MAX;
         vertex = original->next_vertex[vertex]) {
        double along = vec3_dot(vec3_from(mesh->vertices[vertex].normal), normal);
        if (original->charts[vertex] == chart && along > straightest) {
            straightest = along;
            best = vertex;
        }
    }
    return best;
}

// Corners that would look nearly alike become one vertex, to be shaded once.
static bool share_donors(Draft *draft, const Original *original) {
    enum { KEPT = 3 };
    const Vertex *vertices = original->mesh->vertices;
    uint32_t(*earlier)[KEPT] = calloc(original->point_count, sizeof *earlier); // each plus one
    for (size_t i = 0; earlier && i < draft->points.count; i++) {
        uint32_t *donor = &draft->donors.items[i], *other = earlier[draft->points.items[i]];
        for (int j = 0; j < KEPT; j++, other++) {
            *other = *other ? *other : *donor + 1;
            if (original->charts[*other - 1] == original->charts[*donor] &&
                vec3_dot(vec3_from(vertices[*other - 1].normal),
                         vec3_from(vertices[*donor].normal)) >= LEAST_SHARED_ALIGNMENT) {
                *donor = *other - 1;
                break;
            }
        }
    }
    bool had_room = earlier;
    free(earlier);
    return had_room;
}

bool draft_dress(Draft *draft, const Original *original, double error) {
    static const float middle[3] = {1.0f / 3, 1.0f / 3, 1.0f / 3};
    if (!ARRAY_RESERVE(&draft->donors, draft->points.count))
        return false;
    for (size_t first = 0; first < draft->points.count; first += 3) {
        if (*original->is_cancelled)
            return false;
        const uint32_t *points = draft->points.items + first;
        Vec3 normal = original_normal(original, points);
        uint32_t model = original_find(original, original_blend(original, points, middle, 0),
                                       vec3_scale(normal, 1 / greater(vec3_length(normal), 1e-300)),
                                       original->points[points[0]].shell, error);
        for (size_t i = 0; i < 3; i++)
            draft->donors.items[first + i] = model == UINT32_MAX
                                                 ? original->points[points[i]].vertex
                                                 : choose_donor(original, points[i], model);
    }
    return share_donors(draft, original) &&
           original_build_bvh(original, draft->points.items, draft->points.count / 3, &draft->bvh);
}

void draft_free(Draft *draft) {
    ARRAY_FREE(&draft->points);
    ARRAY_FREE(&draft->donors);
    bvh_free(&draft->bvh);
}
