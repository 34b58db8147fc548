// The table through which a script sees a game's world. picket_world_expose hands it to the
// library that `picket --game` preloads; see preload/world_queries.c.
//
// A game and the program may come from different releases. So members are only ever added at the
// end, and `size` says which of them a game has.
#pragma once

#include "library/picket.h"

typedef struct {
    double position[3]; // of its origin, in world space
    double front[3];    // its local +Z
    double width;       // roughly, in world space
    uint32_t index;     // stands in for a name if it has none
    bool is_selectable, is_selected;
} ExposedEntity;

typedef struct {
    size_t size; // of this struct
    PicketEntity (*find)(const PicketWorld *, const char *name);
    const char *(*name)(const PicketWorld *, PicketEntity);
    PicketStatus (*screen_point)(PicketWorld *, const PicketQuery *, PicketEntity,
                                 PicketScreenPoint *);
    PicketStatus (*project)(PicketWorld *, const PicketCamera *, const float place[3],
                            PicketScreenPoint *);
    PicketStatus (*pick)(PicketWorld *, float x, float y, float tolerance, PicketHit *);
    const char *(*error)(const PicketWorld *);
    // Indices run from 0 to index_count. entity_at returns 0 for one that is free.
    uint32_t (*index_count)(const PicketWorld *);
    PicketEntity (*entity_at)(const PicketWorld *, uint32_t index);
    // Returns the Nth of the selected, in no order, or 0 past the last. Unlike picket_selected,
    // this leaves alone the list that the game may be holding.
    PicketEntity (*selected)(const PicketWorld *, size_t n);
    // The entity must be live.
    ExposedEntity (*describe)(const PicketWorld *, PicketEntity);
    // Returns false if no camera is set.
    bool (*camera)(const PicketWorld *, double position[3], double forward[3]);
} ExposedWorld;

// The preloaded library's entry point. A NULL table withdraws the world, if it is the one exposed.
typedef void ExposeHook(PicketWorld *, const ExposedWorld *);
#define EXPOSE_HOOK_NAME "picket_preload_expose"
