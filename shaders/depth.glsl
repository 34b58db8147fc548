// Depth for every fragment shader that meets the depth buffer; see render/lens.h.

uniform vec2 u_log_depth; // scale and offset for log2 of the distance along the view
uniform vec2 u_depth_bias; // as glPolygonOffset, which does not reach gl_FragDepth

float write_depth() {
#ifdef LOG_DEPTH
    float depth = -log2(gl_FragCoord.w) * u_log_depth.x + u_log_depth.y;
    depth += fwidth(depth) * u_depth_bias.x + u_depth_bias.y;
    gl_FragDepth = depth;
    return depth;
#else
    return gl_FragCoord.z;
#endif
}
