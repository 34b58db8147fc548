// Makes levels of detail to order, on a thread of its own. Every function is for the one thread
// that draws. A zeroed DetailShop is ready.
#pragma once

#include "model/lod/lod_simplify.h"

#include <pthread.h>

// Level 0 is the mesh itself. Each later one may stray further than the last, by one ratio.
enum { LADDER_LEVELS = 26 };

typedef enum { LEVEL_UNORDERED, LEVEL_ORDERED, LEVEL_DONE } LevelState;

// One mesh's levels.
typedef struct {
    Mesh *levels[LADDER_LEVELS]; // one reference each; NULL if it is not done or not worth having
    LevelState states[LADDER_LEVELS];
    double finest_error; // level 1's, in the mesh's units
    ARRAY(Pose) poses;   // with copies of their arrays
    Original original;   // the thread's; made with the first level
    bool is_broken;      // the thread's: there was no memory for that
} Ladder;

typedef struct {
    Ladder *ladder;
    int level;
    Mesh *made;
} LevelOrder;

typedef struct {
    ARRAY(LevelOrder) orders;
    size_t made_count, collected_count; // of those
    bool has_thread;
    atomic_bool is_closing;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
} DetailShop;

// NULL when memory runs out.
Ladder *ladder_create(Mesh *mesh);
// A pose in which its levels must hold; the first is the one they are made in. Before any order.
bool ladder_add_pose(Ladder *ladder, const Pose *pose);
// The coarsest that strays no further than `error`.
int ladder_level_within(const Ladder *ladder, double error);
// After the shop is closed. Accepts NULL.
void ladder_free(Ladder *ladder);

// With no memory or thread for it, the level is done and NULL.
void detail_shop_order(DetailShop *shop, Ladder *ladder, int level);
// Hands what has been made to the ladders, after waiting up to `seconds` for all that is ordered.
void detail_shop_collect(DetailShop *shop, double seconds);
// Drops the orders, and leaves it as new.
void detail_shop_close(DetailShop *shop);
