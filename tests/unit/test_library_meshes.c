// picket.h's meshes that change, beside meshes that are made afresh in the same shape.
#include "../support/allocations.h"
#include "../support/host.h"

#include <string.h>

enum { SIDE = 24, VERTICES = SIDE * SIDE, CORNERS = 6 * (SIDE - 1) * (SIDE - 1), RAYS = 60 };

// A sheet from -2 to 2 in X and Y, which faces the camera.
typedef struct {
    float positions[VERTICES][3];
    bool is_skinned;
} Sheet;

typedef struct {
    PicketWorld *world;
    PicketMesh mesh;
    PicketEntity entity;
} Host;

static Sheet flat_sheet(bool is_skinned) {
    Sheet sheet = {.is_skinned = is_skinned};
    for (int i = 0; i < VERTICES; i++) {
        int column = i % SIDE, row = i / SIDE;
        sheet.positions[i][0] = 4 * (float)column / (SIDE - 1) - 2;
        sheet.positions[i][1] = 4 * (float)row / (SIDE - 1) - 2;
    }
    return sheet;
}

// The further right a vertex is, the more it follows joint 1.
static void skin_sheet(const Host *host) {
    static uint16_t joints[VERTICES][4];
    static float weights[VERTICES][4];
    for (int i = 0; i < VERTICES; i++) {
        joints[i][1] = 1;
        weights[i][1] = (float)(i % SIDE) / (SIDE - 1);
        weights[i][0] = 1 - weights[i][1];
    }
    OK(picket_mesh_set_skin(host->world, host->mesh, joints[0], weights[0], 2));
    float pose[2][16];
    for (int i = 0; i < 2; i++)
        memcpy(pose[i], host_entity(0, (float)i, 0, 0).matrix, sizeof pose[i]);
    OK(picket_entity_set_pose(host->world, host->entity, pose[0], 2));
}

static Host open_sheet(const Sheet *sheet) {
    static uint32_t indices[CORNERS];
    const uint32_t offsets[] = {0, 1, SIDE + 1, 0, SIDE + 1, SIDE};
    for (uint32_t i = 0; i < CORNERS; i++)
        indices[i] = i / 6 + i / 6 / (SIDE - 1) + offsets[i % 6];
    Host host = {0};
    PicketMeshOptions mesh = picket_mesh_options();
    mesh.positions = sheet->positions[0];
    mesh.vertex_count = VERTICES;
    mesh.indices = indices;
    mesh.index_count = CORNERS;
    mesh.two_sided = true;
    OK(picket_world_create(&host.world));
    OK(picket_mesh_create(host.world, &mesh, &host.mesh));
    PicketEntityOptions entity = host_entity(host.mesh, 0, 0, 0);
    OK(picket_entity_add(host.world, &entity, &host.entity));
    if (sheet->is_skinned)
        skin_sheet(&host);
    return host;
}

// Every other ray is aimed near `moved`, where a stale box would show. Returns the number of hits.
static int assert_same_hits(const Host *host, const Sheet *sheet, int moved, double tolerance) {
    Host fresh = open_sheet(sheet);
    int hits = 0;
    for (int i = 0; i < RAYS; i++) {
        float from[3], along[3];
        int vertex = i % 2 ? moved : random_below(VERTICES);
        Vec3 aim = vec3_add(vec3_from(sheet->positions[vertex]), random_vec3(-0.05, 0.05)),
             back = random_vec3(-1, 1);
        aim.x += sheet->is_skinned * (double)(vertex % SIDE) / (SIDE - 1);
        vec3_store(vec3_along(aim, back, 9), from);
        vec3_store(vec3_scale(back, -1), along);
        PicketHit found, wanted;
        OK(picket_pick_ray(host->world, from, along, &found));
        OK(picket_pick_ray(fresh.world, from, along, &wanted));
        assert_int_equal(found.entity != 0, wanted.entity != 0);
        assert_near(found.distance, wanted.distance, tolerance);
        hits += found.entity != 0;
    }
    picket_world_destroy(fresh.world);
    return hits;
}

static int move_some(const Host *host, Sheet *sheet, int most) {
    int count = 1 + random_below(most), first = random_below(VERTICES - count + 1);
    for (int i = first; i < first + count; i++)
        sheet->positions[i][2] = (float)random_between(-1, 1) * (count < 4 ? 3 : 0.1f);
    OK(picket_mesh_update_range(host->world, host->mesh, (size_t)first, (size_t)count,
                                sheet->positions[first], 0));
    return first;
}

TEST(a_mesh_that_is_edited_picks_as_a_new_one_does) {
    // The last two rows pass what is worth a partial refit, and what the mesh's journal holds.
    const int edits[][2] = {{1, 1}, {5, 3}, {2, 40}, {1, VERTICES}, {1100, 1}};
    for (int is_skinned = 0; is_skinned < 2; is_skinned++) {
        Sheet sheet = flat_sheet(is_skinned);
        Host host = open_sheet(&sheet);
        int hits = 0, rounds = 40;
        for (int round = 0; round < rounds; round++) {
            const int *edit = edits[round % 10 < 5 ? 0 : round % 5];
            int moved = 0;
            for (int i = 0; i < edit[0]; i++)
                moved = move_some(&host, &sheet, edit[1]);
            hits += assert_same_hits(&host, &sheet, moved, 0);
        }
        assert_true(hits > rounds * RAYS / 2);
        picket_world_destroy(host.world);
    }
}

TEST(a_small_edit_builds_nothing_again) {
    for (int is_skinned = 0; is_skinned < 2; is_skinned++) {
        Sheet sheet = flat_sheet(is_skinned);
        Host host = open_sheet(&sheet);
        long before = 0;
        for (int round = 0; round < 6; round++) {
            before = round == 3 ? allocations_made : before;
            sheet.positions[round][2] = 0.1f;
            OK(round == 4 ? picket_mesh_update(host.world, host.mesh, sheet.positions[0], 0)
                          : picket_mesh_update_range(host.world, host.mesh, (size_t)round, 1,
                                                     sheet.positions[round], 0));
            OK(picket_pick_ray(host.world, (float[]){0, 0, 9}, (float[]){0, 0, -1},
                               &(PicketHit){0}));
        }
        assert_int_equal(allocations_made, before);
        picket_world_destroy(host.world);
    }
}

TEST(an_edit_survives_any_allocation_failing) {
    bool has_failed = true;
    for (long nth = 0; has_failed; nth++) {
        Sheet sheet = flat_sheet(true);
        Host host = open_sheet(&sheet);
        assert_same_hits(&host, &sheet, 0, 0);
        long fails_at = allocation_to_fail = allocations_made + nth;
        int moved = move_some(&host, &sheet, 1);
        picket_pick_ray(host.world, (float[]){0, 0, 9}, (float[]){0, 0, -1}, &(PicketHit){0});
        has_failed = allocations_made > fails_at;
        allocation_to_fail = -1;
        assert_same_hits(&host, &sheet, moved, 0);
        picket_world_destroy(host.world);
    }
}

TEST(a_bad_range_moves_nothing) {
    Sheet sheet = flat_sheet(false);
    Host host = open_sheet(&sheet);
    const float points[2][3] = {{0, 0, 2}, {0, NAN, 0}};
    const size_t ranges[][2] = {{VERTICES, 1}, {VERTICES + 1, 0}, {1, SIZE_MAX}, {7, 2}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        assert_int_equal(picket_mesh_update_range(host.world, host.mesh, ranges[i][0], ranges[i][1],
                                                  points[0], 0),
                         PICKET_ERROR_ARGUMENT);
    assert_has(picket_world_error(host.world), "vertex 8");
    OK(picket_mesh_update_range(host.world, host.mesh, VERTICES, 0, NULL, 0));
    assert_same_hits(&host, &sheet, 7, 0);
    picket_world_destroy(host.world);
}

enum { TARGETS = 3 };
typedef struct {
    float offsets[TARGETS][VERTICES][4]; // with a stride
    const float *lists[TARGETS];
} Morphs;

// The targets move a third, two thirds and none of the vertices.
static const Morphs *wavy_morphs(void) {
    static Morphs morphs;
    memset(&morphs, 0, sizeof morphs);
    for (int target = 0; target < TARGETS; target++) {
        morphs.lists[target] = morphs.offsets[target][0];
        for (int i = 0; i < VERTICES * ((target + 1) % TARGETS) / TARGETS; i++) {
            morphs.offsets[target][i][2] = (float)(target + 1) + sinf((float)(i % SIDE) / 4);
            morphs.offsets[target][i][3] = NAN;
        }
    }
    return &morphs;
}

static PicketStatus set_morphs(const Host *host, const Morphs *morphs, size_t count) {
    return picket_mesh_set_morph_targets(host->world, host->mesh, morphs->lists, 4 * sizeof(float),
                                         count);
}

static Sheet morphed(Sheet sheet, const Morphs *morphs, const float weights[TARGETS]) {
    for (int i = 0; i < VERTICES; i++)
        for (int target = 0; target < TARGETS; target++)
            sheet.positions[i][2] += weights[target] * morphs->offsets[target][i][2];
    return sheet;
}

TEST(morph_targets_pick_as_a_mesh_of_that_shape_does) {
    enum { NO_SKIN, SKIN_FIRST, SKIN_LAST, ORDERS };
    const Morphs *morphs = wavy_morphs();
    for (int order = 0; order < ORDERS; order++) {
        Sheet sheet = flat_sheet(order == SKIN_FIRST);
        Host host = open_sheet(&sheet);
        OK(set_morphs(&host, morphs, TARGETS));
        assert_same_hits(&host, &sheet, 0, 1e-5);
        if (order == SKIN_LAST)
            skin_sheet(&host);
        sheet.is_skinned = order != NO_SKIN;
        int hits = 0, rounds = 10;
        for (int round = 0; round < rounds; round++) {
            float weights[TARGETS];
            vec3_store(random_vec3(-1.5, 1.5), weights);
            OK(picket_entity_set_morph_weights(host.world, host.entity, weights, TARGETS));
            int moved = round % 2 ? move_some(&host, &sheet, 1) : 0;
            Sheet shape = morphed(sheet, morphs, weights);
            hits += assert_same_hits(&host, &shape, moved, 1e-3);
        }
        assert_true(hits > rounds * RAYS / 3);
        OK(order == SKIN_LAST ? picket_entity_set_morph_weights(host.world, host.entity, NULL, 0)
                              : set_morphs(&host, morphs, 0));
        assert_same_hits(&host, &sheet, 0, 1e-5);
        picket_world_destroy(host.world);
    }
}

TEST(bad_morph_targets_and_failed_allocations_change_nothing) {
    const float weights[TARGETS] = {1, 0.5f, 0}, bad_weights[TARGETS] = {0, INFINITY, 0};
    const Morphs *morphs = wavy_morphs();
    Sheet sheet = flat_sheet(false), shape = morphed(sheet, morphs, weights);
    Host host = open_sheet(&sheet);
    PicketWorld *world = host.world;
    assert_int_equal(picket_entity_set_morph_weights(world, host.entity, weights, TARGETS),
                     PICKET_ERROR_ARGUMENT);
    for (long nth = 0;; nth++) {
        allocation_to_fail = allocations_made + nth;
        PicketStatus status = set_morphs(&host, morphs, TARGETS);
        allocation_to_fail = -1;
        if (status == PICKET_OK)
            break;
        assert_int_equal(status, PICKET_ERROR_MEMORY);
        assert_same_hits(&host, &sheet, 0, 0);
    }
    OK(picket_entity_set_morph_weights(world, host.entity, weights, TARGETS));
    const PicketStatus refused[] = {
        picket_mesh_set_morph_targets(world, host.mesh, NULL, 0, 1),
        picket_mesh_set_morph_targets(world, host.mesh, (const float *[]){NULL}, 0, 1),
        picket_mesh_set_morph_targets(world, host.mesh, morphs->lists, 0, 1), // reads the NaNs
        picket_entity_set_morph_weights(world, host.entity, weights, TARGETS - 1),
        picket_entity_set_morph_weights(world, host.entity, NULL, TARGETS),
        picket_entity_set_morph_weights(world, host.entity, bad_weights, TARGETS),
        host_stretch(world, host.entity, 1)};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_int_equal(refused[i], PICKET_ERROR_ARGUMENT);
    assert_int_equal(set_morphs(&host, morphs, 16385), PICKET_ERROR_LIMIT);
    assert_same_hits(&host, &shape, 0, 1e-3);
    picket_world_destroy(world);
}

RUN_TESTS(T(morph_targets_pick_as_a_mesh_of_that_shape_does),
          T(bad_morph_targets_and_failed_allocations_change_nothing),
          T(a_mesh_that_is_edited_picks_as_a_new_one_does), T(a_small_edit_builds_nothing_again),
          T(an_edit_survives_any_allocation_failing), T(a_bad_range_moves_nothing))
