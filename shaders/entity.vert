// Places one instance of a mesh. The instance is only a slot; its transform and paint stay on the GPU.

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec2 a_uv;
layout(location = 3) in vec4 a_color;
layout(location = 4) in uint a_instance; // the slot, under a highlight bit

uniform samplerBuffer u_transforms, u_paints;
uniform mat4 u_clip;
uniform vec3 u_eye_high, u_eye_low;
uniform vec4 u_viewer; // measured from the eye: a point, or a direction if orthographic

#ifdef TEXTURED
out vec2 v_uv;
#endif
#ifdef LIT
out vec3 v_normal;
#endif
#ifdef VERTEX_COLORS
out vec3 v_tint;
#endif
#ifdef SHADED
uniform vec3 u_material_color;
flat out vec4 v_color; // alpha is the highlight
#endif
#ifdef HULL
uniform vec3 u_center, u_size, u_outline_color;
uniform float u_hull_scale, u_hull_margin;
flat out vec3 v_outline;
#endif
#ifdef IDENTIFIED
flat out uint v_id;
#endif

void main() {
    int slot = int(a_instance & 0x7FFFFFFFu);
    vec4 x = texelFetch(u_transforms, 3 * slot);
    vec4 y = texelFetch(u_transforms, 3 * slot + 1);
    vec4 z = texelFetch(u_transforms, 3 * slot + 2);
    mat3 linear = transpose(mat3(x.xyz, y.xyz, z.xyz));
    vec3 origin = (vec3(x.w, y.w, z.w) - u_eye_high) - u_eye_low;

    vec3 position = a_position;
    mat3 cofactors = mat3(cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
    vec3 normal = cofactors * a_normal * (dot(linear[0], cofactors[0]) < 0.0 ? -1.0 : 1.0);

#ifdef HALF_CUBE
    // Only three faces are sent. One that looks away is turned round to stand for its opposite.
    if (dot(normal, u_viewer.xyz - origin * u_viewer.w) < 0.0) {
        position *= a_normal.y != 0.0 ? vec3(1.0, -1.0, -1.0) : vec3(-1.0, 1.0, -1.0);
        normal = -normal;
    }
#endif

#ifdef HULL
    vec3 world_size = u_size * vec3(length(linear[0]), length(linear[1]), length(linear[2]));
    vec3 growth = 2.0 * u_hull_margin / max(world_size, 1e-20);
    position = u_center + (position - u_center) * (u_hull_scale + growth);
    vec4 own = texelFetch(u_paints, 2 * slot + 1);
    v_outline = own.a > 0.0 ? own.rgb : u_outline_color;
#endif

    gl_Position = u_clip * vec4(linear * position + origin, 1.0);

#ifdef TEXTURED
    v_uv = a_uv;
#endif
#ifdef LIT
    v_normal = normalize(normal / max(max(abs(normal.x), abs(normal.y)), max(abs(normal.z), 1e-37)));
#endif
#ifdef VERTEX_COLORS
    v_tint = a_color.rgb;
#endif
#ifdef SHADED
    v_color = vec4(texelFetch(u_paints, 2 * slot).rgb * u_material_color, float(a_instance >> 31));
#endif
#ifdef IDENTIFIED
    v_id = uint(slot + 1);
#endif
}
