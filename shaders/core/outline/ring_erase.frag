// Zeroes a tile, so that no pass needs to clear a whole buffer.

out vec4 o_nothing;

void main() {
    o_nothing = vec4(0.0);
}
