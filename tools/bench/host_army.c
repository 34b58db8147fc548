#include "host_army.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

enum { SKINNED_PARTS = 6 };
#define SPACING 2.5f

Library library_of_today(void) {
#define AS_VALUE(name) picket_##name,
    return (Library){RELEASED_CALLS(AS_VALUE)};
}

static void load_function(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    must(address != NULL, NULL);
    memcpy(function, &address, sizeof address);
}

Library library_of_release(const Bench *bench) {
    char *path = string_printf("%s-1.1/build/libpicket.so", bench->program);
    void *handle = path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : NULL;
    free(path);
    Library library = library_of_today();
    if (!handle) {
        puts("    Release 1.1 is built only in a git clone. Today's library stands in for it "
             "below.");
        return library;
    }
#define LOAD(name) load_function(handle, "picket_" #name, &library.name);
    RELEASED_CALLS(LOAD)
    return library;
}

static int strongest_joint(const Mesh *mesh, uint32_t triangle) {
    const Influence *influence = &mesh->skin.influences[mesh->triangles[triangle][0]];
    int strongest = 0;
    for (int i = 1; i < JOINTS_PER_VERTEX; i++)
        strongest = influence->weights[i] > influence->weights[strongest] ? i : strongest;
    return influence->joints[strongest];
}

// The last parts each take the triangles of one of the joints that move the most. The skinned parts
// share the rest, in the order of their joints.
static void choose_parts(Army *army, const Mesh *mesh, int *part_of_joint) {
    uint32_t *counts = calloc(army->joint_count, sizeof *counts);
    must(counts != NULL, NULL);
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        counts[strongest_joint(mesh, i)]++;
    for (int part = army->part_count - 1; part >= 0; part--) {
        army->joints[part] = -1;
        for (int joint = 0; part >= SKINNED_PARTS && joint < (int)army->joint_count; joint++)
            if (army->joints[part] < 0 || counts[joint] > counts[army->joints[part]])
                army->joints[part] = joint;
        if (army->joints[part] >= 0) {
            part_of_joint[army->joints[part]] = part;
            counts[army->joints[part]] = 0;
        }
    }
    size_t left = 0, taken = 0, skinned = (size_t)MIN(SKINNED_PARTS, army->part_count);
    for (size_t joint = 0; joint < army->joint_count; joint++)
        left += counts[joint] > 0;
    for (size_t joint = 0; joint < army->joint_count; joint++)
        if (counts[joint])
            part_of_joint[joint] = (int)(taken++ * skinned / left);
    free(counts);
}

// With no `part_of_joint`, the part has every triangle.
static PicketMesh create_part(const Army *army, const Mesh *mesh, const int *part_of_joint,
                              int part) {
    PicketMesh made = 0;
    uint32_t *indices = NULL;
    uint16_t(*joints)[JOINTS_PER_VERTEX] = NULL;
    float(*weights)[JOINTS_PER_VERTEX] = NULL;
    must(BLOCK_RESIZE(indices, 3 * (size_t)mesh->triangle_count) &&
             BLOCK_RESIZE(joints, mesh->vertex_count) && BLOCK_RESIZE(weights, mesh->vertex_count),
         NULL);
    PicketMeshOptions options = picket_mesh_options();
    options.positions = mesh->vertices[0].position;
    options.position_stride = sizeof(Vertex);
    options.vertex_count = mesh->vertex_count;
    options.indices = indices;
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++)
        if (!part_of_joint || part_of_joint[strongest_joint(mesh, i / 3)] == part)
            indices[options.index_count++] = mesh->triangles[i / 3][i % 3];
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        memcpy(joints[i], mesh->skin.influences[i].joints, sizeof *joints);
        memcpy(weights[i], mesh->skin.influences[i].weights, sizeof *weights);
    }
    must(!army->library.mesh_create(army->world, &options, &made), NULL);
    if (army->joints[part] < 0)
        must(!army->library.mesh_set_skin(army->world, made, joints[0], weights[0],
                                          army->joint_count),
             NULL);
    free(indices);
    free(joints);
    free(weights);
    return made;
}

PicketMesh army_create_whole_mesh(const Army *army, const Mesh *mesh) {
    return create_part(army, mesh, NULL, 0);
}

// Returns a box around the soldier in all those poses.
static Bounds sample_walk(Army *army, Game *game) {
    const Scene *scene = &game->level->scene;
    Bounds all = BOUNDS_EMPTY;
    must(BLOCK_RESIZE(army->poses, SOLDIER_POSES * army->joint_count), NULL);
    for (size_t i = 0; i < SOLDIER_POSES; i++, game_advance(game, 1)) {
        Pose pose = scene_pose_of(scene, 0);
        Bounds bounds = mesh_posed_bounds(scene_mesh_of(scene, 0), &pose);
        bounds_add(&all, &bounds);
        for (size_t joint = 0; joint < army->joint_count; joint++) {
            vec4 *matrix = army->poses[i * army->joint_count + joint];
            glm_mat4_identity(matrix);
            for (int row = 0; row < 3; row++)
                for (int column = 0; column < 4; column++)
                    matrix[column][row] = pose.joints[joint].rows[row][column];
        }
    }
    // A rigid part strays a little from where its skin would have put it.
    return bounds_grown(&all, 0.05f);
}

static mat4 *pose_of(const Army *army, size_t soldier) {
    return &army->poses[(7 * soldier + (size_t)army->frame) % SOLDIER_POSES * army->joint_count];
}

static const float *give_pose(void *context, PicketEntity entity) {
    const Army *army = context;
    const PicketEntity *unit = picket_entity_user(army->world, entity);
    return (const float *)pose_of(army, (size_t)(unit - army->units));
}

static size_t soldier_count(const Army *army) {
    return (size_t)army->side * (size_t)army->side;
}

static void add_soldier(Army *army, size_t soldier, const Bounds *box) {
    PicketEntity *parts = &army->entities[soldier * (size_t)army->part_count];
    for (int part = 0; part < army->part_count; part++) {
        PicketEntityOptions options = picket_entity_options();
        options.mesh = army->meshes[part];
        options.user = &army->units[soldier];
        must(!army->library.entity_add(army->world, &options, &parts[part]), NULL);
        if (part && army->is_on_demand)
            must(!picket_entity_attach(army->world, parts[part], parts[0], army->joints[part]),
                 NULL);
        else if (part)
            must(!army->library.entity_set_owner(army->world, parts[part], parts[0]), NULL);
    }
    army->units[soldier] = parts[0];
    if (army->is_on_demand)
        must(!picket_entity_pose_on_demand(army->world, parts[0], army->joint_count, box->low,
                                           box->high),
             NULL);
}

void army_muster(Army *army, Bench *bench) {
    stage_soldiers(bench, 1, 1, "walk");
    const Mesh *mesh = scene_mesh_of(&bench->stage.level.scene, 0);
    size_t entity_count = soldier_count(army) * (size_t)army->part_count;
    army->joint_count = mesh->skin.joint_count;
    int *part_of_joint = calloc(army->joint_count, sizeof *part_of_joint);
    must(part_of_joint && !army->library.world_create(&army->world) &&
             BLOCK_RESIZE(army->entities, entity_count) &&
             BLOCK_RESIZE(army->places, entity_count) &&
             BLOCK_RESIZE(army->units, soldier_count(army)),
         NULL);
    choose_parts(army, mesh, part_of_joint);
    for (int part = 0; part < army->part_count; part++)
        army->meshes[part] = create_part(army, mesh, part_of_joint, part);
    free(part_of_joint);
    Bounds box = sample_walk(army, &bench->stage.game);
    for (size_t soldier = 0; soldier < soldier_count(army); soldier++)
        add_soldier(army, soldier, &box);
    if (army->is_on_demand)
        must(!picket_world_set_poser(army->world, give_pose, army), NULL);
    mat4 view, projection;
    float height = SPACING * (float)army->side;
    glm_lookat((vec3){0, height, 0.7f * height}, GLM_VEC3_ZERO, GLM_YUP, view);
    glm_perspective(glm_rad(45), (float)ARMY_WIDTH / ARMY_HEIGHT, 1, 2000, projection);
    must(!army->library.camera_set(army->world, (float *)view, (float *)projection, ARMY_WIDTH,
                                   ARMY_HEIGHT),
         NULL);
}

void army_animate(Army *army) {
    float walked = 0.03f * (float)++army->frame;
    for (size_t soldier = 0; soldier < soldier_count(army); soldier++) {
        int column = (int)soldier % army->side - army->side / 2,
            row = (int)soldier / army->side - army->side / 2;
        float heading = (float)soldier;
        mat4 place;
        glm_translate_make(place, (vec3){SPACING * (float)column + walked * sinf(heading), 0,
                                         SPACING * (float)row + walked * cosf(heading)});
        glm_rotate_y(place, heading, place);
        if (army->is_on_demand)
            glm_mat4_copy(place, army->places[soldier]);
        for (int part = 0; !army->is_on_demand && part < army->part_count; part++) {
            int joint = army->joints[part];
            glm_mat4_mul(place, joint < 0 ? GLM_MAT4_IDENTITY : pose_of(army, soldier)[joint],
                         army->places[soldier * (size_t)army->part_count + (size_t)part]);
        }
    }
}

void army_tell(const Army *army) {
    size_t parts = (size_t)army->part_count;
    if (army->is_on_demand) {
        must(!picket_entities_move(army->world, army->units, (float *)army->places, 0,
                                   soldier_count(army)) &&
                 !picket_world_poses_changed(army->world),
             NULL);
        return;
    }
    for (size_t i = 0; i < soldier_count(army) * parts; i++) {
        must(!army->library.entity_move(army->world, army->entities[i], (float *)army->places[i]),
             NULL);
        if (army->joints[i % parts] < 0)
            must(!army->library.entity_set_pose(army->world, army->entities[i],
                                                (float *)pose_of(army, i / parts),
                                                army->joint_count),
                 NULL);
    }
}

void army_select(const Army *army, int count) {
    size_t first = soldier_count(army) / 2 + (size_t)army->side / 3;
    must(!army->library.select(army->world, PICKET_SELECT_REPLACE, army->units + first,
                               (size_t)count),
         NULL);
}

const Gl *army_bind_target(Bench *bench) {
    Error error;
    must(stage_draw(&bench->stage, &error), &error);
    Renderer *renderer = &bench->stage.display.renderer;
    canvas_bind(&renderer->target.canvas, &(GlCache){.gl = &renderer->gpu.gl},
                (Rect){0, 0, ARMY_WIDTH, ARMY_HEIGHT});
    return &renderer->gpu.gl;
}

void army_free(Army *army) {
    army->library.world_destroy(army->world);
    free(army->entities);
    free(army->units);
    free(army->poses);
    free(army->places);
}
