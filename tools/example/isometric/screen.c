#include "screen.h"

static SDL_Texture *create_texture(SDL_Renderer *renderer, int width, int height) {
    SDL_Texture *texture = SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGBA32,
                                             SDL_TEXTUREACCESS_STATIC, width, height);
    return texture && SDL_SetTextureBlendMode(texture, SDL_BLENDMODE_BLEND) == 0 ? texture : NULL;
}

bool screen_open(Screen *screen, SDL_Window *window, PicketWorld *world,
                 const uint8_t *sheet_pixels) {
    check(world, picket_overlay_create(world, &screen->overlay));
    screen->renderer = SDL_CreateRenderer(window, -1, SDL_RENDERER_PRESENTVSYNC);
    if (!screen->renderer)
        return false;
    screen->sheet = create_texture(screen->renderer, SHEET_WIDTH, SHEET_HEIGHT);
    screen->outlines = create_texture(screen->renderer, VILLAGE_WIDTH, VILLAGE_HEIGHT);
    return screen->sheet && screen->outlines &&
           SDL_UpdateTexture(screen->sheet, NULL, sheet_pixels, 4 * SHEET_WIDTH) == 0;
}

static void draw_sprite(const Screen *screen, int index, int left, int top, bool is_flipped) {
    SheetFrame frame = art_frame(index);
    SDL_RenderCopyEx(screen->renderer, screen->sheet,
                     &(SDL_Rect){frame.x, frame.y, frame.width, frame.height},
                     &(SDL_Rect){left, top, frame.width, frame.height}, 0, NULL,
                     is_flipped ? SDL_FLIP_HORIZONTAL : SDL_FLIP_NONE);
}

// Every other tile is left out, and shows the darker grass that the frame was cleared to.
static void draw_ground(const Screen *screen) {
    const int road = 4; // the diagonal that it runs along
    SDL_SetRenderDrawColor(screen->renderer, 0x56, 0x80, 0x44, 255);
    SDL_RenderClear(screen->renderer);
    for (int row = -1; row * TILE_HEIGHT / 2 < VILLAGE_HEIGHT; row++) {
        for (int column = row % 2 ? -1 : 0; column * TILE_WIDTH / 2 < VILLAGE_WIDTH; column += 2) {
            bool is_road = row - column == 2 * road;
            if (is_road || row % 2)
                draw_sprite(screen, is_road ? FRAME_DIRT : FRAME_GRASS, column * TILE_WIDTH / 2,
                            row * TILE_HEIGHT / 2, false);
        }
    }
}

static int compare_orders(const void *a, const void *b) {
    return ((const Placing *)a)->order - ((const Placing *)b)->order;
}

static void draw_things(const Screen *screen, const Village *village) {
    struct {
        Placing placing;
        const Thing *thing;
    } sorted[THING_COUNT];
    for (int i = 0; i < THING_COUNT; i++) {
        sorted[i].thing = &village->things[i];
        sorted[i].placing = village_placing(village, sorted[i].thing);
    }
    SDL_qsort(sorted, THING_COUNT, sizeof *sorted, compare_orders);
    for (int i = 0; i < THING_COUNT; i++)
        draw_sprite(screen, sorted[i].thing->frame, sorted[i].placing.left, sorted[i].placing.top,
                    sorted[i].thing->faces_left);
}

// Three draws, each over the last: soldiers behind the barn or a tree, those that a click or a box
// would take, and the selection.
static PicketImage paint_outlines(const Screen *screen, const Village *village,
                                  const PicketPreview *preview) {
    PicketWorld *world = village->world;
    PicketEntity soldiers[SOLDIER_COUNT];
    for (int i = 0; i < SOLDIER_COUNT; i++)
        soldiers[i] = village->things[i].entity;
    check(world, picket_overlay_begin(screen->overlay, VILLAGE_WIDTH, VILLAGE_HEIGHT));

    PicketOutlineOptions style = picket_outline_options();
    PicketOutlinePass pass = picket_outline_pass();
    style.width = 1;
    style.color = 0x9CC8FF;
    style.hidden = PICKET_HIDDEN_XRAY;
    pass.list = &(PicketList){soldiers, SOLDIER_COUNT};
    pass.only_hidden = true;
    check(world, picket_overlay_draw(screen->overlay, &style, &pass));

    style.style = PICKET_STYLE_GLOW;
    style.color = 0xFFFFFF;
    style.width = 3;
    style.hidden = PICKET_HIDDEN_SAME;
    pass.list = &preview->targets;
    pass.only_hidden = false;
    check(world, picket_overlay_draw(screen->overlay, &style, &pass));

    style = picket_outline_options();
    style.width = 2;
    check(world, picket_overlay_draw(screen->overlay, &style, NULL));

    PicketImage image;
    check(world, picket_overlay_end(screen->overlay, &image));
    return image;
}

static void draw_outlines(const Screen *screen, const PicketImage *image) {
    for (size_t i = 0; i < image->changed_count; i++) {
        PicketRect rect = image->changed[i];
        SDL_UpdateTexture(screen->outlines, &(SDL_Rect){rect.x, rect.y, rect.width, rect.height},
                          image->pixels + (size_t)4 * (size_t)(rect.y * image->width + rect.x),
                          4 * image->width);
    }
    SDL_RenderCopy(screen->renderer, screen->outlines, NULL, NULL);
}

void screen_draw(const Screen *screen, const Village *village, const PicketPreview *preview) {
    PicketImage outlines = paint_outlines(screen, village, preview);
    draw_ground(screen);
    draw_things(screen, village);
    draw_outlines(screen, &outlines);
    if (preview->has_box) {
        SDL_SetRenderDrawColor(screen->renderer, 255, 255, 255, 255);
        SDL_RenderDrawRect(screen->renderer,
                           &(SDL_Rect){(int)SDL_min(preview->x0, preview->x1),
                                       (int)SDL_min(preview->y0, preview->y1),
                                       (int)SDL_fabsf(preview->x1 - preview->x0) + 1,
                                       (int)SDL_fabsf(preview->y1 - preview->y0) + 1});
    }
    SDL_RenderPresent(screen->renderer);
}

void screen_close(const Screen *screen) {
    picket_overlay_destroy(screen->overlay);
    SDL_DestroyRenderer(screen->renderer);
}
