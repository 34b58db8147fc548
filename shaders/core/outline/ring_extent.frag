// Writes one texel for each tile: the box around its entities' pixels, as the first pixel and the
// one past the last. Deep inside a silhouette no ring starts, and the box is empty.

out vec4 o_extent;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * TILE;
    ivec4 nothing = ivec4(TILE, TILE, 0, 0), extent = nothing;
    vec2 first = mask_at(corner);
    bool mixed = first.x < 0.0;
#ifdef XRAY
    mixed = mixed || (IS_XRAY && mask_hidden(first));
#endif
    for (int y = 0; y < TILE; y++) {
        for (int x = 0; x < TILE; x++) {
            float code = mask_at(corner + ivec2(x, y)).x;
            mixed = mixed || code != first.x;
            if (code != 0.0)
                extent = ivec4(min(extent.xy, ivec2(x, y)), max(extent.zw, ivec2(x, y) + 1));
        }
        // A silhouette may end exactly at the tile's edge.
        mixed = mixed || mask_at(corner + ivec2(-1, y)).x != first.x ||
                mask_at(corner + ivec2(y, -1)).x != first.x ||
                mask_at(corner + ivec2(TILE, y)).x != first.x ||
                mask_at(corner + ivec2(y, TILE)).x != first.x;
    }
    o_extent = vec4(mixed ? extent : nothing) / 255.0;
}
