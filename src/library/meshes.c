// Meshes from the host's arrays.
#include "library/world.h"

#include "core/base/limit.h"

#include <string.h>

PicketMeshOptions picket_mesh_options(void) {
    return (PicketMeshOptions){.cutoff = DEFAULT_CUTOFF};
}

static size_t corner_count(const PicketMeshOptions *options) {
    return options->indices ? options->index_count : options->vertex_count;
}

static PicketStatus check_options(const PicketMeshOptions *options) {
    if (!reserved_is_zero(options->reserved) || !options->positions || !options->vertex_count ||
        !corner_count(options) || corner_count(options) % 3)
        return PICKET_ERROR_ARGUMENT;
    if (MAX(corner_count(options), options->vertex_count) > 3ul * LIMIT_TRIANGLES)
        return PICKET_ERROR_LIMIT;
    if (!options->cutout_pixels)
        return PICKET_OK;
    if (!options->uvs || MIN(options->cutout_width, options->cutout_height) < 1 ||
        !isfinite(options->cutoff))
        return PICKET_ERROR_ARGUMENT;
    return MAX(options->cutout_width, options->cutout_height) > LIMIT_IMAGE_SIDE
               ? PICKET_ERROR_LIMIT
               : PICKET_OK;
}

static bool read_floats(const float *array, size_t stride, size_t index, float *values,
                        size_t count) {
    memcpy(values, (const char *)array + index * (stride ? stride : count * sizeof *array),
           count * sizeof *values);
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(values[i]) <= LIMIT_MAGNITUDE))
            return false;
    return true;
}

static bool copy_geometry(const PicketMeshOptions *options, Mesh *mesh) {
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        Vertex *vertex = &mesh->vertices[i];
        vertex->color = COLOR_WHITE;
        if (!read_floats(options->positions, options->position_stride, i, vertex->position, 3) ||
            (options->cutout_pixels &&
             !read_floats(options->uvs, options->uv_stride, i, vertex->uv, 2)))
            return false;
    }
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        mesh->triangles[i / 3][i % 3] = options->indices ? options->indices[i] : i;
        if (mesh->triangles[i / 3][i % 3] >= mesh->vertex_count)
            return false;
    }
    return true;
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

static PicketStatus fill_and_add(PicketWorld *world, const PicketMeshOptions *options, Mesh *mesh,
                                 PicketMesh *id) {
    uint32_t index = 0;
    if (!copy_geometry(options, mesh))
        return PICKET_ERROR_ARGUMENT;
    if (!copy_material(options, mesh))
        return PICKET_ERROR_MEMORY;
    mesh_finish(mesh);
    if (!ARRAY_RESERVE(&world->mesh_ids, world->mesh_ids.count + 1) ||
        !scene_add_mesh(&world->scene, mesh, &index))
        return PICKET_ERROR_MEMORY;
    if (index == world->mesh_ids.count)
        world->mesh_ids.items[world->mesh_ids.count++] = index;
    *id = world->mesh_ids.items[index] += (PicketMesh)1 << 32;
    picker_forget_mesh(&world->picker, index);
    return PICKET_OK;
}

PicketStatus picket_mesh_create(PicketWorld *world, const PicketMeshOptions *options,
                                PicketMesh *mesh) {
    if (mesh)
        *mesh = 0;
    PicketStatus status = world && options && mesh ? check_options(options) : PICKET_ERROR_ARGUMENT;
    if (status != PICKET_OK)
        return status;
    Mesh *own =
        mesh_create((uint32_t)options->vertex_count, (uint32_t)(corner_count(options) / 3), 1);
    status = own ? fill_and_add(world, options, own, mesh) : PICKET_ERROR_MEMORY;
    mesh_release(own);
    return status;
}

PicketStatus picket_mesh_destroy(PicketWorld *world, PicketMesh mesh) {
    if (!world)
        return PICKET_ERROR_ARGUMENT;
    uint32_t index = world_index_of(world, mesh);
    if (index == NO_SLOT)
        return PICKET_ERROR_STALE_ID;
    if (!scene_remove_mesh(&world->scene, index))
        return PICKET_ERROR_IN_USE;
    picker_forget_mesh(&world->picker, index);
    return PICKET_OK;
}
