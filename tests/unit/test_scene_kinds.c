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
    assert_false(level_load(&level, "bad.json", &assets, &error));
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

RUN_TESTS(T(a_kinds_matrix_comes_before_the_entitys), T(hidden_nodes_go_with_all_below_them))
