// Finds the nearest seed of another entity from the rows above and below, and paints its ring.

uniform usampler2D u_rows;
uniform float u_width;

const float XRAY_FILL = 0.28;

// The silhouette runs half a pixel outside the seed's centre.
float opacity_at(float distance) {
#ifdef GLOW
    float sigmas = max(distance - 0.5, 0.0) / u_width;
    return sigmas <= 3.0 ? exp(-0.5 * sigmas * sigmas) : 0.0;
#else
    return clamp(u_width + 1.0 - distance, 0.0, 1.0);
#endif
}

struct Candidate {
    float score;
    ivec2 way;
    uint id;
};
const Candidate NO_CANDIDATE = Candidate(1e12, ivec2(0), 0u);

// Where colours differ or entities touch, the nearest two are kept, so that the ring in front runs
// on unbroken.
Candidate first, second;

void consider(uint seed, int dy, uint own_id) {
    int dx = int(seed & OFFSET_MASK) - REACH;
    float score = float(dx) * float(dx) + float(dy * dy);
#ifdef MULTISAMPLED
    score = sqrt(score) + seed_gap(seed);
#endif
    Candidate next = Candidate(seed != 0u && seed_id(seed) != own_id ? score : 1e12, ivec2(dx, dy),
                               seed_id(seed));
#ifdef LAYERED
    if (next.id != first.id && next.score < second.score)
        second = next.score < first.score ? first : next;
#endif
    if (next.score < first.score)
        first = next;
}

// Of the selected entity that the mask shows at a pixel `distance` from the seed.
bool is_in_front(vec2 seed, ivec2 seed_pixel, vec2 own, ivec2 pixel, float distance) {
#ifdef TOUCHING
    // Surfaces that meet differ in depth by their slope, so depth decides only when it differs by
    // more.
    const float SLOPE = 4.0;
    float lead = (own.y - seed.y) / (IN_CONTACT + SLOPE * distance);
    bool rests_on_it = goes_under(mask_id(own), seed, seed_pixel + sign(seed_pixel - pixel));
    return lead > 2.0 || (!goes_under(mask_id(seed), own, pixel) &&
                          (lead > 1.0 || (rests_on_it && lead > -4.0) ||
                           (lead > -1.0 && stands_nearer(mask_id(seed), mask_id(own)))));
#else
    return seed.y < own.y;
#endif
}

struct Ring {
    vec4 color; // multiplied by its opacity
    float depth, distance;
};

Ring ring_of(Candidate candidate, ivec2 pixel, vec2 own) {
    vec2 mask = mask_at(pixel + candidate.way);
#ifdef MULTISAMPLED
    float distance = candidate.score;
#else
    float distance = sqrt(candidate.score);
#endif
    bool shows = own.x == 0.0 || is_in_front(mask, pixel + candidate.way, own, pixel, distance);
    float opacity = shows ? opacity_at(distance) * strength_of(mask) : 0.0;
    return Ring(vec4(color_of(mask_id(mask)), 1.0) * opacity, mask.y, distance);
}

// Together they are only as opaque as the stronger, just as two rings of one colour are.
vec4 joined(Ring near, Ring far) {
#ifdef GLOW
    vec2 weights = vec2(near.color.a, far.color.a);
    weights *= weights * weights;
    vec4 mixed = near.color * weights.x + far.color * weights.y;
    return mixed * max(near.color.a, far.color.a) / max(mixed.a, 1e-12);
#else
    bool far_leads = far.depth < near.depth - near.distance - far.distance;
    vec4 front = far_leads ? far.color : near.color, back = far_leads ? near.color : far.color;
    return front + back * max(back.a - front.a, 0.0) / max(back.a, 1e-6);
#endif
}

void main() {
    ivec2 pixel = from_canvas(ivec2(gl_FragCoord.xy));
    vec2 own = mask_at(pixel);
    first = second = NO_CANDIDATE;
    for (int dy = -REACH; dy <= REACH; dy++) {
        uvec2 row = textureLod(u_rows, place_of(pixel + ivec2(0, dy)), 0.0).xy;
#ifdef LAYERED
        consider(row.x, dy, mask_id(own));
        consider(row.y, dy, mask_id(own));
#else
        consider(seed_id(row.x) != mask_id(own) ? row.x : row.y, dy, mask_id(own));
#endif
    }

    Ring ring = ring_of(first, pixel, own);
    o_color = ring.color;
#ifdef LAYERED
    o_color = joined(ring, ring_of(second, pixel, own));
#endif
#ifdef XRAY
    float fill = mask_hidden(own) ? XRAY_FILL : 0.0;
    o_color += vec4(color_of(mask_id(own)), 1.0) * fill * (1.0 - o_color.a);
#endif
}
