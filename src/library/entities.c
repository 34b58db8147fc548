// The entity functions of picket.h: adding, changing and removing entities.
#include "library/matrices.h"
#include "library/world.h"

#include "core/base/limit.h"
#include "core/base/utf8.h"
#include "core/scene/sprite.h"

#include <string.h>

static PicketStatus read_matrix(PicketWorld *world, const float matrix[16], uint32_t mesh,
                                Transform *transform) {
    if (!matrix || !transforms_from_matrices(matrix, 1, transform))
        return BAD_ARGUMENT(world, "the matrix is not " MATRIX_RULES);
    if (transform_determinant(transform) != 0)
        return PICKET_OK;
    if (world->scene.meshes.items[mesh]->is_sprite)
        sprite_complete_transform(transform);
    return transform_determinant(transform) != 0
               ? PICKET_OK
               : BAD_ARGUMENT(world, "the matrix has no inverse: a scale is zero");
}

static PicketStatus read_color(PicketWorld *world, uint32_t rgb, Color *color) {
    return color_from_rgb(rgb, color) ? PICKET_OK
                                      : BAD_ARGUMENT(world, "the colour is not 0xRRGGBB");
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
    if (!world || !options || !entity || !reserved_is_zero(options->reserved))
        return BAD_ARGUMENT(world, NULL_OR_RESERVED);
    TRY(read_color(world, options->outline_color, &own.paint.outline));
    TRY(world_find_mesh(world, options->mesh, &own.mesh));
    TRY(read_matrix(world, options->matrix, own.mesh, &own.transform));
    Scene *scene = &world->scene;
    own.selectable = options->selectable;
    own.kind = world->mesh_kinds.items[own.mesh];
    if (scene->count - scene->free_count >= LIMIT_ENTITIES)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the world is at the limit of " LIMIT_ENTITIES_TEXT);
    Slot slot = ARRAY_RESERVE(&world->users, scene->count + 1) ? scene_add(scene, &own) : NO_SLOT;
    if (slot == NO_SLOT)
        return NO_MEMORY(world);
    world->users.items[slot] = options->user;
    *entity = world_id_of(world, slot);
    return PICKET_OK;
}

PicketStatus picket_entity_remove(PicketWorld *world, PicketEntity entity) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    for (Slot part = world->scene.hierarchy ? world->scene.hierarchy[slot].first_part : NO_SLOT;
         part != NO_SLOT; part = world->scene.hierarchy[part].next)
        placing_detach(world, part);
    placing_detach(world, slot);
    poses_forget(&world->poses, slot, true);
    entity_names_remove(&world->names, slot);
    hierarchy_remove(&world->scene, slot);
    scene_remove(&world->scene, slot);
    return PICKET_OK;
}

static void move_entity(PicketWorld *world, Slot slot, const Transform *transform) {
    if (world->scene.entities[slot].is_attached) {
        world->attachments.members.items[slot].own = *transform;
        placing_refresh(world, slot);
    } else {
        scene_move(&world->scene, slot, transform);
    }
}

static PicketStatus read_move(PicketWorld *world, PicketEntity entity, const float *matrix,
                              Transform *transform) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    return read_matrix(world, matrix, world->scene.entities[slot].mesh, transform);
}

PicketStatus picket_entity_move(PicketWorld *world, PicketEntity entity, const float matrix[16]) {
    Transform transform;
    TRY(read_move(world, entity, matrix, &transform));
    move_entity(world, id_index(entity), &transform);
    return PICKET_OK;
}

PicketStatus picket_entities_move(PicketWorld *world, const PicketEntity *entities,
                                  const float *matrices, size_t stride, size_t count) {
    TRY(world_enter(world));
    if ((count && (!entities || !matrices)) || stride % sizeof(float) ||
        (stride && stride < 16 * sizeof(float)))
        return BAD_ARGUMENT(
            world, "an array is NULL, or the stride is under 64 bytes or not a multiple of 4");
    if (!ARRAY_RESERVE(&world->poses.incoming, count))
        return NO_MEMORY(world);
    Transform *transforms = world->poses.incoming.items;
    size_t step = stride ? stride / sizeof(float) : 16;
    for (size_t i = 0; i < count; i++) {
        PicketStatus status = read_move(world, entities[i], matrices + i * step, &transforms[i]);
        if (status != PICKET_OK)
            return FAILURE(world, status, "at index %zu: %.200s", i,
                           line_format("%s", world->last_error).text);
    }
    for (size_t i = 0; i < count; i++)
        move_entity(world, id_index(entities[i]), &transforms[i]);
    return PICKET_OK;
}

PicketStatus picket_entity_set_mesh(PicketWorld *world, PicketEntity entity, PicketMesh mesh) {
    Slot slot = NO_SLOT;
    uint32_t index = 0;
    TRY(world_find(world, entity, &slot));
    TRY(world_find_mesh(world, mesh, &index));
    scene_set_mesh(&world->scene, slot, index);
    placing_refresh(world, slot);
    return PICKET_OK;
}

// A NULL `joint` makes a part that does not follow.
static PicketStatus change_owner(PicketWorld *world, PicketEntity part, PicketEntity owner,
                                 const int *joint) {
    Slot slot = NO_SLOT, above = NO_SLOT;
    TRY(world_find(world, part, &slot));
    Scene *scene = &world->scene;
    if (owner)
        TRY(world_find(world, owner, &above));
    if (hierarchy_is_within(scene, above, slot))
        return BAD_ARGUMENT(world, "an entity cannot be a part of itself, or of one of its parts");
    bool follows = joint && owner;
    if (follows && !placing_reserve(world, MAX(slot, above)))
        return NO_MEMORY(world);
    Transform own = scene->entities[slot].is_attached ? world->attachments.members.items[slot].own
                                                      : scene->transforms[slot];
    // Only a scene's first part needs memory, and then nothing was attached.
    placing_detach(world, slot);
    if (!hierarchy_set_owner(scene, slot, above))
        return NO_MEMORY(world);
    if (follows)
        placing_attach(world, slot, *joint, &own);
    return PICKET_OK;
}

PicketStatus picket_entity_set_owner(PicketWorld *world, PicketEntity part, PicketEntity owner) {
    return change_owner(world, part, owner, NULL);
}

PicketStatus picket_entity_attach(PicketWorld *world, PicketEntity part, PicketEntity owner,
                                  int joint) {
    if (joint < NO_JOINT || joint >= (int)LIMIT_JOINTS)
        return BAD_ARGUMENT(
            world, "joint %d is neither -1 nor below the limit of " LIMIT_JOINTS_TEXT, joint);
    return change_owner(world, part, owner, &joint);
}

PicketStatus picket_entity_set_visible(PicketWorld *world, PicketEntity entity, bool visible) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    hierarchy_set_hidden(&world->scene, slot, !visible);
    return PICKET_OK;
}

PicketStatus picket_entity_set_layers(PicketWorld *world, PicketEntity entity, uint32_t layers) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    world->scene.entities[slot].layers = layers;
    scene_note_change(&world->scene, slot);
    return PICKET_OK;
}

PicketStatus picket_entity_set_order(PicketWorld *world, PicketEntity entity, int32_t order) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    if (world->scene.entities[slot].order != order)
        scene_note_change(&world->scene, slot);
    world->scene.entities[slot].order = order;
    return PICKET_OK;
}

PicketStatus picket_entity_set_kind(PicketWorld *world, PicketEntity entity, uint16_t kind) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    world->scene.entities[slot].kind = kind;
    return PICKET_OK;
}

PicketStatus picket_entity_set_priority(PicketWorld *world, PicketEntity entity, int32_t priority) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    world->scene.entities[slot].priority = priority;
    return PICKET_OK;
}

PicketStatus picket_entity_set_selectable(PicketWorld *world, PicketEntity entity,
                                          bool selectable) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    scene_set_selectable(&world->scene, slot, selectable);
    return PICKET_OK;
}

PicketStatus picket_entity_set_outline_color(PicketWorld *world, PicketEntity entity,
                                             uint32_t color) {
    Slot slot = NO_SLOT;
    Paint paint = {.color = COLOR_WHITE};
    TRY(read_color(world, color, &paint.outline));
    TRY(world_find(world, entity, &slot));
    scene_paint(&world->scene, slot, paint);
    return PICKET_OK;
}

bool picket_entity_exists(const PicketWorld *world, PicketEntity entity) {
    return world_slot_of(world, entity) != NO_SLOT;
}

void *picket_entity_user(const PicketWorld *world, PicketEntity entity) {
    Slot slot = world_slot_of(world, entity);
    return slot == NO_SLOT ? NULL : world->users.items[slot];
}

PicketStatus picket_entity_set_name(PicketWorld *world, PicketEntity entity, const char *name) {
    Slot slot = NO_SLOT;
    TRY(world_find(world, entity, &slot));
    if (!name || !name[0]) {
        entity_names_remove(&world->names, slot);
        return PICKET_OK;
    }
    // Scripts write "none" for no entity.
    if (!utf8_is_printable(name) || strcmp(name, "none") == 0)
        return BAD_ARGUMENT(world, "a name is UTF-8 with no control characters, and not 'none'");
    Slot holder = entity_names_find(&world->names, name);
    if (holder != NO_SLOT && holder != slot)
        return FAILURE(world, PICKET_ERROR_IN_USE, "another entity is named '%.200s'", name);
    return entity_names_set(&world->names, slot, name) ? PICKET_OK : NO_MEMORY(world);
}

const char *picket_entity_name(const PicketWorld *world, PicketEntity entity) {
    return world ? entity_names_get(&world->names, world_slot_of(world, entity)) : NULL;
}

PicketEntity picket_entity_find(const PicketWorld *world, const char *name) {
    return world && name ? world_id_of(world, entity_names_find(&world->names, name)) : 0;
}
