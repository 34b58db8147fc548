// The skirmish in a web page, on WebGL 2.
#include "../skirmish/game.h"

#include <emscripten.h>
#include <emscripten/html5.h>
#include <stdio.h>

enum { LEFT_BUTTON = 0, RIGHT_BUTTON = 2 };

static unsigned modifiers_of(bool ctrl, bool shift) {
    return (ctrl ? PICKET_CTRL : 0) | (shift ? PICKET_SHIFT : 0);
}

// From the whole window, so that a drag may end outside the canvas.
static EM_BOOL on_mouse(int type, const EmscriptenMouseEvent *event, void *context) {
    Game *game = context;
    int x = (int)event->clientX -
            emscripten_run_script_int("Module.canvas.getBoundingClientRect().left");
    int y = (int)event->clientY -
            emscripten_run_script_int("Module.canvas.getBoundingClientRect().top");
    double seconds = emscripten_get_now() / 1000;
    game->modifiers = modifiers_of(event->ctrlKey, event->shiftKey);
    if (type == EMSCRIPTEN_EVENT_MOUSEMOVE)
        game_point(game, PICKET_POINTER_MOVE, x, y, seconds);
    else if (event->button == LEFT_BUTTON)
        game_point(game,
                   type == EMSCRIPTEN_EVENT_MOUSEDOWN ? PICKET_POINTER_DOWN : PICKET_POINTER_UP, x,
                   y, seconds);
    else if (event->button == RIGHT_BUTTON && type == EMSCRIPTEN_EVENT_MOUSEDOWN)
        game_order(game, x, y);
    return type == EMSCRIPTEN_EVENT_MOUSEDOWN;
}

static size_t draw(Game *game) {
    int width = 1, height = 1;
    emscripten_get_canvas_element_size("canvas", &width, &height);
    return game_frame(game, width, height, emscripten_get_now() / 1000);
}

static void on_frame(void *game) {
    char script[80];
    snprintf(script, sizeof script, "document.querySelector('output').value = %zu", draw(game));
    emscripten_run_script(script);
}

int main(void) {
    static Game game;
    EmscriptenWebGLContextAttributes wanted;
    emscripten_webgl_init_context_attributes(&wanted);
    wanted.majorVersion = 2;
    wanted.alpha = false;
    if (emscripten_webgl_make_context_current(emscripten_webgl_create_context("canvas", &wanted))) {
        emscripten_run_script(
            "document.querySelector('h1').textContent = 'This browser has no WebGL 2'");
        return 1;
    }
    game_start(&game);
    check(game.army.world, picket_outliner_create(
                               game.army.world, emscripten_webgl_get_proc_address, &game.outliner));
    draw(&game);
    emscripten_set_mousedown_callback("canvas", &game, false, on_mouse);
    emscripten_set_mousemove_callback(EMSCRIPTEN_EVENT_TARGET_WINDOW, &game, false, on_mouse);
    emscripten_set_mouseup_callback(EMSCRIPTEN_EVENT_TARGET_WINDOW, &game, false, on_mouse);
    emscripten_set_main_loop_arg(on_frame, &game, 0, false);
    return 0;
}
