#include "core/scene/material.h"

#include "core/scene/sheet.h"
#include "core/scene/vector.h"

Material material_default(void) {
    return (Material){.color = {1, 1, 1}, .cutoff = DEFAULT_CUTOFF, .opacity = 1};
}

static int nearest_texel(double coordinate, Wrap wrap, int size) {
    if (wrap == WRAP_REPEAT)
        coordinate -= floor(coordinate);
    else if (wrap == WRAP_MIRROR)
        coordinate = 1 - fabs(coordinate - 2 * floor(coordinate / 2) - 1);
    return (int)clamp(coordinate * size, 0, size - 1);
}

Color texture_texel_at(const Texture *texture, double u, double v) {
    const Image *image = texture->image;
    Rect frame = texture->frame;
    if (!rect_is_empty(frame)) {
        bool is_opaque =
            sheet_is_opaque(image, frame.left + nearest_texel(u, WRAP_CLAMP, rect_width(frame)),
                            frame.top + nearest_texel(v, WRAP_CLAMP, rect_height(frame)));
        return is_opaque ? COLOR_WHITE : (Color){0};
    }
    return image ? image_at(image, nearest_texel(u, texture->wrap[0], image->width),
                            nearest_texel(v, texture->wrap[1], image->height))
                 : COLOR_WHITE;
}

bool material_cuts_out(const Material *material, double u, double v, double alpha) {
    if (material->vertex_alpha == VERTEX_ALPHA_OF_OPACITY &&
        material->opacity * alpha < MIN_OPACITY)
        return true;
    float texel = (float)texture_texel_at(&material->base, u, v).a / 255;
    double tested = material->vertex_alpha == VERTEX_ALPHA_OF_TEXEL ? texel * alpha : texel;
    return tested < material->cutoff;
}
