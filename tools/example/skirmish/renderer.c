#include "renderer.h"

#include <stddef.h>
#include <stdlib.h>

#ifdef __EMSCRIPTEN__
#include <GLES3/gl3.h>
#define VERSION "#version 300 es\nprecision highp float;\n"
#else
#define GL_GLEXT_PROTOTYPES
#include <SDL.h>
#include <SDL_opengl.h>
#define VERSION "#version 330 core\n"
#endif

static const char *const SHADERS[] = {
    VERSION "layout(location = 0) in vec3 position;\n"
            "layout(location = 1) in vec4 weights;\n"
            "layout(location = 2) in uvec4 bones;\n"
            "uniform mat4 world_to_clip, model, joints[3];\n"
            "out vec3 at;\n"
            "void main() {\n"
            "    mat4 skin = joints[bones.x] * weights.x + joints[bones.y] * weights.y;\n"
            "    at = vec3(model * skin * vec4(position, 1));\n"
            "    gl_Position = world_to_clip * vec4(at, 1);\n"
            "}",
    VERSION "uniform vec3 color;\n"
            "in vec3 at;\n"
            "out vec4 shown;\n"
            "void main() {\n"
            "    vec3 normal = normalize(cross(dFdx(at), dFdy(at)));\n"
            "    shown = vec4(color * (0.65 + dot(normal, vec3(0.15, 0.35, 0.05))), 1);\n"
            "}"};

static GLuint upload(const Shape *shape) {
    GLuint vertex_array = 0, buffers[2];
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof *shape, shape, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof shape->indices, shape->indices, GL_STATIC_DRAW);
    // NOLINTBEGIN(performance-no-int-to-ptr): OpenGL takes offsets as pointers
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, (void *)offsetof(Shape, positions));
    glVertexAttribPointer(1, 4, GL_FLOAT, GL_FALSE, 0, (void *)offsetof(Shape, weights));
    glVertexAttribIPointer(2, 4, GL_UNSIGNED_BYTE, 0, (void *)offsetof(Shape, joints));
    // NOLINTEND(performance-no-int-to-ptr)
    for (GLuint i = 0; i < 3; i++)
        glEnableVertexAttribArray(i);
    return vertex_array;
}

Renderer renderer_start(const Shape shapes[SHAPES]) {
    Renderer renderer = {.program = glCreateProgram(), .shapes = shapes};
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &SHADERS[i], NULL);
        glCompileShader(shader);
        glAttachShader(renderer.program, shader);
    }
    glLinkProgram(renderer.program);
    glUseProgram(renderer.program);
    for (int i = 0; i < SHAPES; i++)
        renderer.vertex_arrays[i] = upload(&shapes[i]);
// Set once: Picket leaves all of it as it finds it.
#ifndef __EMSCRIPTEN__
    if (SDL_GL_ExtensionSupported("GL_ARB_clip_control"))
        glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
#endif
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
    glDepthFunc(GL_GREATER);
    glClearColor(0.55f, 0.68f, 0.8f, 1);
    return renderer;
}

void renderer_begin(const Renderer *renderer, Matrix world_to_clip, int width, int height) {
    glViewport(0, 0, width, height);
    glClear(GL_COLOR_BUFFER_BIT);
    glClearBufferfv(GL_DEPTH, 0, &(GLfloat){0});
    glUniformMatrix4fv(glGetUniformLocation(renderer->program, "world_to_clip"), 1, GL_FALSE,
                       world_to_clip.m);
}

void renderer_draw(const Renderer *renderer, int shape, Matrix model, const Matrix *joints,
                   const float color[3]) {
    const Matrix still[JOINTS] = {moved(0, 0, 0), moved(0, 0, 0), moved(0, 0, 0)};
    glUniformMatrix4fv(glGetUniformLocation(renderer->program, "model"), 1, GL_FALSE, model.m);
    glUniformMatrix4fv(glGetUniformLocation(renderer->program, "joints"), JOINTS, GL_FALSE,
                       (joints ? joints : still)->m);
    glUniform3fv(glGetUniformLocation(renderer->program, "color"), 1, color);
    glBindVertexArray(renderer->vertex_arrays[shape]);
    glDrawElements(GL_TRIANGLES, renderer->shapes[shape].index_count, GL_UNSIGNED_SHORT, NULL);
}

void renderer_draw_frame(int x0, int y0, int x1, int y1) {
    int left = x0 < x1 ? x0 : x1, bottom = y0 < y1 ? y0 : y1, width = abs(x1 - x0) + 1,
        height = abs(y1 - y0) + 1;
    const int sides[4][4] = {{left, y0, width, 1},
                             {left, y1, width, 1},
                             {x0, bottom, 1, height},
                             {x1, bottom, 1, height}};
    glEnable(GL_SCISSOR_TEST);
    for (int i = 0; i < 4; i++) {
        glScissor(sides[i][0], sides[i][1], sides[i][2], sides[i][3]);
        glClearBufferfv(GL_COLOR, 0, (const float[]){0, 1, 0, 1});
    }
    glDisable(GL_SCISSOR_TEST);
}
