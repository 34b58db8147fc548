// The cut-out test for every fragment shader that draws entities.

#ifdef TEXTURED
in vec2 v_uv;
uniform sampler2D u_texture;
#endif

#ifdef CUT_OUT
uniform float u_cutoff;
uniform ivec2 u_wrap;

// The twin of nearest_texel in scene/mesh.c, which picking uses.
int nearest_texel(float coordinate, int wrap, int size) {
    if (wrap == 0)
        coordinate = fract(coordinate);
    else if (wrap == 2)
        coordinate = 1.0 - abs(mod(coordinate, 2.0) - 1.0);
    return int(clamp(coordinate * float(size), 0.0, float(size - 1)));
}
#endif

// Call it last: derivatives are undefined once a neighbour is discarded.
void cut_out() {
#ifdef CUT_OUT
    ivec2 size = textureSize(u_texture, 0);
    ivec2 texel = ivec2(nearest_texel(v_uv.x, u_wrap.x, size.x), nearest_texel(v_uv.y, u_wrap.y, size.y));
    if (texelFetch(u_texture, texel, 0).a < u_cutoff)
        discard;
#endif
}
