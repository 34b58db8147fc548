// Zeroes what the last frame left, so that no pass needs to clear a whole buffer.

#ifdef IDENTIFIED
layout(location = 0) out uvec2 o_first;
layout(location = 1) out uvec2 o_second;
void main() {
    o_first = o_second = uvec2(0u);
}
#else
out vec4 o_first;
void main() {
    o_first = vec4(0.0);
}
#endif
