#include "model/fbx/fbx_curve.h"

#include <string.h>

// A key's flags. A segment is linear unless one of the first two is set.
enum {
    FLAG_CONSTANT = 0x2,
    FLAG_CUBIC = 0x8,
    FLAG_CONSTANT_NEXT = 0x100, // with FLAG_CONSTANT
    FLAG_TCB = 0x200,
    FLAG_USER_TANGENTS = 0x400,
    FLAG_FLAT_IF_LEVEL = 0x1000,
    FLAG_TIME_INDEPENDENT = 0x2000,
    FLAG_NO_OVERSHOOT = 0x4000,
    FLAG_WEIGHTED_START = 0x1000000,
    FLAG_WEIGHTED_END = 0x2000000
};
enum { DATA_PER_KEY = 4, PACKED_WEIGHTS_AT = 2 };
#define WEIGHT_UNIT 0.0001f
// A key this close after a time counts as at it, since times pass through rounding.
#define TIME_TOLERANCE 1e-7

// Keys share their flags and data, in runs.
typedef struct {
    Numbers times, values, flags, data, run_lengths;
} CurveArrays;

static uint32_t bits_of(double number) {
    return (uint32_t)(int64_t)clamp(number, INT32_MIN, UINT32_MAX);
}

static float float_of(double bits) {
    float number;
    memcpy(&number, &(uint32_t){bits_of(bits)}, sizeof number);
    return isfinite(number) ? number : 0;
}

static double chord_slope(const CurveKey *from) {
    return from[1].time > from[0].time
               ? (from[1].value - from[0].value) / (from[1].time - from[0].time)
               : 0;
}

// Catmull-Rom, flattened where the flags ask.
static double automatic_slope(const FbxCurve *curve, size_t index, uint32_t flags) {
    const CurveKey *key = &curve->keys.items[index];
    bool is_first = index == 0, is_last = index + 1 == curve->keys.count;
    double before = is_first ? 0 : chord_slope(key - 1), after = is_last ? 0 : chord_slope(key);
    if (is_first || is_last)
        return flags & FLAG_NO_OVERSHOOT ? 0 : before + after;
    if ((flags & FLAG_FLAT_IF_LEVEL && before * after == 0) ||
        (flags & FLAG_NO_OVERSHOOT && before * after <= 0))
        return 0;
    double span = greater(key[1].time - key[-1].time, TIME_TOLERANCE),
           slope = (key[1].value - key[-1].value) / span;
    // Otherwise it leans halfway to the slope of the parabola through the three keys.
    if (!(flags & FLAG_TIME_INDEPENDENT))
        slope = (slope + before + (after - before) * (key->time - key[-1].time) / span) / 2;
    double steepest = flags & FLAG_NO_OVERSHOOT ? 3 * lesser(fabs(before), fabs(after)) : INFINITY;
    return clamp(slope, -steepest, steepest);
}

// A key that leaves its tangents to a rule sets the end of the segment before it too.
static void use_attributes(FbxCurve *curve, size_t index, uint32_t flags, const double *data) {
    CurveKey *key = &curve->keys.items[index];
    if (flags & FLAG_CONSTANT)
        key->segment = flags & FLAG_CONSTANT_NEXT ? SEGMENT_JUMPS : SEGMENT_HOLDS;
    if (flags & FLAG_CONSTANT || !(flags & FLAG_CUBIC))
        return;
    key->segment = SEGMENT_CUBIC;
    uint32_t packed = bits_of(data[PACKED_WEIGHTS_AT]);
    key->weights[0] =
        flags & FLAG_WEIGHTED_START ? (float)(packed & UINT16_MAX) * WEIGHT_UNIT : 1.0f / 3;
    key->weights[1] = flags & FLAG_WEIGHTED_END ? (float)(packed >> 16) * WEIGHT_UNIT : 1.0f / 3;
    key->slopes[0] = float_of(data[0]);
    key->slopes[1] = float_of(data[1]);
    if (flags & FLAG_USER_TANGENTS && !(flags & FLAG_TCB))
        return;
    // In place of slopes, such a key has a bias, or a tension and a continuity.
    curve->has_guessed_tangents |= key->slopes[0] != 0 || (flags & FLAG_TCB && key->slopes[1] != 0);
    key->slopes[0] = (float)automatic_slope(curve, index, flags);
    if (index)
        key[-1].slopes[1] = key->slopes[0];
}

static bool fill_keys(FbxCurve *curve, const CurveArrays *arrays, double times_per_second,
                      Error *error) {
    size_t count = arrays->times.count;
    if (arrays->values.count != count)
        return FAIL_INPUT(error, "a curve has %zu times and %zu values", count,
                          arrays->values.count);
    if (!ARRAY_RESERVE(&curve->keys, count))
        return fail_memory(error);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(arrays->times.items[i]) ||
            (i && arrays->times.items[i] < arrays->times.items[i - 1]))
            return FAIL_INPUT(error, "the time of key %zu is not finite, or is before the last", i);
        curve->keys.items[curve->keys.count++] = (CurveKey){
            .time = arrays->times.items[i] / times_per_second, .value = arrays->values.items[i]};
    }
    size_t runs =
        MIN(MIN(arrays->flags.count, arrays->run_lengths.count), arrays->data.count / DATA_PER_KEY);
    for (size_t run = 0, key = 0; run < runs; run++)
        for (uint32_t left = bits_of(arrays->run_lengths.items[run]); left && key < count; left--)
            use_attributes(curve, key++, bits_of(arrays->flags.items[run]),
                           arrays->data.items + DATA_PER_KEY * run);
    return true;
}

bool fbx_curve_read(FbxCurve *curve, const FbxScene *scene, const FbxObject *object, Error *error) {
    const FbxFile *file = &scene->file;
    const FbxRecord *record = object->record;
    CurveArrays arrays = {0};
    bool read = fbx_array(file, record, "KeyTime", &arrays.times, error) &&
                fbx_array(file, record, "KeyValueFloat", &arrays.values, error) &&
                fbx_array(file, record, "KeyAttrFlags", &arrays.flags, error) &&
                fbx_float_bits(file, record, "KeyAttrDataFloat", &arrays.data, error) &&
                fbx_array(file, record, "KeyAttrRefCount", &arrays.run_lengths, error) &&
                fill_keys(curve, &arrays, scene->times_per_second, error);
    curve->extrapolates = fbx_child(file, record, "Pre-Extrapolation") ||
                          fbx_child(file, record, "Post-Extrapolation");
    ARRAY_FREE(&arrays.times);
    ARRAY_FREE(&arrays.values);
    ARRAY_FREE(&arrays.flags);
    ARRAY_FREE(&arrays.data);
    ARRAY_FREE(&arrays.run_lengths);
    return read;
}

// From 0 to `end`, by two handles.
static double bezier(double first, double second, double end, double t) {
    double rest = 1 - t;
    return 3 * rest * t * (rest * first + t * second) + t * t * t * end;
}

// Time is a Bezier curve too, which is inverted by bisection unless both handles are at a third.
static double cubic_value(const CurveKey *key, double share) {
    enum { HALVINGS = 24 };
    double span = key[1].time - key->time, rise = key[1].value - key->value, t = share;
    if (key->weights[0] != 1.0f / 3 || key->weights[1] != 1.0f / 3) {
        t = 0;
        for (int i = 1; i <= HALVINGS; i++)
            if (bezier(key->weights[0], 1.0 - key->weights[1], 1, t + ldexp(1, -i)) <= share)
                t += ldexp(1, -i);
    }
    return key->value + bezier(span * key->weights[0] * key->slopes[0],
                               rise - span * key->weights[1] * key->slopes[1], rise, t);
}

double fbx_curve_value(const FbxCurve *curve, double seconds, size_t *cursor) {
    while (*cursor + 1 < curve->keys.count &&
           curve->keys.items[*cursor + 1].time <= seconds + TIME_TOLERANCE)
        ++*cursor;
    const CurveKey *key = &curve->keys.items[*cursor];
    if (*cursor + 1 == curve->keys.count || seconds <= key->time + TIME_TOLERANCE)
        return key->value;
    double share = (seconds - key->time) / (key[1].time - key->time);
    switch (key->segment) {
    case SEGMENT_HOLDS: return key->value;
    case SEGMENT_JUMPS: return key[1].value;
    case SEGMENT_CUBIC: return cubic_value(key, share);
    default: return key->value + (key[1].value - key->value) * share;
    }
}

double fbx_curve_range(const FbxCurve *curve) {
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < curve->keys.count; i++) {
        low = lesser(low, curve->keys.items[i].value);
        high = greater(high, curve->keys.items[i].value);
    }
    return greater(high - low, 0);
}

double fbx_segment_stray(const CurveKey *key) {
    double rise = key[1].value - key->value, stray = 0;
    for (int third = 1; key->segment == SEGMENT_CUBIC && third <= 2; third++)
        stray = greater(stray, fabs(cubic_value(key, third / 3.0) - key->value - rise * third / 3));
    return stray;
}
