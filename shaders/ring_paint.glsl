// The colour of an entity's ring, for the passes that draw on the canvas.

uniform samplerBuffer u_paints;
uniform vec3 u_outline_color;
uniform float u_hidden_opacity;

out vec4 o_color;

vec3 color_of(uint id) {
    vec4 own = texelFetch(u_paints, 2 * int(max(id, 1u)) - 1);
    return own.a > 0.0 ? own.rgb : u_outline_color;
}

float strength_of(vec2 mask) {
    return mask_hidden(mask) ? u_hidden_opacity : 1.0;
}
