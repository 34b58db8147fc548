// The game's own renderer, which knows nothing of Picket.
#pragma once

#include "matrix.h"
#include "shapes.h"

typedef struct {
    unsigned program, vertex_arrays[SHAPES];
    const Shape *shapes;
} Renderer;

Renderer renderer_start(const Shape shapes[SHAPES]);
void renderer_begin(const Renderer *renderer, Matrix world_to_clip, int width, int height);
// `joints` is NULL for a rigid shape.
void renderer_draw(const Renderer *renderer, int shape, Matrix model, const Matrix *joints,
                   const float color[3]);
// In pixels from the bottom left.
void renderer_draw_frame(int x0, int y0, int x1, int y1);
