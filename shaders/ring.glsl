// What the passes of `crisp` and `glow` keep for a pixel; see render/ring.h.
//
// An id is a slot plus one, and 0 is no entity. A gap is how many quarters of a pixel its entity
// leaves uncovered, which only multisampling can tell.

// Mask: x is id << 3 | hidden << 2 | gap as a float, negative if a sample is empty; y is the depth,
// in pixel widths.
uint mask_code(vec2 mask) { return uint(int(abs(mask.x))); }
uint mask_id(vec2 mask) { return mask_code(mask) >> 3; }
bool mask_hidden(vec2 mask) { return (mask_code(mask) & 4u) != 0u; }

// Seed: id << 11 | gap << 9 | flags. In a row texel, the offset to the seed replaces the flags.
const uint SEED_HIDDEN = 1u, SEED_BORDERS_ENTITY = 2u;
uint seed_id(uint seed) { return seed >> 11; }
const uint OFFSET_MASK = REACH > 255 ? 2047u : 511u;
float seed_gap(uint seed) { return REACH > 255 ? 0.0 : float(int(seed >> 9 & 3u)) * 0.25; }

uint seed_from(vec2 mask) { return mask_id(mask) << 11 | (mask_code(mask) & 3u) << 9 | (mask_hidden(mask) ? SEED_HIDDEN : 0u); }

// A software renderer samples the nearest texel more quickly than it fetches one.
uniform vec2 u_texel_size;
uniform sampler2D u_mask;
vec2 place_of(ivec2 pixel) { return (vec2(pixel) + 0.5) * u_texel_size; }
vec2 mask_at(ivec2 pixel) { return textureLod(u_mask, place_of(pixel), 0.0).xy; }

// With whole pixels and entities that stand apart, every pixel of the mask will do for a seed: the
// nearest is on an edge anyway, and depth says whose edge it is.
#ifdef SEEDED
uniform usampler2D u_seeds;
uint seed_at(ivec2 pixel) { return textureLod(u_seeds, place_of(pixel), 0.0).r; }
#else
uint seed_at(ivec2 pixel) { return seed_from(mask_at(pixel)); }
#endif

// The buffers may lie upside down on the canvas; see render/ring_plan.h.
uniform ivec3 u_to_canvas; // the canvas's pixel for the buffers' first, and 1 or -1 for the rows
ivec2 to_canvas(ivec2 pixel) { return pixel * ivec2(1, u_to_canvas.z) + u_to_canvas.xy; }
ivec2 from_canvas(ivec2 pixel) { return (pixel - u_to_canvas.xy) * ivec2(1, u_to_canvas.z); }

// The bit that stands for an entity in the cover buffer. 31 is prime, so grids seldom repeat it.
uint cover_bit(uint id) { return 1u << id % 31u; }
