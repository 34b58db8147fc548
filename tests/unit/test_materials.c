// What each sort of material draws, and that picks agree.
#include "../support/gltf.h"

#include "files/picture_file.h"

enum { SIDE = 100, MIDDLE = SIDE / 2 };

// A square whose vertices' alpha runs from 0 on the left to 1 on the right, if `fades`.
static void write_pane(const char *path, const char *material, bool fades) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 2, "", 0, 1, 1, 1, 1, 0, 0, 0);
    GLTF_ADD(FLOATS, 4, "", 1, 1, 1, !fades, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, !fades);
    gltf_write(path,
               "'nodes': [{'mesh': 0}], 'materials': [{%s}], 'images': [{'uri': 'halves.png'}],"
               "'textures': [{'source': 0, 'sampler': 0}], 'samplers': [{'magFilter': 9728}], "
               "'meshes': [{'primitives':"
               "[{'mode': 6, 'material': 0, 'attributes': {'POSITION': 0, 'TEXCOORD_0': 1, "
               "'COLOR_0': 2}}]}]",
               material);
}

// The pane is entity 0, from 26 to 74 across. Behind it stands a blue wall.
static Stage *stage_of(const char *material, bool fades, const char *more) {
    Image *halves = image_create(2, 1);
    Error error;
    REQUIRE(halves);
    halves->pixels[0] = (Color){255, 0, 0, 255};
    halves->pixels[1] = (Color){0, 255, 0, 255};
    REQUIRE(image_save(halves, "halves.png", REPLACE_ANYTHING, &error));
    image_release(halves);
    write_pane("pane.gltf", material, fades);
    write_pane("green.gltf",
               "'alphaMode': 'BLEND', 'pbrMetallicRoughness': {'baseColorFactor': [0, 1, 0, 0.5]}",
               false);
    write_json(
        "scene.json",
        "{'settings': {'msaa': 0, 'lighting': false, 'outline.color': '#ffff00'}, 'floor': null,"
        "'camera': {'position': [0, 0, 5], 'target': [0, 0, 0]}, 'kinds': {'green': {'mesh': "
        "'green.gltf'}, 'pane': {'mesh': 'pane.gltf'},"
        "'wall': {'color': '#0000ff'}}, 'entities': [{'kind': 'pane'}, {'kind': 'wall', "
        "'position': [0, 0, -3], 'scale': [9, 9, 1]}%s]}",
        more);
    return stage_with("scene.json", SIDE, SIDE);
}

static void assert_shows(Stage *stage, int x, Color wanted, Slot picked) {
    Image *frame = frame_of(stage);
    Color found = image_at(frame, x, MIDDLE);
    image_release(frame);
    if (!colors_near(found, wanted, 3))
        fail_msg("at %d: %d %d %d", x, found.r, found.g, found.b);
    assert_int_equal(game_pick(&stage->game, (Point){x, MIDDLE}), picked);
}

#define RED(alpha)                                                                                 \
    "'alphaMode': 'BLEND', 'pbrMetallicRoughness': {'baseColorFactor': [1, 0, 0, " alpha "]}"

TEST(glass_shows_what_is_behind_it_and_is_picked_and_outlined) {
    Stage *stage = stage_of(RED("0.25"), false, "");
    assert_shows(stage, MIDDLE, (Color){64, 0, 191, 255}, 0);
    scene_select(&stage->level.scene, 0, true);
    assert_shows(stage, 24, (Color){255, 255, 0, 255}, 1);
    assert_shows(stage_of(RED("0.005"), false, ""), MIDDLE, (Color){0, 0, 255, 255}, 1);
}

TEST(panes_of_several_kinds_blend_from_back_to_front) {
    Stage *stage = stage_of(
        RED("0.5"), false,
        ", {'kind': 'green', 'position': [0, 0, 1]}, {'kind': 'green', 'position': [0, 0, -1]}");
    assert_shows(stage, MIDDLE, (Color){64, 159, 32, 255}, 2);
}

TEST(glass_casts_no_shadow) {
    Stage *stage = stage_of(RED("0.5"), false, "");
    set(stage, "lighting", "on");
    set(stage, "light.direction", "1,0,-1");
    Image *plain = frame_of(stage);
    set(stage, "shadows", "on");
    assert_shows(stage, 90, image_at(plain, 90, MIDDLE), 1);
    image_release(plain);
}

TEST(vertex_alpha_cuts_a_mask_fades_a_blend_and_leaves_the_opaque) {
    Stage *stage = stage_of("'alphaMode': 'MASK', 'alphaCutoff': 0.25", true, "");
    assert_shows(stage, 36, (Color){0, 0, 255, 255}, 1);
    assert_shows(stage, 40, COLOR_WHITE, 0);
    assert_shows(stage_of(RED("1"), true, ""), 62, (Color){193, 0, 62, 255}, 0);
    assert_shows(stage_of("", true, ""), 28, COLOR_WHITE, 0);
}

TEST(glow_is_added_and_unlit_takes_no_light_and_nearest_is_not_smoothed) {
    Stage *stage = stage_of("'pbrMetallicRoughness': {'baseColorFactor': [0, 0, 0, 1]}, "
                            "'emissiveFactor': [1, 0.214, 1], 'emissiveTexture': {'index': 0}",
                            false, "");
    set(stage, "lighting", "on");
    assert_shows(stage, MIDDLE - 1, (Color){255, 0, 0, 255}, 0);
    assert_shows(stage, MIDDLE + 1, (Color){0, 127, 0, 255}, 0);
    stage = stage_of("'extensions': {'KHR_materials_unlit': {}}, 'pbrMetallicRoughness': "
                     "{'baseColorTexture': {'index': 0}}",
                     false, "");
    set(stage, "lighting", "on");
    assert_shows(stage, MIDDLE + 1, (Color){0, 255, 0, 255}, 0);
}

// The texture's left half is transparent, and the pane's u runs from 0 to 2.
TEST(a_cut_out_is_picked_as_it_is_drawn_in_each_wrap_mode) {
    enum { REPEAT = 10497, CLAMP = 33071, MIRROR = 33648 };
    static const struct {
        int wrap;
        bool is_solid[4];
    } cases[] = {{REPEAT, {false, true, false, true}},
                 {CLAMP, {false, true, true, true}},
                 {MIRROR, {false, true, true, false}}};
    Image *half = image_create(2, 1);
    Error error;
    REQUIRE(half);
    half->pixels[0] = (Color){255, 0, 0, 0};
    half->pixels[1] = (Color){255, 0, 0, 255};
    REQUIRE(image_save(half, "half.png", REPLACE_ANYTHING, &error));
    image_release(half);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gltf_add_square();
        GLTF_ADD(FLOATS, 2, "", 0, 1, 2, 1, 2, 0, 0, 0);
        gltf_write("wrapped.gltf",
                   "'nodes': [{'mesh': 0}], 'images': [{'uri': 'half.png'}], 'materials': "
                   "[{'alphaMode': 'MASK',"
                   "'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}],"
                   "'textures': [{'source': 0, 'sampler': 0}], 'samplers': [{'magFilter': 9728, "
                   "'wrapS': %d}],"
                   "'meshes': [{'primitives': [{'mode': 6, 'material': 0,"
                   "'attributes': {'POSITION': 0, 'TEXCOORD_0': 1}}]}]",
                   cases[i].wrap);
        write_json(
            "scene.json",
            "{'settings': {'msaa': 0, 'lighting': false, 'background': '#0000ff'}, 'floor': null,"
            "'camera': {'position': [0, 0, 5], 'target': [0, 0, 0]},"
            "'kinds': {'pane': {'mesh': 'wrapped.gltf'}}, 'entities': [{'kind': 'pane'}]}");
        Stage *stage = stage_with("scene.json", SIDE, SIDE);
        for (int quarter = 0; quarter < 4; quarter++) {
            bool is_solid = cases[i].is_solid[quarter];
            assert_shows(stage, 32 + 12 * quarter,
                         is_solid ? (Color){255, 0, 0, 255} : (Color){0, 0, 255, 255},
                         is_solid ? 0 : NO_SLOT);
        }
    }
}

static Stage *stage_of_model(const char *entity) {
    write_json("scene.json",
               "{'settings': {'msaa': 0, 'background': '#0000ff'}, 'floor': null, 'camera': "
               "{'position': [0, 0, 5], 'target': [0, 0, 0]},"
               "'kinds': {'m': {'mesh': 'm.gltf'}}, 'entities': [{'kind': 'm' %s}]}",
               entity);
    return stage_with("scene.json", SIDE, SIDE);
}

TEST(gltf_colours_are_interpolated_and_multiplied_as_linear_light) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 3, "", 0, 0.05, 1, 1, 0.05, 1, 1, 0.05, 1, 0, 0.05, 1);
    gltf_write("m.gltf", "'nodes': [{'mesh': 0}], 'materials': [{'pbrMetallicRoughness': "
                         "{'baseColorFactor': [1, 0.2, 1, 1]}}],"
                         "'meshes': [{'primitives': [{'mode': 6, 'material': 0, 'attributes': "
                         "{'POSITION': 0, 'COLOR_0': 1}}]}]");
    Stage *stage = stage_of_model(", 'color': '#ffff80'");
    set(stage, "lighting", "off");
    // A half, and a hundredth, of full light. The entity's own colour multiplies the result.
    assert_shows(stage, MIDDLE, (Color){189, 25, 128, 255}, 0);
}

static Color middle_color(Stage *stage) {
    Image *frame = frame_of(stage);
    Color color = image_at(frame, MIDDLE, MIDDLE);
    image_release(frame);
    return color;
}

TEST(a_clip_that_mirrors_a_node_or_unmirrors_it_keeps_its_front_and_its_light) {
    Color lit = {0};
    for (int is_mirrored = 0; is_mirrored < 2; is_mirrored++) {
        gltf_add_square();
        GLTF_ADD(FLOATS, 1, "", 0, 0.5, 1);
        GLTF_ADD(FLOATS, 3, "", 1, 1, 1, -1, 1, 1, -1, 1, 1);
        gltf_write(
            "m.gltf",
            "'nodes': [{'children': [1], 'scale': [%d, 1, 1]}, {'mesh': 0}], 'meshes': "
            "[{'primitives': [{'mode': 6, 'attributes': {'POSITION': 0}}]}],"
            "'animations': [{'samplers': [{'input': 1, 'output': 2, 'interpolation': 'STEP'}], "
            "'channels': [{'sampler': 0, 'target': {'node': 0, 'path': 'scale'}}]}]",
            is_mirrored ? -1 : 1);
        Stage *stage = stage_of_model(", 'clip': 0, 'phase': 0");
        lit = is_mirrored ? lit : middle_color(stage);
        assert_true(lit.r > 150);
        assert_shows(stage, MIDDLE, lit, 0);
        game_advance(&stage->game, 40);
        assert_shows(stage, MIDDLE, lit, 0);
    }
}

RUN_TESTS(T(glass_shows_what_is_behind_it_and_is_picked_and_outlined),
          T(panes_of_several_kinds_blend_from_back_to_front), T(glass_casts_no_shadow),
          T(vertex_alpha_cuts_a_mask_fades_a_blend_and_leaves_the_opaque),
          T(glow_is_added_and_unlit_takes_no_light_and_nearest_is_not_smoothed),
          T(a_cut_out_is_picked_as_it_is_drawn_in_each_wrap_mode),
          T(gltf_colours_are_interpolated_and_multiplied_as_linear_light),
          T(a_clip_that_mirrors_a_node_or_unmirrors_it_keeps_its_front_and_its_light))
