// The entities that have fallen or been moved into place while others were walking. A route that
// was planned before a landing knows nothing of it, and may lead through it. A zeroed Landings has
// none.
#pragma once

#include "walk/agent.h"

typedef struct {
    uint32_t number; // of the entity's last landing, from 1
    Vec3 position;   // where it landed
} Landing;

typedef struct {
    uint32_t count;         // ever
    ARRAY(Landing) by_slot; // empty while nothing has landed
    ProximityGrid proximity_grid;
} Landings;

// Fails only for want of memory.
bool landings_add(Landings *landings, const Scene *scene, Slot slot, const Footprint *footprint);
// Whether the walker is walking into an entity that landed after its route was planned.
bool landings_block(const Landings *landings, const Scene *scene, const Agent *agent,
                    const Body *body);
// For when no walker is left that could be surprised.
void landings_clear(Landings *landings);
void landings_free(Landings *landings);
