// Writes no colour: the pass counts in the stencil buffer.

void main() {
    write_depth();
}
