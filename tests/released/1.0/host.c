// A game written for release 1.0. It calls every function of the picket.h beside it, and uses every
// field, so it runs only on a library that has kept their names, layouts and meanings.
#include "picket.h"

#include <SDL.h>
#include <SDL_opengl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == PICKET_OK)

enum { SIDE = 80 };

static void check(bool holds, const char *what, int line) {
    if (holds)
        return;
    fprintf(stderr, "host.c:%d: %s\n", line, what);
    exit(1);
}

static PicketGlFunction load(const char *name) {
    void *address = SDL_GL_GetProcAddress(name);
    PicketGlFunction function = NULL;
    memcpy(&function, &address, sizeof function);
    return function;
}

// A square of side 2 that faces +Z. Its left half is cut out, if asked.
static PicketMesh add_square(PicketWorld *world, bool cut) {
    static const float vertices[4][5] = {
        {-1, -1, 0, 0, 0}, {1, -1, 0, 1, 0}, {1, 1, 0, 1, 1}, {-1, 1, 0, 0, 1}};
    static const uint32_t indices[] = {0, 1, 2, 0, 2, 3};
    static const uint8_t pixels[] = {255, 255, 255, 150, 255, 255, 255, 255};
    PicketMeshOptions options = picket_mesh_options();
    CHECK(options.cutoff == 0.5f && !options.two_sided);
    options.positions = vertices[0];
    options.position_stride = options.uv_stride = sizeof vertices[0];
    options.vertex_count = 4;
    options.indices = indices;
    options.index_count = 6;
    options.two_sided = options.cutout_clamped = cut;
    options.cutout_pixels = cut ? pixels : NULL;
    options.cutout_width = 2;
    options.cutout_height = 1;
    options.cutoff = 0.75f;
    options.uvs = vertices[0] + 3;
    PicketMesh mesh = 0;
    OK(picket_mesh_create(world, &options, &mesh));
    return mesh;
}

static PicketEntity add_entity(PicketWorld *world, PicketMesh mesh, float z, void *user) {
    PicketEntityOptions options = picket_entity_options();
    CHECK(options.selectable && options.outline_color == PICKET_DEFAULT_COLOR);
    options.mesh = mesh;
    options.matrix[14] = z;
    options.user = user;
    PicketEntity entity = 0;
    OK(picket_entity_add(world, &options, &entity));
    return entity;
}

// Orthographic, 10 pixels to the unit, with the near plane at z = 10.
static void set_camera(PicketWorld *world) {
    const float view[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    const float projection[16] = {[0] = 0.25f, [5] = 0.25f, [10] = -0.1f, [15] = 1};
    OK(picket_camera_set(world, view, projection, SIDE, SIDE));
}

static void check_picks(PicketWorld *world, PicketEntity back, PicketEntity fence) {
    PicketHit hit;
    PicketList list;
    CHECK(picket_pick_point(world, 0, 0, 0, &hit) == PICKET_ERROR_NO_CAMERA);
    set_camera(world);
    OK(picket_pick_point(world, 45, 42, 0, &hit));
    CHECK(hit.entity == fence && hit.triangle == 0 && hit.position[2] == 2 && hit.distance == 8);
    OK(picket_pick_point(world, 27, 38, 4, &hit));
    CHECK(hit.entity == back && hit.triangle == 1);
    OK(picket_pick_ray(world, (float[]){0.5f, 0, -5}, (float[]){0, 0, 2}, &hit));
    CHECK(hit.entity == fence && hit.distance == 7);
    OK(picket_pick_box(world, 43, 35, 48, 45, PICKET_BOX_THROUGH, &list));
    CHECK(list.count == 2);
    OK(picket_pick_box(world, 43, 35, 48, 45, PICKET_BOX_VISIBLE, &list));
    CHECK(list.count == 1 && list.entities[0] == fence);
}

static void check_selection(PicketWorld *world, PicketEntity back, PicketEntity fence) {
    PicketList list;
    picket_select_all(world);
    OK(picket_select(world, PICKET_SELECT_REMOVE, &back, 1));
    CHECK(picket_is_selected(world, fence) && !picket_is_selected(world, back));
    OK(picket_select(world, PICKET_SELECT_TOGGLE, (PicketEntity[]){back, 0, fence}, 3));
    CHECK(!picket_is_selected(world, fence) && picket_is_selected(world, back));
    picket_select_none(world);
    OK(picket_select(world, PICKET_SELECT_ADD, &fence, 1));
    OK(picket_entity_set_selectable(world, fence, false));
    OK(picket_selected(world, &list));
    CHECK(list.count == 0);
    OK(picket_select(world, PICKET_SELECT_REPLACE, (PicketEntity[]){back, fence}, 2));
    OK(picket_selected(world, &list));
    CHECK(list.count == 1 && list.entities[0] == back);
}

// The colour so many pixels right of the centre, over a black frame whose depth is `depth`.
static uint32_t drawn(PicketOutliner *outliner, const PicketOutlineOptions *options, double depth,
                      int offset) {
    uint8_t color[4];
    glClearDepth(depth);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    OK(picket_outliner_draw(outliner, options));
    glReadPixels(SIDE / 2 + offset, SIDE / 2, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, color);
    CHECK(glGetError() == GL_NO_ERROR && !picket_outliner_error(outliner)[0]);
    return (uint32_t)(color[0] << 16 | color[1] << 8 | color[2]);
}

static void check_outlines(PicketWorld *world, PicketEntity selected) {
    PicketOutliner *outliner = NULL;
    OK(picket_outliner_create(world, load, &outliner));
    CHECK(drawn(outliner, NULL, 1, 12) == 0xFFD23C && !drawn(outliner, NULL, 1, 13));
    PicketOutlineOptions options = picket_outline_options();
    options.color = 0x0000FF;
    options.width = 6;
    CHECK(drawn(outliner, &options, 1, 15) == 0xFF && drawn(outliner, &options, 0, 15) == 102);
    options.hidden = PICKET_HIDDEN_NONE;
    CHECK(!drawn(outliner, &options, 0, 15));
    options.hidden = PICKET_HIDDEN_XRAY;
    CHECK(drawn(outliner, &options, 0, 0) && !drawn(outliner, &options, 1, 0));
    options.hidden = PICKET_HIDDEN_SAME;
    options.style = PICKET_STYLE_GLOW;
    CHECK(abs((int)drawn(outliner, &options, 0, 16) - 142) <= 3);
    OK(picket_entity_set_outline_color(world, selected, 0x00FF00));
    options.style = PICKET_STYLE_CLASSIC;
    options.scale = 2;
    CHECK(drawn(outliner, &options, 1, 19) == 0xFF00 && !drawn(outliner, &options, 1, 20));
    options.style = PICKET_STYLE_CAD;
    options.margin = 0.5f;
    CHECK(drawn(outliner, &options, 1, 14) == 0xFF00 && !drawn(outliner, &options, 1, 15));
    picket_outliner_destroy(outliner);
}

static void open_context(void) {
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "offscreen", SDL_HINT_OVERRIDE);
    CHECK(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_GL_SetAttribute(SDL_GL_STENCIL_SIZE, 8);
    SDL_Window *window = SDL_CreateWindow("host", 0, 0, SIDE, SIDE, SDL_WINDOW_OPENGL);
    CHECK(window && SDL_GL_CreateContext(window));
}

int main(void) {
    static int mine;
    PicketWorld *world = NULL;
    CHECK(picket_version()[0] == PICKET_VERSION[0]);
    CHECK(strstr(picket_status_text(PICKET_ERROR_MEMORY), "memory"));
    CHECK(picket_world_create(NULL) == PICKET_ERROR_ARGUMENT);
    OK(picket_world_create(&world));
    PicketMesh cut = add_square(world, true);
    PicketEntity back = add_entity(world, add_square(world, false), 0, &mine);
    PicketEntity fence = add_entity(world, cut, 1, NULL);
    CHECK(picket_entity_user(world, back) == &mine);
    OK(picket_entity_move(world, fence,
                          (float[16]){[0] = 1, [5] = 1, [10] = 1, [14] = 2, [15] = 1}));
    check_picks(world, back, fence);
    check_selection(world, back, fence);
    open_context();
    check_outlines(world, back);
    CHECK(picket_mesh_destroy(world, cut) == PICKET_ERROR_IN_USE);
    OK(picket_entity_remove(world, fence));
    CHECK(!picket_entity_exists(world, fence) && picket_entity_exists(world, back));
    CHECK(picket_entity_remove(world, fence) == PICKET_ERROR_STALE_ID);
    OK(picket_mesh_destroy(world, cut));
    picket_world_destroy(world);
    SDL_Quit();
    return 0;
}
