// Where a walker heads next: the furthest point of its way that it can walk straight to.
#pragma once

#include "walk/agent.h"

// It is on a foothold. Sets its aim.
void path_following_choose_target(Agent *agent);
