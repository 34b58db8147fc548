// Bakes a clip: takes the poses at a list of times, and makes a channel of linear keyframes for
// each property that they animate.
#pragma once

#include "anim/local_pose.h"

// A zeroed ClipSamples is safe to free.
typedef struct {
    const Skeleton *skeleton;
    ARRAY(Channel) channels; // each with `first_value` as its place in a row
    size_t row_size, row_count;
    float *rows; // each is a time, and then every channel's value
} ClipSamples;

// Makes room for `count` poses that animate the nodes that `pose` does. Fails past the limit on
// keys, or if memory runs out; free the samples either way.
bool clip_samples_begin(ClipSamples *samples, const Skeleton *skeleton, const LocalPose *pose,
                        size_t count, Error *error);
void clip_samples_add(ClipSamples *samples, LocalPose *pose, double seconds);
// Adds the channels to the clip that `skeleton` began last, and makes it last to the last time.
bool clip_samples_write(const ClipSamples *samples, Skeleton *skeleton, Error *error);
void clip_samples_free(ClipSamples *samples);
