// The game: input events and ticks in, a changed scene and camera out. It keeps its own key and
// button state and its own time, so the same events on the same ticks always give the same result.
#pragma once

#include "game/orders.h"
#include "game/selection.h"
#include "game/steering.h"
#include "pick/visible.h"
#include "scene/layout.h"

enum { DOUBLE_TICKS = 18, DRAG_POINTS = 5, MAX_FINGERS = 10, MARKER_TICKS = 40 };

// What the game cannot do itself, as bits, for its host to carry out.
enum { REQUEST_RELOAD = 1, REQUEST_FULLSCREEN = 2, REQUEST_SCREENSHOT = 4, REQUEST_QUIT = 8 };

typedef struct {
    bool down[KEY_COUNT];
    uint8_t actions[KEY_COUNT]; // as bound at the press, so that a later modifier cannot strand it
    uint32_t held;              // a bit for each action with a key down
    uint32_t tapped;            // and for those pressed since the last tick, even if released again
} Keyboard;

typedef enum { PRESS_NONE, PRESS_CLICK, PRESS_BOX, PRESS_MAP } PressState;

// The left button, from its press to its release.
typedef struct {
    PressState state;
    ViewName view;
    Point start;
    Slot target;
} Press;

typedef struct {
    Point point;
    bool inside;
    bool buttons[BUTTON_COUNT];
    Press press;
} Pointer;

typedef struct {
    int id;
    Point point;
} Finger;

typedef struct {
    Finger fingers[MAX_FINGERS];
    int count;
    Press press; // of a lone finger; PRESS_BOX stands for a drag
} Touches;

// The last of something that means more when it is repeated within DOUBLE_TICKS.
typedef struct {
    bool set;
    uint32_t subject;
    uint64_t tick;
} Repeat;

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
    Sight sight;
    Settings settings;
    Camera camera, home;
    Input input;
    uint64_t tick;

    SlotList groups[GROUP_COUNT];
    SlotList targets; // scratch
    Repeat last_click, last_recall;
    Orders orders;
    Vec3 marker;
    int marker_ticks; // left to show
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
// Whether a tick would change nothing but the time.
bool game_is_idle(const Game *game);

// Queries. Each first brings the picker up to date.
const Picker *game_picker(Game *game);
// What shows at a point, with no tolerance.
Slot game_pick(Game *game, Point point);
// Looks in the main view, then in the mirror.
Sighting game_find(Game *game, Slot slot);

Layout game_layout(const Game *game);

unsigned game_modifiers(const Game *game);
Steering game_steering(Game *game);
// Notes `subject`, and returns whether it is the second of a quick pair.
bool game_note_repeat(const Game *game, Repeat *repeat, uint32_t subject);
