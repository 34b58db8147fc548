// What `picket` and the library that it preloads into a game say to each other.
//
// They run in lock step. The game runs until its clock reaches Shared.stop_tick, says STOPPED, and
// then answers one request at a time until it is told to RUN. Messages go through two pipes, and
// frames through shared memory. None of the three has a name in the file system: the game opens
// them through /proc/PID/fd, which works whatever descriptors a launcher has closed.
#pragma once

#include "core/scene/vector.h"
#include "input/event.h"

#include <stdatomic.h>
#include <stddef.h>

// The environment variable holds "PROTOCOL PID REQUESTS REPLIES MEMORY"; the last three are
// descriptors in that process.
#define CHANNEL_VARIABLE "PICKET_CHANNEL"
#define PRELOAD_FILE "picket-preload.so"

enum { PROTOCOL_VERSION = 1, MAX_REQUEST_TEXT = 4000, MAX_FRAME_PIXELS = 8192 * 4096 };

typedef enum {
    // Requests. Each but RUN gets one reply.
    MESSAGE_RUN,
    MESSAGE_EVENT,      // deliver `event`
    MESSAGE_TEXT,       // deliver the text as text input
    MESSAGE_QUIT,       // deliver SDL_QUIT
    MESSAGE_NEXT_INPUT, // from the real devices; replies EVENT, TEXT, QUIT, or DONE for no more
    MESSAGE_DESCRIBE, // the named entity: gives `position`, `forward`, `width` and `is_selectable`
    MESSAGE_LOCATE_NAME,  // gives event.point
    MESSAGE_LOCATE_PLACE, // `position`: gives event.point
    MESSAGE_PICK,         // event.point: gives a name or none, `position` and `is_selectable`
    MESSAGE_HOVER,        // the same, at the pointer
    MESSAGE_SELECTED,     // gives names, each ending in NUL
    MESSAGE_ALL_NAMES,    // the same
    MESSAGE_CAMERA,       // gives `position` and `forward`
    // Replies.
    MESSAGE_STOPPED,
    MESSAGE_DONE,
    MESSAGE_NO_WORLD,
    MESSAGE_UNKNOWN_NAME,
    MESSAGE_HIDDEN, // the text names what is in the way, if anything is
    MESSAGE_ERROR   // the text is libpicket's
} MessageType;

typedef struct {
    MessageType type;
    Event event;
    Vec3 position, forward;
    double width;
    bool is_selectable;
    size_t length; // of the text that follows the message
} Message;

// The last frame presented. It has 4 bytes to a pixel, of which the last means nothing.
typedef struct {
    uint64_t count; // of the frames so far
    int width, height;
    bool is_bottom_up, is_blue_first;
    uint8_t pixels[];
} SharedFrame;

typedef struct {
    bool shows_window;    // set by `picket`: the window is real, to be played or watched
    bool is_played;       // set by `picket`: the game may move and hold the real pointer
    atomic_bool has_sdl2; // some process that loaded the library had SDL2 too
    atomic_int game;      // the id of the process that opened a window, or 0
    bool has_begun;       // tick 0 has come, which is the first after the first frame
    atomic_ullong tick;
    atomic_ullong active_tick; // when it last presented a frame or looked for events
    uint64_t stop_tick;        // set by `picket`
    int width, height;         // of the window
    atomic_bool has_world;     // the game has exposed one
    char refusal[512];         // why the program cannot be driven; it then exits
} Shared;

enum { SHARED_FRAME_OFFSET = 4096 };
#define SHARED_BYTES (SHARED_FRAME_OFFSET + sizeof(SharedFrame) + (size_t)4 * MAX_FRAME_PIXELS)

static inline SharedFrame *shared_frame(Shared *shared) {
    return (SharedFrame *)((char *)shared + SHARED_FRAME_OFFSET);
}

// A game that has gone wrong may have written over the size.
static inline bool shared_frame_is_valid(const SharedFrame *frame) {
    return frame->width > 0 && frame->height > 0 &&
           (int64_t)frame->width * frame->height <= MAX_FRAME_PIXELS;
}
