// Writes a unit's cover bit. The bits are ORed together with no depth test, so a pixel gets one for
// every outlined unit whose silhouette holds it.

flat in uint v_id;
out vec4 o_bits;

void main() {
    find_surface();
    o_bits = vec4(uvec4(1u << v_id % COVER_BITS) >> uvec4(0, 8, 16, 24) & 255u) / 255.0;
    discard_if_absent();
}
