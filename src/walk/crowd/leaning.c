#include "walk/crowd/leaning.h"

#include "core/pick/ray.h"
#include "walk/crowd/right_of_way.h"
#include "walk/footing.h"

// A unit stands on the ground if its foot is within this share of its height of that.
#define ON_GROUND_SHARE 0.05
// Within this cosine, a unit is upright and the ground is level.
#define UPRIGHT_COSINE 0.99999

// The normal of the ground at the foot, or straight up if the foot is not on any.
static Vec3 slope_under(const Level *level, const Picker *picker, Slot slot, const Body *body,
                        Vec3 foot) {
    double slack = ON_GROUND_SHARE * body->height;
    if (level->heightmap.heights && fabs(foot.y - level_height_at(level, foot.x, foot.z)) <= slack)
        return footing_lean_on_hills(&level->heightmap, body, foot);
    Picker others = *picker;
    others.filter.ignored = slot + 1;
    Ray down = {{foot.x, foot.y + slack, foot.z}, {0, -1, 0}, 2 * slack};
    Hit hit = pick_ray(&others, &down);
    return hit.slot != NO_SLOT && is_static(level, hit.slot) ? hit_normal(&level->scene, hit, &down)
                                                             : (Vec3){0, 1, 0};
}

static bool may_lean(const Level *level, Slot slot) {
    return can_walk(level, slot) &&
           vec3_normalize(transform_column(&level->scene.transforms[slot], 1)).y > UPRIGHT_COSINE;
}

static bool has_slopes(const Level *level) {
    bool has_any = level->heightmap.heights;
    for (Slot slot = 0; !has_any && slot < level->scene.count; slot++)
        has_any = slot != level->floor && is_static(level, slot);
    return has_any;
}

bool leaning_settle_units(Planner *planner, Level *level, const Picker *picker) {
    Scene *scene = &level->scene;
    if (!has_slopes(level))
        return true;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (!may_lean(level, slot))
            continue;
        Body body = body_measure(level, slot);
        Vec3 foot = body_foot(&body, &scene->transforms[slot]);
        body.up = body.leans ? slope_under(level, picker, slot, &body, foot) : body.up;
        if (body.up.y > UPRIGHT_COSINE || body.up.y < MIN_GROUND_NORMAL_Y)
            continue;
        if (!planner_reserve_bodies(planner, scene))
            return false;
        body.keeps_heading = true;
        planner->bodies.items[slot] = body;
    }
    // Only now, since the rays need a picker that is up to date.
    for (Slot slot = 0; slot < planner->bodies.count; slot++) {
        Body upright = planner->bodies.items[slot];
        upright.up = (Vec3){0, 1, 0};
        if (upright.is_measured)
            scene_move(
                scene, slot,
                (Transform[]){body_transform(&planner->bodies.items[slot],
                                             body_foot(&upright, &scene->transforms[slot]))});
    }
    return true;
}
