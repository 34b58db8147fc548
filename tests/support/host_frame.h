// A frame that a host has drawn, with one selected box, for the outliner to draw over.
#pragma once

#include "host.h"

enum { LEFT = 24, BOTTOM = 10, FRAME_WIDTH = 200, FRAME_HEIGHT = 140 };

typedef struct {
    const Gl *gl;
    PicketWorld *world;
    PicketOutliner *outliner;
    PicketMesh box;
    PicketEntity unit;
    GLuint framebuffers[2], renderbuffers[3];
} Host;

void attach(Host *host, int index, GLenum attachment, GLenum format, int samples);
// The box's front is 20 pixels a side, about the viewport's centre. The frame is black, and a wall
// of depth hides the viewport's right half.
Host open_host(GLenum depth_format, int samples, bool perspective);
void close_host(Host *host);
// So many pixels right of the viewport's centre.
int red_at(const Host *host, int offset);
void assert_ring(const Host *host, int hidden_red);
void wipe(const Host *host);
PicketEntity add_box(const Host *host, float x, float z);
