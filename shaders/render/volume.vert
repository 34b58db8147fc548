// A corner of a shadow volume, measured from the eye.

layout(location = 0) in vec3 a_position;
uniform mat4 u_clip;

void main() {
    gl_Position = u_clip * vec4(a_position, 1.0);
}
