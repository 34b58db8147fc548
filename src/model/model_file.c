// Carries a mesh from the contained process to this one.
#include "model/model_file.h"

#include "core/base/limit.h"
#include "model/image_file.h"
#include "model/model_import.h"

#include <string.h>

#define NO_TEXTURE UINT32_MAX

typedef struct {
    uint32_t vertices, triangles, parts, warning_bytes;
} Counts;

// With the pointer replaced by the first part that has the same texture; if that is this part, the
// image follows.
typedef struct {
    uint32_t first, count, texture_part, wrap[2], two_sided;
    float color[3], cutoff;
} PackedPart;

bool model_is_named(const char *path) {
    static const char *const endings[] = {".gltf", ".glb", ".obj", ".fbx",
                                          ".dae",  ".stl", ".ply", NULL};
    return string_ends_with_any(path, endings);
}

static void pack_part(const Mesh *mesh, uint32_t index, Text *output) {
    const MeshPart *part = &mesh->parts[index];
    const Material *material = &part->material;
    PackedPart packed = {part->first,
                         part->count,
                         material->base.image ? 0 : NO_TEXTURE,
                         {material->base.wrap[0], material->base.wrap[1]},
                         material->two_sided,
                         {material->color[0], material->color[1], material->color[2]},
                         material->cutoff};
    while (material->base.image &&
           mesh->parts[packed.texture_part].material.base.image != material->base.image)
        packed.texture_part++;
    text_add_bytes(output, &packed, sizeof packed);
    if (material->base.image && packed.texture_part == index)
        image_pack(material->base.image, output);
}

// The process ends straight afterwards, so nothing is freed.
static bool import_and_pack(const char *path, Text *output, Error *error) {
    Text warnings = {0};
    const Mesh *mesh = model_import(path, &warnings, error);
    if (!mesh)
        return false;
    Counts counts = {mesh->vertex_count, mesh->triangle_count, mesh->part_count,
                     (uint32_t)warnings.length};
    text_add_bytes(output, &counts, sizeof counts);
    text_add_bytes(output, mesh->vertices, counts.vertices * sizeof *mesh->vertices);
    text_add_bytes(output, mesh->triangles, counts.triangles * sizeof *mesh->triangles);
    for (uint32_t i = 0; i < counts.parts; i++)
        pack_part(mesh, i, output);
    text_add_bytes(output, warnings.bytes, warnings.length);
    return true;
}

static bool unpack_part(Unpacker *unpacker, Mesh *mesh, uint32_t index) {
    PackedPart packed;
    if (!unpack(unpacker, &packed, 1, sizeof packed) || packed.first > mesh->triangle_count ||
        packed.count > mesh->triangle_count - packed.first ||
        MAX(packed.wrap[0], packed.wrap[1]) > WRAP_MIRROR)
        return false;
    Image *texture = NULL;
    if (packed.texture_part == index)
        texture = image_unpack(unpacker);
    else if (packed.texture_part < index)
        texture = image_retain(mesh->parts[packed.texture_part].material.base.image);
    Material material = {.color = {packed.color[0], packed.color[1], packed.color[2]},
                         .base = {.image = texture, .wrap = {packed.wrap[0], packed.wrap[1]}},
                         .cutoff = packed.cutoff,
                         .opacity = 1,
                         .two_sided = packed.two_sided};
    mesh->parts[index] = (MeshPart){packed.first, packed.count, material};
    return texture || packed.texture_part == NO_TEXTURE;
}

static bool is_sound(const Mesh *mesh) {
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            if (mesh->triangles[i][corner] >= mesh->vertex_count ||
                !(vec3_length(mesh_corner(mesh, i, corner)) <= 2 * LIMIT_MAGNITUDE))
                return false;
    return true;
}

static Mesh *unpack_mesh(Unpacker *unpacker) {
    Counts counts;
    if (!unpack(unpacker, &counts, 1, sizeof counts) || !counts.parts || !counts.triangles ||
        MAX(counts.vertices, MAX(counts.triangles, counts.parts)) > unpacker->left)
        return NULL;
    Mesh *mesh = mesh_create(counts.vertices, counts.triangles, counts.parts);
    unpacker->lacks_memory = !mesh;
    bool whole = mesh &&
                 unpack(unpacker, mesh->vertices, counts.vertices, sizeof *mesh->vertices) &&
                 unpack(unpacker, mesh->triangles, counts.triangles, sizeof *mesh->triangles);
    for (uint32_t i = 0; whole && i < counts.parts; i++)
        whole = unpack_part(unpacker, mesh, i);
    if (whole && unpacker->left == counts.warning_bytes && is_sound(mesh))
        return mesh;
    mesh_release(mesh);
    return NULL;
}

static void pass_on_warnings(const char *path, const char *lines, const Listener *listener) {
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        listener_warning(listener, line_format("warning: %s: %.*s", path, (int)length, lines).text);
        lines += length + (lines[length] == '\n');
    }
}

Mesh *model_load(const char *path, const Listener *listener, Error *error) {
    Text packed = {0};
    Mesh *mesh = NULL;
    if (contain_run(import_and_pack, path, listener, &packed, error)) {
        Unpacker unpacker = {.at = packed.bytes, .left = packed.length};
        mesh = unpack_mesh(&unpacker);
        if (mesh) {
            mesh_finish(mesh);
            pass_on_warnings(path, unpacker.at, listener);
        } else {
            unpack_report(&unpacker, path, "model", error);
        }
    }
    text_free(&packed);
    return mesh;
}
