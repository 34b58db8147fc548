// The shape of the mask through which a view shows: its whole rectangle, a frame around a hole, a
// circle, or a rectangle with rounded corners.
#pragma once

typedef enum { SHAPE_FULL, SHAPE_FRAME, SHAPE_CIRCLE, SHAPE_ROUNDED } Shape;
