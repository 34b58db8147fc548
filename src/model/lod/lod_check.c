#include "model/lod/lod_check.h"

// Pinning short of the limit leaves room for what the next try changes nearby.
#define PINNED_SHARE 0.9
#define MIN_ALIGNMENT 0.6   // of normals
#define MAX_WRONG_SHARE 0.6 // of the area in a cell, or of a cell's side if that is more
enum { MAX_COLOR_STEP = 32, MAX_LOOKS_COMPARED = 24 };

typedef struct {
    Vec3 normal, tint, texel;
    double u, v;
} Look;

static Vec3 channels(Color color) {
    return (Vec3){color.r, color.g, color.b};
}

static Look look_of(const Mesh *mesh, const Material *material, const uint32_t vertices[3],
                    const float weights[3]) {
    Look look = {0};
    double glow_u = 0, glow_v = 0;
    for (int i = 0; i < 3; i++) {
        const Vertex *vertex = &mesh->vertices[vertices[i]];
        look.normal = vec3_along(look.normal, vec3_from(vertex->normal), weights[i]);
        look.tint = vec3_along(look.tint, channels(vertex->color), weights[i]);
        look.u += vertex->uv[0] * weights[i];
        look.v += vertex->uv[1] * weights[i];
        glow_u += mesh->glow_uvs ? mesh->glow_uvs[vertices[i]][0] * weights[i] : 0;
        glow_v += mesh->glow_uvs ? mesh->glow_uvs[vertices[i]][1] * weights[i] : 0;
    }
    look.tint = (Vec3){look.tint.x * material->color[0], look.tint.y * material->color[1],
                       look.tint.z * material->color[2]};
    look.texel = channels(texture_texel_at(&material->base, look.u, look.v));
    if (material->glow_map.image)
        look.tint =
            vec3_add(look.tint, channels(texture_texel_at(&material->glow_map, glow_u, glow_v)));
    return look;
}

static bool colors_agree(Vec3 a, Vec3 b) {
    Vec3 step = vec3_abs(vec3_sub(a, b));
    return greater(step.x, greater(step.y, step.z)) <= MAX_COLOR_STEP;
}

// One probe's search for its like on the draft.
typedef struct {
    const LodCandidate *candidate;
    const WeldedMesh *source;
    double error;
    const Probe *probe;
    Vec3 place;
    Look look;
    double miss; // of the nearest so far
    bool looks_right;
    uint32_t last_match, looks_compared;
} Match;

static const Material *material_at(const WeldedMesh *source, uint32_t point) {
    return &source->mesh->parts[source->points[point].part].material;
}

// How far its texture may slide, in texture coordinates.
static double most_slide(const Match *match) {
    const Mesh *mesh = match->source->mesh;
    const uint32_t *corners = mesh->triangles[match->probe->triangle];
    const float *a = mesh->vertices[corners[0]].uv, *b = mesh->vertices[corners[1]].uv,
                *c = mesh->vertices[corners[2]].uv;
    double area = fabsf((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    return match->error *
           sqrt(area / vec3_length(welded_mesh_normal(
                           match->source, match->source->triangles[match->probe->triangle])));
}

static bool looks_alike(const Match *match, size_t first, const float weights[3]) {
    const Look *own = &match->look;
    Look look = look_of(match->source->mesh,
                        material_at(match->source, match->candidate->points.items[first]),
                        match->candidate->donors.items + first, weights);
    return vec3_dot(look.normal, own->normal) >=
               MIN_ALIGNMENT * vec3_length(look.normal) * vec3_length(own->normal) &&
           colors_agree(look.tint, own->tint) &&
           (colors_agree(look.texel, own->texel) ||
            hypot(look.u - own->u, look.v - own->v) <= most_slide(match));
}

// It stops once past `enough`.
static double furthest_in_poses(const Match *match, const uint32_t points[3],
                                const float weights[3], double enough) {
    const WeldedMesh *source = match->source;
    const uint32_t *own = source->triangles[match->probe->triangle];
    bool move_alike = true;
    for (int i = 0; i < 3; i++)
        move_alike &= source->points[own[i]].motion == source->points[points[0]].motion &&
                      source->points[points[i]].motion == source->points[points[0]].motion;
    double square = 0;
    for (uint32_t pose = 1; !move_alike && pose < source->pose_count && square < enough * enough;
         pose++) {
        Vec3 gap = vec3_sub(welded_mesh_blend(source, points, weights, pose),
                            welded_mesh_blend(source, own, match->probe->weights, pose));
        square = greater(square, vec3_dot(gap, gap));
    }
    return sqrt(square);
}

static bool try_triangle(void *context, uint32_t triangle) {
    Match *match = context;
    const uint32_t *points = match->candidate->points.items + 3 * (size_t)triangle;
    double allowance = match->probe->allowance, enough = greater(match->miss, allowance);
    float weights[3];
    double miss = welded_mesh_nearest(match->source, points, match->place, weights);
    if (miss > enough)
        return false;
    miss = greater(miss, furthest_in_poses(match, points, weights, enough));
    match->miss = lesser(match->miss, miss);
    if (miss > allowance)
        return false;
    match->looks_right = match->looks_right || looks_alike(match, 3 * (size_t)triangle, weights);
    match->last_match = triangle;
    return (match->looks_right || ++match->looks_compared > MAX_LOOKS_COMPARED) &&
           match->miss <= PINNED_SHARE * allowance;
}

static void find_match(Match *match, const Probe *probe) {
    const WeldedMesh *source = match->source;
    const uint32_t *points = source->triangles[probe->triangle];
    match->probe = probe;
    match->looks_compared = 0;
    match->place = welded_mesh_blend(source, points, probe->weights, 0);
    match->miss = 3 * match->error;
    match->looks_right = probe->area == 0;
    if (!match->looks_right)
        match->look = look_of(source->mesh, material_at(source, points[0]),
                              source->mesh->triangles[probe->triangle], probe->weights);
    Bounds near = bounds_around(match->place, probe->allowance),
           far = bounds_around(match->place, match->miss);
    if (match->candidate->points.count && !try_triangle(match, match->last_match) &&
        !bvh_find_in_bounds(&match->candidate->bvh, &near, try_triangle, match) &&
        match->miss > probe->allowance)
        bvh_find_in_bounds(&match->candidate->bvh, &far, try_triangle, match);
}

typedef struct {
    const WeldedMesh *source;
    bool *pinned;
    Vec3 place;
    uint32_t shell, best;
    double least;
} Pinning;

static bool weigh_corners(void *context, uint32_t triangle) {
    Pinning *pinning = context;
    for (int i = 0; i < 3; i++) {
        uint32_t point = pinning->source->triangles[triangle][i];
        if (pinning->pinned[point] || pinning->source->points[point].shell != pinning->shell)
            continue;
        double away =
            vec3_length(vec3_sub(welded_mesh_place(pinning->source, point, 0), pinning->place));
        pinning->best = away < pinning->least ? point : pinning->best;
        pinning->least = lesser(pinning->least, away);
    }
    return false;
}

// The nearest that is not pinned yet, of the shell that `point` is on.
static void pin_near(const WeldedMesh *source, uint32_t point, Vec3 place, double error,
                     bool *pinned) {
    Pinning pinning = {source, pinned, place, source->points[point].shell, point, INFINITY};
    for (int doublings = -6; pinning.least == INFINITY && doublings < 10; doublings++) {
        Bounds around = bounds_around(place, ldexp(error, doublings));
        bvh_find_in_bounds(&source->bvh, &around, weigh_corners, &pinning);
    }
    pinned[pinning.best] = true;
}

static void pin_probe(const WeldedMesh *source, const Probe *probe, double error, bool *pinned) {
    const uint32_t *points = source->triangles[probe->triangle];
    Pinning pinning = {source,
                       pinned,
                       welded_mesh_blend(source, points, probe->weights, 0),
                       source->points[points[0]].shell,
                       points[0],
                       INFINITY};
    weigh_corners(&pinning, probe->triangle);
    if (pinned[pinning.best])
        pin_near(source, points[0], pinning.place, error, pinned);
    pinned[pinning.best] = true;
}

static Verdict check_nothing_is_lost(const LodCandidate *candidate, const WeldedMesh *source,
                                     Probes *probes, double error, uint32_t stride, bool *pinned) {
    Match match = {.candidate = candidate, .source = source, .error = error};
    Verdict verdict = {true, true};
    for (size_t i = 0; i < probes->cell_count; i++)
        probes->cells[i].wrong_area = probes->cells[i].worst_miss = 0;
    for (uint32_t i = 0; i < probes->list.count && !*source->is_cancelled; i++) {
        const Probe *probe = &probes->list.items[i];
        ProbeCell *cell = &probes->cells[probe->cell];
        find_match(&match, probe);
        double share = match.miss / probe->allowance;
        verdict.is_near &= share <= 1;
        cell->wrong_area += match.looks_right ? 0 : probe->area;
        // A wrong look ranks below any distance that needs a pin.
        share = match.looks_right ? share * (share > PINNED_SHARE) : greater(share, 1e-6);
        if (share > cell->worst_miss) {
            cell->worst_miss = (float)share;
            cell->worst = i;
        }
    }
    uint32_t wrong_cells = 0;
    for (const ProbeCell *cell = probes->cells; cell < probes->cells + probes->cell_count; cell++) {
        bool looks_wrong =
            cell->wrong_area > MAX_WRONG_SHARE * greater(cell->area, 4 * error * error);
        verdict.looks_right &= !looks_wrong;
        if ((looks_wrong && wrong_cells++ % stride == 0) || cell->worst_miss > PINNED_SHARE)
            pin_probe(source, &probes->list.items[cell->worst], error, pinned);
    }
    return verdict;
}

typedef struct {
    const WeldedMesh *source;
    Vec3 place;
    double reach;
} Reach;

static bool is_within_reach(void *context, uint32_t triangle) {
    const Reach *reach = context;
    float weights[3];
    return welded_mesh_nearest(reach->source, reach->source->triangles[triangle], reach->place,
                               weights) <= reach->reach;
}

static bool check_nothing_is_added(const LodCandidate *candidate, const WeldedMesh *source,
                                   double error, bool *pinned) {
    bool passes = true;
    for (size_t first = 0; first < candidate->points.count && !*source->is_cancelled; first += 3) {
        const uint32_t *points = candidate->points.items + first;
        for (uint32_t i = 0, count = probe_count(source, points, error); i < count + 3; i++) {
            float weights[3] = {0.5f, 0.5f, 0.5f};
            if (i < count)
                probe_weights(i, weights);
            else
                weights[i - count] = 0;
            Reach reach = {source, welded_mesh_blend(source, points, weights, 0), error};
            Bounds around = bounds_around(reach.place, error);
            if (bvh_find_in_bounds(&source->bvh, &around, is_within_reach, &reach))
                continue;
            passes = false;
            pin_near(source, points[0], reach.place, error, pinned);
        }
    }
    return passes;
}

Verdict candidate_check(const LodCandidate *candidate, const WeldedMesh *source, Probes *probes,
                        double error, uint32_t stride, bool *pinned) {
    Verdict verdict = check_nothing_is_lost(candidate, source, probes, error, stride, pinned);
    verdict.is_near &= check_nothing_is_added(candidate, source, error, pinned);
    return verdict;
}
