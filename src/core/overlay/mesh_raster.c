#include "core/overlay/mesh_raster.h"

// Each step handles this many triangles before the next, so that their data stays in the cache.
enum { BATCH_TRIANGLES = 256 };
// A triangle's edges must fit 16 bits with room to spare. Larger ones go to depth_tile_add.
enum { SMALL_TRIANGLE_BITS = 14 };
// A vertex's cell must fit 16 bits too. A mesh that reaches further off is clipped.
#define FURTHEST_SUBPIXEL (15000.0f * SUBPIXELS)

// ---- Vertices.

static ScreenMatrix screen_matrix_of(const ScreenMap *map, const Transform *transform) {
    const Plane rows[LANES] = {map->x, map->y, map->from_near, map->w};
    Vec3 origin = vec3_sub(transform_position(transform), map->view.eye);
    ScreenMatrix matrix;
    for (int row = 0; row < LANES; row++) {
        for (int column = 0; column < 3; column++)
            matrix.columns[column][row] =
                (float)vec3_dot(rows[row].normal, transform_column(transform, column));
        matrix.columns[3][row] = (float)plane_distance(rows[row], origin);
    }
    return matrix;
}

static ALWAYS_INLINE Floats map_direction(const ScreenMatrix *matrix, Floats x, Floats y,
                                          Floats z) {
    return floats_add(floats_add(floats_mul(floats_load(matrix->columns[0]), x),
                                 floats_mul(floats_load(matrix->columns[1]), y)),
                      floats_mul(floats_load(matrix->columns[2]), z));
}

static void apply_joint(const ScreenMatrix *entity, const Transform *joint, ScreenMatrix *product) {
    const float(*rows)[4] = joint->rows;
    for (int column = 0; column < 4; column++)
        floats_store(
            product->columns[column],
            floats_add(map_direction(entity, floats_of(rows[0][column]), floats_of(rows[1][column]),
                                     floats_of(rows[2][column])),
                       column == 3 ? floats_load(entity->columns[3]) : floats_of(0)));
}

static bool make_matrices(MeshRaster *raster, const ScreenMatrix *entity, const Skin *skin,
                          const Pose *pose) {
    uint32_t count = MAX(skin->joint_count, 1);
    if (!ARRAY_RESERVE(&raster->matrices, count))
        return false;
    for (uint32_t joint = 0; joint < count; joint++) {
        if (!pose || !skin->joint_count)
            raster->matrices.items[joint] = *entity;
        else if (!bounds_is_empty(&skin->boxes[joint].bounds))
            apply_joint(entity, &pose->joints[joint], &raster->matrices.items[joint]);
    }
    return true;
}

// Linear blend skinning, straight to the screen.
static ALWAYS_INLINE Floats skin_to_screen(const ScreenMatrix *matrices, const ShapeVertex *vertex,
                                           int joint_count) {
    Floats x = floats_of(vertex->position[0]), y = floats_of(vertex->position[1]),
           z = floats_of(vertex->position[2]), sum = x;
#pragma GCC unroll 4
    for (int i = 0; i < joint_count; i++) {
        const ScreenMatrix *matrix = &matrices[vertex->influence.joints[i]];
        Floats point = floats_add(map_direction(matrix, x, y, z), floats_load(matrix->columns[3]));
        if (joint_count > 1)
            point = floats_mul(point, floats_of(vertex->influence.weights[i]));
        sum = i ? floats_add(sum, point) : point;
    }
    return sum;
}

static ALWAYS_INLINE Ints is_too_far_off(Floats position) {
    return floats_greater(floats_from_bits(ints_and(floats_bits(position), ints_of(INT32_MAX))),
                          floats_of(FURTHEST_SUBPIXEL));
}

// Projects the vertices from `first` to `end`, which that many joints move. Returns whether any
// needs clipping.
static ALWAYS_INLINE bool project_group(MeshRaster *raster, const DepthTile *tile,
                                        const ScreenMap *map, const ShapeVertex *vertices,
                                        size_t first, size_t end, int joint_count) {
    const ScreenMatrix *matrices = raster->matrices.items;
    ScreenVertex *projected = raster->vertices.items;
    int32_t *cells = raster->cells.items;
    const Floats base = floats_of((float)map->closeness_base),
                 slope = floats_of((float)map->closeness_slope);
    const Ints left = ints_of(tile->rect.left * SUBPIXELS),
               top = ints_of(tile->rect.top * SUBPIXELS),
               size = pairs_of(ints_of(rect_width(tile->rect)), ints_of(rect_height(tile->rect))),
               round_up = ints_of(SUBPIXELS - 1);
    Ints outside = ints_of(0);
    for (size_t i = first; i < end; i += LANES) {
        Floats values[LANES];
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++)
            values[lane] = skin_to_screen(matrices, &vertices[i + lane], joint_count);
        floats_transpose(values);
        Floats from_near = values[2], w = values[3], inverse_w = floats_div(floats_of(1), w),
               x = floats_mul(values[0], inverse_w), y = floats_mul(values[1], inverse_w);
        Ints is_between_planes = ints_and(floats_greater(from_near, floats_of(0)),
                                          floats_greater(floats_add(w, w), from_near));
        outside = ints_or(ints_or(outside, ints_xor(is_between_planes, ints_of(-1))),
                          ints_or(is_too_far_off(x), is_too_far_off(y)));
        Ints column = ints_sub(floats_round(x), left), row = ints_sub(floats_round(y), top),
             cell = pairs_of(ints_shift_right(ints_add(column, round_up), SUBPIXEL_BITS),
                             ints_shift_right(ints_add(row, round_up), SUBPIXEL_BITS));
        cell = pairs_min(pairs_max(cell, ints_of(0)), size);
        ints_store(cells + i, cell);
        Floats fields[LANES] = {
            floats_from_bits(column), floats_from_bits(row),
            floats_mul(floats_add(base, floats_mul(slope, from_near)), inverse_w),
            floats_from_bits(cell)};
        floats_transpose(fields);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++)
            memcpy(&projected[i + lane], &fields[lane], sizeof(ScreenVertex));
    }
    return ints_signs(outside);
}

static bool project_vertices(MeshRaster *raster, const DepthTile *tile, const ScreenMap *map,
                             const ShapeVertex *vertices, const uint32_t ends[JOINTS_PER_VERTEX]) {
    return project_group(raster, tile, map, vertices, 0, ends[0], 1) ||
           project_group(raster, tile, map, vertices, ends[0], ends[1], 2) ||
           project_group(raster, tile, map, vertices, ends[1], ends[2], 3) ||
           project_group(raster, tile, map, vertices, ends[2], ends[3], 4);
}

// ---- Triangles.

// A batch of triangles that are ready to fill, with an array for each field. Edge i is opposite
// corner i, so its function is that corner's barycentric weight, times the area.
typedef struct {
    int32_t edges[3][BATCH_TRIANGLES];   // at the first pixel of the triangle's box
    int32_t slopes[3][BATCH_TRIANGLES];  // as pairs: for each subpixel right, and for each down
    float closeness[3][BATCH_TRIANGLES]; // at corner 0; and for each 1 of edge 1, and of edge 2
    int32_t firsts[BATCH_TRIANGLES], ends[BATCH_TRIANGLES]; // the box, as pairs
} TriangleBatch;

typedef struct {
    Ints x, y, cell;
    Floats closeness;
} FourCorners;

// A triangle with all its corners in one column or one row of cells holds no pixel's centre.
static size_t list_covering(const int32_t *cells, const uint32_t (*triangles)[3], size_t count,
                            const uint32_t **listed) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t *corners = triangles[i];
        uint32_t differences = (uint32_t)((cells[corners[0]] ^ cells[corners[1]]) |
                                          (cells[corners[0]] ^ cells[corners[2]]));
        listed[kept] = corners;
        kept += (size_t)(((uint16_t)differences != 0) & (differences > UINT16_MAX));
    }
    return kept;
}

static ALWAYS_INLINE FourCorners load_corners(const ScreenVertex *vertices,
                                              const uint32_t *const triangles[LANES], int corner) {
    Floats fields[LANES];
#pragma GCC unroll 4
    for (int lane = 0; lane < LANES; lane++)
        memcpy(&fields[lane], &vertices[triangles[lane][corner]], sizeof(ScreenVertex));
    floats_transpose(fields);
    return (FourCorners){floats_bits(fields[0]), floats_bits(fields[1]), floats_bits(fields[3]),
                         fields[2]};
}

static ALWAYS_INLINE Ints negate_if(Ints mask, Ints value) {
    return ints_sub(ints_xor(value, mask), mask);
}

// Sets one edge of four triangles up as edge_from does in depth_tile.c. It runs `across` and
// `down`, and the first pixel of the box is `to_first` from a point on it.
static ALWAYS_INLINE void set_up_edge(TriangleBatch *batch, size_t index, int edge, Ints across,
                                      Ints down, Ints to_first_x, Ints to_first_y,
                                      Ints is_negative) {
    Ints a = negate_if(is_negative, ints_sub(ints_of(0), down)), b = negate_if(is_negative, across),
         slopes = pairs_of(a, b);
    // The sign of this is the sign of `a`, or of `b` if `a` is 0.
    Ints loses_ties = ints_shift_right(ints_add(ints_shift_left(a, 16), b), 31);
    ints_store(batch->slopes[edge] + index, slopes);
    ints_store(batch->edges[edge] + index,
               ints_add(pairs_dot(slopes, pairs_of(to_first_x, to_first_y)), loses_ties));
}

static ALWAYS_INLINE Ints beyond_small(Ints difference) {
    return ints_shift_right(ints_add(difference, ints_of(1 << (SMALL_TRIANGLE_BITS - 1))),
                            SMALL_TRIANGLE_BITS);
}

// Sets four triangles up from `index` on. Returns a bit for each that is to be filled, and sets
// *large to those that are too large for this.
static ALWAYS_INLINE unsigned set_up_four(TriangleBatch *batch, size_t index,
                                          const ScreenVertex *vertices,
                                          const uint32_t *const triangles[LANES], Culling culling,
                                          unsigned *large) {
    FourCorners a = load_corners(vertices, triangles, 0), b = load_corners(vertices, triangles, 1),
                c = load_corners(vertices, triangles, 2);
    Ints bx = ints_sub(b.x, a.x), by = ints_sub(b.y, a.y), cx = ints_sub(c.x, a.x),
         cy = ints_sub(c.y, a.y), zero = ints_of(0);
    unsigned small = ints_signs(ints_equal(ints_or(ints_or(beyond_small(bx), beyond_small(by)),
                                                   ints_or(beyond_small(cx), beyond_small(cy))),
                                           zero));
    Ints area = pairs_dot(pairs_of(bx, by), pairs_of(cy, ints_sub(zero, cx))),
         is_negative = ints_greater(zero, area);
    unsigned kept = (culling == KEEPS_POSITIVE ? 0 : ints_signs(is_negative)) |
                    (culling == KEEPS_NEGATIVE ? 0 : ints_signs(ints_greater(area, zero)));
    *large = ~small & ((1u << LANES) - 1);
    Ints first = pairs_min(a.cell, pairs_min(b.cell, c.cell));
    Ints x = ints_sub(ints_shift_left(ints_and(first, ints_of(0xFFFF)), SUBPIXEL_BITS), a.x),
         y = ints_sub(ints_shift_left(ints_shift_right(first, 16), SUBPIXEL_BITS), a.y);
    ints_store(batch->firsts + index, first);
    ints_store(batch->ends + index, pairs_max(a.cell, pairs_max(b.cell, c.cell)));
    set_up_edge(batch, index, 0, ints_sub(cx, bx), ints_sub(cy, by), ints_sub(x, bx),
                ints_sub(y, by), is_negative);
    set_up_edge(batch, index, 1, ints_sub(zero, cx), ints_sub(zero, cy), x, y, is_negative);
    set_up_edge(batch, index, 2, bx, by, x, y, is_negative);
    Floats per_edge = floats_div(
        floats_of(1), floats_max(floats_from_ints(negate_if(is_negative, area)), floats_of(1)));
    floats_store(batch->closeness[0] + index, a.closeness);
    floats_store(batch->closeness[1] + index,
                 floats_mul(floats_sub(b.closeness, a.closeness), per_edge));
    floats_store(batch->closeness[2] + index,
                 floats_mul(floats_sub(c.closeness, a.closeness), per_edge));
    return kept & small;
}

static ALWAYS_INLINE void fill_triangle(float *tile, ptrdiff_t stride, const TriangleBatch *batch,
                                        size_t index) {
    static const int32_t columns[LANES] = {0, SUBPIXELS, 2 * SUBPIXELS, 3 * SUBPIXELS};
    int32_t first = batch->firsts[index], size = batch->ends[index] - first;
    float *column = tile + (first >> 16) * stride + (first & 0xFFFF);
    Floats base = floats_of(batch->closeness[0][index]),
           per_1 = floats_of(batch->closeness[1][index]),
           per_2 = floats_of(batch->closeness[2][index]);
    Ints across = ints_load(columns), slopes[3], downs[3];
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        slopes[i] = ints_of(batch->slopes[i][index]);
        downs[i] = pairs_dot(slopes[i], ints_of(SUBPIXELS << 16));
    }
    for (int32_t width = size & 0xFFFF; width > 0; width -= LANES, column += LANES) {
        Ints edges[3];
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++)
            edges[i] = ints_add(ints_of(batch->edges[i][index]), pairs_dot(slopes[i], across));
        across = ints_add(across, ints_of(LANES * SUBPIXELS));
        float *pixels = column;
        // Two rows at a time, since most triangles then end after one round.
        for (int32_t height = size >> 16; height > 0; height -= 2) {
#pragma GCC unroll 2
            for (int row = 0; row < 2; row++, pixels += stride) {
                Ints is_outside =
                    ints_shift_right(ints_or(edges[0], ints_or(edges[1], edges[2])), 31);
                Floats here =
                    floats_add(base, floats_add(floats_mul(floats_from_ints(edges[1]), per_1),
                                                floats_mul(floats_from_ints(edges[2]), per_2)));
                // All ones is a NaN, which floats_max passes over when it comes first.
                floats_store(pixels,
                             floats_max(floats_from_bits(ints_or(floats_bits(here), is_outside)),
                                        floats_load(pixels)));
#pragma GCC unroll 3
                for (int i = 0; i < 3; i++)
                    edges[i] = ints_add(edges[i], downs[i]);
            }
        }
    }
}

static void draw_triangle_batch(const MeshRaster *raster, DepthTile *tile,
                                const uint32_t (*triangles)[3], size_t count, Culling culling) {
    const ScreenVertex *vertices = raster->vertices.items;
    const uint32_t *listed[BATCH_TRIANGLES + LANES];
    uint16_t to_fill[BATCH_TRIANGLES + 1];
    TriangleBatch batch;
    size_t fill_count = 0;
    count = list_covering(raster->cells.items, triangles, count, listed);
    for (; count % LANES; count++)
        listed[count] = listed[0];
    for (size_t i = 0; i < count; i += LANES) {
        unsigned large = 0, kept = set_up_four(&batch, i, vertices, listed + i, culling, &large);
#pragma GCC unroll 4
        for (size_t lane = 0; lane < LANES; lane++) {
            to_fill[fill_count] = (uint16_t)(i + lane);
            fill_count += kept >> lane & 1;
        }
        for (; large; large &= large - 1) {
            const uint32_t *corners = listed[i + (size_t)lowest_bit(large)];
            depth_tile_add(tile, &vertices[corners[0]], &vertices[corners[1]],
                           &vertices[corners[2]], culling);
        }
    }
    float *pixels = tile->closeness.items;
    ptrdiff_t stride = tile->stride;
    for (size_t i = 0; i < fill_count; i++)
        fill_triangle(pixels, stride, &batch, to_fill[i]);
}

static void draw_triangle_range(const MeshRaster *raster, DepthTile *tile, const RasterShape *shape,
                                size_t first, size_t end, Culling culling) {
    for (; first < end; first += BATCH_TRIANGLES)
        draw_triangle_batch(raster, tile, (const uint32_t(*)[3])shape->triangles + first,
                            MIN(end - first, BATCH_TRIANGLES), culling);
}

// ---- Meshes.

// The slow way, for a mesh that is cut out or that crosses the near or the far plane.
static void draw_clipped(DepthTile *tile, const ScreenMap *map, const Mesh *mesh,
                         const Transform *transform, const Pose *pose) {
    ClippedEntity entity = clipped_entity(map, mesh, transform);
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        Triangle triangle;
        for (int corner = 0; corner < 3; corner++) {
            if (pose && mesh->skin.joint_count)
                mesh_posed_vertex(mesh, pose, mesh->triangles[i][corner], triangle.corners[corner]);
            else
                vec3_store(mesh_corner(mesh, i, corner), triangle.corners[corner]);
        }
        depth_tile_add_clipped(tile, &entity, i, &triangle);
    }
}

// Returns NULL if memory runs out.
static const ShapeVertex *morph_vertices(MeshRaster *raster, const RasterShape *shape,
                                         const Skin *skin, const Pose *pose) {
    size_t count = shape->group_ends[JOINTS_PER_VERTEX - 1];
    if (!pose || !skin->target_count)
        return shape->vertices;
    if (!ARRAY_RESERVE(&raster->morphed, count))
        return NULL;
    for (size_t i = 0; i < count; i++) {
        ShapeVertex *vertex = &raster->morphed.items[i];
        *vertex = shape->vertices[i];
        vec3_store(skin_morphed(skin, pose, vertex->source, vertex->position), vertex->position);
    }
    return raster->morphed.items;
}

bool mesh_raster_draw(MeshRaster *raster, DepthTile *tile, const ScreenMap *map, Mesh *mesh,
                      const Transform *transform, const Pose *pose) {
    const Material *material = &mesh->parts[0].material;
    if (material_may_cut(material) || !mesh->triangle_count) {
        draw_clipped(tile, map, mesh, transform, pose);
        return true;
    }
    const RasterShape *shape = raster_shape_of(mesh);
    const ShapeVertex *vertices = shape ? morph_vertices(raster, shape, &mesh->skin, pose) : NULL;
    ScreenMatrix matrix = screen_matrix_of(map, transform);
    if (!vertices || !make_matrices(raster, &matrix, &mesh->skin, pose) ||
        !ARRAY_RESERVE(&raster->vertices, shape->group_ends[JOINTS_PER_VERTEX - 1]) ||
        !ARRAY_RESERVE(&raster->cells, shape->group_ends[JOINTS_PER_VERTEX - 1]))
        return false;
    if (project_vertices(raster, tile, map, vertices, shape->group_ends)) {
        draw_clipped(tile, map, mesh, transform, pose);
        return true;
    }
    size_t culled = material->two_sided ? shape->closed_count : mesh->triangle_count;
    draw_triangle_range(raster, tile, shape, 0, culled, culling_of_backs(map, transform));
    draw_triangle_range(raster, tile, shape, culled, mesh->triangle_count, KEEPS_BOTH);
    return true;
}

void mesh_raster_free(MeshRaster *raster) {
    ARRAY_FREE(&raster->matrices);
    ARRAY_FREE(&raster->morphed);
    ARRAY_FREE(&raster->vertices);
    ARRAY_FREE(&raster->cells);
}
