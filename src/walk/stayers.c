#include "walk/stayers.h"

typedef struct {
    OrderedUnit *units;
    OrderedUnit **waiting; // a stack of the stayers that have yet to be checked
    size_t count, waiting_count;
    const Footprint *stay; // of the stayer being checked
} Stayers;

static int by_slot(const void *slot, const void *unit) {
    Slot own = *(const Slot *)slot, other = ((const OrderedUnit *)unit)->slot;
    return (own > other) - (own < other);
}

// A claim that is a rectangle counts as the circle around it.
static bool is_on(const Footprint *claimed, const Footprint *stay) {
    Footprint disc = *claimed;
    disc.round = (float)footprint_radius(claimed);
    return footprint_disc_overlaps(&disc, stay);
}

static bool cancel_if_overlapping(void *context, uint32_t slot, const Footprint *claimed) {
    Stayers *stayers = context;
    OrderedUnit *other = bsearch(&slot, stayers->units, stayers->count, sizeof *other, by_slot);
    if (other && other->flow_field && is_on(claimed, stayers->stay)) {
        flow_field_release(other->flow_field);
        other->flow_field = NULL;
        stayers->waiting[stayers->waiting_count++] = other;
    }
    return false;
}

void stayers_cancel_overlapping(const ProximityGrid *claims, OrderedUnit *units, size_t count,
                                OrderedUnit **scratch) {
    Stayers stayers = {units, scratch, count, 0, NULL};
    for (size_t i = 0; i < count; i++)
        if (!units[i].flow_field)
            scratch[stayers.waiting_count++] = &units[i];
    while (stayers.waiting_count) {
        const Footprint *stay = stayers.stay = &scratch[--stayers.waiting_count]->stay;
        proximity_grid_find(claims, (Vec3){stay->x, 0, stay->z}, footprint_radius(stay),
                            cancel_if_overlapping, &stayers);
    }
}
