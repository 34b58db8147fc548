#include "preload/opengl.h"

#include "core/base/array.h"
#include "preload/real.h"

#include <SDL.h>
#include <SDL_opengl.h>
#include <dlfcn.h>

#define GL(name) (__extension__(__typeof__(name) *) REAL(SDL_GL_GetProcAddress)(#name))

typedef struct {
    bool is_es;
    int version; // 33 for 3.3
} Api;

static Api current_api(void) {
    const char *text = (const char *)GL(glGetString)(GL_VERSION);
    const char *number = text ? strpbrk(text, "123456789") : NULL;
    return number
               ? (Api){strncmp(text, "OpenGL ES", 9) == 0, (number[0] - '0') * 10 + number[2] - '0'}
               : (Api){0};
}

static GLint integer(GLenum name) {
    GLint value = 0;
    GL(glGetIntegerv)(name, &value);
    return value;
}

static void bind_by_name(const char *function, GLenum target, GLint object) {
    (__extension__(PFNGLBINDBUFFERPROC) REAL(SDL_GL_GetProcAddress)(function))(target,
                                                                               (GLuint)object);
}

// SDL_GL_GetAttribute would take any GL error that the game has yet to read.
static bool window_has_alpha(Api api) {
    if (api.version < 30)
        return integer(GL_ALPHA_BITS);
    PFNGLGETFRAMEBUFFERATTACHMENTPARAMETERIVPROC get =
        __extension__(PFNGLGETFRAMEBUFFERATTACHMENTPARAMETERIVPROC)
            REAL(SDL_GL_GetProcAddress)("glGetFramebufferAttachmentParameteriv");
    GLint type = GL_NONE, bits = 0;
    get(GL_READ_FRAMEBUFFER, GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &type);
    if (type != GL_NONE)
        get(GL_READ_FRAMEBUFFER, GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, &bits);
    return bits;
}

// Packs rows tightly for the read. OpenGL ES 2 has only the first of the four settings.
static void read_pixels(Api api, SharedFrame *frame) {
    static const GLenum packing[] = {GL_PACK_ALIGNMENT, GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS,
                                     GL_PACK_SKIP_PIXELS};
    size_t count = api.is_es && api.version < 30 ? 1 : COUNT_OF(packing);
    GLint old[COUNT_OF(packing)];
    for (size_t i = 0; i < count; i++) {
        old[i] = integer(packing[i]);
        GL(glPixelStorei)(packing[i], i ? 0 : 4);
    }
    bool reads_front =
        !api.is_es && integer(GL_READ_BUFFER) == GL_FRONT && integer(GL_DOUBLEBUFFER);
    if (reads_front)
        GL(glReadBuffer)(GL_BACK);
    // Drivers store a window blue first, so with alpha that read is a plain copy. Without alpha,
    // Mesa converts to red first more quickly.
    frame->is_blue_first = !api.is_es && window_has_alpha(api);
    frame->is_bottom_up = true;
    GL(glReadPixels)
    (0, 0, frame->width, frame->height, frame->is_blue_first ? GL_BGRA : GL_RGBA, GL_UNSIGNED_BYTE,
     frame->pixels);
    if (reads_front)
        GL(glReadBuffer)(GL_FRONT);
    for (size_t i = 0; i < count; i++)
        GL(glPixelStorei)(packing[i], old[i]);
}

void opengl_read_frame(SharedFrame *frame) {
    Api api = current_api();
    bool is_modern = api.version >= 30;
    GLenum target = is_modern ? GL_READ_FRAMEBUFFER : GL_FRAMEBUFFER;
    GLint framebuffer = 0, pack_buffer = 0;
    if (is_modern || (api.is_es && api.version >= 20))
        framebuffer = integer(is_modern ? GL_READ_FRAMEBUFFER_BINDING : GL_FRAMEBUFFER_BINDING);
    if (api.version >= 21)
        pack_buffer = integer(GL_PIXEL_PACK_BUFFER_BINDING);
    if (framebuffer)
        bind_by_name("glBindFramebuffer", target, 0);
    if (pack_buffer)
        bind_by_name("glBindBuffer", GL_PIXEL_PACK_BUFFER, 0);
    if (api.version)
        read_pixels(api, frame);
    if (framebuffer)
        bind_by_name("glBindFramebuffer", target, framebuffer);
    if (pack_buffer)
        bind_by_name("glBindBuffer", GL_PIXEL_PACK_BUFFER, pack_buffer);
}

// The little of EGL that is needed, so that building needs no EGL headers.
enum {
    EGL_CONFIG_ID = 0x3028,
    EGL_NONE = 0x3038,
    EGL_HEIGHT = 0x3056,
    EGL_WIDTH = 0x3057,
    EGL_DRAW = 0x3059
};
void *eglGetCurrentDisplay(void);
void *eglGetCurrentContext(void);
void *eglGetCurrentSurface(int32_t which);
unsigned eglQuerySurface(void *display, void *surface, int32_t attribute, int32_t *value);
unsigned eglChooseConfig(void *display, const int32_t *attributes, void **configs, int32_t room,
                         int32_t *count);
void *eglCreatePbufferSurface(void *display, void *config, const int32_t *attributes);
unsigned eglMakeCurrent(void *display, void *draw, void *read, void *context);
unsigned eglDestroySurface(void *display, void *surface);
#define EGL(name) (__extension__(__typeof__(name) *) dlsym(library, #name))

static void fit_current_pbuffer(void *library, int width, int height) {
    static void *replacement;
    void *display = EGL(eglGetCurrentDisplay)(), *surface = EGL(eglGetCurrentSurface)(EGL_DRAW),
         *config = NULL;
    int32_t old_width = 0, old_height = 0, config_id = 0, count = 0;
    if (!surface)
        return;
    EGL(eglQuerySurface)(display, surface, EGL_WIDTH, &old_width);
    EGL(eglQuerySurface)(display, surface, EGL_HEIGHT, &old_height);
    if (old_width == width && old_height == height)
        return;
    EGL(eglQuerySurface)(display, surface, EGL_CONFIG_ID, &config_id);
    EGL(eglChooseConfig)
    (display, (int32_t[]){EGL_CONFIG_ID, config_id, EGL_NONE}, &config, 1, &count);
    void *fitted = EGL(eglCreatePbufferSurface)(
        display, config, (int32_t[]){EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE});
    if (!fitted || !EGL(eglMakeCurrent)(display, fitted, fitted, EGL(eglGetCurrentContext)()))
        return;
    if (replacement && replacement != fitted)
        EGL(eglDestroySurface)(display, replacement);
    replacement = fitted;
}

void opengl_fit_pbuffer(int width, int height) {
    void *library = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD);
    if (!library)
        return;
    fit_current_pbuffer(library, width, height);
    dlclose(library);
}

// GLEW loads OpenGL and then fails for want of a GLX display, which an off-screen game lacks.
unsigned glewInit(void);

HOOK unsigned glewInit(void) {
    enum { GLEW_OK = 0, GLEW_ERROR_NO_GLX_DISPLAY = 4 };
    unsigned status = REAL(glewInit)();
    return status == GLEW_ERROR_NO_GLX_DISPLAY ? GLEW_OK : status;
}
