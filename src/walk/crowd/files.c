#include "walk/crowd/files.h"

#include "core/base/sort.h"
#include "walk/crowd/formation.h"
#include "walk/crowd/path_finder.h"
#include "walk/path_following.h"

// A group has as many files as it is units across; but past a few, only this share of that.
enum { MIN_FILES = 3, FEWEST_THINNED = 5, MAX_FILES = 48, MAX_SAMPLED = 128 };
#define THINNING 0.4
// Files end at this share of the formation's radius from its centre, or level with that.
#define END_SHARE 0.7
// Ground with less clearance than this, in spacings, has a toll too: two cannot walk abreast there.
#define NARROW_SPACINGS 0.8
// All the searches for one size class expand at most so many cells. Later files then share paths.
enum { MAX_EXPANSIONS = 1500000 };
// Sharing a gap holds a file up by its own length. So the toll for a step on ground that one other
// file uses, in steps, is this for each unit in a file, up to a limit. It grows with the square of
// the files.
#define TOLL_PER_UNIT 0.04
#define MAX_TOLL 2.2
// Where a later file stands counts as used by this many, so that none swings out across it.
#define HELD_USERS 2
// The outermost files are at most this share smaller than the middle one.
#define MAX_TAPER 0.5
// A file takes up this many spacings to each side of its path.
#define FILE_SPACINGS 1.1
// The heuristic knows nothing of the other files, so it counts for more where they matter more.
#define WEIGHT_PER_TOLL 0.22

typedef struct {
    uint8_t count, last; // of the files that use a cell
    bool is_held;        // a unit stands there whose file has yet to be planned
} CellUsers;

typedef struct {
    PathFinder finder;
    PathQuery query;
    CellUsers *users; // these two are from the flow field's `first`
    uint8_t *tolls;
    double toll;
    int radius;   // of a file, in cells
    uint8_t file; // the one that is being planned, from 1
} FileSearch;

typedef enum { GROUND_USE, GROUND_HOLD, GROUND_RELEASE } GroundChange;

static void change_cell(const FileSearch *search, uint32_t nav_cell, GroundChange change) {
    const FlowField *flow_field = search->query.flow_field;
    if (!(flow_field_mark(flow_field, nav_cell) & MARK_REACHED))
        return;
    CellUsers *users = &search->users[nav_cell - flow_field->first];
    if (change == GROUND_USE && users->last != search->file)
        *users = (CellUsers){(uint8_t)(users->count + 1), search->file, users->is_held};
    users->is_held = change == GROUND_USE ? users->is_held : change == GROUND_HOLD;
    double count = users->count + HELD_USERS * users->is_held;
    search->tolls[nav_cell - flow_field->first] =
        (uint8_t)lesser(ceil(TOLL_STEPS * search->toll * count * count), UINT8_MAX);
}

static void change_ground_around(const FileSearch *search, uint32_t middle, GroundChange change) {
    const NavGrid *grid = search->query.flow_field->clearance_map->grid;
    const NavCell *center = &grid->nav_cells.items[middle];
    int radius = search->radius;
    for (int down = -radius; down <= radius; down++) {
        for (int across = -radius; across <= radius; across++) {
            NavColumn column = nav_grid_column(grid, center->column + across, center->row + down);
            for (uint32_t i = column.first;
                 i < column.end && across * across + down * down <= radius * radius + radius / 2;
                 i++)
                change_cell(search, i, change);
        }
    }
}

static bool add_file(FileSearch *search, Group *group, uint32_t end) {
    FileSpan file = {(uint32_t)group->file_cells.count, 0};
    search->file++;
    for (uint32_t at = end;; at = path_finder_previous(&search->finder, at)) {
        if (!ARRAY_PUSH(&group->file_cells, at))
            return false;
        if (file.count++ % (uint32_t)(search->radius / 2 + 1) == 0)
            change_ground_around(search, at, GROUND_USE);
        if (at == search->query.start)
            return ARRAY_PUSH(&group->files, file);
    }
}

static bool sees_place(const FlowField *flow_field, const OrderedUnit *unit) {
    Follower follower = {
        flow_field,     nav_grid_position(flow_field->clearance_map->grid, unit->start),
        unit->place,    unit->start,
        unit->nav_cell, ON_ALLY};
    return follower_sees(&follower, unit->nav_cell, unit->place);
}

// Goes by a sample.
static bool all_see_places(const FlowField *flow_field, OrderedUnit **units, size_t count) {
    bool all_see = true;
    for (size_t i = 0; all_see && i < count; i += count / MAX_SAMPLED + 1)
        all_see = sees_place(flow_field, units[i]);
    return all_see;
}

// `members` index `units`. The path starts from the one that has furthest to go. *file is that of
// the neighbouring file, which this one shares if it gets none of its own.
static bool plan_file(FileSearch *search, Group *group, OrderedUnit **units,
                      const SortPair *members, size_t count, uint32_t *file) {
    const FlowField *flow_field = search->query.flow_field;
    const OrderedUnit *last = units[members[0].item], *first = last;
    for (size_t i = 1; i < count; i++) {
        const OrderedUnit *unit = units[members[i].item];
        double distance = flow_field_distance(flow_field, unit->start);
        last = distance > flow_field_distance(flow_field, last->start) ? unit : last;
        first = distance < flow_field_distance(flow_field, first->start) ? unit : first;
    }
    // It needs no path if both of its ends can walk straight to their places.
    if (sees_place(flow_field, last) && sees_place(flow_field, first))
        return true;
    for (size_t i = 0; i < count; i++)
        change_ground_around(search, units[members[i].item]->start, GROUND_RELEASE);
    uint32_t end = NO_NAV_CELL;
    search->query.start = last->start;
    search->query.max_expansions = MAX_EXPANSIONS - search->finder.expansions;
    if (!path_finder_find(&search->finder, &search->query, &end) ||
        (end != NO_NAV_CELL && !add_file(search, group, end)))
        return false;
    *file = end == NO_NAV_CELL ? *file : (uint32_t)group->files.count;
    for (size_t i = 0; i < count; i++)
        units[members[i].item]->file = *file;
    return true;
}

// The first unit of a file, from one side. The outer files have further to go, so the more that the
// files hold each other up, the fewer units those get.
static size_t first_of_file(const FileSearch *search, size_t file, size_t files, size_t count) {
    double side = 2.0 * (double)file / (double)files - 1,
           taper = MAX_TAPER * search->toll / MAX_TOLL;
    double share = (side - taper * side * side * side / 3) / (1 - taper / 3);
    return (size_t)((double)count * (share + 1) / 2 + 0.5);
}

// From the middle outwards, so that each finds room on its own side.
static bool plan_files(FileSearch *search, Group *group, OrderedUnit **units,
                       const SortPair *by_side, size_t count, size_t files) {
    uint32_t outermost[2] = {0, 0};
    bool has_memory = true;
    for (size_t i = 0; i < count; i++)
        change_ground_around(search, units[i]->start, GROUND_HOLD);
    for (size_t turn = 0; has_memory && turn < files; turn++) {
        size_t file = turn % 2 ? files / 2 - 1 - turn / 2 : files / 2 + turn / 2,
               first = first_of_file(search, file, files, count);
        has_memory =
            plan_file(search, group, units, by_side + first,
                      first_of_file(search, file + 1, files, count) - first, &outermost[turn % 2]);
    }
    return has_memory;
}

bool files_plan(Group *group, const FlowField *flow_field, OrderedUnit **units, size_t count,
                Vec3 departure) {
    double side = sqrt((double)count);
    size_t files = MIN((size_t)lesser(side, FEWEST_THINNED + THINNING * side), MAX_FILES),
           cells = flow_field->end - flow_field->first;
    if (files < MIN_FILES || all_see_places(flow_field, units, count))
        return true;
    double toll = lesser(TOLL_PER_UNIT * (double)count / (double)files, MAX_TOLL);
    FileSearch search = {.users = calloc(cells, sizeof(CellUsers)),
                         .tolls = calloc(cells, 1),
                         .radius = (int)greater(FILE_SPACINGS * formation_spacing(units[0]->body) /
                                                    flow_field->clearance_map->grid->cell,
                                                1),
                         .toll = toll};
    search.query =
        (PathQuery){flow_field, .end = NO_NAV_CELL, .end_distance = END_SHARE * group->radius,
                    .weight = 1 + WEIGHT_PER_TOLL * toll, .tolls = search.tolls};
    search.query.finish = (Plane){group->approach, search.query.end_distance -
                                                       vec3_dot(group->approach, group->center)};
    search.query.narrow_clearance =
        (uint32_t)(STRAIGHT_STEP * NARROW_SPACINGS * formation_spacing(units[0]->body) /
                   flow_field->clearance_map->grid->cell);
    search.query.narrow_toll = (uint32_t)(TOLL_STEPS * toll);
    SortPair *pairs = NULL;
    bool has_memory = search.users && search.tolls && BLOCK_RESIZE(pairs, 2 * count);
    for (uint32_t i = 0; has_memory && i < count; i++)
        pairs[i] =
            (SortPair){sort_key((float)vec3_dot(horizontal_offset(group->center, units[i]->from),
                                                side_of(departure))),
                       i};
    if (has_memory)
        sort_pairs(pairs, pairs + count, count);
    has_memory = has_memory && plan_files(&search, group, units, pairs, count, files);
    free(pairs);
    free(search.users);
    free(search.tolls);
    path_finder_free(&search.finder);
    return has_memory;
}
