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

RUN_TESTS(T(the_joints_boxes_hold_every_posed_vertex))
