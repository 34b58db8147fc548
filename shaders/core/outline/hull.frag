// Draws the hull of `classic` and `cad`, an enlarged copy of the entity, in one colour.

flat in vec3 v_outline;
out vec4 o_color;

void main() {
    find_surface();
    o_color = vec4(v_outline, 1.0);
    discard_if_absent();
}
