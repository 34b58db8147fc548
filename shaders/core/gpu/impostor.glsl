// Finds the surface at a fragment of impostor.vert's point, by casting a ray at the cube (the slab
// method). mesh.glsl has the same functions for triangles.

flat in vec2 v_center;
flat in vec3 v_right, v_up, v_to_viewer;
flat in vec4 v_depth;
uniform vec4 u_viewer;

vec3 hit, face; // in the cube's own space: the point that is hit, and the normal there
vec2 clip;      // that point's clip-space z and w
bool missed;

void find_surface() {
    vec2 offset = gl_FragCoord.xy - v_center;
    vec3 through = v_right * offset.x + v_up * offset.y,
         direction = through * u_viewer.w - v_to_viewer;
    vec3 side = vec3(lessThan(direction, vec3(0.0))) * 2.0 - 1.0,
         inverse_direction = 1.0 / max(abs(direction), 1e-20);
    vec3 entries = (through * side - 0.5) * inverse_direction, exits = entries + inverse_direction;
    float entry = max(max(entries.x, entries.y), entries.z);
    hit = through + direction * entry;
    face = side * (entry == entries.y   ? vec3(0.0, 1.0, 0.0)
                   : entry == entries.z ? vec3(0.0, 0.0, 1.0)
                                        : vec3(1.0, 0.0, 0.0));
    clip = v_depth.xy + v_depth.zw * entry;
    missed = entry > min(min(exits.x, exits.y), exits.z) || clip.x < -clip.y;
}

float surface_distance() {
    return clip.y;
}
float surface_depth() {
    return clip.x / clip.y * 0.5 + 0.5;
}

#ifdef TEXTURED
uniform sampler2D u_texture;
flat in vec3 v_levels;

// The UVs match those of mesh_create_cube.
vec3 surface_texture() {
    vec2 uv = vec2(hit.x * (face.z + abs(face.y)) - hit.z * face.x,
                   face.y != 0.0 ? hit.z * face.y : -hit.y);
    return textureLod(u_texture, uv + 0.5, dot(v_levels, abs(face))).rgb;
}
#endif

#ifdef LIT
flat in mat3 v_normals;
vec3 surface_normal() {
    return v_normals * face;
}
#endif

void discard_if_absent() {
    if (missed)
        discard;
}
