#include "model/lod/lod_check.h"

// The share of its tolerance past which a probe gets a pin. Pinning short of the limit leaves room
// for what the next attempt changes nearby.
#define PINNED_SHARE 0.9
#define MIN_ALIGNMENT 0.6        // the cosine between two normals
#define MAX_MISMATCHED_SHARE 0.6 // of the surface in a cell, or of a cell's face if that is more
enum { MAX_COLOR_STEP = 32, MAX_COMPARISONS = 24 };
#define SEARCH_RADIUS 3 // in multiples of the error: the furthest that a probe's match is sought
#define MISMATCH_RATIO 1e-6 // a wrong appearance ranks below any distance that needs a pin
// The search for a point to pin widens from 2^-6 times the error up to 2^9 times.
enum { FIRST_DOUBLING = -6, LAST_DOUBLING = 9 };

// How a surface looks at one position. Colours run from 0 to 255.
typedef struct {
    Vec3 normal, tint, texel;
    double u, v;
} Appearance;

static Vec3 channels(Color color) {
    return (Vec3){color.r, color.g, color.b};
}

static Appearance appearance_at(const Mesh *mesh, const Material *material,
                                const uint32_t vertices[3], const float weights[3]) {
    Appearance appearance = {0};
    double glow_u = 0, glow_v = 0;
    for (int i = 0; i < 3; i++) {
        const Vertex *vertex = &mesh->vertices[vertices[i]];
        appearance.normal = vec3_along(appearance.normal, vec3_from(vertex->normal), weights[i]);
        appearance.tint = vec3_along(appearance.tint, channels(vertex->color), weights[i]);
        appearance.u += vertex->uv[0] * weights[i];
        appearance.v += vertex->uv[1] * weights[i];
        glow_u += mesh->glow_uvs ? mesh->glow_uvs[vertices[i]][0] * weights[i] : 0;
        glow_v += mesh->glow_uvs ? mesh->glow_uvs[vertices[i]][1] * weights[i] : 0;
    }
    appearance.tint =
        (Vec3){appearance.tint.x * material->color[0], appearance.tint.y * material->color[1],
               appearance.tint.z * material->color[2]};
    appearance.texel = channels(texture_texel_at(&material->base, appearance.u, appearance.v));
    if (material->glow_map.image)
        appearance.tint = vec3_add(appearance.tint,
                                   channels(texture_texel_at(&material->glow_map, glow_u, glow_v)));
    return appearance;
}

static bool colors_agree(Vec3 a, Vec3 b) {
    Vec3 step = vec3_abs(vec3_sub(a, b));
    return greater(step.x, greater(step.y, step.z)) <= MAX_COLOR_STEP;
}

// One probe's search for the matching position on the candidate.
typedef struct {
    const LodCandidate *candidate;
    const WeldedMesh *source;
    double error;
    const Probe *probe;
    Vec3 position;
    Appearance appearance;
    double distance; // to the nearest of the candidate's triangles so far
    bool appearance_matches;
    uint32_t last_match;  // a triangle; tried first, since successive probes are close together
    uint32_t comparisons; // of appearance, that have failed for this probe
} Match;

static const Material *material_at(const WeldedMesh *source, uint32_t point) {
    return &source->mesh->parts[source->points[point].part].material;
}

// Returns how far the texture may slide: the error, scaled to the probe's texture coordinates.
static double max_uv_drift(const Match *match) {
    const Mesh *mesh = match->source->mesh;
    const uint32_t *corners = mesh->triangles[match->probe->triangle];
    const float *a = mesh->vertices[corners[0]].uv, *b = mesh->vertices[corners[1]].uv,
                *c = mesh->vertices[corners[2]].uv;
    double area = fabsf((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    return match->error *
           sqrt(area / vec3_length(welded_mesh_normal(
                           match->source, match->source->triangles[match->probe->triangle])));
}

static bool appearances_agree(const Match *match, size_t first, const float weights[3]) {
    const Appearance *own = &match->appearance;
    Appearance appearance = appearance_at(
        match->source->mesh, material_at(match->source, match->candidate->points.items[first]),
        match->candidate->donors.items + first, weights);
    return vec3_dot(appearance.normal, own->normal) >=
               MIN_ALIGNMENT * vec3_length(appearance.normal) * vec3_length(own->normal) &&
           colors_agree(appearance.tint, own->tint) &&
           (colors_agree(appearance.texel, own->texel) ||
            hypot(appearance.u - own->u, appearance.v - own->v) <= max_uv_drift(match));
}

// Returns the greatest distance between the probe and a position on the candidate, over the poses
// after the first. Stops early once past `enough`.
static double max_posed_distance(const Match *match, const uint32_t points[3],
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
        Vec3 gap = vec3_sub(welded_mesh_interpolate(source, points, weights, pose),
                            welded_mesh_interpolate(source, own, match->probe->weights, pose));
        square = greater(square, vec3_dot(gap, gap));
    }
    return sqrt(square);
}

// Compares the probe with one of the candidate's triangles. Returns true to end the search.
static bool try_triangle(void *context, uint32_t triangle) {
    Match *match = context;
    const uint32_t *points = match->candidate->points.items + 3 * (size_t)triangle;
    double tolerance = match->probe->tolerance, enough = greater(match->distance, tolerance);
    float weights[3];
    double distance = welded_mesh_closest_point(match->source, points, match->position, weights);
    if (distance > enough)
        return false;
    distance = greater(distance, max_posed_distance(match, points, weights, enough));
    match->distance = lesser(match->distance, distance);
    if (distance > tolerance)
        return false;
    match->appearance_matches =
        match->appearance_matches || appearances_agree(match, 3 * (size_t)triangle, weights);
    match->last_match = triangle;
    return (match->appearance_matches || ++match->comparisons > MAX_COMPARISONS) &&
           match->distance <= PINNED_SHARE * tolerance;
}

static void find_match(Match *match, const Probe *probe) {
    const WeldedMesh *source = match->source;
    const uint32_t *points = source->triangles[probe->triangle];
    match->probe = probe;
    match->comparisons = 0;
    match->position = welded_mesh_interpolate(source, points, probe->weights, 0);
    match->distance = SEARCH_RADIUS * match->error;
    match->appearance_matches = probe->area == 0;
    if (!match->appearance_matches)
        match->appearance = appearance_at(source->mesh, material_at(source, points[0]),
                                          source->mesh->triangles[probe->triangle], probe->weights);
    Bounds near = bounds_around(match->position, probe->tolerance),
           far = bounds_around(match->position, match->distance);
    if (!match->candidate->points.count || try_triangle(match, match->last_match))
        return;
    if (bvh_find_in_bounds(&match->candidate->bvh, &near, try_triangle, match))
        return;
    if (match->distance > probe->tolerance)
        bvh_find_in_bounds(&match->candidate->bvh, &far, try_triangle, match);
}

// A search for the nearest point of one shell that is not pinned yet.
typedef struct {
    const WeldedMesh *source;
    bool *pinned;
    Vec3 position;
    uint32_t shell, best;
    double best_distance;
} PinSearch;

static bool consider_corners(void *context, uint32_t triangle) {
    PinSearch *search = context;
    for (int i = 0; i < 3; i++) {
        uint32_t point = search->source->triangles[triangle][i];
        if (search->pinned[point] || search->source->points[point].shell != search->shell)
            continue;
        double distance =
            vec3_length(vec3_sub(welded_mesh_position(search->source, point, 0), search->position));
        search->best = distance < search->best_distance ? point : search->best;
        search->best_distance = lesser(search->best_distance, distance);
    }
    return false;
}

// Pins the unpinned point nearest to `position`, on the same shell as `point`.
static void pin_near(const WeldedMesh *source, uint32_t point, Vec3 position, double error,
                     bool *pinned) {
    PinSearch search = {source, pinned, position, source->points[point].shell, point, INFINITY};
    for (int doublings = FIRST_DOUBLING;
         search.best_distance == INFINITY && doublings <= LAST_DOUBLING; doublings++) {
        Bounds around = bounds_around(position, ldexp(error, doublings));
        bvh_find_in_bounds(&source->bvh, &around, consider_corners, &search);
    }
    pinned[search.best] = true;
}

// Pins the nearest corner of the probe's triangle, or a point nearby if all three are pinned.
static void pin_probe(const WeldedMesh *source, const Probe *probe, double error, bool *pinned) {
    const uint32_t *points = source->triangles[probe->triangle];
    PinSearch search = {source,
                        pinned,
                        welded_mesh_interpolate(source, points, probe->weights, 0),
                        source->points[points[0]].shell,
                        points[0],
                        INFINITY};
    consider_corners(&search, probe->triangle);
    if (pinned[search.best])
        pin_near(source, points[0], search.position, error, pinned);
    pinned[search.best] = true;
}

// Checks that the candidate has lost nothing: every probe of the original has a match on it.
static LodVerdict check_original_to_candidate(const LodCandidate *candidate,
                                              const WeldedMesh *source, Probes *probes,
                                              double error, uint32_t stride, bool *pinned) {
    Match match = {.candidate = candidate, .source = source, .error = error};
    LodVerdict verdict = {true, true};
    for (size_t i = 0; i < probes->cell_count; i++)
        probes->cells[i].mismatched_area = probes->cells[i].worst_ratio = 0;
    for (uint32_t i = 0; i < probes->list.count && !*source->is_cancelled; i++) {
        const Probe *probe = &probes->list.items[i];
        ProbeCell *cell = &probes->cells[probe->cell];
        find_match(&match, probe);
        double ratio = match.distance / probe->tolerance;
        verdict.is_within_error &= ratio <= 1;
        cell->mismatched_area += match.appearance_matches ? 0 : probe->area;
        if (!match.appearance_matches)
            ratio = greater(ratio, MISMATCH_RATIO);
        else if (ratio <= PINNED_SHARE)
            ratio = 0;
        if (ratio > cell->worst_ratio) {
            cell->worst_ratio = (float)ratio;
            cell->worst = i;
        }
    }
    uint32_t mismatched_cells = 0;
    for (const ProbeCell *cell = probes->cells; cell < probes->cells + probes->cell_count; cell++) {
        bool is_mismatched =
            cell->mismatched_area > MAX_MISMATCHED_SHARE * greater(cell->area, 4 * error * error);
        verdict.appearance_matches &= !is_mismatched;
        if ((is_mismatched && mismatched_cells++ % stride == 0) || cell->worst_ratio > PINNED_SHARE)
            pin_probe(source, &probes->list.items[cell->worst], error, pinned);
    }
    return verdict;
}

typedef struct {
    const WeldedMesh *source;
    Vec3 position;
    double radius;
} SphereQuery;

static bool touches_sphere(void *context, uint32_t triangle) {
    const SphereQuery *sphere = context;
    float weights[3];
    return welded_mesh_closest_point(sphere->source, sphere->source->triangles[triangle],
                                     sphere->position, weights) <= sphere->radius;
}

// Checks that the candidate has added nothing: samples inside each of its triangles, and the middle
// of each edge, are within `error` of the original, in the first pose.
static bool check_candidate_to_original(const LodCandidate *candidate, const WeldedMesh *source,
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
            SphereQuery sphere = {source, welded_mesh_interpolate(source, points, weights, 0),
                                  error};
            Bounds around = bounds_around(sphere.position, error);
            if (bvh_find_in_bounds(&source->bvh, &around, touches_sphere, &sphere))
                continue;
            passes = false;
            pin_near(source, points[0], sphere.position, error, pinned);
        }
    }
    return passes;
}

LodVerdict candidate_check(const LodCandidate *candidate, const WeldedMesh *source, Probes *probes,
                           double error, uint32_t stride, bool *pinned) {
    LodVerdict verdict =
        check_original_to_candidate(candidate, source, probes, error, stride, pinned);
    verdict.is_within_error &= check_candidate_to_original(candidate, source, error, pinned);
    return verdict;
}
