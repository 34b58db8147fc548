// Describes the surface at a fragment of mesh.vert's triangles. impostor.glsl has the same
// functions for points, so one fragment shader serves both. It calls find_surface first.

void find_surface() {
}
float surface_distance() {
    return 1.0 / gl_FragCoord.w;
}
float surface_depth() {
    return gl_FragCoord.z;
}

#ifdef TEXTURED
in vec2 v_uv;
uniform sampler2D u_texture;
vec3 surface_texture() {
    return texture(u_texture, v_uv).rgb;
}
#endif

#ifdef LIT
in vec3 v_normal;
vec3 surface_normal() {
    vec3 normal = v_normal * inversesqrt(max(dot(v_normal, v_normal), 1e-12));
    return gl_FrontFacing ? normal : -normal;
}
#endif

uniform float u_cutoff, u_opacity;

#ifdef VERTEX_ALPHA
const float MIN_OPACITY = 0.01;
in float v_alpha;
uniform bool u_alpha_blends; // v_alpha multiplies the opacity, and not the texel's alpha
#endif

float surface_opacity() {
#ifdef VERTEX_ALPHA
    return u_alpha_blends ? u_opacity * v_alpha : u_opacity;
#else
    return u_opacity;
#endif
}

#ifdef CUT_OUT
uniform ivec2 u_wrap;
const int WRAP_REPEAT = 0, WRAP_MIRROR = 2; // as in core/scene/material.h

// This must match nearest_texel in core/scene/material.c, which picking uses.
int nearest_texel(float coordinate, int wrap, int size) {
    if (wrap == WRAP_REPEAT)
        coordinate = fract(coordinate);
    else if (wrap == WRAP_MIRROR)
        coordinate = 1.0 - abs(mod(coordinate, 2.0) - 1.0);
    return int(clamp(coordinate * float(size), 0.0, float(size - 1)));
}

// A sprite's corner and size in its sheet, which has a bit for each texel; see core/scene/sheet.h.
// It is zero for any other texture.
uniform ivec4 u_frame;

float nearest_alpha() {
    bool is_sprite = u_frame.z > 0;
    ivec2 size = is_sprite ? u_frame.zw : textureSize(u_texture, 0);
    ivec2 texel = u_frame.xy + ivec2(nearest_texel(v_uv.x, u_wrap.x, size.x),
                                     nearest_texel(v_uv.y, u_wrap.y, size.y));
    vec4 color = texelFetch(u_texture, ivec2(is_sprite ? texel.x >> 5 : texel.x, texel.y), 0);
    int bits =
        int(dot(color, vec4(equal(ivec4(texel.x >> 3 & 3), ivec4(0, 1, 2, 3)))) * 255.0 + 0.5);
    return is_sprite ? float(bits >> (texel.x & 7) & 1) : color.a;
}
#endif

// The alpha test. Call it last: derivatives are undefined once a neighbour is discarded.
void discard_if_absent() {
    float alpha = 1.0;
#ifdef CUT_OUT
    alpha = nearest_alpha();
#endif
#ifdef VERTEX_ALPHA
    alpha *= u_alpha_blends ? 1.0 : v_alpha;
    if (surface_opacity() < MIN_OPACITY)
        discard;
#endif
#if defined(CUT_OUT) || defined(VERTEX_ALPHA)
    if (alpha < u_cutoff)
        discard;
#endif
}
