#include "../support/support.h"

#include "core/base/bits.h"
#include "core/pick/box.h"
#include "core/scene/hierarchy.h"

#include <string.h>

// The brute-force reference below shares no picking code with the product. It works in world
// space, with other algorithms, and states the rules for culling, cut-outs and ties itself.

// The order of write_scatter's meshes.
enum { CUBE, RING, HOLED_CUBE };

static Vec3 world_corner(const Scene *scene, Slot slot, uint32_t triangle, int corner) {
    return transform_point(&scene->transforms[slot],
                           mesh_corner(scene_mesh_of(scene, slot), triangle, corner));
}

// The hole of write_holed_texture is the middle half of each side.
static bool is_in_hole(const Mesh *mesh, uint32_t triangle, const double weights[3]) {
    for (int axis = 0; axis < 2; axis++) {
        double uv = 0;
        for (int corner = 0; corner < 3; corner++)
            uv += weights[corner] * mesh->vertices[mesh->triangles[triangle][corner]].uv[axis];
        if (uv < 0.25 || uv >= 0.75)
            return false;
    }
    return true;
}

// The Moller-Trumbore intersection test. Returns INFINITY for a miss.
static double distance_to_triangle(const Scene *scene, Slot slot, uint32_t triangle,
                                   const Ray *ray) {
    const Mesh *mesh = scene_mesh_of(scene, slot);
    Vec3 first = world_corner(scene, slot, triangle, 0),
         edge1 = vec3_sub(world_corner(scene, slot, triangle, 1), first),
         edge2 = vec3_sub(world_corner(scene, slot, triangle, 2), first),
         offset = vec3_sub(ray->origin, first), p = vec3_cross(ray->direction, edge2),
         q = vec3_cross(offset, edge1);
    double determinant = vec3_dot(edge1, p), u = vec3_dot(offset, p) / determinant,
           v = vec3_dot(ray->direction, q) / determinant,
           distance = vec3_dot(edge2, q) / determinant;
    if (!(u >= 0 && v >= 0 && u + v <= 1 && distance >= 0))
        return INFINITY;
    // A mirrored entity has its winding reversed.
    bool is_front = determinant * transform_determinant(&scene->transforms[slot]) > 0;
    if (!is_front && !mesh->parts[0].material.two_sided)
        return INFINITY;
    bool is_cut_out = scene->entities[slot].mesh == HOLED_CUBE &&
                      is_in_hole(mesh, triangle, (double[]){1 - u - v, u, v});
    return is_cut_out ? INFINITY : distance;
}

// Ties go to the lowest mesh and then the lowest slot, so it searches in that order.
static Hit ray_by_brute_force(const Scene *scene, const Ray *ray) {
    Hit nearest = NO_HIT;
    for (uint32_t mesh = CUBE; mesh <= HOLED_CUBE; mesh++) {
        for (Slot slot = 0; slot < scene->count; slot++) {
            if (!scene->entities[slot].alive || scene->entities[slot].mesh != mesh)
                continue;
            for (uint32_t i = 0; i < scene_mesh_of(scene, slot)->triangle_count; i++) {
                double distance = distance_to_triangle(scene, slot, i, ray);
                if (distance < nearest.distance)
                    nearest = (Hit){slot, i, distance};
            }
        }
    }
    return nearest;
}

// A triangle's three edges, the box's four sides and the near plane.
enum { EDGES = 3, CONSTRAINTS = 8 };

// Each constraint is linear in the barycentric weights, and must not be negative. If any point
// meets them all, then so does one where two of them are zero.
static bool is_feasible(const Vec3 constraints[CONSTRAINTS]) {
    for (int i = EDGES; i < CONSTRAINTS; i++)
        if (constraints[i].x < 0 && constraints[i].y < 0 && constraints[i].z < 0)
            return false;
    for (int a = 0; a < CONSTRAINTS; a++) {
        for (int b = 0; b < a; b++) {
            Vec3 weights = vec3_cross(constraints[a], constraints[b]);
            double sum = weights.x + weights.y + weights.z;
            bool holds = sum != 0;
            for (int i = 0; holds && i < CONSTRAINTS; i++)
                holds = i == a || i == b || vec3_dot(constraints[i], weights) / sum >= 0;
            if (holds)
                return true;
        }
    }
    return false;
}

// One clip-space coordinate of each of three corners.
static Vec3 clip_coordinates(Plane row, const Vec3 corners[3]) {
    return (Vec3){plane_distance(row, corners[0]), plane_distance(row, corners[1]),
                  plane_distance(row, corners[2])};
}

static bool box_by_brute_force(const Scene *scene, Slot slot, const View *view, Rect box) {
    double width = rect_width(view->region.rect), height = rect_height(view->region.rect);
    double left = 2 * box.left / width - 1, right = 2 * box.right / width - 1,
           top = 1 - 2 * box.top / height, bottom = 1 - 2 * box.bottom / height;
    for (uint32_t i = 0;
         scene->entities[slot].selectable && i < scene_mesh_of(scene, slot)->triangle_count; i++) {
        Vec3 corners[3];
        for (int corner = 0; corner < 3; corner++)
            corners[corner] = vec3_sub(world_corner(scene, slot, i, corner), view->eye);
        Vec3 x = clip_coordinates(view->x, corners), y = clip_coordinates(view->y, corners),
             z = clip_coordinates(view->z, corners), w = clip_coordinates(view->w, corners);
        const Vec3 constraints[CONSTRAINTS] = {{1, 0, 0},
                                               {0, 1, 0},
                                               {0, 0, 1},
                                               vec3_along(x, w, -left),
                                               vec3_sub(vec3_scale(w, right), x),
                                               vec3_along(y, w, -bottom),
                                               vec3_sub(vec3_scale(w, top), y),
                                               vec3_add(z, w)};
        if (is_feasible(constraints))
            return true;
    }
    return false;
}

static Rect random_box(void) {
    int left = random_below(150), top = random_below(90), width = 1 + random_below(70);
    return rect_intersection((Rect){left, top, left + width, top + 1 + random_below(50)},
                             (Rect){0, 0, 160, 100});
}

enum { MAX_SLOTS = 1024 };
typedef struct {
    uint64_t words[MAX_SLOTS / 64];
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
    picker->bvh.use_avx = false;
    for (size_t i = 0; i < picker->meshes.count; i++)
        picker->meshes.items[i].bvh.use_avx = false;
}

static int compare_rays(const Picker *picker) {
    int hits = 0;
    for (int i = 0; i < 60; i++) {
        Vec3 from = random_vec3(-12, 12),
             to = transform_position(&picker->scene->transforms[random_below(8)]);
        Ray ray = {from, vec3_normalize(vec3_sub(i % 2 ? to : random_vec3(-3, 3), from)), INFINITY};
        if (i % 6 == 0)
            ray = (Ray){{to.x, 20, to.z}, {0, -1, 0}, INFINITY};
        Hit found = pick_ray(picker, &ray), wanted = ray_by_brute_force(picker->scene, &ray);
        assert_int_equal(found.slot, wanted.slot);
        if (wanted.slot != NO_SLOT)
            assert_near(found.distance, wanted.distance, 1e-9);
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
        SlotList found = {0};
        assert_true(pick_box_through(picker, &view, box, &found));
        taken += (int)found.count;
        SlotSet slots = set_of(&found);
        for (Slot slot = 0; slot < scene->count; slot++)
            assert_int_equal(bits_has(slots.words, slot),
                             box_by_brute_force(scene, slot, &view, box));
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
        assert_true(
            pick_box_visible(game_picker(game), &game->selector.visibility, &pane, box, &found));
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
        assert_true(pick_box_visible(game_picker(game), &game->selector.visibility, &pane,
                                     (Rect){0, 0, 300 + i, 300}, &found));
        assert_int_equal(set_of(&found).words[0], 1);
        rays[i] = game->selector.visibility.rays_cast;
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
        Ray ray = {inside,
                   vec3_normalize(vec3_sub(transform_point(scene->transforms, on_edge), inside)),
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
    Bvh bvh = {0};
    assert_true(bvh_build(&bvh, items, COUNT, true));
    for (int i = 0; i < COUNT; i++) {
        int depth = 1;
        for (uint32_t node = bvh.item_lanes[i] / BVH_WIDTH; node;
             node = bvh.nodes[node].parent / BVH_WIDTH)
            depth++;
        assert_in_range(depth, 1, BVH_MAX_DEPTH);
    }
    bvh_free(&bvh);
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

TEST(of_copies_in_one_place_the_one_that_is_drawn_is_picked) {
    const char *copies[] = {
        "{'kind': 'first', 'color': '#0000ff'}, {'kind': 'first', 'color': '#0100ff'},"
        "{'kind': 'first', 'color': '#0200ff'}",
        // The first entity only gives the last one's mesh the lower index.
        "{'kind': 'first', 'position': [9, 0, 0]}, {'kind': 'second', 'color': '#0100ff'},"
        "{'kind': 'first', 'color': '#0200ff'}"};
    const Slot winners[] = {0, 2};
    write_holed_texture("holed.png");
    for (size_t i = 0; i < COUNT_OF(copies); i++) {
        write_json(
            "scene.json",
            "{'settings': {'lighting': false, 'msaa': 0}, 'floor': null, 'kinds': {'first': {},"
            "'second': {'texture': 'holed.png'}}, 'entities': [%s]}",
            copies[i]);
        Stage *stage = stage_with("scene.json", 40, 40);
        look_from(stage, (Vec3){0.4, 0.1, 3}, (Vec3){0.4, 0.1, 0});
        Ray ray = {{0.4, 0.1, 3}, {0, 0, -1}, INFINITY};
        assert_int_equal(pick_ray(game_picker(&stage->game), &ray).slot, winners[i]);
        Image *frame = frame_of(stage);
        assert_int_equal(slot_of_color(image_at(frame, 20, 20)), winners[i]);
        image_release(frame);
    }
}

TEST(hiding_a_unit_hides_the_parts_of_its_parts) {
    write_json("scene.json",
               "{'floor': null, 'entities': [{'position': [0, 0, 0], 'grid': [3, 1, 2]}]}");
    Stage *stage = stage_with("scene.json", 40, 40);
    Scene *scene = &stage->level.scene;
    REQUIRE(hierarchy_set_owner(scene, 1, 0) && hierarchy_set_owner(scene, 2, 1));
    for (int round = 0; round < 3; round++) {
        bool is_hidden = round % 2;
        hierarchy_set_hidden(scene, 0, is_hidden);
        for (Slot slot = 0; slot < 3; slot++) {
            Ray down = {
                {transform_position(&scene->transforms[slot]).x, 5, 0}, {0, -1, 0}, INFINITY};
            assert_int_equal(pick_ray(game_picker(&stage->game), &down).slot,
                             is_hidden ? NO_SLOT : slot);
        }
    }
}

TEST(a_visible_box_drops_what_an_inset_has_covered_since_the_last_box) {
    write_json("scene.json", "{'floor': null, 'entities': [{'position': [0, 0, 0]}]}");
    Stage *stage = stage_with("scene.json", 100, 100);
    Game *game = &stage->game;
    look_from(stage, (Vec3){0, 0, 8}, (Vec3){0, 0, 0});
    Layout layout = game_layout(game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    for (int round = 0; round < 3; round++) {
        bool is_covered = round % 2;
        pane.covers[0].rect = is_covered ? (Rect){30, 30, 70, 70} : (Rect){0};
        SlotList found = {0};
        assert_true(pick_box_visible(game_picker(game), &game->selector.visibility, &pane,
                                     (Rect){0, 0, 100, 100}, &found));
        assert_int_equal(set_of(&found).words[0], !is_covered);
    }
}

TEST(a_near_miss_takes_the_nearest_pixel_that_shows_an_entity) {
    enum { TOLERANCE = 9 };
    write_scatter("scene.json", 20, 5);
    Stage *stage = stage_with("scene.json", 160, 100);
    look_from(stage, (Vec3){0, 10, 9}, (Vec3){0, 0, 0});
    Layout layout = game_layout(&stage->game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    const Picker *picker = game_picker(&stage->game);
    int near_misses = 0;
    for (int round = 0; round < 200; round++) {
        int x = random_below(160), y = random_below(100);
        double nearest = INFINITY;
        for (int dy = -TOLERANCE; dy <= TOLERANCE; dy++)
            for (int dx = -TOLERANCE; dx <= TOLERANCE; dx++)
                if (pick_pixel(picker, &pane, (Pixel){x + dx + 0.5, y + dy + 0.5}).slot != NO_SLOT)
                    nearest = lesser(nearest, hypot(dx, dy));
        Pixel at = {x + 0.5, y + 0.5};
        Slot slot = pick_near_pixel(picker, &pane, &at, TOLERANCE).slot;
        assert_int_equal(slot != NO_SLOT, nearest <= TOLERANCE);
        if (slot == NO_SLOT)
            continue;
        assert_near(hypot(at.x - x - 0.5, at.y - y - 0.5), nearest, 1e-9);
        assert_int_equal(slot, pick_pixel(picker, &pane, at).slot);
        near_misses += nearest > 0;
    }
    assert_true(near_misses > 20);
}

RUN_TESTS(T(the_trees_give_what_brute_force_gives_as_the_scene_changes),
          T(a_visible_box_takes_exactly_the_owners_of_its_pixels),
          T(a_visible_box_stops_early_and_remembers), T(no_ray_slips_through_a_seam_or_a_corner),
          T(rays_along_an_axis_hit_faces_diagonals_and_edges),
          T(outliers_and_heaps_do_not_deepen_the_tree_past_its_stack),
          T(a_scan_visits_each_pixel_once),
          T(of_copies_in_one_place_the_one_that_is_drawn_is_picked),
          T(hiding_a_unit_hides_the_parts_of_its_parts),
          T(a_visible_box_drops_what_an_inset_has_covered_since_the_last_box),
          T(a_near_miss_takes_the_nearest_pixel_that_shows_an_entity))
