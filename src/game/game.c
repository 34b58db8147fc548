#include "game/game.h"

#include "walk/crowd/leaning.h"

Game game_create(void) {
    return (Game){.input.size = {1280, 720, 1}};
}

static void cancel_gestures(Game *game) {
    game->input.mouse.capture = game->input.touches.capture = (PointerCapture){0};
    game->orders.is_aiming = false;
}

// Fits the home view to the window's shape. A camera that is still at home goes with it.
static void fit_home(Game *game) {
    WindowSize size = game->input.size;
    bool at_home = camera_equal(&game->camera, &game->home);
    double aspect = window_is_empty(size) ? 1 : (double)size.width / size.height;
    game->home =
        level_first_camera(game->level, aspect, game->settings.behavior.camera_follows_ground);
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
    player_orders_init(&game->orders);
    cancel_gestures(game);
    fit_home(game);
    if (settings->orders_path == PATH_CROWD)
        game->lacks_memory = !leaning_settle_units(&game->orders.planner, level, game_picker(game));
    game_picker(game);
}

void game_free(Game *game) {
    picker_free(&game->picker);
    selector_free(&game->selector);
    ARRAY_FREE(&game->path_anchors);
    groups_free(&game->groups);
    player_orders_free(&game->orders);
    overlay_free(&game->overlay);
}

// The releases will go to another window, so everything counts as released now.
static void lose_focus(InputState *input) {
    *input = (InputState){.mouse = {.point = input->mouse.point, .inside = input->mouse.inside},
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

static WindowCamera window_camera_of(Game *game) {
    return (WindowCamera){&game->camera,    &game->settings, game->level,
                          game->input.size, &game->picker,   &game->camera_memory};
}

static GestureContext gesture_context_of(Game *game) {
    return (GestureContext){.window_camera = window_camera_of(game),
                            .scene = &game->level->scene,
                            .picker = &game->picker,
                            .selector = &game->selector,
                            .path_anchors = &game->path_anchors,
                            .modifiers = game_modifiers(game),
                            .moment = {(double)game->tick, DOUBLE_TICKS},
                            .lacks_memory = &game->lacks_memory};
}

static OrderContext order_context_of(Game *game) {
    return (OrderContext){window_camera_of(game), game->level, game_picker(game),
                          game_modifiers(game)};
}

// Returns false if memory runs out.
static bool store_group(Groups *groups, const GestureContext *context, const Teams *teams,
                        uint32_t number) {
    Scene *scene = context->scene;
    teams_drop_foreign(teams, scene, true);
    if (scene->selected_count && teams_is_foreign(teams, scene->selected[0]))
        return true;
    return context->modifiers & MODIFIER_SHIFT
               ? groups_add_selection(groups, scene, number)
               : groups_store(groups, scene, number, scene->selected, scene->selected_count);
}

static void use_group(Groups *groups, const GestureContext *context, const Teams *teams,
                      uint32_t number) {
    if (context->modifiers & MODIFIER_CTRL &&
        context->window_camera.settings->behavior.adds_to_groups) {
        *context->lacks_memory |= !store_group(groups, context, teams, number);
        return;
    }
    GroupResult result =
        groups_use(groups, context->scene, number, context->modifiers, context->moment);
    *context->lacks_memory |= result == GROUP_NO_MEMORY;
    teams_drop_foreign(teams, context->scene, true);
    if (result == GROUP_RECALLED_TWICE)
        window_camera_center_on_selection(&context->window_camera);
}

static void select_all(Scene *scene, const Teams *teams, const Settings *settings) {
    if (settings->behavior.selects_army && teams->own != NO_TEAM) {
        for (Slot slot = 0; slot < scene->count; slot++)
            scene_select(scene, slot, teams_is_in_army(teams, scene, slot));
        return;
    }
    scene_select_all(scene);
    teams_drop_foreign(teams, scene, false);
}

static void use_view(Game *game, KeptView *view) {
    if (game_modifiers(game) & MODIFIER_CTRL) {
        *view = (KeptView){true, game->camera, game->camera_memory};
    } else if (view->is_kept) {
        game->camera = view->camera;
        game->camera_memory = view->memory;
    }
}

// Cancels one thing, the first that applies: a left press, a right press, the help, the selection.
static void cancel(Game *game) {
    PointerCapture *capture = &game->input.mouse.capture;
    if (pointer_capture_is_held(capture))
        *capture = (PointerCapture){0};
    else if (game->orders.is_aiming)
        game->orders.is_aiming = false;
    else if (game->show_help)
        game->show_help = false;
    else
        scene_select_none(&game->level->scene);
}

// Rises at each change of the selection and at each order, and is never 0.
static uint64_t player_moment(const Game *game) {
    return 1 + game->level->scene.membership_version + game->orders.count;
}

bool game_is_stepping_clips(const Game *game) {
    return game->clip_step_moment == player_moment(game);
}

static void step_clips(Game *game, bool backwards) {
    Level *level = game->level;
    game->clip_step_moment = player_moment(game);
    for (uint32_t i = 0; i < level->scene.selected_count; i++)
        animator_step_clip(level->animator, &level->scene, level->scene.selected[i], backwards);
}

static void act(Game *game, Action action) {
    GestureContext context = gesture_context_of(game);
    Settings *settings = &game->settings;
    Teams teams = level_teams(game->level, settings);
    if (action >= ACTION_GROUP_1 && action <= ACTION_GROUP_0)
        use_group(&game->groups, &context, &teams, action - ACTION_GROUP_1);
    if (action >= ACTION_VIEW_1 && action <= ACTION_VIEW_4)
        use_view(game, &game->views[action - ACTION_VIEW_1]);
    switch (action) {
    case ACTION_CENTER: window_camera_center_on_selection(&context.window_camera); break;
    case ACTION_RESET_CAMERA: game->camera = game->home; break;
    case ACTION_CANCEL: cancel(game); break;
    case ACTION_SELECT_ALL: select_all(context.scene, &teams, settings); break;
    case ACTION_SELECT_NEXT: selection_step(context.scene, &teams, false); break;
    case ACTION_SELECT_PREVIOUS: selection_step(context.scene, &teams, true); break;
    case ACTION_STOP:
        player_orders_stop(&game->orders, (OrderContext[]){order_context_of(game)});
        break;
    case ACTION_NEXT_CLIP: step_clips(game, false); break;
    case ACTION_PREVIOUS_CLIP: step_clips(game, true); break;
    case ACTION_TURN_MODEL: game->requests |= REQUEST_TURN_MODEL; break;
    case ACTION_SELECT_SHAPE:
        settings->select.shape = settings->select.shape == DRAG_BOX ? DRAG_LASSO : DRAG_BOX;
        break;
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

// Handles a press on one of the HUD's panels. Returns whether the event was such a press.
static bool press_panels(Game *game, const GestureContext *context, const Event *event) {
    const Mouse *pointer = &game->input.mouse;
    bool is_finger = event->type == EVENT_TOUCH_DOWN;
    bool is_new_click =
        event->type == EVENT_BUTTON_DOWN && pointer->inside && !pointer->buttons[event->button];
    if (!is_finger && !is_new_click)
        return false;
    Layout layout = game_layout(game);
    Panels panels = game_panels(game, &layout);
    Pixel at = layout_pixel(&layout, is_finger ? event->point : pointer->point);
    const Chip *chip =
        is_finger || event->button == BUTTON_LEFT ? panels_chip_at(&panels, at) : NULL;
    if (chip && chip->is_group)
        use_group(&game->groups, context, (Teams[]){level_teams(game->level, &game->settings)},
                  chip->number);
    else if (chip)
        selection_narrow(context->scene, chip->number, context->modifiers & MODIFIER_SHIFT);
    return panels_cover(&panels, at);
}

static void pass_on_lack_of_memory(Game *game) {
    game->lacks_memory |= game->orders.lacks_memory;
    game->orders.lacks_memory = false;
}

void game_handle(Game *game, const Event *event) {
    InputState *input = &game->input;
    GestureContext context = gesture_context_of(game);
    // A script may have moved the camera since the last event.
    pointer_capture_follow_camera(&context, &input->mouse.capture);
    if (press_panels(game, &context, event))
        return;
    switch (event->type) {
    case EVENT_MOVE:
        mouse_move(&input->mouse, &context, event->point);
        player_orders_move(&game->orders, event->point);
        break;
    case EVENT_BUTTON_DOWN:
        if (mouse_down(&input->mouse, &context, event->button) && event->button == BUTTON_RIGHT)
            player_orders_press(&game->orders, (OrderContext[]){order_context_of(game)},
                                input->mouse.point);
        break;
    case EVENT_BUTTON_UP:
        mouse_up(&input->mouse, &context, event->button);
        if (event->button == BUTTON_RIGHT)
            player_orders_release(&game->orders, (OrderContext[]){order_context_of(game)},
                                  input->mouse.point);
        break;
    case EVENT_WHEEL: mouse_wheel(&input->mouse, &context.window_camera, event->steps); break;
    case EVENT_KEY_DOWN:
        act(game, keyboard_down(&input->keyboard, &game->settings.bindings, event->key));
        break;
    case EVENT_KEY_UP: keyboard_up(&input->keyboard, event->key); break;
    case EVENT_TOUCH_DOWN:
        touch_down(&input->touches, &context, event->finger, event->point);
        break;
    case EVENT_TOUCH_MOVE:
        touch_move(&input->touches, &context, event->finger, event->point);
        break;
    case EVENT_TOUCH_UP: touch_up(&input->touches, &context, event->finger, event->point); break;
    case EVENT_RESIZE: resize(game, event->size); break;
    case EVENT_BLUR:
        lose_focus(&game->input);
        cancel_gestures(game);
        break;
    case EVENT_FOCUS: game->input.blurred = false; break;
    case EVENT_LEAVE: game->input.mouse.inside = false; break;
    }
    context.window_camera.size = input->size;
    pointer_capture_follow_camera(&context, &input->mouse.capture);
    pass_on_lack_of_memory(game);
}

// On each axis, the keys come before edge scrolling.
static CameraAxes camera_axes(const Game *game) {
    CameraAxes axes = keyboard_camera_axes(&game->input.keyboard);
    CameraAxes edge = game_edge_scroll(game);
    axes.forward = axes.forward ? axes.forward : edge.forward;
    axes.right = axes.right ? axes.right : edge.right;
    return axes;
}

bool game_is_at_rest(const Game *game) {
    return camera_axes_are_idle(camera_axes(game)) && !game->input.keyboard.tapped &&
           !player_orders_are_under_way(&game->orders);
}

static bool follows_selection(const Game *game) {
    return game->settings.behavior.center_key_follows &&
           keyboard_holds(&game->input.keyboard, ACTION_CENTER);
}

bool game_is_idle(const Game *game) {
    return game_is_at_rest(game) && !game->orders.marker_ticks && !follows_selection(game);
}

void game_advance(Game *game, uint64_t ticks) {
    WindowCamera window_camera = window_camera_of(game);
    game->tick += ticks;
    for (; ticks && !game_is_idle(game); ticks--) {
        CameraAxes axes = camera_axes(game);
        if (!camera_axes_are_idle(axes)) {
            CameraControl control = window_camera_control(&window_camera);
            camera_control_tick(&control, axes);
        }
        game->input.keyboard.tapped = 0;
        animator_advance(game->level->animator, &game->level->scene, 1);
        player_orders_tick(&game->orders, game->level, &game->picker);
        if (follows_selection(game))
            window_camera_center_on_selection(&window_camera);
    }
    pass_on_lack_of_memory(game);
    // Any ticks that are left are idle, so only the animations' clock need move.
    animator_advance(game->level->animator, &game->level->scene, ticks);
    pointer_capture_follow_camera((GestureContext[]){gesture_context_of(game)},
                                  &game->input.mouse.capture);
}

const Picker *game_picker(Game *game) {
    // The game adds no entities, so this cannot fail.
    picker_update(&game->picker, &game->level->scene);
    return &game->picker;
}

Slot game_preview(Game *game, const Layout *layout, const Panels *panels) {
    const Mouse *pointer = &game->input.mouse;
    bool is_over_scene =
        pointer->inside && !panels_cover(panels, layout_pixel(layout, pointer->point));
    game->selector.targets.count = 0;
    if (!game->settings.hover || !(is_over_scene || pointer_capture_is_held(&pointer->capture)))
        return NO_SLOT;
    GestureContext context = gesture_context_of(game);
    return pointer_capture_preview(&context, layout, &pointer->capture, pointer->point);
}

Panels game_panels(Game *game, const Layout *layout) {
    if (!game->settings.behavior.panels_take_clicks || !(game->settings.hud || game->show_help))
        return (Panels){0};
    selection_counts_update(&game->counts, &game->level->scene);
    return panels_make(layout, &game->settings, game->level, &game->counts, game->groups.members,
                       game->show_help);
}

Layout game_layout(const Game *game) {
    return layout_make(&game->camera, &game->settings, game->input.size,
                       &game->level->minimap_bounds);
}

unsigned game_modifiers(const Game *game) {
    return keyboard_modifiers(&game->input.keyboard);
}

CameraAxes game_edge_scroll(const Game *game) {
    const InputState *input = &game->input;
    return game->settings.edge_scroll && !input->blurred
               ? mouse_edge_scroll(&input->mouse, input->size)
               : (CameraAxes){0};
}
