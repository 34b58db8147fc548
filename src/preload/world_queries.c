#include "preload/world_queries.h"

#include "core/base/array.h"
#include "library/exposed.h"
#include "preload/mouse.h"
#include "preload/real.h"
#include "preload/session.h"
#include "preload/window.h"

// An entity with no name is called this, with its index.
#define UNNAMED "entity-"

static PicketWorld *world;
static ExposedWorld table;
static ARRAY(char) text; // of the reply

ExposeHook picket_preload_expose;

HOOK void picket_preload_expose(PicketWorld *exposed, const ExposedWorld *functions) {
    if (!session_drives_sdl() || (!functions && exposed != world))
        return;
    world = functions ? exposed : NULL;
    session_shared()->has_world = world != NULL;
    if (functions)
        memcpy(&table, functions, MIN(functions->size, sizeof table));
}

static void add_text(const char *string) {
    size_t size = strlen(string) + 1;
    if (!ARRAY_RESERVE(&text, text.count + size))
        session_refuse("it has run out of memory");
    memcpy(text.items + text.count, string, size);
    text.count += size;
}

static void add_name(PicketEntity entity) {
    char stand_in[32];
    const char *name = table.name(world, entity);
    if (!name)
        snprintf(stand_in, sizeof stand_in, UNNAMED "%u", table.describe(world, entity).index);
    add_text(name ? name : stand_in);
}

static PicketEntity find(const char *name) {
    PicketEntity entity = table.find(world, name);
    if (entity || strncmp(name, UNNAMED, strlen(UNNAMED)) != 0)
        return entity;
    const char *digits = name + strlen(UNNAMED);
    char *end = NULL;
    unsigned long index = strtoul(digits, &end, 10);
    return end > digits && !*end && index < table.index_count(world)
               ? table.entity_at(world, (uint32_t)index)
               : 0;
}

static Message library_error(void) {
    add_text(table.error(world));
    return (Message){.type = MESSAGE_ERROR};
}

// A renderer with a logical size scales the game's mouse events, so its world is in those terms.
static SDL_Renderer *scaling_renderer(void) {
    SDL_Renderer *renderer = game_window() ? REAL(SDL_GetRenderer)(game_window()) : NULL;
    int width = 0;
    if (renderer)
        REAL(SDL_RenderGetLogicalSize)(renderer, &width, NULL);
    return width ? renderer : NULL;
}

static Message located(PicketStatus status, const PicketScreenPoint *point) {
    if (status != PICKET_OK)
        return library_error();
    if (point->blocker)
        add_name(point->blocker);
    SDL_Point at = {(int)floorf(point->x + 0.5f), (int)floorf(point->y + 0.5f)};
    if (scaling_renderer())
        REAL(SDL_RenderLogicalToWindow)
    (scaling_renderer(), point->x + 0.5f, point->y + 0.5f, &at.x, &at.y);
    return (Message){point->shows ? MESSAGE_DONE : MESSAGE_HIDDEN, .event.point = {at.x, at.y}};
}

static Message locate_entity(PicketEntity entity) {
    PicketScreenPoint point;
    return located(table.screen_point(world, NULL, entity, &point), &point);
}

static Message locate_place(Vec3 place) {
    PicketScreenPoint point;
    const float along[3] = {(float)place.x, (float)place.y, (float)place.z};
    return located(table.project(world, NULL, along, &point), &point);
}

static Vec3 from_doubles(const double along[3]) {
    return (Vec3){along[0], along[1], along[2]};
}

static Message describe(PicketEntity entity) {
    ExposedEntity found = table.describe(world, entity);
    return (Message){MESSAGE_DONE, .position = from_doubles(found.position),
                     .forward = from_doubles(found.front), .width = found.width,
                     .is_selectable = found.is_selectable};
}

static Message pick(Point point) {
    float x = (float)point.x, y = (float)point.y;
    if (scaling_renderer()) {
        REAL(SDL_RenderWindowToLogical)(scaling_renderer(), (int)x, (int)y, &x, &y);
        x = floorf(x);
        y = floorf(y);
    }
    PicketHit hit;
    if (table.pick(world, x, y, 0, &hit) != PICKET_OK)
        return library_error();
    if (!hit.entity)
        return (Message){.type = MESSAGE_DONE};
    add_name(hit.entity);
    Message reply = describe(hit.entity);
    reply.position = vec3_from(hit.position);
    return reply;
}

static int by_value(const void *a, const void *b) {
    return (*(const uint32_t *)a > *(const uint32_t *)b) -
           (*(const uint32_t *)a < *(const uint32_t *)b);
}

static void list_selected(void) {
    static ARRAY(uint32_t) indices;
    indices.count = 0;
    for (PicketEntity entity; (entity = table.selected(world, indices.count));) {
        uint32_t index = table.describe(world, entity).index;
        if (!ARRAY_PUSH(&indices, index))
            session_refuse("it has run out of memory");
    }
    if (indices.count)
        qsort(indices.items, indices.count, sizeof *indices.items, by_value);
    for (size_t i = 0; i < indices.count; i++)
        add_name(table.entity_at(world, indices.items[i]));
}

static void list_all(void) {
    for (uint32_t index = 0; index < table.index_count(world); index++)
        if (table.entity_at(world, index))
            add_name(table.entity_at(world, index));
}

static Message read_camera(void) {
    double position[3], forward[3];
    if (table.camera(world, position, forward))
        return (Message){MESSAGE_DONE, .position = from_doubles(position),
                         .forward = from_doubles(forward)};
    add_text("no camera is set");
    return (Message){.type = MESSAGE_ERROR};
}

static Message answer(const Message *request, const char *name) {
    const Message done = {.type = MESSAGE_DONE}, unknown = {.type = MESSAGE_UNKNOWN_NAME};
    switch (request->type) {
    case MESSAGE_DESCRIBE: return find(name) ? describe(find(name)) : unknown;
    case MESSAGE_LOCATE_NAME: return find(name) ? locate_entity(find(name)) : unknown;
    case MESSAGE_LOCATE_PLACE: return locate_place(request->position);
    case MESSAGE_PICK: return pick(request->event.point);
    case MESSAGE_HOVER:
        return game_window_has_focus(SDL_WINDOW_MOUSE_FOCUS) ? pick(mouse_position()) : done;
    case MESSAGE_SELECTED: list_selected(); return done;
    case MESSAGE_ALL_NAMES: list_all(); return done;
    default: return read_camera();
    }
}

void world_answer(const Message *request, const char *name) {
    text.count = 0;
    Message reply = world ? answer(request, name) : (Message){.type = MESSAGE_NO_WORLD};
    reply.length = text.count;
    session_send(reply, text.items);
}
