// One texel for each tile: whether it holds a seed.

uniform usampler2D u_seeds;
out float o_busy;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * TILE;
    uint any_seed = 0u;
    for (int y = 0; y < TILE; y++)
        for (int x = 0; x < TILE; x++)
            any_seed |= texelFetch(u_seeds, corner + ivec2(x, y), 0).r;
    o_busy = any_seed != 0u ? 1.0 : 0.0;
}
