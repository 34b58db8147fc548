// The game's meshes, made of boxes, in the arrays that both its renderer and Picket take.
#pragma once

#include <stdint.h>

enum { BODY, LEFT_LEG, RIGHT_LEG, JOINTS };
enum { GROUND, HULL, TURRET, WALKER, SHAPES };
enum { MOST_BOXES = 8 };
#define HIP_HEIGHT 0.8f

typedef struct {
    float positions[8 * MOST_BOXES][3];
    float weights[8 * MOST_BOXES][4];
    uint8_t joints[8 * MOST_BOXES][4];
    uint16_t indices[36 * MOST_BOXES];
    int vertex_count, index_count;
} Shape;

void shapes_make(Shape shapes[SHAPES]);
