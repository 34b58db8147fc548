// Draws an entity as a point, where it is too small to show on the minimap.

void main() {
    gl_Position = u_clip * vec4(read_instance().origin, 1.0);
    gl_Position.z = -0.999 * gl_Position.w; // over whatever it stands on
    gl_PointSize = 2.0;
}
