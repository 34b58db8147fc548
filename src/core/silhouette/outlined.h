// Gathers the entities that a request outlines, and culls those that are out of view. A zeroed
// OutlinedEntities is empty.
#pragma once

#include "core/silhouette/outline_request.h"

typedef struct {
    SlotList slots;         // the entities that may show, unit by unit
    ARRAY(uint64_t) listed; // a bit by slot for each of the request's units
} OutlinedEntities;

// Fills in both lists. Returns false if memory runs out. Either way, call outlined_unlist once the
// bits are no longer needed, since the next call expects them clear.
bool outlined_gather(OutlinedEntities *outlined, const OutlineRequest *request);
void outlined_unlist(OutlinedEntities *outlined, const OutlineRequest *request);
void outlined_free(OutlinedEntities *outlined);
