// Runs once for each sample. In a seed pixel that its unit only partly covers, it paints the other
// samples as the start of the ring.

uniform sampler2DMS u_samples;
uniform int u_sample;

void main() {
    ivec2 pixel = from_canvas(ivec2(gl_FragCoord.xy));
    uint seed = seed_at(pixel);
    vec2 here = texelFetch(u_samples, pixel, u_sample).xy;
    if (seed_id(seed) == 0u || mask_id(here) == seed_id(seed) || is_spared(here) ||
        is_below_scissor())
        discard;
    o_color = vec4(color_of(seed_id(seed)), 1.0) * strength_of(mask_at(pixel));
}
