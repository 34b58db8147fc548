// Covers one square tile with a point, or with a quad if QUADS says that the driver's points are
// too small. With SKIPS_TILES, a tile with no seed within reach is sent out of view.

layout(location = 0) in ivec2 a_tile;
uniform vec2 u_tile_count;
uniform float u_row_direction; // -1 to draw them upside down

#ifdef SKIPS_TILES
uniform sampler2D u_extents, u_old_extents;
uniform ivec2 u_reach; // pixels
#ifdef WIPES
// A tile that the last frame wrote to is drawn once more, to zero it.
uniform bool u_wipes_all;
flat out int v_wipes;
#endif

bool has_seed_near(sampler2D extents) {
    ivec2 span = (u_reach + TILE - 1) / TILE;
    ivec2 first = max(a_tile - span, 0), last = min(a_tile + span, ivec2(u_tile_count) - 1);
    bool found = false;
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            ivec4 extent = ivec4(texelFetch(extents, ivec2(x, y), 0) * 255.0 + 0.5);
            ivec2 corner = (ivec2(x, y) - a_tile) * TILE;
            found = found ||
                    (extent.z > 0 && all(lessThan(corner + extent.xy - u_reach, ivec2(TILE))) &&
                     all(greaterThan(corner + extent.zw + u_reach, ivec2(0))));
        }
    }
    return found;
}
#endif

void main() {
#ifdef QUADS
    vec2 within = vec2(gl_VertexID & 1, gl_VertexID >> 1);
#else
    vec2 within = vec2(0.5);
#endif
    gl_Position = vec4((vec2(a_tile) + within) / u_tile_count * 2.0 - 1.0, 1.0, 1.0);
    gl_Position.y *= u_row_direction;
#ifdef SKIPS_TILES
    bool needed = !IS_SKIPS_TILES || has_seed_near(u_extents);
#ifdef WIPES
    v_wipes = needed ? 0 : 1;
    needed = needed || u_wipes_all || has_seed_near(u_old_extents);
#endif
    if (!needed)
        gl_Position.x = 4.0;
#endif
}
