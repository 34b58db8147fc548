// Fills with one colour; with SHAPED, only within a view's shape. The shape must match box_has in
// core/scene/region.c, which picking uses.

uniform vec3 u_color;
#ifdef SHAPED
uniform vec2 u_center, u_half_size, u_hole_half_size;
uniform float u_corner_radius;
#endif

out vec4 o_color;

void main() {
#ifdef SHAPED
    vec2 offset = abs(gl_FragCoord.xy - u_center);
    vec2 past_core = max(offset - (u_half_size - u_corner_radius), 0.0);
    if (all(lessThan(offset, u_hole_half_size)) ||
        dot(past_core, past_core) > u_corner_radius * u_corner_radius)
        discard;
#endif
    o_color = vec4(u_color, 1.0);
}
