// A model's nodes and the clips that move them, all by index. It is shared by counting references,
// and is not changed once shared.
#pragma once

#include "core/scene/transform.h"
#include "text/text.h"

#include <stdint.h>

#define NO_INDEX UINT32_MAX

// A node's place in its parent, in the parts that clips animate.
typedef struct {
    float translation[3], rotation[4], scale[3]; // the rotation is a quaternion: x, y, z, w
} Trs;

#define TRS_IDENTITY ((Trs){{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}})

typedef struct {
    uint32_t parent; // an earlier node, or NO_INDEX
    uint32_t name;   // in `names`
    Trs trs;
    Transform matrix;                    // the same, but it may also shear
    uint32_t first_weight, weight_count; // of its morph targets, in `weights`
} Node;

typedef enum { PATH_TRANSLATION, PATH_ROTATION, PATH_SCALE, PATH_WEIGHTS } Path;
typedef enum { INTERPOLATION_LINEAR, INTERPOLATION_STEP, INTERPOLATION_CUBIC_SPLINE } Interpolation;

// One part of one node, over time. A spline's key is a tangent in, a value and a tangent out.
typedef struct {
    uint32_t node;
    Path path;
    Interpolation interpolation;
    uint32_t key_count, first_time, first_value; // in `keys`; times are seconds, and never fall
} Channel;

typedef struct {
    uint32_t name;
    uint32_t first_channel, channel_count;
    uint32_t ticks; // of its loop, at least 1
    uint32_t fault; // in `names`: why it cannot be played; empty if it can
} Clip;

typedef struct {
    int references;
    ARRAY(Node) nodes;
    ARRAY(float) weights; // the defaults
    ARRAY(Clip) clips;
    ARRAY(Channel) channels;
    ARRAY(float) keys;
    ARRAY(char) names; // each ends in a zero, and the first is empty
} Skeleton;

// With one reference, or NULL when memory runs out.
Skeleton *skeleton_create(void);
Skeleton *skeleton_retain(Skeleton *skeleton);
void skeleton_release(Skeleton *skeleton);

// Control characters become question marks. Fails only for want of memory.
bool skeleton_add_name(Skeleton *skeleton, const char *name, uint32_t *offset);

static inline const char *skeleton_name(const Skeleton *skeleton, uint32_t offset) {
    return skeleton->names.items + offset;
}

// How many numbers make one value.
uint32_t channel_width(const Skeleton *skeleton, const Channel *channel);

// And one key.
static inline size_t channel_key_size(const Skeleton *skeleton, const Channel *channel) {
    return (size_t)channel_width(skeleton, channel) *
           (channel->interpolation == INTERPOLATION_CUBIC_SPLINE ? 3 : 1);
}

Transform trs_matrix(const Trs *trs);
// The nearest stance, for a matrix that shears.
Trs trs_from_matrix(const Transform *matrix);
