// Reads a scene's "floor", flat or with a heightmap, or fits a default floor to the entities.
#include "files/scene_reader.h"

#include "core/base/limit.h"
#include "files/folders.h"
#include "model/image/height_image.h"

#include <float.h>

// The world-space side of one tile of the bundled paving.
#define FITTED_TILE_SIDE 4.0
// By default, hills rise to the floor's shorter side divided by this.
#define DEFAULT_SIDE_PER_HEIGHT 10.0
// An entity that reaches no further than this below y = 0 is taken to stand on it.
#define GROUND_TOLERANCE 1e-4

typedef struct {
    double size[2], repeat[2], y;
    Color color;
    char *texture;
    Heightmap hills; // owns its heights until a mesh is made of it
} Floor;

// Returns the side of a square floor, in whole tiles, that leaves the units room to walk about.
static double fitted_side(const Bounds *units) {
    double reach =
        greater(greater(-units->low[0], units->high[0]), greater(-units->low[2], units->high[2]));
    return FITTED_TILE_SIDE * ceil((3 * reach + 6) / FITTED_TILE_SIDE);
}

// Reads two numbers above zero, or one number for both.
static bool read_pair(const json_t *json, const char *key, double pair[2], Error *error) {
    bool one = json_is_number(json_object_get(json, key));
    if (one ? !json_read_number(json, key, 0, LIMIT_MAGNITUDE, pair, error)
            : !json_read_numbers(json, key, 2, LIMIT_MAGNITUDE, pair, error))
        return false;
    pair[1] = pair[!one];
    return lesser(pair[0], pair[1]) >= FLT_MIN || FAIL_INPUT(error, "%s: must be above zero", key);
}

static bool fill_hills(Heightmap *hills, const Image *image, double height, Error *error) {
    if (MIN(image->width, image->height) < 2)
        return FAIL_INPUT(error, "it must be at least 2 by 2 pixels");
    if (!BLOCK_RESIZE(hills->heights, image_area(image)))
        return fail_memory(error);
    hills->columns = image->width;
    hills->rows = image->height;
    for (size_t i = 0; i < image_area(image); i++)
        hills->heights[i] = (float)(height * height_image_value(image->pixels[i]));
    return true;
}

static bool read_hills(SceneReader *reader, const json_t *json, Floor *floor, Error *error) {
    Heightmap *hills = &floor->hills;
    char *path = NULL;
    double height = lesser(floor->size[0], floor->size[1]) / DEFAULT_SIDE_PER_HEIGHT;
    if (!json_read_number(json, "height", 0, LIMIT_MAGNITUDE, &height, error) ||
        !scene_read_path(reader, json, "heightmap", &path, error))
        return false;
    if (!path)
        return !json_object_get(json, "height") ||
               FAIL_INPUT(error,
                          "height: it needs a \"heightmap\"; a flat floor's height is \"y\"");
    *hills = (Heightmap){.size_x = floor->size[0], .size_z = floor->size[1], .y = floor->y};
    reader->hill_height = height;
    const Image *image = assets_heights(reader->assets, path, error);
    free(path);
    return (image && fill_hills(hills, image, height, error)) || FAIL_AT(error, "heightmap: ");
}

static bool read_given(SceneReader *reader, json_t *json, Floor *floor, Error *error) {
    static const char *const keys[] = {"size",  "y",         "texture", "repeat",
                                       "color", "heightmap", "height",  NULL};
    return json_check_keys(json, keys, error) && read_pair(json, "size", floor->size, error) &&
           read_pair(json, "repeat", floor->repeat, error) &&
           json_read_number(json, "y", -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE, &floor->y, error) &&
           json_read_color(json, "color", &floor->color, error) &&
           scene_read_path(reader, json, "texture", &floor->texture, error) &&
           read_hills(reader, json, floor, error);
}

static bool pave(const json_t *json, Floor *floor, Error *error) {
    for (int i = 0; i < 2 && !json_object_get(json, "repeat"); i++)
        floor->repeat[i] = floor->size[i] / FITTED_TILE_SIDE;
    floor->texture = path_bundled("textures/paving.png", error);
    return floor->texture != NULL;
}

// Sets up the default floor. In a version 1 scene, it sinks to the lowest entity below y = 0.
static bool fit_default_floor(const SceneReader *reader, Floor *floor, Error *error) {
    double lowest = reader->level->unit_bounds.low[1];
    floor->y = lowest < -GROUND_TOLERANCE && !reader->rules->ground_is_at_zero ? lowest : 0;
    return pave(NULL, floor, error);
}

static bool is_plain(const json_t *json) {
    return json && !json_object_get(json, "texture") && !json_object_get(json, "color");
}

// Lifts the entities that stand on the ground from y = 0 to the floor's height.
static void raise_standing(SceneReader *reader, const Floor *floor) {
    Scene *scene = &reader->level->scene;
    const Heightmap *hills = &floor->hills;
    if ((floor->y == 0 && !hills->heights) || !reader->standing.count)
        return;
    for (size_t i = 0; i < reader->standing.count; i++) {
        Range slots = reader->standing.items[i];
        for (Slot slot = slots.first; slot < slots.first + slots.count; slot++) {
            Transform transform = scene->transforms[slot];
            Vec3 place = transform_position(&transform);
            transform.rows[1][3] +=
                (float)(hills->heights ? heightmap_at(hills, place.x, place.z) : floor->y);
            scene_move(scene, slot, &transform);
        }
    }
    level_measure_units(reader->level);
}

static Mesh *make_floor_mesh(Floor *floor) {
    if (!floor->hills.heights)
        return mesh_create_floor((float)floor->repeat[0], (float)floor->repeat[1]);
    floor->hills.repeat_x = (float)floor->repeat[0];
    floor->hills.repeat_z = (float)floor->repeat[1];
    Mesh *mesh = heightmap_make_mesh(&floor->hills);
    floor->hills.heights = NULL;
    return mesh;
}

static bool add_floor(SceneReader *reader, Floor *floor, Error *error) {
    Level *level = reader->level;
    Vec3 scale = floor->hills.heights ? (Vec3){1, 1, 1} : (Vec3){floor->size[0], 1, floor->size[1]};
    EntityOptions options = {.kind = NO_NAME,
                             .transform =
                                 transform_compose((Vec3){0, floor->y, 0}, (Vec3){0, 0, 0}, scale),
                             .paint.color = floor->color};
    Mesh *mesh = make_floor_mesh(floor);
    bool added = (mesh || fail_memory(error)) &&
                 scene_add_textured(reader, mesh, floor->texture, &options.mesh, error) &&
                 level_add(level, "floor", &options, error);
    mesh_release(mesh);
    if (!added)
        return false;
    level->floor = level->scene.count - 1;
    level->ground_y = floor->y;
    const Heightmap *hills = scene_mesh_of(&level->scene, level->floor)->heightmap;
    if (hills)
        level->heightmap = *hills;
    Bounds bounds = scene_bounds_of(&level->scene, level->floor);
    bounds_add(&level->world_bounds, &bounds);
    return true;
}

static bool read_floor(SceneReader *reader, json_t *json, Error *error) {
    if (json && !json_is_object(json))
        return json_fail_type(json, "an object or null", error) || FAIL_AT(error, "floor: ");
    double side = fitted_side(&reader->level->unit_bounds);
    Floor floor = {.size = {side, side}, .repeat = {1, 1}, .color = COLOR_WHITE};
    bool read =
        (json ? read_given(reader, json, &floor, error)
              : fit_default_floor(reader, &floor, error)) &&
        (!is_plain(json) || !reader->rules->plain_floor_is_paved || pave(json, &floor, error));
    raise_standing(reader, &floor);
    read = read && add_floor(reader, &floor, error);
    free(floor.texture);
    free(floor.hills.heights);
    return read || FAIL_AT(error, json ? "floor." : "floor: ");
}

bool scene_read_floor(SceneReader *reader, json_t *json, Error *error) {
    level_measure_units(reader->level);
    bool read = json_is_null(json) || read_floor(reader, json, error);
    level_measure_map(reader->level);
    return read;
}
