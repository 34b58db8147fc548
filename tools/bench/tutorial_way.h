// The way that stencil outlines are usually taught: a draw call for each crate, one more for each
// selected, and no culling. It draws the stage's scene into the stage's own target.
#pragma once

#include "stage/stage.h"

typedef struct {
    GLuint programs[2], vertex_array, buffer;
} TutorialWay;

// The stage has drawn a frame already.
TutorialWay tutorial_way_create(Stage *stage);
void tutorial_way_draw(const TutorialWay *way, Stage *stage, const Camera *camera);
void tutorial_way_free(TutorialWay *way, Stage *stage);
