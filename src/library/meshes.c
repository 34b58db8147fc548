// The mesh functions of picket.h, which check and copy the host's arrays.
#include "library/world.h"

#include "core/base/assertion.h"
#include "core/base/limit.h"
#include "core/scene/mesh_journal.h"
#include "core/silhouette/outline_mesh.h"

#include <string.h>

PicketMeshOptions picket_mesh_options(void) {
    return (PicketMeshOptions){.cutoff = DEFAULT_CUTOFF};
}

static size_t corner_count(const PicketMeshOptions *options, const uint16_t *indices_16) {
    return options->indices || indices_16 ? options->index_count : options->vertex_count;
}

static PicketStatus check_options(PicketWorld *world, const PicketMeshOptions *options,
                                  const uint16_t *indices_16) {
    if (!world || !options || !reserved_is_zero(options->reserved))
        return BAD_ARGUMENT(world, NULL_OR_RESERVED);
    TRY(world_enter(world));
    size_t corners = corner_count(options, indices_16);
    if (!options->positions || !options->vertex_count || !corners || corners % 3)
        return BAD_ARGUMENT(
            world,
            "a mesh needs positions and whole triangles; it has %zu vertices and %zu corners",
            options->positions ? options->vertex_count : 0, corners);
    if (MAX(corners, options->vertex_count) > 3ul * LIMIT_TRIANGLES)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the mesh is past the limit of " LIMIT_TRIANGLES_TEXT);
    if (!options->cutout_pixels)
        return PICKET_OK;
    if (!options->uvs || MIN(options->cutout_width, options->cutout_height) < 1 ||
        !isfinite(options->cutoff))
        return BAD_ARGUMENT(world, "a cut-out needs uvs, a size and a finite cutoff");
    if (MAX(options->cutout_width, options->cutout_height) > LIMIT_IMAGE_SIDE)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the cut-out is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    return PICKET_OK;
}

static PicketStatus copy_geometry(PicketWorld *world, const PicketMeshOptions *options,
                                  const uint16_t *indices_16, Mesh *mesh) {
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        Vertex *vertex = &mesh->vertices[i];
        vertex->color = COLOR_WHITE;
        if (!read_in_range(options->positions, options->position_stride, i, vertex->position, 3) ||
            (options->cutout_pixels &&
             !read_in_range(options->uvs, options->uv_stride, i, vertex->uv, 2)))
            return BAD_ARGUMENT(world, BAD_VERTEX, i);
    }
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        uint32_t vertex = i;
        if (indices_16)
            vertex = indices_16[i];
        else if (options->indices)
            vertex = options->indices[i];
        mesh->triangles[i / 3][i % 3] = vertex;
        if (vertex >= mesh->vertex_count)
            return BAD_ARGUMENT(world, "index %u is %u, and there are %u vertices", i, vertex,
                                mesh->vertex_count);
    }
    return PICKET_OK;
}

static bool copy_material(const PicketMeshOptions *options, Mesh *mesh) {
    Wrap wrap = options->cutout_clamped ? WRAP_CLAMP : WRAP_REPEAT;
    Material material = {.base.wrap = {wrap, wrap}, .opacity = 1, .two_sided = options->two_sided};
    if (options->cutout_pixels) {
        Image *image = image_create(options->cutout_width, options->cutout_height);
        if (!image)
            return false;
        memcpy(image->pixels, options->cutout_pixels, image_area(image) * sizeof(Color));
        material.base.image = image;
        material.cutoff = options->cutoff;
    }
    mesh->parts[0] = (MeshPart){0, mesh->triangle_count, material};
    return true;
}

static PicketStatus fill_and_add(PicketWorld *world, const PicketMeshOptions *options,
                                 const uint16_t *indices_16, Mesh *mesh, PicketMesh *id) {
    TRY(copy_geometry(world, options, indices_16, mesh));
    if (!copy_material(options, mesh))
        return NO_MEMORY(world);
    mesh_finish(mesh);
    return world_add_mesh(world, mesh, id);
}

PicketStatus picket_mesh_create_16(PicketWorld *world, const PicketMeshOptions *options,
                                   const uint16_t *indices, PicketMesh *mesh) {
    if (!mesh)
        return BAD_ARGUMENT(world, NULL_OR_RESERVED);
    *mesh = 0;
    TRY(check_options(world, options, indices));
    Mesh *own = mesh_create((uint32_t)options->vertex_count,
                            (uint32_t)(corner_count(options, indices) / 3), 1);
    PicketStatus status = own ? fill_and_add(world, options, indices, own, mesh) : NO_MEMORY(world);
    mesh_release(own);
    return status;
}

PicketStatus picket_mesh_create(PicketWorld *world, const PicketMeshOptions *options,
                                PicketMesh *mesh) {
    return picket_mesh_create_16(world, options, NULL, mesh);
}

PicketStatus picket_mesh_update_range(PicketWorld *world, PicketMesh mesh, size_t first,
                                      size_t count, const float *positions, size_t stride) {
    uint32_t index = 0;
    TRY(world_find_deformable(world, mesh, &index));
    Mesh *own = world->scene.meshes.items[index];
    if (first > own->vertex_count || count > own->vertex_count - first)
        return BAD_ARGUMENT(world, "the range is %zu vertices from %zu, and the mesh has %u", count,
                            first, own->vertex_count);
    if (!count)
        return PICKET_OK;
    if (!positions)
        return BAD_ARGUMENT(world, "the positions are NULL");
    for (size_t i = 0; i < count; i++)
        if (!read_in_range(positions, stride, i, (float[3]){0}, 3))
            return BAD_ARGUMENT(world, BAD_VERTEX, (uint32_t)(first + i));
    for (size_t i = 0; i < count; i++)
        read_in_range(positions, stride, i, own->vertices[first + i].position, 3);
    mesh_note_move(own, (VertexRange){(uint32_t)first, (uint32_t)(first + count)});
    world_note_deformed(world, index);
    return PICKET_OK;
}

PicketStatus picket_mesh_update(PicketWorld *world, PicketMesh mesh, const float *positions,
                                size_t stride) {
    uint32_t index = 0;
    if (!positions)
        return BAD_ARGUMENT(world, "the positions are NULL");
    TRY(world_find_mesh(world, mesh, &index));
    return picket_mesh_update_range(world, mesh, 0, world->scene.meshes.items[index]->vertex_count,
                                    positions, stride);
}

// A skin's last joint is the library's own identity.
static uint32_t host_joint_count(const Mesh *mesh) {
    return MAX(mesh->skin.joint_count, 1) - 1;
}

static PicketStatus check_outline_mesh(PicketWorld *world, const Mesh *own, const Mesh *coarser,
                                       float pixels) {
    if (!(pixels > 0))
        return BAD_ARGUMENT(world, "the size is %g pixels, and must be above 0", pixels);
    if (!outline_mesh_fits(own, coarser))
        return BAD_ARGUMENT(
            world, "the mesh has %u joints and %u morph targets, and the coarser one %u and %u",
            host_joint_count(own), own->skin.target_count, host_joint_count(coarser),
            coarser->skin.target_count);
    for (const Mesh *next = coarser; next; next = next->outline_mesh)
        if (next == own)
            return BAD_ARGUMENT(world, "the mesh would be its own outline mesh");
    return PICKET_OK;
}

PicketStatus picket_mesh_set_outline_mesh(PicketWorld *world, PicketMesh mesh, PicketMesh coarser,
                                          float pixels) {
    uint32_t index = 0, coarser_index = 0;
    TRY(world_find_mesh(world, mesh, &index));
    Mesh *own = world->scene.meshes.items[index], *other = NULL;
    if (coarser) {
        TRY(world_find_mesh(world, coarser, &coarser_index));
        TRY(check_outline_mesh(world, own, world->scene.meshes.items[coarser_index], pixels));
        other = mesh_retain(world->scene.meshes.items[coarser_index]);
        world->has_outline_meshes = true;
    }
    mesh_release(own->outline_mesh);
    own->outline_mesh = other;
    own->outline_pixels = pixels;
    own->version = ++world->scene.mesh_version;
    return PICKET_OK;
}

PicketStatus picket_mesh_destroy(PicketWorld *world, PicketMesh mesh) {
    uint32_t index = 0;
    TRY(world_find_mesh(world, mesh, &index));
    // It may live on as another's outline mesh, and can be measured only while it is in the world.
    if (world->has_outline_meshes && world->deformed.items[index])
        TRY(world_update(world));
    if (!scene_remove_mesh(&world->scene, index))
        return FAILURE(world, PICKET_ERROR_IN_USE, "an entity still has the mesh");
    picker_invalidate_mesh(&world->picker, index);
    return PICKET_OK;
}
