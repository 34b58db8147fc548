// From the multisampled mask: the nearest entity in each pixel, and how much of it that covers.

uniform sampler2DMS u_samples;
uniform int u_sample_count;
out vec2 o_mask;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 nearest = vec2(0.0);
    float covered = 0.0, side = 1.0;
    for (int i = 0; i < u_sample_count; i++) {
        vec2 here = texelFetch(u_samples, pixel, i).xy;
        if (here.x == 0.0) {
            side = -1.0;
        } else if (mask_id(here) == mask_id(nearest)) {
            covered += 1.0;
            nearest.x = min(nearest.x, here.x); // hidden only if all its samples are
        } else if (nearest.x == 0.0 || here.y < nearest.y) {
            covered = 1.0;
            nearest = here;
        }
    }
    float gap = min(floor(4.0 - 4.0 * covered / float(u_sample_count) + 0.5), 3.0);
    o_mask = nearest.x == 0.0 ? vec2(0.0) : vec2(side * (nearest.x + gap), nearest.y);
}
