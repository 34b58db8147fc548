#include "core/scene/hierarchy.h"

#include "core/base/assertion.h"

static Slot owner_of(const Scene *scene, Slot slot) {
    return scene->hierarchy ? scene->hierarchy[slot].owner : NO_SLOT;
}

bool hierarchy_is_within(const Scene *scene, Slot slot, Slot top) {
    ASSERT(top < scene->count);
    // Nothing lies below an entity with no parts, so a long chain of owners need not be climbed.
    if (!scene->hierarchy || scene->hierarchy[top].first_part == NO_SLOT)
        return slot == top;
    while (slot != NO_SLOT && slot != top)
        slot = owner_of(scene, slot);
    return slot == top;
}

Slot hierarchy_next(const Scene *scene, Slot top, Slot slot) {
    const Hierarchy *hierarchy = scene->hierarchy;
    if (!hierarchy)
        return NO_SLOT;
    if (hierarchy[slot].first_part != NO_SLOT)
        return hierarchy[slot].first_part;
    while (slot != top && hierarchy[slot].next == NO_SLOT)
        slot = hierarchy[slot].owner;
    return slot == top ? NO_SLOT : hierarchy[slot].next;
}

// Recomputes what `top` and everything below it inherit: `is_part`, `unseen` and the unit.
static void propagate_to_parts(Scene *scene, Slot top) {
    for (Slot slot = top; slot != NO_SLOT; slot = hierarchy_next(scene, top, slot)) {
        Entity *entity = &scene->entities[slot];
        Slot owner = owner_of(scene, slot);
        entity->is_part = owner != NO_SLOT;
        ASSERT(!entity->is_part || (scene_is_alive(scene, owner) && !entity->selected));
        entity->unseen = entity->hidden || (entity->is_part && scene->entities[owner].unseen);
        if (entity->is_part)
            scene->hierarchy[slot].unit = scene_unit_of(scene, owner);
        scene_note_change(scene, slot);
    }
}

// Unlinks `part` from its siblings, and makes it the first part of `owner`, which may be NO_SLOT.
static void reparent(Scene *scene, Slot part, Slot owner) {
    Hierarchy *hierarchy = scene->hierarchy, *own = &hierarchy[part];
    ASSERT(own->next == NO_SLOT || hierarchy[own->next].previous == part);
    ASSERT(own->previous == NO_SLOT || hierarchy[own->previous].next == part);
    ASSERT(own->previous == NO_SLOT || own->owner != NO_SLOT);
    if (own->next != NO_SLOT)
        hierarchy[own->next].previous = own->previous;
    if (own->previous != NO_SLOT)
        hierarchy[own->previous].next = own->next;
    else if (own->owner != NO_SLOT)
        hierarchy[own->owner].first_part = own->next;
    *own = (Hierarchy){.unit = NO_SLOT,
                       .owner = owner,
                       .first_part = own->first_part,
                       .next = NO_SLOT,
                       .previous = NO_SLOT};
    if (owner != NO_SLOT) {
        scene_select(scene, part, false);
        own->next = hierarchy[owner].first_part;
        hierarchy[owner].first_part = part;
    }
    if (own->next != NO_SLOT)
        hierarchy[own->next].previous = part;
    propagate_to_parts(scene, part);
}

bool hierarchy_set_owner(Scene *scene, Slot part, Slot owner) {
    ASSERT(scene_is_alive(scene, part) && (owner == NO_SLOT || scene_is_alive(scene, owner)));
    ASSERT(!hierarchy_is_within(scene, owner, part)); // no cycle
    if (owner == owner_of(scene, part))
        return true;
    if (!scene->hierarchy) {
        if (!BLOCK_RESIZE(scene->hierarchy, scene->capacity))
            return false;
        for (Slot slot = 0; slot < scene->count; slot++)
            scene->hierarchy[slot] = NO_HIERARCHY;
    }
    reparent(scene, part, owner);
    return true;
}

void hierarchy_remove(Scene *scene, Slot slot) {
    ASSERT(scene_is_alive(scene, slot));
    if (!scene->hierarchy)
        return;
    const Hierarchy *own = &scene->hierarchy[slot];
    while (own->first_part != NO_SLOT)
        reparent(scene, own->first_part, own->owner);
    reparent(scene, slot, NO_SLOT);
}

void hierarchy_set_hidden(Scene *scene, Slot slot, bool hidden) {
    ASSERT(scene_is_alive(scene, slot));
    if (scene->entities[slot].hidden == hidden)
        return;
    scene->entities[slot].hidden = hidden;
    propagate_to_parts(scene, slot);
}

static int ascending(const void *a, const void *b) {
    return (*(const Slot *)a > *(const Slot *)b) - (*(const Slot *)a < *(const Slot *)b);
}

void hierarchy_resolve_units(const Scene *scene, SlotList *slots, size_t first) {
    ASSERT(first <= slots->count);
    bool any_part = false;
    for (size_t i = first; scene->hierarchy && i < slots->count; i++) {
        any_part |= scene->entities[slots->items[i]].is_part;
        slots->items[i] = scene_unit_of(scene, slots->items[i]);
    }
    if (!any_part)
        return;
    qsort(slots->items + first, slots->count - first, sizeof *slots->items, ascending);
    size_t kept = first + 1;
    for (size_t i = kept; i < slots->count; i++)
        if (slots->items[i] != slots->items[kept - 1])
            slots->items[kept++] = slots->items[i];
    slots->count = kept;
}
