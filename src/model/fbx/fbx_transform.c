#include "model/fbx/fbx_transform.h"

const char *const FBX_LOCAL_PROPERTIES[3] = {"Lcl Translation", "Lcl Rotation", "Lcl Scaling"};

// For each rotation order, its axes from the first applied to the last.
static const int AXES[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};
enum { ORDER_XYZ = 0 };

static const Vec3 ZERO = {0, 0, 0}, ONE = {1, 1, 1};
static const Vec3 UNIT_AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

// `inner` applies first.
static Quaternion product(Quaternion outer, Quaternion inner) {
    Vec3 axis = vec3_along(vec3_cross(outer.axis, inner.axis), inner.axis, outer.w);
    return (Quaternion){vec3_along(axis, outer.axis, inner.w),
                        outer.w * inner.w - vec3_dot(outer.axis, inner.axis)};
}

static Quaternion inverse(Quaternion turn) {
    return (Quaternion){vec3_scale(turn.axis, -1), turn.w};
}

static Vec3 rotated(Quaternion turn, Vec3 vector) {
    return product(product(turn, (Quaternion){vector, 0}), inverse(turn)).axis;
}

static Quaternion from_euler(Vec3 degrees, int order) {
    Quaternion turn = {ZERO, 1};
    for (int i = 0; i < 3; i++) {
        Vec3 axis = UNIT_AXES[AXES[order][i]];
        double half = radians(vec3_dot(degrees, axis)) / 2;
        turn = product((Quaternion){vec3_scale(axis, sin(half)), cos(half)}, turn);
    }
    return turn;
}

// Undoes the last two rotations by where the first axis has gone, and the first by what is left.
static Vec3 to_euler(Quaternion turn, int order) {
    Vec3 first = UNIT_AXES[AXES[order][0]], second = UNIT_AXES[AXES[order][1]],
         third = UNIT_AXES[AXES[order][2]];
    double parity = vec3_dot(vec3_cross(first, second), third);
    Vec3 moved = rotated(turn, first);
    Vec3 angles =
        vec3_along(vec3_scale(second, asin(clamp(-parity * vec3_dot(moved, third), -1, 1))), third,
                   atan2(parity * vec3_dot(moved, second), vec3_dot(moved, first)));
    angles = vec3_scale(angles, 1 / radians(1));
    Quaternion rest = product(inverse(from_euler(angles, order)), turn);
    return vec3_along(angles, first, 2 * atan2(vec3_dot(rest.axis, first), rest.w) / radians(1));
}

// Returns that share of a rotation, by the shorter way.
static Quaternion share_of(Quaternion turn, double share) {
    double sign = turn.w < 0 ? -1 : 1, half = share * atan2(vec3_length(turn.axis), sign * turn.w);
    return (Quaternion){vec3_scale(vec3_normalize(turn.axis), sign * sin(half)), cos(half)};
}

Vec3 fbx_blend_rotations(Vec3 base, Vec3 other, double weight, bool is_added, int order) {
    Quaternion from = from_euler(base, order), change = from_euler(other, order);
    if (!is_added)
        change = product(inverse(from), change);
    return to_euler(product(from, share_of(change, weight)), order);
}

FbxPivots fbx_pivots_of(const FbxScene *scene, const FbxObject *node) {
    const FbxRecord *record = node->record;
    FbxPivots pivots = {fbx_property_vector(scene, record, "RotationOffset", ZERO),
                        fbx_property_vector(scene, record, "RotationPivot", ZERO),
                        fbx_property_vector(scene, record, "ScalingOffset", ZERO),
                        fbx_property_vector(scene, record, "ScalingPivot", ZERO),
                        {ZERO, 1},
                        {ZERO, 1},
                        ORDER_XYZ};
    if (fbx_property_number(scene, record, "RotationActive", 1) == 0 ||
        fbx_property_number(scene, record, "RotationSpaceForLimitOnly", 0) != 0)
        return pivots;
    double order = fbx_property_number(scene, record, "RotationOrder", ORDER_XYZ);
    const size_t order_count = COUNT_OF(AXES);
    pivots.order = order >= 0 && order < (double)order_count ? (int)order : ORDER_XYZ;
    pivots.before = from_euler(fbx_property_vector(scene, record, "PreRotation", ZERO), ORDER_XYZ);
    pivots.after =
        inverse(from_euler(fbx_property_vector(scene, record, "PostRotation", ZERO), ORDER_XYZ));
    return pivots;
}

FbxLocal fbx_local_of(const FbxScene *scene, const FbxObject *node) {
    FbxLocal local;
    for (int i = 0; i < 3; i++)
        local.values[i] = fbx_property_vector(scene, node->record, FBX_LOCAL_PROPERTIES[i],
                                              i == PATH_SCALE ? ONE : ZERO);
    return local;
}

// The node's origin is scaled about one pivot, offset, turned about the other, and offset again.
Trs fbx_compose(const FbxPivots *pivots, const FbxLocal *local) {
    Vec3 scale = local->values[PATH_SCALE], pivot = pivots->scaling_pivot;
    Quaternion turn =
        product(product(pivots->before, from_euler(local->values[PATH_ROTATION], pivots->order)),
                pivots->after);
    Vec3 origin = {pivot.x * (1 - scale.x), pivot.y * (1 - scale.y), pivot.z * (1 - scale.z)};
    origin =
        rotated(turn, vec3_sub(vec3_add(origin, pivots->scaling_offset), pivots->rotation_pivot));
    origin = vec3_add(vec3_add(origin, pivots->rotation_pivot), pivots->rotation_offset);
    Trs trs = {.rotation[3] = (float)turn.w};
    vec3_store(vec3_add(origin, local->values[PATH_TRANSLATION]), trs.translation);
    vec3_store(turn.axis, trs.rotation);
    vec3_store(scale, trs.scale);
    return trs;
}

Transform fbx_geometric_transform(const FbxScene *scene, const FbxObject *node) {
    FbxLocal local = {{fbx_property_vector(scene, node->record, "GeometricTranslation", ZERO),
                       fbx_property_vector(scene, node->record, "GeometricRotation", ZERO),
                       fbx_property_vector(scene, node->record, "GeometricScaling", ONE)}};
    Trs trs = fbx_compose(&(FbxPivots){.before.w = 1, .after.w = 1}, &local);
    return trs_matrix(&trs);
}
