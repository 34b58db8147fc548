#include "core/gpu/shape_indices.h"

#include <string.h>

static bool is_same_place(const Mesh *mesh, uint32_t a, uint32_t b) {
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

// Twins lie close together in a mesh's order, so a small table that forgets on a clash finds most.
uint32_t *shape_indices_make(const Mesh *mesh) {
    enum { TABLE_BITS = 12 };
    uint32_t seen[1 << TABLE_BITS] = {0}, *indices = NULL;
    size_t count = 3 * (size_t)mesh->triangle_count;
    if (!BLOCK_RESIZE(indices, 2 * count))
        return NULL;
    memcpy(indices, mesh->triangles, count * sizeof *indices);
    for (size_t i = 0; i < count; i++) {
        uint32_t bits[3];
        memcpy(bits, mesh->vertices[indices[i]].position, sizeof bits);
        uint32_t *twin =
            &seen[((bits[0] * 31 + bits[1]) * 31 + bits[2]) * 2654435769u >> (32 - TABLE_BITS)];
        if (!is_same_place(mesh, *twin, indices[i]))
            *twin = indices[i];
        indices[count + i] = *twin;
    }
    return indices;
}
