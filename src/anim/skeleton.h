// The data of skeletal animation: a model's node hierarchy, and the clips whose keyframes move it.
// Everything refers to everything else by index. A Skeleton is reference-counted, and is not
// changed once it is shared.
#pragma once

#include "core/scene/transform.h"
#include "text/text.h"

#include <stdint.h>

#define NO_INDEX UINT32_MAX

// Translation, rotation and scale (TRS): a node's transform relative to its parent, in the parts
// that clips animate.
typedef struct {
    float translation[3], rotation[4], scale[3]; // the rotation is a quaternion: x, y, z, w
} Trs;

#define TRS_IDENTITY ((Trs){{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}})

typedef struct {
    uint32_t parent;                     // an earlier node, or NO_INDEX
    uint32_t name;                       // an offset in `names`
    Trs trs;                             // the default, where no clip animates it
    Transform matrix;                    // `trs` as a matrix, except that it may also shear
    uint32_t first_weight, weight_count; // of its morph targets, in `weights`
} Node;

// The property that a channel animates, which glTF calls its path.
typedef enum { PATH_TRANSLATION, PATH_ROTATION, PATH_SCALE, PATH_WEIGHTS } Path;
typedef enum { INTERPOLATION_LINEAR, INTERPOLATION_STEP, INTERPOLATION_CUBIC_SPLINE } Interpolation;

// The keyframes of one property of one node. A cubic spline's keyframe has three values: an
// in-tangent, the value and an out-tangent.
typedef struct {
    uint32_t node;
    Path path;
    Interpolation interpolation;
    uint32_t key_count;
    uint32_t first_time, first_value; // in `keys`; times are in seconds, and never decrease
} Channel;

// One animation, such as a walk cycle.
typedef struct {
    uint32_t name;        // an offset in `names`
    uint32_t alias_count; // how many of the names that follow it there also find the clip
    uint32_t first_channel, channel_count;
    uint32_t ticks; // the length of its loop, at least 1
    uint32_t fault; // an offset in `names`: why the clip cannot be played; 0 if it can
} Clip;

typedef struct {
    int references;
    ARRAY(Node) nodes;
    ARRAY(float) weights; // the morph targets' default weights
    ARRAY(Clip) clips;
    ARRAY(Channel) channels;
    ARRAY(float) keys; // the times and values of every channel's keyframes
    ARRAY(char) names; // NUL-terminated strings, of which the first is empty
} Skeleton;

// Returns an empty skeleton with one reference, or NULL if memory runs out.
Skeleton *skeleton_create(void);
// Returns a copy with one reference, which may be changed; or NULL if memory runs out.
Skeleton *skeleton_copy(const Skeleton *skeleton);
Skeleton *skeleton_retain(Skeleton *skeleton);
// Accepts NULL.
void skeleton_release(Skeleton *skeleton);

// Copies `name` into `names`, with control characters as question marks, and gives its offset. A
// NULL or empty name has offset 0. Returns false if memory runs out.
bool skeleton_add_name(Skeleton *skeleton, const char *name, uint32_t *offset);

static inline const char *skeleton_name(const Skeleton *skeleton, uint32_t offset) {
    return skeleton->names.items + offset;
}

// Returns whether two copies of one skeleton have the same clips.
bool skeleton_has_same_clips(const Skeleton *a, const Skeleton *b);
// Forward kinematics. On entry `nodes` holds each node's matrix relative to its parent, and on
// return relative to the space in which `root` places the nodes that have none.
void skeleton_to_model_space(const Skeleton *skeleton, const Transform *root, Transform *nodes);
// Returns each node's default matrix in model space, for the caller to free; or NULL if memory runs
// out.
Transform *skeleton_rest_matrices(const Skeleton *skeleton);

// Returns the number of floats in one of the channel's values.
uint32_t channel_width(const Skeleton *skeleton, const Channel *channel);

// Returns the number of floats in one keyframe's values, a spline's tangents included.
static inline size_t channel_key_size(const Skeleton *skeleton, const Channel *channel) {
    return (size_t)channel_width(skeleton, channel) *
           (channel->interpolation == INTERPOLATION_CUBIC_SPLINE ? 3 : 1);
}

// Composes a TRS into a matrix. The quaternion need not be normalised.
Transform trs_matrix(const Trs *trs);
// Decomposes a matrix into a TRS, which is only approximate if the matrix shears.
Trs trs_from_matrix(const Transform *matrix);
