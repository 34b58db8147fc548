#include "core/overlay/raster_shape.h"

#include "core/overlay/lanes.h"
#include "core/silhouette/shape_indices.h"

#define NOT_PLACED UINT32_MAX

// Also returns how many joints move the vertex, less one.
static int make_shape_vertex(const Mesh *mesh, uint32_t index, ShapeVertex *vertex) {
    int count = 0;
    *vertex = (ShapeVertex){.source = index};
    memcpy(vertex->position, mesh->vertices[index].position, sizeof vertex->position);
    for (int i = 0; mesh->skin.joint_count && i < JOINTS_PER_VERTEX; i++) {
        const Influence *influence = &mesh->skin.influences[index];
        if (influence->weights[i] > 0) {
            vertex->influence.joints[count] = influence->joints[i];
            vertex->influence.weights[count++] = influence->weights[i];
        }
    }
    return MAX(count - 1, 0);
}

// `corners` are the welded indices, and `places` is scratch for each of the mesh's vertices.
static RasterShape *lay_out_shape(const Mesh *mesh, const uint32_t *corners, uint32_t *places) {
    size_t corner_count = 3 * (size_t)mesh->triangle_count;
    uint32_t counts[JOINTS_PER_VERTEX] = {0}, nexts[JOINTS_PER_VERTEX], total = 0;
    ShapeVertex vertex;
    memset(places, 0, mesh->vertex_count * sizeof *places);
    for (size_t i = 0; i < corner_count; i++) {
        if (places[corners[i]] != NOT_PLACED)
            counts[make_shape_vertex(mesh, corners[i], &vertex)]++;
        places[corners[i]] = NOT_PLACED;
    }
    for (int group = 0; group < JOINTS_PER_VERTEX; group++) {
        nexts[group] = total;
        total += (uint32_t)round_up_to_lanes((int)counts[group]);
    }
    // One block, so that the mesh can free it without knowing its layout.
    RasterShape *shape = NULL;
    if (!block_resize(&shape,
                      sizeof *shape + total * sizeof vertex + corner_count * sizeof *corners, 1))
        return NULL;
    *shape = (RasterShape){mesh->shape_revision, mesh->skin_revision,
                           .vertices = (ShapeVertex *)(shape + 1)};
    shape->triangles = (uint32_t(*)[3])(shape->vertices + total);
    for (size_t i = 0; i < corner_count; i++) {
        if (places[corners[i]] == NOT_PLACED) {
            places[corners[i]] = nexts[make_shape_vertex(mesh, corners[i], &vertex)]++;
            shape->vertices[places[corners[i]]] = vertex;
        }
        shape->triangles[i / 3][i % 3] = places[corners[i]];
    }
    for (int group = 0; group < JOINTS_PER_VERTEX; group++) {
        for (; nexts[group] % LANES; nexts[group]++)
            shape->vertices[nexts[group]] = shape->vertices[nexts[group] - 1];
        shape->group_ends[group] = nexts[group];
    }
    return shape;
}

const RasterShape *raster_shape_of(Mesh *mesh) {
    const RasterShape *old = mesh->raster_shape;
    if (old && old->shape_revision == mesh->shape_revision &&
        old->skin_revision == mesh->skin_revision)
        return old;
    ASSERT(mesh->part_count == 1);
    // A mesh that has been deformed may be again in every frame, and is not worth welding.
    bool welds = !mesh->shape_revision;
    uint32_t closed_count = 0, *places = NULL,
             *indices = welds ? shape_indices_make(mesh, FOLDS_ALLOWED, &closed_count) : NULL;
    RasterShape *shape = NULL;
    if ((indices || !welds) && BLOCK_RESIZE(places, mesh->vertex_count))
        shape = lay_out_shape(mesh,
                              welds ? indices + 3 * (size_t)mesh->triangle_count
                                    : (const uint32_t *)mesh->triangles,
                              places);
    free(indices);
    free(places);
    if (shape) {
        shape->closed_count = closed_count;
        free(mesh->raster_shape);
        mesh->raster_shape = shape;
    }
    return shape;
}
