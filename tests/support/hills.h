// Heightmaps for tests.
#pragma once

// A 16-bit grey PNG. `share` is given places from -1 to 1, and gives 0 to 1.
void write_hills(const char *path, int columns, int rows, double (*share)(double x, double z));
