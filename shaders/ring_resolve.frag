// From the multisampled mask: the entity whose edge each pixel holds, and how much of it that covers.

uniform sampler2DMS u_samples;
uniform int u_sample_count;
out vec2 o_mask;

#ifdef TOUCHING
uvec4 around;

// Of two that touch, the one that ends here is the one that covers less around it.
bool leads(vec2 a, vec2 b) {
    float lead = dot(vec4(notEqual(around & cover_bit(mask_id(b)), uvec4(0u))), vec4(1.0)) -
                 dot(vec4(notEqual(around & cover_bit(mask_id(a)), uvec4(0u))), vec4(1.0));
    if (abs(a.y - b.y) > IN_CONTACT)
        return a.y < b.y;
    return lead != 0.0 ? lead > 0.0 : stands_nearer(mask_id(a), mask_id(b));
}
#else
bool leads(vec2 a, vec2 b) { return a.y < b.y; }
#endif

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef TOUCHING
    around = uvec4(cover_at(pixel + ivec2(1, 0)), cover_at(pixel - ivec2(1, 0)), cover_at(pixel + ivec2(0, 1)),
                   cover_at(pixel - ivec2(0, 1)));
#endif
    // A pixel seldom holds more than two entities; the first and the nearest other will do.
    vec2 first = vec2(0.0), other = vec2(0.0);
    for (int i = 0; i < u_sample_count; i++) {
        vec2 here = texelFetch(u_samples, pixel, i).xy;
        first = first.x == 0.0 ? here : first;
        if (here.x != 0.0 && mask_id(here) != mask_id(first) && (other.x == 0.0 || here.y < other.y))
            other = here;
    }
    vec2 owner = other.x != 0.0 && leads(other, first) ? other : first;

    float covered = 0.0, side = 1.0;
    for (int i = 0; i < u_sample_count; i++) {
        vec2 here = texelFetch(u_samples, pixel, i).xy;
        side = here.x == 0.0 ? -1.0 : side;
        if (mask_id(here) == mask_id(owner)) {
            covered += 1.0;
            owner.x = min(owner.x, here.x); // hidden only if all its samples are
        }
    }
    float gap = min(floor(4.0 - 4.0 * covered / float(u_sample_count) + 0.5), 3.0);
    o_mask = owner.x == 0.0 ? vec2(0.0) : vec2(side * (owner.x + gap), owner.y);
}
