// The entities that have fallen or been moved into place while walkers were walking. A route that
// was planned before a landing knows nothing of it, and may lead through it. A zeroed Landings is
// empty.
#pragma once

#include "walk/legacy/walker.h"

typedef struct {
    uint32_t number; // of the entity's last landing, from 1
    Vec3 position;   // where it landed
} Landing;

typedef struct {
    uint32_t count;         // of all landings ever; landings_clear keeps it
    ARRAY(Landing) by_slot; // empty while nothing has landed; valid only for slots in the grid
    ProximityGrid proximity_grid; // by slot: the footprints of the entities that have landed
} Landings;

// Records that an entity has landed where it now is. Returns false if memory runs out.
bool landings_add(Landings *landings, const Scene *scene, Slot slot, const Footprint *footprint);
// Whether the walker is walking into an entity that landed after its route was planned.
bool landings_block(const Landings *landings, const Scene *scene, const Walker *walker,
                    const Body *body);
// Forgets the landings. Call it when no walker is left whose route could be older than they are.
void landings_clear(Landings *landings);
void landings_free(Landings *landings);
