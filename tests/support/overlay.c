#include "overlay.h"

#include <string.h>

void shown_begin(Shown *shown, int width, int height) {
    OK(picket_overlay_begin(shown->overlay, width, height));
    if (width != shown->width || height != shown->height)
        memset(shown->texture, 0x55, sizeof shown->texture);
    shown->width = width;
    shown->height = height;
}

void shown_end(Shown *shown) {
    PicketImage image;
    OK(picket_overlay_end(shown->overlay, &image));
    assert_true(image.width == shown->width && image.height == shown->height);
    shown->copied = 0;
    for (const PicketRect *rect = image.changed; rect < image.changed + image.changed_count;
         rect++) {
        assert_true(rect->x >= 0 && rect->y >= 0 && rect->x + rect->width <= image.width &&
                    rect->y + rect->height <= image.height);
        for (int y = rect->y; y < rect->y + rect->height; y++) {
            size_t first = (size_t)y * (size_t)image.width + (size_t)rect->x;
            memcpy(shown->texture + first, image.pixels + sizeof(Color) * first,
                   sizeof(Color) * (size_t)rect->width);
            shown->copied += (size_t)rect->width;
        }
    }
    assert_true(memcmp(shown->texture, image.pixels,
                       sizeof(Color) * (size_t)image.width * (size_t)image.height) == 0);
}

void shown_draw(Shown *shown, const PicketOutlineOptions *options, const PicketOutlinePass *pass) {
    shown_begin(shown, HOST_WIDTH, HOST_HEIGHT);
    OK(picket_overlay_draw(shown->overlay, options, pass));
    shown_end(shown);
}
