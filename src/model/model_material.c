#include "model/model_material.h"

#include "core/base/limit.h"
#include "model/image_file.h"
#include "model/path.h"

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

// With no height, the width is the length of a whole image file.
static Image *decode_embedded(const struct aiTexture *texture, Error *error) {
    if (texture->mHeight == 0)
        return image_decode(texture->pcData, texture->mWidth, texture->achFormatHint, error);
    if (MAX(texture->mWidth, texture->mHeight) > LIMIT_IMAGE_SIDE) {
        error_set(error, STATUS_BAD_INPUT, "the image is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
        return NULL;
    }
    Image *image = image_create((int)texture->mWidth, (int)texture->mHeight);
    for (size_t i = 0; image && i < image_area(image); i++) {
        struct aiTexel texel = texture->pcData[i];
        image->pixels[i] = (Color){texel.r, texel.g, texel.b, texel.a};
    }
    if (!image)
        fail_memory(error);
    return image;
}

// One that is missing, or in a format such as DDS, leaves *image NULL and is only a warning.
static bool load_texture(MaterialReader *reader, const char *name, Image **image, Error *error) {
    const struct aiTexture *embedded = find_embedded(reader->scene, name);
    char *path = embedded ? NULL : path_search_beside(reader->path, name);
    bool found = embedded || path;
    *image = embedded ? decode_embedded(embedded, error)
             : path   ? image_decode_file(path, error)
                      : NULL;
    free(path);
    if (*image)
        return true;
    if (found && image_format_is_read(embedded ? embedded->achFormatHint : name))
        return FAIL_AT(error, "texture '%s': ", name);
    Line warning = line_format("texture '%s' %s; a plain colour stands in for it", name,
                               found ? "cannot be read" : "is missing");
    text_printf(reader->warnings, "%s\n", warning.text);
    return true;
}

static bool find_texture(MaterialReader *reader, const char *name, Image **image, Error *error) {
    for (size_t i = 0; i < reader->textures.count; i++) {
        if (strcmp(reader->textures.items[i].name, name) == 0) {
            *image = reader->textures.items[i].image;
            return true;
        }
    }
    if (!load_texture(reader, name, image, error))
        return false;
    NamedTexture known = {strdup(name), *image};
    if (known.name && ARRAY_PUSH(&reader->textures, known))
        return true;
    free(known.name);
    return fail_memory(error);
}

static void set_uv_matrix(Surface *surface, const double matrix[2][3]) {
    memcpy(surface->uv_matrix, matrix, sizeof surface->uv_matrix);
}

// Assimp turns V upside down, and restates glTF's transform as one about the image's centre, which
// is wrong for an uneven scale. This takes the offset back out and follows KHR_texture_transform.
static void use_gltf_transform(Surface *surface, const struct aiUVTransform *transform) {
    double sine = sin((double)-transform->mRotation), cosine = cos((double)transform->mRotation);
    double x = transform->mScaling.x, y = transform->mScaling.y;
    double left = transform->mTranslation.x - x * (sine - cosine + 1) / 2;
    double top = y * (sine + cosine - 1) / 2 + 1 - y - transform->mTranslation.y;
    set_uv_matrix(surface, (const double[2][3]){{x * cosine, -y * sine, left + y * sine},
                                                {-x * sine, -y * cosine, top + y * cosine}});
}

// Scaled, then turned about the image's centre, then moved.
static void use_assimp_transform(Surface *surface, const struct aiUVTransform *transform) {
    double sine = sin((double)transform->mRotation), cosine = cos((double)transform->mRotation);
    double x = transform->mScaling.x, y = transform->mScaling.y;
    double left = transform->mTranslation.x + (1 - cosine + sine) / 2;
    double bottom = transform->mTranslation.y + (1 - sine - cosine) / 2;
    set_uv_matrix(surface, (const double[2][3]){{x * cosine, -y * sine, left},
                                                {-x * sine, -y * cosine, 1 - bottom}});
}

static Wrap wrap_of(enum aiTextureMapMode mode) {
    if (mode == aiTextureMapMode_Clamp || mode == aiTextureMapMode_Decal)
        return WRAP_CLAMP;
    return mode == aiTextureMapMode_Mirror ? WRAP_MIRROR : WRAP_REPEAT;
}

static bool read_texture(MaterialReader *reader, const struct aiMaterial *source, bool gltf,
                         Surface *surface, Error *error) {
    enum aiTextureType type = aiGetMaterialTextureCount(source, aiTextureType_DIFFUSE)
                                  ? aiTextureType_DIFFUSE
                                  : aiTextureType_BASE_COLOR;
    struct aiString name;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(source, type, 0, &name, NULL, &surface->uv_set, NULL, NULL, modes,
                             NULL) != aiReturn_SUCCESS ||
        !name.length)
        return true;
    surface->material.base.wrap[0] = wrap_of(modes[0]);
    surface->material.base.wrap[1] = wrap_of(modes[1]);
    struct aiUVTransform transform = {.mScaling = {1, 1}};
    unsigned floats = sizeof transform / sizeof(ai_real);
    bool transformed = aiGetMaterialFloatArray(source, _AI_MATKEY_UVTRANSFORM_BASE, type, 0,
                                               (ai_real *)&transform, &floats) == aiReturn_SUCCESS;
    (gltf && transformed ? use_gltf_transform : use_assimp_transform)(surface, &transform);
    return find_texture(reader, name.data, &surface->material.base.image, error);
}

// glTF's factors are linear, and everything in Picket is as the screen shows it.
static float shown(float value, bool linear) {
    double within = clamp(value, 0, 1);
    if (!linear || within == 1)
        return (float)within;
    return (float)(within <= 0.0031308 ? 12.92 * within : 1.055 * pow(within, 1 / 2.4) - 0.055);
}

static void read_gltf_rules(const struct aiMaterial *source, const char *alpha_mode, float alpha,
                            Material *material) {
    int two_sided = 0;
    float cutoff = DEFAULT_CUTOFF;
    aiGetMaterialIntegerArray(source, AI_MATKEY_TWOSIDED, &two_sided, NULL);
    aiGetMaterialFloatArray(source, AI_MATKEY_GLTF_ALPHACUTOFF, &cutoff, NULL);
    material->two_sided = two_sided;
    if (strcmp(alpha_mode, "OPAQUE") == 0)
        material->cutoff = 0;
    else if (strcmp(alpha_mode, "MASK") == 0)
        material->cutoff = cutoff > 0 ? cutoff / MAX(alpha, 1e-6f) : 0;
}

// Outside glTF and OBJ a texture replaces the colour. In OBJ it is multiplied by it, but exporters
// leave that colour black or unset.
static bool color_counts(const MaterialReader *reader, const struct aiMaterial *source,
                         struct aiColor4D color, bool textured) {
    struct aiString name = {0};
    aiGetMaterialString(source, AI_MATKEY_NAME, &name);
    bool grey = color.r == color.g && color.g == color.b;
    if (strcmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0 || !name.length)
        return !grey;
    return !textured || (string_ends_with(reader->path, ".obj") &&
                         !(grey && (color.r == 0 || color.r == ASSIMP_DEFAULT_GREY)));
}

// A cutoff above 1 cuts all, but it takes a texture for anything to be cut.
static bool give_blank_texture(Material *material, Error *error) {
    material->base.image = image_create(1, 1);
    return material->base.image || fail_memory(error);
}

bool surface_read(MaterialReader *reader, unsigned index, Surface *surface, Error *error) {
    *surface = (Surface){.material = material_default()};
    surface->material.two_sided = true;
    if (index >= reader->scene->mNumMaterials)
        return true;
    const struct aiMaterial *source = reader->scene->mMaterials[index];
    struct aiString alpha_mode;
    bool gltf =
        aiGetMaterialString(source, AI_MATKEY_GLTF_ALPHAMODE, &alpha_mode) == aiReturn_SUCCESS;
    if (!read_texture(reader, source, gltf, surface, error))
        return false;

    Material *material = &surface->material;
    struct aiColor4D color = {1, 1, 1, 1};
    aiGetMaterialColor(source, AI_MATKEY_COLOR_DIFFUSE, &color);
    if (gltf)
        read_gltf_rules(source, alpha_mode.data, color.a, material);
    if (gltf || color_counts(reader, source, color, material->base.image != NULL)) {
        material->color[0] = shown(color.r, gltf);
        material->color[1] = shown(color.g, gltf);
        material->color[2] = shown(color.b, gltf);
    }
    surface->linear_colors = gltf;
    return material->base.image || material->cutoff <= 1 || give_blank_texture(material, error);
}

static uint8_t to_byte(float value, bool linear) {
    return (uint8_t)lroundf(255 * shown(value, linear));
}

void surface_paint_vertex(const Surface *surface, const struct aiMesh *mesh, unsigned index,
                          Vertex *vertex) {
    bool has_set =
        surface->uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS && mesh->mTextureCoords[surface->uv_set];
    const struct aiVector3D *uvs = mesh->mTextureCoords[has_set ? surface->uv_set : 0];
    for (int i = 0; uvs && i < 2; i++) {
        const double *row = surface->uv_matrix[i];
        double coordinate = row[0] * uvs[index].x + row[1] * uvs[index].y + row[2];
        vertex->uv[i] = (float)clamp(coordinate, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE);
    }
    vertex->color = COLOR_WHITE;
    if (mesh->mColors[0]) {
        struct aiColor4D color = mesh->mColors[0][index];
        bool linear = surface->linear_colors;
        vertex->color = (Color){to_byte(color.r, linear), to_byte(color.g, linear),
                                to_byte(color.b, linear), 255};
    }
}
