#include "platform/desktop.h"

#include <SDL.h>
#include <math.h>

#define USUAL_DPI 96.0
#define MAX_SCALE 4.0
#define SCALE_STEPS 20

static void load_function(void *library, const char *name, void *function) {
    void *address = library ? SDL_LoadFunction(library, name) : NULL;
    memcpy(function, &address, sizeof address);
}

static double dpi_in(const char *resources) {
    static const char key[] = "Xft.dpi:";
    for (const char *at = resources; at && (at = strstr(at, key)); at++)
        if (at == resources || at[-1] == '\n')
            return strtod(at + strlen(key), NULL);
    return 0;
}

// Returns Xft.dpi, or 0 if it is unknown. Xlib is loaded at run time, as SDL does, so that the
// program still starts where there is no X11. A new connection gets the resources as they are now.
static double read_dpi(void) {
    void *library = SDL_LoadObject("libX11.so.6");
    void *(*open_display)(const char *) = NULL;
    char *(*resources_of)(void *) = NULL;
    int (*close_display)(void *) = NULL;
    load_function(library, "XOpenDisplay", &open_display);
    load_function(library, "XResourceManagerString", &resources_of);
    load_function(library, "XCloseDisplay", &close_display);
    void *display = open_display && resources_of && close_display ? open_display(NULL) : NULL;
    double dpi = display ? dpi_in(resources_of(display)) : 0;
    if (display)
        close_display(display);
    if (library)
        SDL_UnloadObject(library);
    return dpi;
}

static double from_environment(const char *name) {
    const char *value = getenv(name);
    return value ? strtod(value, NULL) : 0;
}

double desktop_x11_scale(void) {
    const double scales[] = {read_dpi() / USUAL_DPI, from_environment("GDK_SCALE"),
                             from_environment("QT_SCALE_FACTOR")};
    for (size_t i = 0; i < SDL_arraysize(scales); i++)
        if (scales[i] > 1)
            return round(fmin(scales[i], MAX_SCALE) * SCALE_STEPS) / SCALE_STEPS;
    return 1;
}
