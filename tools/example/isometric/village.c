#include "village.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { BARN = SOLDIER_COUNT, ROW_LENGTH = 4 };
#define POINTS_PER_SECOND 90.0f
#define POINTS_PER_FRAME 6.0f
#define BARN_HALF_WIDTH 112.0f // of the diamond that soldiers keep out of

void check(const PicketWorld *world, PicketStatus status) {
    if (status == PICKET_OK)
        return;
    fprintf(stderr, "libpicket: %s\n", picket_world_error(world));
    exit(EXIT_FAILURE);
}

Placing village_placing(const Village *village, const Thing *thing) {
    SheetFrame frame = art_frame(thing->frame);
    int x = (int)lroundf(thing->x), y = (int)lroundf(thing->y);
    return (Placing){x - frame.width / 2, y - frame.foot,
                     y * THING_COUNT + (int)(thing - village->things)};
}

static void tell_picket(const Village *village, const Thing *thing) {
    PicketWorld *world = village->world;
    Placing placing = village_placing(village, thing);
    int start = placing.left + (thing->faces_left ? art_frame(thing->frame).width : 0);
    const float matrix[16] = {[0] = thing->faces_left ? -1 : 1,
                              [5] = 1,
                              [12] = (float)start,
                              [13] = (float)placing.top,
                              [15] = 1};
    check(world, picket_entity_set_mesh(world, thing->entity, village->sprites[thing->frame]));
    check(world, picket_entity_move(world, thing->entity, matrix));
    check(world, picket_entity_set_order(world, thing->entity, placing.order));
}

void village_start(Village *village, const uint8_t *sheet_pixels) {
    static const struct {
        const char *name;
        float x, y;
        int frame;
    } starts[THING_COUNT] = {{"ada", 170, 330, 0},          {"bert", 225, 360, 0},
                             {"cleo", 240, 372, 0},         {"dirk", 150, 410, 0},
                             {"edda", 585, 370, 0},         {"finn", 650, 340, 0},
                             {"gus", 462, 172, 0},          {"barn", 400, 230, FRAME_BARN},
                             {"oak", 110, 190, FRAME_TREE}, {"elm", 690, 200, FRAME_TREE}};
    PicketSheet sheet = 0;
    check(NULL, picket_world_create(&village->world));
    PicketWorld *world = village->world;
    check(world, picket_sheet_create(world, sheet_pixels, SHEET_WIDTH, SHEET_HEIGHT, 0, &sheet));
    for (int i = 0; i < FRAME_COUNT; i++) {
        SheetFrame frame = art_frame(i);
        check(world, picket_mesh_create_sprite(world, sheet, frame.x, frame.y, frame.width,
                                               frame.height, &village->sprites[i]));
    }
    for (int i = 0; i < THING_COUNT; i++) {
        Thing *thing = &village->things[i];
        *thing = (Thing){.x = starts[i].x,
                         .y = starts[i].y,
                         .goal_x = starts[i].x,
                         .goal_y = starts[i].y,
                         .frame = starts[i].frame};
        PicketEntityOptions options = picket_entity_options();
        options.mesh = village->sprites[thing->frame];
        options.selectable = i < SOLDIER_COUNT;
        options.user = thing;
        check(world, picket_entity_add(world, &options, &thing->entity));
        check(world, picket_entity_set_name(world, thing->entity, starts[i].name));
        tell_picket(village, thing);
    }
    check(world, picket_camera_set_2d(world, 0, 0, 1, VILLAGE_WIDTH, VILLAGE_HEIGHT));
    check(world, picket_world_expose(world));
}

// Pushes a point straight out of the barn, so that a soldier who walks at it slides round.
static void keep_out_of_barn(const Village *village, float *x, float *y) {
    const Thing *barn = &village->things[BARN];
    float across = *x - barn->x, down = *y == barn->y ? 1 : *y - barn->y;
    float inside = (fabsf(across) + 2 * fabsf(down)) / BARN_HALF_WIDTH;
    if (inside >= 1)
        return;
    *x = barn->x + across / inside;
    *y = barn->y + down / inside;
}

void village_order(Village *village, float x, float y) {
    PicketList selected;
    check(village->world, picket_selected(village->world, &selected));
    int count = (int)selected.count, columns = count < ROW_LENGTH ? count : ROW_LENGTH;
    for (int i = 0; i < count; i++) {
        Thing *soldier = picket_entity_user(village->world, selected.entities[i]);
        int column = i % ROW_LENGTH, row = i / ROW_LENGTH;
        soldier->goal_x = x + 20.0f * (float)(2 * column + row - (columns - 1));
        soldier->goal_y = y + 28.0f * (float)row;
        keep_out_of_barn(village, &soldier->goal_x, &soldier->goal_y);
    }
}

void village_advance(Village *village, float seconds) {
    for (Thing *soldier = village->things; soldier < village->things + SOLDIER_COUNT; soldier++) {
        float across = soldier->goal_x - soldier->x, down = soldier->goal_y - soldier->y;
        float left = hypotf(across, down), step = fminf(POINTS_PER_SECOND * seconds, left);
        bool walks = left > 0.5f;
        soldier->walked = walks ? soldier->walked + step : 0;
        soldier->frame = (int)(soldier->walked / POINTS_PER_FRAME) % SOLDIER_FRAMES;
        if (walks) {
            soldier->faces_left = across < 0;
            soldier->x += across * step / left;
            soldier->y += down * step / left;
            keep_out_of_barn(village, &soldier->x, &soldier->y);
        }
        tell_picket(village, soldier);
    }
}
