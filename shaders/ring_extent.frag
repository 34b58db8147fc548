// One texel for each tile: the box around its seeds, as the first pixel and the one past the last.

uniform usampler2D u_seeds;
out vec4 o_extent;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * TILE;
    ivec4 extent = ivec4(TILE, TILE, 0, 0);
    for (int y = 0; y < TILE; y++)
        for (int x = 0; x < TILE; x++)
            if (texelFetch(u_seeds, corner + ivec2(x, y), 0).r != 0u)
                extent = ivec4(min(extent.xy, ivec2(x, y)), max(extent.zw, ivec2(x, y) + 1));
    o_extent = vec4(extent) / 255.0;
}
