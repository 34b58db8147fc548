// The colour and opacity of a unit's ring, for the passes that draw on the canvas.

uniform vec3 u_outline_color;
uniform float u_hidden_opacity, u_shown_opacity;

out vec4 o_color;

// Mesa's software renderer lets a point paint one row of a window outside the scissor rectangle.
uniform int u_lowest_row;
bool is_below_scissor() {
    return int(gl_FragCoord.y) < u_lowest_row;
}

vec3 color_of(uint id) {
    return outline_color(int(max(id, 1u)) - 1, u_outline_color);
}

float strength_of(vec2 mask) {
    return mask_hidden(mask) ? u_hidden_opacity : u_shown_opacity;
}
