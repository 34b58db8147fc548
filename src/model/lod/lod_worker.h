// A mesh's chain of levels of detail (LODs), and the background thread that makes them on request.
// Call every function from the one thread that draws. render/lod_selector.h chooses which LOD is
// drawn.
#pragma once

#include "model/lod/lod_coverage.h"
#include "model/lod/lod_simplify.h"

#include <pthread.h>

// Level 0 is the mesh itself. From level 1 on, the error allowed doubles every three levels.
enum { LOD_CHAIN_LEVELS = 26 };

// A level that is LOD_DONE may still be NULL, if it would save little. After LOD_FAILED, a finer
// one may be made.
typedef enum { LOD_UNREQUESTED, LOD_REQUESTED, LOD_DONE, LOD_FAILED } LodState;

// One mesh's LODs.
typedef struct {
    // Each holds one reference, or is NULL if it is not done or not worth having.
    Mesh *levels[LOD_CHAIN_LEVELS];
    LodState states[LOD_CHAIN_LEVELS];
    double finest_error; // level 1's error, as a distance in the mesh's space
    ARRAY(Pose) poses;   // the trial poses, which own copies of their arrays
    bool keeps_coverage; // see lod_coverage.h
    Coverage coverage;   // worker thread only; measured for the first request
    WeldedMesh source;   // worker thread only; built for the first request
    bool weld_failed;    // worker thread only; memory ran out in building those two
} LodChain;

typedef struct {
    LodChain *lod_chain;
    int level;
    Mesh *made;
    bool has_failed;
} LodRequest;

// A zeroed LodWorker is ready. Its thread starts with the first request.
typedef struct {
    ARRAY(LodRequest) requests; // a queue, in the order of asking
    size_t made_count,
        collected_count; // how many requests are finished, and handed to their chains
    bool has_thread;
    atomic_bool is_closing;
    pthread_t thread;
    pthread_mutex_t lock; // guards `requests` and `made_count`
    pthread_cond_t changed;
} LodWorker;

// Returns a chain with only level 0, and retains `mesh`. Returns NULL if memory runs out.
LodChain *lod_chain_create(Mesh *mesh, bool keeps_coverage);
// Copies a pose in which the LODs must stay within their error. They are simplified in the first
// pose added. Add every pose before any request. Returns false if memory runs out.
bool lod_chain_add_pose(LodChain *lod_chain, const Pose *pose);
// Returns the coarsest level whose error is at most `error`, whether or not it has been made.
int lod_chain_level_within(const LodChain *lod_chain, double error);
// Frees the chain. Close its worker first. Accepts NULL.
void lod_chain_free(LodChain *lod_chain);

// Queues a level, unless it was requested before. If there is no memory or thread for it, the level
// becomes LOD_DONE and stays NULL.
void lod_worker_request(LodWorker *worker, LodChain *lod_chain, int level);
// Waits up to `seconds` for every request to finish, and hands the finished levels to their chains.
void lod_worker_collect(LodWorker *worker, double seconds);
// Cancels the unfinished requests, stops the thread, and leaves the worker zeroed.
void lod_worker_close(LodWorker *worker);
