#include "gl_spy.h"

#include "core/base/array.h"
#include "core/gpu/gl.h"
#include "platform/window.h"

#include <stdio.h>
#include <string.h>

// One signature stands for every GL function. On x86-64 and 64-bit ARM, integers and floats are
// passed apart, so each argument goes on in the register or the stack slot in which it came.
#define PARAMETERS                                                                                 \
    intptr_t a, intptr_t b, intptr_t c, intptr_t d, intptr_t e, intptr_t f, intptr_t g,            \
        intptr_t h, intptr_t i, intptr_t j, intptr_t k, double x, double y, double z, double w
#define ARGUMENTS a, b, c, d, e, f, g, h, i, j, k, x, y, z, w
typedef intptr_t AnyFunction(PARAMETERS);

enum { MAX_FUNCTIONS = 512 };

static struct {
    char name[64];
    AnyFunction *real;
    long calls;
} functions[MAX_FUNCTIONS];
static int function_count;
SpyTotals spy_totals;
bool spy_poses_as_gpu;

static size_t texel_bytes(intptr_t format) {
    switch ((GLenum)format) {
    case GL_R8: return 1;
    case GL_RG32F:
    case GL_RG32UI:
    case GL_DEPTH32F_STENCIL8: return 8;
    default: return 4;
    }
}

static size_t product(intptr_t a, intptr_t b) {
    return (size_t)MAX((int)a, 1) * (size_t)MAX((int)b, 1);
}

static void add_to_totals(const char *name, const intptr_t *values) {
    const GLbitfield both = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    if (strcmp(name, "glBufferData") == 0 && values[2])
        spy_totals.uploaded_bytes += (size_t)values[1];
    else if (strcmp(name, "glBufferSubData") == 0)
        spy_totals.uploaded_bytes += (size_t)values[2];
    else if (strcmp(name, "glTexSubImage3D") == 0)
        spy_totals.uploaded_bytes +=
            product(values[5], values[6]) * ((GLenum)values[9] == GL_FLOAT ? 16 : 4);
    else if (strcmp(name, "glBlitFramebuffer") == 0)
        spy_totals.depth_stencil_blits += ((GLbitfield)values[8] & both) == both;
    else if (strcmp(name, "glTexImage2D") == 0)
        spy_totals.render_target_bytes += product(values[3], values[4]) * texel_bytes(values[2]);
    else if (strcmp(name, "glTexImage2DMultisample") == 0 ||
             strcmp(name, "glRenderbufferStorageMultisample") == 0)
        spy_totals.render_target_bytes +=
            product(values[3], values[4]) * product(values[1], 1) * texel_bytes(values[2]);
}

static intptr_t pass_on(int index, PARAMETERS) {
    const char *name = functions[index].name;
    functions[index].calls++;
    add_to_totals(name, (intptr_t[]){a, b, c, d, e, f, g, h, i, j, k});
    if (spy_poses_as_gpu && (GLenum)a == GL_RENDERER && strcmp(name, "glGetString") == 0)
        return (intptr_t) "a GPU";
    return functions[index].real(ARGUMENTS);
}

// The stubs are numbered in octal, from 0000 to 0777.
// clang-format off
#define EACH_8(X, n) X(n##0) X(n##1) X(n##2) X(n##3) X(n##4) X(n##5) X(n##6) X(n##7)
#define EACH_64(X, n) EACH_8(X, n##0) EACH_8(X, n##1) EACH_8(X, n##2) EACH_8(X, n##3) \
                      EACH_8(X, n##4) EACH_8(X, n##5) EACH_8(X, n##6) EACH_8(X, n##7)
#define EACH_STUB(X) EACH_64(X, 00) EACH_64(X, 01) EACH_64(X, 02) EACH_64(X, 03) \
                     EACH_64(X, 04) EACH_64(X, 05) EACH_64(X, 06) EACH_64(X, 07)
#define DEFINE_STUB(n) static intptr_t stub_##n(PARAMETERS) { return pass_on(n, ARGUMENTS); }
#define NAME_STUB(n) stub_##n,
EACH_STUB(DEFINE_STUB)
static AnyFunction *const STUBS[MAX_FUNCTIONS] = {EACH_STUB(NAME_STUB)};
// clang-format on

PicketGlFunction spy_load(const char *name) {
    int index = 0;
    while (index < function_count && strcmp(functions[index].name, name) != 0)
        index++;
    if (index == MAX_FUNCTIONS)
        abort();
    function_count = MAX(function_count, index + 1);
    snprintf(functions[index].name, sizeof functions[index].name, "%s", name);
    functions[index].real = (AnyFunction *)window_gl_function(name);
    return functions[index].real ? (PicketGlFunction)STUBS[index] : NULL;
}

void spy_reset(void) {
    spy_totals = (SpyTotals){0};
    for (int i = 0; i < function_count; i++)
        functions[i].calls = 0;
}

long spy_calls(const char *prefix) {
    long calls = 0;
    for (int i = 0; i < function_count; i++)
        if (strncmp(functions[i].name, prefix, strlen(prefix)) == 0)
            calls += functions[i].calls;
    return calls;
}

long spy_queries(void) {
    return spy_calls("glGet") + spy_calls("glIs");
}
