// Resolves the multisampled mask: finds the unit whose edge each pixel holds, and how much of the
// pixel that unit covers.

uniform sampler2DMS u_samples;
uniform int u_sample_count;
out uvec2 o_mask;

#ifdef TOUCHING
uint all_around; // the cover bits that all four neighbours have

// Whether a is in front of b. Of two units in contact, that is the one whose silhouette ends here,
// and so does not hold all four neighbours.
bool leads(vec2 a, vec2 b) {
    bool a_goes_on = (all_around & cover_bit(a)) != 0u,
         b_goes_on = (all_around & cover_bit(b)) != 0u;
    if (abs(a.y - b.y) > IN_CONTACT)
        return a.y < b.y;
    return a_goes_on != b_goes_on ? b_goes_on : origin_is_nearer(mask_id(a), mask_id(b));
}
#else
bool leads(vec2 a, vec2 b) {
    return a.y < b.y;
}
#endif

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef TOUCHING
    all_around = cover_at(pixel + ivec2(1, 0)) & cover_at(pixel - ivec2(1, 0)) &
                 cover_at(pixel + ivec2(0, 1)) & cover_at(pixel - ivec2(0, 1));
#endif
    // A pixel seldom holds more than two entities; the first and the nearest other will do.
    vec2 first = vec2(0.0), other = vec2(0.0);
    for (int i = 0; i < u_sample_count; i++) {
        vec2 here = texelFetch(u_samples, pixel, i).xy;
        first = first.x == 0.0 ? here : first;
        if (here.x != 0.0 && mask_id(here) != mask_id(first) &&
            (other.x == 0.0 || here.y < other.y))
            other = here;
    }
    vec2 owner = other.x != 0.0 && leads(other, first) ? other : first;

    float covered = 0.0, side = 1.0;
    for (int i = 0; i < u_sample_count; i++) {
        vec2 here = texelFetch(u_samples, pixel, i).xy;
        side = here.x == 0.0 ? -1.0 : side;
        bool is_own = mask_id(here) == mask_id(owner);
        covered += is_own || (u_is_merged && here.x != 0.0) ? 1.0 : 0.0;
        owner.x = is_own ? min(owner.x, here.x) : owner.x; // hidden only if all its samples are
    }
    float gap =
        min(floor(GAP_STEPS - GAP_STEPS * covered / float(u_sample_count) + 0.5), float(GAP_BITS));
    o_mask = floatBitsToUint(owner.x == 0.0 ? vec2(0.0) : vec2(side * (owner.x + gap), owner.y));
}
