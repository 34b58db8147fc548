#include "model/linear_mixing.h"

// To multiply by 0 or 1 is the same in any encoding.
static bool has_fraction(const float color[3]) {
    bool found = false;
    for (int i = 0; i < 3; i++)
        found |= color[i] != 0 && color[i] != 1;
    return found;
}

static bool is_same_rgb(Color a, Color b) {
    return a.r == b.r && a.g == b.g && a.b == b.b;
}

static bool needs_linear_mixing(const Model *model, const Primitive *primitive) {
    const ModelMaterial *material = &model->materials.items[primitive->material];
    const Vertex *vertices = model->vertices.items + primitive->vertices.first;
    const uint32_t *corners = model->corners.items + 3ul * primitive->triangles.first;
    bool is_tinted = false;
    for (uint32_t i = 0; i < primitive->triangles.count; i++, corners += 3) {
        Color first = vertices[corners[0]].color;
        if (!is_same_rgb(first, vertices[corners[1]].color) ||
            !is_same_rgb(first, vertices[corners[2]].color))
            return true;
        is_tinted |= !is_same_rgb(first, COLOR_WHITE);
    }
    int factors =
        is_tinted + (material->base_image != NO_INDEX) + has_fraction(material->look.color);
    return factors > 1 || (material->glow_image != NO_INDEX && has_fraction(material->look.glow));
}

void model_mix_linearly(Model *model) {
    for (size_t i = 0; i < model->primitives.count; i++) {
        Material *look = &model->materials.items[model->primitives.items[i].material].look;
        look->mixes_linearly =
            look->mixes_linearly || needs_linear_mixing(model, &model->primitives.items[i]);
    }
}
