#include "model/gltf/gltf_material.h"

#include "model/gltf/gltf_buffer.h"

#include <stdio.h>
#include <string.h>

enum { NEAREST = 9728, CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

static bool read_image(Gltf *gltf, const json_t *reference, uint32_t *image, Error *error) {
    size_t index = 0, stride = 0;
    const json_t *json = gltf_find(gltf, "images", reference, &index, error);
    if (!json)
        return false;
    const char *uri = gltf_text(json, "uri", NULL);
    if (uri && !string_starts_with(uri, "data:"))
        return textures_read_file(&gltf->textures, uri, image, error);
    char name[32], format[64];
    snprintf(name, sizeof name, "images[%zu]", index);
    snprintf(format, sizeof format, "%.*s", uri ? (int)strcspn(uri, ";,") : 60,
             uri ? uri : gltf_text(json, "mimeType", ""));
    if (textures_find(&gltf->textures, name, image))
        return true;
    Block block;
    if (uri ? !gltf_decode_data(uri, &block, error)
            : !gltf_view(gltf, json_object_get(json, "bufferView"), &block, &stride, error))
        return FAIL_AT(error, "%s: ", name);
    bool read =
        textures_read_bytes(&gltf->textures, name, block.bytes, block.length, format, image, error);
    if (uri)
        free(block.owned);
    return read;
}

static Wrap wrap_of(double mode) {
    if (mode == CLAMP_TO_EDGE)
        return WRAP_CLAMP;
    return mode == MIRRORED_REPEAT ? WRAP_MIRROR : WRAP_REPEAT;
}

static bool read_sampler(const Gltf *gltf, const json_t *reference, Texture *texture,
                         Error *error) {
    const json_t *json =
        reference ? gltf_find(gltf, "samplers", reference, &(size_t){0}, error) : NULL;
    *texture = (Texture){
        .wrap = {wrap_of(gltf_number(json, "wrapS", 0)), wrap_of(gltf_number(json, "wrapT", 0))},
        .nearest_mag = gltf_number(json, "magFilter", 0) == NEAREST,
        .nearest_min = gltf_number(json, "minFilter", 0) == NEAREST};
    return json || !reference;
}

// KHR_texture_transform scales, then rotates, then translates.
static bool read_mapping(const json_t *use, UvMapping *mapping, Error *error) {
    const json_t *transform = gltf_extension(use, "KHR_texture_transform");
    float offset[2] = {0, 0}, scale[2] = {1, 1};
    if (!gltf_floats(transform, "offset", 2, offset, error) ||
        !gltf_floats(transform, "scale", 2, scale, error))
        return false;
    double angle = gltf_number(transform, "rotation", 0), sine = sin(angle), cosine = cos(angle);
    *mapping = (UvMapping){0,
                           {{scale[0] * cosine, scale[1] * sine, offset[0]},
                            {-scale[0] * sine, scale[1] * cosine, offset[1]}}};
    return gltf_size(use, "texCoord", &mapping->set, error) &&
           gltf_size(transform, "texCoord", &mapping->set, error);
}

static bool read_texture(Gltf *gltf, const json_t *use, Texture *texture, UvMapping *mapping,
                         uint32_t *image, Error *error) {
    size_t index = 0;
    if (!read_mapping(use, mapping, error))
        return false;
    if (!use)
        return true;
    const json_t *json = gltf_find(gltf, "textures", json_object_get(use, "index"), &index, error);
    if (!json)
        return false;
    const json_t *source = json_object_get(json, "source");
    source = source ? source : json_object_get(gltf_extension(json, "EXT_texture_webp"), "source");
    if (!source && !gltf->has_warned_of_textures)
        model_warn(gltf->model, "textures in a format such as KTX2 or AVIF cannot be read; plain "
                                "colours stand in for them");
    return (read_sampler(gltf, json_object_get(json, "sampler"), texture, error) &&
            (!source || read_image(gltf, source, image, error))) ||
           FAIL_AT(error, "textures[%zu]: ", index);
}

static bool read_glow(Gltf *gltf, const json_t *json, GltfMaterial *known, ModelMaterial *material,
                      Error *error) {
    Material *look = &material->look;
    const json_t *map = json_object_get(json, "emissiveTexture");
    double strength =
        gltf_number(gltf_extension(json, "KHR_materials_emissive_strength"), "emissiveStrength", 1);
    if (!gltf_floats(json, "emissiveFactor", 3, look->glow, error))
        return false;
    for (int i = 0; i < 3; i++)
        look->glow[i] = linear_to_srgb(look->glow[i] * strength);
    if (material_glows(look) &&
        !read_texture(gltf, map, &look->glow_map, &known->glow, &material->glow_image, error))
        return false;
    // If the emissive map cannot be read, the factor alone would make the whole surface glow.
    if (map && material->glow_image == NO_INDEX)
        memset(look->glow, 0, sizeof look->glow);
    return true;
}

static void use_transmission(const json_t *json, Material *look) {
    const json_t *transmission = gltf_extension(json, "KHR_materials_transmission");
    const json_t *metal = json_object_get(json, "pbrMetallicRoughness");
    material_use_transmission(
        look, (Transmission){gltf_number(transmission, "transmissionFactor", 0),
                             gltf_number(metal, "metallicFactor", 1),
                             json_object_get(transmission, "transmissionTexture") != NULL,
                             json_object_get(metal, "metallicRoughnessTexture") != NULL});
}

static void note_unused_maps(Model *model, const json_t *json) {
    if (json_object_get(json, "normalTexture"))
        model_ignore(model, "normal maps");
    if (json_object_get(json, "occlusionTexture"))
        model_ignore(model, "occlusion maps");
    if (json_object_get(json_object_get(json, "pbrMetallicRoughness"), "metallicRoughnessTexture"))
        model_ignore(model, "metalness and roughness maps");
}

static bool read_material(Gltf *gltf, const json_t *json, GltfMaterial *known, Error *error) {
    ModelMaterial material = model_material_default();
    Material *look = &material.look;
    const json_t *glossy = gltf_extension(json, "KHR_materials_pbrSpecularGlossiness");
    const json_t *base = glossy ? glossy : json_object_get(json, "pbrMetallicRoughness");
    const char *mode = gltf_text(json, "alphaMode", "OPAQUE");
    float color[4] = {1, 1, 1, 1};
    look->two_sided = json_is_true(json_object_get(json, "doubleSided"));
    look->unlit = gltf_extension(json, "KHR_materials_unlit") != NULL;
    if (!gltf_floats(base, glossy ? "diffuseFactor" : "baseColorFactor", 4, color, error) ||
        !read_texture(gltf, json_object_get(base, glossy ? "diffuseTexture" : "baseColorTexture"),
                      &look->base, &known->base, &material.base_image, error) ||
        (!look->unlit && !read_glow(gltf, json, known, &material, error)))
        return false;
    for (int i = 0; i < 3; i++)
        look->color[i] = linear_to_srgb(clamp(color[i], 0, 1));
    material_use_alpha(look, mode, color[3], gltf_number(json, "alphaCutoff", DEFAULT_CUTOFF));
    use_transmission(json, look);
    note_unused_maps(gltf->model, json);
    textures_warn_of_cutoff(&gltf->textures, &material, gltf_text(json, "name", ""),
                            strcmp(mode, "BLEND") == 0);
    if (strcmp(mode, "BLEND") == 0)
        known->vertex_alpha = VERTEX_ALPHA_OF_OPACITY;
    else
        known->vertex_alpha = look->cutoff > 0 ? VERTEX_ALPHA_OF_TEXEL : VERTEX_ALPHA_UNUSED;
    known->material = (uint32_t)gltf->model->materials.count + 1;
    return ARRAY_PUSH(&gltf->model->materials, material) || fail_memory(error);
}

GltfMaterial *gltf_material(Gltf *gltf, const json_t *reference, Error *error) {
    size_t index = gltf_count(gltf, "materials");
    const json_t *json = reference ? gltf_find(gltf, "materials", reference, &index, error) : NULL;
    if (reference && !json)
        return NULL;
    GltfMaterial *known = &gltf->materials[index];
    if (known->material || read_material(gltf, json, known, error))
        return known;
    error_prepend(error, "materials[%zu]: ", index);
    return NULL;
}

bool gltf_material_index(Gltf *gltf, GltfMaterial *material, bool has_alpha, uint32_t *index,
                         Error *error) {
    *index = material->material - 1;
    if (!has_alpha || material->vertex_alpha == VERTEX_ALPHA_UNUSED)
        return true;
    if (!material->with_alpha) {
        ModelMaterial copy = gltf->model->materials.items[*index];
        copy.look.vertex_alpha = material->vertex_alpha;
        if (!ARRAY_PUSH(&gltf->model->materials, copy))
            return fail_memory(error);
        material->with_alpha = (uint32_t)gltf->model->materials.count;
    }
    *index = material->with_alpha - 1;
    return true;
}
