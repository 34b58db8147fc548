// Everything that a scene file holds: the entities, their names, the floor, the first camera and
// the file's own settings. It owns all of it.
#pragma once

#include "anim/animator.h"
#include "core/select/teams.h"
#include "level/camera.h"
#include "level/compose.h"
#include "level/heightmap.h"
#include "level/settings.h"
#include "text/names.h"

typedef struct {
    Scene scene;
    Names names; // by slot
    Names kinds; // by Entity.kind
    Names teams;
    ARRAY(uint32_t)
    team_of;            // by slot, once there are teams: its place among those plus one, or NO_TEAM
    Animator *animator; // NULL unless a kind's model has clips
    SettingList settings;
    Slot floor;      // NO_SLOT without one
    Heightmap hills; // the floor's, if it has any
    double ground_y; // the floor's height, or else that of the lowest entity's base
    Bounds units;    // of every entity but the floor, as loaded
    Bounds whole;    // with the floor
    Bounds mapped; // around the minimap's circle: as wide as the floor, or wider to hold every unit
    Camera camera; // with `frames_units`, only its field of view counts
    bool frames_units;
} Level;

Level level_empty(void);
bool level_add(Level *level, const char *name, const EntityOptions *options, Error *error);
// Of the entity added last.
void level_set_team(Level *level, uint32_t team);
// Any name will do in a level with no teams, since one setting may serve many scenes.
bool level_check_player(const Level *level, const Settings *settings, Error *error);
Teams level_teams(const Level *level, const Settings *settings);
// Works out `units` and, without a floor, `whole` and `ground_y`.
void level_measure_units(Level *level);
// Works out `mapped`, once the floor is there.
void level_measure_map(Level *level);
Camera level_first_camera(const Level *level, double aspect);
// The hills' height there, or else ground_y.
double level_height_at(const Level *level, double x, double z);
// Where a ray meets the endless plane of the ground from above.
bool level_ground_point(const Level *level, const Ray *ray, Vec3 *point);
// "none" for NO_SLOT.
const char *level_name_of(const Level *level, Slot slot);
void level_free(Level *level);
