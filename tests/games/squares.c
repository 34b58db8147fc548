// A game on libpicket for the tests of --game: three squares on a board, seen from above through a
// logical size of half the window's. It loads for 40 frames. A click selects and a right-click
// moves; Space selects the last square, but only once the pointer has been on the board's top row.
#include <SDL.h>
#include <picket.h>

enum { SIDE = 100, SQUARES = 3, LOADING_FRAMES = 40 };

typedef struct {
    PicketEntity entity;
    float x, y, goal_x, goal_y;
} Square;

static PicketWorld *world;
static Square squares[SQUARES];

static void place(PicketEntity entity, float x, float y, float z, float size) {
    const float matrix[16] = {size, 0, 0, 0, 0, size, 0, 0, 0, 0, size, 0, x, y, z, 1};
    picket_entity_move(world, entity, matrix);
}

// The board is 10 by 10, about the origin, with Y up.
static void load(void) {
    static const float corners[] = {-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0};
    static const char *const names[SQUARES] = {"left", "the \"middle\"", NULL};
    const float view[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, -5, 1};
    const float projection[16] = {0.2f, 0, 0, 0, 0, 0.2f, 0, 0, 0, 0, -0.1f, 0, 0, 0, -1, 1};
    PicketMeshOptions mesh = picket_mesh_options();
    PicketEntityOptions options = picket_entity_options();
    PicketEntity board = 0;
    mesh.positions = corners;
    mesh.vertex_count = 6;
    picket_world_create(&world);
    picket_mesh_create(world, &mesh, &options.mesh);
    for (int i = 0; i < SQUARES; i++) {
        squares[i].x = squares[i].goal_x = 3 * (float)(i - 1);
        picket_entity_add(world, &options, &squares[i].entity);
        picket_entity_set_name(world, squares[i].entity, names[i]);
    }
    options.selectable = false;
    picket_entity_add(world, &options, &board);
    picket_entity_set_name(world, board, "board");
    place(board, 0, 0, -1, 5);
    picket_camera_set(world, view, projection, SIDE, SIDE);
    picket_world_expose(world);
}

static void click(const SDL_MouseButtonEvent *button) {
    PicketHit hit;
    picket_pick_point(world, (float)button->x, (float)button->y, 0, &hit);
    if (button->button == SDL_BUTTON_LEFT)
        picket_select(world,
                      SDL_GetModState() & KMOD_SHIFT ? PICKET_SELECT_ADD : PICKET_SELECT_REPLACE,
                      &hit.entity, 1);
    for (Square *square = squares; square < squares + SQUARES; square++) {
        if (button->button == SDL_BUTTON_RIGHT && picket_is_selected(world, square->entity)) {
            square->goal_x = hit.position[0];
            square->goal_y = hit.position[1];
        }
    }
}

static void handle(const SDL_Event *event) {
    static int moves_on_top;
    moves_on_top += event->type == SDL_MOUSEMOTION && event->motion.y < SIDE / 10;
    if (event->type == SDL_MOUSEBUTTONDOWN)
        click(&event->button);
    if (event->type == SDL_KEYDOWN && event->key.keysym.sym == SDLK_SPACE && moves_on_top)
        picket_select(world, PICKET_SELECT_REPLACE, &squares[SQUARES - 1].entity, 1);
    if (event->type == SDL_KEYDOWN && event->key.keysym.sym == SDLK_q) {
        picket_world_destroy(world);
        world = NULL;
    }
}

static float toward(float from, float to) {
    return from + SDL_clamp(to - from, -0.1f, 0.1f);
}

int main(void) {
    SDL_Init(SDL_INIT_VIDEO);
    SDL_Renderer *renderer = SDL_CreateRenderer(
        SDL_CreateWindow("squares", 0, 0, 2 * SIDE, 2 * SIDE, 0), -1, SDL_RENDERER_SOFTWARE);
    SDL_RenderSetLogicalSize(renderer, SIDE, SIDE);
    for (int frame = 0;; frame++) {
        if (frame == LOADING_FRAMES)
            load();
        for (Square *square = squares; world && square < squares + SQUARES; square++) {
            square->x = toward(square->x, square->goal_x);
            square->y = toward(square->y, square->goal_y);
            place(square->entity, square->x, square->y, 0, 0.5f);
        }
        SDL_RenderPresent(renderer);
        for (SDL_Event event; SDL_PollEvent(&event);) {
            if (event.type == SDL_QUIT)
                return 0;
            if (world)
                handle(&event);
        }
    }
}
