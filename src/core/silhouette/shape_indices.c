#include "core/silhouette/shape_indices.h"

#include "core/base/assertion.h"
#include "core/pick/bvh_ray.h"
#include "core/pick/triangle.h"
#include "core/scene/shell.h"

#include <string.h>

// Whether two vertices are at the same position in every pose.
static bool can_weld_vertices(const Mesh *mesh, uint32_t a, uint32_t b) {
    const Skin *skin = &mesh->skin;
    bool same =
        vec3_equal(vec3_from(mesh->vertices[a].position), vec3_from(mesh->vertices[b].position)) &&
        (!skin->delta_starts || (skin->delta_starts[a] == skin->delta_starts[a + 1] &&
                                 skin->delta_starts[b] == skin->delta_starts[b + 1]));
    for (int i = 0; same && skin->joint_count && i < JOINTS_PER_VERTEX; i++)
        same = skin->influences[a].joints[i] == skin->influences[b].joints[i] &&
               skin->influences[a].weights[i] == skin->influences[b].weights[i];
    return same;
}

// Maps each vertex to an earlier one that it can be welded to, or to itself, with a hash table and
// linear probing. Returns false if memory runs out.
static bool weld_shape_vertices(const Mesh *mesh, uint32_t *welded) {
    enum { MAX_PROBED = 16 }; // or a mesh with all its vertices in one place would take for ever
    size_t size = 2 * (size_t)mesh->vertex_count;
    uint32_t *table = calloc(size + MAX_PROBED, sizeof *table); // each a vertex plus one
    if (!table)
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        uint32_t bits[3];
        for (int axis = 0; axis < 3; axis++) // adding 0 makes -0 and 0 alike
            memcpy(&bits[axis], &(float){mesh->vertices[i].position[axis] + 0.0f}, sizeof *bits);
        uint32_t *entry = table + hash_pair(hash_pair(bits[0], bits[1]) >> 32, bits[2]) % size;
        for (int probed = 1;
             probed < MAX_PROBED && *entry && !can_weld_vertices(mesh, *entry - 1, i); probed++)
            entry++;
        if (!*entry || !can_weld_vertices(mesh, *entry - 1, i))
            *entry = i + 1;
        welded[i] = *entry - 1;
    }
    free(table);
    return true;
}

// Groups the triangles into connected shells by union-find, and adds each to its shell.
static void measure_shells(const Mesh *mesh, const uint32_t *welded, uint32_t *parents,
                           Shell *shells) {
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        parents[i] = welded[i];
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 1; corner < 3; corner++)
            shell_join(parents, mesh->triangles[i][0], mesh->triangles[i][corner]);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *own = mesh->triangles[i],
                       corners[3] = {welded[own[0]], welded[own[1]], welded[own[2]]};
        shell_add(&shells[shell_root(parents, corners[0])], corners, mesh_corner(mesh, i, 0),
                  mesh_normal(mesh, i), material_may_cut(mesh_material_of(mesh, i)));
    }
}

static Triangle triangle_at(const Mesh *mesh, uint32_t index) {
    Triangle triangle;
    for (int corner = 0; corner < 3; corner++)
        vec3_store(mesh_corner(mesh, index, corner), triangle.corners[corner]);
    return triangle;
}

// Whether a triangle's back faces the inside of its shell. If so, a ray cast backwards from near
// its middle leaves the shell more often than it enters.
static bool back_faces_interior(const Mesh *mesh, const Bvh *bvh, uint32_t *parents,
                                uint32_t index) {
    Vec3 middle = vec3_mix(vec3_mix(mesh_corner(mesh, index, 0), mesh_corner(mesh, index, 1), 0.47),
                           mesh_corner(mesh, index, 2), 0.31);
    Ray ray = {middle, vec3_scale(vec3_normalize(mesh_normal(mesh, index)), -1), INFINITY};
    if (vec3_length(ray.direction) == 0)
        return true;
    ShearedRay sheared = ray_shear(&ray);
    uint32_t shell = shell_root(parents, mesh->triangles[index][0]);
    int exits = 0;
    BvhRayTraversal traversal;
    bvh_ray_start(&traversal, bvh, &ray, mesh->triangles, sizeof *mesh->triangles);
    for (uint32_t other; (other = bvh_ray_next(&traversal, ray.length)) != BVH_NO_ITEM;) {
        Triangle triangle = triangle_at(mesh, other);
        TriangleHit hit;
        if (other != index && shell_root(parents, mesh->triangles[other][0]) == shell &&
            triangle_meets_ray(&triangle, &sheared, &hit) && hit.distance > 0)
            exits += hit.front ? -1 : 1;
    }
    return exits > 0;
}

// A closed shell that passes through itself may show a back face, and is then marked as not closed.
// So is every shell that is not tested: those of a skinned mesh, which a pose may fold, of a very
// large mesh, or with a one-sided material.
static void reject_folded_shells(const Mesh *mesh, uint32_t *parents, Shell *shells) {
    enum { MAX_TRIANGLES_TRIED = 65536 };
    Bounds *bounds = NULL;
    Bvh bvh = {0};
    bool can_test = !mesh->skin.joint_count && mesh->triangle_count <= MAX_TRIANGLES_TRIED &&
                    BLOCK_RESIZE(bounds, mesh->triangle_count);
    for (uint32_t i = 0; can_test && i < mesh->triangle_count; i++) {
        bounds[i] = BOUNDS_EMPTY;
        for (int corner = 0; corner < 3; corner++)
            bounds_add_point(&bounds[i], mesh->vertices[mesh->triangles[i][corner]].position);
    }
    can_test = can_test && bvh_build(&bvh, bounds, mesh->triangle_count, false);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        Shell *shell = &shells[shell_root(parents, mesh->triangles[i][0])];
        if (shell_is_closed(shell))
            shell->is_clear = !can_test || !mesh_material_of(mesh, i)->two_sided ||
                              !back_faces_interior(mesh, &bvh, parents, i);
    }
    bvh_free(&bvh);
    free(bounds);
}

uint32_t *shape_indices_make(const Mesh *mesh, Folds folds, uint32_t *closed_counts) {
    size_t count = 3 * (size_t)mesh->triangle_count;
    uint32_t *indices = NULL, *welded = NULL, *parents = NULL;
    Shell *shells = calloc(mesh->vertex_count, sizeof *shells);
    if (shells && BLOCK_RESIZE(welded, mesh->vertex_count) &&
        BLOCK_RESIZE(parents, mesh->vertex_count) && weld_shape_vertices(mesh, welded) &&
        BLOCK_RESIZE(indices, 2 * count)) {
        memcpy(indices, mesh->triangles, count * sizeof *indices);
        measure_shells(mesh, welded, parents, shells);
        if (folds == FOLDS_REJECTED)
            reject_folded_shells(mesh, parents, shells);
    }
    for (uint32_t i = 0; indices && i < mesh->part_count; i++) {
        const MeshPart *part = &mesh->parts[i];
        size_t first = 3 * (size_t)part->first, end = first + 3 * (size_t)part->count,
               next = count + first;
        // Closed shells go first. The second time round stores how many triangles they had.
        for (int is_open = 0; is_open < 2; is_open++) {
            closed_counts[i] = (uint32_t)((next - count - first) / 3);
            for (size_t j = first; j < end; j++)
                if (shell_is_closed(&shells[shell_root(parents, indices[j])]) != is_open)
                    indices[next++] = welded[indices[j]];
        }
        ASSERT(next == count + end);
    }
    free(shells);
    free(welded);
    free(parents);
    return indices;
}
