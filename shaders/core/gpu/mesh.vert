// Transforms one vertex of one instance of a mesh.

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
layout(location = 2) in vec2 a_uv;
layout(location = 3) in vec4 a_color;
layout(location = 5) in vec2 a_glow_uv;

#ifdef TEXTURED
out vec2 v_uv;
#endif
#ifdef LIT
out vec3 v_normal;
#endif
#ifdef VERTEX_COLORS
out vec3 v_tint;
#endif

#ifdef VERTEX_ALPHA
out float v_alpha;
#endif
#ifdef EMISSIVE_MAP
out vec2 v_glow_uv;
#endif

#ifdef REVERSED
// A plane that gives reversed depth times w. Derived from the usual depth, that would have lost its
// precision.
uniform vec4 u_from_far;
out float v_from_far;
#endif

#ifdef GUEST
// Each rank moves an entity nearer by this much window depth, which is two steps of the mask's.
const float DEPTH_PER_RANK = 1.0 / 8388608.0;
flat out float v_rank;
flat out float v_rank_depth;

uniform float u_lod_error; // in the mesh's space; see entity_pass.c
flat out float v_lod_depth;

// Returns the window depth between a point and one that is `lead` nearer.
float depth_of_lead(vec4 clip, float lead) {
    vec3 away = normalize(vec3(u_clip[0].z, u_clip[1].z, u_clip[2].z));
    vec4 change = u_clip * vec4(away * lead, 0.0);
    return 0.5 * abs(change.z * clip.w - clip.z * change.w) /
           max(clip.w * (clip.w - change.w), 1e-20);
}
#endif

void main() {
    Instance instance = read_instance();
    vec3 position = a_position, normal = a_normal;
#ifdef SKIN
    pose_vertex(position, normal);
#endif
    normal = instance.normals * normal;
#ifdef HALF_CUBE
    // Only three faces are drawn. One that faces away is turned round to become its opposite.
    if (dot(normal, instance.to_viewer) < 0.0) {
        position *= a_normal.y != 0.0 ? vec3(1.0, -1.0, -1.0) : vec3(-1.0, 1.0, -1.0);
        normal = -normal;
    }
#endif
    vec4 from_eye = vec4(instance.linear * position + instance.origin, 1.0);
    gl_Position = u_clip * from_eye;
#ifdef GUEST
    v_lod_depth = 0.0;
#ifdef TESTS_HIDDEN
    if (u_lod_error > 0.0)
        v_lod_depth = depth_of_lead(gl_Position,
                                    u_lod_error * length(instance.linear * normalize(vec3(1.0))));
#endif
    v_rank = float(a_instance.w);
    v_rank_depth = v_rank * DEPTH_PER_RANK;
    gl_Position.z -= 2.0 * v_rank_depth * gl_Position.w;
#endif
#ifdef REVERSED
    v_from_far = dot(u_from_far, from_eye);
#endif

#ifdef TEXTURED
    v_uv = a_uv;
#endif
#ifdef LIT
    v_normal = safe_normalize(normal);
#endif
#ifdef VERTEX_COLORS
#ifdef LINEAR_MIX
    v_tint = to_linear(a_color.rgb);
#else
    v_tint = a_color.rgb;
#endif
#endif
#ifdef VERTEX_ALPHA
    v_alpha = a_color.a;
#endif
#ifdef EMISSIVE_MAP
    v_glow_uv = a_glow_uv;
#endif
}
