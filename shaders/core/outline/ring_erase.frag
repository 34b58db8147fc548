// Zeroes a tile, so that no pass needs to clear a whole buffer.

#ifdef PACKED
#define TEXEL uvec4
#else
#define TEXEL vec4
#endif

out TEXEL o_nothing;

void main() {
    o_nothing = TEXEL(0);
}
