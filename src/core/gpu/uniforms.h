// A program's uniforms, looked up once when it is linked. Each keeps its last value, so setting it
// to the same again makes no GL call. A zeroed Uniforms is empty.
#pragma once

#include "core/base/array.h"
#include "core/gpu/gl.h"

enum { UNIFORM_NAME_SIZE = 32, UNIFORM_VALUE_SIZE = 16 * sizeof(GLfloat) };

typedef struct {
    char name[UNIFORM_NAME_SIZE];
    GLint location;
    unsigned char value[UNIFORM_VALUE_SIZE]; // it starts as zeros, as OpenGL's does
} Uniform;

typedef ARRAY(Uniform) Uniforms;

// Lists a linked program's active uniforms. Returns false if memory runs out.
bool uniforms_read(Uniforms *uniforms, const Gl *gl, GLuint program);
// Stores a uniform's new value, and returns its location for the GL call that must follow. Returns
// -1 if no call is needed: the value is the same, or the program has no uniform of that name.
GLint uniforms_change(Uniforms *uniforms, const char *name, const void *value, size_t bytes);
