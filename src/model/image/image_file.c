#include "model/image/image_file.h"

#include "core/base/array.h"
#include "core/base/limit.h"
#include "model/file_bytes.h"
#include "model/file_sniff.h"
#include "model/image/image_header.h"

#include <SDL_image.h>
#include <errno.h>
#include <limits.h>

// The sandbox's allowance: the most that an image at the limit needs, the most that a byte of a
// valid file expands to, and the speed of decoding.
#define MAX_BYTES (BYTES_PER_PIXEL * LIMIT_IMAGE_SIDE * LIMIT_IMAGE_SIDE)
#define BYTES_PER_FILE_BYTE 1e5
#define BYTES_PER_SECOND 1e8
#define BYTES_PER_PIXEL 16.0

static bool check_size(long width, long height, Error *error) {
    return (width <= LIMIT_IMAGE_SIDE && height <= LIMIT_IMAGE_SIDE) ||
           FAIL_INPUT(error, "the image is %ld by %ld, past the limit of " LIMIT_IMAGE_SIDE_TEXT,
                      width, height);
}

static Image *copy_surface(SDL_Surface *surface, Error *error) {
    SDL_Surface *converted = SDL_ConvertSurfaceFormat(surface, SDL_PIXELFORMAT_RGBA32, 0);
    Image *image = converted ? image_create(converted->w, converted->h) : NULL;
    for (int y = 0; image && y < image->height; y++)
        memcpy(image_row(image, y), (char *)converted->pixels + (ptrdiff_t)y * converted->pitch,
               (size_t)image->width * sizeof(Color));
    SDL_FreeSurface(converted);
    if (!image)
        fail_memory(error);
    return image;
}

// For a CMYK JPEG, SDL2_image with libjpeg gives the inks unconverted, labelled as blue, green, red
// and alpha.
static void cmyk_to_rgb(Image *image, bool inverted) {
    int flip = inverted ? 0 : UINT8_MAX;
    for (Color *texel = image->pixels; texel < image->pixels + image_area(image); texel++) {
        int white = texel->a ^ flip;
        *texel = (Color){(uint8_t)((texel->b ^ flip) * white / UINT8_MAX),
                         (uint8_t)((texel->g ^ flip) * white / UINT8_MAX),
                         (uint8_t)((texel->r ^ flip) * white / UINT8_MAX), UINT8_MAX};
    }
}

Image *image_decode(const void *bytes, size_t length, const char *name, Error *error) {
    bool is_tga = string_ends_with(name, "tga");
    ImageHeader header = image_header_read(bytes, length, is_tga);
    if (!check_size(header.width, header.height, error))
        return NULL;
    if (header.cut_off || length == 0 || length > INT_MAX) {
        error_set(error, STATUS_BAD_INPUT, "the image is damaged or cut off");
        return NULL;
    }
    double allowed =
        header.width ? BYTES_PER_PIXEL * (double)header.width * (double)header.height : MAX_BYTES;
    allowed = MIN(allowed, (double)length * BYTES_PER_FILE_BYTE);
    sandbox_allow(allowed, allowed / BYTES_PER_SECOND);

    errno = 0;
    SDL_Surface *surface =
        IMG_LoadTyped_RW(SDL_RWFromConstMem(bytes, (int)length), 1, is_tga ? "TGA" : NULL);
    Image *image = NULL;
    if (!surface && errno == ENOMEM)
        fail_memory(error);
    else if (!surface || surface->w < 1 || surface->h < 1)
        error_set(error, STATUS_BAD_INPUT, "the image is damaged, or of an unknown format (%s)",
                  IMG_GetError());
    else if (check_size(surface->w, surface->h, error))
        image = copy_surface(surface, error);
    if (image && header.is_cmyk && surface->format->format == SDL_PIXELFORMAT_BGRA32)
        cmyk_to_rgb(image, header.has_inverted_inks);
    SDL_FreeSurface(surface);
    return image;
}

Image *image_decode_file(const char *path, Error *error) {
    Text bytes = {0};
    sandbox_allow(3 * (double)file_size(path), 0);
    Image *image = file_read(path, INT_MAX, "2 GiB", &bytes, error)
                       ? image_decode(bytes.bytes, bytes.length, path, error)
                       : NULL;
    text_free(&bytes);
    const char *mistake = image ? NULL : file_sniff_mistake(path);
    if (mistake)
        error_set(error, STATUS_BAD_INPUT, "%s", mistake);
    return image;
}

bool image_format_is_supported(const char *name) {
    static const char *const endings[] = {"png", "jpg",  "jpeg", "bmp",  "tga",
                                          "gif", "webp", "tif",  "tiff", NULL};
    return string_ends_with_any(name, endings);
}

void image_pack(const Image *image, Text *output) {
    text_add_bytes(output, (int[]){image->width, image->height}, 2 * sizeof(int));
    text_add_bytes(output, image->pixels, image_area(image) * sizeof(Color));
}

Image *image_unpack(Unpacker *unpacker) {
    int size[2];
    if (!unpack(unpacker, size, 2, sizeof *size) || MIN(size[0], size[1]) < 1 ||
        MAX(size[0], size[1]) > LIMIT_IMAGE_SIDE)
        return NULL;
    Image *image = image_create(size[0], size[1]);
    unpacker->out_of_memory = !image;
    if (image && unpack(unpacker, image->pixels, image_area(image), sizeof(Color)))
        return image;
    image_release(image);
    return NULL;
}

static bool decode_and_pack(const char *path, Text *output, Error *error) {
    Image *image = image_decode_file(path, error);
    if (image)
        image_pack(image, output);
    return image != NULL;
}

Image *image_load(const char *path, const LoadListener *listener, Error *error) {
    Text packed = {0};
    Image *image = NULL;
    if (sandbox_run(decode_and_pack, path, listener, &packed, error)) {
        Unpacker unpacker = {.at = packed.bytes, .left = packed.length};
        if (!(image = image_unpack(&unpacker)))
            unpack_report(&unpacker, path, "image", error);
    }
    text_free(&packed);
    return image;
}

static size_t SDLCALL write_to_text(SDL_RWops *stream, const void *bytes, size_t size,
                                    size_t count) {
    text_add_bytes(stream->hidden.unknown.data1, bytes, size * count);
    return count;
}

bool image_encode_png(const Image *image, Text *png, Error *error) {
    SDL_RWops stream = {.write = write_to_text, .hidden.unknown.data1 = png};
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormatFrom(
        (void *)image->pixels, image->width, image->height, 32, image->width * (int)sizeof(Color),
        SDL_PIXELFORMAT_RGBA32);
    bool encoded = surface && IMG_SavePNG_RW(surface, &stream, 0) == 0;
    SDL_FreeSurface(surface);
    if (png->failed)
        return fail_memory(error);
    return encoded || FAIL(error, STATUS_SYSTEM, "cannot make a PNG: %s", IMG_GetError());
}
