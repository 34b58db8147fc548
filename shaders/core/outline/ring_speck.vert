// Places one of the points that stand for a speck in the mask; see core/outline/ring_specks.h.

layout(location = 0) in vec3 a_from_eye;
layout(location = 1) in uint a_unit;
uniform mat4 u_clip;
flat out uint v_id;

#ifdef REVERSED
uniform vec4 u_from_far;
out float v_from_far;
#endif

void main() {
    gl_Position = u_clip * vec4(a_from_eye, 1.0);
    // The point is in front of its entity, to which the near plane may be fitted. Keep it
    // unclipped.
    gl_Position.z = max(gl_Position.z, -0.9999 * gl_Position.w);
    gl_PointSize = 1.0;
    v_id = a_unit + 1u;
#ifdef REVERSED
    v_from_far = dot(u_from_far, vec4(a_from_eye, 1.0));
#endif
}
