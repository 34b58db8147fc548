// Reads the instance that mesh.vert or impostor.vert is drawing. An instance is little more than a
// slot; its transform and paint stay on the GPU.

// An InstanceRecord of core/gpu/draw_list.h, or only its first number, after which OpenGL gives
// two zeros. A point has no other attribute, and every draw needs attribute 0.
#ifdef IMPOSTOR
layout(location = 0) in uvec4 a_instance;
#else
layout(location = 4) in uvec4 a_instance;
#endif

// Every pass must cover the same pixels.
invariant gl_Position;

uniform mat4 u_clip; // to clip space, for points measured from u_eye
uniform vec3 u_eye;
uniform vec4 u_viewer; // measured from the eye: a point, or a direction if orthographic

#ifdef SHADED
uniform vec3 u_material_color;
#ifdef AVERAGED
uniform sampler2D u_texture;
#endif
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

struct Instance {
    mat3 linear; // the transform without its translation
    vec3 origin; // measured from the eye
    vec3 to_viewer;
    mat3 normals; // the cofactor matrix: takes normals to world space, still pointing outwards
    float volume; // the absolute value of linear's determinant
};

// Returns the instance's transform, enlarged for a HULL, and passes its colour or id to the
// fragments.
Instance read_instance() {
    int slot = int(a_instance.x & 0x7FFFFFFFu); // the top bit is the highlight
    uint unit = uint(slot) + a_instance.y;
#ifdef SKIN
    pose_start = a_instance.z;
#endif
    vec4 x = transform_row(slot, 0), y = transform_row(slot, 1), z = transform_row(slot, 2);
    mat3 linear = transpose(mat3(x.xyz, y.xyz, z.xyz));
    vec3 origin = vec3(x.w, y.w, z.w) - u_eye;

#ifdef HULL
    vec3 center = u_center, size = u_size;
#ifdef SKIN
    if (pose_start != NO_POSE) {
        center = pose_texel(0u).xyz;
        size = pose_texel(1u).xyz;
    }
#endif
    vec3 world_size = size * vec3(length(linear[0]), length(linear[1]), length(linear[2]));
    vec3 growth = u_hull_scale +
                  2.0 * u_hull_margin / mix(world_size, vec3(1e30), equal(world_size, vec3(0.0)));
    origin += linear * (center - center * growth);
    linear = mat3(linear[0] * growth.x, linear[1] * growth.y, linear[2] * growth.z);
    v_outline = outline_color(int(unit), u_outline_color);
#endif
#ifdef SHADED
    v_color = vec4(entity_color(slot) * u_material_color, float(a_instance.x >> 31));
#endif
#ifdef AVERAGED
    v_color.rgb *= textureLod(u_texture, vec2(0.5), 16.0).rgb;
#endif
#ifdef IDENTIFIED
    v_id = unit + 1u;
#endif

    mat3 cofactors =
        mat3(cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
    float volume = dot(linear[0], cofactors[0]);
    return Instance(linear, origin, u_viewer.xyz - origin * u_viewer.w,
                    cofactors * (volume < 0.0 ? -1.0 : 1.0), abs(volume));
}

// Scales the vector before normalising it, since squaring a tiny entity's normal would give zero.
vec3 safe_normalize(vec3 vector) {
    return normalize(vector / max(max(abs(vector.x), abs(vector.y)), max(abs(vector.z), 1e-37)));
}
