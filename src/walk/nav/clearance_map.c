#include "walk/nav/clearance_map.h"

// Between neighbours on one slope, in their rises.
#define SLOPE_SLACK 1.5f
// A step lower than this share of the highest is no step to a unit at rest.
#define FLUSH_SHARE 0.05f

static bool is_within(const Foothold *a, const Foothold *b, float step) {
    return fabsf(a->y - b->y) <= MAX(step, SLOPE_SLACK * MAX(a->rise, b->rise));
}

static bool has_headroom(const Passage *passage, const Foothold *a, const Foothold *b) {
    return MIN(a->ceiling, b->ceiling) - MAX(a->y, b->y) >= passage->height;
}

static void link_towards(Passage *passage, uint32_t index, int way) {
    const Foothold *footholds = passage->map->footholds.items, *own = &footholds[index];
    Pile pile = ground_map_pile(passage->map, own->column + (way == WAY_EAST),
                                own->row + (way == WAY_SOUTH));
    for (uint32_t other = pile.first; other < pile.end; other++) {
        if (has_headroom(passage, own, &footholds[other]) &&
            is_within(own, &footholds[other], passage->step)) {
            passage->links[index][way] = other;
            passage->links[other][opposite_way(way)] = index;
            return;
        }
    }
}

// Two sweeps carry the distance from the edges inwards.
static void spread(const Passage *passage, uint16_t *distances) {
    static const int earlier[] = {WAY_WEST, WAY_NORTH, SIDES + WAY_WEST, SIDES + WAY_NORTH};
    size_t count = passage->map->footholds.count;
    for (size_t i = 0; i < 2 * count; i++) {
        uint32_t index = (uint32_t)(i < count ? i : 2 * count - 1 - i);
        int least = distances[index];
        for (size_t j = 0; j < COUNT_OF(earlier); j++) {
            int way = i < count ? earlier[j] : opposite_way(earlier[j]),
                length = way < SIDES ? STRAIGHT : DIAGONAL;
            uint32_t other = passage_step(passage, index, way);
            least = MIN(least, other == NO_FOOTHOLD ? length / 2 : distances[other] + length);
        }
        distances[index] = (uint16_t)least;
    }
}

static void measure_room(Passage *passage) {
    const Foothold *footholds = passage->map->footholds.items;
    for (uint32_t i = 0; i < passage->map->footholds.count; i++) {
        bool is_smooth = true;
        for (int way = 0; way < SIDES; way++) {
            uint32_t other = passage->links[i][way];
            is_smooth &= other == NO_FOOTHOLD ||
                         (footholds[i].ground == NO_SLOT && footholds[other].ground == NO_SLOT) ||
                         is_within(&footholds[i], &footholds[other], FLUSH_SHARE * passage->step);
        }
        passage->room[i] = has_headroom(passage, &footholds[i], &footholds[i]) ? UINT16_MAX : 0;
        passage->ease[i] = is_smooth ? passage->room[i] : STRAIGHT / 2;
    }
    spread(passage, passage->room);
    spread(passage, passage->ease);
}

Passage *passage_create(GroundMap *map, float height, float step) {
    size_t count = map->footholds.count;
    Passage *passage = malloc(sizeof *passage);
    if (!passage)
        return NULL;
    *passage = (Passage){.references = 1, .map = map, .height = height, .step = step};
    map->references++;
    if (!BLOCK_RESIZE(passage->links, count + 1) || !BLOCK_RESIZE(passage->room, count + 1) ||
        !BLOCK_RESIZE(passage->ease, count + 1)) {
        passage_release(passage);
        return NULL;
    }
    for (size_t i = 0; i < SIDES * count; i++)
        passage->links[i / SIDES][i % SIDES] = NO_FOOTHOLD;
    for (uint32_t i = 0; i < count; i++) {
        link_towards(passage, i, WAY_EAST);
        link_towards(passage, i, WAY_SOUTH);
    }
    measure_room(passage);
    return passage;
}

void passage_release(Passage *passage) {
    if (!passage || --passage->references)
        return;
    ground_map_release(passage->map);
    free(passage->links);
    free(passage->room);
    free(passage->ease);
    free(passage);
}

static bool is_clear(const Passage *passage, uint32_t foothold, const Clearing *clearing) {
    return foothold != NO_FOOTHOLD && passage->room[foothold] >= clearing->room &&
           (foothold < clearing->first || foothold >= clearing->end ||
            (clearing->marks[foothold - clearing->first] & clearing->mask) <= clearing->most);
}

uint32_t passage_trace(const Passage *passage, uint32_t foothold, Vec3 from, Vec3 to,
                       const Clearing *clearing) {
    const GroundMap *map = passage->map;
    const Foothold *start = &map->footholds.items[foothold];
    const double origin[2] = {from.x, from.z}, end[2] = {to.x, to.z};
    const int cells[2] = {start->column, start->row};
    int left[2], ways[2];
    double next[2], each[2]; // shares of the line, at which it crosses to the next cell
    for (int axis = 0; axis < 2; axis++) {
        int steps = ground_map_cell(map, axis, end[axis]) - cells[axis];
        double length = greater(fabs(end[axis] - origin[axis]), 1e-12);
        left[axis] = abs(steps);
        ways[axis] = steps < 0 ? opposite_way(axis) : axis;
        each[axis] = map->cell / length;
        next[axis] =
            fabs(map->area.low[axis] + (cells[axis] + (steps > 0)) * map->cell - origin[axis]) /
            length;
    }
    while (left[0] || left[1]) {
        int axis = !left[0] || (left[1] && next[1] < next[0]);
        foothold = passage->links[foothold][ways[axis]];
        if (!is_clear(passage, foothold, clearing))
            return NO_FOOTHOLD;
        next[axis] += each[axis];
        left[axis]--;
    }
    return foothold;
}
