#include "core/base/image.h"

#include "core/base/array.h"
#include "core/base/assertion.h"

Image *image_create(int width, int height) {
    ASSERT(width >= 0 && height >= 0);
    Image *image = calloc(1, sizeof *image + (size_t)width * (size_t)height * sizeof(Color));
    if (!image)
        return NULL;
    image->references = 1;
    image->width = width;
    image->height = height;
    return image;
}

Image *image_retain(Image *image) {
    ASSERT(!image || image->references > 0);
    if (image)
        image->references++;
    return image;
}

void image_release(Image *image) {
    ASSERT(!image || image->references > image->uploads);
    if (image && --image->references == 0)
        free(image);
}

static Color mean_of(const Image *image, int left, int top, int right, int bottom) {
    unsigned sums[4] = {0}, count = (unsigned)((right - left) * (bottom - top));
    for (int y = top; y < bottom; y++) {
        for (int x = left; x < right; x++) {
            Color color = image_at(image, x, y);
            sums[0] += color.r;
            sums[1] += color.g;
            sums[2] += color.b;
            sums[3] += color.a;
        }
    }
    count = MAX(count, 1);
    return (Color){(uint8_t)(sums[0] / count), (uint8_t)(sums[1] / count),
                   (uint8_t)(sums[2] / count), (uint8_t)(sums[3] / count)};
}

Image *image_shrunk_to(Image *image, int side) {
    ASSERT(side > 0);
    if (MAX(image->width, image->height) <= side)
        return image_retain(image);
    int width = MIN(image->width, side), height = MIN(image->height, side);
    Image *copy = image_create(width, height);
    for (int y = 0; copy && y < height; y++)
        for (int x = 0; x < width; x++)
            image_row(copy, y)[x] =
                mean_of(image, x * image->width / width, y * image->height / height,
                        (x + 1) * image->width / width, (y + 1) * image->height / height);
    return copy;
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
