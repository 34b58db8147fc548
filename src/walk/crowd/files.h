// Keeps a group wide. Left to its flow field, a whole army would funnel on to the one shortest
// route and queue at each gap. So it is cut into files, side by side, and each gets a path of its
// own by A*, which pays to share ground with the files before it. That is the penalty method of
// traffic assignment. The flow field's costs are the heuristic, and its way is the fallback.
#pragma once

#include "walk/crowd/group.h"
#include "walk/ordered_unit.h"

// Adds files to the group for these units, which have places and that flow field, and sets each
// one's `file`. They set out along `departure`. Returns false if memory runs out.
bool files_plan(Group *group, const FlowField *flow_field, OrderedUnit **units, size_t count,
                Vec3 departure);
