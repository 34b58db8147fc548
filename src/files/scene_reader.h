// What the parts of the scene reader share.
#pragma once

#include "files/json.h"
#include "level/level.h"
#include "level/versions.h"
#include "model/assets.h"

// Of a kind or an entity.
typedef struct {
    uint32_t team; // as in Level.team_of
    bool has_own_color;
} TeamStyle;

typedef struct {
    Level *level;
    const char *path;
    const SceneRules *rules;
    Assets *assets;
    Mesh *cube;
    ARRAY(EntityOptions) kinds;   // in the order of level->kinds
    ARRAY(TeamStyle) allegiances; // the same
    ARRAY(Paint) team_paints;
    ARRAY(Range) standing; // slots whose height waits for the ground's
} SceneReader;

// An error begins with its place, as "entities[3].scale: ".
// From the text, since Jansson would take gigabytes for a scene that is past the limit.
bool scene_count_entities(const char *text, Error *error);
// Call it after the settings, whose player it checks.
bool scene_read_teams(SceneReader *reader, json_t *teams, Error *error);
bool scene_read_kinds(SceneReader *reader, json_t *kinds, Error *error);
bool scene_read_entities(SceneReader *reader, json_t *entities, Error *error);
// Call it after the entities, which a floor of no given size is fitted to. `floor` may be NULL.
bool scene_read_floor(SceneReader *reader, json_t *floor, Error *error);

// The kind of that name. NULL means the built-in crate, which is added when first asked for.
bool scene_find_kind(SceneReader *reader, const char *name, EntityOptions *kind, Error *error);
// The keys that a kind has and an entity may override.
bool scene_read_traits(const json_t *object, EntityOptions *options, Error *error);
// Over what `allegiance` holds.
bool scene_read_team_style(const SceneReader *reader, const json_t *object, TeamStyle *team_style,
                           Error *error);
// The team's, where it has none of its own.
void scene_lend_colors(const SceneReader *reader, TeamStyle team_style, Paint *paint);
// "rotation" and "scale", which a kind and an entity each have.
bool scene_read_turn_and_scale(const json_t *object, Transform *transform, Error *error);
// A kind's model, as its keys mend it. Release it.
bool scene_read_fitted_model(SceneReader *reader, const json_t *kind, FittedModel *fitted_model,
                             Error *error);
// A clip's name or number. *clip is NO_CLIP if the key is absent.
bool scene_read_clip(const json_t *object, const char *key, const Skeleton *skeleton,
                     uint32_t *clip, Error *error);
// Gives the kind that is about to be added its clips, if its figure has any.
bool scene_read_kind_animation(SceneReader *reader, json_t *clips, const FittedModel *fitted_model,
                               const char *texture_path, uint32_t still_mesh, Error *error);
// Adds `mesh` to the scene, with the texture at `texture_path` unless that is NULL.
bool scene_add_textured(SceneReader *reader, Mesh *mesh, const char *texture_path, uint32_t *index,
                        Error *error);
// The path of the file that `key` names, to free. *path stays NULL if the key is absent.
bool scene_read_path(const SceneReader *reader, const json_t *object, const char *key, char **path,
                     Error *error);
bool scene_check_name(const char *name, Error *error);
