// Warns of what is likely to be a mistake in a scene with hills.
#include "files/scene_reader.h"

// Hills are nearly flat if their image spans less than this share of black to white, and they rise
// by less than the second share of the floor's shorter side.
#define FLAT_GREY_SHARE 0.05
#define FLAT_RISE_SHARE 0.005
// A cube whose centre is put on the ground is half buried, which is no mistake.
#define BURIED_SHARE 0.6

// In land, samples two apart differ nearly twice as much as neighbours do; in noise, no more.
#define MIN_LAND_GROWTH 1.15
// A step of this share of black to white is a number that has wrapped round. A whole one is a mask.
#define WRAP_SHARE 0.9
enum { MIN_SURVEYED_SIDE = 32, SURVEYED_LINES = 64 };

static void advise(const SceneReader *reader, Line advice) {
    listener_advice(&reader->assets->listener,
                    line_format("warning: %.900s: %.900s", reader->path, advice.text).text);
}

static void check_relief(const SceneReader *reader) {
    const Level *level = reader->level;
    double rise = bounds_size(&scene_mesh_of(&level->scene, level->floor)->bounds).y;
    if (rise < FLAT_GREY_SHARE * reader->hill_height &&
        rise < FLAT_RISE_SHARE * lesser(level->heightmap.size_x, level->heightmap.size_z))
        advise(
            reader,
            line_format("the floor is nearly flat: its heightmap spans %.2g%% of black to white, "
                        "so it rises by only %.2g; stretch the image's levels, or raise \"height\"",
                        100 * rise / reader->hill_height, rise));
}

// What some lines across the heightmap show.
typedef struct {
    double steps, double_steps; // summed differences between samples one and two apart
    bool wraps;
} Roughness;

static Roughness survey_lines(const SceneReader *reader, bool along_rows) {
    const Heightmap *hills = &reader->level->heightmap;
    size_t columns = (size_t)hills->columns, rows = (size_t)hills->rows;
    size_t lines = along_rows ? rows : columns, length = along_rows ? columns : rows,
           stride = along_rows ? 1 : columns;
    Roughness roughness = {0};
    for (size_t line = 0; line < lines; line += lines / SURVEYED_LINES + 1) {
        const float *at = hills->heights + line * (along_rows ? columns : 1);
        for (size_t i = 2; i < length; i++, at += stride) {
            double step = fabsf(at[stride] - at[0]), share = step / reader->hill_height;
            roughness.steps += step;
            roughness.double_steps += fabsf(at[2 * stride] - at[0]);
            roughness.wraps |= share > WRAP_SHARE && share < 1 - 1e-4;
        }
    }
    return roughness;
}

// A raw file states neither its shape nor its type, so one that is misread still opens.
static void check_smoothness(const SceneReader *reader) {
    const Heightmap *hills = &reader->level->heightmap;
    if (MIN(hills->columns, hills->rows) < MIN_SURVEYED_SIDE)
        return;
    Roughness across = survey_lines(reader, true), down = survey_lines(reader, false);
    const char *fault = across.wraps || down.wraps
                            ? "jumps from nearly black to nearly white, as signed samples do"
                            : NULL;
    if (across.double_steps < MIN_LAND_GROWTH * across.steps ||
        down.double_steps < MIN_LAND_GROWTH * down.steps)
        fault = "looks like noise, as when samples are of another size, the map is not square, or "
                "colours encode the heights";
    if (fault)
        advise(reader, line_format("the heightmap, read as %d by %d, %s; export a 16-bit grey PNG",
                                   hills->columns, hills->rows, fault));
}

static bool is_over_hills(const Heightmap *hills, Vec3 place) {
    return fabs(place.x) <= hills->size_x / 2 && fabs(place.z) <= hills->size_z / 2;
}

// The units that have one fault.
typedef struct {
    Slot first;
    size_t count;
} Misplaced;

static void note_misplaced(Misplaced *misplaced, Slot slot) {
    if (!misplaced->count++)
        misplaced->first = slot;
}

static void report_misplaced(const SceneReader *reader, Misplaced misplaced, const char *where) {
    const char *name = level_name_of(reader->level, misplaced.first);
    if (misplaced.count == 1)
        advise(reader, line_format("'%.200s' is %s", name, where));
    else if (misplaced.count)
        advise(reader,
               line_format("'%.200s' and %zu more are %s", name, misplaced.count - 1, where));
}

// Scenery is often sunk or left outside on purpose, so only units count.
static void check_units(const SceneReader *reader) {
    const Level *level = reader->level;
    Misplaced buried = {NO_SLOT, 0}, outside = {NO_SLOT, 0};
    for (Slot slot = 0; slot < level->scene.count; slot++) {
        if (!level->scene.entities[slot].selectable)
            continue;
        Bounds bounds = scene_bounds_of(&level->scene, slot);
        Vec3 center = bounds_center(&bounds);
        if (!is_over_hills(&level->heightmap, center))
            note_misplaced(&outside, slot);
        else if (level_height_at(level, center.x, center.z) >
                 bounds.low[1] + BURIED_SHARE * bounds_size(&bounds).y + 1e-3)
            note_misplaced(&buried, slot);
    }
    report_misplaced(
        reader, buried,
        "buried in a hill; a \"position\" of two numbers, X and Z, stands on the ground, "
        "unless its kind's \"offset\" moves it aside");
    report_misplaced(reader, outside, "off the floor, which is centred on the origin");
}

static void check_camera(const SceneReader *reader) {
    const Level *level = reader->level;
    Vec3 eye = level_first_camera(level, 16.0 / 9, true).position;
    double ground = level_height_at(level, eye.x, eye.z);
    if (is_over_hills(&level->heightmap, eye) && eye.y < ground)
        advise(reader, line_format("the camera is underground: it is at a height of %.4g, and the "
                                   "ground there at %.4g",
                                   eye.y, ground));
}

void scene_check_hills(const SceneReader *reader) {
    if (!reader->level->heightmap.heights)
        return;
    check_relief(reader);
    check_smoothness(reader);
    check_units(reader);
    check_camera(reader);
}
