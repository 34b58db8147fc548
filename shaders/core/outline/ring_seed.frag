// Finds the seeds: the pixels where an entity's silhouette ends. Rings grow from them.

out uint o_seed;

bool ends;  // this pixel's silhouette ends here
uint rival; // the id of a unit that this pixel's meets edge to edge

void check_neighbour(vec2 own, ivec2 pixel, ivec2 offset) {
    vec2 other = mask_at(pixel + offset);
    bool foreign = other.x != 0.0 && mask_id(other) != mask_id(own);
#ifdef TOUCHING
    // Where two entities touch, their depths are equal and cannot say which of them ends. The cover
    // can, a pixel past the seam: on the seam itself it is down to rounding.
    bool in_contact = abs(own.y - other.y) <= IN_CONTACT;
    bool goes_on = continues_under(own, other, pixel + 2 * offset);
    bool other_goes_on = continues_under(other, own, pixel - offset);
    ends = ends || (foreign && (in_contact ? other_goes_on && !goes_on : own.y < other.y));
    rival = foreign && in_contact && !goes_on && !other_goes_on ? mask_id(other) : rival;
#else
    ends = ends || (foreign && own.y < other.y);
#endif
    ends = ends || other.x == 0.0;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 own = mask_at(pixel);
    ends = own.x < 0.0;
    rival = 0u;
    check_neighbour(own, pixel, ivec2(1, 0));
    check_neighbour(own, pixel, ivec2(-1, 0));
    check_neighbour(own, pixel, ivec2(0, 1));
    check_neighbour(own, pixel, ivec2(0, -1));
#ifdef TOUCHING
    ends = ends || (rival != 0u && origin_is_nearer(mask_id(own), rival));
#endif
    o_seed = own.x != 0.0 && ends ? seed_from(own) : 0u;
}
