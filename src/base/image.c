#include "base/image.h"

#include "base/array.h"

Image *image_create(int width, int height) {
    Image *image = calloc(1, sizeof *image + (size_t)width * (size_t)height * sizeof(Color));
    if (!image)
        return NULL;
    image->references = 1;
    image->width = width;
    image->height = height;
    return image;
}

Image *image_retain(Image *image) {
    if (image)
        image->references++;
    return image;
}

void image_release(Image *image) {
    if (image && --image->references == 0)
        free(image);
}

size_t image_area(const Image *image) {
    return (size_t)image->width * (size_t)image->height;
}

uint8_t image_lowest_alpha(const Image *image) {
    uint8_t lowest = 255;
    for (size_t i = 0, area = image_area(image); i < area; i++)
        lowest = MIN(lowest, image->pixels[i].a);
    return lowest;
}

int color_distance(Color a, Color b) {
    return MAX(abs(a.r - b.r), MAX(abs(a.g - b.g), abs(a.b - b.b)));
}
