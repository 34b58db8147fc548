// Writes no colour: the pass is there for the stencil buffer.

void main() {
    find_surface();
    drop_if_absent();
}
