// A game of its own, on GLFW, that takes its picking and outlines from libpicket.
// Click a pyramid to select it, Shift+click to add one, or drag a box.
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLCOREARB
#include <GLFW/glfw3.h>
#include <math.h>
#include <picket.h>
#include <stdio.h>
#include <stdlib.h>

enum { UNITS = 5 };

static const float CORNERS[][3] = {{-1, 0, 1}, {1, 0, 1}, {1, 0, -1}, {-1, 0, -1}, {0, 2, 0}};
static const uint32_t INDICES[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
// From (0, 6, 8), looking at the origin.
static const float VIEW[16] = {1, 0, 0, 0, 0, 0.8f, 0.6f, 0, 0, -0.6f, 0.8f, 0, 0, 0, -10, 1};

typedef struct {
    PicketWorld *world;
    PicketEntity units[UNITS];
    double press_x, press_y;
} Game;

static void check(PicketStatus status) {
    if (status != PICKET_OK) {
        fprintf(stderr, "picket: %s\n", picket_status_text(status));
        exit(EXIT_FAILURE);
    }
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers) {
    Game *game = glfwGetWindowUserPointer(window);
    if (button != GLFW_MOUSE_BUTTON_LEFT)
        return;
    if (action == GLFW_PRESS) {
        glfwGetCursorPos(window, &game->press_x, &game->press_y);
        return;
    }
    double x = 0, y = 0;
    glfwGetCursorPos(window, &x, &y);
    PicketHit hit;
    PicketList taken = {&hit.entity, 1};
    if (hypot(x - game->press_x, y - game->press_y) < 5)
        check(picket_pick_point(game->world, (float)x, (float)y, 4, &hit));
    else
        check(picket_pick_box(game->world, (float)game->press_x, (float)game->press_y, (float)x,
                              (float)y, PICKET_BOX_THROUGH, &taken));
    check(picket_select(game->world,
                        modifiers & GLFW_MOD_SHIFT ? PICKET_SELECT_ADD : PICKET_SELECT_REPLACE,
                        taken.entities, taken.count));
}

static void add_units(Game *game) {
    PicketMeshOptions pyramid = picket_mesh_options();
    pyramid.positions = CORNERS[0];
    pyramid.vertex_count = sizeof CORNERS / sizeof CORNERS[0];
    pyramid.indices = INDICES;
    pyramid.index_count = sizeof INDICES / sizeof INDICES[0];
    PicketEntityOptions unit = picket_entity_options();
    check(picket_world_create(&game->world));
    check(picket_mesh_create(game->world, &pyramid, &unit.mesh));
    for (int i = 0; i < UNITS; i++)
        check(picket_entity_add(game->world, &unit, &game->units[i]));
}

static GLuint start_renderer(void) {
    const char *sources[] = {
        "#version 330 core\n"
        "layout(location = 0) in vec3 corner; uniform mat4 model, view, projection; out vec3 at;"
        "void main() { at = vec3(model * vec4(corner, 1)); gl_Position = projection * view * "
        "vec4(at, 1); }",
        "#version 330 core\n"
        "in vec3 at; out vec4 color;"
        "void main() { vec3 normal = normalize(cross(dFdx(at), dFdy(at)));"
        "color = vec4(vec3(0.2, 0.45, 0.8) * (0.75 + 0.4 * normal.x), 1); }"};
    GLuint program = glCreateProgram(), vertex_array = 0, buffers[2];
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &sources[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    glGenBuffers(2, buffers);
    glBindBuffer(GL_ARRAY_BUFFER, buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, sizeof CORNERS, CORNERS, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof INDICES, INDICES, GL_STATIC_DRAW);
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnable(GL_DEPTH_TEST);
    glClearColor(0.1f, 0.1f, 0.1f, 1);
    return program;
}

// Picket gets the very matrices that are drawn with. The state set above is never set again.
static void draw_scene(const Game *game, GLuint program, int width, int height) {
    const float projection[16] = {[0] = 2.0f * (float)height / (float)width,
                                  [5] = 2,
                                  [10] = -1.02f,
                                  [11] = -1,
                                  [14] = -2.02f};
    check(picket_camera_set(game->world, VIEW, projection, width, height));
    glUniformMatrix4fv(glGetUniformLocation(program, "view"), 1, GL_FALSE, VIEW);
    glUniformMatrix4fv(glGetUniformLocation(program, "projection"), 1, GL_FALSE, projection);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (int i = 0; i < UNITS; i++) {
        float turn = 0.4f * (float)glfwGetTime() + (float)i, x = 2 * (float)(i - 2),
              z = i % 2 ? -2.5f : 0;
        const float model[16] = {cosf(turn), 0, -sinf(turn), 0, 0, 1, 0, 0,
                                 sinf(turn), 0, cosf(turn),  0, x, 0, z, 1};
        check(picket_entity_move(game->world, game->units[i], model));
        glUniformMatrix4fv(glGetUniformLocation(program, "model"), 1, GL_FALSE, model);
        glDrawElements(GL_TRIANGLES, sizeof INDICES / sizeof INDICES[0], GL_UNSIGNED_INT, NULL);
    }
}

int main(void) {
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_SAMPLES, 4);
    GLFWwindow *window = glfwCreateWindow(800, 600, "libpicket example", NULL, NULL);
    if (!window) {
        fputs("cannot open a window with OpenGL 3.3\n", stderr);
        return EXIT_FAILURE;
    }
    glfwMakeContextCurrent(window);
    Game game = {0};
    add_units(&game);
    glfwSetWindowUserPointer(window, &game);
    glfwSetMouseButtonCallback(window, on_button);
    GLuint program = start_renderer();
    PicketOutliner *outliner = NULL;
    check(picket_outliner_create(game.world, glfwGetProcAddress, &outliner));

    while (!glfwWindowShouldClose(window) && !glfwGetKey(window, GLFW_KEY_ESCAPE)) {
        int width = 0, height = 0;
        glfwGetFramebufferSize(window, &width, &height);
        glViewport(0, 0, width, height);
        glfwGetWindowSize(window, &width, &height); // the pointer's units
        if (width && height) {
            draw_scene(&game, program, width, height);
            check(picket_outliner_draw(outliner, NULL));
        }
        glfwSwapBuffers(window);
        glfwWaitEventsTimeout(1.0 / 60);
    }
    picket_outliner_destroy(outliner);
    picket_world_destroy(game.world);
    glfwTerminate();
    return EXIT_SUCCESS;
}
