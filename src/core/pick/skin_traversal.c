#include "core/pick/skin_bvh.h"

void skin_walk_start(SkinWalk *walk, const SkinTree *tree, const Mesh *mesh, Pose pose) {
    walk->tree = tree;
    walk->mesh = mesh;
    walk->pose = pose;
    walk->strength = morph_strength(&mesh->skin, &pose);
    walk->next = walk->end = walk->stack[0] = 0;
    walk->waiting = tree->nodes.count > 0;
}

static bool find_leaf(SkinWalk *walk) {
    while (walk->waiting) {
        uint32_t index = walk->stack[--walk->waiting];
        const SkinNode *node = &walk->tree->nodes.items[index];
        Bounds bounds = joint_boxes_posed(walk->tree->boxes.items + node->first_box,
                                          node->box_count, &walk->pose, walk->strength);
        if (!walk->wants(walk->query, &bounds))
            continue;
        if (!node->second_child) {
            walk->next = node->first;
            walk->end = node->first + node->count;
            return true;
        }
        walk->stack[walk->waiting++] = node->second_child;
        walk->stack[walk->waiting++] = index + 1;
    }
    return false;
}

bool skin_walk_next(SkinWalk *walk, uint32_t *index, Triangle *posed) {
    if (walk->next == walk->end && !find_leaf(walk))
        return false;
    *index = walk->tree->order[walk->next++];
    for (int corner = 0; corner < 3; corner++)
        mesh_posed_vertex(walk->mesh, &walk->pose, walk->mesh->triangles[*index][corner],
                          posed->corners[corner]);
    return true;
}
