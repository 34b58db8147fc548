// One point covers one square tile. A tile with no seed near enough is sent out of view.

layout(location = 0) in ivec2 a_tile;
uniform vec2 u_tile_count;
#ifdef SKIPS_TILES
uniform sampler2D u_busy;
uniform ivec2 u_tile_reach;
#endif

void main() {
    gl_Position = vec4((vec2(a_tile) + 0.5) / u_tile_count * 2.0 - 1.0, 1.0, 1.0);
#ifdef SKIPS_TILES
    ivec2 first = max(a_tile - u_tile_reach, 0);
    ivec2 last = min(a_tile + u_tile_reach, ivec2(u_tile_count) - 1);
    float busy = 0.0;
    for (int y = first.y; y <= last.y; y++)
        for (int x = first.x; x <= last.x; x++)
            busy += texelFetch(u_busy, ivec2(x, y), 0).r;
    if (busy == 0.0)
        gl_Position.x = 4.0;
#endif
}
