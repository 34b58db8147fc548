#include "core/gpu/uniforms.h"

#include "core/base/assertion.h"

#include <string.h>

bool uniforms_read(Uniforms *uniforms, const Gl *gl, GLuint program) {
    GLint count = 0;
    gl->GetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLint i = 0; i < count; i++) {
        Uniform uniform = {0};
        GLint size = 0;
        GLenum type = 0;
        gl->GetActiveUniform(program, (GLuint)i, sizeof uniform.name, NULL, &size, &type,
                             uniform.name);
        uniform.location = gl->GetUniformLocation(program, uniform.name);
        if (!ARRAY_PUSH(uniforms, uniform))
            return false;
    }
    return true;
}

GLint uniforms_change(Uniforms *uniforms, const char *name, const void *value, size_t bytes) {
    ASSERT(strlen(name) < UNIFORM_NAME_SIZE && bytes <= UNIFORM_VALUE_SIZE);
    for (size_t i = 0; i < uniforms->count; i++) {
        Uniform *uniform = &uniforms->items[i];
        if (strcmp(uniform->name, name) != 0)
            continue;
        if (memcmp(uniform->value, value, bytes) == 0)
            return -1;
        memcpy(uniform->value, value, bytes);
        return uniform->location;
    }
    return -1;
}
