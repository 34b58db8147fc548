#include "walk/crowd/maneuver.h"

#include "walk/crowd/right_of_way.h"
#include "walk/nav/open_list.h"

#include <string.h>

// A turn is this many ticks' worth: 15 degrees for a vehicle, and 45 on foot.
enum { TURN_TICKS = 5, VEHICLE_HEADINGS = 24, FOOT_HEADINGS = 8 };
// The other moves are this share of a turn radius. All but forwards are taken more slowly.
#define MOVE_RADII 0.3
#define BACKING_SPEED_SHARE 0.7
// The search keeps within this many moves of the start, each way.
enum { REACH = 24, SIDE = 2 * REACH + 1, MAX_NODES = 4000, MAX_OBSTACLES = 96 };
// Costs are in hundredths of a move forwards.
enum { MOVE_COST = 100, CHANGE_COST = 100, UNDOING_COST = 400, ASKING_COST = 250 };
static const uint32_t COSTS[] = {MOVE_COST, 130, 110, 110, 300, 300}; // by Move
#define HEURISTIC_WEIGHT 2.5
// A vehicle is square if it is under this many times as long as it is wide.
#define SQUARE_RATIO 1.2
// A maneuver is done when it has gained this many turn radii.
#define GAIN_RADII 2

typedef struct {
    GroundPose pose;
    uint32_t cost, parent;
    uint8_t move, heading;
} PoseNode;

typedef struct {
    const Footprint *footprint;
    double allowed; // penetration: more than 0 if they overlap at the start
    bool yields;
} NearUnit;

struct ManeuverSearch {
    const Agents *agents;
    const Agent *agent;
    const Footprint *lane;
    double length;   // of a move
    double goal;     // what `remaining` must come down to
    bool uses_route; // or else the straight distance to the agent's target
    bool may_sidestep;
    NearUnit obstacles[MAX_OBSTACLES];
    PoseNode nodes[MAX_NODES];
    uint64_t open[MAX_NODES];
    size_t obstacle_count, node_count, open_count;
    uint32_t seen[SIDE][SIDE]; // a bit for each heading
};

ManeuverSearch *maneuver_search_create(void) {
    return malloc(sizeof(ManeuverSearch));
}

static Vec3 direction_of(Move move, Vec3 ahead) {
    if (move == MOVE_LEFT || move == MOVE_RIGHT)
        return vec3_scale(side_of(ahead), move == MOVE_LEFT ? 1 : -1);
    return vec3_scale(ahead, move == MOVE_BACK ? -1 : 1);
}

static Vec3 turned_for_a_tick(const Agent *agent, Move move, Vec3 ahead) {
    Turn rate = agent_turn_rate(agent);
    rate.sine *= move == MOVE_TURN_LEFT ? 1 : -1;
    return vec3_normalize(heading_turned(ahead, rate));
}

Vec3 maneuver_direction(const Agent *agent) {
    return direction_of(agent->maneuver.moves[agent->maneuver.done], agent->body->ahead);
}

Vec3 maneuver_advance(Maneuver *maneuver, const Agent *agent, Vec3 *ahead) {
    const double rounding = 1e-4;
    Move move = maneuver->moves[maneuver->done];
    double length = MOVE_RADII * agent->body->turn_radius;
    double stride = agent->full_stride * (move == MOVE_FORWARD ? 1 : BACKING_SPEED_SHARE);
    double share = move_is_turn(move) ? 1.0 / TURN_TICKS : 1 / ceil(length / stride);
    maneuver->share_done += (float)share;
    if (maneuver->share_done > 1 - greater(share / 2, rounding)) {
        maneuver->share_done = 0;
        maneuver->done++;
    }
    if (move_is_turn(move))
        *ahead = turned_for_a_tick(agent, move, *ahead);
    return vec3_scale(direction_of(move, *ahead), move_is_turn(move) ? 0 : share * length);
}

static bool note_obstacle(void *context, uint32_t slot, const Footprint *footprint) {
    ManeuverSearch *search = context;
    const Footprint *own = agents_footprint(search->agents, search->agent->slot);
    if (slot != search->agent->slot && footprints_share_height(own, footprint))
        search->obstacles[search->obstacle_count++] =
            (NearUnit){footprint, greater(footprint_penetration(own, footprint), 0),
                       right_of_way_over(search->agents, search->agent, slot)};
    return search->obstacle_count == MAX_OBSTACLES;
}

// In a crowd, it looks less far, so as to miss none of the nearest.
static void find_obstacles(ManeuverSearch *search) {
    const int tries = 3;
    double range = REACH * search->length;
    for (int i = 0; i < tries; i++) {
        search->obstacle_count = 0;
        if (!proximity_grid_find(&search->agents->occupancy, search->agent->foot, range,
                                 note_obstacle, search))
            return;
        range /= 2;
    }
}

// Whether there is room at a pose. Sets *asks if another unit would have to yield.
static bool has_room(const ManeuverSearch *search, const GroundPose *pose, bool *asks) {
    const Agent *agent = search->agent;
    Footprint footprint = footprint_at(agent->body, pose->foot, pose->ahead);
    for (const NearUnit *other = search->obstacles;
         other < search->obstacles + search->obstacle_count; other++) {
        if (!footprints_may_touch(&footprint, other->footprint) ||
            footprint_penetration(&footprint, other->footprint) <= other->allowed)
            continue;
        if (!other->yields)
            return false;
        *asks = true;
    }
    return ground_pose_fits(pose, agent->body, agent->clearance_map, agent->inset);
}

// Takes a move in `parts`, and checks each. A turn is checked at that many of its ticks.
static bool take_move(const ManeuverSearch *search, GroundPose *pose, Move move, int parts,
                      bool *asks) {
    const Agent *agent = search->agent;
    for (int part = 1, ticks = 0; part <= parts; part++) {
        for (; move_is_turn(move) && ticks < TURN_TICKS * part / parts; ticks++)
            pose->ahead = turned_for_a_tick(agent, move, pose->ahead);
        if (!move_is_turn(move)) {
            Vec3 to =
                vec3_along(pose->foot, direction_of(move, pose->ahead), search->length / parts);
            pose->nav_cell = clearance_map_trace(agent->clearance_map, pose->nav_cell, pose->foot,
                                                 to, &(TraceFilter){.clearance = 1});
            pose->foot = to;
        }
        if (pose->nav_cell == NO_NAV_CELL || !has_room(search, pose, asks))
            return false;
    }
    return true;
}

static double remaining(const ManeuverSearch *search, const GroundPose *pose) {
    const Agent *agent = search->agent;
    if (search->lane) {
        Footprint footprint = footprint_at(agent->body, pose->foot, pose->ahead);
        return footprint_penetration(&footprint, search->lane);
    }
    return search->uses_route ? flow_field_distance(agent->leg->flow_field, pose->nav_cell)
                              : horizontal_distance(pose->foot, agent->course.target);
}

// Returns false if the pose has been seen, or is out of reach. With `marks`, it is seen from now
// on.
static bool is_new(ManeuverSearch *search, const PoseNode *node, bool marks) {
    const double cells_per_move = 1.45; // so that every move leaves its cell
    Vec3 offset = vec3_scale(horizontal_offset(search->agent->foot, node->pose.foot),
                             cells_per_move / search->length);
    if (greater(fabs(offset.x), fabs(offset.z)) >= REACH)
        return false;
    uint32_t *headings =
        &search->seen[(int)(offset.z + REACH + 0.5)][(int)(offset.x + REACH + 0.5)];
    bool was_seen = *headings >> node->heading & 1;
    *headings |= (uint32_t)marks << node->heading;
    return !was_seen;
}

// A pose off the route's field is still worth trying, as a way back on to it.
static void add_node(ManeuverSearch *search, PoseNode node) {
    double left = lesser(remaining(search, &node.pose) - search->goal, REACH * search->length);
    open_list_push(search->open, &search->open_count,
                   node.cost +
                       (uint32_t)(HEURISTIC_WEIGHT * MOVE_COST * greater(left, 0) / search->length),
                   (uint32_t)search->node_count);
    search->nodes[search->node_count++] = node;
}

// Moves come in pairs of opposites.
static uint32_t cost_of_change(Move from, Move to) {
    if (from == to)
        return 0;
    return from / 2 == to / 2 ? UNDOING_COST : CHANGE_COST;
}

// Every tick of a turn is checked. So is more of the first move, so that a maneuver that is cut
// short still gets somewhere.
static void expand(ManeuverSearch *search, uint32_t index) {
    const bool is_vehicle = search->agent->is_vehicle;
    const int headings = is_vehicle ? VEHICLE_HEADINGS : FOOT_HEADINGS;
    const PoseNode *from = &search->nodes[index];
    for (Move move = 0; move <= (search->may_sidestep ? MOVE_RIGHT : MOVE_TURN_RIGHT) &&
                        search->node_count < MAX_NODES;
         move++) {
        int turns = (move == MOVE_TURN_LEFT) - (move == MOVE_TURN_RIGHT);
        PoseNode node = {
            from->pose, from->cost + COSTS[move] + (index ? cost_of_change(from->move, move) : 0),
            index, (uint8_t)move, (uint8_t)((from->heading + headings + turns) % headings)};
        bool asks = false;
        if ((turns && !is_new(search, &node, false)) ||
            !take_move(search, &node.pose, move, index && !turns ? 2 : TURN_TICKS, &asks) ||
            !is_new(search, &node, true))
            continue;
        node.cost += asks ? ASKING_COST : 0;
        add_node(search, node);
    }
}

// Returns the first node that reaches the goal; or the best, if that gains a move's length; or 0.
static uint32_t search_poses(ManeuverSearch *search) {
    uint32_t best = 0;
    double least = remaining(search, &search->nodes[0].pose) - search->length;
    while (search->open_count) {
        uint32_t index = open_list_pop(search->open, &search->open_count);
        double left = remaining(search, &search->nodes[index].pose);
        if (left <= search->goal)
            return index;
        best = left < least ? index : best;
        least = lesser(least, left);
        expand(search, index);
    }
    return best;
}

// A long maneuver is cut short, and the rest found again later.
static Maneuver moves_to(const ManeuverSearch *search, uint32_t last) {
    size_t count = 0;
    for (uint32_t at = last; at; at = search->nodes[at].parent)
        count++;
    Maneuver maneuver = {.count = (uint8_t)MIN(count, MAX_MOVES)};
    for (uint32_t at = last; at; at = search->nodes[at].parent)
        if (--count < MAX_MOVES)
            maneuver.moves[count] = search->nodes[at].move;
    return maneuver;
}

static uint32_t search_from_start(ManeuverSearch *search, bool may_sidestep) {
    const Agent *agent = search->agent;
    PoseNode start = {.pose = {agent->foot, agent->body->ahead, agent->nav_cell}};
    search->may_sidestep = may_sidestep;
    search->node_count = search->open_count = 0;
    memset(search->seen, 0, sizeof search->seen);
    is_new(search, &start, true);
    add_node(search, start);
    return search_poses(search);
}

bool maneuver_find(ManeuverSearch *search, const Agents *agents, Agent *agent,
                   const Footprint *lane) {
    const Body *body = agent->body;
    search->agents = agents;
    search->agent = agent;
    search->lane = lane;
    search->length = MOVE_RADII * body->turn_radius;
    search->uses_route = !lane && !agent->course.sees_place && !agent->course.branch_steps &&
                         !agent->route.corner_count &&
                         isfinite(flow_field_distance(agent->leg->flow_field, agent->nav_cell));
    double left = remaining(search, &(GroundPose){agent->foot, body->ahead, agent->nav_cell});
    search->goal = lane ? 0 : greater(left - GAIN_RADII * body->turn_radius, search->length / 2);
    find_obstacles(search);
    uint32_t last = search_from_start(search, !agent->is_vehicle);
    // A square vehicle that stands across a gate has no other way out.
    if (agent->is_vehicle && body->half[1] < SQUARE_RATIO * body->half[0] &&
        !agent_can_turn(agent) && remaining(search, &search->nodes[last].pose) > search->goal)
        last = search_from_start(search, true);
    agent->maneuver = moves_to(search, last);
    return agent->maneuver.count;
}
