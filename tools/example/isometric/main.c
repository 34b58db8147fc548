// A small isometric game on SDL_Renderer, with no OpenGL of its own. Its units are sprites, and its
// outlines an overlay. Click, double-click or drag to select, with Shift to add; right-click to
// move; Ctrl+1 stores a group and 1 recalls it.
#include "screen.h"

#include <stdio.h>
#include <stdlib.h>

#define LONGEST_STEP_SECONDS 0.1f

typedef struct {
    Village village;
    PicketSelector *selector;
    unsigned modifiers;
    bool quits;
} Game;

static void point(const Game *game, PicketPointerAction action, int x, int y, double seconds) {
    check(game->village.world, picket_selector_pointer(game->selector, action, (float)x, (float)y,
                                                       game->modifiers, seconds));
}

static void handle_key(Game *game, const SDL_KeyboardEvent *event, double seconds) {
    SDL_Keysym key = event->keysym;
    game->modifiers =
        (key.mod & KMOD_CTRL ? PICKET_CTRL : 0) | (key.mod & KMOD_SHIFT ? PICKET_SHIFT : 0);
    if (event->type != SDL_KEYDOWN)
        return;
    game->quits |= key.sym == SDLK_ESCAPE;
    if (key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_0)
        check(game->village.world,
              picket_selector_group(game->selector, (int)key.scancode - SDL_SCANCODE_1,
                                    game->modifiers, seconds, NULL));
}

static void handle(Game *game, const SDL_Event *event) {
    double seconds = event->common.timestamp / 1000.0;
    const SDL_MouseButtonEvent *button = &event->button;
    switch (event->type) {
    case SDL_QUIT: game->quits = true; break;
    case SDL_KEYDOWN:
    case SDL_KEYUP: handle_key(game, &event->key, seconds); break;
    case SDL_MOUSEMOTION:
        point(game, PICKET_POINTER_MOVE, event->motion.x, event->motion.y, seconds);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (button->button == SDL_BUTTON_LEFT)
            point(game, button->state ? PICKET_POINTER_DOWN : PICKET_POINTER_UP, button->x,
                  button->y, seconds);
        else if (button->button == SDL_BUTTON_RIGHT && button->state)
            village_order(&game->village, (float)button->x, (float)button->y);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE)
            point(game, PICKET_POINTER_LEAVE, 0, 0, seconds);
        else if (event->window.event == SDL_WINDOWEVENT_FOCUS_LOST)
            point(game, PICKET_POINTER_CANCEL, 0, 0, seconds);
        break;
    default: break;
    }
}

static void play(Game *game, const Screen *screen) {
    for (Uint32 last = SDL_GetTicks(); !game->quits;) {
        Uint32 now = SDL_GetTicks();
        PicketPreview preview;
        village_advance(&game->village, SDL_min((float)(now - last) / 1000, LONGEST_STEP_SECONDS));
        last = now;
        check(game->village.world,
              picket_selector_preview(game->selector, game->modifiers, &preview));
        screen_draw(screen, &game->village, &preview);
        for (SDL_Event event; SDL_PollEvent(&event);)
            handle(game, &event);
    }
}

int main(void) {
    static uint8_t sheet_pixels[4 * SHEET_WIDTH * SHEET_HEIGHT];
    static Game game;
    Screen screen = {0};
    art_paint(sheet_pixels);
    village_start(&game.village, sheet_pixels);
    PicketWorld *world = game.village.world;
    check(world, picket_selector_create(world, NULL, &game.selector));
    SDL_Window *window =
        SDL_Init(SDL_INIT_VIDEO) != 0
            ? NULL
            : SDL_CreateWindow("Isometric", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                               VILLAGE_WIDTH, VILLAGE_HEIGHT, 0);
    if (!window || !screen_open(&screen, window, world, sheet_pixels)) {
        fprintf(stderr, "SDL: %s\n", SDL_GetError());
        return EXIT_FAILURE;
    }
    play(&game, &screen);
    screen_close(&screen);
    picket_selector_destroy(game.selector);
    picket_world_destroy(world);
    SDL_Quit();
    return EXIT_SUCCESS;
}
