// Rings and clicks where units are small, many, or behind one another.
#include "../support/support.h"

#include <string.h>

enum { WIDTH = 200, HEIGHT = 140 };
static const Color RING = {255, 255, 0, 255}, BODY = {0, 0, 255, 255};

static Stage *stage_of(const char *entities) {
    write_ring("ring.obj");
    write_json("scene.json",
               "{'settings': {'lighting': false, 'msaa': 0, 'background': '#000000', 'hover': "
               "false, 'outline.color': '#ffff00'}, 'floor': null, 'entities': [%s],"
               "'camera': {'position': [0, 0, 6], 'target': [0, 0, 0]}, 'kinds': {"
               "'crate': {'color': '#0000ff'}, 'ring': {'mesh': 'ring.obj', 'color': '#0000ff'}}}",
               entities);
    return stage_with("scene.json", WIDTH, HEIGHT);
}

static int count_of(Stage *stage, Color color) {
    Image *frame = frame_of(stage);
    int count = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        count += colors_near(frame->pixels[i], color, 3);
    image_release(frame);
    return count;
}

TEST(a_merged_ring_paints_on_none_of_the_selected) {
    for (int i = 0; i < 4; i++) {
        Stage *stage =
            stage_of("{'position': [-0.6, -0.2, -0.6]}, {}, {'position': [0.6, 0.2, 0.6]}");
        set(stage, "msaa", i % 2 ? "4" : "0");
        set(stage, "outline.style", i / 2 ? "glow" : "crisp");
        int body = count_of(stage, BODY);
        scene_select_all(&stage->level.scene);
        assert_true(count_of(stage, BODY) < body - 100);
        set(stage, "outline.group", "merged");
        assert_int_equal(count_of(stage, BODY), body);
        assert_true(i / 2 || count_of(stage, RING) > 400);
    }
}

RUN_TESTS(T(a_merged_ring_paints_on_none_of_the_selected))
