#include "model/lod/lod_mesh.h"

#include "core/scene/shell.h"

#include <meshoptimizer.h>
#include <string.h>

typedef struct {
    uint32_t vertex, donor; // `vertex` gives the position and skinning, and `donor` the rest
} Corner;

static void measure_shells(const LodCandidate *candidate, const WeldedMesh *source, Shell *shells) {
    for (size_t first = 0; first < candidate->points.count; first += 3) {
        const uint32_t *points = candidate->points.items + first;
        const WeldedPoint *point = &source->points[points[0]];
        const Material *material = &source->mesh->parts[point->part].material;
        shell_add(&shells[point->shell], points, welded_mesh_position(source, points[0], 0),
                  welded_mesh_normal(source, points),
                  material_may_cut(material) || material_is_see_through(material));
    }
}

// Each two-sided part of the original becomes two: its open shells, and its closed ones. An LOD is
// seen only from outside, so closed shells can have back-face culling whatever their material says.
static uint32_t part_of(const WeldedMesh *source, const Shell *shells, uint32_t point) {
    const Shell *shell = &shells[source->points[point].shell];
    uint32_t part = source->points[point].part;
    return 2 * part + (source->mesh->parts[part].material.two_sided && shell_is_closed(shell));
}

// Sorts the corners by part, three to a triangle, and fills in the parts that are not empty.
static void list_corners(const LodCandidate *candidate, const WeldedMesh *source,
                         const Shell *shells, Corner *corners, Mesh *level) {
    for (size_t i = 0; i < candidate->points.count; i += 3)
        level->parts[part_of(source, shells, candidate->points.items[i])].count++;
    for (uint32_t i = 0, first = 0; i < level->part_count; i++) {
        uint32_t count = level->parts[i].count;
        level->parts[i] = (MeshPart){first, 0, source->mesh->parts[i / 2].material};
        level->parts[i].material.two_sided &= i % 2 == 0;
        first += count;
        if (!material_is_see_through(&level->parts[i].material))
            level->solid_triangle_count = first;
    }
    for (size_t i = 0; i < candidate->points.count; i += 3) {
        MeshPart *part = &level->parts[part_of(source, shells, candidate->points.items[i])];
        Corner *corner = corners + 3 * (size_t)(part->first + part->count++);
        for (size_t j = 0; j < 3; j++)
            corner[j] = (Corner){source->points[candidate->points.items[i + j]].vertex,
                                 candidate->donors.items[i + j]};
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < level->part_count; i++)
        if (level->parts[i].count)
            level->parts[kept++] = level->parts[i];
    level->part_count = kept;
}

static bool copy_skin(Skin *skin, const Skin *given, const Corner *corners, uint32_t count) {
    *skin = (Skin){.joint_count = given->joint_count, .target_count = given->target_count};
    if (!BLOCK_RESIZE(skin->influences, count))
        return false;
    for (uint32_t i = 0; i < count; i++)
        skin->influences[i] = given->influences[corners[i].vertex];
    if (!given->delta_starts)
        return true;
    skin->delta_starts = calloc(count + 1ul, sizeof *skin->delta_starts);
    if (!skin->delta_starts)
        return false;
    for (uint32_t i = 0; i < count; i++)
        skin->delta_starts[i + 1] = skin->delta_starts[i] +
                                    given->delta_starts[corners[i].vertex + 1] -
                                    given->delta_starts[corners[i].vertex];
    if (!BLOCK_RESIZE(skin->deltas, skin->delta_starts[count] + 1ul))
        return false;
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = skin->delta_starts[i]; j < skin->delta_starts[i + 1]; j++)
            skin->deltas[j] =
                given->deltas[given->delta_starts[corners[i].vertex] + j - skin->delta_starts[i]];
    return true;
}

static bool copy_vertices(Mesh *level, const Mesh *mesh, const Corner *corners) {
    if (mesh->glow_uvs && !BLOCK_RESIZE(level->glow_uvs, level->vertex_count))
        return false;
    for (uint32_t i = 0; i < level->vertex_count; i++) {
        level->vertices[i] = mesh->vertices[corners[i].donor];
        memcpy(level->vertices[i].position, mesh->vertices[corners[i].vertex].position,
               sizeof(float[3]));
        if (mesh->glow_uvs)
            memcpy(level->glow_uvs[i], mesh->glow_uvs[corners[i].donor], sizeof *mesh->glow_uvs);
    }
    level->has_vertex_colors = mesh->has_vertex_colors;
    level->bounds = mesh->bounds;
    return !mesh->skin.joint_count ||
           copy_skin(&level->skin, &mesh->skin, corners, level->vertex_count);
}

// Merges equal corners into one vertex, and optimises the order for the vertex cache and for
// fetching.
static void share_corners(Mesh *level, Corner *corners) {
    size_t count = 3 * (size_t)level->triangle_count;
    uint32_t *indices = (uint32_t *)level->triangles;
    size_t distinct =
        meshopt_generateVertexRemap(indices, NULL, count, corners, count, sizeof *corners);
    meshopt_remapVertexBuffer(corners, corners, count, sizeof *corners, indices);
    for (const MeshPart *part = level->parts; part < level->parts + level->part_count; part++)
        meshopt_optimizeVertexCache(indices + 3 * (size_t)part->first,
                                    indices + 3 * (size_t)part->first, 3 * (size_t)part->count,
                                    distinct);
    level->vertex_count = (uint32_t)meshopt_optimizeVertexFetch(corners, indices, count, corners,
                                                                distinct, sizeof *corners);
}

Mesh *candidate_make_mesh(const LodCandidate *candidate, const WeldedMesh *source) {
    uint32_t count = (uint32_t)candidate->points.count;
    Corner *corners = calloc(count, sizeof *corners);
    Shell *shells = calloc(source->point_count, sizeof *shells);
    Mesh *level =
        corners && shells ? mesh_create(count, count / 3, 2 * source->mesh->part_count) : NULL;
    if (level) {
        measure_shells(candidate, source, shells);
        list_corners(candidate, source, shells, corners, level);
        share_corners(level, corners);
    }
    if (level && !copy_vertices(level, source->mesh, corners)) {
        level->part_count = 0; // so that no image is released, since none was retained
        mesh_release(level);
        level = NULL;
    }
    free(corners);
    free(shells);
    return level;
}
