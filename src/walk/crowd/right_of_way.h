// Who goes first. Of two agents that are going the same way, the one in front does; and if they are
// not, a vehicle before a unit on foot. In any other case, and whenever one of them has stalled,
// priority decides: earlier orders first, and then the unit that is nearer its goal.
//
// An agent that is held up by one that should give way claims a lane ahead of itself. Those in the
// lane yield, with the claimant's priority, so that they can clear their own way in turn. One that
// cannot get out insists, and then the claimant has to yield. This is priority inheritance with
// backtracking, as in multi-agent pathfinding.
#pragma once

#include "walk/crowd/agent.h"

// Gives a walking agent the priority of where it now is, unless it is in the middle of a dispute.
void right_of_way_update(const Agents *agents, Agent *agent);
// Whether two agents are going in about one direction, or are of one group and on its shared route.
// `other` may be NULL.
bool right_of_way_is_in_queue(const Agent *agent, const Agent *other);
// Whether that unit has to get out of the agent's way if it is asked.
bool right_of_way_over(const Agents *agents, const Agent *agent, Slot slot);

// An idle unit that has been asked to yield, and has no agent yet.
typedef struct {
    Slot slot, claimant;
} Summons;
typedef ARRAY(Summons) SummonsList;

// The ground that the agent needs next, in its `wanted` direction.
Footprint right_of_way_lane(const Agents *agents, const Agent *agent);
// Claims that lane. Returns false if memory runs out.
bool right_of_way_claim(const Agents *agents, Agent *agent, SummonsList *summonses);
// The agent whose lane this one has to keep out of, or NULL.
const Agent *right_of_way_claimant(const Agents *agents, Agent *agent);
void right_of_way_inherit(const Agents *agents, Agent *agent, const Agent *claimant);
void right_of_way_insist(const Agents *agents, Agent *agent, const Agent *claimant);

// Whether two entities are of one team, or both of none.
static inline bool is_same_side(const Level *level, Slot a, Slot b) {
    return !level->team_of.items || level->team_of.items[a] == level->team_of.items[b];
}

static inline bool can_walk(const Level *level, Slot slot) {
    return level->scene.entities[slot].selectable && level->scene.entities[slot].speed > 0;
}
