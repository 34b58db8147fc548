#include "level/compose.h"

#include <cglm/cglm.h>

// Multiples of 90 degrees are made exact, so that rotated walls and stacks meet without a gap.
static void rotation_about(int axis, double angle, mat3 rotation) {
    double turn = radians(fmod(angle, 360));
    double sine = sin(turn), cosine = cos(turn);
    if (fmod(angle, 90) == 0) {
        sine = round(sine);
        cosine = round(cosine);
    }
    int u = (axis + 1) % 3, v = (axis + 2) % 3;
    glm_mat3_identity(rotation);
    rotation[u][u] = rotation[v][v] = (float)cosine;
    rotation[u][v] = (float)sine;
    rotation[v][u] = (float)-sine;
}

Transform transform_compose(Vec3 position, Vec3 rotation, Vec3 scale) {
    mat3 x, y, z, linear;
    rotation_about(0, rotation.x, x);
    rotation_about(1, rotation.y, y);
    rotation_about(2, rotation.z, z);
    glm_mat3_mul(y, x, linear);
    glm_mat3_mul(linear, z, linear);
    vec3 factors;
    vec3_store(scale, factors);
    Transform transform;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            transform.rows[row][column] = linear[column][row] * factors[column];
    transform_set_position(&transform, position);
    return transform;
}
