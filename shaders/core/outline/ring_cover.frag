// ORed together, with no depth test: every selected entity whose silhouette holds the pixel.

flat in uint v_id;
out vec4 o_bits;

void main() {
    find_surface();
    o_bits = vec4(uvec4(1u << v_id % COVER_BITS) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
    discard_if_absent();
}
