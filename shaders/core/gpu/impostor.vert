// An impostor: a cube of a few pixels drawn as one point, in which each fragment casts a ray at the
// cube. That gives the same picture for a twelfth of the vertices and no triangles. impostor.glsl
// is the fragment half.

uniform vec4 u_viewport;
uniform vec3 u_pixel_right, u_pixel_up; // one pixel's step in world space, where w is 1

// The centre is in window pixels, and the three vectors are in the cube's own space.
flat out vec2 v_center;
flat out vec3 v_right, v_up, v_to_viewer;
flat out vec4 v_depth; // clip z and w at the centre, and their change along a ray
#ifdef TEXTURED
uniform vec2 u_texture_size;
flat out vec3 v_levels; // the mipmap level for the faces along each axis
#endif
#ifdef LIT
flat out mat3 v_normals;
#endif

#ifdef TEXTURED
// Returns a face's mipmap level. Each vector's components are ordered as the face's u, v and
// normal.
float mip_level(vec3 right, vec3 up, vec3 direction) {
    vec2 slide = direction.xy / (direction.z == 0.0 ? 1e-20 : direction.z);
    vec2 across = (right.xy - slide * right.z) * u_texture_size,
         upwards = (up.xy - slide * up.z) * u_texture_size;
    // Round to a whole level: a face this small shows no step, and one level costs half of two.
    return floor(min(0.5 * log2(max(dot(across, across), dot(upwards, upwards))), 16.0) + 0.5);
}
#endif

void main() {
    Instance instance = read_instance();
    vec4 center = u_clip * vec4(instance.origin, 1.0);
    vec2 middle = center.xy / center.w, reach = vec2(0.0);
    float nearest = center.w;
    for (int axis = 0; axis < 3; axis++) {
        vec4 edge = u_clip * vec4(0.5 * instance.linear[axis], 0.0);
        reach += abs(edge.xy - middle * edge.w);
        nearest -= abs(edge.w);
    }
    middle = (middle * 0.5 + 0.5) * u_viewport.zw;
    reach *= 0.5 * u_viewport.zw / nearest;

    // The square of pixels whose centres the cube may cover. A point is clipped whole if its own
    // centre leaves the viewport, so the square is kept inside. An empty one is sent out of view.
    vec2 first = max(ceil(middle - reach - 0.501), 0.0);
    vec2 count = min(floor(middle + reach + 0.501), u_viewport.zw) - first;
    gl_PointSize = max(max(count.x, count.y), 1.0);
    vec2 place = min(first + 0.5 * gl_PointSize, u_viewport.zw - 0.5 * gl_PointSize);
    gl_Position =
        vec4(min(count.x, count.y) > 0.0 ? clamp(place / u_viewport.zw, 0.0, 1.0) * 2.0 - 1.0
                                         : vec2(4.0),
             0.0, 1.0);

    mat3 to_local = transpose(instance.normals) / instance.volume;
    v_center = middle + u_viewport.xy;
    v_right = to_local * u_pixel_right * center.w;
    v_up = to_local * u_pixel_up * center.w;
    v_to_viewer = to_local * instance.to_viewer;
    v_depth = vec4(center.zw, -(u_clip * vec4(instance.to_viewer, 0.0)).zw);
#ifdef TEXTURED
    v_levels = vec3(mip_level(v_right.zyx, v_up.zyx, v_to_viewer.zyx),
                    mip_level(v_right.xzy, v_up.xzy, v_to_viewer.xzy),
                    mip_level(v_right, v_up, v_to_viewer));
#endif
#ifdef LIT
    v_normals = mat3(safe_normalize(instance.normals[0]), safe_normalize(instance.normals[1]),
                     safe_normalize(instance.normals[2]));
#endif
}
