// Writes no colour: the pass is there for the stencil buffer.

void main() {
    cut_out();
}
