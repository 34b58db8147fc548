// A full-screen triangle, at the far plane.

// A compatibility context may draw nothing unless attribute 0 is an array.
layout(location = 0) in vec2 a_corner;

void main() {
    gl_Position = vec4(a_corner, 1.0, 1.0);
}
