// Prints a hash of rigid, posed and morphed picks, to the last bit, and of overlays' pixels. It
// must be the same on every platform.
#include "../support/host.h"

#include <stdio.h>
#include <string.h>

enum { ENTITIES = 300, ROUNDS = 8, PICKS = 2500 };

static uint64_t state = 1, hash = 14695981039346656037u;

// From whole numbers alone, so that the input owes nothing to a maths library.
static float any(float reach) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (float)((int32_t)(state >> 44) - (1 << 19)) * 0x1p-19f * reach;
}

static void add_to_hash(const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 1099511628211u;
}

static void any_matrix(float matrix[16], float reach) {
    memset(matrix, 0, 16 * sizeof *matrix);
    for (int i = 0; i < 15; i++)
        matrix[i] = i % 4 == 3 ? 0 : any(i >= 12 ? reach : 0.25f) + (i % 5 ? 0 : 0.5f);
    matrix[15] = 1;
}

static void shuffle(PicketWorld *world, const PicketEntity entities[ENTITIES]) {
    for (int i = 0; i < ENTITIES; i++) {
        float matrices[3][16];
        for (int j = 0; j < 3; j++)
            any_matrix(matrices[j], j == 2 ? 4 : 0.5f);
        OK(picket_entity_move(world, entities[i], matrices[2]));
        if (i % 2)
            OK(picket_entity_set_pose(world, entities[i], matrices[0], 2));
    }
}

static int pick_all(PicketWorld *world) {
    int hits = 0;
    for (int i = 0; i < PICKS; i++) {
        PicketContact contact;
        PicketList list;
        float x = 80 + any(64), y = 60 + any(64);
        OK(picket_query_point(world, NULL, x, y, (float)(i % 3), &contact));
        add_to_hash(&contact, offsetof(PicketContact, reserved));
        hits += contact.entity != 0;
        OK(picket_pick_box(world, x, y, x + 5, y + 3,
                           i % 2 ? PICKET_BOX_VISIBLE : PICKET_BOX_THROUGH, &list));
        uint64_t sum = 0;
        for (size_t j = 0; j < list.count; j++)
            sum += list.entities[j] * list.entities[j];
        add_to_hash(&sum, sizeof sum);
    }
    return hits;
}

// Each ray is aimed exactly at the edge between two triangles, so the last bit of the arithmetic
// decides which it hits. None may slip between them.
static void pick_seams(void) {
    PicketWorld *world = NULL;
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = picket_entity_options();
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &options.mesh));
    OK(picket_entity_add(world, &options, &(PicketEntity){0}));
    for (int i = 0; i < PICKS; i++) {
        float along = any(0.25f), origin[3], direction[3];
        const float target[3] = {along, along, 0.5f};
        for (int axis = 0; axis < 3; axis++) {
            origin[axis] = any(2) + (axis == 2 ? 3.0f : 0.0f);
            direction[axis] = target[axis] - origin[axis];
        }
        PicketHit hit;
        OK(picket_pick_ray(world, origin, direction, &hit));
        assert_true(hit.entity);
        add_to_hash(&hit.triangle, sizeof hit.triangle);
    }
    picket_world_destroy(world);
}

static const float *any_pose(void *context, PicketEntity entity) {
    (void)entity;
    return context;
}

// Armies as hosts give them: attached parts, posed on demand and moved at once, on a mesh that is
// morphed and edited.
static int pick_assemblies(PicketWorld *world, PicketMesh mesh, const PicketEntity *entities) {
    enum { UNITS = ENTITIES / 2 };
    static float places[UNITS][16], joints[2][16], offsets[8][3];
    int hits = 0;
    for (size_t i = 0; i < 24; i++)
        offsets[i / 3][i % 3] = any(0.25f);
    OK(picket_mesh_set_morph_targets(world, mesh, (const float *[]){offsets[0]}, 0, 1));
    OK(picket_world_set_poser(world, any_pose, joints));
    for (int i = 0; i < UNITS; i++) {
        PicketEntity part = entities[UNITS + i];
        OK(picket_entity_attach(world, part, entities[i], i % 3 - 1));
        OK(picket_entity_move(world, part, host_entity(0, 0.5f, 0, 0).matrix));
        OK(picket_entity_set_morph_weights(world, part, &(float){any(1)}, 1));
        OK(picket_entity_pose_on_demand(world, entities[i], 2, (float[]){-6, -6, -6},
                                        (float[]){6, 6, 6}));
    }
    for (size_t round = 0; round < 2; round++) {
        for (int i = 0; i < UNITS + 2; i++)
            any_matrix(i < UNITS ? places[i] : joints[i - UNITS], i < UNITS ? 4 : 0.5f);
        OK(picket_entities_move(world, entities, places[0], 0, UNITS));
        OK(picket_world_poses_changed(world));
        OK(picket_mesh_update_range(world, mesh, round, 1, offsets[round], 0));
        hits += pick_all(world);
    }
    return hits;
}

// Selects about a third of the entities, and adds an image in each style and hidden mode to the
// hash.
static void hash_overlays(PicketWorld *world, const PicketEntity *entities, int count,
                          bool is_colored) {
    PicketOverlay *overlay = NULL;
    int painted = 0;
    OK(picket_overlay_create(world, &overlay));
    for (int round = 0; round < 8; round++) {
        PicketOutlineOptions options = picket_outline_options();
        PicketOutlinePass pass = picket_outline_pass();
        PicketImage image;
        picket_select_none(world);
        for (int i = round % 3; i < count; i += round < 2 ? 1 : 3) {
            OK(picket_select(world, PICKET_SELECT_ADD, &entities[i], 1));
            OK(picket_entity_set_outline_color(
                world, entities[i], is_colored ? 0xC0u << i % 17 : PICKET_DEFAULT_COLOR));
        }
        options.style = round % 2 ? PICKET_STYLE_GLOW : PICKET_STYLE_CRISP;
        options.hidden = (PicketHidden)(round / 2);
        options.width = 2 + any(1);
        pass.spares_small = pass.shows_buried = pass.keeps_specks = round % 3 == 2;
        OK(picket_overlay_begin(overlay, HOST_WIDTH * (1 + round % 2),
                                HOST_HEIGHT * (1 + round % 2)));
        OK(picket_overlay_draw(overlay, &options, &pass));
        OK(picket_overlay_end(overlay, &image));
        add_to_hash(image.pixels, (size_t)4 * (size_t)(image.width * image.height));
        for (int i = 0; i < image.width * image.height; i++)
            painted += image.pixels[4 * i + 3] > 0;
    }
    assert_true(painted > 10000);
    picket_overlay_destroy(overlay);
}

static void hash_sprites(void) {
    enum { SIDE = 24, SPRITES = 20 };
    static uint8_t texels[SIDE * SIDE][4];
    PicketWorld *world = NULL;
    PicketSheet sheet = 0;
    PicketEntityOptions options = picket_entity_options();
    PicketEntity entities[SPRITES];
    for (int i = 0; i < SIDE * SIDE; i++)
        texels[i][3] = (uint8_t)(i % SIDE * (i / SIDE) + 100);
    OK(picket_world_create(&world));
    OK(picket_sheet_create(world, texels[0], SIDE, SIDE, 0, &sheet));
    OK(picket_mesh_create_sprite(world, sheet, 0, 0, SIDE, SIDE, &options.mesh));
    OK(picket_camera_set_2d(world, -70, -50, 1, HOST_WIDTH, HOST_HEIGHT));
    for (int i = 0; i < SPRITES; i++) {
        options.matrix[0] = i % 3 ? 1 : -1.25f;
        options.matrix[1] = i % 4 ? 0 : any(0.5f);
        options.matrix[12] = any(64);
        options.matrix[13] = any(64);
        OK(picket_entity_add(world, &options, &entities[i]));
        OK(picket_entity_set_order(world, entities[i], i % 7));
    }
    assert_true(pick_all(world) > PICKS / 10);
    hash_overlays(world, entities, SPRITES, false);
    hash_overlays(world, entities, SPRITES, true);
    picket_world_destroy(world);
}

int main(void) {
    static const float projection[16] = {
        [0] = 1.25f, [5] = 1.66f, [10] = -1.1f, [11] = -1, [14] = -2.1f};
    PicketWorld *world = NULL;
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = picket_entity_options();
    PicketEntity entities[ENTITIES];
    uint16_t joints[32] = {0};
    float weights[32] = {0};
    for (int i = 0; i < 32; i += 4) {
        joints[i + 1] = 1;
        weights[i] = 1 + any(1);
        weights[i + 1] = 1 + any(1);
    }
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &options.mesh));
    OK(picket_mesh_set_skin(world, options.mesh, joints, weights, 2));
    for (int i = 0; i < ENTITIES; i++)
        OK(picket_entity_add(world, &options, &entities[i]));
    int hits = 0;
    for (int round = 0; round < ROUNDS; round++) {
        shuffle(world, entities);
        OK(picket_camera_set(world, host_entity(0, any(1), 0, -9).matrix, projection, HOST_WIDTH,
                             HOST_HEIGHT));
        hits += pick_all(world);
    }
    assert_true(hits > ROUNDS * PICKS / 4);
    hash_overlays(world, entities, ENTITIES, true);
    assert_true(pick_assemblies(world, options.mesh, entities) > PICKS / 4);
    hash_overlays(world, entities, ENTITIES / 2, false);
    pick_seams();
    hash_sprites();
    printf("picks %08lx%08lx\n", (unsigned long)(hash >> 32), (unsigned long)(hash & UINT32_MAX));
    picket_world_destroy(world);
    return 0;
}
