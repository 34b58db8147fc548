#include "model/textures.h"

#include "model/image/image_file.h"
#include "model/path.h"

#include <string.h>

bool textures_find(const Textures *textures, const char *name, uint32_t *image) {
    uint32_t index = names_find(&textures->names, name);
    *image = index < textures->images.count ? textures->images.items[index] : NO_INDEX;
    return index != NO_NAME;
}

bool textures_add(Textures *textures, const char *name, Image *pixels, uint32_t *image,
                  Error *error) {
    Model *model = textures->model;
    *image = pixels ? (uint32_t)model->images.count : NO_INDEX;
    if (pixels && !ARRAY_PUSH(&model->images, pixels)) {
        image_release(pixels);
        return fail_memory(error);
    }
    return (ARRAY_PUSH(&textures->images, *image) || fail_memory(error)) &&
           names_add(&textures->names, name, error);
}

// Looks for the same picture in another format: for a.dds, a.png and then a.dds.png, and so on.
// Returns a path to free, or NULL.
static char *find_other_format(const Textures *textures, const char *name) {
    static const char *const endings[] = {"png", "jpg", "jpeg", "tga"};
    const char *dot = strrchr(path_file_name(name), '.');
    char *found = NULL;
    for (size_t i = 0; dot && !found && i < 2 * COUNT_OF(endings); i++) {
        int kept = (int)(i % 2 ? strlen(name) : (size_t)(dot - name));
        char *other = string_printf("%.*s.%s", kept, name, endings[i / 2]);
        found = other ? path_search_beside(textures->model_path, other) : NULL;
        free(other);
    }
    return found;
}

// For a texture that cannot be used, adds the same picture in another format, or else no image.
static bool add_substitute(Textures *textures, const char *name, const char *problem,
                           uint32_t *image, Error *error) {
    char *path = find_other_format(textures, name);
    if (path)
        model_note_file(textures->model, path);
    Image *pixels = path ? image_decode_file(path, error) : NULL;
    if (pixels)
        model_ignore(textures->model, "texture '%.200s', for which '%.200s' stands in", name,
                     path_file_name(path));
    else
        model_warn(textures->model, "texture '%.200s' is %s; a plain colour stands in for it", name,
                   problem);
    free(path);
    return textures_add(textures, name, pixels, image, error);
}

static bool add_decoded(Textures *textures, const char *name, Image *pixels, const char *format,
                        uint32_t *image, Error *error) {
    if (pixels)
        return textures_add(textures, name, pixels, image, error);
    if (error->out_of_memory || image_format_is_supported(format))
        return FAIL_AT(error, "texture '%.200s': ", name);
    return add_substitute(textures, name, "in a format that cannot be read", image, error);
}

bool textures_read_file(Textures *textures, const char *name, uint32_t *image, Error *error) {
    if (textures_find(textures, name, image))
        return true;
    char *path = path_search_beside(textures->model_path, name);
    if (!path)
        return add_substitute(textures, name, "missing", image, error);
    model_note_file(textures->model, path);
    bool added = add_decoded(textures, name, image_decode_file(path, error), path, image, error);
    free(path);
    return added;
}

bool textures_read_bytes(Textures *textures, const char *name, const void *bytes, size_t length,
                         const char *format, uint32_t *image, Error *error) {
    return textures_find(textures, name, image) ||
           add_decoded(textures, name, image_decode(bytes, length, format, error), format, image,
                       error);
}

static bool has_alpha_between(const Image *image, double low, double high) {
    for (size_t i = 0; i < image_area(image); i++)
        if (image->pixels[i].a >= low && image->pixels[i].a <= high)
            return true;
    return false;
}

// Returns the texel of `image` at the same texture coordinates as texel x, y of `frame`.
static Color texel_under(const Image *image, const Image *frame, int x, int y) {
    return image_at(image, x * image->width / frame->width, y * image->height / frame->height);
}

bool textures_add_mask(Textures *textures, ModelMaterial *material, uint32_t mask, Error *error) {
    uint32_t base = material->base_image;
    Line name = line_format("image %u through image %u", base, mask);
    if (textures_find(textures, name.text, &material->base_image))
        return true;
    Image *const *images = textures->model->images.items;
    const Image *alphas = images[mask], *colors = base == NO_INDEX ? alphas : images[base];
    Image *merged =
        image_create(MAX(colors->width, alphas->width), MAX(colors->height, alphas->height));
    if (!merged)
        return fail_memory(error);
    bool has_alpha = has_alpha_between(alphas, 0, UINT8_MAX - 1);
    for (int y = 0; y < merged->height; y++) {
        for (int x = 0; x < merged->width; x++) {
            Color *texel = &image_row(merged, y)[x], cover = texel_under(alphas, merged, x, y);
            *texel = base == NO_INDEX ? COLOR_WHITE : texel_under(colors, merged, x, y);
            texel->a = (uint8_t)(has_alpha ? cover.a : (cover.r + cover.g + cover.b) / 3);
        }
    }
    return textures_add(textures, name.text, merged, &material->base_image, error);
}

bool textures_cutoff_hides_all(const Textures *textures, const ModelMaterial *material) {
    return material->base_image != NO_INDEX &&
           !has_alpha_between(textures->model->images.items[material->base_image],
                              UINT8_MAX * material->look.cutoff, UINT8_MAX);
}

void textures_warn_of_cutoff(const Textures *textures, const ModelMaterial *material,
                             const char *name, bool blends) {
    // More than one translucent texel in this many is more than the soft edge of a leaf has.
    const size_t texels_per_faint_one = 10;
    const int nearly_clear = 8, nearly_opaque = 247;
    if (material->base_image == NO_INDEX || material->look.cutoff <= 0 ||
        material->look.opacity < MIN_OPACITY)
        return;
    const Image *image = textures->model->images.items[material->base_image];
    size_t faint = 0;
    for (size_t i = 0; blends && i < image_area(image); i++)
        faint += image->pixels[i].a > nearly_clear && image->pixels[i].a < nearly_opaque;
    if (textures_cutoff_hides_all(textures, material))
        model_warn(textures->model,
                   "material '%.200s' does not show: every texel's alpha is under its cutoff",
                   name);
    else if (faint > image_area(image) / texels_per_faint_one)
        model_warn(textures->model,
                   "material '%.200s' has partly clear texels, which are cut out at a half and not "
                   "blended",
                   name);
}

void textures_free(Textures *textures) {
    names_free(&textures->names);
    ARRAY_FREE(&textures->images);
}

ModelMaterial model_material_default(void) {
    return (ModelMaterial){material_default(), NO_INDEX, NO_INDEX};
}

void material_use_alpha(Material *material, const char *mode, double alpha, double cutoff) {
    material->cutoff = 0;
    if (strcmp(mode, "BLEND") == 0) {
        material->cutoff = DEFAULT_CUTOFF;
        material->opacity = (float)clamp(alpha, 0, 1);
    } else if (strcmp(mode, "MASK") == 0 && cutoff > 0) {
        // The test is on the texel's alpha alone, so the factor is divided out. No texel passes a
        // cutoff above 1.
        material->cutoff = (float)lesser(cutoff / greater(alpha, 1e-6), 2);
        material->opacity = material->cutoff > 1 ? 0 : 1;
    }
}

void material_use_transmission(Material *material, Transmission transmission) {
    // Picket has no refraction, so glass that let all light through would be invisible.
    const double max_transmitted = 0.7;
    // A map mostly keeps the frame of a pane solid, and metal lets no light through.
    double share = clamp(transmission.factor, 0, 1) * (transmission.has_map ? 0.5 : 1);
    if (!transmission.has_metalness_map)
        share *= 1 - clamp(transmission.metalness, 0, 1);
    material->opacity *= (float)(1 - max_transmitted * share);
}

double material_cut_share(const Model *model, uint32_t material) {
    enum { SAMPLES = 4096 };
    Material look = model->materials.items[material].look;
    uint32_t image = model->materials.items[material].base_image;
    look.base.image = image == NO_INDEX ? NULL : model->images.items[image];
    double whole = 0, cut = 0;
    for (size_t i = 0; look.base.image && i < model->primitives.count; i++) {
        const Primitive *primitive = &model->primitives.items[i];
        const Vertex *vertices = model->vertices.items + primitive->vertices.first;
        for (int sample = 0; primitive->material == material && sample < SAMPLES; sample++) {
            size_t triangle =
                primitive->triangles.first + (size_t)sample * primitive->triangles.count / SAMPLES;
            const Vertex *a = &vertices[model->corners.items[3 * triangle]],
                         *b = &vertices[model->corners.items[3 * triangle + 1]],
                         *c = &vertices[model->corners.items[3 * triangle + 2]];
            // Multiples of two irrational numbers spread evenly over the triangle.
            double reach = sqrt(fmod(sample * sqrt(2), 1)),
                   to_b = reach * fmod(sample * sqrt(3), 1), to_c = reach - to_b;
            double area =
                primitive->triangles.count *
                vec3_length(vec3_cross(vec3_sub(vec3_from(b->position), vec3_from(a->position)),
                                       vec3_sub(vec3_from(c->position), vec3_from(a->position))));
            whole += area;
            cut += area * material_cuts_out(
                              &look, a->uv[0] * (1 - reach) + b->uv[0] * to_b + c->uv[0] * to_c,
                              a->uv[1] * (1 - reach) + b->uv[1] * to_b + c->uv[1] * to_c, 1);
        }
    }
    return whole > 0 ? cut / whole : 0;
}
