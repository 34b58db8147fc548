#include "mixed_units.h"

#include <cglm/cglm.h>
#include <string.h>

enum { MAX_SEGMENTS = 24, MAX_VERTICES = MAX_SEGMENTS * MAX_SEGMENTS };
enum { BOX, TORUS, OPEN_TORUS, SKINNED, MORPHED, HOLED };

PicketMeshOptions torus_options(int segments) {
    static float positions[MAX_VERTICES][3];
    static uint32_t indices[6 * MAX_VERTICES];
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < segments * segments; i++) {
        int ring = i / segments, step = i % segments;
        double around = 2 * PI * ring / segments, tube = 2 * PI * step / segments,
               radius = 0.3 + 0.2 * cos(tube);
        vec3_store((Vec3){radius * cos(around), radius * sin(around), 0.2 * sin(tube)},
                   positions[i]);
        for (int j = 0; j < 6; j++)
            indices[6 * i + j] = (uint32_t)((ring + corners[j][0]) % segments * segments +
                                            (step + corners[j][1]) % segments);
    }
    PicketMeshOptions options = picket_mesh_options();
    options.positions = positions[0];
    options.vertex_count = (size_t)segments * (size_t)segments;
    options.indices = indices;
    options.index_count = 6 * options.vertex_count;
    return options;
}

void mixed_units_skin_torus(PicketWorld *world, PicketMesh mesh) {
    static uint8_t joints[MAX_VERTICES][4];
    static float weights[MAX_VERTICES][4];
    for (int i = 0; i < MAX_VERTICES; i++) {
        for (int j = 0; j < 4; j++) {
            joints[i][j] = (uint8_t)j;
            weights[i][j] = 3 - j < i / MAX_SEGMENTS / 5 ? 1 + (float)j : 0;
        }
    }
    OK(picket_mesh_set_skin_8(world, mesh, joints[0], weights[0], 4));
}

MixedUnits mixed_units_create(void) {
    static const uint8_t texels[4][4] = {{0, 0, 0, 255}, {0}, {0, 0, 0, 255}, {0, 0, 0, 255}};
    static const float uvs[8][2] = {{0.1f, 0.2f}, {1.3f, 0.1f}, {0.2f, 1.4f}, {1.2f, 1.1f},
                                    {0.7f, 0.4f}, {1.9f, 0.3f}, {0.8f, 1.6f}, {1.8f, 1.3f}};
    MixedUnits crowd = {0};
    OK(picket_world_create(&crowd.world));
    for (int i = 0; i < CROWD_MESHES; i++) {
        PicketMeshOptions options =
            i == BOX || i == HOLED ? host_box() : torus_options(MAX_SEGMENTS);
        options.two_sided = i >= SKINNED;
        options.index_count -= i == OPEN_TORUS ? 6 * 7 * MAX_SEGMENTS : 0;
        if (i == HOLED) {
            options.cutout_pixels = texels[0];
            options.cutout_width = options.cutout_height = 2;
            options.uvs = uvs[0];
        }
        OK(picket_mesh_create(crowd.world, &options, &crowd.meshes[i]));
        if (i == SKINNED)
            mixed_units_skin_torus(crowd.world, crowd.meshes[i]);
        if (i == MORPHED)
            OK(picket_mesh_set_morph_targets(crowd.world, crowd.meshes[i], &options.positions, 0,
                                             1));
    }
    for (int i = 0; i < MIXED_UNITS; i++) {
        PicketEntityOptions options = host_entity(crowd.meshes[i % CROWD_MESHES], 0, 0, 0);
        PicketEntity part = 0;
        OK(picket_entity_add(crowd.world, &options, &crowd.units[i]));
        if (i < CROWD_MESHES)
            continue;
        options = host_entity(crowd.meshes[TORUS], 0.5f, 0.2f, 0.1f);
        OK(picket_entity_add(crowd.world, &options, &part));
        OK(picket_entity_attach(crowd.world, part, crowd.units[i], 2));
    }
    return crowd;
}

static void shuffle_matrix(mat4 matrix, Vec3 reach, double turn, double scale) {
    vec3 axis;
    vec3_store(vec3_normalize(random_vec3(-1, 1)), axis);
    Vec3 place = random_vec3(-1, 1);
    glm_translate_make(matrix, (vec3){(float)(place.x * reach.x), (float)(place.y * reach.y),
                                      (float)(place.z * reach.z)});
    glm_rotate(matrix, (float)random_between(-turn, turn), axis);
    glm_scale(matrix, (vec3){(float)scale, (float)fabs(scale), (float)fabs(scale)});
}

void mixed_units_shuffle_unit(MixedUnits *crowd, int unit, double largest) {
    mat4 place, joints[4];
    double scale = random_between(0.3, 1) * largest;
    shuffle_matrix(place, (Vec3){4, 3, 1.5}, 3, random_below(4) ? scale : -scale);
    OK(picket_entity_move(crowd->world, crowd->units[unit], (const float *)place));
    memcpy(crowd->places[unit], place, sizeof place);
    for (int i = 0; i < 4; i++)
        shuffle_matrix(joints[i], (Vec3){0.1, 0.1, 0.1}, 0.3, 1);
    if (unit % CROWD_MESHES == SKINNED)
        OK(picket_entity_set_pose(crowd->world, crowd->units[unit], (const float *)joints, 4));
    if (unit % CROWD_MESHES == MORPHED)
        OK(picket_entity_set_morph_weights(crowd->world, crowd->units[unit],
                                           &(float){(float)random_between(-0.5, 0.5)}, 1));
}

void mixed_units_shuffle(MixedUnits *crowd, double largest, bool is_colored) {
    const uint32_t colors[] = {PICKET_DEFAULT_COLOR, 0x40C0FF, 0xFF4040};
    picket_select_none(crowd->world);
    for (int i = 0; i < MIXED_UNITS; i++) {
        mixed_units_shuffle_unit(crowd, i, largest);
        OK(picket_entity_set_outline_color(crowd->world, crowd->units[i],
                                           colors[is_colored ? random_below(3) : 0]));
        if (random_below(3))
            OK(picket_select(crowd->world, PICKET_SELECT_ADD, &crowd->units[i], 1));
    }
}
