// Writes the mask: the nearest outlined unit at each pixel, and whether the scene hides it there.

flat in uint v_id;
uniform vec2 u_depth_to_pixels; // weights of log2(distance) and of window depth
#ifdef GUEST
// An entity's rank settles ties in depth; see core/silhouette/ranks.h. Among flat sprites, each
// rank counts as so many pixel widths that nothing else matters.
flat in float v_rank;
flat in float v_rank_depth;
uniform float u_pixels_per_rank;
flat in float v_lod_depth; // how far the host's own mesh may be in front of this one
#else
const float v_rank = 0.0, v_rank_depth = 0.0, u_pixels_per_rank = 0.0, v_lod_depth = 0.0;
#endif

#ifdef TESTS_HIDDEN
uniform sampler2D u_scene_depth;
uniform ivec4 u_view_pixels; // first and last, on the canvas
uniform float u_depth_step;
uniform vec2 u_depth_map; // scale and offset, after which nearer is less

#ifdef REVERSED
in float v_from_far;
uniform float u_relative_rounding;
#endif

// The scene's own pass may have rounded the same surface this many steps nearer.
const float ROUNDING_STEPS = 8.0;

float scene_depth(ivec2 pixel) {
    return texelFetch(u_scene_depth, clamp(pixel, u_view_pixels.xy, u_view_pixels.zw), 0).r *
               u_depth_map.x +
           u_depth_map.y;
}

bool is_hidden(float depth) {
#ifdef REVERSED
    if (IS_REVERSED)
        depth = -v_from_far * gl_FragCoord.w * (1.0 + u_relative_rounding);
#endif
    ivec2 pixel = to_canvas(ivec2(gl_FragCoord.xy));
    ivec2 outside = abs(pixel - clamp(pixel, u_view_pixels.xy, u_view_pixels.zw));
    float scene = scene_depth(pixel), slack = 1.0 + float(outside.x + outside.y);
#ifdef SAMPLED_DEPTH
    // The depth copy holds one sample of each pixel, which at an edge may be the ground's. So a
    // pixel counts as hidden only if its four neighbours hide it too.
    if (IS_SAMPLED_DEPTH) {
        scene = max(max(scene, scene_depth(pixel + ivec2(1, 0))), scene_depth(pixel - ivec2(1, 0)));
        scene = max(max(scene, scene_depth(pixel + ivec2(0, 1))), scene_depth(pixel - ivec2(0, 1)));
        slack += 1.0;
    }
#endif
    float limit = depth - v_lod_depth - slack * fwidth(depth) - ROUNDING_STEPS * u_depth_step;
    return IS_TESTS_HIDDEN && scene < limit;
}
#else
bool is_hidden(float depth) {
    return false;
}
#endif

#ifdef PACKED
out uvec2 o_mask;
#define STORED floatBitsToUint
#else
out vec2 o_mask;
#define STORED vec2
#endif

uniform int u_bucket;

void main() {
    find_surface();
    float depth = write_depth() + v_rank_depth;
    vec2 mask = vec2(float(int(v_id << MASK_ID_SHIFT | (is_hidden(depth) ? MASK_HIDDEN : 0u))),
                     dot(u_depth_to_pixels, vec2(log2(surface_distance()), surface_depth())));
    mask.y -= v_rank * u_pixels_per_rank;
#ifdef TAGGED
    // Zero with a bucket in its low bits would be a denormal, which may be flushed to zero.
    uint bits = floatBitsToUint(mask.y == 0.0 ? 1e-20 : mask.y);
    mask.y = uintBitsToFloat(bits & ~BUCKET_BITS | uint(u_bucket));
#endif
    o_mask = STORED(mask);
    discard_if_absent();
}
