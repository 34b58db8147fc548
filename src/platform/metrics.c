#include "platform/metrics.h"

// Wayland gives a scale in 120ths. The coarser steps are what people choose.
static const double SCALE_STEPS[] = {4, 20, 120};

static bool is_rounded_from(int pixels, double exact) {
    return fabs(pixels - exact) < 1;
}

// SDL rounds width and height separately, so neither ratio is quite the scale. This looks for the
// roundest scale that explains both.
double metrics_density(PixelSize coords, PixelSize pixels) {
    if (coords.width < 1 || pixels.width < 1)
        return 1;
    double ratio = (double)(pixels.width + pixels.height) / (coords.width + coords.height);
    for (unsigned i = 0; i < sizeof SCALE_STEPS / sizeof *SCALE_STEPS; i++) {
        double density = round(ratio * SCALE_STEPS[i]) / SCALE_STEPS[i];
        if (is_rounded_from(pixels.width, coords.width * density) &&
            is_rounded_from(pixels.height, coords.height * density))
            return density;
    }
    return ratio;
}

static int points_to_cover(int pixels, double scale) {
    int points = (int)(pixels / scale);
    while (lround(points * scale) < pixels)
        points++;
    return points;
}

Metrics metrics_make(PixelSize coords, PixelSize pixels, double scale) {
    WindowSize size = {points_to_cover(pixels.width, scale), points_to_cover(pixels.height, scale),
                       scale};
    return (Metrics){size, coords, pixels, metrics_density(coords, pixels) / scale};
}

// Points are rounded to thousandths, so that a recording is both exact and readable.
static double to_points(double coords, double ratio) {
    return ratio > 0 ? round(((coords + 0.5) * ratio - 0.5) * 1000) / 1000 : coords;
}

Point metrics_point(const Metrics *metrics, double x, double y) {
    return (Point){to_points(x, metrics->points_per_coord),
                   to_points(y, metrics->points_per_coord)};
}
