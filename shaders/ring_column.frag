// Finds the nearest seed of another entity from the rows above and below, and paints its ring.

uniform usampler2D u_rows;
uniform float u_width;

const float XRAY_FILL = 0.28;
// How steeply the surface under a ring may rise towards the eye, in depth for each pixel.
const float CONTACT_SLOPE = 8.0;

// The silhouette runs half a pixel outside the seed's centre.
float opacity_at(float distance) {
#ifdef GLOW
    float sigmas = max(distance - 0.5, 0.0) / u_width;
    return sigmas <= 3.0 ? exp(-0.5 * sigmas * sigmas) : 0.0;
#else
    return clamp(u_width + 1.0 - distance, 0.0, 1.0);
#endif
}

void main() {
    ivec2 pixel = from_canvas(ivec2(gl_FragCoord.xy));
    vec2 own = mask_at(pixel);

    float best = 1e12;
    ivec2 way = ivec2(0);
    for (int dy = -REACH; dy <= REACH; dy++) {
        uvec2 row = textureLod(u_rows, place_of(pixel + ivec2(0, dy)), 0.0).xy;
        uint seed = seed_id(row.x) != mask_id(own) ? row.x : row.y;
        int dx = int(seed & OFFSET_MASK) - REACH;
        float score = float(dx) * float(dx) + float(dy * dy);
#ifdef MULTISAMPLED
        score = sqrt(score) + seed_gap(seed);
#endif
        bool better = seed != 0u && score < best;
        best = better ? score : best;
        way = better ? ivec2(dx, dy) : way;
    }
#ifndef MULTISAMPLED
    best = sqrt(best);
#endif

    vec2 nearest = mask_at(pixel + way);
#ifdef SEEDED
    uint seed = seed_at(pixel + way);
#else
    uint seed = seed_from(nearest);
#endif
    float lean = (seed & SEED_BORDERS_ENTITY) != 0u ? CONTACT_SLOPE * best : 0.0;
    bool in_front = own.x == 0.0 || nearest.y < own.y + lean;
    float opacity = in_front ? opacity_at(best) * strength_of(seed) : 0.0;
    o_color = vec4(color_of(seed_id(seed)), 1.0) * opacity;
#ifdef XRAY
    float fill = mask_hidden(own) ? XRAY_FILL : 0.0;
    o_color += vec4(color_of(mask_id(own)), 1.0) * fill * (1.0 - opacity);
#endif
}
