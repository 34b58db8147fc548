// Draws the hidden part of a unit as a flat, see-through shape.

uniform vec3 u_silhouette_color;
out vec4 o_color;

const float OPACITY = 0.45;

void main() {
    find_surface();
    write_depth();
    o_color = vec4(u_silhouette_color, 1.0) * OPACITY;
    discard_if_absent();
}
