// The texel formats that the passes of `crisp` and `glow` share; see core/outline/ring.h.
//
// An id is a unit's gpu_entity_index plus one, and 0 means none. A gap is how many quarters of a
// pixel its unit leaves uncovered, which only multisampling can tell.

// The buffers may lie upside down on the canvas; see core/outline/ring_plan.h.
// Xy: the canvas's pixel for texel (0, 0); z: -1 if upside down, or 1.
uniform ivec4 u_to_canvas;
ivec2 to_canvas(ivec2 pixel) {
    return pixel * ivec2(1, u_to_canvas.z) + u_to_canvas.xy;
}
ivec2 from_canvas(ivec2 pixel) {
    return (pixel - u_to_canvas.xy) * ivec2(1, u_to_canvas.z);
}

// A software renderer samples the nearest texel more quickly than it fetches one.
uniform vec2 u_texel_size;
vec2 uv_of(ivec2 pixel) {
    return (vec2(pixel) + 0.5) * u_texel_size;
}

// Mask: x is id << 3 | hidden << 2 | gap as a float, negative if a sample is empty; y is the depth,
// in pixel widths. With TAGGED, the lowest bits of y hold the unit's bucket instead.
const uint BUCKET_BITS = 15u, BUCKET_OF_SMALL = 8u;
const int MASK_ID_SHIFT = 3;
const uint MASK_HIDDEN = 4u, GAP_BITS = 3u;
const float GAP_STEPS = 4.0;

// The mask stores its floats' bits as integers, since OpenGL ES cannot draw to floats. Only the
// multisampled mask is a float texture.
uniform usampler2D u_mask;
vec2 mask_at(ivec2 pixel) {
    return uintBitsToFloat(textureLod(u_mask, uv_of(pixel), 0.0).xy);
}
uint mask_code(vec2 mask) {
    return uint(int(abs(mask.x)));
}
uint mask_id(vec2 mask) {
    return mask_code(mask) >> MASK_ID_SHIFT;
}
bool mask_hidden(vec2 mask) {
    return (mask_code(mask) & MASK_HIDDEN) != 0u;
}

uint mask_bucket(vec2 mask) {
    return floatBitsToUint(mask.y) & BUCKET_BITS;
}

// is_spared says whether the unit in a mask texel is one that other units' rings must not paint on.
uniform bool u_is_merged;
bool is_spared(vec2 mask) {
#ifdef TAGGED
    return mask.x != 0.0 && (u_is_merged || mask_bucket(mask) == BUCKET_OF_SMALL);
#else
    return mask.x != 0.0 && u_is_merged;
#endif
}

// Seed: id << 11 | gap << 9. In a row texel, the lowest bits hold the offset to the seed.
// The widest rings need the gap's bits for that too, and are too wide for a gap to show.
const int SEED_ID_SHIFT = 11, SEED_GAP_SHIFT = 9;
#define KEEPS_GAP (2 * REACH < 1 << SEED_GAP_SHIFT)
#define OFFSET_MASK ((1u << (KEEPS_GAP ? SEED_GAP_SHIFT : SEED_ID_SHIFT)) - 1u)
uint seed_from(vec2 mask) {
    return mask_id(mask) << SEED_ID_SHIFT | (mask_code(mask) & GAP_BITS) << SEED_GAP_SHIFT;
}
uint seed_id(uint seed) {
    return seed >> SEED_ID_SHIFT;
}
float seed_gap(uint seed) {
    return KEEPS_GAP ? float(int(seed >> SEED_GAP_SHIFT & GAP_BITS)) / GAP_STEPS : 0.0;
}

// Without multisampling or touching units there is no seed buffer, and every pixel of the mask is a
// seed: the nearest is on an edge anyway, and depth says whose edge it is.
#ifdef SEEDED
uniform usampler2D u_seeds;
uint seed_at(ivec2 pixel) {
    return textureLod(u_seeds, uv_of(pixel), 0.0).r;
}
#else
uint seed_at(ivec2 pixel) {
    return seed_from(mask_at(pixel));
}
#endif

// Cover: a bit for each entity whose silhouette holds the pixel.
#ifdef TAGGED
uint cover_bit(vec2 mask) {
    return mask.x != 0.0 ? 1u << mask_bucket(mask) : 0u;
}
#else
const uint COVER_BITS = 31u; // prime, so that grids seldom repeat it
uint cover_bit(vec2 mask) {
    return 1u << mask_id(mask) % COVER_BITS;
}
#endif

#ifdef TOUCHING
// Neighbouring pixels whose depths are within this many pixel widths may be of surfaces that meet.
const float IN_CONTACT = 8.0;

uniform sampler2D u_cover;
uint cover_at(ivec2 pixel) {
    uvec4 bytes = uvec4(ivec4(textureLod(u_cover, uv_of(pixel), 0.0) * 255.0 + 0.5));
#ifdef TAGGED
    return bytes.x;
#else
    return bytes.x | bytes.y << 8 | bytes.z << 16 | bytes.w << 24;
#endif
}

// Whether the silhouette of `entity` holds a pixel, even if something is in front. Returns false if
// it shares its cover bit with `shown`, since the two cannot then be told apart.
bool continues_under(vec2 entity, vec2 shown, ivec2 pixel) {
    return (cover_at(pixel) & cover_bit(entity) & ~cover_bit(shown)) != 0u;
}

uniform vec3 u_eye;
uniform vec4 u_viewer;

vec3 position_of(uint id) {
    int slot = int(max(id, 1u)) - 1;
    return vec3(transform_row(slot, 0).w, transform_row(slot, 1).w, transform_row(slot, 2).w) -
           u_eye;
}

// Whether one unit's origin is nearer the viewer than another's, which breaks the tie where two
// meet with no overlap. For two equal boxes it agrees with the overlap that shows once the camera
// has moved aside, so the ring does not change sides during a pan.
bool origin_is_nearer(uint id, uint other) {
    vec3 a = position_of(id), b = position_of(other);
    float lead = dot(a - b, u_viewer.xyz - 0.5 * (a + b) * u_viewer.w);
    return lead != 0.0 ? lead > 0.0 : id < other;
}
#endif
