#include "core/overlay/depth_tile.h"

bool depth_tile_start(DepthTile *tile, Rect rect) {
    ASSERT(rect.left >= 0 && !rect_is_empty(rect));
    tile->rect =
        (Rect){rect.left / LANES * LANES, rect.top, round_up_to_lanes(rect.right), rect.bottom};
    tile->stride = rect_width(tile->rect) + LANES;
    size_t count = (size_t)tile->stride * (size_t)(rect_height(rect) + 1);
    if (!ARRAY_RESERVE(&tile->closeness, count))
        return false;
    float *closeness = tile->closeness.items;
    for (size_t i = 0; i < count; i += LANES)
        floats_store(closeness + i, floats_of(NOTHING_THERE));
    return true;
}

// An edge function, which is at least 0 at the pixels on the edge's inside.
typedef struct {
    int64_t per_column, per_row, at_origin;
} Edge;

// By the top-left rule, a pixel's centre on an edge between two triangles is in only one of them.
static Edge edge_from(const ScreenVertex *from, const ScreenVertex *to, int64_t sign) {
    int64_t a = sign * (from->y - to->y), b = sign * (to->x - from->x);
    bool owns_ties = a > 0 || (a == 0 && b > 0);
    return (Edge){a * SUBPIXELS, b * SUBPIXELS, -a * from->x - b * from->y - !owns_ties};
}

// Narrows a row's span of pixels to those that are inside an edge.
static void narrow_span(const Edge *edge, int y, int *first, int *end) {
    int64_t at_first = edge->at_origin + edge->per_row * y + edge->per_column * *first,
            at_last = at_first + edge->per_column * (*end - 1 - *first);
    if (*first >= *end || (at_first >= 0 && at_last >= 0))
        return;
    if (at_first < 0 && at_last < 0)
        *end = *first;
    else if (at_first < 0)
        *first += (int)((edge->per_column - 1 - at_first) / edge->per_column);
    else
        *end = *first + 1 + (int)(at_first / -edge->per_column);
}

// A value that varies linearly over the screen.
typedef struct {
    double per_column, per_row, at_origin;
} Gradient;

static Gradient gradient_of(const ScreenVertex *corners[3], int64_t area, double a, double b,
                            double c) {
    double bx = corners[1]->x - corners[0]->x, by = corners[1]->y - corners[0]->y,
           cx = corners[2]->x - corners[0]->x, cy = corners[2]->y - corners[0]->y;
    double per_x = ((b - a) * cy - (c - a) * by) / (double)area,
           per_y = ((c - a) * bx - (b - a) * cx) / (double)area;
    return (Gradient){per_x * SUBPIXELS, per_y * SUBPIXELS,
                      a - per_x * corners[0]->x - per_y * corners[0]->y};
}

static double gradient_at(const Gradient *gradient, int x, int y) {
    return gradient->at_origin + gradient->per_row * y + gradient->per_column * x;
}

// The alpha test of a triangle. Its corners' texture coordinates are each divided by w, which makes
// them linear on the screen, and come with 1 / w.
typedef struct {
    const Material *material;
    Vec3 corners[3];
} CutOut;

static void fill_span(float *row, int first, int end, int y, const Gradient *closeness) {
    static const float steps[LANES] = {0, 1, 2, 3};
    Floats start = floats_of((float)gradient_at(closeness, first, y)),
           slope = floats_of((float)closeness->per_column), step = floats_load(steps),
           count = floats_of((float)(end - first));
    for (int x = first; x < end; x += LANES, step = floats_add(step, floats_of(LANES))) {
        Floats old = floats_load(row + x), here = floats_add(start, floats_mul(slope, step));
        floats_store(row + x,
                     floats_select(floats_greater(count, step), floats_max(old, here), old));
    }
}

static void fill_cut_span(float *row, int first, int end, int y, const Gradient gradients[4],
                          const Material *material) {
    for (int x = first; x < end; x++) {
        double w = 1 / gradient_at(&gradients[3], x, y);
        if (!material_cuts_out(material, gradient_at(&gradients[1], x, y) * w,
                               gradient_at(&gradients[2], x, y) * w, 1))
            row[x] = MAX(row[x], (float)gradient_at(gradients, x, y));
    }
}

static int first_pixel_from(int32_t subpixels, int limit) {
    return MIN(MAX(subpixels + SUBPIXELS - 1, 0) / SUBPIXELS, limit);
}

static void add_triangle(DepthTile *tile, const ScreenVertex *corners[3], Culling culling,
                         const CutOut *cut_out) {
    const ScreenVertex *a = corners[0], *b = corners[1], *c = corners[2];
    int64_t area = (int64_t)(b->x - a->x) * (c->y - a->y) - (int64_t)(b->y - a->y) * (c->x - a->x);
    int width = rect_width(tile->rect), height = rect_height(tile->rect);
    Rect box = {first_pixel_from(MIN(a->x, MIN(b->x, c->x)), width),
                first_pixel_from(MIN(a->y, MIN(b->y, c->y)), height),
                first_pixel_from(MAX(a->x, MAX(b->x, c->x)), width),
                first_pixel_from(MAX(a->y, MAX(b->y, c->y)), height)};
    if (area == 0 || area * culling < 0 || rect_is_empty(box))
        return;
    int64_t sign = area < 0 ? -1 : 1;
    const Edge edges[3] = {edge_from(a, b, sign), edge_from(b, c, sign), edge_from(c, a, sign)};
    Gradient gradients[4] = {gradient_of(corners, area, a->closeness, b->closeness, c->closeness)};
    if (cut_out) {
        const Vec3 *uvs = cut_out->corners;
        gradients[1] = gradient_of(corners, area, uvs[0].x, uvs[1].x, uvs[2].x);
        gradients[2] = gradient_of(corners, area, uvs[0].y, uvs[1].y, uvs[2].y);
        gradients[3] = gradient_of(corners, area, uvs[0].z, uvs[1].z, uvs[2].z);
    }
    for (int y = box.top; y < box.bottom; y++) {
        float *row = tile->closeness.items + (ptrdiff_t)y * tile->stride;
        int first = box.left, end = box.right;
        for (int i = 0; i < 3; i++)
            narrow_span(&edges[i], y, &first, &end);
        if (cut_out)
            fill_cut_span(row, first, end, y, gradients, cut_out->material);
        else
            fill_span(row, first, end, y, gradients);
    }
}

void depth_tile_add(DepthTile *tile, const ScreenVertex *a, const ScreenVertex *b,
                    const ScreenVertex *c, Culling culling) {
    add_triangle(tile, (const ScreenVertex *[]){a, b, c}, culling, NULL);
}

void depth_tile_add_point(DepthTile *tile, const ScreenMap *map, Vec3 point) {
    Pixel at;
    if (!view_project(&map->view, point, &at) || !rect_has(tile->rect, at))
        return;
    float *pixel = depth_tile_at(tile, (int)at.x, (int)at.y);
    *pixel = MAX(*pixel, screen_map_closeness(map, point));
}

ClippedEntity clipped_entity(const ScreenMap *map, const Mesh *mesh, const Transform *transform) {
    ClippedEntity entity = {
        map, mesh, transform, view_frustum(&map->view, rect_grown(map->view.region.rect, 1)),
        mesh->parts[0].material.two_sided ? KEEPS_BOTH : culling_of_backs(map, transform)};
    for (int i = 0; i < entity.frustum.count; i++)
        entity.frustum.planes[i] = transform_plane_to_local(transform, entity.frustum.planes[i]);
    return entity;
}

// Returns the texture coordinates at a point of a triangle, and 1.
static Vec3 uv_at(const Mesh *mesh, uint32_t index, const Triangle *posed, Vec3 point) {
    Vec3 arms[3], uv = {0, 0, 0};
    for (int i = 0; i < 3; i++)
        arms[i] = vec3_sub(vec3_from(posed->corners[i]), point);
    Vec3 normal = vec3_cross(vec3_sub(arms[1], arms[0]), vec3_sub(arms[2], arms[0]));
    for (int i = 0; i < 3; i++) {
        const float *corner = mesh->vertices[mesh->triangles[index][i]].uv;
        uv = vec3_along(uv, (Vec3){corner[0], corner[1], 1},
                        vec3_dot(normal, vec3_cross(arms[(i + 1) % 3], arms[(i + 2) % 3])));
    }
    return uv.z > 0 ? vec3_scale(uv, 1 / uv.z) : (Vec3){0, 0, 1};
}

// Rounding can put a corner of a clipped sliver anywhere, so the result is kept in range.
static int32_t snap_to_subpixel(double position, int first_pixel) {
    const double furthest = 0x1p23;
    return (int32_t)floor(clamp(position, -furthest, furthest) + 0.5) - first_pixel * SUBPIXELS;
}

void depth_tile_add_clipped(DepthTile *tile, const ClippedEntity *entity, uint32_t index,
                            const Triangle *posed) {
    const ScreenMap *map = entity->map;
    const Material *material = &entity->mesh->parts[0].material;
    bool cuts = material_may_cut(material);
    Polygon polygon;
    if (!triangle_clip(posed, &entity->frustum, &polygon))
        return;
    ScreenVertex corners[POLYGON_MAX_CORNERS];
    Vec3 uvs[POLYGON_MAX_CORNERS];
    for (int i = 0; i < polygon.count; i++) {
        Vec3 point = transform_point(entity->transform, polygon.corners[i]),
             offset = vec3_sub(point, map->view.eye);
        double inverse_w = 1 / plane_distance(map->w, offset);
        corners[i] = (ScreenVertex){
            .x = snap_to_subpixel(plane_distance(map->x, offset) * inverse_w, tile->rect.left),
            .y = snap_to_subpixel(plane_distance(map->y, offset) * inverse_w, tile->rect.top),
            .closeness = screen_map_closeness(map, point)};
        uvs[i] = cuts ? vec3_scale(uv_at(entity->mesh, index, posed, polygon.corners[i]), inverse_w)
                      : point;
        if (i >= 2)
            add_triangle(tile, (const ScreenVertex *[]){corners, &corners[i - 1], &corners[i]},
                         entity->culling,
                         cuts ? &(CutOut){material, {uvs[0], uvs[i - 1], uvs[i]}} : NULL);
    }
}
