#include "core/scene/sprite.h"

#include "core/scene/sheet.h"

#include <string.h>

// A polygon that reaches no further than this into a texel only borders on it.
#define TEXEL_ROUNDING 1e-6

Mesh *sprite_create(Image *sheet, Rect rect) {
    static const float corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    static const uint32_t triangles[2][3] = {{0, 1, 2}, {0, 2, 3}};
    Rect frame = sheet_trim(sheet, rect);
    bool is_clear = rect_is_empty(frame);
    Mesh *mesh = mesh_create(COUNT_OF(corners), is_clear ? 0 : COUNT_OF(triangles), 1);
    if (!mesh)
        return NULL;
    frame = is_clear ? rect : frame;
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        mesh->vertices[i] = (Vertex){
            .position = {(float)(frame.left - rect.left) + corners[i][0] * (float)rect_width(frame),
                         (float)(frame.top - rect.top) + corners[i][1] * (float)rect_height(frame)},
            .uv = {corners[i][0], corners[i][1]},
            .color = COLOR_WHITE};
    memcpy(mesh->triangles, triangles, mesh->triangle_count * sizeof *triangles);
    Material material = material_default();
    material.base =
        (Texture){.image = image_retain(sheet), .wrap = {WRAP_CLAMP, WRAP_CLAMP}, .frame = frame};
    material.two_sided = true;
    mesh->parts[0] = (MeshPart){0, mesh->triangle_count, material};
    mesh->is_sprite = true;
    mesh_finish(mesh);
    return mesh;
}

// Finds how far a convex polygon reaches to the left and the right between two heights. Returns
// false if it is not there.
static bool find_extent_in_strip(const Vec3 *corners, int count, double top, double bottom,
                                 double *left, double *right) {
    *left = INFINITY;
    *right = -INFINITY;
    for (int i = 0; i < count; i++) {
        Vec3 a = corners[i], b = corners[(i + 1) % count];
        if (greater(a.y, b.y) < top || lesser(a.y, b.y) > bottom)
            continue;
        double slope = a.y == b.y ? 0 : (b.x - a.x) / (b.y - a.y);
        double from = a.x + (clamp(a.y, top, bottom) - a.y) * slope,
               to = b.x + (clamp(b.y, top, bottom) - b.y) * slope;
        *left = lesser(*left, lesser(from, to));
        *right = greater(*right, greater(from, to));
    }
    return *left <= *right;
}

bool sprite_touches_polygon(const Mesh *sprite, const Vec3 *corners, int count) {
    const Texture *texture = &sprite->parts[0].material.base;
    const float *origin = sprite->bounds.low;
    Rect frame = texture->frame;
    for (int row = 0; row < rect_height(frame); row++) {
        double top = (double)origin[1] + row, left = 0, right = 0;
        if (!find_extent_in_strip(corners, count, top + TEXEL_ROUNDING, top + 1 - TEXEL_ROUNDING,
                                  &left, &right))
            continue;
        int first = (int)clamp(floor(left - origin[0] + TEXEL_ROUNDING), 0, rect_width(frame)),
            end = (int)clamp(ceil(right - origin[0] - TEXEL_ROUNDING), 0, rect_width(frame));
        if (sheet_find(texture->image, frame.left + first, frame.left + end, frame.top + row,
                       true) < frame.left + end)
            return true;
    }
    return false;
}

void sprite_complete_transform(Transform *transform) {
    Vec3 z =
        vec3_normalize(vec3_cross(transform_column(transform, 0), transform_column(transform, 1)));
    transform->rows[0][2] = (float)z.x;
    transform->rows[1][2] = (float)z.y;
    transform->rows[2][2] = (float)z.z;
}
