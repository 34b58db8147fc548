#include "core/scene/scene.h"

#include "core/base/assertion.h"
#include "core/base/limit.h"

enum { MIN_JOURNAL_SIZE = 256, MIN_SLOT_GROWTH = 64 };

EntityOptions entity_options_default(void) {
    return (EntityOptions){.transform = TRANSFORM_IDENTITY,
                           .paint.color = COLOR_WHITE,
                           .speed = 3,
                           .selectable = true};
}

void scene_free(Scene *scene) {
    for (size_t i = 0; i < scene->meshes.count; i++)
        mesh_release(scene->meshes.items[i]);
    ARRAY_FREE(&scene->meshes);
    ARRAY_FREE(&scene->mesh_uses);
    pointer_map_free(&scene->mesh_indices);
    free(scene->entities);
    free(scene->transforms);
    free(scene->paints);
    free(scene->pose_bounds);
    free(scene->assembly_bounds);
    free(scene->hierarchy);
    free(scene->selected);
    free(scene->journal);
    *scene = (Scene){0};
}

bool scene_add_mesh(Scene *scene, Mesh *mesh, uint32_t *index) {
    *index = pointer_map_get(&scene->mesh_indices, mesh);
    if (*index != NOT_IN_MAP)
        return true;
    size_t count = scene->mesh_indices.count + 1;
    if (!ARRAY_RESERVE(&scene->meshes, count) || !ARRAY_RESERVE(&scene->mesh_uses, count) ||
        !pointer_map_reserve(&scene->mesh_indices, count))
        return false;
    if (scene->free_mesh_count) {
        *index = scene->first_free_mesh;
        ASSERT(!scene->meshes.items[*index]);
        scene->first_free_mesh = scene->mesh_uses.items[*index].next_free;
        scene->free_mesh_count--;
    } else {
        *index = (uint32_t)scene->meshes.count++;
        scene->mesh_uses.items[scene->mesh_uses.count++] = (MeshUse){0};
    }
    scene->meshes.items[*index] = mesh_retain(mesh);
    pointer_map_set(&scene->mesh_indices, mesh, *index);
    ASSERT(scene->mesh_indices.count + scene->free_mesh_count == scene->meshes.count);
    return true;
}

bool scene_remove_mesh(Scene *scene, uint32_t index) {
    ASSERT(scene_has_mesh(scene, index));
    MeshUse *use = &scene->mesh_uses.items[index];
    if (use->entity_count)
        return false;
    pointer_map_remove(&scene->mesh_indices, scene->meshes.items[index]);
    mesh_release(scene->meshes.items[index]);
    scene->meshes.items[index] = NULL;
    use->next_free = scene->first_free_mesh;
    scene->first_free_mesh = index;
    scene->free_mesh_count++;
    return true;
}

// The journal holds changes for about half the scene. A reader that is further behind than that
// does better to read every slot again.
static bool grow_journal(Scene *scene, uint32_t capacity) {
    uint32_t size = MIN_JOURNAL_SIZE;
    while (size < capacity / 2)
        size *= 2;
    if (size == scene->journal_size)
        return true;
    if (!BLOCK_RESIZE(scene->journal, size))
        return false;
    scene->journal_size = size;
    scene->journal_start = scene->version;
    return true;
}

bool scene_reserve(Scene *scene, uint32_t capacity) {
    if (capacity <= scene->capacity)
        return true;
    if (!BLOCK_RESIZE(scene->entities, capacity) || !BLOCK_RESIZE(scene->transforms, capacity) ||
        !BLOCK_RESIZE(scene->paints, capacity) || !BLOCK_RESIZE(scene->selected, capacity) ||
        (scene->pose_bounds && !BLOCK_RESIZE(scene->pose_bounds, capacity)) ||
        (scene->assembly_bounds && !BLOCK_RESIZE(scene->assembly_bounds, capacity)) ||
        (scene->hierarchy && !BLOCK_RESIZE(scene->hierarchy, capacity)) ||
        !grow_journal(scene, capacity))
        return false;
    scene->capacity = capacity;
    return true;
}

void scene_note_change(Scene *scene, Slot slot) {
    ASSERT(slot < scene->count);
    scene->journal[scene->version++ & (scene->journal_size - 1)] = slot;
}

Vec3 scene_extreme_of(const Scene *scene, Slot slot, uint32_t index) {
    const Mesh *mesh = scene_mesh_of(scene, slot);
    ASSERT(index < mesh->extremes.count);
    uint32_t vertex = mesh->extremes.vertices[index];
    const float *position = mesh->vertices[vertex].position;
    float posed[3];
    if (scene->entities[slot].posed) {
        Pose pose = scene_pose_of(scene, slot);
        mesh_posed_vertex(mesh, &pose, vertex, posed);
        position = posed;
    }
    return transform_point(&scene->transforms[slot], vec3_from(position));
}

bool scene_journal_covers(const Scene *scene, uint64_t version) {
    ASSERT(version <= scene->version);
    return version >= scene->journal_start && scene->version - version <= scene->journal_size;
}

static Slot take_slot(Scene *scene) {
    if (scene->free_count) {
        Slot slot = scene->first_free;
        ASSERT(slot < scene->count && !scene->entities[slot].alive);
        scene->first_free = scene->entities[slot].link;
        scene->free_count--;
        return slot;
    }
    if (scene->count == scene->capacity &&
        !scene_reserve(scene, scene->count + scene->count / 2 + MIN_SLOT_GROWTH))
        return NO_SLOT;
    scene->entities[scene->count].generation = 0;
    return scene->count++;
}

Slot scene_add(Scene *scene, const EntityOptions *options) {
    ASSERT(scene_has_mesh(scene, options->mesh));
    Slot slot = take_slot(scene);
    if (slot == NO_SLOT)
        return NO_SLOT;
    scene->entities[slot] = (Entity){.mesh = options->mesh,
                                     .kind = options->kind,
                                     .priority = options->priority,
                                     .speed = options->speed,
                                     .generation = scene->entities[slot].generation + 1,
                                     .layers = 1,
                                     .alive = true,
                                     .selectable = options->selectable};
    scene->mesh_uses.items[options->mesh].entity_count++;
    scene->paints[slot] = options->paint;
    if (scene->hierarchy)
        scene->hierarchy[slot] = NO_HIERARCHY;
    scene_move(scene, slot, &options->transform);
    scene_select(scene, slot, options->selected);
    return slot;
}

static void set_posed(Scene *scene, Slot slot, bool posed) {
    ASSERT(!scene->entities[slot].posed || scene->posed_count > 0);
    scene->posed_count += (uint32_t)(posed - scene->entities[slot].posed);
    scene->entities[slot].posed = posed;
    scene_note_change(scene, slot);
}

void scene_set_mesh(Scene *scene, Slot slot, uint32_t mesh) {
    ASSERT(scene_is_alive(scene, slot) && scene_has_mesh(scene, mesh));
    ASSERT(scene->mesh_uses.items[scene->entities[slot].mesh].entity_count > 0);
    scene->mesh_uses.items[scene->entities[slot].mesh].entity_count--;
    scene->mesh_uses.items[mesh].entity_count++;
    scene->entities[slot].mesh = mesh;
    set_posed(scene, slot, false);
}

bool scene_allow_posing(Scene *scene, Poser poser) {
    scene->poser = poser;
    return scene->pose_bounds || BLOCK_RESIZE(scene->pose_bounds, scene->capacity);
}

void scene_set_pose_bounds(Scene *scene, Slot slot, const Bounds *reach) {
    ASSERT(scene_is_alive(scene, slot) && scene->pose_bounds);
    ASSERT(scene_mesh_of(scene, slot)->skin.joint_count > 0);
    scene->pose_bounds[slot] = *reach;
    set_posed(scene, slot, true);
}

void scene_place_member(Scene *scene, Slot slot, const Transform *transform, const Bounds *reach) {
    Entity *entity = &scene->entities[slot];
    ASSERT(entity->is_assembly || entity->is_attached);
    double determinant = transform_determinant(transform);
    const float limit = (float)LIMIT_MAGNITUDE;
    bool is_in_range = true;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            is_in_range &= fabsf(transform->rows[row][column]) <= limit;
    entity->is_collapsed = !is_in_range || determinant == 0;
    entity->mirrored = determinant < 0;
    scene->transforms[slot] = *transform;
    scene->posed_count += (uint32_t)((reach != NULL) - entity->posed);
    entity->posed = reach != NULL;
    if (reach)
        scene->pose_bounds[slot] = *reach;
}

void scene_remove(Scene *scene, Slot slot) {
    ASSERT(scene_is_alive(scene, slot));
    ASSERT(!scene->entities[slot].is_part); // hierarchy_remove comes first
    ASSERT(!scene->hierarchy || scene->hierarchy[slot].first_part == NO_SLOT);
    ASSERT(scene->mesh_uses.items[scene->entities[slot].mesh].entity_count > 0);
    scene_set_selectable(scene, slot, false);
    scene->mesh_uses.items[scene->entities[slot].mesh].entity_count--;
    scene->entities[slot].alive = false;
    scene->entities[slot].link = scene->first_free;
    scene->first_free = slot;
    scene->free_count++;
    set_posed(scene, slot, false);
}

void scene_move(Scene *scene, Slot slot, const Transform *transform) {
    ASSERT(scene_is_alive(scene, slot));
    scene->transforms[slot] = *transform;
    scene->entities[slot].mirrored = transform_determinant(transform) < 0;
    scene_note_change(scene, slot);
}

void scene_paint(Scene *scene, Slot slot, Paint paint) {
    ASSERT(scene_is_alive(scene, slot));
    scene->paints[slot] = paint;
    scene_note_change(scene, slot);
}

void scene_set_selectable(Scene *scene, Slot slot, bool selectable) {
    ASSERT(scene_is_alive(scene, slot));
    if (!selectable)
        scene_select(scene, slot, false);
    scene->entities[slot].selectable = selectable;
}

void scene_select(Scene *scene, Slot slot, bool selected) {
    ASSERT(slot < scene->count);
    Entity *entity = &scene->entities[slot];
    ASSERT(!entity->selected || (entity->selectable && !entity->is_part));
    ASSERT(!entity->selected ||
           (entity->link < scene->selected_count && scene->selected[entity->link] == slot));
    if (entity->selected == selected || !entity->selectable || entity->is_part)
        return;
    entity->selected = selected;
    scene->selection_version++;
    scene->membership_version++;
    if (selected) {
        ASSERT(entity->alive && scene->selected_count < scene->count);
        entity->link = scene->selected_count;
        scene->selected[scene->selected_count++] = slot;
    } else {
        Slot last = scene->selected[--scene->selected_count];
        ASSERT(scene->entities[last].link == scene->selected_count);
        scene->selected[entity->link] = last;
        scene->entities[last].link = entity->link;
    }
}

void scene_select_all(Scene *scene) {
    for (Slot slot = 0; slot < scene->count; slot++)
        scene_select(scene, slot, true);
}

void scene_select_none(Scene *scene) {
    while (scene->selected_count)
        scene_select(scene, scene->selected[scene->selected_count - 1], false);
}

Bounds scene_bounds_of(const Scene *scene, Slot slot) {
    if (!scene_is_alive(scene, slot))
        return BOUNDS_EMPTY;
    return transform_bounds(&scene->transforms[slot], &scene_mesh_of(scene, slot)->bounds);
}

Bounds scene_pose_bounds_of(const Scene *scene, Slot slot) {
    if (!scene_is_seen(scene, slot))
        return BOUNDS_EMPTY;
    if (!scene->entities[slot].posed)
        return scene_bounds_of(scene, slot);
    return transform_bounds(&scene->transforms[slot], &scene->pose_bounds[slot]);
}

Bounds scene_local_bounds_of(const Scene *scene, Slot slot) {
    const Mesh *mesh = scene_mesh_of(scene, slot);
    if (!scene->entities[slot].posed)
        return mesh->bounds;
    Pose pose = scene_pose_of(scene, slot);
    return skin_bounds(&mesh->skin, &pose);
}
