#include "level/team_colors.h"

Color team_color(const Level *level, uint32_t team) {
    static const Color spare[] = {{80, 150, 255, 255}, {255, 80, 70, 255},   {90, 220, 100, 255},
                                  {255, 150, 40, 255}, {200, 110, 255, 255}, {70, 225, 220, 255}};
    Paint paint = level->team_paints.items[team - 1];
    if (color_distance(paint.color, COLOR_WHITE) > 0)
        return paint.color;
    return paint.outline.a ? paint.outline : spare[(team - 1) % COUNT_OF(spare)];
}
