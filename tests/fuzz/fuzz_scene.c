// Any bytes as a scene file. One that opens is also played on a little.
#include "files/scene_file.h"
#include "game/game.h"
#include "text/encoding.h"

#include <jansson.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Large grids are only slow, and paths would lead the reader to files that are not the input.
static bool is_worth_reading(const Text *text) {
    json_t *root = json_loads(text_string(text), JSON_DECODE_INT_AS_REAL, NULL);
    const json_t *entities = json_object_get(root, "entities");
    bool small = true;
    for (size_t i = 0; i < json_array_size(entities); i++) {
        const json_t *grid = json_object_get(json_array_get(entities, i), "grid");
        double copies =
            json_number_value(json_array_get(grid, 0)) * json_number_value(json_array_get(grid, 1));
        small = small && (copies <= 500 || copies > 2000000);
    }
    json_decref(root);
    return small && !strstr(text_string(text), "\"/") && !strstr(text_string(text), "\"\\");
}

static void play(Level *level) {
    Picker picker = {0};
    Settings settings = settings_default();
    Game game = game_create();
    setting_list_apply(&level->settings, &settings);
    if (!picker_update(&picker, &level->scene))
        abort();
    game_enter(&game, level, &picker, &settings);
    const Event events[] = {
        {.type = EVENT_MOVE, .point = {630, 350}},           {.type = EVENT_BUTTON_DOWN},
        {.type = EVENT_MOVE, .point = {645, 365}},           {.type = EVENT_BUTTON_UP},
        {.type = EVENT_BUTTON_DOWN, .button = BUTTON_RIGHT}, {.type = EVENT_WHEEL, .steps = 1}};
    for (size_t i = 0; i < COUNT_OF(events); i++)
        game_handle(&game, &events[i]);
    game_advance(&game, 2);
    Layout layout = game_layout(&game);
    for (Slot slot = 0; slot < MIN(level->scene.count, 8); slot++)
        pick_screen_bounds(&level->scene, &layout.views[VIEW_MAIN], slot, 0);
    game_pick(&game, (Point){640, 360});
    game_free(&game);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Assets assets;
    Text text = {0};
    Level level;
    Error error;
    text_add_bytes(&text, data, size);
    if (text_decode("nowhere/scene.json", &text, &error) && is_worth_reading(&text) &&
        level_parse(&level, "nowhere/scene.json", &text, &assets, &error)) {
        play(&level);
        level_free(&level);
    }
    text_free(&text);
    return 0;
}
