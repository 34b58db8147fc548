// ORed together, with no depth test: every selected entity whose silhouette holds the pixel.
//
// ES has no OR, so there the bits are added. Entities come in order of their bits, each bit nearer
// than the last, and the depth test lets a bit into a pixel only once.

flat in uint v_id;
out vec4 o_bits;

void main() {
    find_surface();
    o_bits = vec4(uvec4(cover_bit(v_id)) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
#ifdef ADDS_BITS
    gl_FragDepth = 1.0 - float(v_id % COVER_BITS + 1u) / 64.0;
#endif
    drop_if_absent();
}
