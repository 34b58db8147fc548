#include "preload/window.h"

#include "preload/desktop.h"
#include "preload/event_filter.h"
#include "preload/opengl.h"
#include "preload/real.h"
#include "preload/session.h"
#include "preload/window_format.h"

#define FOCUS_FLAGS (SDL_WINDOW_INPUT_FOCUS | SDL_WINDOW_MOUSE_FOCUS)
// The real window never has these as the game asks, or has them only on some desktops.
#define PRETENDED_FLAGS                                                                            \
    ((Uint32)(SDL_WINDOW_FULLSCREEN_DESKTOP | SDL_WINDOW_MAXIMIZED | SDL_WINDOW_MINIMIZED |        \
              SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_MOUSE_CAPTURE | FOCUS_FLAGS))

static SDL_Window *main_window;
static bool has_frame;
static Uint32 focus = SDL_WINDOW_INPUT_FOCUS, full_screen; // as window flags
static SDL_Point windowed_size, full_screen_size; // the second is 0 unless the game sets one

SDL_Window *game_window(void) {
    return main_window;
}

Uint32 game_window_id(void) {
    return main_window ? REAL(SDL_GetWindowID)(main_window) : 0;
}

SDL_Point game_window_size(void) {
    return (SDL_Point){session_shared()->width, session_shared()->height};
}

static bool is_game_window(const SDL_Window *window) {
    return session_is_driven() && window && window == main_window;
}

static void send_window_event(SDL_WindowEventID type, SDL_Point data) {
    event_deliver((SDL_Event){.window = {SDL_WINDOWEVENT, .windowID = game_window_id(),
                                         .event = (Uint8)type, .data1 = data.x, .data2 = data.y}});
}

static void note_size(void) {
    Shared *shared = session_shared();
    REAL(SDL_GetWindowSize)(main_window, &shared->width, &shared->height);
}

static void fit_pbuffer(void) {
    if (!session_shared()->shows_window && REAL(SDL_GL_GetCurrentWindow)() == main_window)
        opengl_fit_pbuffer(game_window_size().x, game_window_size().y);
}

static void adopt(SDL_Window *window, Uint32 flags, SDL_Point size) {
    main_window = window;
    has_frame = false;
    full_screen = flags & SDL_WINDOW_FULLSCREEN_DESKTOP;
    windowed_size = size;
    full_screen_size = (SDL_Point){0, 0};
    note_size();
    send_window_event(SDL_WINDOWEVENT_SHOWN, (SDL_Point){0, 0});
    send_window_event(SDL_WINDOWEVENT_EXPOSED, (SDL_Point){0, 0});
    if (focus & SDL_WINDOW_INPUT_FOCUS)
        send_window_event(SDL_WINDOWEVENT_FOCUS_GAINED, (SDL_Point){0, 0});
}

static bool is_hidden(SDL_Window *window) {
    return REAL(SDL_GetWindowFlags)(window) & SDL_WINDOW_HIDDEN;
}

// A splash screen, or a window that was opened only to try the driver out, gives way.
bool game_window_note_frame(SDL_Window *window) {
    if (window && window != main_window) {
        SDL_Point size, old = game_window_size();
        REAL(SDL_GetWindowSize)(window, &size.x, &size.y);
        if (!has_frame ||
            (!is_hidden(window) && (is_hidden(main_window) || size.x * size.y > old.x * old.y)))
            adopt(window, 0, size);
    }
    has_frame |= is_game_window(window);
    return is_game_window(window);
}

static SDL_Point size_in_mode(Uint32 flags, SDL_Point size) {
    if ((flags & SDL_WINDOW_FULLSCREEN_DESKTOP) == SDL_WINDOW_FULLSCREEN_DESKTOP || size.x < 1 ||
        size.y < 1)
        return (SDL_Point){DESKTOP_WIDTH, DESKTOP_HEIGHT};
    return size;
}

// SDL sends RESIZED only for a change that the game did not ask for by size.
static void apply_size(bool sends_resized) {
    SDL_Point old = game_window_size();
    SDL_Point size = size_in_mode(full_screen, full_screen && full_screen_size.x ? full_screen_size
                                                                                 : windowed_size);
    REAL(SDL_SetWindowSize)(main_window, size.x, size.y);
    note_size();
    size = game_window_size();
    if (size.x == old.x && size.y == old.y)
        return;
    fit_pbuffer();
    send_window_event(SDL_WINDOWEVENT_SIZE_CHANGED, size);
    if (sends_resized)
        send_window_event(SDL_WINDOWEVENT_RESIZED, size);
    send_window_event(SDL_WINDOWEVENT_EXPOSED, (SDL_Point){0, 0});
}

void game_window_resize(int width, int height) {
    if (!main_window)
        return;
    full_screen = 0;
    windowed_size = (SDL_Point){width, height};
    apply_size(true);
}

void game_window_set_focus(Uint32 flag, bool has_focus) {
    static const SDL_WindowEventID events[2][2] = {
        {SDL_WINDOWEVENT_LEAVE, SDL_WINDOWEVENT_ENTER},
        {SDL_WINDOWEVENT_FOCUS_LOST, SDL_WINDOWEVENT_FOCUS_GAINED}};
    if (game_window_has_focus(flag) == has_focus)
        return;
    focus ^= flag;
    send_window_event(events[flag == SDL_WINDOW_INPUT_FOCUS][has_focus], (SDL_Point){0, 0});
}

bool game_window_has_focus(Uint32 flag) {
    return focus & flag;
}

HOOK SDL_Window *SDL_CreateWindow(const char *title, int x, int y, int width, int height,
                                  Uint32 flags) {
    if (session_drives_sdl())
        session_claim();
    if (!session_is_driven())
        return REAL(SDL_CreateWindow)(title, x, y, width, height, flags);
    if (flags & SDL_WINDOW_VULKAN)
        session_refuse("it draws with Vulkan, whose frames Picket cannot read; OpenGL, an "
                       "SDL_Renderer and the window's surface all work");
    if (!REAL(SDL_WasInit)(SDL_INIT_VIDEO) && REAL(SDL_InitSubSystem)(SDL_INIT_VIDEO) != 0)
        return NULL;
    event_filter_install();
    SDL_Point asked = {width, height},
              size = flags & SDL_WINDOW_FULLSCREEN ? size_in_mode(flags, asked) : asked;
    SDL_Window *window = window_create_in_common_format(title, (SDL_Rect){x, y, size.x, size.y},
                                                        flags & ~PRETENDED_FLAGS);
    if (window && !main_window) {
        thread_become_leader();
        adopt(window, flags, asked);
    }
    return window;
}

void game_window_forget(void) {
    main_window = NULL;
    has_frame = false;
}

HOOK void SDL_DestroyWindow(SDL_Window *window) {
    if (is_game_window(window))
        game_window_forget();
    REAL(SDL_DestroyWindow)(window);
}

HOOK void SDL_SetWindowSize(SDL_Window *window, int width, int height) {
    if (!is_game_window(window) || width < 1 || height < 1) {
        REAL(SDL_SetWindowSize)(window, width, height);
        return;
    }
    windowed_size = (SDL_Point){width, height};
    apply_size(false);
}

HOOK int SDL_SetWindowFullscreen(SDL_Window *window, Uint32 flags) {
    if (!is_game_window(window))
        return REAL(SDL_SetWindowFullscreen)(window, flags);
    full_screen = flags & SDL_WINDOW_FULLSCREEN_DESKTOP;
    apply_size(true);
    return 0;
}

HOOK int SDL_SetWindowDisplayMode(SDL_Window *window, const SDL_DisplayMode *mode) {
    if (!is_game_window(window))
        return REAL(SDL_SetWindowDisplayMode)(window, mode);
    full_screen_size = mode ? (SDL_Point){mode->w, mode->h} : (SDL_Point){0, 0};
    apply_size(true);
    return 0;
}

HOOK int SDL_GetWindowDisplayMode(SDL_Window *window, SDL_DisplayMode *mode) {
    if (!is_game_window(window) || !mode)
        return REAL(SDL_GetWindowDisplayMode)(window, mode);
    SDL_Point size = full_screen_size.x ? full_screen_size : game_window_size();
    *mode = desktop_mode(size.x, size.y);
    return 0;
}

HOOK void SDL_MaximizeWindow(SDL_Window *window) {
    if (is_game_window(window))
        game_window_resize(DESKTOP_WIDTH, DESKTOP_HEIGHT);
    else
        REAL(SDL_MaximizeWindow)(window);
}

HOOK Uint32 SDL_GetWindowFlags(SDL_Window *window) {
    Uint32 flags = REAL(SDL_GetWindowFlags)(window);
    if (!is_game_window(window) || owner_of(CALLER) == OWNER_SYSTEM)
        return flags;
    return (flags & ~PRETENDED_FLAGS) | full_screen | focus;
}

HOOK void SDL_GetWindowPosition(SDL_Window *window, int *x, int *y) {
    REAL(SDL_GetWindowPosition)(window, x, y);
    if (is_game_window(window) && x)
        *x = 0;
    if (is_game_window(window) && y)
        *y = 0;
}

HOOK int SDL_GL_MakeCurrent(SDL_Window *window, SDL_GLContext context) {
    int status = REAL(SDL_GL_MakeCurrent)(window, context);
    if (is_game_window(window))
        fit_pbuffer();
    return status;
}

HOOK SDL_GLContext SDL_GL_CreateContext(SDL_Window *window) {
    SDL_GLContext context = REAL(SDL_GL_CreateContext)(window);
    if (context && is_game_window(window))
        fit_pbuffer();
    return context;
}

static SDL_Renderer *vsync_renderer;

// The game's clock does the waiting for vertical sync. SDL would do it in real time.
HOOK SDL_Renderer *SDL_CreateRenderer(SDL_Window *window, int driver, Uint32 flags) {
    Uint32 vsync = session_drives_sdl() ? flags & SDL_RENDERER_PRESENTVSYNC : 0;
    SDL_Renderer *renderer = REAL(SDL_CreateRenderer)(window, driver, flags & ~vsync);
    if (vsync || renderer == vsync_renderer)
        vsync_renderer = vsync ? renderer : NULL;
    if (renderer && is_game_window(window))
        fit_pbuffer();
    return renderer;
}

HOOK int SDL_GetRendererInfo(SDL_Renderer *renderer, SDL_RendererInfo *info) {
    int status = REAL(SDL_GetRendererInfo)(renderer, info);
    if (status == 0 && renderer == vsync_renderer)
        info->flags |= SDL_RENDERER_PRESENTVSYNC;
    return status;
}

HOOK int SDL_RenderSetVSync(SDL_Renderer *renderer, int vsync) {
    return session_drives_sdl() ? 0 : REAL(SDL_RenderSetVSync)(renderer, vsync);
}

static int swap_interval;

HOOK int SDL_GL_SetSwapInterval(int interval) {
    if (!session_drives_sdl())
        return REAL(SDL_GL_SetSwapInterval)(interval);
    swap_interval = interval;
    return 0;
}

HOOK int SDL_GL_GetSwapInterval(void) {
    return session_drives_sdl() ? swap_interval : REAL(SDL_GL_GetSwapInterval)();
}

HOOK int SDL_CreateWindowAndRenderer(int width, int height, Uint32 flags, SDL_Window **window,
                                     SDL_Renderer **renderer) {
    if (!session_drives_sdl())
        return REAL(SDL_CreateWindowAndRenderer)(width, height, flags, window, renderer);
    *window = SDL_CreateWindow(NULL, SDL_WINDOWPOS_UNDEFINED, SDL_WINDOWPOS_UNDEFINED, width,
                               height, flags);
    *renderer = *window ? SDL_CreateRenderer(*window, -1, 0) : NULL;
    return *renderer ? 0 : -1;
}
