// An army of the project's soldiers, as a game with its own animation gives it to libpicket. It can
// be given to today's library or to release 1.1's, so that both are timed in one run.
#pragma once

#include "bench.h"

#include "library/picket.h"

#include <cglm/cglm.h>

// clang-format off
#define RELEASED_CALLS(X)                                                                          \
    X(world_create) X(world_destroy) X(mesh_create) X(mesh_set_skin) X(mesh_update) X(entity_add)  \
    X(entity_move) X(entity_set_pose) X(entity_set_owner) X(camera_set) X(pick_point) X(pick_ray)  \
    X(pick_box) X(select) X(outliner_create) X(outliner_destroy) X(outliner_draw)
// clang-format on

// The functions that both libraries have.
typedef struct {
#define AS_MEMBER(name) __typeof__(picket_##name) *(name);
    RELEASED_CALLS(AS_MEMBER)
#undef AS_MEMBER
} Library;

Library library_of_today(void);
// Loads release 1.1, which `make bench` builds from the project's history. Where there is none, it
// says so and returns today's library.
Library library_of_release(const Bench *bench);

enum { ARMY_WIDTH = 1280, ARMY_HEIGHT = 720, SOLDIER_PARTS = 15, SOLDIER_POSES = 32 };

typedef struct {
    Library library;
    int side;          // of the square in which the soldiers stand
    int part_count;    // 1, or SOLDIER_PARTS, of which some are skinned and the rest follow a joint
    bool is_on_demand; // uses today's calls: attached parts, and poses on demand
    // The rest is filled in by army_muster.
    PicketWorld *world;
    PicketMesh meshes[SOLDIER_PARTS];
    int joints[SOLDIER_PARTS];      // the one that each part follows, or -1 for a skinned part
    PicketEntity *entities, *units; // soldier by soldier: all parts, and only the first
    size_t joint_count;
    mat4 *poses;  // SOLDIER_POSES of the walk
    mat4 *places; // by entity; or, on demand, by soldier
    int frame;
} Army;

// Makes the world, with a camera that shows the whole army. The Army must not move afterwards.
void army_muster(Army *army, Bench *bench);
// The host's own work for the next frame, which is not to be timed.
void army_animate(Army *army);
// Tells the library of that frame.
void army_tell(const Army *army);
// Selects that many soldiers, in rows from the middle of the army.
void army_select(const Army *army, int count);
// Gives the world a mesh with the soldier's joints.
PicketMesh army_create_whole_mesh(const Army *army, const Mesh *mesh);
// Binds a framebuffer of the army's size, for OpenGL outlines.
const Gl *army_bind_target(Bench *bench);
void army_free(Army *army);
