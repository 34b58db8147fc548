#include "core/scene/extremes.h"

#include "core/base/assertion.h"
#include "core/scene/mesh.h"

static uint32_t furthest_vertex(const Mesh *mesh, uint32_t max_triangles, Vec3 direction) {
    uint32_t best = mesh->triangles[0][0];
    double furthest = -INFINITY;
    for (uint32_t i = 0; i < mesh->triangle_count; i += 1 + mesh->triangle_count / max_triangles) {
        for (int corner = 0; corner < 3; corner++) {
            double along = vec3_dot(mesh_corner(mesh, i, corner), direction);
            best = along > furthest ? mesh->triangles[i][corner] : best;
            furthest = greater(furthest, along);
        }
    }
    return best;
}

Extremes extremes_of(const Mesh *mesh, uint32_t max_triangles) {
    ASSERT(max_triangles > 0);
    static const double steps[3] = {0, 1, -1};
    Extremes extremes = {0};
    // The three base-3 digits of `i` choose a direction. The first is straight up.
    for (int i = 1; i <= MAX_EXTREMES && mesh->triangle_count; i++) {
        uint32_t vertex = furthest_vertex(mesh, max_triangles,
                                          (Vec3){steps[i / 3 % 3], steps[i % 3], steps[i / 9]});
        bool is_new = true;
        for (uint32_t j = 0; j < extremes.count; j++)
            is_new &= !vec3_equal(vec3_from(mesh->vertices[vertex].position),
                                  vec3_from(mesh->vertices[extremes.vertices[j]].position));
        if (is_new)
            extremes.vertices[extremes.count++] = vertex;
    }
    return extremes;
}
