// A small game of the library's tests: a box mesh, and a camera on +Z that looks at the origin.
#pragma once

#include "library/picket.h"
#ifdef PORTED
#include "../ports/checks.h"
#else
#include "support.h"
#endif

enum { HOST_WIDTH = 160, HOST_HEIGHT = 120 };

#define OK(call) assert_int_equal(call, PICKET_OK)
// Only one allocation is made to fail, so a second try succeeds.
#define RETRY_ONCE(call) assert_true((call) == PICKET_OK || (call) == PICKET_OK)

// Side 1, centred.
PicketMeshOptions host_box(void);
// Its corners on the right follow the second of two joints, and those on the left have no weights.
PicketStatus host_skin_box(PicketWorld *world, PicketMesh box);
// Moves that second joint along X.
PicketStatus host_stretch(PicketWorld *world, PicketEntity entity, float x);
PicketEntityOptions host_entity(PicketMesh mesh, float x, float y, float z);
// From 5 away. Both kinds show 20 pixels to the unit at z = 0.
void host_matrices(bool perspective, float view[16], float projection[16]);
PicketStatus host_set_camera(PicketWorld *world, bool perspective);
