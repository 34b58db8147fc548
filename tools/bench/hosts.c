// What a game pays through picket.h, beside release 1.1: for an animated army, for its outlines,
// and for meshes that change.
#include "host_army.h"

#include "../../tests/support/gl_spy.h"

enum { ROUNDS = 15, BOX_ROUNDS = 3, OUTLINED = 12, TERRAIN_SIDE = 513 };

typedef struct {
    Army army;
    size_t found; // by the last query
    PicketOutliner *outliner;
    PicketOutlineOptions style;
    const Gl *gl;
} Host;

// Today's library, and then the release's with the same army.
static void muster_both(Host hosts[2], Bench *bench, Army army) {
    for (int i = 0; i < 2; i++) {
        hosts[i] = (Host){.army = army, .style = picket_outline_options()};
        hosts[i].army.library = i ? library_of_release(bench) : library_of_today();
        hosts[i].army.is_on_demand &= i == 0;
        army_muster(&hosts[i].army, bench);
    }
}

static void free_both(Host hosts[2]) {
    for (int i = 0; i < 2; i++) {
        hosts[i].army.library.outliner_destroy(hosts[i].outliner);
        army_free(&hosts[i].army);
    }
}

static void animate(void *context) {
    army_animate(&((Host *)context)->army);
}

static void animate_and_tell(void *context) {
    animate(context);
    army_tell(&((Host *)context)->army);
}

static void tell_and_pick(void *context, int round) {
    Host *host = context;
    PicketHit hit;
    army_tell(&host->army);
    must(!host->army.library.pick_point(host->army.world, (float)(500 + 13 * round),
                                        (float)(300 + 7 * round), 4, &hit),
         NULL);
    host->found += hit.entity != 0;
}

static void box_half(void *context, __attribute__((unused)) int round) {
    Host *host = context;
    PicketList found;
    must(!host->army.library.pick_box(host->army.world, 0, 0, ARMY_WIDTH / 2.0f, ARMY_HEIGHT - 1,
                                      PICKET_BOX_VISIBLE, &found),
         NULL);
    host->found = found.count;
}

static void beside_release(Bench *bench, Side ours, void *release, int rounds, Row row) {
    Side theirs = ours;
    theirs.context = release;
    double seconds[2];
    time_cpu_in_turn(ours, theirs, rounds, seconds);
    row.beside = "release 1.1";
    row.unit = "ms";
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    row.bound = row.target ? AT_LEAST : NO_TARGET;
    add_row(bench, row);
}

static void time_frames(Bench *bench, Army army, Row row, const Row *box_row) {
    Host hosts[2];
    muster_both(hosts, bench, army);
    beside_release(bench, (Side){tell_and_pick, hosts, animate}, hosts + 1, ROUNDS, row);
    if (box_row)
        beside_release(bench, (Side){box_half, hosts, animate_and_tell}, hosts + 1, BOX_ROUNDS,
                       *box_row);
    bench->broken |= !hosts[0].found || hosts[0].found != hosts[1].found;
    free_both(hosts);
}

static void outline(void *context, __attribute__((unused)) int round) {
    Host *host = context;
    must(!host->army.library.outliner_draw(host->outliner, &host->style), NULL);
    host->gl->Finish();
}

static void open_outliners(Host hosts[2], Bench *bench, PicketGlLoader load) {
    const Gl *gl = army_bind_target(bench);
    for (int i = 0; i < 2; i++) {
        const Library *library = &hosts[i].army.library;
        hosts[i].gl = gl;
        library->outliner_destroy(hosts[i].outliner);
        must(!library->outliner_create(hosts[i].army.world, load, &hosts[i].outliner), NULL);
        army_select(&hosts[i].army, OUTLINED);
    }
}

typedef struct {
    double calls, queries, blits, links, kilobytes;
} Costs;

// The width changes at first, and the last draw is counted.
static Costs count_costs(Host *host) {
    double links = 0;
    for (int round = 0; round < 6; round++) {
        host->style.width = round < 3 ? (float)(5 + 2 * round) : 3;
        animate_and_tell(host);
        spy_reset();
        must(!host->army.library.outliner_draw(host->outliner, &host->style), NULL);
        links += (double)spy_calls("glLinkProgram");
    }
    return (Costs){(double)spy_calls("gl"), (double)spy_queries(), (double)spy_calls("glBlit"),
                   links, (double)spy_totals.uploaded_bytes / 1e3};
}

static void count_outlines(Bench *bench, Host hosts[2]) {
    spy_poses_as_gpu = true;
    open_outliners(hosts, bench, spy_load);
    must(!picket_outliner_prepare(hosts[0].outliner), NULL);
    Costs restoring = count_costs(hosts), then = count_costs(hosts + 1);
    must(!picket_outliner_set_restoring(hosts[0].outliner, false), NULL);
    Costs now = count_costs(hosts);
    const Row rows[] = {
        {"One outline of 12, not restoring: GL calls", "the limit", "", now.calls, 400, AT_MOST, 1},
        {"  Queries", "the limit", "", now.queries, 12, AT_MOST, 1},
        {"  Blits", "the limit", "", now.blits, 2, AT_MOST, 1},
        {"  Links over four widths", "release 1.1", "", now.links + restoring.links, then.links,
         AT_MOST, 0},
        {"  Uploads", "release 1.1", "kB", now.kilobytes, then.kilobytes, NO_TARGET, 0},
        {"The same, restoring: GL calls", "release 1.1", "", restoring.calls, then.calls, NO_TARGET,
         0},
        {"  Queries", "release 1.1", "", restoring.queries, then.queries, NO_TARGET, 0}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        add_row(bench, rows[i]);
}

static void time_outlines(Bench *bench) {
    Host hosts[2];
    muster_both(hosts, bench,
                (Army){.side = 32, .part_count = SOLDIER_PARTS, .is_on_demand = true});
    open_outliners(hosts, bench, window_gl_function);
    Side side = {outline, hosts, animate_and_tell};
    beside_release(bench, side, hosts + 1, ROUNDS, (Row){.work = "A crisp outline of 12, drawn"});
    for (int i = 0; i < 2; i++) {
        hosts[i].style.style = PICKET_STYLE_GLOW;
        hosts[i].style.width = 12;
    }
    beside_release(bench, side, hosts + 1, ROUNDS, (Row){.work = "A glow of width 12, drawn"});
    hosts[0].style = hosts[1].style = picket_outline_options();
    count_outlines(bench, hosts);
    free_both(hosts);
}

// A mesh that a host deforms, and then casts a ray at.
typedef struct {
    Library library;
    PicketWorld *world;
    PicketMesh mesh;
    float (*positions)[3];
    uint32_t vertex_count;
    bool updates_range;
} Deformed;

static void move_a_vertex(void *context, int round) {
    Deformed *deformed = context;
    size_t vertex = (size_t)round * 7919 % deformed->vertex_count;
    deformed->positions[vertex][1] += 0.01f;
    must(deformed->updates_range
             ? !picket_mesh_update_range(deformed->world, deformed->mesh, vertex, 1,
                                         deformed->positions[vertex], 0)
             : !deformed->library.mesh_update(deformed->world, deformed->mesh,
                                              deformed->positions[0], 0),
         NULL);
    PicketHit hit;
    must(
        !deformed->library.pick_ray(deformed->world, (float[]){0, 9, 0}, (float[]){0, -1, 0}, &hit),
        NULL);
}

static Deformed create_terrain(Library library) {
    enum { CELLS = TERRAIN_SIDE - 1, CORNERS = 6 * CELLS * CELLS };
    const uint32_t offsets[] = {0, TERRAIN_SIDE + 1, 1, 0, TERRAIN_SIDE, TERRAIN_SIDE + 1};
    Deformed terrain = {.library = library, .vertex_count = TERRAIN_SIDE * TERRAIN_SIDE};
    uint32_t *indices = NULL;
    must(BLOCK_RESIZE(terrain.positions, terrain.vertex_count) && BLOCK_RESIZE(indices, CORNERS),
         NULL);
    for (uint32_t i = 0; i < terrain.vertex_count; i++) {
        uint32_t x = i % TERRAIN_SIDE, z = i / TERRAIN_SIDE;
        vec3_store((Vec3){x, 3 * sin(x / 20.0) * cos(z / 30.0), z}, terrain.positions[i]);
    }
    for (uint32_t i = 0; i < CORNERS; i++)
        indices[i] = i / 6 + i / 6 / CELLS + offsets[i % 6];
    PicketMeshOptions mesh = picket_mesh_options();
    PicketEntityOptions entity = picket_entity_options();
    mesh.positions = terrain.positions[0];
    mesh.vertex_count = terrain.vertex_count;
    mesh.indices = indices;
    mesh.index_count = CORNERS;
    must(!library.world_create(&terrain.world) &&
             !library.mesh_create(terrain.world, &mesh, &entity.mesh) &&
             !library.entity_add(terrain.world, &entity, &(PicketEntity){0}),
         NULL);
    terrain.mesh = entity.mesh;
    free(indices);
    return terrain;
}

static void time_deforming(Bench *bench) {
    Deformed meshes[2] = {create_terrain(library_of_today()),
                          create_terrain(library_of_release(bench))};
    Side side = {.run = move_a_vertex, .context = meshes};
    meshes[0].updates_range = true;
    beside_release(bench, side, meshes + 1, ROUNDS,
                   (Row){.work = "Move one vertex of 524,288 triangles, and pick"});
    Host hosts[2];
    muster_both(hosts, bench, (Army){.side = 1, .part_count = 1});
    const Mesh *soldier = scene_mesh_of(&bench->stage.level.scene, 0);
    for (int i = 0; i < 2; i++) {
        meshes[i].library.world_destroy(meshes[i].world);
        meshes[i] = (Deformed){meshes[i].library,   hosts[i].army.world,   hosts[i].army.meshes[0],
                               meshes[i].positions, soldier->vertex_count, false};
        for (uint32_t vertex = 0; vertex < soldier->vertex_count; vertex++)
            vec3_store(vec3_from(soldier->vertices[vertex].position), meshes[i].positions[vertex]);
    }
    beside_release(bench, side, meshes + 1, ROUNDS,
                   (Row){.work = "Update a skinned soldier's mesh, and pick"});
    free(meshes[0].positions);
    free(meshes[1].positions);
    free_both(hosts);
}

void bench_hosts(Bench *bench) {
    time_frames(bench, (Army){.side = 32, .part_count = SOLDIER_PARTS},
                (Row){"Move and pose 1,024 soldiers of 15 parts, and pick", .target = 2},
                &(Row){"A visible box over half of those", .target = 10});
    time_frames(bench, (Army){.side = 100, .part_count = 1, .is_on_demand = true},
                (Row){"10,000 of one mesh, posed on demand", .target = 10}, NULL);
    time_frames(bench, (Army){.side = 100, .part_count = SOLDIER_PARTS, .is_on_demand = true},
                (Row){"10,000 of 15 attached parts, posed on demand", .target = 40}, NULL);
    time_outlines(bench);
    time_deforming(bench);
}
