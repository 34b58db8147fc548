#include "model/assimp/assimp_material.h"

#include "core/base/limit.h"
#include "model/path.h"
#include "model/primitive_builder.h"

#include <assimp/GltfMaterial.h>
#include <assimp/material.h>
#include <string.h>

// What Assimp gives a material that names no colour.
#define ASSIMP_DEFAULT_GREY 0.6f

static const char *last_part(const char *name) {
    const char *backslash = strrchr(name, '\\');
    return path_file_name(backslash ? backslash + 1 : name);
}

static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name) {
    if (name[0] == '*') {
        unsigned long index = strtoul(name + 1, NULL, 10);
        return index < scene->mNumTextures ? scene->mTextures[index] : NULL;
    }
    for (unsigned i = 0; i < scene->mNumTextures; i++)
        if (strcmp(last_part(scene->mTextures[i]->mFilename.data), last_part(name)) == 0)
            return scene->mTextures[i];
    return NULL;
}

// An embedded texture with a height of 0 is a whole image file, whose length is its width.
static bool read_image(MaterialReader *reader, const char *name, uint32_t *image, Error *error) {
    Textures *textures = &reader->textures;
    const struct aiTexture *embedded = find_embedded(reader->scene, name);
    if (!embedded)
        return textures_read_file(textures, name, image, error);
    if (embedded->mHeight == 0)
        return textures_read_bytes(textures, name, embedded->pcData, embedded->mWidth,
                                   embedded->achFormatHint, image, error);
    if (textures_find(textures, name, image))
        return true;
    if (MAX(embedded->mWidth, embedded->mHeight) > LIMIT_IMAGE_SIDE)
        return FAIL_INPUT(error, "texture '%.200s' is past the limit of " LIMIT_IMAGE_SIDE_TEXT,
                          name);
    Image *pixels = image_create((int)embedded->mWidth, (int)embedded->mHeight);
    for (size_t i = 0; pixels && i < image_area(pixels); i++) {
        struct aiTexel texel = embedded->pcData[i];
        pixels->pixels[i] = (Color){texel.r, texel.g, texel.b, texel.a};
    }
    return pixels ? textures_add(textures, name, pixels, image, error) : fail_memory(error);
}

static void set_uv_matrix(UvTransform *mapping, const double matrix[2][3]) {
    memcpy(mapping->matrix, matrix, sizeof mapping->matrix);
}

// Assimp turns V upside down, and restates glTF's transform as one about the image's centre, which
// is wrong for an uneven scale. This takes the offset back out and follows KHR_texture_transform.
static void use_gltf_transform(UvTransform *mapping, const struct aiUVTransform *transform) {
    double sine = sin((double)-transform->mRotation), cosine = cos((double)transform->mRotation);
    double x = transform->mScaling.x, y = transform->mScaling.y;
    double left = transform->mTranslation.x - x * (sine - cosine + 1) / 2;
    double top = y * (sine + cosine - 1) / 2 + 1 - y - transform->mTranslation.y;
    set_uv_matrix(mapping, (const double[2][3]){{x * cosine, -y * sine, left + y * sine},
                                                {-x * sine, -y * cosine, top + y * cosine}});
}

// Assimp's transform scales, then rotates about the image's centre, then translates.
static void use_assimp_transform(UvTransform *mapping, const struct aiUVTransform *transform) {
    double sine = sin((double)transform->mRotation), cosine = cos((double)transform->mRotation);
    double x = transform->mScaling.x, y = transform->mScaling.y;
    double left = transform->mTranslation.x + (1 - cosine + sine) / 2;
    double bottom = transform->mTranslation.y + (1 - sine - cosine) / 2;
    set_uv_matrix(mapping, (const double[2][3]){{x * cosine, -y * sine, left},
                                                {-x * sine, -y * cosine, 1 - bottom}});
}

static Wrap wrap_of(enum aiTextureMapMode mode) {
    if (mode == aiTextureMapMode_Clamp || mode == aiTextureMapMode_Decal)
        return WRAP_CLAMP;
    return mode == aiTextureMapMode_Mirror ? WRAP_MIRROR : WRAP_REPEAT;
}

// The state of converting one material.
typedef struct {
    MaterialReader *reader;
    const struct aiMaterial *source;
    bool is_gltf;
    ModelMaterial material;
} Conversion;

static bool read_texture(const Conversion *conversion, enum aiTextureType type, Texture *texture,
                         UvTransform *mapping, uint32_t *image, Error *error) {
    struct aiString name;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    struct aiUVTransform transform = {.mScaling = {1, 1}};
    unsigned floats = sizeof transform / sizeof(ai_real);
    bool transformed =
        aiGetMaterialFloatArray(conversion->source, _AI_MATKEY_UVTRANSFORM_BASE, type, 0,
                                (ai_real *)&transform, &floats) == aiReturn_SUCCESS;
    if (conversion->is_gltf && transformed)
        use_gltf_transform(mapping, &transform);
    else
        use_assimp_transform(mapping, &transform);
    if (aiGetMaterialTexture(conversion->source, type, 0, &name, NULL, &mapping->set, NULL, NULL,
                             modes, NULL) != aiReturn_SUCCESS ||
        !name.length)
        return true;
    *texture = (Texture){.wrap = {wrap_of(modes[0]), wrap_of(modes[1])}};
    return read_image(conversion->reader, name.data, image, error);
}

static float number_of(const Conversion *conversion, const char *key, unsigned type, unsigned index,
                       float otherwise) {
    aiGetMaterialFloatArray(conversion->source, key, type, index, &otherwise, NULL);
    return otherwise;
}

static void store_color(const Conversion *conversion, struct aiColor4D color, float stored[3]) {
    const float given[3] = {color.r, color.g, color.b};
    bool is_linear = conversion->is_gltf || conversion->reader->is_from_blender;
    for (int i = 0; i < 3; i++)
        stored[i] =
            is_linear ? linear_to_srgb(clamp(given[i], 0, 1)) : (float)clamp(given[i], 0, 1);
}

// Outside glTF and OBJ, a texture replaces the diffuse colour. In OBJ the two are multiplied, but
// exporters leave the colour black or unset, and Blender writes one that it does not itself show.
static bool uses_diffuse_color(const Conversion *conversion, struct aiColor4D color) {
    struct aiString name = {0};
    aiGetMaterialString(conversion->source, AI_MATKEY_NAME, &name);
    bool grey = color.r == color.g && color.g == color.b;
    if (strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0 || !name.length)
        return !grey;
    if (conversion->material.base_image == NO_INDEX)
        return true;
    bool is_obj = string_ends_with(conversion->reader->textures.model_path, ".obj");
    bool is_unset = grey && (color.r == 0 || color.r == ASSIMP_DEFAULT_GREY);
    return is_obj && !conversion->reader->is_from_blender && !is_unset;
}

static bool read_glow(Conversion *conversion, ImportedMaterial *imported, Error *error) {
    ModelMaterial *material = &conversion->material;
    struct aiColor4D color = {0};
    aiGetMaterialColor(conversion->source, AI_MATKEY_COLOR_EMISSIVE, &color);
    bool has_map = aiGetMaterialTextureCount(conversion->source, aiTextureType_EMISSIVE);
    // Outside glTF, a map takes the colour's place.
    if (has_map && !conversion->is_gltf)
        color = (struct aiColor4D){1, 1, 1, 1};
    if (!read_texture(conversion, aiTextureType_EMISSIVE, &material->look.glow_map, &imported->glow,
                      &material->glow_image, error))
        return false;
    if (!has_map || material->glow_image != NO_INDEX)
        store_color(conversion, color, material->look.glow);
    return true;
}

static bool read_opacity(Conversion *conversion, Error *error) {
    Textures *textures = &conversion->reader->textures;
    ModelMaterial *material = &conversion->material;
    uint32_t mask = NO_INDEX;
    if (!read_texture(conversion, aiTextureType_OPACITY, &(Texture){0}, &(UvTransform){0}, &mask,
                      error) ||
        (mask != NO_INDEX && mask != material->base_image &&
         !textures_add_mask(textures, material, mask, error)))
        return false;
    double opacity = clamp(number_of(conversion, AI_MATKEY_OPACITY, 1), 0, 1);
    bool has_mask = aiGetMaterialTextureCount(conversion->source, aiTextureType_OPACITY);
    if (conversion->reader->is_opacity_reversed)
        opacity = 1 - opacity;
    // With an opacity map, several exporters write 0 to mean that the map decides.
    material->look.opacity = has_mask && opacity < MIN_OPACITY ? 1 : (float)opacity;
    // Games keep gloss or team colour in an opaque material's alpha.
    if (!has_mask && textures_cutoff_hides_all(textures, material))
        material->look.cutoff = 0;
    return true;
}

static void read_gltf_rules(Conversion *conversion, const char *alpha_mode, float alpha) {
    Material *look = &conversion->material.look;
    int two_sided = 0, shading = 0;
    aiGetMaterialIntegerArray(conversion->source, AI_MATKEY_TWOSIDED, &two_sided, NULL);
    aiGetMaterialIntegerArray(conversion->source, AI_MATKEY_SHADING_MODEL, &shading, NULL);
    look->two_sided = two_sided;
    look->unlit = shading == aiShadingMode_NoShading;
    material_use_alpha(look, alpha_mode, alpha,
                       number_of(conversion, AI_MATKEY_GLTF_ALPHACUTOFF, DEFAULT_CUTOFF));
    const struct aiMaterial *source = conversion->source;
    material_use_transmission(
        look, (Transmission){number_of(conversion, AI_MATKEY_TRANSMISSION_FACTOR, 0),
                             number_of(conversion, AI_MATKEY_METALLIC_FACTOR, 1),
                             aiGetMaterialTexture(source, AI_MATKEY_TRANSMISSION_TEXTURE,
                                                  &(struct aiString){0}, NULL, NULL, NULL, NULL,
                                                  NULL, NULL) == aiReturn_SUCCESS,
                             aiGetMaterialTextureCount(source, aiTextureType_METALNESS) ||
                                 aiGetMaterialTextureCount(source, aiTextureType_UNKNOWN)});
}

static bool read_material(Conversion *conversion, ImportedMaterial *imported, Error *error) {
    const struct aiMaterial *source = conversion->source;
    Material *look = &conversion->material.look;
    struct aiString alpha_mode;
    conversion->is_gltf = imported->has_linear_vertices =
        aiGetMaterialString(source, AI_MATKEY_GLTF_ALPHAMODE, &alpha_mode) == aiReturn_SUCCESS;
    enum aiTextureType base = aiGetMaterialTextureCount(source, aiTextureType_DIFFUSE)
                                  ? aiTextureType_DIFFUSE
                                  : aiTextureType_BASE_COLOR;
    if (!read_texture(conversion, base, &look->base, &imported->base,
                      &conversion->material.base_image, error))
        return false;
    struct aiColor4D color = {1, 1, 1, 1};
    aiGetMaterialColor(source, AI_MATKEY_COLOR_DIFFUSE, &color);
    if (conversion->is_gltf || uses_diffuse_color(conversion, color))
        store_color(conversion, color, look->color);
    if (conversion->is_gltf)
        read_gltf_rules(conversion, alpha_mode.data, color.a);
    else if (!read_opacity(conversion, error))
        return false;
    struct aiString name = {0};
    aiGetMaterialString(source, AI_MATKEY_NAME, &name);
    textures_warn_of_cutoff(&conversion->reader->textures, &conversion->material, name.data,
                            conversion->is_gltf && strcmp(alpha_mode.data, "BLEND") == 0);
    return read_glow(conversion, imported, error);
}

void assimp_detect_reversed_opacity(MaterialReader *reader, bool is_trusted) {
    const struct aiScene *scene = reader->scene;
    float least = 1, most = 0;
    bool has_masks = false;
    for (unsigned i = 0; i < scene->mNumMeshes; i++) {
        unsigned index = scene->mMeshes[i]->mMaterialIndex;
        // glTF leaves no doubt about opacity.
        if (index >= scene->mNumMaterials ||
            aiGetMaterialString(scene->mMaterials[index], AI_MATKEY_GLTF_ALPHAMODE,
                                &(struct aiString){0}) == aiReturn_SUCCESS)
            continue;
        if (aiGetMaterialTextureCount(scene->mMaterials[index], aiTextureType_OPACITY)) {
            has_masks = true;
            continue;
        }
        float opacity =
            number_of(&(Conversion){.source = scene->mMaterials[index]}, AI_MATKEY_OPACITY, 1);
        least = MIN(least, opacity);
        most = MAX(most, opacity);
    }
    reader->is_opacity_reversed =
        least < MIN_OPACITY && (is_trusted ? most < MIN_OPACITY && !has_masks : most < 1);
    if (reader->is_opacity_reversed && is_trusted)
        model_warn(reader->textures.model,
                   "every material has an opacity of 0, so it would not show; it is drawn solid");
    else if (reader->is_opacity_reversed)
        model_ignore(reader->textures.model,
                     "transparency that would leave nothing solid; it is read as opacity");
}

const ImportedMaterial *assimp_read_material(MaterialReader *reader, unsigned index, Error *error) {
    for (size_t i = 0; i < reader->imported.count; i++)
        if (reader->imported.items[i].source == index)
            return &reader->imported.items[i];
    Model *model = reader->textures.model;
    ImportedMaterial imported = {.source = index, .material = (uint32_t)model->materials.count};
    Conversion conversion = {.reader = reader, .material = model_material_default()};
    conversion.material.look.two_sided = true;
    conversion.source =
        index < reader->scene->mNumMaterials ? reader->scene->mMaterials[index] : NULL;
    if (conversion.source && !read_material(&conversion, &imported, error))
        return NULL;
    if (ARRAY_PUSH(&model->materials, conversion.material) &&
        ARRAY_PUSH(&reader->imported, imported))
        return &reader->imported.items[reader->imported.count - 1];
    fail_memory(error);
    return NULL;
}

static void read_uv(const UvTransform *mapping, const struct aiMesh *mesh, unsigned index,
                    float uv[2]) {
    bool has_set =
        mapping->set < AI_MAX_NUMBER_OF_TEXTURECOORDS && mesh->mTextureCoords[mapping->set];
    const struct aiVector3D *uvs = mesh->mTextureCoords[has_set ? mapping->set : 0];
    if (uvs)
        transform_uv(mapping->matrix, uvs[index].x, uvs[index].y, uv);
}

void assimp_read_uv_and_color(const ImportedMaterial *imported, const struct aiMesh *mesh,
                              unsigned index, Vertex *vertex, float *glow_uv) {
    read_uv(&imported->base, mesh, index, vertex->uv);
    if (glow_uv)
        read_uv(&imported->glow, mesh, index, glow_uv);
    if (mesh->mColors[0]) {
        struct aiColor4D color = mesh->mColors[0][index];
        bool linear = imported->has_linear_vertices;
        vertex->color = (Color){color_byte(color.r, linear), color_byte(color.g, linear),
                                color_byte(color.b, linear), 255};
    }
}

// FBX does not say which channel of such a map counts, nor whether white is solid or clear.
void assimp_warn_of_opacity_maps(const MaterialReader *reader) {
    Model *model = reader->textures.model;
    for (size_t i = 0; i < reader->imported.count; i++) {
        const ImportedMaterial *imported = &reader->imported.items[i];
        const struct aiMaterial *source = imported->source < reader->scene->mNumMaterials
                                              ? reader->scene->mMaterials[imported->source]
                                              : NULL;
        if (!source || !aiGetMaterialTextureCount(source, aiTextureType_OPACITY) ||
            textures_cutoff_hides_all(&reader->textures,
                                      &model->materials.items[imported->material]))
            continue;
        struct aiString name = {0};
        double share = material_cut_share(model, imported->material);
        aiGetMaterialString(source, AI_MATKEY_NAME, &name);
        if (share > 0.5)
            model_warn(model,
                       "the opacity map of material '%.200s' cuts away %.0f%% of its surface; if "
                       "that is not meant, invert the map or take it off",
                       name.data, 100 * share);
    }
}
