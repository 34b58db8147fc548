// Clips: their keys, who plays which and when, and that picks follow.
#include "../support/fbx.h"
#include "../support/gltf.h"

#include "anim/clip_names.h"
#include "anim/legacy/loose_guess.h"
#include "anim/pose_cache.h"
#include "files/scene_file.h"
#include "model/model_file.h"
#include "replay/run/runner.h"
#include "walk/legacy/straight_orders.h"

// A square on an arm. Each clip lasts a second.
static void write_arm(void) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 1, "", 0.25, 0.5, 1);
    GLTF_ADD(FLOATS, 3, "", 0, 0, 0, 4, 0, 0, 8, 0, 0);
    GLTF_ADD(FLOATS, 4, "", 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 0.7071068, 0.7071068);
    GLTF_ADD(FLOATS, 3, "", 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 40, 0, 0, -40, 0, 0, 1, 0,
             0, 0, 0, 0);
    GLTF_ADD(FLOATS, 1, "", 0, 0, 3);
    GLTF_ADD(FLOATS, 3, "", 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0);
#define CLIP(name, node, path, sampler)                                                            \
    "{'name': '" name "', 'channels': [{'sampler': 0, 'target': {'node': " #node                   \
    ", 'path': '" path "'}}], 'samplers': [{'input': 1, " sampler "}]}"
    gltf_write("arm.gltf",
               "'meshes': [{'primitives': [{'mode': 6, 'attributes': {'POSITION': 0}, 'targets': "
               "[{'POSITION': 6}]}]}],"
               "'nodes': [{'children': [1]}, {'mesh': 0, 'translation': [2, 0, 0]}], 'animations': "
               "[%s, %s, %s, %s, %s]",
               CLIP("Rig|slide", 0, "translation", "'output': 2"),
               CLIP("jump", 0, "translation", "'output': 2, 'interpolation': 'STEP'"),
               CLIP("Run_Fast", 0, "rotation", "'output': 3"),
               CLIP("", 0, "translation", "'output': 4, 'interpolation': 'CUBICSPLINE'"),
               CLIP("IdleStretch", 1, "weights", "'output': 5"));
}

enum { SLIDE, JUMP, TURN, SWING, STRETCH };

TEST(keys_are_held_stepped_mixed_or_splined) {
    write_arm();
    Error error;
    Model *model = model_load("arm.gltf", &(LoadListener){0}, &error);
    LocalPose local_pose;
    REQUIRE(model && local_pose_init(&local_pose, model->skeleton));
    const struct {
        uint32_t clip, frame;
        double x, y, weight;
    } cases[] = {{NO_CLIP, 9, 2, 0, 0},       {SLIDE, 5, 2, 0, 0},  {SLIDE, 45, 8, 0, 0},
                 {JUMP, 29, 2, 0, 0},         {JUMP, 30, 6, 0, 0},  {TURN, 20, 2, 0, 0},
                 {TURN, 40, 1.7320508, 1, 0}, {SWING, 45, 8, 0, 0}, {STRETCH, 40, 2, 0, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Transform nodes[2];
        local_pose_sample(&local_pose, model->skeleton, cases[i].clip, cases[i].frame);
        local_pose_matrices(&local_pose, model->skeleton, nodes);
        Vec3 hand = transform_point(&nodes[0], transform_position(&nodes[1]));
        assert_near(hand.x, cases[i].x, 1e-5);
        assert_near(hand.y, cases[i].y, 1e-5);
        assert_near(local_pose.weights[0], cases[i].weight, 1e-5);
    }
    local_pose_free(&local_pose);
    model_free(model);
}

static void assert_within(PoseCache *pose_cache, Bounds reach, ClipTime clip_time) {
    Pose pose = pose_cache_pose(pose_cache, clip_time);
    Bounds both = mesh_posed_bounds(pose_cache->mesh, &pose);
    bounds_add(&both, &reach);
    assert_memory_equal(&both, &reach, sizeof both);
}

TEST(every_pose_and_fade_stays_within_its_reach) {
    write_arm();
    Assets assets = {0};
    FittedModel fitted_model;
    PoseCache pose_cache;
    Error error;
    Fit fit = {.root = transform_compose((Vec3){9, 0, 0}, (Vec3){30, 40, 0}, (Vec3){2, 1, 3})};
    REQUIRE(assets_fitted_model(&assets, "arm.gltf", &fit, &fitted_model, &error) &&
            pose_cache_init(&pose_cache, fitted_model.rig, fitted_model.rigged));
    for (int i = 0; i < 3000; i++) {
        ClipTime clip_time = {(uint32_t)random_below(5), (uint32_t)random_below(60),
                              (uint32_t)random_below(6) - 1, (uint32_t)random_below(60),
                              (uint32_t)random_below(FADE_TICKS + 1)};
        assert_within(&pose_cache, pose_cache_clip_bounds(&pose_cache, clip_time.clip),
                      (ClipTime){.clip = clip_time.clip, .frame = clip_time.frame});
        assert_within(&pose_cache,
                      pose_cache_fade_bounds(&pose_cache, clip_time.old_clip, clip_time.clip),
                      clip_time);
    }
    pose_cache_free(&pose_cache);
    assets_forget(&assets);
}

static Stage *arm_stage(const char *kind, const char *entities) {
    write_arm();
    write_json("scene.json",
               "{'floor': null, 'camera': {'position': [6, 0, 20], 'target': [6, 0, 0]}, 'kinds': "
               "{'arm': {'mesh': 'arm.gltf' %s}}, 'entities': [%s]}",
               kind, entities);
    return stage_with("scene.json", 200, 100);
}

static Slot pick_place(Stage *stage, double x, double y) {
    return pick_ray(game_picker(&stage->game), &(Ray){{x, y, 5}, {0, 0, -1}, INFINITY}).slot;
}

TEST(an_entity_loops_its_clip_from_its_phase_and_is_picked_outside_its_resting_bounds) {
    Stage *stage =
        arm_stage(", 'clips': {'idle': 'slide'}", "{'kind': 'arm', 'phase': 15}, {'kind': 'arm', "
                                                  "'position': [0, 9, 0], 'clip': 3, 'phase': 0}");
    game_advance(&stage->game, 6000000 + 30);
    assert_true(pick_place(stage, 8.99, 0) == 0 && pick_place(stage, 9.01, 0) == NO_SLOT &&
                pick_place(stage, 2, 0) == NO_SLOT);
    game_advance(&stage->game, 15);
    assert_true(pick_place(stage, 2, 0) == 0 && pick_place(stage, 8, 9) == 1);
    // Only the frames were posed, each once, to find the two clips' reach.
    assert_int_equal(stage->level.animator->kinds.items[0].pose_cache.poses_made, 120);
}

TEST(a_wrong_clip_lists_the_right_ones) {
    const char *cases[][2] = {
        {"'clips': {'walk': 'jmp'}", "kinds.arm.clips.walk: unknown clip 'jmp'; did you mean "
                                     "'jump'? The file has slide, jump, Run_Fast, 3, "},
        {"'clips': {'run': 'jump'}", "use one of: idle, walk"},
        {"'clips': {}}, 'box': {'clips': {'idle': 'jump'}", "its model has none"}};
    write_arm();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Assets assets = {0};
        Level level;
        Error error;
        write_json("bad.json", "{'kinds': {'arm': {'mesh': 'arm.gltf', %s}}}", cases[i][0]);
        assert_false(level_load(&level, "bad.json", &(PreviewOptions){0}, &assets, &error));
        assert_has(error.message, cases[i][1]);
        assets_forget(&assets);
    }
}

static ClipTime clip_time_of(const Stage *stage, Slot slot) {
    return animator_clip_time(stage->level.animator, &stage->level.scene, slot);
}

static double right_edge(const Stage *stage) {
    const Scene *scene = &stage->level.scene;
    Pose pose = scene_pose_of(scene, 0);
    return mesh_posed_bounds(scene_mesh_of(scene, 0), &pose).high[0];
}

TEST(an_order_fades_into_the_walk_and_out_again) {
    Stage *stage =
        arm_stage(", 'clips': {'walk': 'jump'}", "{'kind': 'arm', 'phase': 30, 'selected': true}");
    size_t ordered = 0;
    assert_false(stage->level.scene.entities[0].posed);
    assert_true(straight_orders_give(&stage->game.orders.movers, &stage->level,
                                     game_picker(&stage->game), (Vec3){0, 0, 9}, &ordered));
    for (int tick = 0; tick <= FADE_TICKS + 1; tick++) {
        assert_int_equal(clip_time_of(stage, 0).clip, JUMP);
        assert_near(right_edge(stage), 3 + 4.0 * MIN(tick, FADE_TICKS) / FADE_TICKS, 1e-5);
        game_advance(&stage->game, 1);
    }
    game_advance(&stage->game, 600);
    assert_true(clip_time_of(stage, 0).clip == NO_CLIP && !stage->level.scene.posed_count);
}

TEST(a_fade_that_is_cut_short_runs_backwards) {
    Stage *stage = arm_stage(", 'clips': {'walk': 'jump'}", "{'kind': 'arm', 'phase': 30}");
    animator_set_walking(stage->level.animator, &stage->level.scene, 0, true);
    game_advance(&stage->game, 3);
    animator_set_walking(stage->level.animator, &stage->level.scene, 0, false);
    assert_near(right_edge(stage), 4.5, 1e-5);
    game_advance(&stage->game, 2);
    assert_near(right_edge(stage), 3.5, 1e-5);
}

static bool passes(Stage *stage, const char *script) {
    Error error;
    Outputs outputs = {0};
    write_text("test.replay", script);
    bool passed = run_script(stage, "test.replay", "test",
                             &(RunOptions){.out = ".", .outputs = &outputs}, &error);
    outputs_free(&outputs);
    return passed;
}

TEST(n_steps_the_selected_through_their_clips_but_in_version_1) {
    Stage *stage = arm_stage("", "{'name': 'a', 'kind': 'arm', 'phase': 50, 'selected': true}, "
                                 "{'name': 'b', 'kind': 'arm'}, {'name': 'c', 'selected': true}");
    assert_true(passes(stage, "version 2\nscene scene.json\nexpect clip a none\npress n\nwait "
                              "15\nexpect clip a slide 5\nexpect clip a Rig|slide\n"
                              "expect clip b none\nexpect clip c none\npress shift+n\nexpect clip "
                              "a IdleStretch\npress n\npress n\nexpect clip a jump"));
    assert_false(passes(stage, "version 2\nscene scene.json\npress n\nexpect clip a slide 51"));
    assert_true(passes(stage, "scene scene.json\npress n\nexpect clip a none"));
}

TEST(a_lone_model_finds_its_idle_and_its_walk_but_in_version_1) {
    Stage *stage = arm_stage("", "");
    assert_true(passes(stage, "version 2\nscene arm.gltf\nexpect clip arm-1 IdleStretch\npress "
                              "ctrl+a\nrightclick 640 700\nexpect clip arm-1 Run_Fast"));
    assert_true(clip_time_of(stage, 0).frame != clip_time_of(stage, 1).frame);
    assert_true(
        passes(stage, "scene arm.gltf\npress ctrl+a\nrightclick 640 700\nexpect clip arm-1 none"));
}

TEST(only_a_clip_in_view_or_its_shadow_keeps_the_window_awake) {
    Stage *stage =
        arm_stage("", "{'kind': 'arm', 'clip': 'slide', 'position': [0, 30, 0]}, {'kind': 'arm'}");
    set(stage, "light.direction", "0 -1 0");
    assert_true(game_is_idle(&stage->game) && !game_describe(&stage->game, NULL).has_moving_pose);
    set(stage, "shadows", "on");
    assert_true(game_describe(&stage->game, NULL).has_moving_pose);
    set(stage, "shadows", "off");
    look_from(stage, (Vec3){6, 30, 20}, (Vec3){6, 30, 0});
    assert_true(game_describe(&stage->game, NULL).has_moving_pose);
}

TEST(an_fbx_joint_with_a_pre_rotation_is_moved_and_turned_once) {
    fbx_write("a.fbx", 7400, true,
              (FbxNode[]){
                  {"joint", "Null", 0, 5, false, true}, {"hand", "Mesh", 1, 2, false, false}, {0}});
    write_json("scene.json", "{'floor': null, 'kinds': {'a': {'mesh': 'a.fbx'}}, 'entities': "
                             "[{'kind': 'a', 'clip': 'spin', 'phase': 0}]}");
    Stage *stage = stage_with("scene.json", 100, 100);
    assert_near(scene_mesh_of(&stage->level.scene, 0)->bounds.high[0], 5, 1e-5);
    assert_near(right_edge(stage), 5, 1e-5);
    game_advance(&stage->game, 30);
    assert_near(right_edge(stage), 5 - sqrt(2), 1e-4);
}

TEST(two_kinds_of_one_model_are_each_drawn_in_their_own_pose) {
    Stage *stage = arm_stage(
        ", 'clips': {'idle': 'slide'}}, 'other': {'mesh': 'arm.gltf', 'clips': {'idle': "
        "'IdleStretch'}",
        "{'kind': 'arm', 'phase': 45}, {'kind': 'other', 'phase': 45, 'position': [0, -4, 0]}");
    set(stage, "msaa", "0");
    Image *frame = frame_of(stage);
    int wrong = 0, shown = 0;
    for (int i = 0; i < 200 * 100; i++) {
        int x = i % 200, y = i / 200;
        bool is_drawn = !colors_near(frame->pixels[i], stage->game.settings.background, 0);
        shown += is_drawn;
        wrong += is_drawn != (game_pick(&stage->game, (Point){x, y}) != NO_SLOT);
    }
    assert_true(shown > 200 && wrong < 30);
    image_release(frame);
}

TEST(a_guess_goes_by_whole_words_and_takes_nothing_that_says_it_is_something_else) {
    const struct {
        const char *names[5], *idle, *walk;
    } cases[] = {{{"GRUNT", "trunk"}, "none", "none"},
                 {{"GRUNT", "Rig|HERORun"}, "none", "Rig|HERORun"},
                 {{"Death", "Stand_Up", "Run_Back"}, "none", "none"},
                 {{"Tank_Backwards", "Tank_Forward", "Tank_TurningLeft"}, "none", "Tank_Forward"},
                 {{"SittingIdle", "Backpacker_Idle", "RunLeft", "Walking_A"},
                  "Backpacker_Idle",
                  "Walking_A"},
                 {{"Idle_To_Run", "Standing_Run"}, "none", "Standing_Run"},
                 {{"Flying_Idle", "Bite"}, "Flying_Idle", "none"},
                 {{"Take 001"}, "Take 001", "none"},
                 {{"Dying"}, "none", "none"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Skeleton *skeleton = skeleton_create();
        for (const char *const *name = cases[i].names; *name; name++) {
            Clip clip = {.ticks = 1, .channel_count = 1};
            REQUIRE(skeleton && skeleton_add_name(skeleton, *name, &clip.name) &&
                    ARRAY_PUSH(&skeleton->clips, clip));
        }
        assert_string_equal(clip_name(skeleton, clip_guess(skeleton).idle), cases[i].idle);
        assert_string_equal(clip_name(skeleton, clip_guess(skeleton).walk), cases[i].walk);
        assert_int_not_equal(clip_guess_loosely(skeleton).idle, NO_CLIP);
        skeleton_release(skeleton);
    }
}

TEST(a_visible_box_follows_a_clip_as_it_covers_and_uncovers_a_unit) {
    Stage *stage = arm_stage(", 'clips': {'idle': 'slide'}",
                             "{'kind': 'arm', 'phase': 0}, {'position': [6, 0, -1], 'scale': 0.5}");
    Layout layout = game_layout(&stage->game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    VisibilityCache visibility = {0};
    SlotList found = {0};
    // Halfway through each loop, the square is in front of the cube.
    for (int half = 0; half < 4; half++) {
        found.count = 0;
        REQUIRE(pick_box_visible(game_picker(&stage->game), &visibility, &pane,
                                 pane.view.region.rect, &found));
        assert_int_equal(found.count, half % 2 ? 1 : 2);
        game_advance(&stage->game, 30);
    }
    ARRAY_FREE(&found);
    visibility_cache_free(&visibility);
}

RUN_TESTS(T(keys_are_held_stepped_mixed_or_splined), T(every_pose_and_fade_stays_within_its_reach),
          T(an_entity_loops_its_clip_from_its_phase_and_is_picked_outside_its_resting_bounds),
          T(a_wrong_clip_lists_the_right_ones), T(an_order_fades_into_the_walk_and_out_again),
          T(a_fade_that_is_cut_short_runs_backwards),
          T(n_steps_the_selected_through_their_clips_but_in_version_1),
          T(a_lone_model_finds_its_idle_and_its_walk_but_in_version_1),
          T(only_a_clip_in_view_or_its_shadow_keeps_the_window_awake),
          T(an_fbx_joint_with_a_pre_rotation_is_moved_and_turned_once),
          T(two_kinds_of_one_model_are_each_drawn_in_their_own_pose),
          T(a_guess_goes_by_whole_words_and_takes_nothing_that_says_it_is_something_else),
          T(a_visible_box_follows_a_clip_as_it_covers_and_uncovers_a_unit))
