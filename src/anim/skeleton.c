#include "anim/skeleton.h"

#include "core/base/assertion.h"
#include "core/base/utf8.h"

#include <cglm/cglm.h>
#include <string.h>

Skeleton *skeleton_create(void) {
    Skeleton *skeleton = calloc(1, sizeof *skeleton);
    if (skeleton && ARRAY_PUSH(&skeleton->names, '\0'))
        return skeleton_retain(skeleton);
    free(skeleton);
    return NULL;
}

#define COPY_ARRAY(to, from)                                                                       \
    (!(from).count ||                                                                              \
     (ARRAY_RESERVE(&(to), (from).count) &&                                                        \
      memcpy((to).items, (from).items, ((to).count = (from).count) * sizeof *(to).items)))
#define ARRAYS_EQUAL(a, b)                                                                         \
    ((a).count == (b).count &&                                                                     \
     (!(a).count || memcmp((const void *)(a).items, (const void *)(b).items,                       \
                           (a).count * sizeof *(a).items) == 0))

Skeleton *skeleton_copy(const Skeleton *skeleton) {
    Skeleton *copy = skeleton_create();
    if (copy && COPY_ARRAY(copy->nodes, skeleton->nodes) &&
        COPY_ARRAY(copy->weights, skeleton->weights) && COPY_ARRAY(copy->clips, skeleton->clips) &&
        COPY_ARRAY(copy->channels, skeleton->channels) && COPY_ARRAY(copy->keys, skeleton->keys) &&
        COPY_ARRAY(copy->names, skeleton->names))
        return copy;
    skeleton_release(copy);
    return NULL;
}

Skeleton *skeleton_retain(Skeleton *skeleton) {
    skeleton->references++;
    return skeleton;
}

void skeleton_release(Skeleton *skeleton) {
    if (!skeleton || --skeleton->references)
        return;
    ARRAY_FREE(&skeleton->nodes);
    ARRAY_FREE(&skeleton->weights);
    ARRAY_FREE(&skeleton->clips);
    ARRAY_FREE(&skeleton->channels);
    ARRAY_FREE(&skeleton->keys);
    ARRAY_FREE(&skeleton->names);
    free(skeleton);
}

bool skeleton_add_name(Skeleton *skeleton, const char *name, uint32_t *offset) {
    size_t size = name && name[0] ? strlen(name) + 1 : 0;
    *offset = size ? (uint32_t)skeleton->names.count : 0;
    if (!size)
        return true;
    if (!ARRAY_RESERVE(&skeleton->names, skeleton->names.count + size))
        return false;
    utf8_make_printable(memcpy(skeleton->names.items + *offset, name, size));
    skeleton->names.count += size;
    return true;
}

bool skeleton_has_same_clips(const Skeleton *a, const Skeleton *b) {
    return a == b || (ARRAYS_EQUAL(a->clips, b->clips) && ARRAYS_EQUAL(a->channels, b->channels) &&
                      ARRAYS_EQUAL(a->keys, b->keys) && ARRAYS_EQUAL(a->names, b->names));
}

void skeleton_to_model_space(const Skeleton *skeleton, const Transform *root, Transform *nodes) {
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        uint32_t parent = skeleton->nodes.items[i].parent;
        ASSERT(parent == NO_INDEX || parent < i); // so its matrix is in model space already
        nodes[i] = transform_product(parent == NO_INDEX ? root : &nodes[parent], &nodes[i]);
    }
}

Transform *skeleton_rest_matrices(const Skeleton *skeleton) {
    Transform *nodes = NULL;
    if (!BLOCK_RESIZE(nodes, skeleton->nodes.count))
        return NULL;
    for (size_t i = 0; i < skeleton->nodes.count; i++)
        nodes[i] = skeleton->nodes.items[i].matrix;
    skeleton_to_model_space(skeleton, &TRANSFORM_IDENTITY, nodes);
    return nodes;
}

uint32_t channel_width(const Skeleton *skeleton, const Channel *channel) {
    if (channel->path == PATH_WEIGHTS)
        return skeleton->nodes.items[channel->node].weight_count;
    return channel->path == PATH_ROTATION ? 4 : 3;
}

// Works in doubles. Dividing by the quaternion's squared length normalises it.
Transform trs_matrix(const Trs *trs) {
    double x = trs->rotation[0], y = trs->rotation[1], z = trs->rotation[2], w = trs->rotation[3];
    double square = x * x + y * y + z * z + w * w, twice = square > 0 ? 2 / square : 0;
    const double rotation[3][3] = {
        {1 - twice * (y * y + z * z), twice * (x * y - z * w), twice * (x * z + y * w)},
        {twice * (x * y + z * w), 1 - twice * (x * x + z * z), twice * (y * z - x * w)},
        {twice * (x * z - y * w), twice * (y * z + x * w), 1 - twice * (x * x + y * y)}};
    Transform matrix;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            matrix.rows[row][column] = (float)(rotation[row][column] * trs->scale[column]);
        matrix.rows[row][3] = trs->translation[row];
    }
    return matrix;
}

Trs trs_from_matrix(const Transform *matrix) {
    Trs trs = TRS_IDENTITY;
    double determinant = transform_determinant(matrix), sign = determinant < 0 ? -1 : 1;
    mat3 rotation;
    for (int axis = 0; axis < 3; axis++) {
        Vec3 column = transform_column(matrix, axis);
        trs.translation[axis] = matrix->rows[axis][3];
        trs.scale[axis] = (float)(sign * vec3_length(column));
        vec3_store(vec3_scale(vec3_normalize(column), sign), rotation[axis]);
    }
    if (determinant != 0)
        glm_mat3_quat(rotation, trs.rotation);
    return trs;
}
