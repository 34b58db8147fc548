// Parses the command line.
#pragma once

#include "level/settings.h"
#include "replay/driver/game_command.h"

typedef enum { MODE_PLAY, MODE_REPLAY, MODE_CHECK, MODE_TIDY, MODE_HELP, MODE_VERSION } Mode;

// The paths point into argv, and are not copied.
typedef struct {
    Mode mode;
    ARRAY(const char *) paths;                 // the positional arguments
    SettingList settings;                      // --set
    int width, height;                         // --size, in points; 0 unless given
    const char *record, *out, *junit, *report; // NULL unless given, but `out` is then ""
    bool draw, watch, update, accept, twice;
    GameCommand game; // --game, --home and --timeout
} Options;

extern const char USAGE[];

// Parses main's arguments. Returns false, with an error, for bad usage. Call options_free even
// after a failure.
bool options_parse(Options *options, int count, char **arguments, Error *error);
void options_free(Options *options);
