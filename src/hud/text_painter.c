#include "hud/text_painter.h"

#include "core/base/utf8.h"

#include <stdio.h>
#include <string.h>

#define ELLIPSIS "\xE2\x80\xA6"
#define LINE_SPACING 1.5          // as a multiple of the font size
enum { PANEL_CORNER_RADIUS = 6 }; // points

static void drop_labels(TextPainter *painter, bool all) {
    for (size_t i = painter->labels.count; i-- > 0;) {
        Label *label = &painter->labels.items[i];
        if (all || !label->used) {
            image_release(label->image);
            *label = painter->labels.items[--painter->labels.count];
        } else {
            label->used = false;
        }
    }
}

void text_painter_begin(TextPainter *painter, Typesetter typesetter, Overlay *overlay,
                        double scale) {
    painter->typesetter = typesetter;
    painter->overlay = overlay;
    painter->scale = scale;
    drop_labels(painter, false);
}

void text_painter_free(TextPainter *painter) {
    drop_labels(painter, true);
    ARRAY_FREE(&painter->labels);
    *painter = (TextPainter){0};
}

int text_painter_pixels(const TextPainter *painter, double points) {
    return (int)lround(points * painter->scale);
}

int text_painter_line_height(const TextPainter *painter, TextStyle style) {
    return text_painter_pixels(painter, LINE_SPACING * style.size);
}

static Image *render(TextPainter *painter, const char text[LABEL_BYTES], TextStyle style) {
    Label fresh = {.pixel_size = MAX(text_painter_pixels(painter, style.size), 1), .used = true};
    for (size_t i = 0; i < painter->labels.count; i++) {
        Label *label = &painter->labels.items[i];
        if (label->pixel_size == fresh.pixel_size && strcmp(label->text, text) == 0) {
            label->used = true;
            return label->image;
        }
    }
    if (!ARRAY_RESERVE(&painter->labels, painter->labels.count + 1))
        return NULL;
    memcpy(fresh.text, text, LABEL_BYTES);
    fresh.image = painter->typesetter.render(painter->typesetter.fonts, text, fresh.pixel_size);
    painter->labels.items[painter->labels.count++] = fresh;
    return fresh.image;
}

// Copies up to `length` bytes of whole UTF-8 characters, and then `ending` if text is left over.
// Returns how many bytes of the text it took.
static size_t copy_start(char line[LABEL_BYTES], const char *text, size_t length,
                         const char *ending) {
    while (length && (text[length] & 0xC0) == 0x80)
        length--;
    memset(line, 0, LABEL_BYTES);
    snprintf(line, LABEL_BYTES, "%.*s%s", (int)length, text, text[length] ? ending : "");
    utf8_make_printable(line);
    return length;
}

// Shortens the text until its image fits. Returns how many bytes of the text that image shows.
static size_t fit(TextPainter *painter, const char *text, TextStyle style, int max_width,
                  const char *ending, Image **image) {
    char line[LABEL_BYTES];
    size_t length = strnlen(text, LABEL_BYTES - sizeof ELLIPSIS);
    for (;;) {
        length = copy_start(line, text, length, ending);
        *image = render(painter, line, style);
        if (!*image || (*image)->width <= max_width || !length)
            return length;
        length = MIN(length - 1, length * (size_t)MAX(max_width, 0) / (size_t)(*image)->width);
    }
}

int text_painter_measure(TextPainter *painter, const char *text, TextStyle style, int max_width) {
    Image *image = NULL;
    fit(painter, text, style, max_width, ELLIPSIS, &image);
    return image ? image->width : 0;
}

void text_painter_write(TextPainter *painter, const char *text, TextStyle style, int max_width,
                        int left, int top) {
    Image *image = NULL;
    fit(painter, text, style, max_width, ELLIPSIS, &image);
    if (!image)
        return;
    top += (text_painter_line_height(painter, style) - image->height) / 2;
    overlay_add(painter->overlay, LAYER_WINDOW,
                (Mark){MARK_IMAGE,
                       {left, top},
                       {left + image->width, top + image->height},
                       .color = style.color,
                       .image = image});
}

const char *text_painter_break_line(TextPainter *painter, const char *text, TextStyle style,
                                    int max_width, char line[LABEL_BYTES]) {
    Image *image = NULL;
    size_t length = fit(painter, text, style, max_width, "", &image), word_end = length;
    while (text[length] && word_end && text[word_end] != ' ')
        word_end--;
    length = copy_start(line, text, word_end ? word_end : length, "");
    return text + length + (text[length] == ' ');
}

void text_painter_panel(TextPainter *painter, Rect rect, Color color) {
    overlay_add_box(painter->overlay, LAYER_WINDOW, rect,
                    text_painter_pixels(painter, PANEL_CORNER_RADIUS), 0, color);
}
