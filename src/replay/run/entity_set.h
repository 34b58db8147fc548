// Prints, hashes and compares a set of entities' names: the selection or a control group.
#pragma once

#include "replay/run/driver.h"

// Appends the names, or "none".
void entity_set_write(const NameArray *members, Text *line);
// Returns a hash of the names that does not depend on their order: the sum of their name_digests.
// Scripts store it in `expect digest`, so the algorithm must never change.
uint64_t entity_set_digest(const NameArray *members);
uint64_t name_digest(const char *name);
// Appends to `difference` the `names` that the set lacks and the members that `names` lacks.
// Appends nothing if they agree. The single name "none" means the empty set. Sets
// difference->failed if memory runs out.
void entity_set_compare(const NameArray *members, const Names *names, Text *difference);
