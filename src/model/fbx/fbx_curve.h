// An FBX animation curve: one number over time, with stepped, linear or Bezier segments.
#pragma once

#include "model/fbx/fbx_scene.h"

typedef enum { SEGMENT_LINEAR, SEGMENT_CUBIC, SEGMENT_HOLDS, SEGMENT_JUMPS } Segment;

// A keyframe, and the segment from it to the next.
typedef struct {
    double time, value; // in seconds
    Segment segment;
    // At the segment's start and end: the slope, and the handle's share of the segment's time.
    float slopes[2], weights[2];
} CurveKey;

// A zeroed FbxCurve has no keys.
typedef struct {
    ARRAY(CurveKey) keys;
    bool has_guessed_tangents; // the file leaves them to a rule that is not public
    bool extrapolates;         // it asks for more than its end values outside its keys
} FbxCurve;

// Fills in a zeroed curve. Fails if it is damaged, or if memory runs out; free its keys either way.
bool fbx_curve_read(FbxCurve *curve, const FbxScene *scene, const FbxObject *object, Error *error);
// The curve must have keys. *cursor is where the search for the time starts: 0 at first, and then
// as the call for an earlier time left it.
double fbx_curve_value(const FbxCurve *curve, double seconds, size_t *cursor);
// Returns the highest value of its keys less the lowest.
double fbx_curve_range(const FbxCurve *curve);
// Returns about how far the segment after a key strays from a straight line, if it is cubic.
double fbx_segment_stray(const CurveKey *key);
