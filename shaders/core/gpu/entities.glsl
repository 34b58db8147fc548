// Reads an entity's transform and paint by its slot; see core/gpu/entity_textures.h. This file is
// put before every shader.

uniform sampler2DArray u_transforms, u_paints;

// A row holds 256 entities of `texels` texels each, and a layer holds 1,024 rows.
ivec3 entity_texel(int slot, int texels, int index) {
    return ivec3((slot & 255) * texels + index, slot >> 8 & 1023, slot >> 18);
}

vec4 transform_row(int slot, int row) {
    return texelFetch(u_transforms, entity_texel(slot, 3, row), 0);
}

vec3 entity_color(int slot) {
    return texelFetch(u_paints, entity_texel(slot, 2, 0), 0).rgb;
}

uniform bool u_has_one_color;

#ifdef GL_ES
// OpenGL ES encodes whatever is written to an sRGB target. Decoding first keeps the colour's bytes.
uniform bool u_decodes_srgb;

vec3 for_target(vec3 color) {
    if (!u_decodes_srgb)
        return color;
    return mix(color / 12.92, pow((color + 0.055) / 1.055, vec3(2.4)), step(0.04045, color));
}
#else
#define for_target(color) (color)
#endif

// Returns the entity's own outline colour, or `usual` if it has none or one colour serves all.
vec3 outline_color(int slot, vec3 usual) {
    vec4 own = texelFetch(u_paints, entity_texel(slot, 2, 1), 0);
    return for_target(own.a > 0.0 && !u_has_one_color ? own.rgb : usual);
}
