#include "hud/text_painter.h"

#include "core/base/utf8.h"

#include <stdio.h>
#include <string.h>

#define ELLIPSIS "\xE2\x80\xA6"

static void drop_labels(Pen *pen, bool all) {
    for (size_t i = pen->labels.count; i-- > 0;) {
        Label *label = &pen->labels.items[i];
        if (all || !label->used) {
            image_release(label->image);
            *label = pen->labels.items[--pen->labels.count];
        } else {
            label->used = false;
        }
    }
}

void pen_begin(Pen *pen, Typesetter typesetter, Overlay *overlay, double scale) {
    pen->typesetter = typesetter;
    pen->overlay = overlay;
    pen->scale = scale;
    drop_labels(pen, false);
}

void pen_free(Pen *pen) {
    drop_labels(pen, true);
    ARRAY_FREE(&pen->labels);
    *pen = (Pen){0};
}

int pen_pixels(const Pen *pen, double points) {
    return (int)lround(points * pen->scale);
}

int pen_line_height(const Pen *pen, Ink ink) {
    return pen_pixels(pen, 1.5 * ink.size);
}

static Image *render(Pen *pen, const char text[LABEL_BYTES], Ink ink) {
    Label fresh = {.pixel_size = MAX(pen_pixels(pen, ink.size), 1), .used = true};
    for (size_t i = 0; i < pen->labels.count; i++) {
        Label *label = &pen->labels.items[i];
        if (label->pixel_size == fresh.pixel_size && strcmp(label->text, text) == 0) {
            label->used = true;
            return label->image;
        }
    }
    if (!ARRAY_RESERVE(&pen->labels, pen->labels.count + 1))
        return NULL;
    memcpy(fresh.text, text, LABEL_BYTES);
    fresh.image = pen->typesetter.render(pen->typesetter.fonts, text, fresh.pixel_size);
    pen->labels.items[pen->labels.count++] = fresh;
    return fresh.image;
}

// Copies whole characters, up to `length` bytes, and `ending` if that is not all of the text.
static size_t copy_start(char line[LABEL_BYTES], const char *text, size_t length,
                         const char *ending) {
    while (length && (text[length] & 0xC0) == 0x80)
        length--;
    memset(line, 0, LABEL_BYTES);
    snprintf(line, LABEL_BYTES, "%.*s%s", (int)length, text, text[length] ? ending : "");
    utf8_make_printable(line);
    return length;
}

// Returns how many bytes of the text fit.
static size_t fit(Pen *pen, const char *text, Ink ink, int room, const char *ending,
                  Image **image) {
    char line[LABEL_BYTES];
    size_t length = strnlen(text, LABEL_BYTES - sizeof ELLIPSIS);
    for (;;) {
        length = copy_start(line, text, length, ending);
        *image = render(pen, line, ink);
        if (!*image || (*image)->width <= room || !length)
            return length;
        length = MIN(length - 1, length * (size_t)MAX(room, 0) / (size_t)(*image)->width);
    }
}

int pen_measure(Pen *pen, const char *text, Ink ink, int room) {
    Image *image = NULL;
    fit(pen, text, ink, room, ELLIPSIS, &image);
    return image ? image->width : 0;
}

void pen_write(Pen *pen, const char *text, Ink ink, int room, int left, int top) {
    Image *image = NULL;
    fit(pen, text, ink, room, ELLIPSIS, &image);
    if (!image)
        return;
    top += (pen_line_height(pen, ink) - image->height) / 2;
    overlay_add(pen->overlay, LAYER_WINDOW,
                (Mark){MARK_IMAGE,
                       {left, top},
                       {left + image->width, top + image->height},
                       .color = ink.color,
                       .image = image});
}

const char *pen_break_line(Pen *pen, const char *text, Ink ink, int room, char line[LABEL_BYTES]) {
    Image *image = NULL;
    size_t length = fit(pen, text, ink, room, "", &image), word_end = length;
    while (text[length] && word_end && text[word_end] != ' ')
        word_end--;
    length = copy_start(line, text, word_end ? word_end : length, "");
    return text + length + (text[length] == ' ');
}

void pen_panel(Pen *pen, Rect rect, Color color) {
    overlay_add_box(pen->overlay, LAYER_WINDOW, rect, pen_pixels(pen, 6), 0, color);
}
