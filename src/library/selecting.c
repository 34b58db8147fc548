// The functions of picket.h that read and change the selection directly.
#include "library/world.h"

#include "core/select/selection.h"

_Static_assert(PICKET_SELECT_REPLACE == (int)CHANGE_REPLACE &&
                   PICKET_SELECT_ADD == (int)CHANGE_ADD &&
                   PICKET_SELECT_REMOVE == (int)CHANGE_REMOVE &&
                   PICKET_SELECT_TOGGLE == (int)CHANGE_TOGGLE,
               "the API's values are passed straight on");

PicketStatus picket_select(PicketWorld *world, PicketSelect change, const PicketEntity *entities,
                           size_t count) {
    if (!world || (count && !entities) || (unsigned)change > PICKET_SELECT_TOGGLE)
        return BAD_ARGUMENT(world, "the list is NULL, or the change is none of the four");
    TRY(world_enter(world));
    if (!ARRAY_RESERVE(&world->slots, count))
        return NO_MEMORY(world);
    SlotList *slots = &world->slots;
    slots->count = 0;
    for (size_t i = 0; i < count; i++)
        if (entities[i])
            TRY(world_find(world, entities[i], &slots->items[slots->count++]));
    hierarchy_resolve_units(&world->scene, slots, 0);
    selection_apply(&world->scene, (SelectionChange)change, slots->items, slots->count);
    return PICKET_OK;
}

void picket_select_all(PicketWorld *world) {
    if (world_enter(world) == PICKET_OK)
        scene_select_all(&world->scene);
}

void picket_select_none(PicketWorld *world) {
    if (world_enter(world) == PICKET_OK)
        scene_select_none(&world->scene);
}

bool picket_is_selected(const PicketWorld *world, PicketEntity entity) {
    Slot slot = world_slot_of(world, entity);
    return slot != NO_SLOT && world->scene.entities[scene_unit_of(&world->scene, slot)].selected;
}

PicketStatus picket_selected(PicketWorld *world, PicketList *selected) {
    if (selected)
        *selected = (PicketList){0};
    if (!world || !selected)
        return BAD_ARGUMENT(world, "an argument is NULL");
    return world_list(world, world->scene.selected, world->scene.selected_count, &world->selected,
                      selected);
}
