// The overlay beside the OpenGL outliner, on seeded scenes. OpenGL is given the depth that a host
// would have drawn, which here comes from picks.
#include "../support/host_frame.h"
#include "../support/mixed_units.h"
#include "../support/overlay.h"
#include "../support/sprites.h"

#include <cglm/cglm.h>
#include <string.h>

enum { PIXELS = HOST_WIDTH * HOST_HEIGHT };

static Shown shown;
static Color drawn[PIXELS];

typedef struct {
    Host frame; // only its framebuffers are used
    PicketWorld *world;
    PicketOutliner *outliner;
    GLuint depth;
    int painted, differing; // pixels
} Pair;

static Pair open_pair(PicketWorld *world) {
    Pair pair = {.frame = open_host(0, 0, true), .world = world};
    shown = (Shown){0};
    OK(picket_overlay_create(world, &shown.overlay));
    OK(picket_outliner_create(world, window_gl_function, &pair.outliner));
    pair.frame.gl->GenTextures(1, &pair.depth);
    pair.frame.gl->Viewport(0, 0, HOST_WIDTH, HOST_HEIGHT);
    return pair;
}

static void close_pair(Pair *pair) {
    pair->frame.gl->DeleteTextures(1, &pair->depth);
    picket_overlay_destroy(shown.overlay);
    picket_outliner_destroy(pair->outliner);
    picket_world_destroy(pair->world);
    close_host(&pair->frame);
}

static void draw_depth(const Pair *pair, bool is_perspective) {
    static float depths[PIXELS];
    mat4 view, projection, both;
    host_matrices(is_perspective, (float *)view, (float *)projection);
    glm_mat4_mul(projection, view, both);
    for (int i = 0; i < PIXELS; i++) {
        int x = i % HOST_WIDTH, y = HOST_HEIGHT - 1 - i / HOST_WIDTH;
        PicketHit hit;
        vec4 clip;
        OK(picket_pick_point(pair->world, (float)x, (float)y, 0, &hit));
        glm_mat4_mulv(both, (vec4){hit.position[0], hit.position[1], hit.position[2], 1}, clip);
        depths[i] = hit.entity ? clip[2] / clip[3] / 2 + 0.5f : 1;
    }
    const Gl *gl = pair->frame.gl;
    gl->BindTexture(GL_TEXTURE_2D, pair->depth);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_R32F, HOST_WIDTH, HOST_HEIGHT, 0, GL_RED, GL_FLOAT, depths);
}

// Pixels within `border` of the frame's edge are left out: OpenGL has no depth past it.
static void compare(Pair *pair, const PicketOutlineOptions *options, PicketOutlinePass pass,
                    GLuint depth, int border) {
    shown_draw(&shown, options, &pass);
    pass.depth_texture = depth;
    wipe(&pair->frame);
    OK(picket_outliner_draw_pass(pair->outliner, options, &pass));
    pair->frame.gl->ReadPixels(0, 0, HOST_WIDTH, HOST_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, drawn);
    for (int y = border; y < HOST_HEIGHT - border; y++) {
        for (int x = border; x < HOST_WIDTH - border; x++) {
            Color own = shown_at(&shown, x, y),
                  theirs = drawn[(HOST_HEIGHT - 1 - y) * HOST_WIDTH + x];
            Color blended = {(uint8_t)(own.r * own.a / 255), (uint8_t)(own.g * own.a / 255),
                             (uint8_t)(own.b * own.a / 255), own.a};
            pair->painted += own.a || theirs.a;
            pair->differing += !colors_near(blended, theirs, 8) || abs(own.a - theirs.a) > 8;
        }
    }
}

static void assert_agreement(Pair *pair, const char *what, int per_thousand) {
    print_message("%s: %d of %d pixels differ\n", what, pair->differing, pair->painted);
    assert_true(pair->painted > 3000);
    assert_in_range(pair->differing, 0, pair->painted * per_thousand / 1000);
    pair->painted = pair->differing = 0;
}

static PicketOutlineOptions any_options(PicketHidden hidden) {
    PicketOutlineOptions options = picket_outline_options();
    options.style = random_below(2) ? PICKET_STYLE_GLOW : PICKET_STYLE_CRISP;
    options.width = (float)random_between(1, options.style == PICKET_STYLE_GLOW ? 2 : 4);
    options.hidden = hidden;
    return options;
}

// Gives each unit a slab of depth to itself, in which it keeps its place on the screen.
static void separate_in_depth(const MixedUnits *crowd) {
    for (int i = 0; i < MIXED_UNITS; i++) {
        mat4 matrix;
        memcpy(matrix, crowd->places[i], sizeof matrix);
        for (int column = 0; column < 4; column++)
            matrix[column][2] *= 0.03f;
        matrix[3][2] = 0.4f * ((float)i - MIXED_UNITS / 2.0f);
        OK(picket_entity_move(crowd->world, crowd->units[i], (const float *)matrix));
    }
}

typedef enum {
    ALONE,
    MERGED,
    APART,
    COLORED,
    DIM,
    NONE,
    XRAY,
    ONLY_HIDDEN,
    CROWD_RULES,
    CASES
} Case;

static void compare_crowd(Pair *pair, MixedUnits *crowd, Case which, int round, bool is_tangled) {
    const PicketHidden modes[CASES] = {PICKET_HIDDEN_SAME, PICKET_HIDDEN_SAME, PICKET_HIDDEN_SAME,
                                       PICKET_HIDDEN_SAME, PICKET_HIDDEN_DIM,  PICKET_HIDDEN_NONE,
                                       PICKET_HIDDEN_XRAY, PICKET_HIDDEN_DIM,  PICKET_HIDDEN_DIM};
    PicketOutlineOptions options = any_options(modes[which]);
    PicketOutlinePass pass = picket_outline_pass();
    pass.list = which == ALONE ? &(PicketList){&crowd->units[round % MIXED_UNITS], 1} : NULL;
    pass.merged = which == MERGED;
    pass.only_hidden = which == ONLY_HIDDEN;
    pass.spares_small = pass.shows_buried = pass.keeps_specks = which == CROWD_RULES;
    OK(host_set_camera(crowd->world, round % 4));
    mixed_units_shuffle(crowd, which == CROWD_RULES && round % 2 ? 0.4 : 3, which == COLORED);
    if (!is_tangled)
        separate_in_depth(crowd);
    if (which >= DIM)
        draw_depth(pair, round % 4);
    compare(pair, &options, pass, which >= DIM ? pair->depth : 0, which >= DIM ? 7 : 0);
}

TEST(crowds_agree_in_every_hidden_mode_and_under_every_rule) {
    const char *names[CASES] = {"alone", "merged", "apart",       "coloured",   "dim",
                                "none",  "xray",   "only hidden", "crowd rules"};
    // The paths differ in a few pixels where three units meet. Fewer are painted with `none` and
    // `only_hidden`.
    const int per_thousand[CASES] = {1, 1, 10, 10, 15, 25, 10, 40, 10};
    MixedUnits crowd = mixed_units_create();
    Pair pair = open_pair(crowd.world);
    for (Case which = 0; which < CASES; which++) {
        for (int round = 0; round < 3 * MIXED_UNITS; round++)
            compare_crowd(&pair, &crowd, which, round, which <= MERGED);
        assert_agreement(&pair, names[which], per_thousand[which]);
    }
    close_pair(&pair);
}

// Where two units pass through each other, neither is in front, and each path guesses in its own
// way.
TEST(units_that_pass_through_each_other_agree_but_for_the_seams) {
    MixedUnits crowd = mixed_units_create();
    Pair pair = open_pair(crowd.world);
    for (int round = 0; round < 42; round++)
        compare_crowd(&pair, &crowd, APART + round % (CASES - APART), round, true);
    assert_agreement(&pair, "tangled", 70);
    close_pair(&pair);
}

// OpenGL rounds corners to a 256th of a pixel, which could move a row of texels across a row of
// centres.
static void snap_to_subpixels(PicketWorld *world, Sprite *sprite) {
    for (int i = 0; i < 14; i++)
        sprite->matrix[i] =
            roundf(sprite->matrix[i] * 32) / 32 + (i >= 12 ? (float)(i - 11) / 256 : 0);
    OK(picket_entity_move(world, sprite->id, sprite->matrix));
}

TEST(sprites_agree_in_their_texels_and_their_order) {
    enum { SPRITES = 8 };
    PicketWorld *world = NULL;
    PicketMesh frames[SHEET_FRAMES];
    Sprite sprites[SPRITES] = {0};
    OK(picket_world_create(&world));
    sprites_create(world, frames);
    OK(picket_camera_set_2d(world, 0, 0, 1, HOST_WIDTH, HOST_HEIGHT));
    Pair pair = open_pair(world);
    for (int count = 1; count <= SPRITES; count += SPRITES - 1) {
        for (int round = 0; round < 60; round++) {
            PicketOutlineOptions options = any_options(PICKET_HIDDEN_SAME);
            for (int i = 0; i < count; i++) {
                sprite_shuffle(world, frames, &sprites[i], true);
                snap_to_subpixels(world, &sprites[i]);
                OK(picket_entity_set_outline_color(world, sprites[i].id, 0xFFu << i % 3 * 8));
            }
            picket_select_all(world);
            compare(&pair, &options, picket_outline_pass(), 0, 0);
        }
        assert_agreement(&pair, count == 1 ? "one sprite" : "sprites", 3);
    }
    close_pair(&pair);
}

static int count_alpha(int least) {
    int count = 0;
    for (int i = 0; i < PIXELS; i++)
        count += shown.texture[i].a >= least;
    return count;
}

// The depth is the fine mesh's, which lies in front of the coarse one.
TEST(a_coarser_mesh_stands_for_a_small_entity_in_both_paths_and_is_not_hidden_by_it) {
    static Color expected[2][PIXELS];
    PicketWorld *world = NULL;
    PicketMesh meshes[3];
    PicketEntity unit = 0;
    OK(picket_world_create(&world));
    for (int i = 0; i < 3; i++) {
        PicketMeshOptions options = torus_options((int[]){24, 6, 3}[i]);
        OK(picket_mesh_create(world, &options, &meshes[i]));
    }
    PicketEntityOptions entity = host_entity(meshes[0], 0, 0, 0);
    entity.matrix[0] = entity.matrix[5] = entity.matrix[10] = 5;
    OK(picket_entity_add(world, &entity, &unit));
    picket_select_all(world);
    Pair pair = open_pair(world);
    PicketOutlineOptions options = picket_outline_options();
    options.hidden = PICKET_HIDDEN_NONE;
    for (int is_perspective = 0; is_perspective < 2; is_perspective++) {
        OK(host_set_camera(world, is_perspective));
        OK(picket_mesh_set_outline_mesh(world, meshes[0], 0, 0));
        for (int i = 1; i >= 0; i--) {
            OK(picket_entity_set_mesh(world, unit, meshes[i]));
            shown_draw(&shown, &options, NULL);
            memcpy(expected[i], shown.texture, sizeof expected[i]);
        }
        assert_memory_not_equal(expected[0], expected[1], sizeof *expected);
        draw_depth(&pair, is_perspective);
        for (int is_small = 0; is_small < 2; is_small++) {
            OK(picket_mesh_set_outline_mesh(world, meshes[0], meshes[1], is_small ? 200 : 60));
            compare(&pair, &options, picket_outline_pass(), pair.depth, 0);
            assert_memory_equal(shown.texture, expected[is_small], sizeof *expected);
        }
    }
    int of_hexagon = count_alpha(255);
    OK(picket_mesh_set_outline_mesh(world, meshes[1], meshes[2], 200));
    OK(picket_mesh_destroy(world, meshes[1]));
    OK(picket_mesh_destroy(world, meshes[2]));
    compare(&pair, &options, picket_outline_pass(), pair.depth, 0);
    assert_in_range(count_alpha(255), 100, of_hexagon - 20);
    assert_agreement(&pair, "coarser", 1);
    close_pair(&pair);
}

TEST(a_coarser_mesh_takes_the_pose_and_must_fit_it) {
    MixedUnits crowd = mixed_units_create();
    enum { RIGID = 1, SKINNED = 3 };
    PicketMesh fine = crowd.meshes[SKINNED];
    assert_int_equal(picket_mesh_set_outline_mesh(crowd.world, fine, crowd.meshes[RIGID], 50),
                     PICKET_ERROR_ARGUMENT);
    assert_non_null(strstr(picket_world_error(crowd.world), "4 joints"));
    OK(picket_mesh_set_outline_mesh(crowd.world, crowd.meshes[RIGID], crowd.meshes[0], 1));
    assert_int_equal(
        picket_mesh_set_outline_mesh(crowd.world, crowd.meshes[0], crowd.meshes[RIGID], 50),
        PICKET_ERROR_ARGUMENT);
    assert_int_equal(
        picket_mesh_set_outline_mesh(crowd.world, crowd.meshes[2], crowd.meshes[0], NAN),
        PICKET_ERROR_ARGUMENT);
    assert_int_equal(picket_mesh_set_outline_mesh(crowd.world, fine, crowd.units[0], 50),
                     PICKET_ERROR_STALE_ID);
    PicketMesh coarse = 0;
    PicketMeshOptions mesh = torus_options(18);
    OK(picket_mesh_create(crowd.world, &mesh, &coarse));
    mixed_units_skin_torus(crowd.world, coarse);
    OK(picket_mesh_set_outline_mesh(crowd.world, fine, coarse, INFINITY));
    Pair pair = open_pair(crowd.world);
    PicketOutlinePass pass = picket_outline_pass();
    pass.list = &(PicketList){&crowd.units[SKINNED], 1};
    OK(host_set_camera(crowd.world, true));
    for (int round = 0; round < 12; round++) {
        PicketOutlineOptions options = any_options(PICKET_HIDDEN_SAME);
        mixed_units_shuffle_unit(&crowd, SKINNED, 4);
        compare(&pair, &options, pass, 0, 0);
    }
    assert_agreement(&pair, "coarser and skinned", 1);
    close_pair(&pair);
}

RUN_TESTS(T(a_coarser_mesh_stands_for_a_small_entity_in_both_paths_and_is_not_hidden_by_it),
          T(a_coarser_mesh_takes_the_pose_and_must_fit_it),
          T(crowds_agree_in_every_hidden_mode_and_under_every_rule),
          T(units_that_pass_through_each_other_agree_but_for_the_seams),
          T(sprites_agree_in_their_texels_and_their_order))
