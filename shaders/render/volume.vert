// Places a vertex of a shadow volume, and extrudes those of the far cap along the sunlight; see
// render/volume_store.h.

layout(location = 0) in vec3 a_position;
layout(location = 1) in uint a_slot_and_end; // as in VolumeVertex
layout(location = 2) in uint a_caster;       // the instance's slot
uniform bool u_is_shared;                    // the volume is instanced, so a_caster gives the slot
uniform mat4 u_clip;
uniform vec3 u_eye, u_sun, u_length_slope;
uniform float u_length_at_eye;

void main() {
    int slot = int(u_is_shared ? a_caster : a_slot_and_end >> 1);
    vec4 x = transform_row(slot, 0), y = transform_row(slot, 1), z = transform_row(slot, 2);
    vec3 from_eye =
        transpose(mat3(x.xyz, y.xyz, z.xyz)) * a_position + (vec3(x.w, y.w, z.w) - u_eye);
    float reach =
        (a_slot_and_end & 1u) != 0u ? dot(u_length_slope, from_eye) + u_length_at_eye : 0.0;
    gl_Position = u_clip * vec4(from_eye + u_sun * reach, 1.0);
}
