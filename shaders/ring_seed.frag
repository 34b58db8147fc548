// Finds the seeds: the pixels where an entity's silhouette ends. Rings grow from them.

out uint o_seed;

const float IN_CONTACT = 4.0; // depth, in pixel widths

#ifdef TOUCHING
uniform sampler2D u_cover;

bool covers(uint id, ivec2 pixel) {
    uvec4 bytes = uvec4(texelFetch(u_cover, pixel, 0) * 255.0 + 0.5);
    return ((bytes.x | bytes.y << 8 | bytes.z << 16 | bytes.w << 24) & cover_bit(id)) != 0u;
}

// Where two entities touch, their depths are equal and cannot say which of them ends.
bool ends_before(vec2 own, vec2 other, ivec2 other_pixel) {
    bool goes_on = covers(mask_id(own), other_pixel) && cover_bit(mask_id(own)) != cover_bit(mask_id(other));
    return own.y < other.y + (goes_on ? -4.0 : 1.0) * IN_CONTACT;
}
#else
bool ends_before(vec2 own, vec2 other, ivec2 other_pixel) {
    return own.y < other.y;
}
#endif

bool borders_nothing, borders_entity;

void look(vec2 own, ivec2 pixel) {
    vec2 other = mask_at(pixel);
    bool ends = ends_before(own, other, pixel);
    borders_nothing = borders_nothing || other.x == 0.0;
    borders_entity = borders_entity || (other.x != 0.0 && mask_id(other) != mask_id(own) && ends);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 own = mask_at(pixel);
    borders_nothing = own.x < 0.0;
    borders_entity = false;
    look(own, pixel + ivec2(1, 0));
    look(own, pixel - ivec2(1, 0));
    look(own, pixel + ivec2(0, 1));
    look(own, pixel - ivec2(0, 1));

    uint seed = seed_from(own) | (borders_entity ? SEED_BORDERS_ENTITY : 0u);
    o_seed = own.x != 0.0 && (borders_nothing || borders_entity) ? seed : 0u;
}
