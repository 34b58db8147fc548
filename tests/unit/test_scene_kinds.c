// How a scene takes its models, and where it stands them.
#include "../support/fbx.h"
#include "../support/gltf.h"

#include "files/scene_file.h"

// A square of side 2 for the body at 0, and for each of its things along X.
static void write_unit(void) {
    gltf_add_square();
    gltf_write(
        "unit.gltf",
        "'meshes': [{'primitives': [{'mode': 6, 'attributes': {'POSITION': 0}}]}], 'nodes': ["
        "{'name': 'body', 'mesh': 0, 'children': [1, 2]}, {'name': 'Round_Shield', 'mesh': 0, "
        "'translation': [-3, 0, 0]},"
        "{'name': 'hand [1]', 'children': [3]}, {'name': 'sword', 'mesh': 0, 'translation': [5, 0, "
        "0]}]");
}

static void assert_spans(const Stage *stage, Slot slot, Bounds wanted) {
    Bounds found = scene_bounds_of(&stage->level.scene, slot);
    for (int axis = 0; axis < 3; axis++) {
        assert_near(found.low[axis], wanted.low[axis], 1e-4);
        assert_near(found.high[axis], wanted.high[axis], 1e-4);
    }
}

static Stage *stage_of(const char *json) {
    write_json("scene.json", "%s", json);
    return stage_with("scene.json", 100, 100);
}

TEST(a_kinds_matrix_comes_before_the_entitys) {
    write_unit();
    Stage *stage = stage_of("{'kinds': {'a': {'mesh': 'unit.gltf', 'scale': 0.5, 'rotation': 90, "
                            "'offset': [1, 0, 0]}, 'b': {'mesh': 'unit.gltf'},"
                            "'c': {'scale': [-1, 2, 3], 'offset': [0, 1, 0]}}, 'entities': "
                            "[{'kind': 'a', 'scale': 2, 'position': [0, 9, 0]}, {'kind': 'b'},"
                            "{'kind': 'c', 'position': [20, 0, 0]}]}");
    assert_spans(stage, 0, (Bounds){{2, 8, -6}, {2, 10, 4}});
    assert_spans(stage, 1, (Bounds){{-4, -1, 0}, {6, 1, 0}});
    assert_spans(stage, 2, (Bounds){{19.5f, 0, -1.5f}, {20.5f, 2, 1.5f}});
    look_from(stage, (Vec3){20, 1.9, 5}, (Vec3){20, 1.9, 0});
    assert_int_equal(game_pick(&stage->game, (Point){50, 50}), 2);
}

static void assert_refused(const char *json, const char *words) {
    Assets assets = {0};
    Level level;
    Error error;
    write_json("bad.json", "%s", json);
    assert_false(level_load(&level, "bad.json", &(PreviewOptions){0}, &assets, &error));
    assert_has(error.message, words);
    assets_forget(&assets);
}

TEST(hidden_nodes_go_with_all_below_them) {
    write_unit();
    Stage *stage = stage_of("{'kinds': {'a': {'mesh': 'unit.gltf', 'hide': ['*_Sh*d', 'hand "
                            "[1]']}, 'b': {'mesh': 'unit.gltf', 'hide': 'sword*'}},"
                            "'entities': [{'kind': 'a'}, {'kind': 'b'}]}");
    assert_spans(stage, 0, (Bounds){{-1, -1, 0}, {1, 1, 0}});
    assert_spans(stage, 1, (Bounds){{-4, -1, 0}, {1, 1, 0}});
    assert_refused("{'kinds': {'a': {'mesh': 'unit.gltf', 'hide': ['sword', 'Shield']}}}",
                   "kinds.a.hide[1]: 'Shield' matches no node; the model has body, Round_Shield, "
                   "sword, hand [1]");
    assert_refused("{'kinds': {'a': {'hide': ['lid']}}}", "a cube has no nodes");
}

TEST(version_2_has_metres_paving_and_the_ground_at_zero) {
    fbx_write("a.fbx", 7400, true, (FbxNode[]){{"body", "Mesh", 0, 0, false, false}, {0}});
    for (int version = 1; version <= 2; version++) {
        Stage *stage =
            stage_of(line_format("{'version': %d, 'kinds': {'a': {'mesh': 'a.fbx', 'scale': 2}}, "
                                 "'entities': [{'kind': 'a'}, {}, {'position': [3, 0, 0]}]}",
                                 version)
                         .text);
        float side = version == 1 ? 2 : 0.02f, low = version == 1 ? -0.5f : 0;
        assert_spans(stage, 0, (Bounds){{0, 0, 0}, {side, side, 0}});
        assert_spans(stage, 1, (Bounds){{-0.5f, low, -0.5f}, {0.5f, low + 1, 0.5f}});
        assert_near(stage->level.ground_y, low, 1e-6);
        const Scene *scene =
            &stage_of(line_format("{'version': %d, 'floor': {'size': 9}}", version).text)
                 ->level.scene;
        assert_int_equal(scene_mesh_of(scene, 0)->parts[0].material.base.image != NULL,
                         version == 2);
    }
}

TEST(a_position_of_two_numbers_stands_each_copy_on_the_ground) {
    Stage *stage = stage_of(
        "{'floor': {'y': 2}, 'entities': [{'position': [0, 4], 'scale': 3, 'grid': [2, 1, 4]}]}");
    assert_spans(stage, 1, (Bounds){{0.5f, 2, 2.5f}, {3.5f, 5, 5.5f}});
    stage = stage_of("{'entities': [{}, {'position': [3, 0]}]}");
    assert_spans(stage, 1, (Bounds){{2.5f, -0.5f, -0.5f}, {3.5f, 0.5f, 0.5f}});
    // The lowest point of a tilted ring is above that of its box.
    write_ring("ring.obj");
    stage = stage_of("{'kinds': {'a': {'mesh': 'ring.obj'}}, 'entities': [{'kind': 'a', "
                     "'position': [0, 0], 'rotation': [40, 40, 40]}]}");
    const Mesh *ring = scene_mesh_of(&stage->level.scene, 0);
    double lowest = INFINITY;
    for (uint32_t i = 0; i < ring->vertex_count; i++)
        lowest = lesser(lowest, transform_point(&stage->level.scene.transforms[0],
                                                vec3_from(ring->vertices[i].position))
                                    .y);
    assert_near(lowest, stage->level.ground_y, 1e-5);
}

static bool stands_up(const Stage *stage) {
    Bounds bounds = scene_bounds_of(&stage->level.scene, 0);
    return bounds.high[1] > 1.9;
}

TEST(a_lone_stl_stands_up_but_for_version_1) {
    write_text("post.stl", "solid a\nfacet normal 0 1 0\nouter loop\nvertex 0 0 0\nvertex 0 0 "
                           "9\nvertex 1 1 0\nendloop\nendfacet\nendsolid a\n");
    Stage *stage = stage_with("post.stl", 100, 100);
    Error error;
    assert_true(stands_up(stage));
    assert_true(stage_set(stage, "hover", "off", &error) &&
                stage_set(stage, "model.up", "y", &error));
    stage->game.requests = REQUEST_RELOAD;
    send(stage, (Event){.type = EVENT_MOVE});
    assert_true(!stands_up(stage) && !stage->game.settings.hover);
    stage_reset(stage);
    stage_use_rules(stage, rules_of_version(1, &error));
    assert_true(stage_load(stage, "post.stl", &error) && !stands_up(stage));
    assert_true(stage_set(stage, "model.up", "z", &error) && stands_up(stage));
}

TEST(a_team_lends_its_outline_colour_only_to_those_without_their_own) {
    write_json("scene.json",
               "{'version': 2, 'teams': {'red': {'outline': '#ff0000'}},"
               "'kinds': {'plain': {'team': 'red'}, 'hero': {'team': 'red', 'outline': '#00ff00'}},"
               "'entities': [{'kind': 'plain'}, {'kind': 'hero'}]}");
    const Paint *paints = stage_with("scene.json", 9, 9)->level.scene.paints;
    assert_true(colors_near(paints[0].outline, (Color){255, 0, 0, 255}, 0));
    assert_true(colors_near(paints[1].outline, (Color){0, 255, 0, 255}, 0));
}

// Where the point of a wedge is, in its entity's own space.
static Vec3 wedge_point(const Stage *stage) {
    const Bounds *bounds = &scene_mesh_of(&stage->level.scene, 0)->bounds;
    return vec3_add(vec3_from(bounds->low), vec3_from(bounds->high));
}

TEST(a_lone_model_turns_its_front_to_z_by_a_setting_or_a_key_but_for_version_2) {
    write_text("wedge.obj", "v 4 0 0\nv 0 0 1\nv 0 0 -1\nf 1 2 3\n");
    Stage *stage = stage_with("wedge.obj", 100, 100);
    Error error;
    look_from(stage, (Vec3){1, 2, 9}, (Vec3){0, 0, 0});
    Camera camera = stage->game.camera;
    Chord chord;
    REQUIRE(chord_parse("t", &chord, &error));
    const Event press = {.type = EVENT_KEY_DOWN, .key = chord.key};
    send(stage, press);
    assert_true(vec3_equal(wedge_point(stage), (Vec3){0, 0, 4}));
    assert_true(camera_equal(&camera, &stage->game.camera));
    assert_has(stage->notice.text, "\"rotation\": -90");
    assert_true(stage_set(stage, "model.front", "-z", &error));
    assert_true(vec3_equal(wedge_point(stage), (Vec3){-4, 0, 0}));
    stage_reset(stage);
    stage_use_rules(stage, rules_of_version(2, &error));
    assert_true(stage_load(stage, "wedge.obj", &error));
    send(stage, press);
    assert_true(vec3_equal(wedge_point(stage), (Vec3){4, 0, 0}));
}

RUN_TESTS(T(a_kinds_matrix_comes_before_the_entitys), T(hidden_nodes_go_with_all_below_them),
          T(version_2_has_metres_paving_and_the_ground_at_zero),
          T(a_position_of_two_numbers_stands_each_copy_on_the_ground),
          T(a_lone_stl_stands_up_but_for_version_1),
          T(a_team_lends_its_outline_colour_only_to_those_without_their_own),
          T(a_lone_model_turns_its_front_to_z_by_a_setting_or_a_key_but_for_version_2))
