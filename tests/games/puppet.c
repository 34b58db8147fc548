// A game for the tests of --game. It prints the input that it gets, and its arguments choose how it
// keeps time, draws and misbehaves. The arrow keys move a white square at 60 pixels a second, and
// the top left pixel has a colour by chance.
#include <SDL.h>
#include <SDL_opengl.h>
#include <fcntl.h>
#include <pwd.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#define GL(name) (__extension__(__typeof__(name) *) SDL_GL_GetProcAddress(#name))

static char **words;
static SDL_Window *window;
static SDL_Renderer *renderer;
static SDL_atomic_t is_loaded;

static bool has(const char *word) {
    for (char **each = words; *each; each++)
        if (strcmp(*each, word) == 0)
            return true;
    return false;
}

static void fill(SDL_Rect area, Uint32 color) {
    Uint8 r = (Uint8)(color >> 16), g = (Uint8)(color >> 8), b = (Uint8)color;
    int height = 0;
    SDL_GetWindowSize(window, NULL, &height);
    if (has("gl")) {
        GL(glEnable)(GL_SCISSOR_TEST);
        GL(glScissor)(area.x, height - area.y - area.h, area.w, area.h);
        GL(glClearColor)((float)r / 255, (float)g / 255, (float)b / 255, 0);
        GL(glClear)(GL_COLOR_BUFFER_BIT);
    } else if (renderer) {
        SDL_SetRenderDrawColor(renderer, r, g, b, 255);
        SDL_RenderFillRect(renderer, &area);
    } else {
        SDL_Surface *surface = SDL_GetWindowSurface(window);
        SDL_FillRect(surface, &area, SDL_MapRGB(surface->format, r, g, b));
    }
}

static void draw(int x, Uint32 corner) {
    if (renderer) {
        SDL_SetRenderDrawColor(renderer, 0, 0, 0, 255);
        SDL_RenderClear(renderer);
    }
    fill((SDL_Rect){0, 0, 2000, 2000}, 0x203040);
    fill((SDL_Rect){0, 0, 8, 8}, corner);
    fill((SDL_Rect){x, 40, 8, 8}, 0xFFFFFF);
    if (has("gl"))
        SDL_GL_SwapWindow(window);
    else if (renderer)
        SDL_RenderPresent(renderer);
    else
        SDL_UpdateWindowSurface(window);
}

static Uint32 chance(void) {
    Uint32 from_call = 0, from_device = 0;
    int device = open("/dev/urandom", O_RDONLY);
    if (getrandom(&from_call, sizeof from_call, 0) < 0 ||
        read(device, &from_device, sizeof from_device) < 0)
        exit(EXIT_FAILURE);
    close(device);
    return from_call ^ from_device ^ (Uint32)time(NULL);
}

static void count_runs(const char *folder, const char *name) {
    char path[1024];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "a");
    if (!file)
        exit(EXIT_FAILURE);
    fputc('.', file);
    printf("%s has %ld runs in %s\n", name, ftell(file), folder);
    fclose(file);
}

// Takes a time that differs from run to run, and then half a second of the game's.
static int load(void *unused) {
    (void)unused;
    for (volatile int i = 20000000 + getpid() % 7 * 20000000; i > 0; i--) {
    }
    SDL_Delay(500);
    SDL_AtomicSet(&is_loaded, 1);
    return 0;
}

static Uint32 ring(Uint32 interval, void *unused) {
    (void)unused;
    SDL_PushEvent(&(SDL_Event){.type = SDL_USEREVENT});
    return interval;
}

static int drop_the_key_z(void *unused, SDL_Event *event) {
    (void)unused;
    return event->type != SDL_KEYDOWN || event->key.keysym.sym != SDLK_z;
}

static void obey(SDL_Keycode key) {
    switch (key) {
    case SDLK_F1: raise(SIGSEGV); break;
    case SDLK_F2: pause(); break;
    case SDLK_F3: puts("bye"); exit(0);
    case SDLK_F4: SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN_DESKTOP); break;
    case SDLK_F5: SDL_SetRelativeMouseMode(SDL_TRUE); break;
    case SDLK_F6: SDL_WarpMouseInWindow(window, 10, 10); break;
    case SDLK_F7: SDL_ShowSimpleMessageBox(0, "Oh", "a box", window); break;
    case SDLK_F8:
        for (;;)
            SDL_Delay(1);
    default: break;
    }
}

static void handle(const SDL_Event *event) {
    const SDL_MouseMotionEvent *motion = &event->motion;
    const SDL_MouseButtonEvent *button = &event->button;
    switch (event->type) {
    case SDL_KEYDOWN:
        printf("%s %s%s\n", event->key.repeat ? "again" : "key",
               SDL_GetModState() & KMOD_CTRL ? "ctrl+" : "", SDL_GetKeyName(event->key.keysym.sym));
        obey(event->key.keysym.sym);
        break;
    case SDL_TEXTINPUT: printf("[%s]", event->text.text); break;
    case SDL_MOUSEMOTION:
        printf("motion %d %d by %d %d\n", motion->x, motion->y, motion->xrel, motion->yrel);
        break;
    case SDL_MOUSEBUTTONDOWN:
        printf("button %d at %d %d clicks %d\n", button->button, button->x, button->y,
               button->clicks);
        break;
    case SDL_MOUSEWHEEL: printf("wheel %d\n", event->wheel.y); break;
    case SDL_FINGERDOWN: printf("finger %.2f\n", (double)event->tfinger.x); break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_SIZE_CHANGED)
            printf("size %d %d\n", event->window.data1, event->window.data2);
        break;
    case SDL_USEREVENT: printf("timer at %u\n", event->common.timestamp); break;
    case SDL_QUIT:
        if (has("save"))
            count_runs(getenv("HOME"), "quits");
        exit(has("sulky") ? 3 : 0);
    default: break;
    }
}

static void start(void) {
    if (has("orphan") && fork() == 0) {
        setsid();
        for (;;)
            pause();
    }
    if (SDL_Init(SDL_INIT_VIDEO | SDL_INIT_TIMER) != 0)
        exit(EXIT_FAILURE);
    if (has("deep"))
        SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 10);
    window = SDL_CreateWindow("puppet", 0, 0, 200, 100,
                              (has("gl") ? SDL_WINDOW_OPENGL : 0) |
                                  (has("vulkan") ? SDL_WINDOW_VULKAN : 0));
    if (has("gl")) {
        int red = 0, alpha = 0, depth = 0, stencil = 0;
        SDL_GL_CreateContext(window);
        SDL_GL_GetAttribute(SDL_GL_RED_SIZE, &red);
        SDL_GL_GetAttribute(SDL_GL_ALPHA_SIZE, &alpha);
        SDL_GL_GetAttribute(SDL_GL_DEPTH_SIZE, &depth);
        SDL_GL_GetAttribute(SDL_GL_STENCIL_SIZE, &stencil);
        printf("%d bits of red, %d of alpha, %d of depth and %d of stencil\n", red, alpha, depth,
               stencil);
    } else if (!has("surface")) {
        renderer = SDL_CreateRenderer(
            window, -1, has("software") ? SDL_RENDERER_SOFTWARE : SDL_RENDERER_PRESENTVSYNC);
    }
    if (has("logical"))
        SDL_RenderSetLogicalSize(renderer, 50, 50);
    if (has("save")) {
        char *folder = SDL_GetPrefPath("picket", "puppet");
        count_runs(folder, "options");
        count_runs(getpwuid(getuid())->pw_dir, "saves");
        SDL_free(folder);
    }
    if (has("timer"))
        SDL_AddTimer(250, ring, NULL);
    if (has("thread"))
        SDL_DetachThread(SDL_CreateThread(load, "load", NULL));
    if (has("join"))
        SDL_WaitThread(SDL_CreateThread(load, "load", NULL), NULL);
    if (has("filter"))
        SDL_SetEventFilter(drop_the_key_z, NULL);
    if (has("early"))
        abort();
}

int main(int count, char **arguments) {
    words = arguments + 1;
    for (int i = 1; i < count; i++)
        printf("<%s>", arguments[i]);
    Uint32 corner = chance();
    start();
    double x = 20;
    for (Uint64 frame = 0, last = SDL_GetPerformanceCounter();; frame++) {
        draw((int)x, has("fickle") && frame >= 40 ? (Uint32)getpid() * 99991u : corner);
        if (SDL_AtomicSet(&is_loaded, 0))
            printf("loaded in frame %d\n", (int)frame);
        if (has("sleep"))
            nanosleep(&(struct timespec){0, 20000000}, NULL);
        for (clock_t end = clock() + CLOCKS_PER_SEC / 50; has("spin") && clock() < end;) {
        }
        Uint64 now = SDL_GetPerformanceCounter();
        const Uint8 *keys = SDL_GetKeyboardState(NULL);
        x += (keys[SDL_SCANCODE_RIGHT] - keys[SDL_SCANCODE_LEFT]) * 60.0 * (double)(now - last) /
             (double)SDL_GetPerformanceFrequency();
        last = now;
        SDL_Event event;
        for (int found = has("wait") ? SDL_WaitEventTimeout(&event, 30) : SDL_PollEvent(&event);
             found; found = SDL_PollEvent(&event))
            handle(&event);
    }
}
