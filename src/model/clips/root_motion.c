#include "model/clips/root_motion.h"

// A node travels of itself if its own translation makes this share of its movement. Less is noise
// in baked keyframes.
#define MIN_OWN_SHARE 0.05

// How far a node is carried by its own and its ancestors' translations, and how much of the body it
// moves. Limbs that only swing are carried as far as the hips are.
typedef struct {
    Vec3 travel;
    double mass;
} Carried;

static void add_skinned_mass(const Model *model, const Primitive *primitive, Range skin,
                             Carried *nodes) {
    const Influence *influences = model->influences.items + primitive->first_influence;
    for (uint32_t i = 0; i < primitive->vertices.count; i++)
        for (int j = 0; j < JOINTS_PER_VERTEX; j++)
            nodes[model->joints.items[skin.first + influences[i].joints[j]].node].mass +=
                influences[i].weights[j];
}

// Counts vertices. In a file with no mesh, every node weighs the same.
static void weigh_nodes(const Model *model, Carried *nodes) {
    for (size_t node = 0; node < model->contents.count; node++) {
        const Content *content = &model->contents.items[node];
        nodes[node].mass += !model->primitives.count && model->skeleton->nodes.items[node].name;
        for (uint32_t i = 0; i < content->primitives.count; i++) {
            const Primitive *primitive = &model->primitives.items[content->primitives.first + i];
            if (content->skin.count && primitive->first_influence != NO_INDEX)
                add_skinned_mass(model, primitive, content->skin, nodes);
            else
                nodes[node].mass += primitive->vertices.count;
        }
    }
}

static void pose_nodes(const RootMotion *motion, const LocalPose *pose, Transform *nodes) {
    local_pose_matrices(pose, motion->skeleton, nodes);
    skeleton_to_model_space(motion->skeleton, &motion->root, nodes);
}

static const Transform *parent_matrix(const RootMotion *motion, size_t node) {
    uint32_t parent = motion->skeleton->nodes.items[node].parent;
    return parent == NO_INDEX ? &motion->root : &motion->nodes[parent];
}

static Vec3 translation_of(const LocalPose *pose, const Skeleton *skeleton, size_t node) {
    return vec3_from((pose->is_animated[node] ? &pose->trs[node] : &skeleton->nodes.items[node].trs)
                         ->translation);
}

static void measure_nodes(RootMotion *motion, const LocalPose *start, const LocalPose *end,
                          Transform *ended, Carried *nodes) {
    const Skeleton *skeleton = motion->skeleton;
    pose_nodes(motion, start, motion->nodes);
    pose_nodes(motion, end, ended);
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        uint32_t parent = skeleton->nodes.items[i].parent;
        Vec3 moved = vec3_sub(transform_position(&ended[i]), transform_position(&motion->nodes[i]));
        Vec3 own = transform_direction(
            parent_matrix(motion, i),
            vec3_sub(translation_of(end, skeleton, i), translation_of(start, skeleton, i)));
        if (vec3_length(own) > MIN_OWN_SHARE * vec3_length(moved))
            nodes[i].travel = (Vec3){moved.x, 0, moved.z};
        else if (parent != NO_INDEX)
            nodes[i].travel = nodes[parent].travel;
    }
}

static int compare_distances(const void *first, const void *second) {
    double a = vec3_length(((const Carried *)first)->travel),
           b = vec3_length(((const Carried *)second)->travel);
    return (a > b) - (a < b);
}

// The median by mass, so that a thrown spear or a fixed base is not taken for the body. Sorts the
// nodes.
static Vec3 median_travel(Carried *nodes, size_t count) {
    double left = 0;
    for (size_t i = 0; i < count; i++)
        left += nodes[i].mass / 2;
    qsort(nodes, count, sizeof *nodes, compare_distances);
    for (size_t i = 0; i < count; i++)
        if ((left -= nodes[i].mass) < 0)
            return nodes[i].travel;
    return (Vec3){0, 0, 0};
}

static bool goes_with_body(const RootMotion *motion, Vec3 travel) {
    return vec3_dot(travel, motion->travel) > vec3_dot(motion->travel, motion->travel) / 2;
}

static void find_carriers(RootMotion *motion, const Carried *nodes, bool *is_carried) {
    for (size_t i = 0; i < motion->skeleton->nodes.count; i++) {
        uint32_t parent = motion->skeleton->nodes.items[i].parent;
        bool is_below_one = parent != NO_INDEX && is_carried[parent];
        motion->is_carrier[i] = !is_below_one && goes_with_body(motion, nodes[i].travel);
        is_carried[i] = is_below_one || motion->is_carrier[i];
    }
}

bool root_motion_find(RootMotion *motion, const Model *model, const Transform *root,
                      const LocalPose *start, const LocalPose *end) {
    size_t count = model->skeleton->nodes.count;
    *motion = (RootMotion){.skeleton = model->skeleton, .root = *root};
    Carried *nodes = calloc(count + 1, sizeof *nodes), *sorted = NULL;
    Transform *ended = NULL;
    bool *is_carried = NULL;
    bool found = nodes && BLOCK_RESIZE(sorted, count) && BLOCK_RESIZE(ended, count) &&
                 BLOCK_RESIZE(is_carried, count) && BLOCK_RESIZE(motion->nodes, count) &&
                 BLOCK_RESIZE(motion->is_carrier, count);
    if (found) {
        weigh_nodes(model, nodes);
        measure_nodes(motion, start, end, ended, nodes);
        for (size_t i = 0; i < count; i++)
            sorted[i] = nodes[i];
        motion->travel = median_travel(sorted, count);
        find_carriers(motion, nodes, is_carried);
    }
    free(nodes);
    free(sorted);
    free(ended);
    free(is_carried);
    return found;
}

void root_motion_take_out(RootMotion *motion, LocalPose *pose, double share) {
    pose_nodes(motion, pose, motion->nodes);
    for (size_t i = 0; i < motion->skeleton->nodes.count; i++) {
        if (!motion->is_carrier[i])
            continue;
        Transform to_parent = transform_inverse(parent_matrix(motion, i));
        float *translation = local_pose_edit(pose, motion->skeleton, i)->translation;
        vec3_store(vec3_along(vec3_from(translation),
                              transform_direction(&to_parent, motion->travel), -share),
                   translation);
    }
}

void root_motion_free(RootMotion *motion) {
    free(motion->is_carrier);
    free(motion->nodes);
}

bool root_motion_of_clip(const Model *model, const Transform *root, uint32_t clip, Vec3 *travel) {
    const Skeleton *skeleton = model->skeleton;
    LocalPose start = {0}, end = {0};
    RootMotion motion = {0};
    bool found = local_pose_init(&start, skeleton) && local_pose_init(&end, skeleton);
    if (found) {
        local_pose_sample(&start, skeleton, clip, 0);
        local_pose_sample(&end, skeleton, clip, skeleton->clips.items[clip].ticks);
        found = root_motion_find(&motion, model, root, &start, &end);
    }
    *travel = motion.travel;
    root_motion_free(&motion);
    local_pose_free(&start);
    local_pose_free(&end);
    return found;
}
