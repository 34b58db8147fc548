#include "game/trails.h"

// These bound the work in a frame, however large the selection.
enum { MAX_ORDERS = 48, MAX_UNITS_VISITED = 512 };
// A stroke is cut into this many segments, so that it can follow hills.
enum { SEGMENTS = 32 };
// The share of each segment that a dashed stroke draws.
#define DASH_SHARE 0.45

// Sizes, in window points.
#define LINE_WIDTH 3
#define TRAIL_WIDTH 1.5
#define WAYPOINT_RADIUS 5
#define INSET_WAYPOINT_RADIUS 2.5
// Factors: for a stroke's width in an inset, and for the dark disc behind a waypoint.
#define INSET_STROKE_SCALE 0.6
#define WAYPOINT_EDGE_SCALE 1.3

static const Color TRAIL_COLOR = {150, 255, 170, 255}, EDGE_COLOR = {16, 20, 26, 130};

// A point on a stroke, which climbs over hills but spans a dip, as a bridge there would.
static Vec3 place_between(const Level *level, Vec3 from, Vec3 to, double share) {
    Vec3 place = vec3_mix(from, to, share);
    place.y = greater(place.y, level_height_at(level, place.x, place.z));
    return place;
}

static void add_stroke(const Frame *frame, ViewName name, Vec3 from, Vec3 to, double width,
                       bool is_dashed) {
    const View *view = &frame->layout.views[name];
    double scale = frame->layout.size.scale * (name == VIEW_MAIN ? 1 : INSET_STROKE_SCALE);
    double drawn = is_dashed ? DASH_SHARE : 1;
    // A wider, dark stroke goes first, as an edge.
    for (int is_edge = 1; is_edge >= 0; is_edge--) {
        for (int i = 0; i < SEGMENTS; i++) {
            Vec3 first = place_between(frame->level, from, to, (double)i / SEGMENTS);
            Vec3 last = place_between(frame->level, from, to, (i + drawn) / SEGMENTS);
            Pixel start, end;
            if (view_project(view, first, &start) && view_project(view, last, &end))
                overlay_add_line(frame->overlay, (int)name, start, end,
                                 (width + 2 * is_edge) * scale, is_edge ? EDGE_COLOR : TRAIL_COLOR);
        }
    }
}

static void add_waypoint(const Frame *frame, ViewName name, Vec3 place) {
    double radius =
        frame->layout.size.scale * (name == VIEW_MAIN ? WAYPOINT_RADIUS : INSET_WAYPOINT_RADIUS);
    Pixel at;
    if (!view_project(&frame->layout.views[name], place, &at))
        return;
    overlay_add_disc(frame->overlay, (int)name, at, WAYPOINT_EDGE_SCALE * radius, EDGE_COLOR);
    overlay_add_disc(frame->overlay, (int)name, at, radius, TRAIL_COLOR);
}

void trails_add_line(const Frame *frame, const Vec3 ends[2]) {
    for (ViewName name = VIEW_MAIN; name < VIEW_COUNT; name++) {
        if (!frame->layout.shown[name])
            continue;
        add_stroke(frame, name, ends[0], ends[1], LINE_WIDTH, false);
        add_waypoint(frame, name, ends[0]);
        add_waypoint(frame, name, ends[1]);
    }
}

// The orders that have been drawn, and where the present unit's trail has got to.
typedef struct {
    const Frame *frame;
    uint32_t shown[MAX_ORDERS];
    size_t count;
    Vec3 from;
} Trail;

// Draws an order's formation line, if it has one; and if it is one of several, the dashed trail to
// it.
static void add_order(Trail *trail, const Order *order, uint32_t id, bool has_next) {
    const Frame *frame = trail->frame;
    Vec3 from = trail->from;
    size_t place = 0;
    while (place < trail->count && trail->shown[place] != id)
        place++;
    if (order->type == ORDER_HALT)
        return;
    trail->from = order_goal(order);
    if (place < trail->count || trail->count == MAX_ORDERS)
        return;
    trail->shown[trail->count++] = id;
    if (order->type == ORDER_LINE)
        trails_add_line(frame, order->ends);
    for (ViewName name = VIEW_MAIN; (has_next || order->is_queued) && name < VIEW_COUNT; name++) {
        if (!frame->layout.shown[name])
            continue;
        add_stroke(frame, name, from, order_goal(order), TRAIL_WIDTH, true);
        if (order->type == ORDER_POINT)
            add_waypoint(frame, name, order->ends[0]);
    }
}

static void add_crowd(const Frame *frame, const Agents *agents) {
    Trail trail = {frame, .count = 0};
    for (size_t i = 0, visited = 0; i < agents->list.count && visited < MAX_UNITS_VISITED; i++) {
        const Agent *agent = &agents->list.items[i];
        if (!frame->level->scene.entities[agent->slot].selected || !agent->leg ||
            agent->leg->is_finished || agent->is_stopping)
            continue;
        visited++;
        trail.from = agent->foot;
        for (const Leg *leg = agent->leg; leg; leg = leg->next)
            add_order(&trail, &leg->group->order, leg->group->id, leg->next);
    }
}

static void add_walkers(const Frame *frame, const Walkers *walkers) {
    Trail trail = {frame, .count = 0};
    for (size_t i = 0, visited = 0; i < walkers->list.count && visited < MAX_UNITS_VISITED; i++) {
        const Walker *walker = &walkers->list.items[i];
        if (!frame->level->scene.entities[walker->slot].selected)
            continue;
        visited++;
        trail.from = walker->foot;
        for (const WalkerLeg *leg = walker->leg; leg; leg = leg->next)
            add_order(&trail, &leg->order, leg->order_id, leg->next);
    }
}

void trails_add(const Frame *frame, const PlayerOrders *orders) {
    add_crowd(frame, &orders->crowd.agents);
    add_walkers(frame, &orders->walkers);
}
