#include "model/clips/rig_likeness.h"

#define SAME_DIRECTION_COSINE 0.94 // 20 degrees
#define SAME_LENGTH_SHARE 0.02
// One bone may have been stretched by the pose that the file was saved in.
enum { MIN_BONES = 2 };

// Both ends of a bone, in model space.
typedef struct {
    const Transform *upper, *lower;
} Bone;

static Vec3 bone_vector(Bone bone) {
    return vec3_sub(transform_position(bone.lower), transform_position(bone.upper));
}

static Vec3 bone_in_own_axes(Bone bone) {
    Transform inverse = transform_inverse(bone.upper);
    return transform_direction(&inverse, bone_vector(bone));
}

static bool point_alike(Vec3 a, Vec3 b) {
    return vec3_dot(vec3_normalize(a), vec3_normalize(b)) > SAME_DIRECTION_COSINE;
}

static uint32_t paired_ancestor(const RigPair *pair, size_t node) {
    const Node *nodes = pair->model->skeleton->nodes.items;
    uint32_t above = nodes[node].parent;
    while (above != NO_INDEX && pair->sources[above] == NO_INDEX)
        above = nodes[above].parent;
    return above;
}

static int compare_doubles(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

// The bones' lengths know better than the units that the files state, which are often wrong.
static void compare_lengths(double *ratios, size_t count, RigLikeness *likeness) {
    if (count < MIN_BONES)
        return;
    qsort(ratios, count, sizeof *ratios, compare_doubles);
    double median = ratios[count / 2];
    if (fabs(median / likeness->scale - 1) > SAME_LENGTH_SHARE)
        likeness->scale = median;
    size_t alike = 0;
    for (size_t i = 0; i < count; i++)
        alike += fabs(ratios[i] / median - 1) <= SAME_LENGTH_SHARE;
    likeness->has_same_lengths = 4 * alike >= 3 * count;
}

bool rig_likeness(const RigPair *pair, RigLikeness *likeness) {
    *likeness = (RigLikeness){.scale = pair->file->facts.metres_per_unit /
                                       pair->model->facts.metres_per_unit};
    double *ratios = NULL;
    size_t bones = 0, other_axes = 0, other_rest = 0;
    if (!BLOCK_RESIZE(ratios, pair->model->contents.count))
        return false;
    for (size_t i = 0; i < pair->model->contents.count; i++) {
        uint32_t above = pair->sources[i] == NO_INDEX ? NO_INDEX : paired_ancestor(pair, i);
        if (above == NO_INDEX)
            continue;
        Bone own = {&pair->model_rest[above], &pair->model_rest[i]};
        Bone other = {&pair->file_rest[pair->sources[above]], &pair->file_rest[pair->sources[i]]};
        double ratio = vec3_length(bone_vector(own)) / vec3_length(bone_vector(other));
        // A bone that has no length but for rounding has no direction either.
        if (!(ratio > 0 && isfinite(ratio)) ||
            vec3_length(bone_vector(own)) < 1e-4 * vec3_length(transform_position(own.lower)))
            continue;
        ratios[bones++] = ratio;
        other_axes += !point_alike(bone_in_own_axes(own), bone_in_own_axes(other));
        other_rest += !point_alike(bone_vector(own), bone_vector(other));
    }
    compare_lengths(ratios, bones, likeness);
    likeness->has_other_axes = bones >= MIN_BONES && 2 * other_axes > bones;
    likeness->has_same_rest = 20 * other_rest <= bones;
    free(ratios);
    return true;
}
