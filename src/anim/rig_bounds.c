#include "anim/rig_bounds.h"

#include "anim/local_pose.h"

// Returns an upper bound on the factor by which `matrix` lengthens a vector: 1 for a rotation.
static double max_stretch(const Transform *matrix) {
    double most = 0;
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int j = 0; j < 3; j++)
            sum += fabs(vec3_dot(transform_column(matrix, i), transform_column(matrix, j)));
        most = greater(most, sum);
    }
    return sqrt(most);
}

static double value_magnitude(const float *value, size_t width, Path path) {
    double most = 0;
    for (size_t i = 0; i < width; i++)
        most = greater(most, fabsf(value[i]));
    return path == PATH_TRANSLATION ? vec3_length(vec3_from(value)) : most;
}

// Returns an upper bound on a channel's magnitude, allowing for a spline's overshoot.
static double largest_value(const Skeleton *skeleton, const Channel *channel) {
    const double tangents_share = 0.25; // the most that a spline's two tangents count for together
    size_t width = channel_width(skeleton, channel);
    const float *times = skeleton->keys.items + channel->first_time,
                *values = skeleton->keys.items + channel->first_value;
    double value = 0, tangent = 0, seconds = 0;
    for (size_t i = 0; i * width < channel->key_count * channel_key_size(skeleton, channel); i++) {
        double *most =
            channel->interpolation == INTERPOLATION_CUBIC_SPLINE && i % 3 != 1 ? &tangent : &value;
        *most = greater(*most, value_magnitude(values + i * width, width, channel->path));
    }
    for (uint32_t i = 1; i < channel->key_count; i++)
        seconds = greater(seconds, (double)times[i] - times[i - 1]);
    return value + tangents_share * tangent * seconds;
}

static void add_clip(const Skeleton *skeleton, const Clip *clip, NodeExtent *nodes,
                     double *weight) {
    for (uint32_t i = 0; i < clip->channel_count; i++) {
        const Channel *channel = &skeleton->channels.items[clip->first_channel + i];
        if (channel->path == PATH_ROTATION)
            continue;
        NodeExtent *node = &nodes[channel->node];
        double *most = &node->translation;
        if (channel->path == PATH_WEIGHTS)
            most = weight;
        else if (channel->path == PATH_SCALE)
            most = &node->stretch;
        *most = greater(*most, largest_value(skeleton, channel));
    }
}

// Grows each node's radius to hold the vertices of its joints, with morph weights up to `weight`.
// Returns the bounds of the vertices whose joint follows no node.
static Bounds add_joint_radii(const Rig *rig, const Skin *skin, double weight, NodeExtent *nodes) {
    Bounds fixed = BOUNDS_EMPTY;
    MorphStrength strength = {(float)weight, (float)(weight * skin->target_count)};
    for (uint32_t i = 0; i < skin->joint_count; i++) {
        const Joint *joint = &rig->joints.items[i];
        if (bounds_is_empty(&skin->boxes[i].bounds))
            continue;
        Bounds box = joint_box_morphed(&skin->boxes[i], strength),
               placed = transform_bounds(&joint->inverse_bind, &box);
        if (joint->node == NO_INDEX)
            bounds_add(&fixed, &placed);
        else
            nodes[joint->node].radius = greater(nodes[joint->node].radius, bounds_radius(&placed));
    }
    return fixed;
}

Bounds rig_bounds(const Rig *rig, const Mesh *mesh, const uint32_t clips[2], NodeExtent *nodes) {
    // `rounding` allows for error that adds up along a chain of bones. Past `max_radius`, a sum of
    // floats would not be finite.
    const double rounding = 1.001, max_radius = 1e20;
    const Skeleton *skeleton = rig->skeleton;
    double weight = 0, radius = 0;
    for (size_t i = 0; i < skeleton->weights.count; i++)
        weight = greater(weight, fabsf(skeleton->weights.items[i]));
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const Transform *matrix = &skeleton->nodes.items[i].matrix;
        nodes[i] = (NodeExtent){vec3_length(transform_position(matrix)), max_stretch(matrix), -1};
    }
    for (int i = 0; i < 2; i++)
        if (clips[i] != NO_CLIP)
            add_clip(skeleton, &skeleton->clips.items[clips[i]], nodes, &weight);
    Bounds all = add_joint_radii(rig, &mesh->skin, weight, nodes), origin = BOUNDS_EMPTY;
    // Children come after their parents, so going backwards carries the radii up to the root.
    for (size_t i = skeleton->nodes.count; i-- > 0;) {
        uint32_t parent = skeleton->nodes.items[i].parent;
        double *parent_radius = parent == NO_INDEX ? &radius : &nodes[parent].radius;
        if (nodes[i].radius >= 0)
            *parent_radius = clamp(nodes[i].translation + nodes[i].stretch * nodes[i].radius,
                                   *parent_radius, max_radius);
    }
    vec3_store(transform_position(&rig->root), origin.low);
    vec3_store(transform_position(&rig->root), origin.high);
    Bounds sphere = bounds_grown(&origin, (float)(rounding * radius * max_stretch(&rig->root)));
    bounds_add(&all, &sphere);
    return all;
}
