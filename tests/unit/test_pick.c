#include "../support/support.h"

#include "core/base/bits.h"
#include "core/pick/box.h"

#include <string.h>

static Triangle triangle_of(const Mesh *mesh, uint32_t index) {
    Triangle triangle;
    for (int corner = 0; corner < 3; corner++)
        vec3_store(mesh_corner(mesh, index, corner), triangle.corners[corner]);
    return triangle;
}

static Hit ray_by_brute_force(const Scene *scene, const Ray *ray) {
    Hit nearest = NO_HIT;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (!scene_is_alive(scene, slot))
            continue;
        const Mesh *mesh = scene_mesh_of(scene, slot);
        Ray local = transform_ray_to_local(&scene->transforms[slot], ray);
        ShearedRay sheared = ray_shear(&local);
        for (uint32_t i = 0; i < mesh->triangle_count; i++) {
            Triangle triangle = triangle_of(mesh, i);
            TriangleHit hit;
            if (triangle_meets_ray(&triangle, &sheared, &hit) && hit.distance >= 0 &&
                hit_is_drawn(mesh, i, &hit) &&
                hit_beats(scene, (Hit){slot, i, hit.distance}, nearest))
                nearest = (Hit){slot, i, hit.distance};
        }
    }
    return nearest;
}

static bool box_by_brute_force(const Scene *scene, Slot slot, const Frustum *frustum) {
    for (uint32_t i = 0;
         scene->entities[slot].selectable && i < scene_mesh_of(scene, slot)->triangle_count; i++) {
        Polygon polygon = {.count = 3};
        for (int corner = 0; corner < 3; corner++)
            polygon.corners[corner] = transform_point(
                &scene->transforms[slot], mesh_corner(scene_mesh_of(scene, slot), i, corner));
        if (polygon_clip(&polygon, frustum))
            return true;
    }
    return false;
}

static Rect random_box(void) {
    int left = random_below(150), top = random_below(90), width = 1 + random_below(70);
    return rect_shared((Rect){left, top, left + width, top + 1 + random_below(50)},
                       (Rect){0, 0, 160, 100});
}

enum { MOST_SLOTS = 1024 };
typedef struct {
    uint64_t words[MOST_SLOTS / 64];
} SlotSet;

static SlotSet set_of(SlotList *list) {
    SlotSet slots = {0};
    for (size_t i = 0; i < list->count; i++) {
        assert_false(bits_has(slots.words, list->items[i]));
        bits_add(slots.words, list->items[i]);
    }
    ARRAY_FREE(list);
    return slots;
}

// Moves, adds, removes, and piles entities exactly on top of one another.
static void shuffle(Scene *scene, int changes) {
    for (int i = 0; i < changes; i++) {
        Slot slot = (Slot)random_below((int)scene->count), other = (Slot)random_below(4);
        EntityOptions options = entity_options_default();
        options.transform = scene->transforms[other];
        options.mesh = scene->entities[other].mesh;
        int roll = random_below(6);
        if (roll > 1)
            transform_set_position(&options.transform, random_vec3(-9, 9));
        if (roll == 0 || roll == 2)
            scene_add(scene, &options);
        else if (scene_is_alive(scene, slot) && roll == 3)
            scene_remove(scene, slot);
        else if (scene_is_alive(scene, slot))
            scene_move(scene, slot, &options.transform);
    }
}

static void use_portable_path(Picker *picker) {
    picker->tree.use_avx = false;
    for (size_t i = 0; i < picker->meshes.count; i++)
        picker->meshes.items[i].tree.use_avx = false;
}

static int compare_rays(const Picker *picker) {
    int hits = 0;
    for (int i = 0; i < 60; i++) {
        Vec3 from = random_vec3(-12, 12),
             to = transform_position(&picker->scene->transforms[random_below(8)]);
        Ray ray = {from, vec3_unit(vec3_sub(i % 2 ? to : random_vec3(-3, 3), from)), INFINITY};
        if (i % 6 == 0)
            ray = (Ray){{to.x, 20, to.z}, {0, -1, 0}, INFINITY};
        Hit found = pick_ray(picker, &ray), wanted = ray_by_brute_force(picker->scene, &ray);
        assert_int_equal(found.slot, wanted.slot);
        assert_true((float)found.distance == (float)wanted.distance);
        hits += found.slot != NO_SLOT;
    }
    return hits;
}

TEST(the_trees_give_what_brute_force_gives_as_the_scene_changes) {
    write_scatter("scene.json", 200, 8);
    Stage *stage = stage_with("scene.json", 160, 100);
    Scene *scene = &stage->level.scene;
    int hits = 0, taken = 0;
    for (int round = 0; round < 16; round++) {
        shuffle(scene, round == 9 ? 700 : round * 4);
        const Picker *picker = game_picker(&stage->game);
        if (round % 2)
            use_portable_path(&stage->game.picker);
        hits += compare_rays(picker);

        look_from(stage, random_vec3(-9, 9), (Vec3){0, 0, 0});
        View view = game_layout(&stage->game).views[VIEW_MAIN];
        Rect box = random_box();
        Frustum frustum = view_frustum(&view, box);
        SlotList found = {0};
        assert_true(pick_box_through(picker, &view, box, &found));
        taken += (int)found.count;
        SlotSet slots = set_of(&found);
        for (Slot slot = 0; slot < scene->count; slot++)
            assert_int_equal(bits_has(slots.words, slot),
                             box_by_brute_force(scene, slot, &frustum));
    }
    assert_true(hits > 400 && taken > 20);
}

TEST(a_visible_box_takes_exactly_the_owners_of_its_pixels) {
    write_scatter("scene.json", 150, 5);
    Stage *stage = stage_with("scene.json", 160, 100);
    Game *game = &stage->game;
    const char *shapes[] = {"full", "circle", "frame"};
    int taken = 0;
    for (int round = 0; round < 60; round++) {
        if (round % 4 == 0)
            look_from(stage, random_vec3(-9, 9), (Vec3){0, 0, 0});
        if (round % 5 == 0)
            shuffle(&stage->level.scene, 5);
        set(stage, "view.shape", shapes[round / 20]);
        set(stage, "mirror", round % 10 < 5 ? "on" : "off");
        Layout layout = game_layout(game);
        Pane pane = layout_pane(&layout, VIEW_MAIN);
        Rect box = random_box();
        SlotList found = {0};
        assert_true(pick_box_visible(game_picker(game), &game->selector.sight, &pane, box, &found));
        taken += (int)found.count;
        SlotSet slots = set_of(&found), wanted = {0};
        for (int y = box.top; y < box.bottom; y++) {
            for (int x = box.left; x < box.right; x++) {
                Slot slot = pick_pixel(&game->picker, &pane, (Pixel){x + 0.5, y + 0.5}).slot;
                if (slot != NO_SLOT)
                    bits_add(wanted.words, slot);
            }
        }
        assert_memory_equal(&slots, &wanted, sizeof slots);
    }
    assert_true(taken > 100);
}

TEST(a_visible_box_stops_early_and_remembers) {
    write_json(
        "scene.json",
        "{'floor': null, 'entities': [{'scale': 3}, {'position': [0, 0, -4], 'scale': 0.3}]}");
    Stage *stage = stage_with("scene.json", 400, 400);
    Game *game = &stage->game;
    look_from(stage, (Vec3){0, 0, 8}, (Vec3){0, 0, 0});
    Layout layout = game_layout(game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    uint64_t rays[2];
    for (int i = 0; i < 2; i++) {
        SlotList found = {0};
        assert_true(pick_box_visible(game_picker(game), &game->selector.sight, &pane,
                                     (Rect){0, 0, 300 + i, 300}, &found));
        assert_int_equal(set_of(&found).words[0], 1);
        rays[i] = game->selector.sight.rays_cast;
    }
    assert_in_range(rays[0], 100, 200); // the hidden crate's pixels, and one of the other's
    assert_int_equal(rays[1], rays[0]);
}

TEST(no_ray_slips_through_a_seam_or_a_corner) {
    write_ring("ring.obj");
    write_json(
        "scene.json",
        "{'floor': null, 'kinds': {'ring': {'mesh': 'ring.obj'}},"
        "'entities': [{'kind': 'ring', 'rotation': [31, 17, 5], 'scale': [1.3, 0.7, 1.1]}]}");
    Stage *stage = stage_with("scene.json", 100, 100);
    const Scene *scene = &stage->level.scene;
    const Mesh *mesh = scene_mesh_of(scene, 0);
    // From inside the closed tube, every ray must hit it.
    Vec3 inside = transform_point(scene->transforms, (Vec3){0.8, 0, 0});
    for (uint32_t i = 0; i < 60 * mesh->triangle_count; i++) {
        uint32_t triangle = i % mesh->triangle_count;
        int corner = random_below(3);
        Vec3 on_edge = vec3_mix(mesh_corner(mesh, triangle, corner),
                                mesh_corner(mesh, triangle, (corner + 1) % 3),
                                i % 3 ? random_between(0, 1) : 0);
        Ray ray = {inside, vec3_unit(vec3_sub(transform_point(scene->transforms, on_edge), inside)),
                   INFINITY};
        assert_int_equal(pick_ray(game_picker(&stage->game), &ray).slot, 0);
    }
}

TEST(rays_along_an_axis_hit_faces_diagonals_and_edges) {
    write_json("scene.json", "{'floor': null, 'entities': [{}]}");
    Stage *stage = stage_with("scene.json", 100, 100);
    for (int i = 0; i < 6 * 25; i++) {
        float from[3], way[3] = {-0.0f, 0, 0};
        int axis = i / 25 % 3, row = i / 5 % 5;
        way[axis] = i < 75 ? 1 : -1;
        from[axis] = -5 * way[axis];
        from[(axis + 1) % 3] = 0.25f * (float)(i % 5 - 2);
        from[(axis + 2) % 3] = 0.25f * (float)(row - 2);
        Hit hit =
            pick_ray(game_picker(&stage->game), &(Ray){vec3_from(from), vec3_from(way), INFINITY});
        assert_near(hit.distance, 4.5, 1e-12);
    }
}

TEST(outliers_and_heaps_do_not_deepen_the_tree_past_its_stack) {
    enum { COUNT = 6000 };
    static Bounds items[COUNT];
    for (int i = 0; i < COUNT; i++) {
        float at = i % 2 ? 0 : ldexpf(1, 19 - i / 40);
        items[i] = (Bounds){{at, 0, 0}, {at, 0, 0}};
    }
    Tree tree = {0};
    assert_true(tree_build(&tree, items, COUNT, true));
    for (int i = 0; i < COUNT; i++) {
        int depth = 1;
        for (uint32_t node = tree.homes[i] / TREE_WIDTH; node;
             node = tree.nodes[node].parent / TREE_WIDTH)
            depth++;
        assert_in_range(depth, 1, TREE_MAX_DEPTH);
    }
    tree_free(&tree);
}

static bool count_visit(void *visits, int x, int y) {
    ((char(*)[160])visits)[y][x]++;
    return false;
}

TEST(a_scan_visits_each_pixel_once) {
    for (int round = 0; round < 50; round++) {
        static char visits[100][160];
        memset(visits, 0, sizeof visits);
        Rect box = random_box();
        assert_false(scan_rect(box, count_visit, visits));
        for (int y = 0; y < 100; y++)
            for (int x = 0; x < 160; x++)
                assert_int_equal(visits[y][x], rect_has(box, (Pixel){x, y}));
    }
}

RUN_TESTS(T(the_trees_give_what_brute_force_gives_as_the_scene_changes),
          T(a_visible_box_takes_exactly_the_owners_of_its_pixels),
          T(a_visible_box_stops_early_and_remembers), T(no_ray_slips_through_a_seam_or_a_corner),
          T(rays_along_an_axis_hit_faces_diagonals_and_edges),
          T(outliers_and_heaps_do_not_deepen_the_tree_past_its_stack),
          T(a_scan_visits_each_pixel_once))
