#include "core/pick/skin_bvh.h"

#include "core/base/assertion.h"
#include "core/base/sort.h"

enum { LEAF_TRIANGLES = 4, MORTON_AXIS_BITS = 10 };

// Triangles are ordered by their strongest joint, and then along a Morton curve. Each node splits
// at the highest bit in which its keys differ.
typedef struct {
    SkinBvh *bvh;
    const Mesh *mesh;
    uint64_t *keys; // sorted: the joint in the high half, and the Morton code in the low
} SkinBuilder;

static uint32_t strongest_joint(const Mesh *mesh, uint32_t triangle) {
    const Influence *influence = &mesh->skin.influences[mesh->triangles[triangle][0]];
    int strongest = 0;
    for (int i = 1; i < JOINTS_PER_VERTEX; i++)
        strongest = influence->weights[i] > influence->weights[strongest] ? i : strongest;
    return influence->joints[strongest];
}

// Returns the Morton code of a triangle's centroid, within the box of its strongest joint.
static uint32_t triangle_morton_code(const Mesh *mesh, uint32_t triangle) {
    const Bounds *bounds = &mesh->skin.boxes[strongest_joint(mesh, triangle)].bounds;
    Vec3 size = bounds_size(bounds),
         sum = vec3_add(mesh_corner(mesh, triangle, 0),
                        vec3_add(mesh_corner(mesh, triangle, 1), mesh_corner(mesh, triangle, 2)));
    double side = greater(greater(size.x, size.y), greater(size.z, 1e-30));
    float place[3];
    vec3_store(
        vec3_scale(vec3_along(vec3_scale(sum, 1 / 3.0), vec3_from(bounds->low), -1), 1 / side),
        place);
    uint32_t code = 0;
    for (int axis = 0; axis < 3; axis++) {
        uint32_t cell = (uint32_t)(clamp(place[axis], 0, 1) * ((1 << MORTON_AXIS_BITS) - 1));
        for (int bit = 0; bit < MORTON_AXIS_BITS; bit++)
            code |= (cell >> bit & 1) << (3 * bit + axis);
    }
    return code;
}

static void order_triangles(const SkinBuilder *builder, SortPair *pairs) {
    const Mesh *mesh = builder->mesh;
    uint32_t count = mesh->triangle_count;
    for (uint32_t i = 0; i < count; i++)
        pairs[i] = (SortPair){triangle_morton_code(mesh, i), i};
    sort_pairs(pairs, pairs + count, count);
    for (uint32_t i = 0; i < count; i++)
        pairs[i].key = strongest_joint(mesh, pairs[i].item);
    sort_pairs(pairs, pairs + count, count);
    for (uint32_t i = 0; i < count; i++) {
        builder->bvh->order[i] = pairs[i].item;
        builder->keys[i] = (uint64_t)pairs[i].key << 32 | triangle_morton_code(mesh, pairs[i].item);
    }
}

// Returns how many triangles go to the first child.
static uint32_t find_skin_split(const uint64_t *keys, uint32_t count) {
    uint64_t differing = keys[0] ^ keys[count - 1];
    if (!differing)
        return count / 2;
    uint32_t first = 1;
    while (!(keys[first] >> highest_bit(differing) & 1))
        first++;
    return first;
}

// Merges a box into the node's box for the same joint, or appends it. The node's boxes must be the
// last in the array.
static bool add_box(const SkinBuilder *builder, SkinNode *node, JointBox box) {
    ASSERT(box.joint < builder->mesh->skin.joint_count);
    SkinBvh *bvh = builder->bvh;
    uint32_t *known = &bvh->box_of_joint[box.joint]; // it may be an earlier node's
    if (*known >= node->first_box && *known < bvh->boxes.count &&
        bvh->boxes.items[*known].joint == box.joint) {
        joint_box_add(&bvh->boxes.items[*known], &box);
        return true;
    }
    *known = (uint32_t)bvh->boxes.count;
    node->box_count++;
    return ARRAY_PUSH(&bvh->boxes, box);
}

static bool add_triangle_boxes(const SkinBuilder *builder, SkinNode *node) {
    const Mesh *mesh = builder->mesh;
    for (uint32_t i = 0; i < 3 * node->count; i++) {
        uint32_t vertex = mesh->triangles[builder->bvh->order[node->first + i / 3]][i % 3];
        const Influence *influence = &mesh->skin.influences[vertex];
        JointBox box = joint_box_of_vertex(&mesh->skin, vertex, mesh->vertices[vertex].position);
        for (int j = 0; j < JOINTS_PER_VERTEX; j++) {
            box.joint = influence->joints[j];
            if (influence->weights[j] > 0 && !add_box(builder, node, box))
                return false;
        }
    }
    return true;
}

static bool add_child_boxes(const SkinBuilder *builder, SkinNode *node, const SkinNode *child) {
    for (uint32_t i = 0; i < child->box_count; i++)
        if (!add_box(builder, node, builder->bvh->boxes.items[child->first_box + i]))
            return false;
    return true;
}

static bool add_skin_node(const SkinBuilder *builder, uint32_t first, uint32_t count) {
    SkinBvh *bvh = builder->bvh;
    size_t index = bvh->nodes.count;
    if (!ARRAY_PUSH(&bvh->nodes, (SkinNode){.first = first, .count = count}))
        return false;
    if (count > LEAF_TRIANGLES) {
        uint32_t half = find_skin_split(builder->keys + first, count);
        ASSERT(half > 0 && half < count);
        if (!add_skin_node(builder, first, half))
            return false;
        bvh->nodes.items[index].second_child = (uint32_t)bvh->nodes.count;
        if (!add_skin_node(builder, first + half, count - half))
            return false;
    }
    SkinNode *node = &bvh->nodes.items[index];
    node->first_box = (uint32_t)bvh->boxes.count;
    if (!node->second_child)
        return add_triangle_boxes(builder, node);
    return add_child_boxes(builder, node, node + 1) &&
           add_child_boxes(builder, node, &bvh->nodes.items[node->second_child]);
}

bool skin_bvh_build(SkinBvh *bvh, const Mesh *mesh) {
    ASSERT(!bvh->nodes.count && mesh->skin.joint_count > 0);
    uint32_t count = mesh->triangle_count;
    SkinBuilder builder = {bvh, mesh, NULL};
    bvh->box_of_joint = calloc(mesh->skin.joint_count, sizeof *bvh->box_of_joint);
    SortPair *pairs = NULL;
    bool built = bvh->box_of_joint && BLOCK_RESIZE(builder.keys, count) &&
                 BLOCK_RESIZE(pairs, 2 * (size_t)count) && BLOCK_RESIZE(bvh->order, count);
    if (built && count) {
        order_triangles(&builder, pairs);
        built = add_skin_node(&builder, 0, count);
    }
    free(pairs);
    free(builder.keys);
    if (!built)
        skin_bvh_free(bvh);
    return built;
}

static void grow_by_triangles(SkinBvh *bvh, const Mesh *mesh, const SkinNode *leaf) {
    for (uint32_t i = 0; i < 3 * leaf->count; i++) {
        uint32_t vertex = mesh->triangles[bvh->order[leaf->first + i / 3]][i % 3];
        const Influence *influence = &mesh->skin.influences[vertex];
        for (int j = 0; j < JOINTS_PER_VERTEX; j++)
            if (influence->weights[j] > 0)
                bounds_add_point(&bvh->boxes.items[bvh->box_of_joint[influence->joints[j]]].bounds,
                                 mesh->vertices[vertex].position);
    }
}

static void grow_by_child(SkinBvh *bvh, const SkinNode *child) {
    for (uint32_t i = 0; i < child->box_count; i++) {
        const JointBox *box = &bvh->boxes.items[child->first_box + i];
        bounds_add(&bvh->boxes.items[bvh->box_of_joint[box->joint]].bounds, &box->bounds);
    }
}

// Children come after their parents, so one pass from the end sees every node once.
void skin_bvh_refit(SkinBvh *bvh, const Mesh *mesh) {
    for (size_t index = bvh->nodes.count; index-- > 0;) {
        const SkinNode *node = &bvh->nodes.items[index];
        for (uint32_t i = node->first_box; i < node->first_box + node->box_count; i++) {
            bvh->boxes.items[i].bounds = BOUNDS_EMPTY;
            bvh->box_of_joint[bvh->boxes.items[i].joint] = i;
        }
        if (node->second_child) {
            grow_by_child(bvh, node + 1);
            grow_by_child(bvh, &bvh->nodes.items[node->second_child]);
        } else {
            grow_by_triangles(bvh, mesh, node);
        }
    }
}

void skin_bvh_free(SkinBvh *bvh) {
    ARRAY_FREE(&bvh->nodes);
    ARRAY_FREE(&bvh->boxes);
    free(bvh->order);
    free(bvh->box_of_joint);
    *bvh = (SkinBvh){0};
}
