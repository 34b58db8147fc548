// ORed together, with no depth test: every selected entity whose silhouette holds the pixel.

flat in uint v_id;
out vec4 o_bits;

void main() {
    find_surface();
    o_bits = vec4(uvec4(cover_bit(v_id)) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
    drop_if_absent();
}
