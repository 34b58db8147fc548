#include "core/pick/skin_bvh.h"

#include "core/base/assertion.h"

void skin_traversal_start(SkinTraversal *traversal, const SkinBvh *bvh, const Mesh *mesh,
                          Pose pose) {
    traversal->bvh = bvh;
    traversal->mesh = mesh;
    traversal->pose = pose;
    traversal->strength = morph_strength(&mesh->skin, &pose);
    traversal->next = traversal->end = traversal->stack[0] = 0;
    traversal->stack_size = bvh->nodes.count > 0;
}

static bool find_leaf(SkinTraversal *traversal) {
    while (traversal->stack_size) {
        uint32_t index = traversal->stack[--traversal->stack_size];
        const SkinNode *node = &traversal->bvh->nodes.items[index];
        Bounds bounds = joint_boxes_posed(traversal->bvh->boxes.items + node->first_box,
                                          node->box_count, &traversal->pose, traversal->strength);
        if (!traversal->accepts(traversal->query, &bounds))
            continue;
        if (!node->second_child) {
            traversal->next = node->first;
            traversal->end = node->first + node->count;
            return true;
        }
        ASSERT(traversal->stack_size + 2 <= SKIN_BVH_DEPTH);
        traversal->stack[traversal->stack_size++] = node->second_child;
        traversal->stack[traversal->stack_size++] = index + 1;
    }
    return false;
}

bool skin_traversal_next(SkinTraversal *traversal, uint32_t *index, Triangle *posed) {
    if (traversal->next == traversal->end && !find_leaf(traversal))
        return false;
    *index = traversal->bvh->order[traversal->next++];
    for (int corner = 0; corner < 3; corner++)
        mesh_posed_vertex(traversal->mesh, &traversal->pose,
                          traversal->mesh->triangles[*index][corner], posed->corners[corner]);
    return true;
}
