// A posed entity is, in every respect, a rigid copy of itself in that pose.
#include "../support/posed.h"

#include "core/pick/box.h"

#include <string.h>

enum { RING = 1, WIDTH = 200, HEIGHT = 140 };

static Stage *posed_stage(void) {
    write_scatter("scene.json", 30, 4);
    Stage *stage = stage_with("scene.json", WIDTH, HEIGHT);
    look_from(stage, (Vec3){1, 5, 6}, (Vec3){0, 0, 0});
    pose_at_random(&stage->level.scene, RING);
    return stage;
}

TEST(the_joints_boxes_hold_every_posed_vertex) {
    Scene *scene = &posed_stage()->level.scene;
    for (int round = 0; round < 20; round++) {
        pose_at_random(scene, RING);
        Scene baked = scene_baked(scene);
        for (Slot slot = RING; slot < scene->count; slot += 3) {
            Pose pose = scene_pose_of(scene, slot);
            Bounds exact = mesh_posed_bounds(scene_mesh_of(scene, slot), &pose),
                   quick = scene_local_bounds_of(scene, slot), both = quick;
            assert_memory_equal(&exact, &scene_mesh_of(&baked, slot)->bounds, sizeof exact);
            bounds_add(&both, &exact);
            assert_memory_equal(&both, &quick, sizeof both);
        }
        scene_free(&baked);
    }
}

static uint64_t boxed(const Picker *picker, VisibilityCache *visibility, const Pane *pane,
                      Rect box) {
    SlotList found = {0};
    uint64_t set = 0;
    REQUIRE(visibility ? pick_box_visible(picker, visibility, pane, box, &found)
                       : pick_box_through(picker, &pane->view, box, &found));
    for (size_t i = 0; i < found.count; i++)
        set |= 1ull << found.items[i];
    ARRAY_FREE(&found);
    return set;
}

TEST(rays_and_boxes_find_what_they_find_on_rigid_copies) {
    Stage *stage = posed_stage();
    Layout layout = game_layout(&stage->game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    VisibilityCache visibility = {0};
    int posed_hits = 0;
    for (int round = 0; round < 4; round++) {
        pose_at_random(&stage->level.scene, RING);
        const Picker *posed = game_picker(&stage->game);
        Scene baked = scene_baked(posed->scene);
        Picker rigid = {0};
        VisibilityCache fresh = {0};
        REQUIRE(picker_update(&rigid, &baked));
        for (int i = 0; i < 2000; i++) {
            Pixel at = {random_between(0, WIDTH), random_between(0, HEIGHT)};
            Hit found = pick_pixel(posed, &pane, at), wanted = pick_pixel(&rigid, &pane, at);
            assert_true(found.slot == wanted.slot && found.distance == wanted.distance);
            posed_hits += found.slot != NO_SLOT && posed->scene->entities[found.slot].posed;
            Rect box = {(int)at.x, (int)at.y, (int)at.x + 1 + i % 23, (int)at.y + 1 + i % 13};
            assert_int_equal(boxed(posed, NULL, &pane, box), boxed(&rigid, NULL, &pane, box));
            if (i % 20 == 0)
                assert_int_equal(boxed(posed, &visibility, &pane, box),
                                 boxed(&rigid, &fresh, &pane, box));
        }
        visibility_cache_free(&fresh);
        picker_free(&rigid);
        scene_free(&baked);
    }
    visibility_cache_free(&visibility);
    assert_true(posed_hits > 500);
}

static void assert_drawn_as_rigid_copies(Stage *stage) {
    Image *posed = frame_of(stage);
    Scene kept = stage->level.scene;
    stage->level.scene = scene_baked(&kept);
    picker_free(&stage->game.picker);
    display_forget_scene(&stage->display);
    Image *rigid = frame_of(stage);
    scene_free(&stage->level.scene);
    stage->level.scene = kept;
    picker_free(&stage->game.picker);
    display_forget_scene(&stage->display);
    size_t differing = 0;
    for (size_t i = 0; i < image_area(posed); i++)
        differing += !colors_near(posed->pixels[i], rigid->pixels[i], 4);
    assert_in_range(differing, 0, 12);
    image_release(posed);
    image_release(rigid);
}

TEST(each_style_draws_what_it_draws_on_rigid_copies) {
    Stage *stage = posed_stage();
    set(stage, "lighting", "on");
    for (Slot slot = RING; slot < 20; slot += 2)
        scene_select(&stage->level.scene, slot, true);
    for (OutlineStyle style = 0; style <= OUTLINE_CAD; style++) {
        stage->game.settings.outline.style = style;
        stage->game.settings.mirror = style % 2;
        pose_at_random(&stage->level.scene, RING);
        assert_drawn_as_rigid_copies(stage);
    }
}

TEST(shadows_fall_as_they_do_from_rigid_copies) {
    Stage *stage = posed_stage();
    Scene *scene = &stage->level.scene;
    Transform slab = transform_compose((Vec3){0, -4, 0}, (Vec3){0, 0, 0}, (Vec3){40, 1, 40});
    scene_move(scene, 0, &slab);
    set(stage, "lighting", "on");
    set(stage, "shadows", "on");
    for (int round = 0; round < 2; round++) {
        pose_at_random(scene, RING);
        assert_drawn_as_rigid_copies(stage);
    }
}

static Pose pose_with_joints(void *joints, Slot slot) {
    static const float no_morphs[POSED_TARGETS];
    (void)slot;
    return (Pose){.joints = joints, .weights = no_morphs};
}

// An animation tick changes poses and nothing else in the scene.
TEST(a_visible_box_sees_what_a_new_pose_uncovers) {
    static Transform joints[POSED_JOINTS];
    write_json("scene.json", "{'floor': null, 'entities': [{'position': [0, 0, 0]},"
                             "{'position': [0.8, 0, -0.5], 'scale': 0.1}]}");
    Stage *stage = stage_with("scene.json", WIDTH, HEIGHT);
    Scene *scene = &stage->level.scene;
    Mesh *ring = skinned_ring();
    uint32_t mesh = 0;
    REQUIRE(scene_add_mesh(scene, ring, &mesh) &&
            scene_allow_posing(scene, (Poser){.pose_of = pose_with_joints, .context = joints}));
    mesh_release(ring);
    scene_set_mesh(scene, 0, mesh);
    scene_set_pose_bounds(scene, 0, &(Bounds){{-2, -2, -2}, {2, 2, 2}});
    look_from(stage, (Vec3){0.8, 0, 4}, (Vec3){0.8, 0, 0});
    Layout layout = game_layout(&stage->game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    VisibilityCache visibility = {0};
    for (int round = 0; round < 4; round++) {
        // The ring's tube hides the small cube, until the pose moves the ring's hole over it.
        bool is_uncovered = round % 2;
        for (int i = 0; i < POSED_JOINTS; i++) {
            joints[i] = TRANSFORM_IDENTITY;
            transform_set_position(&joints[i], (Vec3){is_uncovered ? 0.8 : 0, 0, 0});
        }
        scene->pose_version++;
        assert_int_equal(
            boxed(game_picker(&stage->game), &visibility, &pane, (Rect){0, 0, WIDTH, HEIGHT}),
            is_uncovered ? 3 : 1);
    }
    visibility_cache_free(&visibility);
}

RUN_TESTS(T(the_joints_boxes_hold_every_posed_vertex),
          T(rays_and_boxes_find_what_they_find_on_rigid_copies),
          T(each_style_draws_what_it_draws_on_rigid_copies),
          T(shadows_fall_as_they_do_from_rigid_copies),
          T(a_visible_box_sees_what_a_new_pose_uncovers))
