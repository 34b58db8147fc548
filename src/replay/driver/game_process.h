// One run of the user's game: starts it with the preloaded library, and is Picket's side of the
// lock step in preload/protocol.h. A zeroed GameProcess is not running.
//
// Once the game has crashed, hung or exited, every call fails with that same error, and its last
// frame can still be read.
#pragma once

#include "core/base/image.h"
#include "preload/protocol.h"
#include "replay/driver/game_command.h"
#include "replay/driver/game_output.h"
#include "replay/driver/keeper.h"

#include <signal.h>
#include <stdio.h>

// The descriptors of a running game. Picket keeps both ends of each pipe.
enum {
    REQUESTS_OUT,
    REQUESTS_IN,
    REPLIES_OUT,
    REPLIES_IN,
    OUTPUT_OUT,
    OUTPUT_IN,
    MEMORY_FILE,
    PRELOAD_LIBRARY,
    GAME_FILES
};

typedef struct {
    const GameCommand *command; // NULL unless it has been started
    int files[GAME_FILES];
    Shared *shared;
    Keeper keeper;
    GameOutput output;
    Line unread_tail; // storage for the value of an `output` fact
    FILE *echo;       // gets a copy of the output, unless it is NULL
    Text received;    // the last reply, with its text
    bool has_status;
    int status;               // as from waitpid: the game's own or, failing that, its launcher's
    bool has_ended, has_quit; // the second means that it exited with status 0
    Error ending;
} GameProcess;

// Starts the game, with `arguments` after the command's own, and returns at its tick 0. Call
// game_process_stop even after a failure.
bool game_process_start(GameProcess *process, const GameCommand *command,
                        const char *const *arguments, size_t argument_count, const char *home,
                        GameShowing showing, Error *error);
// Asks the game to quit, so that it may save, and then kills whatever is left.
void game_process_stop(GameProcess *process);

bool game_process_run(GameProcess *process, uint64_t ticks, Error *error);
// Sends a request, and replaces *message by the reply. `text` may be NULL.
bool game_process_ask(GameProcess *process, Message *message, const char *text, Error *error);
// Returns the text of the last reply, which is valid until the next request.
const char *game_process_reply_text(const GameProcess *process);

uint64_t game_process_tick(const GameProcess *process);
// Returns for how long the game has neither presented a frame nor looked for events, and how long
// that may last before it counts as a hang.
uint64_t game_process_silent_ticks(const GameProcess *process);
uint64_t game_process_hang_ticks(const GameProcess *process);
// Returns the last frame presented, for the caller to release.
Image *game_process_frame(const GameProcess *process, Error *error);
// Returns whether a signal to end the program is blocked and waiting, as it is during a recording.
bool interrupt_is_pending(void);
