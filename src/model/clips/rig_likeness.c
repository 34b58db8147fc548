#include "model/clips/rig_likeness.h"

#define SAME_DIRECTION_COSINE 0.94 // 20 degrees
#define SAME_LENGTH_SHARE 0.02
// Hips within this share of the height that the long bones give them are taken to be standing.
#define STANDING_SHARE 0.15
// A body is turned only if its bones spread sideways by this share, and agree this well on the
// turn.
#define MIN_LEVEL_SHARE 0.02
#define SAME_FACING_COSINE 0.8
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

// One bone, as both files have it.
typedef struct {
    Bone own, other;
} BonePair;
typedef ARRAY(BonePair) BonePairs;

static double length_ratio(const BonePair *bone) {
    return vec3_length(bone_vector(bone->own)) / vec3_length(bone_vector(bone->other));
}

static bool list_bones(const RigPair *pair, BonePairs *bones) {
    for (size_t i = 0; i < pair->model->contents.count; i++) {
        uint32_t above = pair->sources[i] == NO_INDEX ? NO_INDEX : paired_ancestor(pair, i);
        if (above == NO_INDEX)
            continue;
        BonePair bone = {
            {&pair->model_rest[above], &pair->model_rest[i]},
            {&pair->file_rest[pair->sources[above]], &pair->file_rest[pair->sources[i]]}};
        double ratio = length_ratio(&bone);
        // A bone that has no length but for rounding has no direction either.
        bool has_length = ratio > 0 && isfinite(ratio) &&
                          vec3_length(bone_vector(bone.own)) >=
                              1e-4 * vec3_length(transform_position(bone.own.lower));
        if (has_length && !ARRAY_PUSH(bones, bone))
            return false;
    }
    return true;
}

// For bodies of different builds. The scale that keeps the feet on the ground is the ratio of the
// hips' heights; the long bones stand in for that if a file's default pose is not a standing one.
static double scale_between_builds(const BonePairs *bones) {
    double own_squares = 0, products = 0, hips = 0;
    for (const BonePair *bone = bones->items; bone < bones->items + bones->count; bone++) {
        double own = vec3_length(bone_vector(bone->own));
        double own_height = vec3_length(transform_position(bone->own.upper));
        own_squares += own * own;
        products += own * vec3_length(bone_vector(bone->other));
        if (hips == 0 && own_height > STANDING_SHARE * own)
            hips = own_height / vec3_length(transform_position(bone->other.upper));
    }
    double long_bones = own_squares / products;
    return fabs(hips / long_bones - 1) < STANDING_SHARE ? hips : long_bones;
}

// The bones' lengths know better than the units that the files state, which are often wrong.
static bool compare_lengths(const BonePairs *bones, RigLikeness *likeness) {
    double *ratios = NULL;
    size_t count = bones->count, alike = 0;
    if (!BLOCK_RESIZE(ratios, count))
        return false;
    for (size_t i = 0; i < count; i++)
        ratios[i] = length_ratio(&bones->items[i]);
    qsort(ratios, count, sizeof *ratios, compare_doubles);
    double median = ratios[count / 2];
    for (size_t i = 0; i < count; i++)
        alike += fabs(ratios[i] / median - 1) <= SAME_LENGTH_SHARE;
    free(ratios);
    likeness->has_same_lengths = 4 * alike >= 3 * count;
    if (!likeness->has_same_lengths)
        likeness->scale = scale_between_builds(bones);
    else if (fabs(median / likeness->scale - 1) > SAME_LENGTH_SHARE)
        likeness->scale = median;
    return true;
}

// Shoulders, hips and feet show which way a body faces.
static Transform find_turn(const BonePairs *bones) {
    double cosine = 0, sine = 0, level = 0, whole = 0;
    for (const BonePair *bone = bones->items; bone < bones->items + bones->count; bone++) {
        Vec3 own = bone_vector(bone->own),
             other = vec3_scale(bone_vector(bone->other), length_ratio(bone));
        cosine += own.x * other.x + own.z * other.z;
        sine += own.x * other.z - own.z * other.x;
        level += hypot(own.x, own.z) * hypot(other.x, other.z);
        whole += vec3_dot(own, own);
    }
    if (level < MIN_LEVEL_SHARE * whole ||
        greater(fabs(sine), -cosine) < SAME_FACING_COSINE * level)
        return TRANSFORM_IDENTITY;
    float c = fabs(sine) > -cosine ? 0.0f : -1.0f, s = c < 0 ? 0.0f : copysignf(1, (float)sine);
    return (Transform){{{c, 0, s, 0}, {0, 1, 0, 0}, {-s, 0, c, 0}}};
}

static void compare_directions(const BonePairs *bones, RigLikeness *likeness) {
    size_t other_axes = 0, other_rest = 0;
    likeness->turn = find_turn(bones);
    for (const BonePair *bone = bones->items; bone < bones->items + bones->count; bone++) {
        other_axes += !point_alike(bone_in_own_axes(bone->own), bone_in_own_axes(bone->other));
        other_rest += !point_alike(bone_vector(bone->own),
                                   transform_direction(&likeness->turn, bone_vector(bone->other)));
    }
    likeness->has_other_axes = 2 * other_axes > bones->count;
    likeness->has_same_rest = 20 * other_rest <= bones->count;
}

bool rig_likeness(const RigPair *pair, RigLikeness *likeness) {
    *likeness = (RigLikeness){.scale = pair->file->facts.metres_per_unit /
                                       pair->model->facts.metres_per_unit,
                              .turn = TRANSFORM_IDENTITY};
    BonePairs bones = {0};
    bool has_memory = list_bones(pair, &bones);
    if (has_memory && bones.count >= MIN_BONES) {
        has_memory = compare_lengths(&bones, likeness);
        compare_directions(&bones, likeness);
    }
    ARRAY_FREE(&bones);
    return has_memory;
}
