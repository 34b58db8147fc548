// Plans one order: gives each of its units a place to stand and a route to it. The steps are
//   1. lay out the formation;
//   2. make sure that a nav grid covers it (nav/nav_cache.h);
//   3. sort the units by size, and for each class search and claim places (size_class.h);
//   4. cancel the routes that would end on a unit that cannot leave (stayers.h).
//
// A zeroed Planner is ready. It keeps its nav grid, its bodies and its memory from one order to the
// next, whichever way the units walk.
#pragma once

#include "walk/nav/nav_cache.h"
#include "walk/size_class.h"

// An entity that is neither static nor part of the order.
typedef struct {
    Slot slot;
    Footprint footprint; // where it stands, or where its walk will end
    bool is_standing;    // routes go round it; if it is walking, only its place is kept free
    bool is_ally;        // routes may lead past or through it
} Obstacle;

typedef struct {
    ARRAY(Body) bodies; // by slot; each is measured when it is first needed
    NavCache nav_cache;
    PathSearch search;
    ProximityGrid claims; // see Placer
    bool is_cut_off;      // some SizeClass is cut off, so a wider grid may help
    // The caller fills these for each order, in slot order. Of a unit it sets `slot`, `body`,
    // `from` and `stay`, and zeroes the rest.
    ARRAY(OrderedUnit) units;
    ARRAY(Obstacle) obstacles;
} Planner;

// The parts of planning that depend on how the units will walk. Both functions get `context`, may
// be called again for a wider grid, and return false if memory runs out.
typedef struct {
    void *context;
    bool (*lay_out)(void *context); // sets each unit's `formation_slot` and `facing`
    bool (*plan_size_class)(void *context, SizeClass *size_class);
    double squeeze_cells; // a route may have this much less clearance than a unit's half width
    SearchTuning tuning;
} PlanMethod;

// Makes room for a body for each of the scene's entities. Returns false if memory runs out.
bool planner_reserve_bodies(Planner *planner, const Scene *scene);
// Measures the body if need be. There must be room for it.
Body *planner_body_of(Planner *planner, const Level *level, Slot slot);
// As nav_cache_clearance_map, for units between those heights.
ClearanceMap *planner_clearance_map(Planner *planner, float tallest, float shortest);
// Fills in the results of `units`, of which there must be at least one. Returns false if memory
// runs out. Either way, the caller must release each unit's `flow_field`.
bool planner_plan(Planner *planner, const Level *level, const Picker *picker,
                  const PlanMethod *method);
void planner_free(Planner *planner);
