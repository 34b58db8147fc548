// Converts the camera and the filter of a host's query or draw into the core's terms.
#pragma once

#include "library/world.h"

#define MAX_TOLERANCE 256 // pixels

// Sets *pane from `camera`, or from the world's camera if `camera` has no view matrix. Fails as
// picket_camera_set does, or with PICKET_ERROR_NO_CAMERA.
PicketStatus camera_read(PicketWorld *world, const PicketCamera *camera, Pane *pane);
// Checks a query's `reserved` and `max_distance`. A NULL query passes.
PicketStatus query_check(PicketWorld *world, const PicketQuery *query);
// Checks a query, which may be NULL, gives the picker its filter, and brings the picker up to date.
PicketStatus query_begin(PicketWorld *world, const PicketQuery *query);
// Returns whether both coordinates are finite and within LIMIT_MAGNITUDE.
bool is_screen_position(float x, float y);
