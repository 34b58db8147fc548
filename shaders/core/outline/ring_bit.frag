// Adds one bit to the cover buffer, wherever the stencil test finds that bit set.

uniform vec3 u_color;
out vec4 o_bits;

void main() {
    o_bits = vec4(u_color, 0.0);
}
