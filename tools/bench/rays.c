// Rays and tree building, beside Embree with the same instances on one thread.
#include "bench.h"

#include <stdio.h>

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

enum { RAYS = 200000, RAY_ROUNDS = 7, BUILD_ROUNDS = 3 };

typedef struct {
    Scene scene;
    Picker picker;
    RTCDevice device;
    RTCScene mesh, instances;
    Ray *rays;
    Hit *ours, *theirs;
} Contest;

// A sphere with ripples, so that its tree is no ideal case: 2 * 250 * 200 triangles.
static Mesh *create_boulder(void) {
    enum { AROUND = 250, ROWS = 200 };
    Mesh *mesh = mesh_create(AROUND * (ROWS + 1), 2 * AROUND * ROWS, 1);
    must(mesh != NULL, NULL);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        uint32_t row = i / AROUND, column = i % AROUND, next = row * AROUND + (column + 1) % AROUND;
        double turn = 2 * PI * column / AROUND, rise = PI * (row + 0.5) / (ROWS + 1);
        double radius = 0.7 + 0.06 * sin(9 * turn) * sin(11 * rise);
        vec3_store(
            vec3_scale((Vec3){sin(rise) * cos(turn), cos(rise), sin(rise) * sin(turn)}, radius),
            mesh->vertices[i].position);
        const uint32_t corners[6] = {i, next, next + AROUND, i, next + AROUND, i + AROUND};
        for (uint32_t k = 0; row < ROWS && k < 6; k++)
            mesh->triangles[2 * i + k / 3][k % 3] = corners[k];
    }
    mesh->parts[0] = (MeshPart){0, mesh->triangle_count, {.two_sided = true}};
    mesh_finish(mesh);
    return mesh;
}

static void place_turned(Contest *contest, Mesh *mesh, uint32_t count) {
    EntityOptions options = entity_options_default();
    must(mesh && scene_add_mesh(&contest->scene, mesh, &options.mesh), NULL);
    uint64_t seed = 1;
    uint32_t side = (uint32_t)ceil(sqrt(count));
    for (uint32_t i = 0; i < count; i++) {
        uint32_t row = i / side;
        Vec3 position = {2.0 * (i % side) - side, 0.5, 2.0 * row - side};
        options.transform =
            transform_compose(position, (Vec3){0, 360 * random_share(&seed), 0}, (Vec3){1, 1, 1});
        must(scene_add(&contest->scene, &options) != NO_SLOT, NULL);
    }
    mesh_release(mesh);
}

// From one camera over the field to points all over it, in no order. Floats, so both get the same.
static void aim_rays(Contest *contest) {
    double side = ceil(sqrt(contest->scene.count));
    uint64_t seed = 2;
    for (size_t i = 0; i < RAYS; i++) {
        Vec3 eye = {0, side, round(0.7 * side)},
             target = {side * (2 * random_share(&seed) - 1), 0, 0};
        target.z = side * (2 * random_share(&seed) - 1);
        float direction[3];
        vec3_store(vec3_normalize(vec3_sub(target, eye)), direction);
        contest->rays[i] = (Ray){eye, vec3_from(direction), INFINITY};
    }
}

static void give_embree_mesh(Contest *contest) {
    const Mesh *mesh = contest->scene.meshes.items[0];
    RTCGeometry geometry = rtcNewGeometry(contest->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               mesh->vertices, 0, sizeof(Vertex), mesh->vertex_count);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               mesh->triangles, 0, sizeof *mesh->triangles, mesh->triangle_count);
    rtcCommitGeometry(geometry);
    contest->mesh = rtcNewScene(contest->device);
    rtcAttachGeometry(contest->mesh, geometry);
    rtcReleaseGeometry(geometry);
    rtcCommitScene(contest->mesh);
}

// Returns the seconds of the build alone, without those of making the instances.
static double build_embree(Contest *contest) {
    if (contest->instances)
        rtcReleaseScene(contest->instances);
    contest->instances = rtcNewScene(contest->device);
    for (Slot slot = 0; slot < contest->scene.count; slot++) {
        RTCGeometry instance = rtcNewGeometry(contest->device, RTC_GEOMETRY_TYPE_INSTANCE);
        rtcSetGeometryInstancedScene(instance, contest->mesh);
        rtcSetGeometryTransform(instance, 0, RTC_FORMAT_FLOAT3X4_ROW_MAJOR,
                                &contest->scene.transforms[slot]);
        rtcCommitGeometry(instance);
        rtcAttachGeometryByID(contest->instances, instance, slot);
        rtcReleaseGeometry(instance);
    }
    double start = clock_seconds();
    rtcCommitScene(contest->instances);
    return clock_seconds() - start;
}

static double build_ours(Contest *contest) {
    picker_free(&contest->picker);
    double start = clock_seconds();
    must(picker_update(&contest->picker, &contest->scene), NULL);
    return clock_seconds() - start;
}

static void cast_ours(void *context, int round) {
    (void)round;
    Contest *contest = context;
    for (size_t i = 0; i < RAYS; i++)
        contest->ours[i] = pick_ray(&contest->picker, &contest->rays[i]);
}

static void cast_embree(void *context, int round) {
    (void)round;
    Contest *contest = context;
    for (size_t i = 0; i < RAYS; i++) {
        Vec3 from = contest->rays[i].origin, way = contest->rays[i].direction;
        struct RTCRayHit query = {
            .ray = {.org_x = (float)from.x,
                    .org_y = (float)from.y,
                    .org_z = (float)from.z,
                    .dir_x = (float)way.x,
                    .dir_y = (float)way.y,
                    .dir_z = (float)way.z,
                    .tfar = INFINITY,
                    .mask = ~0u},
            .hit = {.geomID = RTC_INVALID_GEOMETRY_ID, .instID = {RTC_INVALID_GEOMETRY_ID}}};
#if RTC_VERSION_MAJOR >= 4
        rtcIntersect1(contest->instances, &query, NULL);
#else
        struct RTCIntersectContext state;
        rtcInitIntersectContext(&state);
        rtcIntersect1(contest->instances, &state, &query);
#endif
        contest->theirs[i] = (Hit){query.hit.instID[0], query.hit.primID, query.ray.tfar};
    }
}

// Embree works in floats, so a ray that grazes an edge may go either way.
static void compare_hits(Bench *bench, const Contest *contest) {
    size_t hits = 0, different = 0;
    for (size_t i = 0; i < RAYS; i++) {
        Hit ours = contest->ours[i], theirs = contest->theirs[i];
        hits += ours.slot != NO_SLOT;
        different +=
            ours.slot != theirs.slot ||
            (ours.slot != NO_SLOT && fabs(ours.distance - theirs.distance) > 1e-4 * ours.distance);
    }
    printf("    %zu of %d rays hit; Embree differs on %zu\n", hits, RAYS, different);
    bench->broken |= hits == 0 || different > RAYS / 1000;
}

static void run_contest(Bench *bench, Mesh *mesh, uint32_t count, Row row) {
    Contest contest = {.device = rtcNewDevice("threads=1")};
    must(BLOCK_RESIZE(contest.rays, RAYS) && BLOCK_RESIZE(contest.ours, RAYS) &&
             BLOCK_RESIZE(contest.theirs, RAYS),
         NULL);
    place_turned(&contest, mesh, count);
    aim_rays(&contest);
    give_embree_mesh(&contest);
    double builds[2][BUILD_ROUNDS], seconds[2];
    for (int round = 0; round < BUILD_ROUNDS; round++) {
        builds[0][round] = build_ours(&contest);
        builds[1][round] = build_embree(&contest);
    }
    time_in_turn((Side){.run = cast_ours, .context = &contest},
                 (Side){.run = cast_embree, .context = &contest}, RAY_ROUNDS, seconds);
    row.beside = "Embree";
    row.unit = "us";
    row.ours = seconds[0] / RAYS * 1e6;
    row.peer = seconds[1] / RAYS * 1e6;
    add_row(bench, row);
    compare_hits(bench, &contest);
    if (count == 1000000)
        add_row(bench, (Row){"Building the tree, 1,000,000 entities", "Embree", "ms",
                             1e3 * median(builds[0], BUILD_ROUNDS),
                             1e3 * median(builds[1], BUILD_ROUNDS), AT_MOST, 0.5});
    rtcReleaseScene(contest.instances);
    rtcReleaseScene(contest.mesh);
    rtcReleaseDevice(contest.device);
    picker_free(&contest.picker);
    scene_free(&contest.scene);
    free(contest.rays);
    free(contest.ours);
    free(contest.theirs);
}

void bench_rays(Bench *bench) {
    run_contest(bench, mesh_create_cube(), 100000,
                (Row){"One ray, 100,000 turned crates", .bound = AT_MOST, .target = 1});
    run_contest(bench, mesh_create_cube(), 1000000,
                (Row){"One ray, 1,000,000 turned crates", .bound = AT_MOST, .target = 1});
    run_contest(
        bench, create_boulder(), 1000,
        (Row){"One ray, 1,000 meshes of 100,000 triangles", .bound = AT_MOST, .target = 1.5});
}
