// The row pass of the distance transform. It finds the nearest seed in the pixel's row, and the
// nearest of any other unit. With both, the column pass always has the nearest that is not of a
// pixel's own unit.

#ifdef WIPES
flat in int v_wipes;
#else
const int v_wipes = 0;
#endif
out uvec2 o_row;

uvec2 nearest;

void consider_seed(int offset) {
    uint seed = seed_at(ivec2(gl_FragCoord.xy) + ivec2(offset, 0));
    bool found = seed_id(seed) != 0u;
    nearest.y = found && seed_id(seed) != seed_id(nearest.x) ? nearest.x : nearest.y;
    nearest.x = found ? seed & ~OFFSET_MASK | uint(offset + REACH) : nearest.x;
}

void main() {
    nearest = uvec2(0u);
    // From far to near, so that each seed found replaces the last.
    for (int offset = REACH; offset > 0; offset--) {
        consider_seed(offset);
        consider_seed(-offset);
    }
    consider_seed(0);
    o_row = v_wipes != 0 ? uvec2(0u) : nearest;
}
