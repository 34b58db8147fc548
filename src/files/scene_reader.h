// The scene reader's internal interface, shared by the scene_*.c files and the model preview.
//
// Each function that returns bool returns false on failure. A message begins with the JSON path of
// the bad value, such as "entities[3].scale: ", to which each caller prepends its own part.
#pragma once

#include "files/json.h"
#include "level/level.h"
#include "level/versions.h"
#include "model/assets.h"

// The team of a kind or an entity.
typedef struct {
    uint32_t team;      // as in Level.team_of
    bool has_own_color; // so the team's colour does not apply
} TeamStyle;

// The state of one scene file's parse.
typedef struct {
    Level *level;
    const char *path;
    const SceneRules *rules;
    Assets *assets;
    Mesh *cube;                   // shared by the kinds that have no model
    ARRAY(EntityOptions) kinds;   // in the order of level->kinds
    ARRAY(TeamStyle) team_styles; // parallel to `kinds`
    ARRAY(Range) standing;        // entities to lift onto the floor, once its height is known
    double hill_height;           // of white in the heightmap
} SceneReader;

// Checks the entity limit on the raw text, since Jansson would take gigabytes to parse a scene that
// is past it.
bool scene_count_entities(const char *text, Error *error);
// Reads "teams". Call it after the settings, because it checks their `player`.
bool scene_read_teams(SceneReader *reader, json_t *teams, Error *error);
bool scene_read_kinds(SceneReader *reader, json_t *kinds, Error *error);
bool scene_read_entities(SceneReader *reader, json_t *entities, Error *error);
// Reads "floor". Call it after the entities, to which a floor of no given size is fitted. If
// `floor` is NULL, the default floor is added.
bool scene_read_floor(SceneReader *reader, json_t *floor, Error *error);

// Warns of flat hills, of units in them or off them, and of a camera under them. Call it last.
void scene_check_hills(const SceneReader *reader);

// Copies the named kind to *kind. NULL means the built-in crate, which is added on first use.
bool scene_find_kind(SceneReader *reader, const char *name, EntityOptions *kind, Error *error);
// Reads the keys that a kind has and an entity may override, over the values in `options`.
bool scene_read_traits(const json_t *object, EntityOptions *options, Error *error);
// Reads "team", and notes any "color", over the values in `team_style`.
bool scene_read_team_style(const SceneReader *reader, const json_t *object, TeamStyle *team_style,
                           Error *error);
// Gives `paint` the team's colour and outline colour, except where it has its own.
void scene_apply_team_colors(const SceneReader *reader, TeamStyle team_style, Paint *paint);
// Reads "rotation" and "scale", which a kind and an entity each have.
bool scene_read_rotation_and_scale(const json_t *object, Transform *transform, Error *error);
// Loads a kind's model, with its transform and hidden nodes applied. The caller releases it.
bool scene_read_fitted_model(SceneReader *reader, const json_t *kind, FittedModel *fitted_model,
                             Error *error);
// Reads "animations", which may be NULL, into fit->skeleton. The caller releases that, even after a
// failure.
bool scene_read_animations(const SceneReader *reader, json_t *animations, const Model *model,
                           Fit *fit, Error *error);
// Reads a clip's name or number. *clip is NO_CLIP if the key is absent.
bool scene_read_clip(const json_t *object, const char *key, const Skeleton *skeleton,
                     uint32_t *clip, Error *error);
// Reads "clips" for the kind about to be added, and registers its animation if its model has any.
bool scene_read_kind_animation(SceneReader *reader, json_t *clips, const FittedModel *fitted_model,
                               const char *texture_path, uint32_t still_mesh, Error *error);
// Adds `mesh` to the scene, with the texture at `texture_path` unless that is NULL.
bool scene_add_textured(SceneReader *reader, Mesh *mesh, const char *texture_path, uint32_t *index,
                        Error *error);
// Reads a path relative to the scene file into *path, for the caller to free. *path is unchanged if
// the key is absent.
bool scene_read_path(const SceneReader *reader, const json_t *object, const char *key, char **path,
                     Error *error);
// Fails if the name is empty or has a control character.
bool scene_check_name(const char *name, Error *error);
