// A small strategy game on SDL2, with its own renderer and reversed depth, that takes its selecting
// and its outlines from libpicket. You are blue. Click, double-click or drag to select, with Shift
// to add; right-click to move; Ctrl+1 stores a group and 1 recalls it.
#include "army.h"

#include <SDL.h>
#include <stdio.h>

typedef struct {
    SDL_Window *window;
    Army army;
    PicketSelector *selector;
    PicketOutliner *outliner;
    unsigned modifiers;
} Game;

// What is under the pointer, of those layers.
static PicketContact look_at(const Game *game, int x, int y, uint32_t layers) {
    PicketQuery query = picket_query();
    PicketContact contact;
    query.layers = layers;
    check(game->army.world,
          picket_query_point(game->army.world, &query, (float)x, (float)y, 0, &contact));
    return contact;
}

static void point(const Game *game, PicketPointerAction action, int x, int y, double seconds) {
    check(game->army.world, picket_selector_pointer(game->selector, action, (float)x, (float)y,
                                                    game->modifiers, seconds));
}

static void handle(Game *game, const SDL_Event *event) {
    double seconds = event->common.timestamp / 1000.0;
    const SDL_MouseButtonEvent *button = &event->button;
    if (event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) {
        SDL_Keysym key = event->key.keysym;
        game->modifiers =
            (key.mod & KMOD_CTRL ? PICKET_CTRL : 0) | (key.mod & KMOD_SHIFT ? PICKET_SHIFT : 0);
        if (event->type == SDL_KEYDOWN && key.scancode >= SDL_SCANCODE_1 &&
            key.scancode <= SDL_SCANCODE_0)
            check(game->army.world,
                  picket_selector_group(game->selector, (int)key.scancode - SDL_SCANCODE_1,
                                        game->modifiers, seconds, NULL));
    } else if (event->type == SDL_MOUSEMOTION) {
        point(game, PICKET_POINTER_MOVE, event->motion.x, event->motion.y, seconds);
    } else if ((event->type == SDL_MOUSEBUTTONDOWN || event->type == SDL_MOUSEBUTTONUP) &&
               button->button == SDL_BUTTON_LEFT) {
        point(game, button->state ? PICKET_POINTER_DOWN : PICKET_POINTER_UP, button->x, button->y,
              seconds);
    } else if (event->type == SDL_MOUSEBUTTONDOWN && button->button == SDL_BUTTON_RIGHT) {
        PicketContact ground = look_at(game, button->x, button->y, LAYER_GROUND);
        if (ground.entity)
            army_order(&game->army, ground.position[0], ground.position[2]);
    } else if (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_LEAVE) {
        point(game, PICKET_POINTER_LEAVE, 0, 0, seconds);
    } else if (event->type == SDL_WINDOWEVENT &&
               event->window.event == SDL_WINDOWEVENT_FOCUS_LOST) {
        point(game, PICKET_POINTER_CANCEL, 0, 0, seconds);
    }
}

static void outline_list(const Game *game, PicketList list, uint32_t color) {
    PicketOutlineOptions style = picket_outline_options();
    PicketOutlinePass pass = picket_outline_pass();
    style.width = 2;
    style.color = color;
    pass.list = &list;
    check(game->army.world, picket_outliner_draw_pass(game->outliner, &style, &pass));
}

static void draw_selecting(const Game *game, int height) {
    PicketWorld *world = game->army.world;
    PicketPreview preview;
    PicketList selected;
    int x = 0, y = 0;
    SDL_GetMouseState(&x, &y);
    check(world, picket_selector_preview(game->selector, game->modifiers, &preview));
    PicketEntity enemy =
        preview.targets.count || preview.has_box ? 0 : look_at(game, x, y, LAYER_RED).entity;
    outline_list(game, (PicketList){&enemy, 1}, 0xFF3020);
    outline_list(game, preview.targets, 0xFFFFFF);
    check(world, picket_outliner_draw(game->outliner, NULL));
    if (preview.has_box)
        renderer_draw_frame((int)preview.x0, height - 1 - (int)preview.y0, (int)preview.x1,
                            height - 1 - (int)preview.y1);

    char title[64];
    check(world, picket_selected(world, &selected));
    snprintf(title, sizeof title, "Skirmish: %zu selected", selected.count);
    SDL_SetWindowTitle(game->window, title);
}

static void draw(const Game *game, const Renderer *renderer, float time) {
    int width = 1, height = 1;
    SDL_GetWindowSize(game->window, &width, &height);
    Matrix view = product(moved(0, 0, -17), turned_about_x(0.7f)),
           projection = reversed_perspective(2.2f, (float)width / (float)height, 0.1f);
    check(game->army.world,
          picket_camera_set(game->army.world, view.m, projection.m, width, height));
    renderer_begin(renderer, product(projection, view), width, height);
    army_draw(&game->army, renderer, time);
    draw_selecting(game, height);
    SDL_GL_SwapWindow(game->window);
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

int main(void) {
    static Shape shapes[SHAPES];
    Game game = {.window = open_window()};
    if (!game.window) {
        fprintf(stderr, "SDL: %s\n", SDL_GetError());
        return EXIT_FAILURE;
    }
    shapes_make(shapes);
    Renderer renderer = renderer_start(shapes);
    game.army = army_create(shapes);
    PicketWorld *world = game.army.world;
    PicketQuery own = picket_query();
    own.targets = LAYER_BLUE;
    check(world,
          picket_world_set_clip_space(world, PICKET_CLIP_ZERO_TO_ONE | PICKET_CLIP_REVERSED));
    check(world, picket_selector_create(world, NULL, &game.selector));
    check(world, picket_selector_set_query(game.selector, &own));
    check(world, picket_outliner_create(world, SDL_GL_GetProcAddress, &game.outliner));

    for (Uint32 before = SDL_GetTicks(), quitting = 0; !quitting;) {
        Uint32 now = SDL_GetTicks();
        army_advance(&game.army, (float)(now - before) / 1000);
        before = now;
        draw(&game, &renderer, (float)now / 1000);
        for (SDL_Event event; SDL_PollEvent(&event); handle(&game, &event))
            quitting |= event.type == SDL_QUIT ||
                        (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE);
    }
    picket_outliner_destroy(game.outliner);
    picket_selector_destroy(game.selector);
    picket_world_destroy(world);
    SDL_Quit();
    return EXIT_SUCCESS;
}
