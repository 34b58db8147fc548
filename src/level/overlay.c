#include "level/overlay.h"

void overlay_add(Overlay *overlay, int layer, Mark mark) {
    (void)ARRAY_PUSH(&overlay->layers[layer], mark);
}

void overlay_add_box(Overlay *overlay, int layer, Rect rect, double radius, double border,
                     Color color) {
    Pixel from = {rect.left, rect.top}, to = {rect.right, rect.bottom};
    overlay_add(overlay, layer, (Mark){MARK_BOX, from, to, radius, border, color, NULL});
}

void overlay_add_line(Overlay *overlay, int layer, Pixel from, Pixel to, double width,
                      Color color) {
    overlay_add(overlay, layer, (Mark){MARK_LINE, from, to, width / 2, 0, color, NULL});
}

void overlay_add_disc(Overlay *overlay, int layer, Pixel center, double radius, Color color) {
    overlay_add_line(overlay, layer, center, center, 2 * radius, color);
}

void overlay_clear(Overlay *overlay) {
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        overlay->layers[layer].count = 0;
}

void overlay_free(Overlay *overlay) {
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        ARRAY_FREE(&overlay->layers[layer]);
}
