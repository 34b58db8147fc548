#include "game.h"

void game_start(Game *game) {
    shapes_make(game->shapes);
    game->renderer = renderer_start(game->shapes);
    game->army = army_create(game->shapes);
    PicketWorld *world = game->army.world;
    PicketQuery own = picket_query();
    own.targets = LAYER_BLUE;
    check(world,
          picket_world_set_clip_space(world, PICKET_CLIP_ZERO_TO_ONE | PICKET_CLIP_REVERSED));
    check(world, picket_selector_create(world, NULL, &game->selector));
    check(world, picket_selector_set_query(game->selector, &own));
}

void game_end(const Game *game) {
    picket_outliner_destroy(game->outliner);
    picket_selector_destroy(game->selector);
    picket_world_destroy(game->army.world);
}

// What is at a point, of those layers.
static PicketContact look_at(const Game *game, int x, int y, uint32_t layers) {
    PicketQuery query = picket_query();
    PicketContact contact;
    query.layers = layers;
    check(game->army.world,
          picket_query_point(game->army.world, &query, (float)x, (float)y, 0, &contact));
    return contact;
}

void game_point(Game *game, PicketPointerAction action, int x, int y, double seconds) {
    game->x = x;
    game->y = y;
    check(game->army.world, picket_selector_pointer(game->selector, action, (float)x, (float)y,
                                                    game->modifiers, seconds));
}

void game_order(Game *game, int x, int y) {
    PicketContact ground = look_at(game, x, y, LAYER_GROUND);
    if (ground.entity)
        army_order(&game->army, ground.position[0], ground.position[2]);
}

void game_use_group(const Game *game, int group, double seconds) {
    check(game->army.world,
          picket_selector_group(game->selector, group, game->modifiers, seconds, NULL));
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
    check(world, picket_selector_preview(game->selector, game->modifiers, &preview));
    PicketEntity enemy = preview.targets.count || preview.has_box
                             ? 0
                             : look_at(game, game->x, game->y, LAYER_RED).entity;
    outline_list(game, (PicketList){&enemy, 1}, 0xFF3020);
    outline_list(game, preview.targets, 0xFFFFFF);
    check(world, picket_outliner_draw(game->outliner, NULL));
    if (preview.has_box)
        renderer_draw_frame((int)preview.x0, height - 1 - (int)preview.y0, (int)preview.x1,
                            height - 1 - (int)preview.y1);
}

size_t game_frame(Game *game, int width, int height, double seconds) {
    PicketWorld *world = game->army.world;
    PicketList selected;
    army_advance(&game->army, (float)(seconds - game->seconds));
    game->seconds = seconds;
    Matrix view = product(moved(0, 0, -17), turned_about_x(0.7f));
    Matrix projection = reversed_perspective(2.2f, (float)width / (float)height, 0.1f);
    check(world, picket_camera_set(world, view.m, projection.m, width, height));
    renderer_begin(&game->renderer, product(projection, view), width, height);
    army_draw(&game->army, &game->renderer, (float)seconds);
    draw_selecting(game, height);
    check(world, picket_selected(world, &selected));
    return selected.count;
}
