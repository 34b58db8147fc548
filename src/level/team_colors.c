#include "level/team_colors.h"

// A ring is lost on a hull whose hue is within this cosine of its own, unless it is this much
// lighter.
#define SAME_HUE_COSINE 0.95
#define MIN_LIGHTNESS_GAP 0.3
#define MIN_CHROMA 0.1 // a colour with less is grey, and has no hue
#define WHITE_SHARE 0.65

Color team_color(const Level *level, uint32_t team) {
    static const Color spare[] = {{80, 150, 255, 255}, {255, 80, 70, 255},   {90, 220, 100, 255},
                                  {255, 150, 40, 255}, {200, 110, 255, 255}, {70, 225, 220, 255}};
    Paint paint = level->team_paints.items[team - 1];
    if (color_distance(paint.color, COLOR_WHITE) > 0)
        return paint.color;
    return paint.outline.a ? paint.outline : spare[(team - 1) % COUNT_OF(spare)];
}

static Vec3 shares_of(Color color) {
    return vec3_scale((Vec3){color.r, color.g, color.b}, 1.0 / UINT8_MAX);
}

static Vec3 chroma_of(Vec3 color) {
    return vec3_along(color, (Vec3){1, 1, 1}, -(color.x + color.y + color.z) / 3);
}

static bool is_lost_on(Vec3 ring, Vec3 hull) {
    const Vec3 luma = {0.3, 0.59, 0.11};
    return vec3_length(chroma_of(hull)) > MIN_CHROMA &&
           vec3_dot(vec3_normalize(chroma_of(ring)), vec3_normalize(chroma_of(hull))) >
               SAME_HUE_COSINE &&
           fabs(vec3_dot(luma, vec3_sub(ring, hull))) < MIN_LIGHTNESS_GAP;
}

static uint8_t lightened(uint8_t level) {
    return (uint8_t)lround(level + (UINT8_MAX - level) * WHITE_SHARE);
}

void team_colors_lighten_rings(Level *level) {
    for (Slot slot = 0; slot < level->team_of.count; slot++) {
        uint32_t team = level->team_of.items[slot];
        Paint paint = level->scene.paints[slot];
        Color ring = paint.outline;
        if (team == NO_TEAM || !ring.a ||
            color_distance(ring, level->team_paints.items[team - 1].outline) > 0)
            continue;
        const float *mesh = scene_mesh_of(&level->scene, slot)->top_color;
        Vec3 tint = shares_of(paint.color);
        if (!is_lost_on(shares_of(ring),
                        (Vec3){mesh[0] * tint.x, mesh[1] * tint.y, mesh[2] * tint.z}))
            continue;
        paint.outline = (Color){lightened(ring.r), lightened(ring.g), lightened(ring.b), ring.a};
        scene_paint(&level->scene, slot, paint);
    }
}
