// ORed together, with no depth test: every selected entity whose silhouette holds the pixel.

flat in uint v_id;
out vec4 o_bits;

void main() {
    o_bits = vec4(uvec4(cover_bit(v_id)) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
    cut_out();
}
