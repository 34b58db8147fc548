// Makes levels of detail to order, on a thread of its own. Every function is for the one thread
// that draws. A zeroed LodWorker is ready.
#pragma once

#include "model/lod/lod_simplify.h"

#include <pthread.h>

// Level 0 is the mesh itself. Each later one may stray further than the last, by one ratio.
enum { LOD_CHAIN_LEVELS = 26 };

typedef enum { LOD_UNREQUESTED, LOD_REQUESTED, LOD_DONE } LodState;

// One mesh's levels.
typedef struct {
    Mesh
        *levels[LOD_CHAIN_LEVELS]; // one reference each; NULL if it is not done or not worth having
    LodState states[LOD_CHAIN_LEVELS];
    double finest_error; // level 1's, in the mesh's units
    ARRAY(Pose) poses;   // with copies of their arrays
    WeldedMesh source;   // the thread's; made with the first level
    bool weld_failed;    // the thread's: there was no memory for that
} LodChain;

typedef struct {
    LodChain *lod_chain;
    int level;
    Mesh *made;
} LodRequest;

typedef struct {
    ARRAY(LodRequest) requests;
    size_t made_count, collected_count; // of those
    bool has_thread;
    atomic_bool is_closing;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
} LodWorker;

// NULL when memory runs out.
LodChain *lod_chain_create(Mesh *mesh);
// A pose in which its levels must hold; the first is the one they are made in. Before any order.
bool lod_chain_add_pose(LodChain *lod_chain, const Pose *pose);
// The coarsest that strays no further than `error`.
int lod_chain_level_within(const LodChain *lod_chain, double error);
// After the shop is closed. Accepts NULL.
void lod_chain_free(LodChain *lod_chain);

// With no memory or thread for it, the level is done and NULL.
void lod_worker_request(LodWorker *worker, LodChain *lod_chain, int level);
// Hands what has been made to the ladders, after waiting up to `seconds` for all that is ordered.
void lod_worker_collect(LodWorker *worker, double seconds);
// Drops the orders, and leaves it as new.
void lod_worker_close(LodWorker *worker);
