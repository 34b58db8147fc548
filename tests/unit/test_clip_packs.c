// Clips from other files, parts of long takes, and root motion.
#include "../support/gltf.h"

#include "anim/clip_names.h"
#include "files/scene_file.h"

#include <stdio.h>
#include <string.h>

#define HALF 0.70710678

// A body of three joints, each a metre above the last, with a square on the top one. `hips` and
// `spine` are those nodes' keys, after their names; `above` is those of the node that holds them.
typedef struct {
    const char *names[3], *above, *hips, *spine, *head;
} Figure;

static const Figure PLAIN = {{"Hips", "Spine", "Head"},
                             "'name': 'Armature'",
                             "'translation': [0, 1, 0]",
                             "'translation': [0, 1, 0]",
                             "'translation': [0, 1, 0]"};

// The clip, if any, carries the hips through three places and turns the spine, over two seconds.
static void write_body(const char *path, Figure body, bool has_mesh, const double *places,
                       const double *turn) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 1, "", 0, 1, 2);
    gltf_add(FLOATS, 3, "", places ? places : (const double[9]){0}, 9);
    gltf_add(FLOATS, 4, "", turn ? turn : (const double[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, 12);
    gltf_write(path,
               "'meshes': [{'primitives': [{'mode': 6, 'attributes': {'POSITION': 0}}]}], 'nodes': "
               "[{%s, 'children': [1]},"
               "{'name': '%s', %s, 'children': [2]}, {'name': '%s', %s, 'children': [3]}, {'name': "
               "'%s', %s %s}] %s",
               body.above, body.names[0], body.hips, body.names[1], body.spine, body.names[2],
               body.head, has_mesh ? ", 'mesh': 0" : "",
               places ? ", 'animations': [{'name': 'Take', 'samplers': [{'input': 1, 'output': 2}, "
                        "{'input': 1, 'output': 3}], 'channels': ["
                        "{'sampler': 0, 'target': {'node': 1, 'path': 'translation'}}, {'sampler': "
                        "1, 'target': {'node': 2, 'path': 'rotation'}}]}]"
                      : "");
}

static const double STRIDE[] = {0, 1, 0, 0.5, 2, 2, 0, 1, 4};
// A quarter about Z and back, which lays the head towards -X.
static const double BOW[] = {0, 0, 0, 1, 0, 0, HALF, HALF, 0, 0, 0, 1};

static Assets assets;
static Level level;
static Error error;
static char warned[4096];

static void keep_warning(void *context, const char *message) {
    (void)context;
    snprintf(warned, sizeof warned, "%s", message);
}

static bool load(const char *source, PreviewClips clips) {
    level_free(&level);
    assets_forget(&assets);
    assets.listener.warning = keep_warning;
    warned[0] = '\0';
    return level_load(&level, source, &(PreviewOptions){.clips = clips}, &assets, &error);
}

static bool load_kind(const char *keys) {
    write_json(
        "scene.json",
        "{'version': 2, 'kinds': {'k': {'mesh': 'body.gltf', %s}}, 'entities': [{'kind': 'k'}]}",
        keys);
    return load("scene.json", PREVIEW_LIKELY_CLIPS);
}

static void assert_head_at(const char *name, uint32_t frame, Vec3 wanted) {
    KindAnimation *kind = &level.animator->kinds.items[0];
    uint32_t clip;
    REQUIRE(clip_find(kind->skeleton, name, &clip, &error));
    Pose pose = pose_cache_pose(&kind->pose_cache, (ClipTime){.clip = clip, .frame = frame});
    Bounds bounds = mesh_posed_bounds(kind->pose_cache.mesh, &pose);
    assert_near(vec3_length(vec3_sub(bounds_center(&bounds), wanted)), 0, 1e-4);
    assert_near(vec3_length(bounds_size(&bounds)), sqrt(8), 1e-4);
}

static void assert_strides_and_bows(void) {
    if (!load_kind("'animations': {'go': {'file': 'clip.gltf'}}"))
        give_up(error.message, __FILE__, __LINE__);
    assert_head_at("go", 0, (Vec3){0, 3, 0});
    assert_head_at("go", 60, (Vec3){-0.5, 3, 2});
    assert_string_equal(warned, "");
}

TEST(names_match_across_namespaces_prefixes_numbers_and_case) {
    const char *names[][3] = {{"Hips", "Spine", "Head"},
                              {"mixamorig:Hips", "mixamorig:Spine", "mixamorig:Head"},
                              {"mixamorig1_Hips", "mixamorigSpine", "rig|head"},
                              {"Armature_Hips", "Armature_Spine", "Armature_Head"},
                              {"mixamorig:Hips_01", "mixamorig:Spine_02", "mixamorig:Head_03"}};
    for (size_t i = 0; i < COUNT_OF(names) * COUNT_OF(names); i++) {
        Figure model = PLAIN, file = PLAIN;
        memcpy(model.names, names[i / COUNT_OF(names)], sizeof model.names);
        memcpy(file.names, names[i % COUNT_OF(names)], sizeof file.names);
        write_body("body.gltf", model, true, NULL, NULL);
        write_body("clip.gltf", file, false, STRIDE, BOW);
        assert_strides_and_bows();
    }
}

TEST(a_clip_in_other_units_with_another_way_up_or_other_axes_moves_the_body_alike) {
    write_body("body.gltf", PLAIN, true, NULL, NULL);
    Figure file = PLAIN;
    file.hips = file.spine = file.head = "'translation': [0, 100, 0]";
    write_body("clip.gltf", file, false, (const double[]){0, 100, 0, 50, 200, 200, 0, 100, 400},
               BOW);
    assert_strides_and_bows();
    // As Blender leaves a Mixamo file: centimetres and Z down, under a node that undoes both.
    file.above = "'name': 'Armature', 'scale': [0.01, 0.01, 0.01], 'rotation': [0.70710678, 0, 0, "
                 "0.70710678]";
    file.hips = "'translation': [0, 0, -100], 'rotation': [-0.70710678, 0, 0, 0.70710678]";
    write_body("clip.gltf", file, false, (const double[]){0, 0, -100, 50, 200, -200, 0, 400, -100},
               BOW);
    assert_strides_and_bows();
    // Bones along X, as 3ds Max has them.
    file = PLAIN;
    file.hips = "'translation': [0, 1, 0], 'rotation': [0, 0, 0.70710678, 0.70710678]";
    file.spine = file.head = "'translation': [1, 0, 0]";
    file.above = "'name': 'Scene'";
    write_body("clip.gltf", file, false, STRIDE, BOW);
    assert_strides_and_bows();
    file.hips = "'translation': [0, 1, 0]";
    write_body("clip.gltf", file, false, STRIDE, BOW);
    assert_true(load_kind("'animations': {'go': {'file': 'clip.gltf'}}"));
    assert_has(warned, "scene.json: animation 'go': its joints have other axes");
}

TEST(a_model_keeps_its_own_turn_and_takes_the_motion_of_a_node_that_it_lacks) {
    Figure body = PLAIN;
    body.above = "'name': 'Turned', 'rotation': [0, 1, 0, 0]";
    write_body("body.gltf", body, true, NULL, NULL);
    write_body("clip.gltf", PLAIN, false, STRIDE, BOW);
    REQUIRE(load_kind("'animations': {'go': {'file': 'clip.gltf'}}"));
    assert_head_at("go", 60, (Vec3){0.5, 3, -2});
    body = PLAIN;
    body.names[0] = "Pelvis";
    write_body("body.gltf", body, true, NULL, NULL);
    assert_strides_and_bows();
}

TEST(a_part_of_a_take_loops_and_in_place_keeps_the_sway_and_the_bounce) {
    write_body("body.gltf", PLAIN, true, STRIDE, NULL);
    REQUIRE(load_kind("'animations': {'part': {'from': 0.5, 'to': 1.5}, 'Take': {'in_place': "
                      "true}, 'end': {'from': 1}}"));
    const Skeleton *skeleton = animator_skeleton(level.animator, 0);
    assert_int_equal(skeleton->clips.count, 3);
    assert_int_equal(skeleton->clips.items[1].ticks, 60);
    assert_head_at("part", 0, (Vec3){0.25, 3.5, 1});
    assert_head_at("Take", 60, (Vec3){0.5, 4, 0});
    assert_head_at("Take", 90, (Vec3){0.25, 3.5, 0});
    assert_head_at("end", 30, (Vec3){0.25, 3.5, 3});
    // On its side, the model's travel along Z is a climb, which stays.
    REQUIRE(
        load_kind("'rotation': [-90, 0, 0], 'animations': {'up': {'to': 1, 'in_place': true}}"));
    assert_head_at("up", 30, (Vec3){0, 1, -3});
}

TEST(two_kinds_of_one_model_keep_their_own_animations) {
    write_body("body.gltf", PLAIN, true, STRIDE, NULL);
    REQUIRE(load_kind("'animations': {'a': {'to': 1}}}, 'other': {'mesh': 'body.gltf', "
                      "'animations': {'a': {'from': 1}}},"
                      "'twin': {'mesh': 'body.gltf', 'animations': {'a': {'to': 1}}"));
    assert_ptr_not_equal(animator_skeleton(level.animator, 0),
                         animator_skeleton(level.animator, 1));
    assert_ptr_equal(animator_skeleton(level.animator, 0), animator_skeleton(level.animator, 2));
}

TEST(a_wrong_animation_is_refused_with_its_place_and_cause) {
    const char *cases[][2] = {
        {"{'file': 'other.gltf'}",
         "scene.json:1: kinds.k.animations.a: none of the clip's nodes matches one of the model's: "
         "it moves 'A', 'B'; the model has 'Armature', 'Hips'"},
        {"{'file': 'gone.glb'}", "animations.a.file: gone.glb"},
        {"{}", "animations.a.file: is needed"},
        {"{'file': 'clip.gltf', 'clip': 'Tak'}",
         "animations.a.clip: unknown clip 'Tak'; did you mean 'Take'"},
        {"{'file': 'clip.gltf', 'to': 48}",
         "animations.a.to: the clip ends at 2; these are seconds"},
        {"{'file': 'clip.gltf', 'from': 2}", "animations.a.from: the clip ends at 2"},
        {"{'file': 'clip.gltf', 'from': 1, 'to': 1}", "to: must be later"},
        {"{'file': 'clip.gltf', 'inplace': true}", "in_place"},
        {"'clip.gltf'", "animations.a: must be an object"}};
    Figure other = {{"A", "B", "C"}, "'name': 'D'", PLAIN.hips, PLAIN.spine, PLAIN.head};
    write_body("body.gltf", PLAIN, true, NULL, NULL);
    write_body("clip.gltf", PLAIN, false, STRIDE, BOW);
    write_body("other.gltf", other, false, STRIDE, BOW);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(load_kind(line_format("'animations': {'a': %s}", cases[i][0]).text));
        assert_has(error.message, cases[i][1]);
    }
}

TEST(a_lone_model_takes_the_clips_beside_it_and_walks_in_place_but_in_version_2) {
    write_body("hero.gltf", PLAIN, true, NULL, NULL);
    write_body("hero@Walk.gltf", PLAIN, false, STRIDE, NULL);
    write_body("hero@Death.gltf", PLAIN, false, STRIDE, BOW);
    write_body("heroine@Idle.gltf", PLAIN, false, STRIDE, BOW);
    write_text("hero@Walk.gltf.meta", "not a model");
    write_text("hero@torn.glb", "glTF");
    REQUIRE(load("hero.gltf", PREVIEW_LIKELY_CLIPS));
    const KindAnimation *kind = &level.animator->kinds.items[0];
    assert_true(kind->skeleton->clips.count == 2 && kind->idle == NO_CLIP);
    assert_string_equal(clip_name(kind->skeleton, kind->walk), "Walk");
    assert_head_at("Walk", 60, (Vec3){0.5, 4, 0});
    assert_head_at("Death", 60, (Vec3){-0.5, 3, 2});
    assert_has(warned, "hero@torn.glb");
    write_body("Hero@T-Pose.gltf", PLAIN, true, NULL, NULL);
    REQUIRE(load("Hero@T-Pose.gltf", PREVIEW_LIKELY_CLIPS));
    assert_head_at("Walk", 60, (Vec3){0.5, 4, 0});
    REQUIRE(load("hero.gltf", PREVIEW_ANY_CLIPS));
    assert_null(level.animator);
}

TEST(a_body_of_another_build_keeps_its_hips_at_their_height) {
    Figure body = PLAIN, file = PLAIN;
    body.head = "'translation': [0, 0.2, 0]";
    file.head = "'translation': [0, 0.1, 0]";
    write_body("body.gltf", body, true, NULL, NULL);
    write_body("clip.gltf", file, false, STRIDE, NULL);
    REQUIRE(load_kind("'animations': {'go': {'file': 'clip.gltf'}}"));
    assert_head_at("go", 0, (Vec3){0, 2.2, 0});
}

TEST(a_clip_is_turned_to_face_as_the_model_does) {
    const struct {
        const char *hips;
        Vec3 head;
    } turns[] = {
        {"'translation': [0, 1, 0], 'rotation': [0, 1, 0, 0]", {-0.5, 4, -3}},
        {"'translation': [0, 1, 0], 'rotation': [0, 0.70710678, 0, 0.70710678]", {3, 4, -0.5}},
        {"'translation': [0, 1, 0], 'rotation': [0, -0.70710678, 0, 0.70710678]", {-3, 4, 0.5}}};
    Figure file = PLAIN;
    file.head = "'translation': [0, 1, 1]";
    write_body("clip.gltf", file, false, STRIDE, NULL);
    for (size_t i = 0; i < COUNT_OF(turns); i++) {
        Figure body = file;
        body.hips = turns[i].hips;
        write_body("body.gltf", body, true, NULL, NULL);
        REQUIRE(load_kind("'animations': {'go': {'file': 'clip.gltf'}}"));
        assert_head_at("go", 60, turns[i].head);
    }
}

RUN_TESTS(T(names_match_across_namespaces_prefixes_numbers_and_case),
          T(a_clip_in_other_units_with_another_way_up_or_other_axes_moves_the_body_alike),
          T(a_model_keeps_its_own_turn_and_takes_the_motion_of_a_node_that_it_lacks),
          T(a_part_of_a_take_loops_and_in_place_keeps_the_sway_and_the_bounce),
          T(two_kinds_of_one_model_keep_their_own_animations),
          T(a_wrong_animation_is_refused_with_its_place_and_cause),
          T(a_lone_model_takes_the_clips_beside_it_and_walks_in_place_but_in_version_2),
          T(a_body_of_another_build_keeps_its_hips_at_their_height),
          T(a_clip_is_turned_to_face_as_the_model_does))
