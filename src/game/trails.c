#include "game/trails.h"

enum { MAX_ORDERS = 48, MAX_AGENTS_VISITED = 512, SEGMENTS = 32 };

static const Color TRAIL_COLOR = {150, 255, 170, 255}, EDGE_COLOR = {16, 20, 26, 130};

// It climbs over hills, but spans a dip, as a bridge there would.
static Vec3 place_between(const Level *level, Vec3 from, Vec3 to, double share) {
    Vec3 place = vec3_mix(from, to, share);
    place.y = greater(place.y, level_height_at(level, place.x, place.z));
    return place;
}

static void add_stroke(const Frame *frame, ViewName name, Vec3 from, Vec3 to, double width,
                       bool is_dashed) {
    const View *view = &frame->layout.views[name];
    double scale = frame->layout.size.scale * (name == VIEW_MAIN ? 1 : 0.6);
    for (int is_edge = 1; is_edge >= 0; is_edge--) {
        for (int i = 0; i < SEGMENTS; i++) {
            Pixel start, end;
            if (view_project(view, place_between(frame->level, from, to, (double)i / SEGMENTS),
                             &start) &&
                view_project(
                    view,
                    place_between(frame->level, from, to, (i + (is_dashed ? 0.45 : 1)) / SEGMENTS),
                    &end))
                overlay_add_line(frame->overlay, (int)name, start, end,
                                 (width + 2 * is_edge) * scale, is_edge ? EDGE_COLOR : TRAIL_COLOR);
        }
    }
}

static void add_waypoint(const Frame *frame, ViewName name, Vec3 place) {
    double radius = frame->layout.size.scale * (name == VIEW_MAIN ? 5 : 2.5);
    Pixel at;
    if (!view_project(&frame->layout.views[name], place, &at))
        return;
    overlay_add_disc(frame->overlay, (int)name, at, 1.3 * radius, EDGE_COLOR);
    overlay_add_disc(frame->overlay, (int)name, at, radius, TRAIL_COLOR);
}

void trails_add_line(const Frame *frame, const Vec3 ends[2]) {
    for (ViewName name = VIEW_MAIN; name < VIEW_COUNT; name++) {
        if (!frame->layout.shown[name])
            continue;
        add_stroke(frame, name, ends[0], ends[1], 3, false);
        add_waypoint(frame, name, ends[0]);
        add_waypoint(frame, name, ends[1]);
    }
}

static void add_leg(const Frame *frame, const Leg *leg, const Vec3 *from) {
    if (leg->order.type == ORDER_LINE)
        trails_add_line(frame, leg->order.ends);
    for (ViewName name = VIEW_MAIN; from && name < VIEW_COUNT; name++) {
        if (!frame->layout.shown[name])
            continue;
        add_stroke(frame, name, *from, order_goal(&leg->order), 1.5, true);
        if (leg->order.type == ORDER_POINT)
            add_waypoint(frame, name, leg->order.ends[0]);
    }
}

void trails_add(const Frame *frame, const Agents *agents) {
    uint32_t shown[MAX_ORDERS];
    size_t count = 0, visited = 0;
    for (size_t i = 0; i < agents->list.count && visited < MAX_AGENTS_VISITED; i++) {
        const Agent *agent = &agents->list.items[i];
        if (!frame->level->scene.entities[agent->slot].selected)
            continue;
        visited++;
        Vec3 from = agent->foot;
        for (const Leg *leg = agent->leg; leg && count < MAX_ORDERS; leg = leg->next) {
            size_t place = 0;
            while (place < count && shown[place] != leg->order_id)
                place++;
            if (leg->order.type == ORDER_HALT)
                continue;
            if (place == count) {
                shown[count++] = leg->order_id;
                add_leg(frame, leg, leg->next || leg->order.is_queued ? &from : NULL);
            }
            from = order_goal(&leg->order);
        }
    }
}
