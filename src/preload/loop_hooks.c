// The two ends of a game's main loop: taking events, and presenting a frame. Each frame is copied
// to shared memory before it is shown, since a crash would leave no later chance to read it.
#include "preload/clock.h"
#include "preload/event_filter.h"
#include "preload/lock_step.h"
#include "preload/opengl.h"
#include "preload/real.h"
#include "preload/session.h"
#include "preload/window.h"

// A game that draws on a thread of its own waits for that frame's tick when it next takes events.
static _Atomic Nanoseconds other_threads_frame_end;
static atomic_bool leader_presents;
// SDL may present a renderer's frame through its own exported functions, which is no second frame.
static _Thread_local bool is_presenting;

// ---- Frames.

static SharedFrame *begin_frame(int width, int height) {
    SharedFrame *frame = shared_frame(session_shared());
    if ((int64_t)width * height > MAX_FRAME_PIXELS)
        session_refuse("its window has more pixels than 8,192 by 4,096");
    frame->width = width;
    frame->height = height;
    frame->count++;
    return frame;
}

static void copy_opengl_frame(SDL_Window *window) {
    int width = 0, height = 0;
    if (REAL(SDL_GL_GetCurrentWindow)() != window)
        return;
    REAL(SDL_GL_GetDrawableSize)(window, &width, &height);
    opengl_read_frame(begin_frame(width, height));
}

static void copy_surface_frame(SDL_Window *window) {
    const SDL_Surface *surface = REAL(SDL_GetWindowSurface)(window);
    if (!surface)
        return;
    SharedFrame *frame = begin_frame(surface->w, surface->h);
    frame->is_bottom_up = false;
    frame->is_blue_first = true;
    REAL(SDL_ConvertPixels)
    (surface->w, surface->h, surface->format->format, surface->pixels, surface->pitch,
     SDL_PIXELFORMAT_BGRA32, frame->pixels, 4 * surface->w);
}

// SDL_RenderReadPixels reads only the viewport, so the frame is taken from beneath the renderer.
static void copy_renderer_frame(SDL_Window *window) {
    SDL_Renderer *renderer = REAL(SDL_GetRenderer)(window);
    SDL_RendererInfo info;
    if (REAL(SDL_GetRendererInfo)(renderer, &info) != 0)
        return;
    REAL(SDL_RenderFlush)(renderer);
    (info.flags & SDL_RENDERER_SOFTWARE ? copy_surface_frame : copy_opengl_frame)(window);
}

// Returns whether this is a frame of the game's. If so, call end_present after the real function.
static bool begin_present(SDL_Window *window, void (*copy)(SDL_Window *)) {
    if (is_presenting || !session_drives_sdl() || !game_window_note_frame(window))
        return false;
    is_presenting = true;
    if (copy)
        copy(window);
    return true;
}

static void end_present(void) {
    is_presenting = false;
    lock_step_note_frame();
    session_shared()->active_tick = session_shared()->tick;
    leader_presents = thread_role() == ROLE_LEADER;
    if (leader_presents)
        clock_sleep_until(clock_next_tick());
    else
        other_threads_frame_end = clock_next_tick();
}

HOOK void SDL_GL_SwapWindow(SDL_Window *window) {
    bool is_frame = begin_present(window, copy_opengl_frame);
    REAL(SDL_GL_SwapWindow)(window);
    if (is_frame)
        end_present();
}

HOOK void SDL_RenderPresent(SDL_Renderer *renderer) {
    bool is_frame = begin_present(REAL(SDL_RenderGetWindow)(renderer), copy_renderer_frame);
    REAL(SDL_RenderPresent)(renderer);
    if (is_frame)
        end_present();
}

// An update fails if the surface is out of date. To ask for it then would free the one that the
// game holds.
static int end_surface_update(SDL_Window *window, bool is_frame, int status) {
    if (is_frame && status == 0)
        copy_surface_frame(window);
    if (is_frame)
        end_present();
    return status;
}

HOOK int SDL_UpdateWindowSurface(SDL_Window *window) {
    bool is_frame = begin_present(window, NULL);
    return end_surface_update(window, is_frame, REAL(SDL_UpdateWindowSurface)(window));
}

HOOK int SDL_UpdateWindowSurfaceRects(SDL_Window *window, const SDL_Rect *rects, int count) {
    bool is_frame = begin_present(window, NULL);
    return end_surface_update(window, is_frame,
                              REAL(SDL_UpdateWindowSurfaceRects)(window, rects, count));
}

// ---- Events.

// Returns whether it is the game that is asking for events.
static bool begin_looking(const void *caller) {
    if (!session_drives_sdl() || owner_of(caller) == OWNER_SYSTEM)
        return false;
    event_filter_install();
    session_shared()->active_tick = session_shared()->tick;
    if (thread_role() == ROLE_LEADER && !leader_presents) {
        workers_settle();
        if (other_threads_frame_end > clock_now())
            clock_sleep_until(other_threads_frame_end);
    }
    return true;
}

HOOK void SDL_PumpEvents(void) {
    if (begin_looking(CALLER))
        clock_note_idle_look();
    REAL(SDL_PumpEvents)();
}

HOOK int SDL_PollEvent(SDL_Event *event) {
    bool is_game = begin_looking(CALLER);
    int found = REAL(SDL_PollEvent)(event);
    if (is_game && !found)
        clock_note_idle_look();
    return found;
}

// The first poll may find only the mark that ended the last round.
static bool take_event(void *event, Nanoseconds patience) {
    session_shared()->active_tick = session_shared()->tick;
    if (patience)
        REAL(nanosleep)(&(struct timespec){0, patience}, NULL);
    for (int polls = 0; polls < 2; polls++)
        if (REAL(SDL_PollEvent)(event))
            return true;
    return false;
}

static int wait_for_event(SDL_Event *event, int milliseconds) {
    Nanoseconds deadline = clock_now() + (milliseconds < 0 ? LONGEST_WAIT_SECONDS * SECOND
                                                           : milliseconds * MILLISECOND);
    if (clock_try_until(take_event, event, deadline))
        return 1;
    clock_note_idle_look();
    return 0;
}

HOOK int SDL_WaitEventTimeout(SDL_Event *event, int milliseconds) {
    return begin_looking(CALLER) && thread_role() != ROLE_SYSTEM
               ? wait_for_event(event, milliseconds)
               : REAL(SDL_WaitEventTimeout)(event, milliseconds);
}

HOOK int SDL_WaitEvent(SDL_Event *event) {
    return begin_looking(CALLER) && thread_role() != ROLE_SYSTEM ? wait_for_event(event, -1)
                                                                 : REAL(SDL_WaitEvent)(event);
}
