// A small game of the library's tests: a box mesh, and a camera on +Z that looks at the origin.
#pragma once

#include "library/picket.h"
#include "support.h"

enum { HOST_WIDTH = 160, HOST_HEIGHT = 120 };

#define OK(call) assert_int_equal(call, PICKET_OK)

// Side 1, centred.
PicketMeshOptions host_box(void);
PicketEntityOptions host_entity(PicketMesh mesh, float x, float y, float z);
// From 5 away. Both kinds show 20 pixels to the unit at z = 0.
void host_matrices(bool perspective, float view[16], float projection[16]);
PicketStatus host_set_camera(PicketWorld *world, bool perspective);
