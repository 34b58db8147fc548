// The signs on the minimap.
#include "../support/hills.h"
#include "../support/support.h"

static Pixel on_map(Stage *stage, Vec3 place) {
    return view_pixel_of((View[]){game_layout(&stage->game).views[VIEW_MINIMAP]}, place);
}

static Color color_on_map(Stage *stage, Vec3 place, int right) {
    Pixel at = on_map(stage, place);
    Image *frame = frame_of(stage);
    Color color = image_at(frame, (int)at.x + right, (int)at.y);
    image_release(frame);
    return color;
}

TEST(each_unit_of_a_team_is_a_dot_of_its_colour) {
    write_json("scene.json",
               "{'version': 2, 'floor': {'size': 400, 'color': '#404040'}, 'settings': {'minimap': "
               "'on', 'player': 'a'},"
               "'camera': {'position': [0, 5, 5]}, 'teams': {'a': {'color': '#0000ff'}, 'b': "
               "{'outline': '#ff00ff'}, 'c': {}},"
               "'entities': [{'team': 'a', 'position': [-90, 60], 'color': '#000000'}, {'team': "
               "'b', 'position': [0, 60]}, {'team': 'c', 'position': [90, 60]}]}");
    Stage *stage = stage_with("scene.json", 800, 600);
    assert_true(
        colors_near(color_on_map(stage, (Vec3){-90, 0, 60}, 0), (Color){0, 0, 255, 255}, 2));
    assert_true(
        colors_near(color_on_map(stage, (Vec3){0, 0, 60}, 0), (Color){255, 0, 255, 255}, 2));
    assert_true(color_on_map(stage, (Vec3){90, 0, 60}, 0).g > 200);
    Color rim = color_on_map(stage, (Vec3){-90, 0, 60}, 2);
    scene_select(&stage->level.scene, 0, true);
    assert_true(color_on_map(stage, (Vec3){-90, 0, 60}, 2).g > rim.g + 50);
    stage->game.settings.behavior.maps_teams = false;
    assert_false(
        colors_near(color_on_map(stage, (Vec3){0, 0, 60}, 0), (Color){255, 0, 255, 255}, 60));
}

static double plateau(double x, double z) {
    return fabs(x) < 0.7 && fabs(z) < 0.7;
}

TEST(the_footprint_passes_through_the_ground_in_each_corner_of_the_view) {
    write_hills("hills.png", 65, 65, plateau);
    write_json("scene.json", "{'version': 2, 'floor': {'size': 100, 'heightmap': 'hills.png', "
                             "'height': 20}, 'settings': {'minimap': 'on'},"
                             "'camera': {'position': [0, 32, 8], 'target': [0, 20, 0]}}");
    Stage *stage = stage_with("scene.json", 800, 600);
    Frame frame = game_describe(&stage->game, NULL);
    for (int corner = 0; corner < 4; corner++) {
        Ray ray = view_ray(&frame.layout.views[VIEW_MAIN],
                           (Pixel){corner & 1 ? 800 : 0, corner & 2 ? 600 : 0});
        Pixel at = on_map(
            stage, vec3_along(ray.origin, ray.direction, (20 - ray.origin.y) / ray.direction.y));
        double nearest = INFINITY;
        for (size_t i = 0; i < frame.overlay->layers[VIEW_MINIMAP].count; i++) {
            Pixel end = frame.overlay->layers[VIEW_MINIMAP].items[i].to;
            nearest = lesser(nearest, hypot(end.x - at.x, end.y - at.y));
        }
        assert_near(nearest, 0, 0.01);
    }
}

TEST(a_view_past_the_far_edge_has_a_footprint_that_reaches_that_edge) {
    write_hills("hills.png", 65, 65, plateau);
    write_json("scene.json", "{'version': 2, 'floor': {'size': 100, 'heightmap': 'hills.png', "
                             "'height': 20}, 'settings': {'minimap': 'on'},"
                             "'camera': {'position': [0, 32, -5], 'target': [0, 20, -30]}}");
    Stage *stage = stage_with("scene.json", 800, 600);
    Frame frame = game_describe(&stage->game, NULL);
    // The first lines are the top of the view.
    for (size_t i = 0; i < 20; i++)
        assert_near(frame.overlay->layers[VIEW_MINIMAP].items[i].to.y,
                    on_map(stage, (Vec3){0, 0, -50}).y, 0.01);
}

RUN_TESTS(T(each_unit_of_a_team_is_a_dot_of_its_colour),
          T(the_footprint_passes_through_the_ground_in_each_corner_of_the_view),
          T(a_view_past_the_far_edge_has_a_footprint_that_reaches_that_edge))
