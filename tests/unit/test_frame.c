// A frame is described once. The linker sends two of the game's calls through here.
#include "../support/support.h"

static int picks, layouts;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(pick_near_pixel) __real_pick_near_pixel, __wrap_pick_near_pixel;
__typeof__(layout_make) __real_layout_make, __wrap_layout_make;

Hit __wrap_pick_near_pixel(const Picker *picker, const Pane *pane, Pixel *at, double reach) {
    picks++;
    return __real_pick_near_pixel(picker, pane, at, reach);
}

Layout __wrap_layout_make(const Camera *camera, const Settings *settings, WindowSize size,
                          const Bounds *mapped) {
    layouts++;
    return __real_layout_make(camera, settings, size, mapped);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

TEST(a_frame_with_everything_on_takes_one_pick_and_one_layout) {
    Stage *stage = stage_with("tutorial", 800, 600);
    set(stage, "hud", "on");
    set(stage, "minimap", "on");
    set(stage, "mirror", "on");
    send(stage, (Event){.type = EVENT_MOVE, .point = {190, 300}});
    picks = layouts = 0;
    image_release(frame_of(stage));
    assert_int_equal(picks, 1);
    assert_int_equal(layouts, 1);
    Frame frame = game_describe(&stage->game, NULL);
    assert_true(frame.hovered == 0 && frame.preview->count == 1 && !frame.has_nothing_in_view);
}

RUN_TESTS(T(a_frame_with_everything_on_takes_one_pick_and_one_layout))
