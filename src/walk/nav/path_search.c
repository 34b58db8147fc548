#include "walk/nav/path_search.h"

#include <string.h>

enum { MARK_SEEN = 64, MARK_WANTED = 128 };
// How many times as dear a step is. Going round is nearly always cheaper.
enum { BESIDE_TOLL = 12, ON_TOLL = 40 };
// It overrates what is left a little, and so looks at far less of the map. The further the units
// are, the more there is to save.
#define LEAST_EAGERNESS 1.15
#define MOST_EAGERNESS 1.5
#define CELLS_TO_MOST_EAGER 800.0

bool search_prepare(Search *search, Passage *passage, Girth girth) {
    size_t count = passage->map->footholds.count + 1;
    if (!ARRAY_RESERVE(&search->marks, count) || !ARRAY_RESERVE(&search->costs, count))
        return false;
    memset(search->marks.items, 0, count);
    search->passage = passage;
    search->girth = girth;
    search->seen.count = search->reached.count = 0;
    return true;
}

void search_add_standing(Search *search, const Patch *patch, double radius, bool is_comrade) {
    const GroundMap *map = search->passage->map;
    double reach = patch_reach(patch) + radius;
    int last_column = ground_map_cell(map, 0, patch->x + reach),
        last_row = ground_map_cell(map, 1, patch->z + reach);
    for (int row = ground_map_cell(map, 1, patch->z - reach); row <= last_row; row++) {
        for (int column = ground_map_cell(map, 0, patch->x - reach); column <= last_column;
             column++) {
            Pile pile = ground_map_pile(map, column, row);
            for (uint32_t i = pile.first; i < pile.end; i++) {
                Vec3 place = ground_map_place(map, i), way = patch_way_from(patch, place);
                double square = vec3_dot(way, way);
                if (square >= radius * radius ||
                    !patch_is_level_with(patch, place.y, search->passage->height))
                    continue;
                uint8_t mark = !is_comrade ? BY_STRANGER : square > 0 ? BESIDE_COMRADE : ON_COMRADE;
                search->marks.items[i] = MAX(search->marks.items[i], mark);
            }
        }
    }
}

static double cells_left(const Search *search, uint32_t index) {
    const Foothold *foothold = &search->passage->map->footholds.items[index];
    int across = MAX(MAX(search->low[0] - foothold->column, foothold->column - search->high[0]), 0),
        down = MAX(MAX(search->low[1] - foothold->row, foothold->row - search->high[1]), 0);
    return sqrt((double)across * across + (double)down * down);
}

static uint32_t guess_left(const Search *search, uint32_t index) {
    return search->eagerness > 0
               ? (uint32_t)(search->eagerness * STRAIGHT * cells_left(search, index))
               : 0;
}

// The heap has room.
static void push(Search *search, uint32_t foothold) {
    uint64_t *heap = search->heap.items,
             key = (uint64_t)(search->costs.items[foothold] + guess_left(search, foothold)) << 32 |
                   foothold;
    size_t at = search->heap.count++;
    for (; at && heap[(at - 1) / 2] > key; at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = key;
}

static uint32_t pop(Search *search) {
    uint64_t *heap = search->heap.items, first = heap[0], last = heap[--search->heap.count];
    size_t at = 0;
    for (size_t child = 1; child < search->heap.count; at = child, child = 2 * child + 1) {
        child += heap[child + 1] < heap[child];
        if (heap[child] >= last)
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return (uint32_t)first;
}

static void offer(Search *search, uint32_t foothold, uint32_t cost, int way) {
    uint8_t *mark = &search->marks.items[foothold];
    if (*mark & MARK_SEEN && cost >= search->costs.items[foothold])
        return;
    if (!(*mark & MARK_SEEN))
        search->seen.items[search->seen.count++] = foothold;
    *mark = (uint8_t)((*mark & ~MARK_WAY) | MARK_SEEN | way);
    search->costs.items[foothold] = cost;
    push(search, foothold);
}

static bool make_room(Search *search) {
    return ARRAY_RESERVE(&search->heap, search->heap.count + WALK_WAYS) &&
           ARRAY_RESERVE(&search->seen, search->seen.count + WALK_WAYS) &&
           ARRAY_RESERVE(&search->reached, search->reached.count + 1);
}

bool search_start(Search *search, uint32_t goal) {
    for (size_t i = 0; i < search->seen.count; i++)
        search->marks.items[search->seen.items[i]] &= MARK_STANDING;
    search->seen.count = search->reached.count = search->heap.count = 0;
    search->eagerness = 0;
    search->goal = goal;
    if (!make_room(search))
        return false;
    offer(search, goal, 0, 0);
    return true;
}

static uint32_t step_cost(const Search *search, uint32_t foothold, int way) {
    uint32_t length = way < SIDES ? STRAIGHT : DIAGONAL, room = search->passage->room[foothold],
             liked = search->girth.liked;
    int standing = search->marks.items[foothold] & MARK_STANDING;
    if (standing)
        return length * (standing == ON_COMRADE ? ON_TOLL : BESIDE_TOLL);
    return room < liked ? length + 2 * length * (liked - room) / liked : length;
}

// Returns the foothold that it has reached, if it is a new one.
static uint32_t reach_next(Search *search) {
    uint32_t here = pop(search);
    if (search_has_reached(search, here))
        return NO_FOOTHOLD;
    search->marks.items[here] |= MARK_KNOWN;
    search->reached.items[search->reached.count++] = here;
    bool is_open[SIDES];
    for (int way = 0; way < WALK_WAYS; way++) {
        if (way >= SIDES && !(is_open[way - SIDES] && is_open[(way + 1) % SIDES]))
            continue;
        uint32_t next = passage_step(search->passage, here, way);
        bool may_cross = search_may_cross(search, next);
        if (way < SIDES)
            is_open[way] = may_cross;
        if (may_cross && !search_has_reached(search, next) &&
            passage_step(search->passage, next, opposite_way(way)) == here)
            offer(search, next, search->costs.items[here] + step_cost(search, next, way),
                  opposite_way(way));
    }
    return here;
}

bool search_spread(Search *search, uint32_t cost) {
    while (search->heap.count && search->heap.items[0] >> 32 <= cost) {
        if (!make_room(search))
            return false;
        reach_next(search);
    }
    return true;
}

// Returns how many it has not reached.
static size_t aim_at(Search *search, const uint32_t *footholds, size_t count) {
    size_t wanted = 0;
    for (size_t i = 0; i < count; i++) {
        const Foothold *foothold = &search->passage->map->footholds.items[footholds[i]];
        const int cell[2] = {foothold->column, foothold->row};
        if (search->marks.items[footholds[i]] & (MARK_KNOWN | MARK_WANTED))
            continue;
        search->marks.items[footholds[i]] |= MARK_WANTED;
        for (int axis = 0; axis < 2; axis++) {
            search->low[axis] = wanted ? MIN(search->low[axis], cell[axis]) : cell[axis];
            search->high[axis] = wanted ? MAX(search->high[axis], cell[axis]) : cell[axis];
        }
        wanted++;
    }
    size_t waiting = search->heap.count;
    search->eagerness =
        clamp(1 + (MOST_EAGERNESS - 1) * cells_left(search, search->goal) / CELLS_TO_MOST_EAGER,
              LEAST_EAGERNESS, MOST_EAGERNESS);
    for (search->heap.count = 0; search->heap.count < waiting;)
        push(search, (uint32_t)search->heap.items[search->heap.count]);
    return wanted;
}

bool search_reach(Search *search, const uint32_t *footholds, size_t count) {
    bool has_room = true;
    for (size_t wanted = aim_at(search, footholds, count);
         wanted && search->heap.count && (has_room = make_room(search));) {
        uint32_t reached = reach_next(search);
        wanted -= reached != NO_FOOTHOLD && search->marks.items[reached] & MARK_WANTED;
    }
    for (size_t i = 0; i < count; i++)
        search->marks.items[footholds[i]] &= (uint8_t)~MARK_WANTED;
    return has_room;
}

bool search_is_at_edge(const Search *search) {
    const GroundMap *map = search->passage->map;
    int margin = search->girth.least / STRAIGHT + 2;
    for (size_t i = 0; i < search->reached.count; i++) {
        const Foothold *foothold = &map->footholds.items[search->reached.items[i]];
        if (MIN(foothold->column, map->columns - 1 - foothold->column) <= margin ||
            MIN(foothold->row, map->rows - 1 - foothold->row) <= margin)
            return true;
    }
    return false;
}

Route *search_make_route(const Search *search, double spread) {
    uint32_t first = search->seen.count ? UINT32_MAX : 0, end = 0;
    for (size_t i = 0; i < search->seen.count; i++) {
        first = MIN(first, search->seen.items[i]);
        end = MAX(end, search->seen.items[i] + 1);
    }
    Route *route = malloc(sizeof *route + (end - first));
    if (!route)
        return NULL;
    *route = (Route){1, search->passage, search->girth, search->goal, spread, first, end};
    search->passage->references++;
    memcpy(route->marks, search->marks.items + first, end - first);
    return route;
}

void search_free(Search *search) {
    ARRAY_FREE(&search->marks);
    ARRAY_FREE(&search->costs);
    ARRAY_FREE(&search->seen);
    ARRAY_FREE(&search->reached);
    ARRAY_FREE(&search->heap);
}
