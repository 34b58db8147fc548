// The world and its entities.
#include "library/world.h"

#include "core/base/limit.h"

// An inverse worked out in floats leaves the last row this far from 0 0 0 1.
#define AFFINE_ROUNDING 1e-5f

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
    case PICKET_ERROR_IN_USE: return "an entity still has the mesh";
    case PICKET_ERROR_NO_CAMERA: return "no camera is set";
    case PICKET_ERROR_GRAPHICS:
        return "there is no current OpenGL 3.3 context, or it lacks something";
    }
    return "unknown status";
}

PicketStatus picket_world_create(PicketWorld **world) {
    if (!world)
        return PICKET_ERROR_ARGUMENT;
    *world = calloc(1, sizeof **world);
    return *world ? PICKET_OK : PICKET_ERROR_MEMORY;
}

void picket_world_destroy(PicketWorld *world) {
    if (!world)
        return;
    picker_free(&world->picker);
    sight_free(&world->sight);
    scene_free(&world->scene);
    ARRAY_FREE(&world->users);
    ARRAY_FREE(&world->mesh_ids);
    ARRAY_FREE(&world->slots);
    ARRAY_FREE(&world->found);
    ARRAY_FREE(&world->selected);
    free(world);
}

Slot world_slot_of(const PicketWorld *world, PicketEntity entity) {
    Slot slot = (Slot)entity;
    bool lives = world && scene_is_alive(&world->scene, slot) && world_id_of(world, slot) == entity;
    return lives ? slot : NO_SLOT;
}

uint32_t world_index_of(const PicketWorld *world, PicketMesh mesh) {
    uint32_t index = (uint32_t)mesh;
    bool lives = index < world->mesh_ids.count && world->mesh_ids.items[index] == mesh &&
                 world->scene.meshes.items[index];
    return lives ? index : NO_SLOT;
}

PicketEntity world_id_of(const PicketWorld *world, Slot slot) {
    return slot == NO_SLOT ? 0 : (PicketEntity)world->scene.entities[slot].generation << 32 | slot;
}

PicketStatus world_list(const PicketWorld *world, const Slot *slots, size_t count, IdList *ids,
                        PicketList *list) {
    if (!ARRAY_RESERVE(ids, count))
        return PICKET_ERROR_MEMORY;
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

bool color_from_rgb(uint32_t rgb, Color *color) {
    *color = (Color){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb,
                     rgb == PICKET_DEFAULT_COLOR ? 0 : 255};
    return rgb <= 0xFFFFFF || rgb == PICKET_DEFAULT_COLOR;
}

static bool read_matrix(const float matrix[16], Transform *transform) {
    if (!all_finite(matrix, 16) ||
        fabsf(matrix[3]) + fabsf(matrix[7]) + fabsf(matrix[11]) + fabsf(matrix[15] - 1) >
            AFFINE_ROUNDING)
        return false;
    for (int i = 0; i < 12; i++) {
        transform->rows[i / 4][i % 4] = matrix[i % 4 * 4 + i / 4];
        if (fabsf(transform->rows[i / 4][i % 4]) > LIMIT_MAGNITUDE)
            return false;
    }
    return transform_determinant(transform) != 0;
}

PicketEntityOptions picket_entity_options(void) {
    return (PicketEntityOptions){.matrix = {[0] = 1, [5] = 1, [10] = 1, [15] = 1},
                                 .selectable = true,
                                 .outline_color = PICKET_DEFAULT_COLOR};
}

PicketStatus picket_entity_add(PicketWorld *world, const PicketEntityOptions *options,
                               PicketEntity *entity) {
    EntityOptions own = entity_options_default();
    if (entity)
        *entity = 0;
    if (!world || !options || !entity || !reserved_is_zero(options->reserved) ||
        !read_matrix(options->matrix, &own.transform) ||
        !color_from_rgb(options->outline_color, &own.paint.outline))
        return PICKET_ERROR_ARGUMENT;
    Scene *scene = &world->scene;
    own.mesh = world_index_of(world, options->mesh);
    own.selectable = options->selectable;
    if (own.mesh == NO_SLOT)
        return PICKET_ERROR_STALE_ID;
    if (scene->count - scene->vacant_count >= LIMIT_ENTITIES)
        return PICKET_ERROR_LIMIT;
    Slot slot = ARRAY_RESERVE(&world->users, scene->count + 1) ? scene_add(scene, &own) : NO_SLOT;
    if (slot == NO_SLOT)
        return PICKET_ERROR_MEMORY;
    world->users.items[slot] = options->user;
    *entity = world_id_of(world, slot);
    return PICKET_OK;
}

static PicketStatus find(const PicketWorld *world, PicketEntity entity, bool rest_is_valid,
                         Slot *slot) {
    *slot = world_slot_of(world, entity);
    if (!world || !rest_is_valid)
        return PICKET_ERROR_ARGUMENT;
    return *slot == NO_SLOT ? PICKET_ERROR_STALE_ID : PICKET_OK;
}

PicketStatus picket_entity_remove(PicketWorld *world, PicketEntity entity) {
    Slot slot = NO_SLOT;
    PicketStatus status = find(world, entity, true, &slot);
    if (status == PICKET_OK)
        scene_remove(&world->scene, slot);
    return status;
}

PicketStatus picket_entity_move(PicketWorld *world, PicketEntity entity, const float matrix[16]) {
    Slot slot = NO_SLOT;
    Transform transform;
    PicketStatus status = find(world, entity, read_matrix(matrix, &transform), &slot);
    if (status == PICKET_OK)
        scene_move(&world->scene, slot, &transform);
    return status;
}

PicketStatus picket_entity_set_selectable(PicketWorld *world, PicketEntity entity,
                                          bool selectable) {
    Slot slot = NO_SLOT;
    PicketStatus status = find(world, entity, true, &slot);
    if (status == PICKET_OK)
        scene_set_selectable(&world->scene, slot, selectable);
    return status;
}

PicketStatus picket_entity_set_outline_color(PicketWorld *world, PicketEntity entity,
                                             uint32_t color) {
    Slot slot = NO_SLOT;
    Paint paint = {.color = COLOR_WHITE};
    PicketStatus status = find(world, entity, color_from_rgb(color, &paint.outline), &slot);
    if (status == PICKET_OK)
        scene_paint(&world->scene, slot, paint);
    return status;
}

bool picket_entity_exists(const PicketWorld *world, PicketEntity entity) {
    return world_slot_of(world, entity) != NO_SLOT;
}

void *picket_entity_user(const PicketWorld *world, PicketEntity entity) {
    Slot slot = world_slot_of(world, entity);
    return slot == NO_SLOT ? NULL : world->users.items[slot];
}
