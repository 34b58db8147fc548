#include "tutorial_way.h"

#include "bench.h"

enum { CUBE_CORNERS = 36, FLOOR_CORNERS = 6 };

static GLuint make_program(const Gl *gl, const char *color) {
    const char *vertex =
        "#version 330 core\n"
        "layout(location = 0) in vec3 position; layout(location = 1) in vec2 coordinates;"
        "uniform mat4 camera; uniform mat4x3 model; out vec2 uv;"
        "void main() { uv = coordinates;"
        "gl_Position = camera * vec4(model * vec4(position, 1), 1); }";
    const char *fragment[] = {
        "#version 330 core\n"
        "in vec2 uv; uniform sampler2D image; out vec4 color; void main() { color =",
        color, "; }"};
    GLuint program = gl->CreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = gl->CreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        gl->ShaderSource(shader, i ? 3 : 1, i ? fragment : &vertex, NULL);
        gl->CompileShader(shader);
        gl->AttachShader(program, shader);
        gl->DeleteShader(shader);
    }
    gl->LinkProgram(program);
    GLint linked = 0;
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    must(linked, NULL);
    return program;
}

TutorialWay tutorial_way_create(Stage *stage) {
    const Gl *gl = &stage->display.renderer.gpu.gl;
    TutorialWay way = {.programs = {make_program(gl, "texture(image, uv)"),
                                    make_program(gl, "vec4(1, 0.8, 0.2, 1)")}};
    Vertex corners[CUBE_CORNERS + FLOOR_CORNERS];
    for (uint32_t i = 0; i < COUNT_OF(corners); i++) {
        const Mesh *mesh =
            scene_mesh_of(&stage->level.scene, i < CUBE_CORNERS ? 0 : stage->level.floor);
        corners[i] = mesh->vertices[mesh->triangles[i % CUBE_CORNERS / 3][i % 3]];
    }
    gl->GenVertexArrays(1, &way.vertex_array);
    gl->BindVertexArray(way.vertex_array);
    gl->GenBuffers(1, &way.buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, way.buffer);
    gl->BufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    for (GLuint i = 0; i < 2; i++) {
        gl->EnableVertexAttribArray(i);
        gl->VertexAttribPointer(i, i ? 2 : 3, GL_FLOAT, GL_FALSE, sizeof(Vertex),
                                gl_offset(i ? offsetof(Vertex, uv) : 0));
    }
    return way;
}

// Returns the place of the model matrix.
static GLint use(const Gl *gl, GLuint program, const View *view) {
    const Plane rows[4] = {view->x, view->y, view->z, view->w};
    float matrix[4][4];
    for (int i = 0; i < 4; i++) {
        vec3_store(rows[i].normal, matrix[i]);
        matrix[i][3] = (float)(rows[i].offset - vec3_dot(rows[i].normal, view->eye));
    }
    gl->UseProgram(program);
    gl->UniformMatrix4fv(gl->GetUniformLocation(program, "camera"), 1, GL_TRUE, matrix[0]);
    return gl->GetUniformLocation(program, "model");
}

static void bind_texture_of(Stage *stage, Slot slot) {
    GpuContext *gpu = &stage->display.renderer.gpu;
    const Material *material = &scene_mesh_of(&stage->level.scene, slot)->parts[0].material;
    must(uploads_bind_texture(&gpu->uploads, &gpu->gl, UNIT_TEXTURE, &material->base,
                              gpu->limits.texture_side),
         NULL);
}

void tutorial_way_draw(const TutorialWay *way, Stage *stage, const Camera *camera) {
    const Target *target = &stage->display.renderer.target;
    const Gl *gl = &stage->display.renderer.gpu.gl;
    GlCache cache = {.gl = gl};
    const Scene *scene = &stage->level.scene;
    View view = view_from_camera(camera, (Region){.rect = {0, 0, target->width, target->height}});
    view = view_with_depth_range(&view, camera->position.y / 4, 4000);
    canvas_bind(&target->canvas, &cache, view.region.rect);
    pass_clear_all(&cache, (const float[4]){0.1f, 0.1f, 0.1f, 1});
    gl->BindVertexArray(way->vertex_array);

    GLint model = use(gl, way->programs[0], &view);
    PassState state = {.depth_compare = COMPARE_LESS, .writes_depth = true};
    pass_apply(&cache, &state);
    bind_texture_of(stage, stage->level.floor);
    gl->UniformMatrix4x3fv(model, 1, GL_TRUE, scene->transforms[stage->level.floor].rows[0]);
    gl->DrawArrays(GL_TRIANGLES, CUBE_CORNERS, FLOOR_CORNERS);

    bind_texture_of(stage, 0);
    // The selected apart from the rest, so that the stencil state changes only once.
    for (int selected = 0; selected < 2; selected++) {
        for (Slot slot = 0; slot < stage->level.floor; slot++) {
            if (scene->entities[slot].selected == selected) {
                gl->UniformMatrix4x3fv(model, 1, GL_TRUE, scene->transforms[slot].rows[0]);
                gl->DrawArrays(GL_TRIANGLES, 0, CUBE_CORNERS);
            }
        }
        state.stencil = (StencilState){COMPARE_ALWAYS,        1, 0xFF, 0xFF, {.passes = OP_REPLACE},
                                       {.passes = OP_REPLACE}};
        pass_apply(&cache, &state);
    }

    model = use(gl, way->programs[1], &view);
    pass_apply(
        &cache,
        &(PassState){.stencil = {.compare = COMPARE_NOT_EQUAL, .reference = 1, .read_mask = 0xFF}});
    for (uint32_t i = 0; i < scene->selected_count; i++) {
        Transform larger = scene->transforms[scene->selected[i]];
        for (int axis = 0; axis < 3; axis++)
            larger.rows[axis][axis] *= 1.1f;
        gl->UniformMatrix4x3fv(model, 1, GL_TRUE, larger.rows[0]);
        gl->DrawArrays(GL_TRIANGLES, 0, CUBE_CORNERS);
    }
    gl->Finish();
    must(gl->GetError() == GL_NO_ERROR, NULL);
}

void tutorial_way_free(TutorialWay *way, Stage *stage) {
    const Gl *gl = &stage->display.renderer.gpu.gl;
    gl->DeleteProgram(way->programs[0]);
    gl->DeleteProgram(way->programs[1]);
    gl->DeleteVertexArrays(1, &way->vertex_array);
    gl->DeleteBuffers(1, &way->buffer);
}
