// Colours a speck's point with the mean colour of the entity's top.

flat in vec4 v_color;
out vec4 o_color;

void main() {
    o_color = vec4(v_color.rgb, 1.0);
}
