// The command line.
#pragma once

#include "level/settings.h"

typedef enum { MODE_PLAY, MODE_REPLAY, MODE_CHECK, MODE_TIDY, MODE_HELP, MODE_VERSION } Mode;

// Its strings are the command line's own.
typedef struct {
    Mode mode;
    ARRAY(const char *) paths;
    SettingList settings;
    int width, height; // 0 unless given
    const char *record, *out, *junit, *report;
    bool draw, watch, update, accept;
} Options;

extern const char USAGE[];

// Free the options whether or not it succeeds.
bool options_parse(Options *options, int count, char **arguments, Error *error);
void options_free(Options *options);
