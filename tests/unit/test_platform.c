#include "../support/support.h"

#include "platform/events.h"
#include "platform/pacer.h"
#include "replay/script/script.h"

#include <SDL.h>

static EventReader reader;
static Text seen;

static void feed(SDL_Event event) {
    TranslatedEvent translated = events_translate(&reader, &event);
    for (int i = 0; i < translated.count; i++)
        script_add_event(&seen, &translated.events[i]);
    text_printf(&seen, "%s", translated.dropped ? translated.dropped : "");
    free(translated.dropped);
}

static void assert_seen(const char *lines) {
    assert_string_equal(text_string(&seen), lines);
    text_free(&seen);
    reader = (EventReader){0};
}

static void key(Uint32 type, SDL_Scancode position, SDL_Keycode letter) {
    feed((SDL_Event){.key = {.type = type, .keysym = {.scancode = position, .sym = letter}}});
}

TEST(keys_go_by_position_and_ctrl_chords_by_letter) {
    key(SDL_KEYDOWN, SDL_SCANCODE_W, 'z'); // AZERTY
    key(SDL_KEYDOWN, SDL_SCANCODE_RCTRL, SDLK_RCTRL);
    key(SDL_KEYDOWN, SDL_SCANCODE_Q, 'a');
    key(SDL_KEYDOWN, SDL_SCANCODE_M, ',');
    key(SDL_KEYDOWN, SDL_SCANCODE_1, '&');
    key(SDL_KEYUP, SDL_SCANCODE_W, 'z');
    key(SDL_KEYUP, SDL_SCANCODE_RCTRL, SDLK_RCTRL);
    key(SDL_KEYUP, SDL_SCANCODE_Q, 'a');
    assert_seen("keydown w\nkeydown ctrl\nkeydown a\nkeydown 1\nkeyup w\nkeyup ctrl\nkeyup a\n");

    key(SDL_KEYDOWN, SDL_SCANCODE_LCTRL, SDLK_LCTRL);
    key(SDL_KEYDOWN, SDL_SCANCODE_A, 0x444); // Cyrillic
    assert_seen("keydown ctrl\nkeydown a\n");
}

TEST(both_shifts_are_one_key_and_repeats_are_none) {
    key(SDL_KEYDOWN, SDL_SCANCODE_LSHIFT, SDLK_LSHIFT);
    key(SDL_KEYDOWN, SDL_SCANCODE_RSHIFT, SDLK_RSHIFT);
    key(SDL_KEYUP, SDL_SCANCODE_LSHIFT, SDLK_LSHIFT);
    feed((SDL_Event){.key = {.type = SDL_KEYDOWN, .repeat = 1, .keysym.scancode = SDL_SCANCODE_O}});
    key(SDL_KEYDOWN, SDL_SCANCODE_AUDIOPLAY, SDLK_AUDIOPLAY);
    feed((SDL_Event){.window = {.type = SDL_WINDOWEVENT, .event = SDL_WINDOWEVENT_FOCUS_LOST}});
    key(SDL_KEYDOWN, SDL_SCANCODE_LSHIFT, SDLK_LSHIFT);
    assert_seen("keydown shift\nblur\nkeydown shift\n");
}

TEST(a_touch_is_not_also_a_click) {
    SDL_SetHint(SDL_HINT_VIDEODRIVER, "dummy");
    assert_int_equal(SDL_Init(SDL_INIT_VIDEO), 0);
    reader.metrics = metrics_make((PixelSize){800, 600}, (PixelSize){1600, 1200}, 2);
    feed((SDL_Event){.motion = {.type = SDL_MOUSEMOTION, .which = SDL_TOUCH_MOUSEID}});
    feed((SDL_Event){.button = {.type = SDL_MOUSEBUTTONDOWN,
                                .which = SDL_TOUCH_MOUSEID,
                                .button = SDL_BUTTON_LEFT}});
    feed((SDL_Event){
        .tfinger = {
            .type = SDL_FINGERDOWN, .touchId = 4, .fingerId = 9000, .x = 0.5f, .y = 0.25f}});
    feed((SDL_Event){.tfinger = {.type = SDL_FINGERDOWN, .touchId = 4, .fingerId = 17}});
    feed((SDL_Event){
        .tfinger = {.type = SDL_FINGERUP, .touchId = 4, .fingerId = 9000, .x = 0.5f, .y = 0.25f}});
    feed((SDL_Event){.button = {.type = SDL_MOUSEBUTTONUP,
                                .which = SDL_TOUCH_MOUSEID,
                                .button = SDL_BUTTON_LEFT}});
    assert_seen("touch down 1 400 150\ntouch down 2 0 0\ntouch up 1 400 150\n");
    SDL_Quit();
}

// In the order, and with the ids, that SDL 3 gives it.
TEST(a_pens_tap_is_one_click) {
    SDL_SetHint(SDL_HINT_VIDEODRIVER, "dummy");
    assert_int_equal(SDL_Init(SDL_INIT_VIDEO), 0);
    for (Uint32 up = 0; up < 2; up++) {
        feed((SDL_Event){.button = {.type = SDL_MOUSEBUTTONDOWN + up,
                                    .which = (Uint32)-2,
                                    .button = SDL_BUTTON_LEFT,
                                    .x = 4,
                                    .y = 5}});
        feed((SDL_Event){.tfinger = {.type = SDL_FINGERDOWN + up, .touchId = -2, .fingerId = 1}});
    }
    assert_seen("move 4 5\ndown left\nmove 4 5\nup left\n");
    SDL_Quit();
}

TEST(buttons_wheels_and_drops_come_through) {
    feed((SDL_Event){
        .button = {.type = SDL_MOUSEBUTTONUP, .button = SDL_BUTTON_RIGHT, .x = -3, .y = 9}});
    feed((SDL_Event){.button = {.type = SDL_MOUSEBUTTONDOWN, .button = SDL_BUTTON_X1}});
    feed((SDL_Event){.wheel = {.type = SDL_MOUSEWHEEL, .preciseY = -0.1f}});
    static SDL_Event drop = {.type = SDL_DROPFILE};
    drop.drop.file = SDL_strdup("/my models/tank.glb"); // translating it frees it
    feed(drop);
    assert_seen("move -3 9\nup right\nwheel -0.1\n/my models/tank.glb");
}

TEST(the_frame_covers_the_window_at_any_scale_however_it_was_rounded) {
    Metrics odd = metrics_make((PixelSize){801, 602}, (PixelSize){1001, 753},
                               metrics_density((PixelSize){801, 602}, (PixelSize){1001, 753}));
    assert_true(odd.size.width == 801 && odd.size.height == 602 && odd.size.scale == 1.25);
    for (int round = 0; round < 5000; round++) {
        double density = 1 + random_below(60) / 20.0, nudge = 0.499 * random_below(3);
        PixelSize units = {200 + random_below(900), 200 + random_below(900)};
        PixelSize pixels = {(int)(units.width * density + nudge),
                            (int)(units.height * density + nudge)};
        assert_near(metrics_density(units, pixels), density, 1e-12);
        double scale = round % 2 ? density : random_between(0.5, 4);
        WindowSize size = metrics_make(units, pixels, scale).size;
        assert_in_range(window_pixel_width(size), pixels.width,
                        pixels.width + (int)ceil(scale) - 1);
        assert_in_range(window_pixel_height(size), pixels.height,
                        pixels.height + (int)ceil(scale) - 1);
    }
}

TEST(on_a_scaled_x11_desktop_the_pointer_keeps_its_pixel) {
    reader.metrics = metrics_make((PixelSize){801, 600}, (PixelSize){801, 600}, 2);
    feed((SDL_Event){.motion = {.type = SDL_MOUSEMOTION, .x = 100, .y = 7}});
    assert_seen("move 49.75 3.25\n");
}

TEST(ticks_follow_the_clock_at_any_frame_rate) {
    const int rates[] = {7, 30, 60, 144, 1000};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        Pacer pacer = {.time = 50};
        uint64_t ticks = 0;
        for (int frame = 1; frame <= 10 * rates[i]; frame++)
            ticks += pacer_ticks(&pacer, 50.001 + (double)frame / rates[i], true);
        assert_int_equal(ticks, 600);
    }
}

TEST(a_stall_gives_no_leap_but_idle_time_counts) {
    Pacer pacer = {0};
    assert_int_equal(pacer_ticks(&pacer, 5, true), MAX_TICKS_AFTER_STALL);
    assert_int_equal(pacer_ticks(&pacer, 5.02, true), 1);
    assert_int_equal(pacer_ticks(&pacer, 65.02, false), 3600);
}

TEST(frames_between_ticks_turn_the_short_way) {
    Camera from = {.heading = radians(175)}, to = {.position.x = 2, .heading = radians(-175)};
    Camera between = camera_lerp(&from, &to, 0.25);
    assert_near(between.position.x, 0.5, 1e-12);
    assert_near(between.heading, radians(177.5), 1e-12);
}

RUN_TESTS(T(the_frame_covers_the_window_at_any_scale_however_it_was_rounded),
          T(on_a_scaled_x11_desktop_the_pointer_keeps_its_pixel), T(a_pens_tap_is_one_click),
          T(keys_go_by_position_and_ctrl_chords_by_letter),
          T(both_shifts_are_one_key_and_repeats_are_none), T(a_touch_is_not_also_a_click),
          T(buttons_wheels_and_drops_come_through), T(ticks_follow_the_clock_at_any_frame_rate),
          T(a_stall_gives_no_leap_but_idle_time_counts), T(frames_between_ticks_turn_the_short_way))
