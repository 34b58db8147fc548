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
    if ((unsigned)change > PICKET_SELECT_TOGGLE)
        return BAD_ARGUMENT(world, "the change is none of the four");
    TRY(world_find_units(world, entities, count));
    selection_apply(&world->scene, (SelectionChange)change, world->slots.items, world->slots.count);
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

uint64_t picket_selection_version(const PicketWorld *world) {
    return world ? world->scene.membership_version : 0;
}
