// The game: input events and ticks in, a changed scene and camera out. It keeps its own key and
// button state and its own time, so the same events on the same ticks always give the same result.
#pragma once

#include "core/select/groups.h"
#include "game/keyboard.h"
#include "game/mouse.h"
#include "game/player_orders.h"
#include "game/touch.h"
#include "level/overlay.h"
#include "level/panels.h"

enum { DOUBLE_TICKS = 18 };

// What the game cannot do itself, as bits, for its host to carry out.
enum { REQUEST_RELOAD = 1, REQUEST_FULLSCREEN = 2, REQUEST_SCREENSHOT = 4, REQUEST_QUIT = 8 };

// What the player's hands are doing. It outlasts a change of scene.
typedef struct {
    Keyboard keyboard;
    Pointer pointer;
    Touches touches;
    WindowSize size;
    bool blurred;
} Input;

typedef struct {
    Level *level; // borrowed
    Picker picker;
    Settings settings;
    Camera camera, home;
    Lift lift;
    Input input;
    uint64_t tick;

    Selector selector;
    Groups groups;
    SelectionCounts counts;
    PlayerOrders orders;
    Overlay overlay; // of the frame described last
    bool show_help;
    bool lacks_memory; // a box, an order or a group was cut short by that; for its host to clear
    unsigned requests;
} Game;

// A game with no level yet, in a window of 1280 by 720.
Game game_create(void);
// Starts on a level, keeping only the time and the input state. Takes over `picker`, which is up to
// date with the level's scene.
void game_enter(Game *game, Level *level, const Picker *picker, const Settings *settings);
void game_free(Game *game);

void game_handle(Game *game, const Event *event);
void game_advance(Game *game, uint64_t ticks);
// Whether no order is under way and the camera rests.
bool game_is_at_rest(const Game *game);
// Whether a tick would change nothing but the time.
bool game_is_idle(const Game *game);

// Queries. Each first brings the picker up to date.
const Picker *game_picker(Game *game);
// What shows at a point, with no tolerance.
Slot game_pick(Game *game, Point point);
// The entity that a click would take now, or NO_SLOT. The selector's targets become all that it, or
// the box being dragged, would take.
// `layout` is game_layout's, and `panels` is game_panels'.
Slot game_preview(Game *game, const Layout *layout, const Panels *panels);
Panels game_panels(Game *game, const Layout *layout);
// Looks in the main view, then in the mirror.
ScreenLocation game_find(Game *game, Slot slot);

Layout game_layout(const Game *game);
unsigned game_modifiers(const Game *game);
CameraAxes game_edge_scroll(const Game *game);
