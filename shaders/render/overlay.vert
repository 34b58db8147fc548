// Places a quad around one overlay mark, whose ends are in pixels; see level/overlay.h.

layout(location = 0) in vec4 a_ends;
layout(location = 1) in vec3 a_style; // type, radius, border
layout(location = 2) in vec4 a_color;

uniform vec2 u_frame_size;

flat out vec4 v_ends, v_color;
flat out vec3 v_style;

const float MARK_LINE = 1.0; // as in level/overlay.h

void main() {
    float margin = a_style.x == MARK_LINE ? a_style.y + 1.0 : 0.0;
    vec2 low = floor(min(a_ends.xy, a_ends.zw) - margin),
         high = ceil(max(a_ends.xy, a_ends.zw) + margin);
    vec2 corner = mix(low, high, vec2(gl_VertexID & 1, gl_VertexID >> 1)) / u_frame_size;
    gl_Position = vec4(corner.x * 2.0 - 1.0, 1.0 - corner.y * 2.0, 0.0, 1.0);
    v_ends = a_ends;
    v_style = a_style;
    v_color = a_color;
}
