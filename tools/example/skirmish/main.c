// A small strategy game on SDL2, with its own renderer and reversed depth, that takes its selecting
// and its outlines from libpicket. You are blue. Click, double-click or drag to select, with Shift
// to add; right-click to move; Ctrl+1 stores a group and 1 recalls it.
#include "game.h"

#include <SDL.h>
#include <stdio.h>
#include <string.h>

static void handle(Game *game, const SDL_Event *event) {
    double seconds = event->common.timestamp / 1000.0;
    const SDL_MouseButtonEvent *button = &event->button;
    if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) {
        SDL_Keysym key = event->key.keysym;
        game->modifiers =
            (key.mod & KMOD_CTRL ? PICKET_CTRL : 0) | (key.mod & KMOD_SHIFT ? PICKET_SHIFT : 0);
        if (event->type == SDL_KEYDOWN && key.scancode >= SDL_SCANCODE_1 &&
            key.scancode <= SDL_SCANCODE_0)
            game_use_group(game, (int)key.scancode - SDL_SCANCODE_1, seconds);
    } else if (event->type == SDL_MOUSEMOTION) {
        game_point(game, PICKET_POINTER_MOVE, event->motion.x, event->motion.y, seconds);
    } else if ((event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP) &&
               button->button == SDL_BUTTON_LEFT) {
        game_point(game, button->state ? PICKET_POINTER_DOWN : PICKET_POINTER_UP, button->x,
                   button->y, seconds);
    } else if (event->type == SDL_MOUSEBUTTONDOWN && button->button == SDL_BUTTON_RIGHT) {
        game_order(game, button->x, button->y);
    } else if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE) {
        game_point(game, PICKET_POINTER_LEAVE, 0, 0, seconds);
    } else if (event->type == SDL_WINDOWEVENT &&
               event->window.event == SDL_WINDOWEVENT_FOCUS_LOST) {
        game_point(game, PICKET_POINTER_CANCEL, 0, 0, seconds);
    }
}

static void draw(Game *game, SDL_Window *window) {
    int width = 1, height = 1;
    char title[64];
    SDL_GetWindowSize(window, &width, &height);
    snprintf(title, sizeof title, "Skirmish: %zu selected",
             game_frame(game, width, height, SDL_GetTicks() / 1000.0));
    SDL_SetWindowTitle(window, title);
    SDL_GL_SwapWindow(window);
}

static SDL_Window *open_window(void) {
    if (SDL_Init(SDL_INIT_VIDEO) != 0)
        return NULL;
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    SDL_Window *window =
        SDL_CreateWindow("Skirmish", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 800, 600,
                         SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    if (!window || !SDL_GL_CreateContext(window))
        return NULL;
    SDL_GL_SetSwapInterval(1);
    return window;
}

// `skirmish --frames N` quits after N frames, for timing.
int main(int count, char **arguments) {
    static Game game;
    long frames_left =
        count == 3 && strcmp(arguments[1], "--frames") == 0 ? strtol(arguments[2], NULL, 10) : -1;
    SDL_Window *window = open_window();
    if (!window) {
        fprintf(stderr, "SDL: %s\n", SDL_GetError());
        return EXIT_FAILURE;
    }
    game_start(&game);
    check(game.army.world,
          picket_outliner_create(game.army.world, SDL_GL_GetProcAddress, &game.outliner));
    for (bool quitting = false; !quitting;) {
        draw(&game, window);
        quitting = frames_left > 0 && --frames_left == 0;
        for (SDL_Event event; SDL_PollEvent(&event); handle(&game, &event))
            quitting |= event.type == SDL_QUIT ||
                        (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE);
    }
    game_end(&game);
    SDL_Quit();
    return EXIT_SUCCESS;
}
