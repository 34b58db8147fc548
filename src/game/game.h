// The game: input events and ticks in, a changed scene and camera out. It keeps its own key and
// button state and its own time, so the same events on the same ticks always give the same result.
//
// game_handle passes each event to its device: keyboard.h, mouse.h or touch.h. From there,
//   a left button or a lone finger becomes a click or a box, in pointer_capture.h;
//   the right button becomes an order, in player_orders.h;
//   drags and zooms become rays in window_camera.h, and then camera moves in camera_control.h.
#pragma once

#include "core/select/groups.h"
#include "game/keyboard.h"
#include "game/mouse.h"
#include "game/player_orders.h"
#include "game/touch.h"
#include "level/overlay.h"
#include "level/panels.h"

// A second click, or a second recall of a group, within this many ticks makes a double one.
enum { DOUBLE_TICKS = 18 };

// What the game cannot do itself, as bits, for its host to carry out.
enum {
    REQUEST_RELOAD = 1,
    REQUEST_FULLSCREEN = 2,
    REQUEST_SCREENSHOT = 4,
    REQUEST_QUIT = 8,
    REQUEST_TURN_MODEL = 16
};

// A view that the player has kept, to return to.
typedef struct {
    bool is_kept;
    Camera camera;
    CameraMemory memory;
} KeptView;

// The state of the input devices and the window. It outlasts a change of scene.
typedef struct {
    Keyboard keyboard;
    Mouse mouse;
    Touches touches;
    WindowSize size;
    bool blurred; // the window does not have the focus
} InputState;

typedef struct {
    Level *level;  // borrowed
    Picker picker; // may be out of date; see game_picker
    Settings settings;
    Camera camera;
    Camera home; // the level's first view, to which a reset returns
    CameraMemory camera_memory;
    KeptView views[ACTION_VIEW_4 - ACTION_VIEW_1 + 1];
    InputState input;
    uint64_t tick;

    Selector selector;
    PathAnchors path_anchors;
    Groups groups;
    SelectionCounts counts; // for the panels; game_panels updates them
    PlayerOrders orders;
    Overlay overlay; // of the frame described last
    bool show_help;
    // Of the last step through clips; see game_is_stepping_clips.
    uint64_t clip_step_moment;
    bool lacks_memory; // memory ran out during a selection, an order or a group; the host clears it
    unsigned requests; // REQUEST_ bits
} Game;

// A game with no level yet, in a window of 1280 by 720.
Game game_create(void);
// Starts on a level, keeping only the time and the input state. The game takes ownership of
// `picker`, which must be up to date with the level's scene.
void game_enter(Game *game, Level *level, const Picker *picker, const Settings *settings);
void game_free(Game *game);

// Applies one input event. No time passes.
void game_handle(Game *game, const Event *event);
// Runs that many fixed ticks of camera movement, animation and orders. Idle ticks are taken in one
// go.
void game_advance(Game *game, uint64_t ticks);
// Whether no order is under way and the camera rests.
bool game_is_at_rest(const Game *game);
// Whether a tick would change nothing but the time.
bool game_is_idle(const Game *game);

// Brings the picker up to date with the scene, and returns it.
const Picker *game_picker(Game *game);
// The entity that shows at a window point, with no tolerance; or NO_SLOT.
Slot game_pick(Game *game, Point point);
// Returns the entity that a click would take now, or NO_SLOT. Sets the selector's targets to all
// that the click, or the box being dragged, would take. `layout` and `panels` are the results of
// game_layout and game_panels.
Slot game_preview(Game *game, const Layout *layout, const Panels *panels);
// The HUD's panels that take clicks. There are none while the HUD and the help are hidden, or under
// the rules of a version whose clicks go through them.
Panels game_panels(Game *game, const Layout *layout);
// Finds a window point at which an entity shows and no panel covers it. Looks in the main view, and
// then in the mirror.
ScreenLocation game_find(Game *game, Slot slot);

// Where each view lies in the window, and what it sees from the present camera.
Layout game_layout(const Game *game);
// Whether the player has stepped through clips, and has selected and ordered nothing since.
bool game_is_stepping_clips(const Game *game);
// The MODIFIER_ bits of the keys that are down.
unsigned game_modifiers(const Game *game);
// The camera movement that the mouse asks for by being at the window's edge.
CameraAxes game_edge_scroll(const Game *game);
