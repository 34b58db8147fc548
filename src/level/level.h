// A level is everything that a scene file holds: the entities, their names and teams, the floor,
// the starting camera and the file's own settings. A Level owns all of that.
#pragma once

#include "anim/animator.h"
#include "core/scene/heightmap.h"
#include "core/select/teams.h"
#include "level/camera.h"
#include "level/compose.h"
#include "level/settings.h"
#include "text/names.h"

typedef struct {
    Scene scene;
    Names names; // by slot
    Names kinds; // by Entity.kind
    Names teams;
    ARRAY(Paint) team_paints; // in the order of `teams`
    // By slot: the index in `teams` plus one, or NO_TEAM. Empty if there are no teams.
    ARRAY(uint32_t) team_of;
    Animator *animator; // NULL unless a kind's model has clips
    SettingList settings;
    Slot floor;            // NO_SLOT if there is no floor
    Heightmap heightmap;   // zeroed unless the floor has one; its arrays are the floor's mesh's
    double ground_y;       // the floor's height, or else that of the lowest entity's base
    Bounds unit_bounds;    // around every entity but the floor, as loaded
    Bounds world_bounds;   // `unit_bounds` and the floor
    Bounds minimap_bounds; // what the minimap shows: the floor's width, or more to hold every unit
    Camera camera;         // if `frames_units`, only its field of view is used
    bool frames_units;     // the starting camera is fitted to `unit_bounds`
} Level;

Level level_empty(void);
// Adds a named entity, with no team. Fails if the name is taken or memory runs out; the level
// should then be freed.
bool level_add(Level *level, const char *name, const EntityOptions *options, Error *error);
// Sets the team, numbered as in `team_of`, of the entity added last.
void level_set_team(Level *level, uint32_t team);
// Checks that the `player` setting, if set, names one of the level's teams. Any name passes in a
// level with no teams, since one setting may serve many scenes.
bool level_check_player(const Level *level, const Settings *settings, Error *error);
// Returns each entity's team and the player's, for the selection rules. Borrows `team_of`.
Teams level_teams(const Level *level, const Settings *settings);
// Computes `unit_bounds`, and sets `world_bounds` and `ground_y` to match. Call it before the floor
// is added.
void level_measure_units(Level *level);
// Computes `minimap_bounds`. Call it after the floor is added.
void level_measure_map(Level *level);
// Returns the starting camera. `aspect` is the window's width over its height. With `clears_hills`,
// a fitted camera looks down steeply enough to be out of them.
Camera level_first_camera(const Level *level, double aspect, bool clears_hills);
// Returns the heightmap's height at (x, z), or ground_y if there is no heightmap.
double level_height_at(const Level *level, double x, double z);
// Intersects a ray with the infinite plane y = ground_y. Returns false unless it hits from above.
bool level_ground_point(const Level *level, const Ray *ray, Vec3 *point);
// Returns the entity's name, or "none" for NO_SLOT.
const char *level_name_of(const Level *level, Slot slot);
// Frees the level's contents, and leaves it as level_empty gives it.
void level_free(Level *level);
