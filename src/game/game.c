#include "game/game.h"

#include "game/cluster.h"

Game game_create(void) {
    return (Game){.input.size = {1280, 720, 1}};
}

static void cancel_gestures(Game *game) {
    game->input.pointer.grip = game->input.touches.grip = (Grip){0};
    game->commands.is_aiming = false;
}

// A view that frames the units by itself keeps doing so until the player moves it.
static void fit_home(Game *game) {
    WindowSize size = game->input.size;
    bool at_home = camera_equal(&game->camera, &game->home);
    double aspect = window_is_empty(size) ? 1 : (double)size.width / size.height;
    game->home = level_first_camera(game->level, aspect);
    if (at_home)
        game->camera = game->home;
}

void game_enter(Game *game, Level *level, const Picker *picker, const Settings *settings) {
    Game fresh = {.level = level,
                  .picker = *picker,
                  .settings = *settings,
                  .input = game->input,
                  .tick = game->tick};
    game_free(game);
    *game = fresh;
    cancel_gestures(game);
    fit_home(game);
    game_picker(game);
}

void game_free(Game *game) {
    picker_free(&game->picker);
    selector_free(&game->selector);
    groups_free(&game->groups);
    commands_free(&game->commands);
    overlay_free(&game->overlay);
}

// The releases will go to another window, so everything counts as released now.
static void lose_focus(Input *input) {
    *input = (Input){.pointer = {.point = input->pointer.point, .inside = input->pointer.inside},
                     .size = input->size,
                     .blurred = true};
}

static void resize(Game *game, WindowSize size) {
    game->input.size = size;
    if (window_is_empty(size))
        cancel_gestures(game);
    else
        fit_home(game);
}

static Reach reach_of(Game *game) {
    return (Reach){
        {&game->camera, &game->settings, game->level, game->input.size, &game->picker, &game->lift},
        &game->level->scene,
        &game->picker,
        &game->selector,
        game_modifiers(game),
        {(double)game->tick, DOUBLE_TICKS},
        &game->lacks_memory};
}

static Field field_of(Game *game) {
    return (Field){reach_of(game).viewer, game->level, game_picker(game),
                   game_modifiers(game) & MODIFIER_SHIFT};
}

static void center_on_selection(const Viewer *viewer) {
    Steering steering = viewer_steering(viewer);
    Vec3 center;
    if (!selection_center(&viewer->level->scene, &center))
        return;
    // Units that are within half a view of each other show together.
    double half_view = fabs(viewer->camera->position.y - center.y) /
                       greater(-camera_forward(viewer->camera).y, 0.25) *
                       tan(radians(viewer->camera->fov) / 2);
    steer_center_on(&steering, viewer->settings->conduct.centers_on_clusters
                                   ? cluster_center(&viewer->level->scene, half_view)
                                   : center);
}

static void use_group(Groups *groups, const Reach *reach, const Teams *teams, uint32_t number) {
    GroupResult result = groups_use(groups, reach->scene, number, reach->modifiers, reach->moment);
    *reach->lacks_memory |= result == GROUP_NO_MEMORY;
    teams_drop_foreign(teams, reach->scene, true);
    if (result == GROUP_RECALLED_TWICE)
        center_on_selection(&reach->viewer);
}

static void cancel(Game *game) {
    Grip *grip = &game->input.pointer.grip;
    if (grip_is_held(grip))
        *grip = (Grip){0};
    else if (game->commands.is_aiming)
        game->commands.is_aiming = false;
    else if (game->show_help)
        game->show_help = false;
    else
        scene_select_none(&game->level->scene);
}

static void step_clips(Level *level, bool backwards) {
    for (uint32_t i = 0; i < level->scene.selected_count; i++)
        animator_step_clip(level->animator, &level->scene, level->scene.selected[i], backwards);
}

static void act(Game *game, Action action) {
    Reach reach = reach_of(game);
    Settings *settings = &game->settings;
    Teams teams = level_teams(game->level, settings);
    if (action >= ACTION_GROUP_1 && action <= ACTION_GROUP_0)
        use_group(&game->groups, &reach, &teams, action - ACTION_GROUP_1);
    switch (action) {
    case ACTION_CENTER: center_on_selection(&reach.viewer); break;
    case ACTION_RESET_CAMERA: game->camera = game->home; break;
    case ACTION_CANCEL: cancel(game); break;
    case ACTION_SELECT_ALL:
        scene_select_all(reach.scene);
        teams_drop_foreign(&teams, reach.scene, false);
        break;
    case ACTION_SELECT_NEXT: selection_step(reach.scene, &teams, false); break;
    case ACTION_SELECT_PREVIOUS: selection_step(reach.scene, &teams, true); break;
    case ACTION_STOP: commands_stop(&game->commands, (Field[]){field_of(game)}); break;
    case ACTION_NEXT_CLIP: step_clips(game->level, false); break;
    case ACTION_PREVIOUS_CLIP: step_clips(game->level, true); break;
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

// Returns whether a panel has taken the press.
static bool press_panels(Game *game, const Reach *reach, const Event *event) {
    const Pointer *pointer = &game->input.pointer;
    bool is_finger = event->type == EVENT_TOUCH_DOWN;
    if (!is_finger &&
        (event->type != EVENT_BUTTON_DOWN || !pointer->inside || pointer->buttons[event->button]))
        return false;
    Layout layout = game_layout(game);
    Panels panels = game_panels(game, &layout);
    Pixel at = layout_pixel(&layout, is_finger ? event->point : pointer->point);
    const Chip *chip =
        is_finger || event->button == BUTTON_LEFT ? panels_chip_at(&panels, at) : NULL;
    if (chip && chip->is_group)
        use_group(&game->groups, reach, (Teams[]){level_teams(game->level, &game->settings)},
                  chip->number);
    else if (chip)
        selection_narrow(reach->scene, chip->number, reach->modifiers & MODIFIER_SHIFT);
    return panels_cover(&panels, at);
}

static void pass_on_lack_of_memory(Game *game) {
    game->lacks_memory |= game->commands.lacks_memory;
    game->commands.lacks_memory = false;
}

void game_handle(Game *game, const Event *event) {
    Input *input = &game->input;
    Reach reach = reach_of(game);
    grip_follow_camera(&reach.viewer, &input->pointer.grip); // a script may have placed it
    if (press_panels(game, &reach, event))
        return;
    switch (event->type) {
    case EVENT_MOVE:
        pointer_move(&input->pointer, &reach, event->point);
        commands_move(&game->commands, event->point);
        break;
    case EVENT_BUTTON_DOWN:
        if (pointer_down(&input->pointer, &reach, event->button) && event->button == BUTTON_RIGHT)
            commands_press(&game->commands, (Field[]){field_of(game)}, input->pointer.point);
        break;
    case EVENT_BUTTON_UP:
        pointer_up(&input->pointer, &reach, event->button);
        if (event->button == BUTTON_RIGHT)
            commands_release(&game->commands, (Field[]){field_of(game)}, input->pointer.point);
        break;
    case EVENT_WHEEL: pointer_wheel(&input->pointer, &reach.viewer, event->steps); break;
    case EVENT_KEY_DOWN:
        act(game, keyboard_down(&input->keyboard, &game->settings.bindings, event->key));
        break;
    case EVENT_KEY_UP: keyboard_up(&input->keyboard, event->key); break;
    case EVENT_TOUCH_DOWN: touch_down(&input->touches, &reach, event->finger, event->point); break;
    case EVENT_TOUCH_MOVE: touch_move(&input->touches, &reach, event->finger, event->point); break;
    case EVENT_TOUCH_UP: touch_up(&input->touches, &reach, event->finger, event->point); break;
    case EVENT_RESIZE: resize(game, event->size); break;
    case EVENT_BLUR:
        lose_focus(&game->input);
        cancel_gestures(game);
        break;
    case EVENT_FOCUS: game->input.blurred = false; break;
    case EVENT_LEAVE: game->input.pointer.inside = false; break;
    }
    reach.viewer.size = input->size;
    grip_follow_camera(&reach.viewer, &input->pointer.grip);
    pass_on_lack_of_memory(game);
}

static SteeringInput steering_input(const Game *game) {
    SteeringInput input = keyboard_steering(&game->input.keyboard);
    SteeringInput edge = game_edge_scroll(game);
    input.forward = input.forward ? input.forward : edge.forward;
    input.right = input.right ? input.right : edge.right;
    return input;
}

bool game_is_at_rest(const Game *game) {
    return steering_input_is_idle(steering_input(game)) && !game->input.keyboard.tapped &&
           !commands_are_under_way(&game->commands);
}

bool game_is_idle(const Game *game) {
    return game_is_at_rest(game) && !game->commands.marker_ticks;
}

void game_advance(Game *game, uint64_t ticks) {
    Viewer viewer = reach_of(game).viewer;
    game->tick += ticks;
    for (; ticks && !game_is_idle(game); ticks--) {
        SteeringInput input = steering_input(game);
        if (!steering_input_is_idle(input))
            steer_one_tick((Steering[]){viewer_steering(&viewer)}, input);
        game->input.keyboard.tapped = 0;
        animator_advance(game->level->animator, &game->level->scene, 1);
        commands_tick(&game->commands, game->level, &game->picker);
    }
    pass_on_lack_of_memory(game);
    animator_advance(game->level->animator, &game->level->scene, ticks);
    grip_follow_camera(&viewer, &game->input.pointer.grip);
}

const Picker *game_picker(Game *game) {
    // The game adds no entities, so this cannot fail.
    picker_update(&game->picker, &game->level->scene);
    return &game->picker;
}

Slot game_preview(Game *game, const Layout *layout, const Panels *panels) {
    const Pointer *pointer = &game->input.pointer;
    bool is_over_scene =
        pointer->inside && !panels_cover(panels, layout_pixel(layout, pointer->point));
    game->selector.targets.count = 0;
    if (!game->settings.hover || !(is_over_scene || grip_is_held(&pointer->grip)))
        return NO_SLOT;
    Reach reach = reach_of(game);
    return grip_preview(&reach, layout, &pointer->grip, pointer->point);
}

Panels game_panels(Game *game, const Layout *layout) {
    if (!game->settings.conduct.panels_take_clicks || !(game->settings.hud || game->show_help))
        return (Panels){0};
    tally_update(&game->tally, &game->level->scene);
    return panels_make(layout, &game->settings, game->level, &game->tally, game->groups.members,
                       game->show_help);
}

Layout game_layout(const Game *game) {
    return layout_make(&game->camera, &game->settings, game->input.size, &game->level->mapped);
}

unsigned game_modifiers(const Game *game) {
    return keyboard_modifiers(&game->input.keyboard);
}

SteeringInput game_edge_scroll(const Game *game) {
    const Input *input = &game->input;
    return game->settings.edge_scroll && !input->blurred
               ? pointer_edge_scroll(&input->pointer, input->size)
               : (SteeringInput){0};
}
