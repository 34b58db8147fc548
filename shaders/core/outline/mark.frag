// Writes no colour: the pass is there for the stencil buffer.

void main() {
    find_surface();
    discard_if_absent();
}
