// The world, its ids, and what all of the library's calls check.
#include "library/world.h"

#include "core/base/assertion.h"
#include "core/base/limit.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *picket_version(void) {
    return PICKET_VERSION;
}

const char *picket_status_text(PicketStatus status) {
    switch (status) {
    case PICKET_OK: return "no error";
    case PICKET_ERROR_ARGUMENT: return "an argument is missing, not finite or out of range";
    case PICKET_ERROR_STALE_ID: return "the id names nothing in this world";
    case PICKET_ERROR_MEMORY: return "out of memory";
    case PICKET_ERROR_LIMIT: return "past a limit";
    case PICKET_ERROR_IN_USE:
        return "an entity still has the mesh or the name, or the poser is running";
    case PICKET_ERROR_NO_CAMERA: return "no camera is set";
    case PICKET_ERROR_GRAPHICS:
        return "OpenGL or the framebuffer lacks something; picket_world_error says what";
    }
    return "unknown status";
}

PicketStatus picket_world_create(PicketWorld **world) {
    if (!world)
        return PICKET_ERROR_ARGUMENT;
    *world = calloc(1, sizeof **world);
    if (!*world)
        return PICKET_ERROR_MEMORY;
    (*world)->scene.poser = placing_poser(*world);
    return PICKET_OK;
}

void picket_world_destroy(PicketWorld *world) {
    if (world_enter(world) != PICKET_OK)
        return;
    picker_free(&world->picker);
    if (world->expose_hook)
        world->expose_hook(world, NULL);
    visibility_cache_free(&world->visibility);
    ARRAY_FREE(&world->lasso_path);
    lasso_free(&world->lasso);
    scene_free(&world->scene);
    for (size_t i = 0; i < world->sheets.count; i++)
        image_release(world->sheets.items[i].bits);
    ARRAY_FREE(&world->sheets);
    poses_free(&world->poses);
    ARRAY_FREE(&world->attachments.members);
    entity_names_free(&world->names);
    ARRAY_FREE(&world->deformed);
    ARRAY_FREE(&world->mesh_kinds);
    ARRAY_FREE(&world->users);
    ARRAY_FREE(&world->mesh_generations);
    ARRAY_FREE(&world->slots);
    ARRAY_FREE(&world->found);
    ARRAY_FREE(&world->selected);
    free(world);
}

const char *picket_world_error(const PicketWorld *world) {
    return world ? world->last_error : "the world is NULL";
}

void world_set_error(PicketWorld *world, const char *format, ...) {
    if (!world)
        return;
    va_list values;
    va_start(values, format);
    vsnprintf(world->last_error, sizeof world->last_error, format, values);
    va_end(values);
}

void world_note_deformed(PicketWorld *world, uint32_t index) {
    ASSERT(scene_has_mesh(&world->scene, index));
    world->scene.meshes.items[index]->version = ++world->scene.mesh_version;
    picker_note_deformed(&world->picker, index);
    world->deformed.items[index] = world->any_deformed = true;
}

void world_note_new_skin(PicketWorld *world, uint32_t index) {
    Mesh *mesh = world->scene.meshes.items[index];
    mesh->skin_revision++;
    mesh->version = ++world->scene.mesh_version;
    mesh_measure(mesh);
    picker_invalidate_mesh(&world->picker, index);
    // A mesh that no entity has yet needs no pass over them.
    if (world->scene.mesh_uses.items[index].entity_count)
        world_note_deformed(world, index);
}

static void measure_deformed_meshes(PicketWorld *world) {
    // A host may deform a mesh every frame, so its extremes come from a small sample.
    const uint32_t max_sampled_triangles = 256;
    for (uint32_t index = 0; index < world->scene.meshes.count; index++) {
        Mesh *mesh = world->scene.meshes.items[index];
        if (mesh && world->deformed.items[index] && mesh->shape_revision) {
            mesh_bvh_measure(&world->picker.meshes.items[index], mesh);
            mesh->extremes = extremes_of(mesh, max_sampled_triangles);
        }
    }
}

// One pass over the entities serves all of a frame's changes.
static void refresh_deformed_entities(PicketWorld *world) {
    Scene *scene = &world->scene;
    for (Slot slot = 0; slot < scene->count; slot++)
        if (scene->entities[slot].alive && world->deformed.items[scene->entities[slot].mesh])
            placing_refresh(world, slot);
    memset(world->deformed.items, 0, scene->meshes.count * sizeof *world->deformed.items);
    world->any_deformed = false;
}

PicketStatus world_update(PicketWorld *world) {
    if (!picker_update_meshes(&world->picker, &world->scene))
        return NO_MEMORY(world);
    if (world->any_deformed) {
        measure_deformed_meshes(world);
        refresh_deformed_entities(world);
    }
    placing_update(world);
    return picker_update(&world->picker, &world->scene) ? PICKET_OK : NO_MEMORY(world);
}

Slot world_slot_of(const PicketWorld *world, PicketEntity entity) {
    Slot slot = id_index(entity);
    bool lives = world && scene_is_alive(&world->scene, slot) && world_id_of(world, slot) == entity;
    return lives ? slot : NO_SLOT;
}

static bool is_live_mesh(const PicketWorld *world, PicketMesh mesh) {
    uint32_t index = id_index(mesh);
    return index < world->mesh_generations.count && world->scene.meshes.items[index] &&
           id_make(ID_MESH, world->mesh_generations.items[index], index) == mesh;
}

static PicketStatus report_stale(PicketWorld *world, const char *what, uint64_t id) {
    if (is_live_mesh(world, id) || world_slot_of(world, id) != NO_SLOT)
        return FAILURE(world, PICKET_ERROR_STALE_ID, "id %#llx names %s", (unsigned long long)id,
                       is_live_mesh(world, id) ? "a mesh, not an entity" : "an entity, not a mesh");
    return FAILURE(world, PICKET_ERROR_STALE_ID, "%s %#llx is not in this world, or is no longer",
                   what, (unsigned long long)id);
}

PicketStatus world_enter(PicketWorld *world) {
    if (!world)
        return PICKET_ERROR_ARGUMENT;
    return world->poses.is_asking
               ? FAILURE(world, PICKET_ERROR_IN_USE, "a poser may not change or query its world")
               : PICKET_OK;
}

PicketStatus world_find(PicketWorld *world, PicketEntity entity, Slot *slot) {
    *slot = world_slot_of(world, entity);
    TRY(world_enter(world));
    return *slot == NO_SLOT ? report_stale(world, "entity", entity) : PICKET_OK;
}

PicketStatus world_find_mesh(PicketWorld *world, PicketMesh mesh, uint32_t *index) {
    *index = id_index(mesh);
    TRY(world_enter(world));
    return is_live_mesh(world, mesh) ? PICKET_OK : report_stale(world, "mesh", mesh);
}

PicketStatus world_find_deformable(PicketWorld *world, PicketMesh mesh, uint32_t *index) {
    TRY(world_find_mesh(world, mesh, index));
    return world->scene.meshes.items[*index]->is_sprite
               ? BAD_ARGUMENT(world, "the mesh is a sprite, whose shape cannot be changed")
               : PICKET_OK;
}

PicketStatus world_add_mesh(PicketWorld *world, Mesh *mesh, PicketMesh *id) {
    uint32_t index = 0;
    size_t count = world->mesh_generations.count;
    if (count == ID_INDEX_COUNT)
        return FAILURE(world, PICKET_ERROR_LIMIT, "the world has no more ids for meshes");
    if (!ARRAY_RESERVE(&world->mesh_generations, count + 1) ||
        !ARRAY_RESERVE(&world->mesh_kinds, count + 1) ||
        !ARRAY_RESERVE(&world->deformed, count + 1) || !scene_add_mesh(&world->scene, mesh, &index))
        return NO_MEMORY(world);
    if (index == count)
        world->mesh_generations.items[world->mesh_generations.count++] = 0;
    ASSERT(world->mesh_generations.count == world->scene.meshes.count);
    mesh->version = ++world->scene.mesh_version;
    world->deformed.items[index] = false;
    world->mesh_kinds.items[index] = UINT16_MAX + ++world->meshes_made;
    *id = id_make(ID_MESH, ++world->mesh_generations.items[index], index);
    picker_invalidate_mesh(&world->picker, index);
    return PICKET_OK;
}

PicketStatus world_find_units(PicketWorld *world, const PicketEntity *entities, size_t count) {
    TRY(world_enter(world));
    if (count && !entities)
        return BAD_ARGUMENT(world, "the list is NULL");
    SlotList *slots = &world->slots;
    if (!ARRAY_RESERVE(slots, count))
        return NO_MEMORY(world);
    slots->count = 0;
    for (size_t i = 0; i < count; i++)
        if (entities[i])
            TRY(world_find(world, entities[i], &slots->items[slots->count++]));
    hierarchy_resolve_units(&world->scene, slots, 0);
    return PICKET_OK;
}

PicketStatus world_list(PicketWorld *world, const Slot *slots, size_t count, IdList *ids,
                        PicketList *list) {
    if (!ARRAY_RESERVE(ids, count))
        return NO_MEMORY(world);
    for (size_t i = 0; i < count; i++)
        ids->items[i] = world_id_of(world, slots[i]);
    *list = (PicketList){ids->items, count};
    return PICKET_OK;
}

bool reserved_is_zero(const uint64_t reserved[4]) {
    return !(reserved[0] | reserved[1] | reserved[2] | reserved[3]);
}

bool all_finite(const float *values, size_t count) {
    for (size_t i = 0; values && i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return values != NULL;
}

bool read_in_range(const float *array, size_t stride, size_t index, float *values, size_t count) {
    memcpy(values, (const char *)array + index * (stride ? stride : count * sizeof *array),
           count * sizeof *values);
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(values[i]) <= LIMIT_MAGNITUDE))
            return false;
    return true;
}

bool color_from_rgb(uint32_t rgb, Color *color) {
    *color = (Color){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb,
                     rgb == PICKET_DEFAULT_COLOR ? 0 : 255};
    return rgb <= 0xFFFFFF || rgb == PICKET_DEFAULT_COLOR;
}
