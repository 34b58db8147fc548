#include "replay/driver/game_environment.h"

#include "preload/protocol.h"
#include "text/text.h"

#include <glob.h>
#include <string.h>

extern char **environ;

typedef struct {
    Environment *list;
    bool has_failed;
} Builder;

static const char *variable_or(const char *name, const char *fallback) {
    const char *value = getenv(name);
    return value && value[0] ? value : fallback;
}

static void unset(Builder *builder, const char *name, size_t length) {
    Environment *list = builder->list;
    for (size_t i = list->count; i--;) {
        if (strncmp(list->items[i], name, length) == 0 && list->items[i][length] == '=') {
            free(list->items[i]);
            list->items[i] = list->items[--list->count];
        }
    }
}

// Takes over `assignment`, which is NAME=VALUE, or NULL if memory ran out.
static void set(Builder *builder, char *assignment) {
    if (assignment)
        unset(builder, assignment, strcspn(assignment, "="));
    if (assignment && ARRAY_PUSH(builder->list, assignment))
        return;
    free(assignment);
    builder->has_failed = true;
}

static void move_home(Builder *builder, const char *home) {
    static const char *const folders[][2] = {{"HOME", ""},
                                             {"XDG_CONFIG_HOME", "/.config"},
                                             {"XDG_CACHE_HOME", "/.cache"},
                                             {"XDG_DATA_HOME", "/.local/share"},
                                             {"XDG_STATE_HOME", "/.local/state"}};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        set(builder, string_printf("%s=%s%s", folders[i][0], home, folders[i][1]));
    // The display's key and the driver's compiled shaders stay where they were.
    const char *real_home = variable_or("HOME", NULL), *cache = variable_or("XDG_CACHE_HOME", NULL);
    if (real_home && !getenv("XAUTHORITY"))
        set(builder, string_printf("XAUTHORITY=%s/.Xauthority", real_home));
    if ((cache || real_home) && !getenv("MESA_SHADER_CACHE_DIR"))
        set(builder, string_printf("MESA_SHADER_CACHE_DIR=%s%s", cache ? cache : real_home,
                                   cache ? "" : "/.cache"));
}

static bool any_file_matches(const char *folder, const char *pattern) {
    glob_t found;
    bool matches = glob(line_format("%s/%s", folder, pattern).text, GLOB_NOSORT, NULL, &found) == 0;
    globfree(&found);
    return matches;
}

// A game whose sound fails to start may take another path than it will in a replay, so on a machine
// with no sound it is played with the same silent driver.
static bool machine_has_sound(void) {
    const char *runtime = variable_or("XDG_RUNTIME_DIR", "/run");
    return getenv("SDL_AUDIODRIVER") || getenv("PULSE_SERVER") ||
           any_file_matches("/dev/snd", "pcm*p") || any_file_matches(runtime, "pulse/native") ||
           any_file_matches(runtime, "pipewire-0");
}

static void choose_drivers(Builder *builder, GameShowing showing) {
    if (showing != GAME_PLAYED || !machine_has_sound()) {
        set(builder, strdup("SDL_AUDIODRIVER=dummy"));
        set(builder, strdup("ALSOFT_DRIVERS=null"));
    }
    if (showing == GAME_UNSEEN) {
        set(builder, strdup("SDL_VIDEODRIVER=offscreen"));
        unset(builder, "DISPLAY", strlen("DISPLAY"));
        unset(builder, "WAYLAND_DISPLAY", strlen("WAYLAND_DISPLAY"));
    }
}

bool game_environment_make(Environment *environment, GameShowing showing, const char *home,
                           const char *preload, const char *channel, Error *error) {
    static const char *const fixed[] = {
        "TZ=UTC",
        "PYTHONUNBUFFERED=1",
        "PYTHONHASHSEED=0",
        "SDL_RENDER_VSYNC=0",
        "SDL_FRAMEBUFFER_ACCELERATION=0", // a window's surface is then plain memory
        "SDL_NO_SIGNAL_HANDLERS=1"};      // or SIGTERM would become an event, and be filtered out
    Builder builder = {environment, false};
    for (char **each = environ; *each; each++)
        set(&builder, strdup(*each));
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        set(&builder, strdup(fixed[i]));
    move_home(&builder, home);
    choose_drivers(&builder, showing);
    set(&builder, string_printf(CHANNEL_VARIABLE "=%s", channel));
    set(&builder, string_printf("LD_PRELOAD=%s:%s", preload, variable_or("LD_PRELOAD", "")));
    // AddressSanitizer would otherwise refuse to be loaded second.
    set(&builder,
        string_printf("ASAN_OPTIONS=verify_asan_link_order=0:%s", variable_or("ASAN_OPTIONS", "")));
    return (!builder.has_failed && ARRAY_PUSH(environment, NULL)) || fail_memory(error);
}

void game_environment_free(Environment *environment) {
    for (size_t i = 0; i < environment->count; i++)
        free(environment->items[i]);
    ARRAY_FREE(environment);
}
