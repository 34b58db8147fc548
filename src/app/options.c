#include "app/options.h"

#include "core/base/limit.h"
#include "model/path.h"
#include "text/suggest.h"

#include <stdio.h>
#include <string.h>

const char USAGE[] =
    "Picket: strategy-game unit selection, exact to the pixel.\n"
    "\n"
    "Usage:\n"
    "  picket [play] [SCENE] [--size WxH] [--set KEY=VALUE]... [--record FILE]\n"
    "  picket --record FILE GAME\n"
    "  picket replay SCRIPT_OR_FOLDER... [--out DIR] [--set KEY=VALUE]... [--draw]\n"
    "                [--watch] [--update] [--accept] [--junit FILE] [--report DIR]\n"
    "                [--twice] [GAME]\n"
    "  picket tidy RECORDING SCRIPT [GAME]\n"
    "  picket check SCENE...\n"
    "  picket --help | --version\n"
    "\n"
    "GAME is [--home DIR] [--timeout SECONDS] --game PROGRAM [ARGUMENT...], and comes last.\n"
    "SCENE is a scene file, a model (glTF, GLB, OBJ, FBX, Collada, STL or PLY), or a\n"
    "bundled scene: yard (the default), skirmish, tutorial or army. F1 lists the controls.\n"
    "tidy writes a recording as a short test of gestures on names and places.\n"
    "\n"
    "  --size WxH       the window's size in points\n"
    "  --set KEY=VALUE  a setting, over the scene's own, as outline.style=glow\n"
    "  --record FILE    write the play as a replay script\n"
    "  --out DIR        where screenshots and the images of failures go\n"
    "  --draw           draw every tick, not only the frames that a line needs\n"
    "  --watch          play in a window; Space pauses, the period key steps\n"
    "  --update         rewrite the images that 'expect frame' names\n"
    "  --accept         rewrite each expectation that fails to what was found\n"
    "  --junit FILE     write the verdicts as JUnit XML\n"
    "  --report DIR     write them, with the failures' pictures, as DIR/index.html\n"
    "  --game PROGRAM   drive your own SDL2 game, in the scripts that say 'game'\n"
    "  --home DIR       what the game's temporary home holds at its start\n"
    "  --timeout N      the seconds for which the game may make no progress; 60\n"
    "  --twice          run the game twice, and fail at the first tick whose frames differ\n"
    "\n"
    "Exit status: 0 done, 1 an expectation failed, 2 bad usage or a bad file,\n"
    "3 the system lacks something. The manual page has the rest: man picket\n";

#define MIN_TIMEOUT_SECONDS 0.1

static const char *const MODES[] = {"play", "replay", "check", "tidy", NULL};

// In the order of FLAGS. The flags before DRAW take a value.
typedef enum {
    SIZE,
    SET,
    RECORD,
    OUT,
    JUNIT,
    REPORT,
    GAME,
    HOME,
    TIMEOUT,
    DRAW,
    WATCH,
    UPDATE,
    ACCEPT,
    TWICE,
    HELP,
    VERSION
} Flag;
static const char *const FLAGS[] = {"--size",    "--set",    "--record", "--out",     "--junit",
                                    "--report",  "--game",   "--home",   "--timeout", "--draw",
                                    "--watch",   "--update", "--accept", "--twice",   "--help",
                                    "--version", NULL};

static bool takes_value(Flag flag) {
    return flag < DRAW;
}

static bool suits_mode(Flag flag, Mode mode) {
    if (flag == SIZE || flag == RECORD)
        return mode == MODE_PLAY;
    if (flag == GAME || flag == HOME || flag == TIMEOUT)
        return mode != MODE_CHECK;
    return flag >= HELP || mode == MODE_REPLAY || (flag == SET && mode == MODE_PLAY);
}

static bool parse_size(Options *options, const char *value, Error *error) {
    char width[32];
    size_t length = strcspn(value, "xX");
    if (!value[length] || length >= sizeof width)
        return FAIL_INPUT(error, "write it as WxH, such as 1280x720");
    snprintf(width, sizeof width, "%.*s", (int)length, value);
    if (strtod(width, NULL) > LIMIT_IMAGE_SIDE ||
        strtod(value + length + 1, NULL) > LIMIT_IMAGE_SIDE)
        return FAIL_INPUT(error, "it is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    return number_parse_whole(width, 1, LIMIT_IMAGE_SIDE, &options->width, error) &&
           number_parse_whole(value + length + 1, 1, LIMIT_IMAGE_SIDE, &options->height, error);
}

static bool parse_setting(Options *options, const char *value, Error *error) {
    const char *equals = strchr(value, '=');
    if (!equals)
        return FAIL_INPUT(error, "write it as KEY=VALUE, such as outline.style=glow");
    char *key = strndup(value, (size_t)(equals - value));
    bool added =
        (key || fail_memory(error)) && setting_list_add(&options->settings, key, equals + 1, error);
    free(key);
    return added;
}

static bool take_flag(Options *options, Flag flag, const char *value, Error *error) {
    if (takes_value(flag) && !(value && value[0]))
        return FAIL_INPUT(error, "it needs a value");
    if (!takes_value(flag) && value)
        return FAIL_INPUT(error, "it takes no value");
    switch (flag) {
    case SIZE: return parse_size(options, value, error);
    case SET: return parse_setting(options, value, error);
    case RECORD: options->record = value; break;
    case OUT: options->out = value; break;
    case JUNIT: options->junit = value; break;
    case REPORT: options->report = value; break;
    case GAME: break; // parse_flag takes the rest of the line
    case HOME:
        options->game.home = value;
        return path_is_folder(value) || FAIL_INPUT(error, "%s is not a folder", value);
    case TIMEOUT:
        return number_parse(value, MIN_TIMEOUT_SECONDS, LIMIT_MAGNITUDE, &options->game.timeout,
                            error);
    case DRAW: options->draw = true; break;
    case WATCH: options->watch = true; break;
    case UPDATE: options->update = true; break;
    case ACCEPT: options->accept = true; break;
    case TWICE: options->twice = true; break;
    case HELP: options->mode = MODE_HELP; break;
    case VERSION: options->mode = MODE_VERSION; break;
    }
    return true;
}

// Takes "--flag value" or "--flag=value", and moves *at past what it took.
static bool parse_flag(Options *options, char ***at, Error *error) {
    const char *argument = *(*at)++, *equals = strchr(argument, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(argument, "="), argument);
    int flag = word_choose(strcmp(name, "-h") == 0 ? FLAGS[HELP] : name, FLAGS, "option", error);
    if (flag < 0)
        return false;
    if (!suits_mode((Flag)flag, options->mode))
        return FAIL_INPUT(error, "%s is not an option of 'picket %s'", FLAGS[flag],
                          MODES[options->mode]);
    const char *value = NULL;
    if (equals)
        value = equals + 1;
    else if (takes_value((Flag)flag) && **at)
        value = *(*at)++;
    if (flag == GAME && value) {
        // In "--game=PROGRAM", the program's name takes the place of the whole word.
        (*at)[-1] += equals ? value - argument : 0;
        options->game.arguments = *at - 1;
        while (**at)
            ++*at;
    }
    return take_flag(options, (Flag)flag, value, error) || FAIL_AT(error, "%s: ", FLAGS[flag]);
}

static bool check_game(Options *options, Error *error) {
    GameCommand *game = &options->game;
    if (!game->arguments)
        return (!game->home && game->timeout == 0 && !options->twice) ||
               FAIL_INPUT(error, "--home, --timeout and --twice go with --game");
    game->timeout = game->timeout > 0 ? game->timeout : DEFAULT_TIMEOUT_SECONDS;
    if (options->mode == MODE_PLAY && !options->record)
        return FAIL_INPUT(
            error, "a game is played only to record it: picket --record FILE --game PROGRAM");
    if (options->mode == MODE_PLAY &&
        (options->paths.count || options->settings.count || options->width))
        return FAIL_INPUT(error, "a scene, --set and --size do not go with --game");
    size_t needed = options->mode == MODE_TIDY ? 2 : options->mode == MODE_REPLAY;
    return options->paths.count >= needed ||
           FAIL_INPUT(
               error,
               "--game takes the rest of the line, so scripts and other options come before it");
}

static bool check_paths(const Options *options, Error *error) {
    if (options->mode == MODE_PLAY && options->paths.count > 1) {
        word_report_unknown(options->paths.items[0], MODES, "command", error);
        return FAIL_AT(error, "one scene is played at a time, and this is an ");
    }
    if ((options->mode == MODE_PLAY || options->mode == MODE_CHECK) && options->paths.count &&
        string_ends_with(options->paths.items[0], ".replay"))
        return FAIL_INPUT(error, "a script is run with 'picket replay %s'",
                          options->paths.items[0]);
    if (options->mode == MODE_TIDY && options->paths.count != 2)
        return FAIL_INPUT(error, "tidy needs a recording, and a name for the script to write");
    if (options->mode == MODE_REPLAY && !options->paths.count)
        return FAIL_INPUT(error, "replay needs a script or a folder of them");
    return options->mode != MODE_CHECK || options->paths.count ||
           FAIL_INPUT(error, "check needs a scene");
}

// Release 1.0 had no `tidy` command, so there `picket tidy [OPTION...]` played a file of that name.
static bool plays_file_named_tidy(char **arguments) {
    return path_is_file("tidy") &&
           (!arguments[2] || (arguments[2][0] == '-' && strcmp(arguments[2], "--") != 0));
}

bool options_parse(Options *options, int count, char **arguments, Error *error) {
    *options = (Options){.out = ""};
    char **at = arguments + 1;
    for (Mode mode = MODE_PLAY; count > 1 && MODES[mode]; mode++) {
        if (strcmp(arguments[1], MODES[mode]) == 0 &&
            !(mode == MODE_TIDY && plays_file_named_tidy(arguments))) {
            options->mode = mode;
            at++;
        }
    }
    if (count == 2 && strcmp(arguments[1], "help") == 0)
        options->mode = MODE_HELP;
    for (bool only_paths = false; count > 0 && *at && options->mode < MODE_HELP;) {
        if (!only_paths && strcmp(*at, "--") == 0) {
            only_paths = true;
            at++;
        } else if (!only_paths && (*at)[0] == '-' && (*at)[1]) {
            if (!parse_flag(options, &at, error))
                return false;
        } else if (!ARRAY_PUSH(&options->paths, *at++)) {
            return fail_memory(error);
        }
    }
    return (options->mode >= MODE_HELP || check_game(options, error)) &&
           check_paths(options, error);
}

void options_free(Options *options) {
    ARRAY_FREE(&options->paths);
    setting_list_free(&options->settings);
}
