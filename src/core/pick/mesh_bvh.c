#include "core/pick/mesh_bvh.h"

#include "core/scene/mesh_journal.h"

#include <string.h>

// A triangle is visited once for each of its vertices that moved. So when more than one vertex in
// this many has, a single pass over all the triangles is quicker.
enum { VERTICES_PER_PARTIAL_MOVE = 4 };

void mesh_bvh_free(MeshBvh *built) {
    bvh_free(&built->bvh);
    skin_bvh_free(&built->skin);
    free(built->triangles);
    free(built->user_starts);
    free(built->users);
    *built = (MeshBvh){.is_queued = built->is_queued};
}

static Bounds copy_triangle(const Mesh *mesh, uint32_t index, Triangle *copy) {
    Bounds bounds = BOUNDS_EMPTY;
    for (int corner = 0; corner < 3; corner++) {
        const float *position = mesh->vertices[mesh->triangles[index][corner]].position;
        memcpy(copy->corners[corner], position, 3 * sizeof *position);
        bounds_add_point(&bounds, position);
    }
    return bounds;
}

static bool build_mesh_bvh(MeshBvh *built, const Mesh *mesh) {
    Bounds *bounds = NULL;
    mesh_bvh_free(built);
    bool done = BLOCK_RESIZE(bounds, mesh->triangle_count) &&
                BLOCK_RESIZE(built->triangles, mesh->triangle_count);
    for (uint32_t i = 0; done && i < mesh->triangle_count; i++)
        bounds[i] = copy_triangle(mesh, i, &built->triangles[i]);
    done = done && bvh_build(&built->bvh, bounds, mesh->triangle_count, false) &&
           (!mesh->skin.joint_count || skin_bvh_build(&built->skin, mesh));
    free(bounds);
    if (!done)
        mesh_bvh_free(built);
    return done;
}

// Lists each vertex's triangles, by a counting sort. Returns false if memory runs out.
static bool find_vertex_users(MeshBvh *built, const Mesh *mesh) {
    uint32_t corners = 3 * mesh->triangle_count;
    if (built->user_starts)
        return true;
    if (!BLOCK_RESIZE(built->users, corners) ||
        !(built->user_starts = calloc(mesh->vertex_count + 1ul, sizeof *built->user_starts)))
        return false;
    for (uint32_t i = 0; i < corners; i++)
        built->user_starts[mesh->triangles[i / 3][i % 3]]++;
    for (uint32_t vertex = 0; vertex < mesh->vertex_count; vertex++)
        built->user_starts[vertex + 1] += built->user_starts[vertex];
    for (uint32_t i = 0; i < corners; i++)
        built->users[--built->user_starts[mesh->triangles[i / 3][i % 3]]] = i / 3;
    return true;
}

static void move_triangle(MeshBvh *built, const Mesh *mesh, uint32_t triangle) {
    Bounds bounds = copy_triangle(mesh, triangle, &built->triangles[triangle]);
    bvh_move_item(&built->bvh, triangle, &bounds);
}

static void move_changed_triangles(MeshBvh *built, const Mesh *mesh) {
    uint64_t moved = mesh_move_count_since(mesh, built->shape_revision);
    if (moved * VERTICES_PER_PARTIAL_MOVE > mesh->vertex_count || !find_vertex_users(built, mesh)) {
        for (uint32_t triangle = 0; triangle < mesh->triangle_count; triangle++)
            move_triangle(built, mesh, triangle);
        return;
    }
    for (uint32_t revision = built->shape_revision; revision != mesh->shape_revision; revision++) {
        VertexRange range = mesh_move_after(mesh, revision);
        for (uint32_t i = built->user_starts[range.first]; i < built->user_starts[range.end]; i++)
            move_triangle(built, mesh, built->users[i]);
    }
}

// Returns false if the BVHs must be rebuilt instead.
static bool refit_mesh_bvh(MeshBvh *built, const Mesh *mesh) {
    if (!bvh_allow_refits(&built->bvh))
        return false;
    move_changed_triangles(built, mesh);
    bvh_refit(&built->bvh);
    if (bvh_needs_rebuild(&built->bvh))
        return false;
    if (mesh->skin.joint_count)
        skin_bvh_refit(&built->skin, mesh);
    return true;
}

bool mesh_bvh_update(MeshBvh *built, const Mesh *mesh) {
    bool is_current = built->triangles && (built->shape_revision == mesh->shape_revision ||
                                           refit_mesh_bvh(built, mesh));
    if (!is_current && !build_mesh_bvh(built, mesh))
        return false;
    built->shape_revision = mesh->shape_revision;
    return true;
}

void mesh_bvh_measure(const MeshBvh *built, Mesh *mesh) {
    ASSERT(built->shape_revision == mesh->shape_revision && mesh->triangle_count);
    mesh->bounds = bvh_node_bounds(built->bvh.nodes);
    mesh->radius = bounds_radius(&mesh->bounds);
    const SkinNode *root = built->skin.nodes.items;
    for (uint32_t i = 0; root && i < root->box_count; i++) {
        const JointBox *box = &built->skin.boxes.items[root->first_box + i];
        mesh->skin.boxes[box->joint] = *box;
    }
}
