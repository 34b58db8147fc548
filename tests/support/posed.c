#include "posed.h"

#include <string.h>

static Transform joints[MAX_POSED][POSED_JOINTS];
static float weights[MAX_POSED][POSED_TARGETS];

// By its place alone, so that the surface stays whole.
static void skin_vertex(Skin *skin, uint32_t vertex, const float *at) {
    Influence *influence = &skin->influences[vertex];
    for (int joint = 0; joint < POSED_JOINTS; joint++)
        influence_add(influence, (uint16_t)joint,
                      cosf(atan2f(at[0], at[2] + at[1]) - (float)joint) - 0.1f);
    influence_normalize(influence);
    uint32_t next = skin->delta_starts[vertex];
    for (uint32_t target = 0; target < POSED_TARGETS; target++)
        if (at[target] > 0)
            skin->deltas[next++] =
                (MorphDelta){{at[2] / 2, at[0] / 2, at[1]}, target, {0, 0.3f, 0}};
    skin->delta_starts[vertex + 1] = next;
}

Mesh *skinned_ring(void) {
    Error error;
    write_ring("ring.obj");
    Mesh *mesh = still_mesh_of("ring.obj", &(LoadListener){0}, &error);
    REQUIRE(mesh);
    size_t count = mesh->vertex_count;
    mesh->skin = (Skin){calloc(count, sizeof(Influence)),
                        calloc(count + 1, sizeof(uint32_t)),
                        calloc(count * POSED_TARGETS, sizeof(MorphDelta)),
                        calloc(POSED_JOINTS, sizeof(JointBox)),
                        POSED_JOINTS,
                        POSED_TARGETS};
    for (uint32_t i = 0; i < count; i++)
        skin_vertex(&mesh->skin, i, mesh->vertices[i].position);
    mesh_finish(mesh);
    return mesh;
}

static Pose pose_of(void *context, Slot slot) {
    (void)context;
    return (Pose){.joints = joints[slot], .weights = weights[slot]};
}

void pose_at_random(Scene *scene, uint32_t rigid) {
    uint32_t index = (uint32_t)scene->meshes.count - 1;
    if (!scene->meshes.items[index]->skin.joint_count) {
        Mesh *mesh = skinned_ring();
        REQUIRE(scene_add_mesh(scene, mesh, &index));
        mesh_release(mesh);
    }
    REQUIRE(scene->count <= MAX_POSED && scene_allow_posing(scene, (Poser){.pose_of = pose_of}));
    scene->pose_version++;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (scene->entities[slot].mesh != rigid && !scene->entities[slot].posed)
            continue;
        for (int i = 0; i < POSED_JOINTS; i++)
            joints[slot][i] =
                transform_compose(random_vec3(-1, 1), random_vec3(-50, 50), random_vec3(0.6, 1.5));
        vec3_store(random_vec3(-1, 2), weights[slot]);
        Pose pose = pose_of(NULL, slot);
        Bounds reach = skin_bounds(&scene->meshes.items[index]->skin, &pose);
        scene_set_mesh(scene, slot, index);
        scene_set_pose_bounds(scene, slot, &reach);
    }
}

Scene scene_baked(const Scene *scene) {
    Scene baked = {0};
    for (Slot slot = 0; slot < scene->count; slot++) {
        const Entity *entity = &scene->entities[slot];
        EntityOptions options = {.kind = entity->kind,
                                 .transform = scene->transforms[slot],
                                 .paint = scene->paints[slot],
                                 .selectable = entity->selectable,
                                 .selected = entity->selected};
        Mesh *mesh = mesh_retain(scene->meshes.items[entity->mesh]);
        if (entity->posed) {
            Pose pose = scene_pose_of(scene, slot);
            mesh_release(mesh);
            mesh = mesh_baked(mesh, &pose, NULL);
        }
        REQUIRE(mesh && scene_add_mesh(&baked, mesh, &options.mesh) &&
                scene_add(&baked, &options) == slot);
        mesh_release(mesh);
    }
    return baked;
}
