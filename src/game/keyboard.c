#include "game/keyboard.h"

#include <string.h>

static void center_on_selection(Game *game) {
    Steering steering = game_steering(game);
    Vec3 center;
    if (selection_center(&game->level->scene, &center))
        steer_center_on(&steering, center);
}

static bool store_group(const Scene *scene, SlotList *group) {
    if (!ARRAY_RESERVE(group, scene->selected_count))
        return false;
    group->count = scene->selected_count;
    if (group->count)
        memcpy(group->items, scene->selected, group->count * sizeof *group->items);
    return true;
}

static void use_group(Game *game, uint32_t number, unsigned modifiers) {
    Scene *scene = &game->level->scene;
    SlotList *group = &game->groups[number];
    if (modifiers & MODIFIER_CTRL) {
        game->lacks_memory |= !store_group(scene, group);
    } else if (modifiers & MODIFIER_SHIFT) {
        selection_apply(scene, CHANGE_ADD, group->items, group->count);
    } else if (group->count) {
        selection_apply(scene, CHANGE_REPLACE, group->items, group->count);
        if (game_note_repeat(game, &game->last_recall, number))
            center_on_selection(game);
    }
}

static void cancel(Game *game) {
    Press *press = &game->input.pointer.press;
    if (press->state != PRESS_NONE)
        press->state = PRESS_NONE;
    else if (game->show_help)
        game->show_help = false;
    else
        scene_select_none(&game->level->scene);
}

static void act(Game *game, Action action) {
    Scene *scene = &game->level->scene;
    Settings *settings = &game->settings;
    switch (action) {
    case ACTION_CENTER: center_on_selection(game); break;
    case ACTION_RESET_CAMERA: game->camera = game->home; break;
    case ACTION_CANCEL: cancel(game); break;
    case ACTION_SELECT_ALL: scene_select_all(scene); break;
    case ACTION_SELECT_NEXT: selection_step(scene, false); break;
    case ACTION_SELECT_PREVIOUS: selection_step(scene, true); break;
    case ACTION_OUTLINE_STYLE:
        settings->outline.style = (settings->outline.style + 1) % (OUTLINE_CAD + 1);
        break;
    case ACTION_MINIMAP: settings->minimap = !settings->minimap; break;
    case ACTION_MIRROR: settings->mirror = !settings->mirror; break;
    case ACTION_STENCIL_VIEW:
        settings->view_show = settings->view_show == SHOW_SCENE ? SHOW_STENCIL : SHOW_SCENE;
        break;
    case ACTION_HELP: game->show_help = !game->show_help; break;
    case ACTION_RELOAD: game->requests |= REQUEST_RELOAD; break;
    case ACTION_FULLSCREEN: game->requests |= REQUEST_FULLSCREEN; break;
    case ACTION_SCREENSHOT: game->requests |= REQUEST_SCREENSHOT; break;
    case ACTION_QUIT: game->requests |= REQUEST_QUIT; break;
    default: break;
    }
}

void keyboard_down(Game *game, Key key) {
    Keyboard *keyboard = &game->input.keyboard;
    if (keyboard->down[key])
        return;
    keyboard->down[key] = true;
    unsigned modifiers = game_modifiers(game);
    Action action = bindings_find(&game->settings.bindings, (Chord){key, (uint8_t)modifiers});
    if (action_is_held(action)) {
        keyboard->actions[key] = (uint8_t)action;
        keyboard->held |= 1u << action;
        keyboard->tapped |= 1u << action;
    } else if (action >= ACTION_GROUP_1 && action <= ACTION_GROUP_0) {
        use_group(game, action - ACTION_GROUP_1, modifiers);
    } else {
        act(game, action);
    }
}

void keyboard_up(Keyboard *keyboard, Key key) {
    keyboard->down[key] = false;
    keyboard->actions[key] = ACTION_NONE;
    keyboard->held = 0;
    for (int other = 0; other < KEY_COUNT; other++)
        if (keyboard->actions[other])
            keyboard->held |= 1u << keyboard->actions[other];
}

static int axis(uint32_t active, Action positive, Action negative) {
    return (int)(active >> positive & 1) - (int)(active >> negative & 1);
}

SteeringInput keyboard_steering(const Keyboard *keyboard) {
    uint32_t active = keyboard->held | keyboard->tapped;
    return (SteeringInput){axis(active, ACTION_FORWARD, ACTION_BACK),
                           axis(active, ACTION_RIGHT, ACTION_LEFT),
                           axis(active, ACTION_TURN_LEFT, ACTION_TURN_RIGHT),
                           axis(active, ACTION_TILT_UP, ACTION_TILT_DOWN),
                           axis(active, ACTION_ZOOM_IN, ACTION_ZOOM_OUT)};
}
