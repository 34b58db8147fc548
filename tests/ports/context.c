#if defined(_WIN32)
#include <windows.h>
#elif defined(__EMSCRIPTEN__)
#include <emscripten/html5_webgl.h>
#else
#include <EGL/egl.h>
#include <EGL/eglext.h>
#endif

#include "context.h"

#if defined(_WIN32)

static GLADapiproc load(const char *name) {
    PROC function = wglGetProcAddress(name);
    return (GLADapiproc)(function ? function
                                  : GetProcAddress(GetModuleHandleA("opengl32.dll"), name));
}

GLADloadfunc context_open(bool wants_es) {
    PIXELFORMATDESCRIPTOR format = {.nSize = sizeof format,
                                    .nVersion = 1,
                                    .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL,
                                    .cColorBits = 24};
    HDC device = GetDC(CreateWindowA("STATIC", "", 0, 0, 0, 9, 9, NULL, NULL, NULL, NULL));
    SetPixelFormat(device, ChoosePixelFormat(device, &format), &format);
    HGLRC context = wglCreateContext(device);
    return !wants_es && context && wglMakeCurrent(device, context) ? load : NULL;
}

#elif defined(__EMSCRIPTEN__)

static GLADapiproc load(const char *name) {
    return (GLADapiproc)emscripten_webgl_get_proc_address(name);
}

GLADloadfunc context_open(bool wants_es) {
    (void)wants_es;
    EmscriptenWebGLContextAttributes wanted;
    emscripten_webgl_init_context_attributes(&wanted);
    wanted.majorVersion = 2;
    wanted.enableExtensionsByDefault = false;
    return emscripten_webgl_make_context_current(emscripten_webgl_create_context("canvas", &wanted))
               ? NULL
               : load;
}

#else

GLADloadfunc context_open(bool wants_es) {
    const EGLint wanted[] = {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION,
                             wants_es ? 0 : 3, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    if (!eglInitialize(display, NULL, NULL) ||
        !eglBindAPI(wants_es ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        return NULL;
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted);
    return context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)
               ? eglGetProcAddress
               : NULL;
}

#endif
