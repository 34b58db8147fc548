// What a view shows within its rectangle.
#pragma once

typedef enum { SHAPE_FULL, SHAPE_FRAME, SHAPE_CIRCLE, SHAPE_ROUNDED } Shape;
