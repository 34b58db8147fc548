// Depth for every fragment shader that meets the depth buffer; see core/gpu/gpu_view.h.

uniform vec2 u_log_depth;  // scale and offset for log2 of the distance along the view
uniform vec2 u_depth_bias; // as glPolygonOffset, which does not affect gl_FragDepth

// Returns the fragment's depth, and writes it where the rasteriser's own would be wrong.
float write_depth() {
#ifdef LOG_DEPTH
    float depth = log2(surface_distance()) * u_log_depth.x + u_log_depth.y;
    depth += fwidth(depth) * u_depth_bias.x + u_depth_bias.y;
#else
    float depth = surface_depth();
#endif
#if defined(LOG_DEPTH) || defined(IMPOSTOR)
    gl_FragDepth = depth;
#endif
    return depth;
}
