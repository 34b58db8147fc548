// A game written for release 1.1. It calls every function of the picket.h beside it, and uses every
// field, so it runs only on a library that has kept their names, layouts and meanings.
#define GL_GLEXT_PROTOTYPES
#include "picket.h"

#include <SDL.h>
#include <SDL_opengl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == PICKET_OK)

enum { SIDE = 80, MIDDLE = SIDE / 2, YELLOW = 0xFFD23C, DIM_YELLOW = 0x665418 };

// The camera is orthographic, with 10 pixels to the unit and the near plane at z = 10.
static const float VIEW[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
static const float PROJECTION[16] = {[0] = 0.25f, [5] = 0.25f, [10] = -0.1f, [15] = 1};
// This view shows everything 20 pixels further left.
static const float PANNED[16] = {[0] = 1, [5] = 1, [10] = 1, [12] = -2, [15] = 1};

// The square has a side of 2 and faces +Z. Each vertex is a position and a texture coordinate.
static const float SQUARE[4][5] = {
    {-1, -1, 0, 0, 0}, {1, -1, 0, 1, 0}, {1, 1, 0, 1, 1}, {-1, 1, 0, 0, 1}};

typedef struct {
    PicketWorld *world;
    PicketMesh square;
} Game;

static void check(bool holds, const char *what, int line) {
    if (holds)
        return;
    fprintf(stderr, "host.c:%d: %s\n", line, what);
    exit(1);
}

static PicketMeshOptions square_options(void) {
    PicketMeshOptions options = picket_mesh_options();
    CHECK(options.cutoff == 0.5f && !options.two_sided);
    options.positions = SQUARE[0];
    options.position_stride = sizeof SQUARE[0];
    options.vertex_count = 4;
    options.index_count = 6;
    return options;
}

static Game open_game(void) {
    Game game = {0};
    PicketMeshOptions options = square_options();
    OK(picket_world_create(&game.world));
    OK(picket_mesh_create_16(game.world, &options, (uint16_t[]){0, 1, 2, 0, 2, 3}, &game.square));
    OK(picket_camera_set(game.world, VIEW, PROJECTION, SIDE, SIDE));
    return game;
}

static PicketEntity add(Game game, float x, float z) {
    PicketEntityOptions options = picket_entity_options();
    PicketEntity entity = 0;
    options.mesh = game.square;
    options.matrix[12] = x;
    options.matrix[14] = z;
    OK(picket_entity_add(game.world, &options, &entity));
    return entity;
}

static void place(Game game, PicketEntity entity, float x, float z, float scale) {
    const float matrix[16] = {[0] = scale, [5] = scale, [10] = scale, [12] = x, [14] = z, [15] = 1};
    OK(picket_entity_move(game.world, entity, matrix));
}

static PicketEntity unit_at(Game game, float x) {
    PicketHit hit;
    OK(picket_pick_ray(game.world, (float[]){x, 0.1f, 9}, (float[]){0, 0, -1}, &hit));
    return hit.entity;
}

// `entity` may be 0, for an empty selection.
static bool selects_only(Game game, PicketEntity entity) {
    PicketList list;
    OK(picket_selected(game.world, &list));
    return entity ? list.count == 1 && list.entities[0] == entity : list.count == 0;
}

static void check_errors(void) {
    PicketWorld *world = NULL;
    PicketHit hit;
    CHECK(picket_version()[0] == PICKET_VERSION[0]);
    CHECK(strstr(picket_status_text(PICKET_ERROR_MEMORY), "memory"));
    CHECK(picket_world_create(NULL) == PICKET_ERROR_ARGUMENT);
    OK(picket_world_create(&world));
    CHECK(!picket_world_error(world)[0]);
    CHECK(picket_pick_point(world, 0, 0, 0, &hit) == PICKET_ERROR_NO_CAMERA);
    CHECK(picket_world_error(world)[0]);
    CHECK(picket_camera_set(world, VIEW, PROJECTION, 1 << 30, SIDE) == PICKET_ERROR_LIMIT);
    picket_world_destroy(world);
}

// The fence is two-sided, and its left half is cut out.
static PicketEntity add_fence(Game game, PicketMesh *mesh, void *user) {
    static const uint8_t pixels[] = {255, 255, 255, 150, 255, 255, 255, 255};
    PicketMeshOptions shape = square_options();
    shape.indices = (const uint32_t[]){0, 1, 2, 0, 2, 3};
    shape.two_sided = shape.cutout_clamped = true;
    shape.cutout_pixels = pixels;
    shape.cutout_width = 2;
    shape.cutout_height = 1;
    shape.cutoff = 0.75f;
    shape.uvs = SQUARE[0] + 3;
    shape.uv_stride = sizeof SQUARE[0];
    OK(picket_mesh_create(game.world, &shape, mesh));
    PicketEntityOptions options = picket_entity_options();
    PicketEntity fence = 0;
    CHECK(options.selectable && options.outline_color == PICKET_DEFAULT_COLOR);
    options.mesh = *mesh;
    options.matrix[14] = 2;
    options.user = user;
    OK(picket_entity_add(game.world, &options, &fence));
    return fence;
}

static void check_picks(void) {
    Game game = open_game();
    PicketWorld *world = game.world;
    PicketMesh cut = 0;
    PicketEntity back = add(game, 0, 0), fence = add_fence(game, &cut, &game);
    PicketHit hit;
    PicketList list;
    CHECK(picket_entity_user(world, fence) == &game && !picket_entity_user(world, back));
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

    const float vulkan[16] = {[0] = 0.25f, [5] = -0.25f, [10] = 0.05f, [14] = 0.5f, [15] = 1};
    OK(picket_world_set_clip_space(world, PICKET_CLIP_ZERO_TO_ONE | PICKET_CLIP_REVERSED |
                                              PICKET_CLIP_Y_DOWN));
    OK(picket_camera_set(world, VIEW, vulkan, SIDE, SIDE));
    OK(picket_pick_point(world, 45, 32, 0, &hit));
    CHECK(hit.entity == fence && hit.position[1] == 0.75f && hit.distance == 8);

    CHECK(picket_mesh_destroy(world, cut) == PICKET_ERROR_IN_USE);
    OK(picket_entity_set_mesh(world, fence, game.square));
    CHECK(unit_at(game, -0.5f) == fence);
    OK(picket_mesh_destroy(world, cut));
    OK(picket_entity_remove(world, fence));
    CHECK(!picket_entity_exists(world, fence) && picket_entity_exists(world, back));
    CHECK(picket_entity_remove(world, fence) == PICKET_ERROR_STALE_ID);
    picket_world_destroy(world);
}

static void check_skins(void) {
    const float weights[16] = {[0] = 1, [4] = 1, [8] = 1, [12] = 1};
    const float wide[4][3] = {{-3, -1, 0}, {3, -1, 0}, {3, 1, 0}, {-3, 1, 0}};
    Game game = open_game();
    PicketEntity unit = add(game, 0, 0);
    // The second joint moves 2 to the left. It holds the left edge, and then the whole square.
    float pose[32];
    memcpy(pose, VIEW, sizeof VIEW);
    memcpy(pose + 16, PANNED, sizeof PANNED);
    OK(picket_mesh_set_skin(game.world, game.square, (uint16_t[16]){[0] = 1, [12] = 1}, weights,
                            2));
    OK(picket_entity_set_pose(game.world, unit, pose, 2));
    CHECK(unit_at(game, -2.9f) == unit && unit_at(game, 0.9f) == unit && !unit_at(game, -3.1f));
    OK(picket_mesh_set_skin_8(game.world, game.square,
                              (uint8_t[16]){[0] = 1, [4] = 1, [8] = 1, [12] = 1}, weights, 2));
    CHECK(unit_at(game, -2.9f) == unit && !unit_at(game, -0.9f));
    OK(picket_entity_set_pose(game.world, unit, NULL, 0));
    CHECK(unit_at(game, 0.9f) == unit && !unit_at(game, -1.1f));
    OK(picket_mesh_update(game.world, game.square, wide[0], 0));
    CHECK(unit_at(game, 2.9f) == unit && !unit_at(game, 3.1f));
    picket_world_destroy(game.world);
}

static void check_queries(void) {
    const float origin[3] = {0.5f, -0.25f, 9}, down[3] = {0, 0, -1};
    Game game = open_game();
    PicketWorld *world = game.world;
    PicketEntity ground = add(game, 0, 0), hull = add(game, 2, 1), turret = add(game, 0, 2);
    PicketQuery query = picket_query();
    PicketContact contact;
    PicketList list;
    OK(picket_entity_set_owner(world, turret, hull));
    OK(picket_entity_set_layers(world, hull, 2));
    OK(picket_query_ray(world, &query, origin, down, &contact));
    CHECK(contact.entity == hull && contact.part == turret && contact.triangle == 0);
    CHECK(contact.position[0] == 0.5f && contact.normal[2] == 1 && contact.distance == 7);
    query.ignore = turret;
    OK(picket_query_ray(world, &query, origin, down, &contact));
    CHECK(contact.entity == ground && contact.part == ground);
    query.max_distance = 8;
    OK(picket_query_ray(world, &query, origin, down, &contact));
    CHECK(!contact.entity);

    query = picket_query();
    query.targets = 1;
    OK(picket_query_box(world, &query, 0, 0, 79, 79, PICKET_BOX_VISIBLE, &list));
    CHECK(list.count == 0);
    query.layers = 1;
    OK(picket_query_box(world, &query, 0, 0, 79, 79, PICKET_BOX_VISIBLE, &list));
    CHECK(list.count == 1 && list.entities[0] == ground);
    OK(picket_entity_set_visible(world, hull, false));
    CHECK(unit_at(game, 0) == ground && !unit_at(game, 2));

    query = picket_query();
    query.camera = (PicketCamera){PANNED, PROJECTION, SIDE, SIDE};
    OK(picket_query_point(world, &query, 15, 35, 0, &contact));
    CHECK(contact.entity == ground && contact.triangle == 1);
    place(game, ground, 0, 0, 0.01f);
    OK(picket_query_point(world, &query, 21, 40, 4, &contact));
    CHECK(!contact.entity);
    query.finds_specks = true;
    OK(picket_query_point(world, &query, 21, 40, 4, &contact));
    CHECK(contact.entity == ground);
    picket_world_destroy(world);
}

static void check_selection(void) {
    Game game = open_game();
    PicketWorld *world = game.world;
    PicketEntity left = add(game, -2, 0), right = add(game, 2, 0);
    picket_select_all(world);
    OK(picket_select(world, PICKET_SELECT_REMOVE, &left, 1));
    CHECK(picket_is_selected(world, right) && !picket_is_selected(world, left));
    OK(picket_select(world, PICKET_SELECT_TOGGLE, (PicketEntity[]){left, 0, right}, 3));
    CHECK(selects_only(game, left));
    picket_select_none(world);
    OK(picket_select(world, PICKET_SELECT_ADD, &right, 1));
    CHECK(selects_only(game, right));
    OK(picket_entity_set_selectable(world, right, false));
    CHECK(selects_only(game, 0));
    OK(picket_select(world, PICKET_SELECT_REPLACE, (PicketEntity[]){left, right}, 2));
    CHECK(selects_only(game, left));
    picket_world_destroy(world);
}

static void click(PicketSelector *selector, float x, unsigned modifiers, double seconds) {
    OK(picket_selector_pointer(selector, PICKET_POINTER_DOWN, x, MIDDLE, modifiers, seconds));
    OK(picket_selector_pointer(selector, PICKET_POINTER_UP, x, MIDDLE, modifiers, seconds));
}

static void check_clicks_and_groups(void) {
    Game game = open_game();
    PicketWorld *world = game.world;
    PicketEntity left = add(game, -3, 0), middle = add(game, 0, 0), right = add(game, 3, 0);
    PicketSelector *selector = NULL;
    PicketQuery query = picket_query();
    bool twice = true;
    OK(picket_selector_create(world, NULL, &selector));
    OK(picket_entity_set_kind(world, middle, 7));
    click(selector, 10, 0, 1);
    CHECK(selects_only(game, left));
    OK(picket_selector_group(selector, 3, PICKET_CTRL, 1, NULL));
    click(selector, 10, 0, 1.1);
    CHECK(picket_is_selected(world, right) && !picket_is_selected(world, middle));
    click(selector, 40, PICKET_SHIFT, 2);
    CHECK(picket_is_selected(world, right) && picket_is_selected(world, middle));
    OK(picket_selector_group(selector, 3, 0, 3, &twice));
    CHECK(selects_only(game, left) && !twice);
    OK(picket_selector_group(selector, 3, 0, 3.1, &twice));
    CHECK(twice);
    query.camera = (PicketCamera){PANNED, PROJECTION, SIDE, SIDE};
    OK(picket_selector_set_query(selector, &query));
    click(selector, 45, 0, 4);
    CHECK(selects_only(game, right));
    picket_selector_destroy(selector);
    picket_world_destroy(world);
}

static void check_previews(void) {
    Game game = open_game();
    PicketEntity left = add(game, -3, 0), right = add(game, 3, 0), covered = add(game, 3, -1);
    PicketSelectorOptions options = picket_selector_options();
    PicketSelector *selector = NULL;
    PicketPreview preview;
    CHECK(!options.toggles && options.box_rule == PICKET_BOX_THROUGH && options.tolerance == 4 &&
          options.double_click_seconds == 0.3);
    options.toggles = true;
    options.box_rule = PICKET_BOX_VISIBLE;
    options.tolerance = 8;
    OK(picket_selector_create(game.world, &options, &selector));
    OK(picket_entity_set_priority(game.world, right, 1));
    OK(picket_entity_set_priority(game.world, covered, 2));
    OK(picket_selector_pointer(selector, PICKET_POINTER_MOVE, 26, MIDDLE, 0, 0));
    OK(picket_selector_preview(selector, 0, &preview));
    CHECK(preview.hovered == left && !preview.has_box);
    OK(picket_selector_pointer(selector, PICKET_POINTER_LEAVE, 0, 0, 0, 0));
    OK(picket_selector_preview(selector, 0, &preview));
    CHECK(!preview.hovered);
    OK(picket_selector_pointer(selector, PICKET_POINTER_DOWN, 1, 2, 0, 1));
    OK(picket_selector_pointer(selector, PICKET_POINTER_MOVE, 78, 70, 0, 1));
    OK(picket_selector_preview(selector, 0, &preview));
    CHECK(preview.has_box && preview.x0 == 1 && preview.y0 == 2 && preview.x1 == 78 &&
          preview.y1 == 70);
    CHECK(preview.targets.count == 1 && preview.targets.entities[0] == right);
    OK(picket_selector_pointer(selector, PICKET_POINTER_CANCEL, 78, 70, 0, 1));
    OK(picket_selector_pointer(selector, PICKET_POINTER_UP, 78, 70, 0, 1));
    CHECK(selects_only(game, 0));
    click(selector, 10, 0, 2);
    click(selector, 70, 0, 3);
    click(selector, 10, 0, 4);
    CHECK(selects_only(game, right));
    picket_selector_destroy(selector);
    picket_world_destroy(game.world);
}

static void clear(double depth) {
    glClearDepth(depth);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
}

// Returns the colour that is `offset` pixels right of the centre.
static uint32_t color_at(int offset) {
    uint8_t color[4];
    glReadPixels(MIDDLE + offset, MIDDLE, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, color);
    CHECK(glGetError() == GL_NO_ERROR);
    return (uint32_t)(color[0] << 16 | color[1] << 8 | color[2]);
}

// These two draw over a black frame whose depth is `depth`.
static uint32_t drawn(PicketOutliner *outliner, const PicketOutlineOptions *options, double depth,
                      int offset) {
    clear(depth);
    OK(picket_outliner_draw(outliner, options));
    CHECK(!picket_outliner_error(outliner)[0]);
    return color_at(offset);
}

static uint32_t drawn_by(PicketOutliner *outliner, const PicketOutlinePass *pass, double depth,
                         int offset) {
    clear(depth);
    OK(picket_outliner_draw_pass(outliner, NULL, pass));
    return color_at(offset);
}

static void check_styles(Game game, PicketOutliner *outliner, PicketEntity unit) {
    CHECK(drawn(outliner, NULL, 1, 12) == YELLOW && !drawn(outliner, NULL, 1, 13));
    PicketOutlineOptions options = picket_outline_options();
    CHECK(options.style == PICKET_STYLE_CRISP && options.hidden == PICKET_HIDDEN_DIM);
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
    OK(picket_entity_set_outline_color(game.world, unit, 0x00FF00));
    options.style = PICKET_STYLE_CLASSIC;
    options.scale = 2;
    CHECK(drawn(outliner, &options, 1, 19) == 0xFF00 && !drawn(outliner, &options, 1, 20));
    options.style = PICKET_STYLE_CAD;
    options.margin = 0.5f;
    CHECK(drawn(outliner, &options, 1, 14) == 0xFF00 && !drawn(outliner, &options, 1, 15));

    GLubyte stencil = 0;
    glClearStencil(0xFF);
    drawn(outliner, &options, 1, 0);
    glClearStencil(0);
    glReadPixels(MIDDLE, MIDDLE, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &stencil);
    CHECK(stencil == (0xFF & ~PICKET_STENCIL_BIT));
}

// The selected unit's own colour is green.
static void check_passes(Game game, PicketOutliner *outliner, PicketEntity unit) {
    PicketOutlinePass pass = picket_outline_pass();
    CHECK(drawn_by(outliner, &pass, 1, 12) == 0x00FF00);
    pass.one_color = true;
    CHECK(drawn_by(outliner, &pass, 1, 12) == YELLOW);
    pass.only_hidden = true;
    CHECK(!drawn_by(outliner, &pass, 1, 12) && drawn_by(outliner, &pass, 0, 12) == YELLOW);
    pass = picket_outline_pass();
    pass.linear_color = (const float[]){1, 0, 0.2f};
    pass.camera = (PicketCamera){PANNED, PROJECTION, SIDE, SIDE};
    CHECK(drawn_by(outliner, &pass, 1, -8) == 0xFF0033);
    picket_select_none(game.world);
    CHECK(!drawn_by(outliner, &pass, 1, -8));
    pass.list = &(PicketList){(PicketEntity[]){0, unit}, 2};
    CHECK(drawn_by(outliner, &pass, 1, -8) == 0xFF0033);
    OK(picket_entity_set_outline_color(game.world, unit, PICKET_DEFAULT_COLOR));
}

// Each rule for crowds adds or removes a ring at one pixel, beside a second unit behind the first.
static void check_crowds(Game game, PicketOutliner *outliner) {
    PicketEntity other = add(game, 0, -1);
    PicketOutlinePass pass = picket_outline_pass();
    picket_select_all(game.world);
    place(game, other, 1, -1, 1);
    CHECK(drawn_by(outliner, &pass, 1, 11));
    pass.merged = true;
    CHECK(!drawn_by(outliner, &pass, 1, 11));
    pass.merged = false;
    place(game, other, 1.2f, -1, 0.4f);
    CHECK(drawn_by(outliner, &pass, 1, 11));
    pass.spares_small = true;
    CHECK(!drawn_by(outliner, &pass, 1, 11));
    pass.spares_small = false;
    place(game, other, 0, -1, 0.4f);
    CHECK(!drawn_by(outliner, &pass, 0.5, 5));
    pass.shows_buried = true;
    CHECK(drawn_by(outliner, &pass, 0.5, 5));
    pass.shows_buried = false;
    place(game, other, 2, -1, 0.01f);
    CHECK(!drawn_by(outliner, &pass, 1, 21));
    pass.keeps_specks = true;
    CHECK(drawn_by(outliner, &pass, 1, 21));
}

static void check_framebuffer_without_depth(PicketOutliner *outliner) {
    static const float near_wall[SIDE * SIDE];
    PicketOutlinePass pass = picket_outline_pass();
    PicketOutlineOptions options = picket_outline_options();
    GLuint framebuffer = 0, color = 0;
    CHECK(picket_outliner_finds_depth(outliner));
    glGenRenderbuffers(1, &color);
    glBindRenderbuffer(GL_RENDERBUFFER, color);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, SIDE, SIDE);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
    CHECK(!picket_outliner_finds_depth(outliner) && drawn_by(outliner, &pass, 0, 12) == YELLOW);
    glGenTextures(1, &pass.depth_texture);
    glBindTexture(GL_TEXTURE_2D, pass.depth_texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, SIDE, SIDE, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, near_wall);
    CHECK(drawn_by(outliner, &pass, 1, 12) == DIM_YELLOW);
    options.style = PICKET_STYLE_CLASSIC;
    CHECK(picket_outliner_draw(outliner, &options) == PICKET_ERROR_GRAPHICS);
    CHECK(strstr(picket_outliner_error(outliner), "stencil"));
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

static void check_outlines(void) {
    Game game = open_game();
    PicketEntity unit = add(game, 0, 0);
    PicketOutliner *outliner = NULL;
    open_context();
    picket_select_all(game.world);
    OK(picket_outliner_create(game.world, SDL_GL_GetProcAddress, &outliner));
    check_styles(game, outliner, unit);
    check_passes(game, outliner, unit);
    check_crowds(game, outliner);
    check_framebuffer_without_depth(outliner);
    picket_outliner_destroy(outliner);
    picket_world_destroy(game.world);
    SDL_Quit();
}

int main(void) {
    check_errors();
    check_picks();
    check_skins();
    check_queries();
    check_selection();
    check_clicks_and_groups();
    check_previews();
    check_outlines();
    return 0;
}
