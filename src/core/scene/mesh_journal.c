#include "core/scene/mesh_journal.h"

enum { MESH_JOURNAL_SIZE = 1024 }; // a power of two, so that revisions may wrap round

static VertexRange all_vertices(const Mesh *mesh) {
    return (VertexRange){0, mesh->vertex_count};
}

void mesh_note_move(Mesh *mesh, VertexRange range) {
    ASSERT(range.first < range.end && range.end <= mesh->vertex_count);
    bool is_partial = range.end - range.first < mesh->vertex_count;
    if (is_partial && !mesh->moves && BLOCK_RESIZE(mesh->moves, MESH_JOURNAL_SIZE))
        for (size_t i = 0; i < MESH_JOURNAL_SIZE; i++)
            mesh->moves[i] = all_vertices(mesh);
    if (mesh->moves)
        mesh->moves[mesh->shape_revision % MESH_JOURNAL_SIZE] = range;
    mesh->shape_revision++;
}

static bool mesh_journal_covers(const Mesh *mesh, uint32_t revision) {
    return mesh->moves && mesh->shape_revision - revision <= MESH_JOURNAL_SIZE;
}

VertexRange mesh_move_after(const Mesh *mesh, uint32_t revision) {
    ASSERT(revision != mesh->shape_revision);
    return mesh_journal_covers(mesh, revision) ? mesh->moves[revision % MESH_JOURNAL_SIZE]
                                               : all_vertices(mesh);
}

VertexRange mesh_moved_since(const Mesh *mesh, uint32_t revision) {
    VertexRange all = mesh_move_after(mesh, revision);
    for (; mesh_journal_covers(mesh, revision) && revision != mesh->shape_revision; revision++) {
        VertexRange range = mesh_move_after(mesh, revision);
        all = (VertexRange){MIN(all.first, range.first), MAX(all.end, range.end)};
    }
    return all;
}

uint64_t mesh_move_count_since(const Mesh *mesh, uint32_t revision) {
    if (!mesh_journal_covers(mesh, revision))
        return mesh->vertex_count;
    uint64_t count = 0;
    for (; revision != mesh->shape_revision; revision++) {
        VertexRange range = mesh_move_after(mesh, revision);
        count += range.end - range.first;
    }
    return count;
}
