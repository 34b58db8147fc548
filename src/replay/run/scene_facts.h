// Measures facts in one of Picket's own scenes.
#pragma once

#include "replay/run/driver.h"
#include "stage/stage.h"

// Implements DriverOps.measure. The caller has already drawn a frame if the fact needs one.
bool scene_fact_measure(Stage *stage, const Command *command, FactValue *value, Error *error);
// Looks an entity up by name. An unknown name fails with STATUS_FAILED, and suggests a close match.
bool entity_find_by_name(const Level *level, const char *name, Slot *slot, Error *error);
// Returns the `digest` fact of some distinct entities.
uint64_t slots_digest(const Level *level, const Slot *slots, size_t count);
