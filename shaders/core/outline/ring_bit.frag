// Adds one bit to the cover, where the stencil test finds it.

uniform vec3 u_color;
out vec4 o_bits;

void main() {
    o_bits = vec4(u_color, 0.0);
}
