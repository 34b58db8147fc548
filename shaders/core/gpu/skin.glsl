// Morph targets and linear blend skinning, matching skin_position in core/scene/skin.c. A pose is a
// run of texels: the centre and size of its bounds, three rows for each joint, and the morph
// weights, four to a texel.

#ifdef SKIN
layout(location = 6) in uvec4 a_joints;
layout(location = 7) in vec4 a_weights;
uniform sampler2DArray u_poses;
uint pose_start; // the first texel of the instance's pose; read_instance sets it

const uint NO_POSE = 0xFFFFFFFFu, BOUNDS_TEXELS = 2u;

vec4 data_texel(sampler2DArray data, uint index) {
    return texelFetch(data, ivec3(index & 1023u, index >> 10 & 1023u, index >> 20), 0);
}

// For an entity with no pose this reads texel 0, and the result is not used.
vec4 pose_texel(uint index) {
    return data_texel(u_poses, pose_start == NO_POSE ? 0u : pose_start + index);
}

#ifdef MORPHS
layout(location = 8) in uvec2 a_deltas; // this vertex's first delta, and the next vertex's
uniform sampler2DArray u_deltas;        // two texels each: position and target index, then normal
uniform int u_joint_count;

void morph(inout vec3 position, inout vec3 normal) {
    for (uint i = a_deltas.x; i < a_deltas.y; i++) {
        vec4 delta = data_texel(u_deltas, 2u * i);
        uint target = uint(delta.w);
        float weight =
            pose_texel(BOUNDS_TEXELS + 3u * uint(u_joint_count) + target / 4u)[target % 4u];
        position += delta.xyz * weight;
        normal += data_texel(u_deltas, 2u * i + 1u).xyz * weight;
    }
}
#endif

// The joint's rows are this matrix's columns, so a point is multiplied on the left.
mat3x4 joint_matrix(uint joint) {
    uint first = BOUNDS_TEXELS + 3u * joint;
    return mat3x4(pose_texel(first), pose_texel(first + 1u), pose_texel(first + 2u));
}

#ifdef LIT
uniform float u_handedness; // see Material.handedness
#endif

void pose_vertex(inout vec3 position, inout vec3 normal) {
    if (pose_start == NO_POSE)
        return;
#ifdef MORPHS
    morph(position, normal);
#endif
    mat3x4 blend = joint_matrix(a_joints.x) * a_weights.x + joint_matrix(a_joints.y) * a_weights.y +
                   joint_matrix(a_joints.z) * a_weights.z + joint_matrix(a_joints.w) * a_weights.w;
    position = vec4(position, 1.0) * blend;
    vec3 x = blend[0].xyz, y = blend[1].xyz, z = blend[2].xyz, yz = cross(y, z);
    float side = dot(x, yz) < 0.0 ? -1.0 : 1.0;
#ifdef LIT
    // Such a normal follows the winding, since that of a back face is turned round again.
    side = u_handedness == 0.0 ? side : u_handedness;
#endif
    normal = normal * mat3(yz, cross(z, x), cross(x, y)) * side;
}
#endif
