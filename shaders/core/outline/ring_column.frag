// The column pass of the distance transform. It finds the nearest seed of another unit from the
// rows above and below, and paints that unit's ring.

uniform usampler2D u_rows;
uniform float u_width;

const float XRAY_FILL = 0.28;
const float GLOW_SIGMAS = 3.0; // where a glow ends
const float NO_SCORE = 1e12;   // further than any seed

// The silhouette runs half a pixel outside the seed's centre.
float opacity_at(float distance) {
#ifdef GLOW
    if (IS_GLOW) {
        float sigmas = max(distance - 0.5, 0.0) / u_width;
        return sigmas <= GLOW_SIGMAS ? exp(-0.5 * sigmas * sigmas) : 0.0;
    }
#endif
    return clamp(u_width + 1.0 - distance, 0.0, 1.0);
}

struct Candidate {
    float score;  // the squared distance in pixels; with MULTISAMPLED, the distance plus the gap
    ivec2 offset; // from this pixel to the seed
    uint id;
};
const Candidate NO_CANDIDATE = Candidate(NO_SCORE, ivec2(0), 0u);

// Where colours differ or entities touch, the nearest two are kept, so that the ring in front runs
// on unbroken.
Candidate first, second;

void consider(uint seed, int dy, uint own_id) {
    int dx = int(seed & OFFSET_MASK) - REACH;
    float score = float(dx) * float(dx) + float(dy * dy);
#ifdef MULTISAMPLED
    score = sqrt(score) + seed_gap(seed);
#endif
    Candidate next = Candidate(seed != 0u && seed_id(seed) != own_id ? score : NO_SCORE,
                               ivec2(dx, dy), seed_id(seed));
#ifdef LAYERED
    // WebGL has no ?: for structures.
    if (next.id != first.id && next.score < second.score) {
        second = next;
        if (next.score < first.score)
            second = first;
    }
#endif
    if (next.score < first.score)
        first = next;
}

#ifdef TOUCHING
// Two surfaces that meet drift apart in depth by up to this many pixel widths for each pixel
// between the places where they are measured.
const float STEEPEST_SLOPE = 4.0;

// Thresholds for a `lead`: how much nearer the seed is, as a multiple of what contact and slope
// alone could explain.
const float LEVEL = 1.0;         // within this, either way, depth says nothing
const float BEYOND_DOUBT = 2.0;  // past this, depth overrules the cover, whose bits may be shared
const float RESTING_SLACK = 4.0; // a top seen at a flat angle runs this far ahead of what is on it

// Whether the seed's entity is in front of the one that the mask shows at `pixel`, `distance` away.
// If so, its ring is drawn over that one.
bool is_in_front(vec2 seed, ivec2 seed_pixel, vec2 own, ivec2 pixel, float distance) {
    float lead = (own.y - seed.y) / (IN_CONTACT + STEEPEST_SLOPE * distance);
    ivec2 past_seed = seed_pixel + sign(seed_pixel - pixel);

    bool is_far_ahead = lead > BEYOND_DOUBT;
    // The seed's silhouette holds the pixel, and yet the other unit shows there.
    bool is_overlapped = continues_under(seed, own, pixel);
    bool is_ahead = lead > LEVEL;
    // The other unit continues beneath the seed's, as a crate's top does beneath a crate.
    bool rests_on_other = continues_under(own, seed, past_seed) && lead > -RESTING_SLACK;
    // They meet edge to edge, and neither depth nor cover tells them apart.
    bool wins_seam = lead > -LEVEL && origin_is_nearer(mask_id(seed), mask_id(own));

    return is_far_ahead || (!is_overlapped && (is_ahead || rests_on_other || wins_seam));
}
#else
// Where no units touch, depth alone says which is in front.
bool is_in_front(vec2 seed, ivec2 seed_pixel, vec2 own, ivec2 pixel, float distance) {
    return seed.y < own.y;
}
#endif

struct Ring {
    vec4 color; // premultiplied alpha
    float depth, distance;
};

Ring ring_of(Candidate candidate, ivec2 pixel, vec2 own) {
    vec2 mask = mask_at(pixel + candidate.offset);
#ifdef MULTISAMPLED
    float distance = candidate.score;
#else
    float distance = sqrt(candidate.score);
#endif
    bool shows = own.x == 0.0 || (!is_spared(own) && is_in_front(mask, pixel + candidate.offset,
                                                                 own, pixel, distance));
    float opacity = shows ? opacity_at(distance) * strength_of(mask) : 0.0;
    return Ring(vec4(color_of(mask_id(mask)), 1.0) * opacity, mask.y, distance);
}

// Blends two rings. The result is only as opaque as the stronger, as with two rings of one colour.
vec4 joined(Ring near, Ring far) {
#ifdef GLOW
    if (IS_GLOW) {
        // Cubed, so that the stronger keeps its own colour until they are nearly equal.
        vec2 weights = vec2(near.color.a, far.color.a);
        weights *= weights * weights;
        vec4 mixed = near.color * weights.x + far.color * weights.y;
        return mixed * max(near.color.a, far.color.a) / max(mixed.a, 1e-12);
    }
#endif
    // The one whose seed is further off is on top only if its entity is clearly nearer the eye.
    bool far_leads = far.depth < near.depth - near.distance - far.distance;
    vec4 front = far_leads ? far.color : near.color, back = far_leads ? near.color : far.color;
    return front + back * max(back.a - front.a, 0.0) / max(back.a, 1e-6);
}

void main() {
    ivec2 pixel = from_canvas(ivec2(gl_FragCoord.xy));
    vec2 own = mask_at(pixel);
    first = second = NO_CANDIDATE;
    for (int dy = -REACH; dy <= REACH; dy++) {
        uvec2 row = textureLod(u_rows, uv_of(pixel + ivec2(0, dy)), 0.0).xy;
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
    float fill = IS_XRAY && mask_hidden(own) ? XRAY_FILL : 0.0;
    o_color += vec4(color_of(mask_id(own)), 1.0) * fill * (1.0 - o_color.a);
#endif
    o_color = is_below_scissor() ? vec4(0.0) : o_color;
}
