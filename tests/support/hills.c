#include "hills.h"

#include "support.h"

#include "files/output_file.h"

#include <string.h>

static void add_number(Text *bytes, uint32_t number) {
    text_add_bytes(bytes,
                   (uint8_t[]){(uint8_t)(number >> 24), (uint8_t)(number >> 16),
                               (uint8_t)(number >> 8), (uint8_t)number},
                   4);
}

// Takes over `body`, which begins with the chunk's name.
static void add_chunk(Text *png, Text *body) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < 8 * body->length; i++) {
        crc ^= i % 8 ? 0 : (uint8_t)body->bytes[i / 8];
        crc = crc >> 1 ^ (crc & 1) * 0xEDB88320u;
    }
    add_number(png, (uint32_t)body->length - 4);
    text_add_bytes(png, body->bytes, body->length);
    add_number(png, ~crc);
    text_clear(body);
}

// Each row is a block that is not compressed.
void write_hills(const char *path, int columns, int rows, double (*share)(double x, double z)) {
    Text png = {0}, body = {0};
    text_add(&png, "\x89PNG\r\n\x1A\n");
    text_add(&body, "IHDR");
    add_number(&body, (uint32_t)columns);
    add_number(&body, (uint32_t)rows);
    text_add_bytes(&body, (uint8_t[]){16, 0, 0, 0, 0}, 5);
    add_chunk(&png, &body);
    text_add_bytes(&body, "tRNS\0\0", 6);
    add_chunk(&png, &body);
    text_add(&body, "IDAT\x78\x01");
    uint32_t sum = 1, sums = 0, length = 1 + 2 * (uint32_t)columns;
    for (int row = 0; row < rows; row++) {
        text_add_bytes(&body,
                       (uint8_t[]){row == rows - 1, (uint8_t)length, (uint8_t)(length >> 8),
                                   (uint8_t)~length, (uint8_t)(~length >> 8), 0},
                       6);
        for (int column = 0; column < columns; column++) {
            long grey =
                lround(65535 * share(2.0 * column / (columns - 1) - 1, 2.0 * row / (rows - 1) - 1));
            text_add_bytes(&body, (uint8_t[]){(uint8_t)(grey >> 8), (uint8_t)grey}, 2);
        }
        for (size_t i = body.length - length; i < body.length; i++) {
            sum = (sum + (uint8_t)body.bytes[i]) % 65521;
            sums = (sums + sum) % 65521;
        }
    }
    add_number(&body, sums << 16 | sum);
    add_chunk(&png, &body);
    text_add(&body, "IEND");
    add_chunk(&png, &body);
    Error error;
    REQUIRE(file_write(path, png.bytes, png.length, REPLACE_ANYTHING, &error));
    text_free(&png);
    text_free(&body);
}
