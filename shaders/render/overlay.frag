// Draws a rounded box or a line, anti-aliased by its signed distance, or an image. The output has
// premultiplied alpha.

flat in vec4 v_ends, v_color;
flat in vec3 v_style;

uniform vec2 u_frame_size;
uniform sampler2D u_texture;

out vec4 o_color;

const float MARK_BOX = 0.0; // as in level/overlay.h

float box_coverage(vec2 at, float radius, float border) {
    vec2 core = abs(v_ends.zw - v_ends.xy) / 2.0 - radius;
    vec2 past = abs(at - (v_ends.xy + v_ends.zw) / 2.0) - core;
    float outside = length(max(past, 0.0)) + min(max(past.x, past.y), 0.0) - radius;
    float hollow = border > 0.0 ? clamp(0.5 - outside - border, 0.0, 1.0) : 0.0;
    return clamp(0.5 - outside, 0.0, 1.0) - hollow;
}

float line_coverage(vec2 at, float radius) {
    vec2 direction = v_ends.zw - v_ends.xy;
    float along =
        clamp(dot(at - v_ends.xy, direction) / max(dot(direction, direction), 1e-6), 0.0, 1.0);
    return clamp(radius + 0.5 - distance(at, v_ends.xy + direction * along), 0.0, 1.0);
}

void main() {
    vec2 at = vec2(gl_FragCoord.x, u_frame_size.y - gl_FragCoord.y);
    vec4 color = v_color;
#ifdef TEXTURED
    color *= texelFetch(u_texture, ivec2(at - v_ends.xy), 0);
#else
    color.a *= v_style.x == MARK_BOX ? box_coverage(at, v_style.y, v_style.z)
                                     : line_coverage(at, v_style.y);
#endif
    o_color = vec4(color.rgb, 1.0) * color.a;
}
