// What a game pays through picket.h for an animated army, before anything is drawn: it moves and
// poses every soldier, and then picks once.
#include "bench.h"

#include "library/picket.h"

#include <cglm/cglm.h>
#include <stdio.h>
#include <string.h>

enum { POSES = 32, ROUNDS = 31, WIDTH = 1280, HEIGHT = 720 };
#define SPACING 2.5f

typedef struct {
    PicketWorld *world;
    PicketEntity *soldiers;
    int side; // of their square
    size_t joint_count;
    mat4 *poses, *copies; // POSES of the walk; and one for each soldier
    int hits;
} Host;

static PicketMesh copy_mesh(PicketWorld *world, const Mesh *mesh) {
    PicketMeshOptions options = picket_mesh_options();
    options.positions = mesh->vertices[0].position;
    options.position_stride = sizeof(Vertex);
    options.vertex_count = mesh->vertex_count;
    options.indices = mesh->triangles[0];
    options.index_count = 3 * (size_t)mesh->triangle_count;
    uint16_t(*joints)[JOINTS_PER_VERTEX] = NULL;
    float(*weights)[JOINTS_PER_VERTEX] = NULL;
    must(BLOCK_RESIZE(joints, mesh->vertex_count) && BLOCK_RESIZE(weights, mesh->vertex_count),
         NULL);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        memcpy(joints[i], mesh->skin.influences[i].joints, sizeof *joints);
        memcpy(weights[i], mesh->skin.influences[i].weights, sizeof *weights);
    }
    PicketMesh id = 0;
    must(!picket_mesh_create(world, &options, &id) &&
             !picket_mesh_set_skin(world, id, joints[0], weights[0], mesh->skin.joint_count),
         NULL);
    free(joints);
    free(weights);
    return id;
}

static void sample_walk(Host *host, Game *game) {
    must(BLOCK_RESIZE(host->poses, POSES * host->joint_count), NULL);
    for (size_t i = 0; i < POSES; i++, game_advance(game, 1)) {
        Pose pose = scene_pose_of(&game->level->scene, 0);
        for (size_t joint = 0; joint < host->joint_count; joint++) {
            vec4 *matrix = host->poses[i * host->joint_count + joint];
            glm_mat4_identity(matrix);
            for (int row = 0; row < 3; row++)
                for (int column = 0; column < 4; column++)
                    matrix[column][row] = pose.joints[joint].rows[row][column];
        }
    }
}

static Host host_create(Bench *bench, int side) {
    stage_soldiers(bench, 1, 1, "walk");
    const Mesh *mesh = scene_mesh_of(&bench->stage.level.scene, 0);
    Host host = {.side = side, .joint_count = mesh->skin.joint_count};
    size_t count = (size_t)side * (size_t)side;
    must(!picket_world_create(&host.world) && BLOCK_RESIZE(host.soldiers, count) &&
             BLOCK_RESIZE(host.copies, count * host.joint_count),
         NULL);
    PicketEntityOptions options = picket_entity_options();
    options.mesh = copy_mesh(host.world, mesh);
    for (size_t i = 0; i < count; i++)
        must(!picket_entity_add(host.world, &options, &host.soldiers[i]), NULL);
    sample_walk(&host, &bench->stage.game);
    mat4 view, projection;
    glm_lookat((vec3){0, 80, 56}, (vec3){0, 1, 0}, GLM_YUP, view);
    glm_perspective(glm_rad(45), (float)WIDTH / HEIGHT, 0.1f, 1000, projection);
    must(!picket_camera_set(host.world, (float *)view, (float *)projection, WIDTH, HEIGHT), NULL);
    return host;
}

static const float *pose_of(const Host *host, int soldier, int round) {
    return host->poses[(size_t)((soldier + round) % POSES) * host->joint_count][0];
}

static void move_pose_and_pick(void *context, int round) {
    Host *host = context;
    for (int i = 0; i < host->side * host->side; i++) {
        int column = i % host->side - host->side / 2, row = i / host->side - host->side / 2;
        mat4 matrix;
        glm_translate_make(matrix, (vec3){SPACING * (float)column, 0,
                                          SPACING * (float)row + 0.01f * (float)round});
        must(!picket_entity_move(host->world, host->soldiers[i], (float *)matrix) &&
                 !picket_entity_set_pose(host->world, host->soldiers[i], pose_of(host, i, round),
                                         host->joint_count),
             NULL);
    }
    PicketHit hit;
    must(!picket_pick_point(host->world, WIDTH / 2.0f, HEIGHT / 2.0f, 4, &hit), NULL);
    host->hits += hit.entity != 0;
}

static void copy_poses(void *context, int round) {
    Host *host = context;
    for (int i = 0; i < host->side * host->side; i++)
        memcpy(host->copies[(size_t)i * host->joint_count], pose_of(host, i, round),
               host->joint_count * sizeof(mat4));
}

static void time_host(Bench *bench, int side, Row row) {
    Host host = host_create(bench, side);
    double seconds[2];
    time_cpu_in_turn((Side){move_pose_and_pick, &host}, (Side){copy_poses, &host}, ROUNDS, seconds);
    row.beside = "copying the matrices";
    row.unit = "ms";
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    add_row(bench, row);
    bench->broken |= host.hits < ROUNDS;
    picket_world_destroy(host.world);
    free(host.soldiers);
    free(host.poses);
    free(host.copies);
}

void bench_hosts(Bench *bench) {
    time_host(bench, 32, (Row){.work = "picket.h: move and pose 1,024 soldiers, and pick"});
    time_host(bench, 100, (Row){.work = "The same with 10,000"});
}
