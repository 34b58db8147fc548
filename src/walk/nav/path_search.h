// The search for routes, from a goal outwards, in whole numbers. Zeroed, it is ready, and it keeps
// its memory. What can fail does so only for want of that.
#pragma once

#include "walk/nav/flow_field.h"
#include "walk/nav/proximity_grid.h"

typedef struct {
    Passage *passage;
    Girth girth;
    uint32_t goal;
    ARRAY(uint8_t) marks;    // by foothold
    ARRAY(uint32_t) costs;   // the same; only of those that have been seen
    ARRAY(uint32_t) seen;    // since it was started
    ARRAY(uint32_t) reached; // in the order of that
    ARRAY(uint64_t) heap;
    double eagerness;    // 0 until it is aimed
    int low[2], high[2]; // the cells that it is aimed at
} Search;

// For some units, with nothing standing in their way yet.
bool search_prepare(Search *search, Passage *passage, Girth girth);
// Marks what a unit of that radius cannot use. It squeezes past a comrade if it has to.
void search_add_standing(Search *search, const Patch *patch, double radius, bool is_comrade);
bool search_start(Search *search, uint32_t goal);
// Goes on, nearest first, for as long as that costs no more than `cost`.
bool search_spread(Search *search, uint32_t cost);
// Goes on towards these until it has reached all that it can.
bool search_reach(Search *search, const uint32_t *footholds, size_t count);
// Whether it has reached the map's edge, so that more might lie beyond.
bool search_is_at_edge(const Search *search);
// With one reference, or NULL.
Route *search_make_route(const Search *search, double spread);
void search_free(Search *search);

static inline bool search_may_cross(const Search *search, uint32_t foothold) {
    return foothold != NO_FOOTHOLD && search->passage->room[foothold] >= search->girth.least &&
           (search->marks.items[foothold] & MARK_STANDING) != BY_STRANGER;
}

static inline bool search_has_reached(const Search *search, uint32_t foothold) {
    return search->marks.items[foothold] & MARK_KNOWN;
}
