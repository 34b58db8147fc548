// What a query or a draw looks from, and at: the host's camera and filter in the core's terms.
#pragma once

#include "library/world.h"

#define MAX_TOLERANCE 256

// The world's, if `camera` has no view.
PicketStatus camera_read(PicketWorld *world, const PicketCamera *camera, Pane *pane);
PicketStatus query_check(PicketWorld *world, const PicketQuery *query);
// Brings the picker up to date, and gives it that filter. `query` may be NULL.
PicketStatus query_begin(PicketWorld *world, const PicketQuery *query);
bool is_screen_position(float x, float y);
