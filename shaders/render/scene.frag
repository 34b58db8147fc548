// Shades the scene with a sun and hemisphere ambient light. For a solid surface, alpha is the
// fraction of the colour that remains in shadow; see render/shadow.h.

flat in vec4 v_color;
#ifdef VERTEX_COLORS
in vec3 v_tint;
#endif
#ifdef LIT
uniform vec3 u_to_sun;
const vec3 SUN = vec3(0.54, 0.50, 0.42), SKY = vec3(0.56, 0.59, 0.65),
           GROUND = vec3(0.42, 0.40, 0.38);
#endif

#ifdef EMISSIVE
uniform vec3 u_glow;
#endif
#ifdef EMISSIVE_MAP
in vec2 v_glow_uv;
uniform sampler2D u_glow_map;
#endif

#ifdef LINEAR_MIX
uniform vec3 u_mixed_color; // the material's, which v_color then lacks
#endif

out vec4 o_color;

vec3 base_color() {
#ifdef LINEAR_MIX
    vec3 light = to_linear(u_mixed_color);
#ifdef TEXTURED
    light *= to_linear(surface_texture());
#endif
#ifdef VERTEX_COLORS
    light *= v_tint;
#endif
    return v_color.rgb * to_srgb(light);
#else
    vec3 color = v_color.rgb;
#ifdef TEXTURED
    color *= surface_texture();
#endif
#ifdef VERTEX_COLORS
    color *= v_tint;
#endif
    return color;
#endif
}

void main() {
    find_surface();
    write_depth();
    vec4 color = vec4(base_color(), 1.0);
#ifdef LIT
    vec3 normal = surface_normal();
    vec3 ambient = mix(GROUND, SKY, normal.y * 0.5 + 0.5);
    vec3 light = ambient + SUN * max(dot(normal, u_to_sun), 0.0);
    color = vec4(color.rgb * light, ambient.g / light.g);
#endif
#ifdef EMISSIVE
    vec3 glow = u_glow;
#if defined(EMISSIVE_MAP) && defined(LINEAR_MIX)
    glow = to_srgb(to_linear(glow) * to_linear(texture(u_glow_map, v_glow_uv).rgb));
#elif defined(EMISSIVE_MAP)
    glow *= texture(u_glow_map, v_glow_uv).rgb;
#endif
    // Shadows do not darken emitted light.
    float lit = dot(color.rgb, vec3(1.0)), own = dot(glow, vec3(1.0));
    color = vec4(color.rgb + glow, (lit * color.a + own) / max(lit + own, 1e-6));
#endif
    // Brightens a highlighted entity.
    color.rgb += v_color.a * (color.rgb * 0.2 + 0.11);
#ifdef SEE_THROUGH
    color = vec4(min(color.rgb, 1.0), 1.0) * surface_opacity();
#endif
    o_color = color;
    discard_if_absent();
}
