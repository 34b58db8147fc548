#include "shapes.h"

#include <stddef.h>

// The bottom of a box follows its joint, and the top half that and half the body.
static const struct {
    int shape, joint;
    float center[3], size[3];
} BOXES[] = {
    {GROUND, BODY, {0, -0.5f, 0}, {60, 1, 40}},
    {HULL, BODY, {0, 0.5f, 0}, {1.2f, 0.5f, 2.1f}},
    {HULL, BODY, {-0.7f, 0.25f, 0}, {0.4f, 0.5f, 2.3f}},
    {HULL, BODY, {0.7f, 0.25f, 0}, {0.4f, 0.5f, 2.3f}},
    {TURRET, BODY, {0, 0.95f, 0}, {0.85f, 0.4f, 1}},
    {TURRET, BODY, {0, 1, 1.1f}, {0.14f, 0.14f, 1.3f}},
    {WALKER, BODY, {0, 1.1f, 0}, {0.55f, 0.65f, 0.32f}},
    {WALKER, BODY, {0, 1.62f, 0}, {0.3f, 0.32f, 0.3f}},
    {WALKER, BODY, {0.35f, 1.15f, 0.3f}, {0.12f, 0.14f, 0.9f}},
    {WALKER, LEFT_LEG, {0.15f, 0.4f, 0}, {0.22f, 0.8f, 0.24f}},
    {WALKER, RIGHT_LEG, {-0.15f, 0.4f, 0}, {0.22f, 0.8f, 0.24f}},
};

void shapes_make(Shape shapes[SHAPES]) {
    static const int corners[36] = {4, 5, 7, 4, 7, 6, 1, 0, 2, 1, 2, 3, 5, 1, 3, 5, 3, 7,
                                    0, 4, 6, 0, 6, 2, 6, 7, 3, 6, 3, 2, 0, 1, 5, 0, 5, 4};
    for (size_t box = 0; box < sizeof BOXES / sizeof BOXES[0]; box++) {
        Shape *shape = &shapes[BOXES[box].shape];
        for (int i = 0; i < 36; i++)
            shape->indices[shape->index_count++] = (uint16_t)(shape->vertex_count + corners[i]);
        for (int corner = 0; corner < 8; corner++) {
            int vertex = shape->vertex_count++;
            for (int axis = 0; axis < 3; axis++)
                shape->positions[vertex][axis] =
                    BOXES[box].center[axis] +
                    BOXES[box].size[axis] * (corner >> axis & 1 ? 0.5f : -0.5f);
            shape->joints[vertex][0] = (uint8_t)BOXES[box].joint;
            shape->weights[vertex][0] = corner & 2 ? 0.5f : 1;
            shape->weights[vertex][1] = 1 - shape->weights[vertex][0];
        }
    }
}
