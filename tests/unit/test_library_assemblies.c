// picket.h's attached parts and poses on demand, beside a host that works everything out itself.
#include "../support/allocations.h"
#include "../support/host.h"

#include <cglm/cglm.h>
#include <string.h>

enum { UNITS = 12, JOINTS = 2 };
// A unit's body is skinned. Its cloak takes the body's pose, its sword follows joint 1, and the
// sword's gem follows the sword.
enum { BODY, CLOAK, SWORD, GEM, PARTS };
static const float LOW[3] = {-4, -4, -4}, HIGH[3] = {4, 4, 4};

typedef struct {
    mat4 place, joints[JOINTS], own[PARTS];
} Unit;

typedef enum { BY_HAND, ATTACHED, ON_DEMAND, WAYS } Way;

typedef struct {
    PicketWorld *world;
    Way way;
    Unit *units;
    PicketEntity ids[UNITS][PARTS];
    int asked[UNITS];
} Army;

static const float *give_pose(void *context, PicketEntity entity) {
    Army *army = context;
    Unit *unit = picket_entity_user(army->world, entity);
    army->asked[unit - army->units]++;
    return unit->joints[0][0];
}

static void random_matrix(mat4 matrix, double reach, float scale) {
    vec3 place, axis;
    vec3_store(random_vec3(-reach, reach), place);
    vec3_store(vec3_normalize(random_vec3(-1, 1)), axis);
    glm_translate_make(matrix, place);
    glm_rotate(matrix, (float)random_between(-3, 3), axis);
    glm_scale(matrix, (vec3){random_below(4) ? scale : -scale, scale, scale});
}

static void shuffle(Unit *unit) {
    random_matrix(unit->place, 2.5, 0.5f);
    for (int i = 0; i < JOINTS; i++)
        random_matrix(unit->joints[i], 0.5, 1);
    for (int i = 0; i < PARTS; i++)
        random_matrix(unit->own[i], 0.6, 0.6f);
}

static void muster(Army *army, Way way, Unit *units) {
    PicketMeshOptions box = host_box();
    PicketMesh rigid = 0, skinned = 0;
    *army = (Army){.way = way, .units = units};
    OK(picket_world_create(&army->world));
    OK(picket_mesh_create(army->world, &box, &rigid));
    OK(picket_mesh_create(army->world, &box, &skinned));
    OK(host_skin_box(army->world, skinned));
    OK(host_set_camera(army->world, true));
    OK(picket_world_set_poser(army->world, give_pose, army));
    for (int u = 0; u < UNITS; u++) {
        PicketEntity *ids = army->ids[u];
        for (int part = 0; part < PARTS; part++) {
            PicketEntityOptions options = host_entity(part < SWORD ? skinned : rigid, 0, 0, 0);
            options.user = &units[u];
            OK(picket_entity_add(army->world, &options, &ids[part]));
            PicketEntity owner = part == GEM ? ids[SWORD] : ids[BODY];
            if (part != BODY && way == BY_HAND)
                OK(picket_entity_set_owner(army->world, ids[part], owner));
            else if (part != BODY)
                OK(picket_entity_attach(army->world, ids[part], owner, part == SWORD ? 1 : -1));
        }
        if (way == ON_DEMAND)
            OK(picket_entity_pose_on_demand(army->world, ids[BODY], JOINTS, LOW, HIGH));
    }
}

static void tell(Army *army, int u) {
    Unit *unit = &army->units[u];
    const PicketEntity *ids = army->ids[u];
    mat4 places[PARTS];
    memcpy(places, unit->own, sizeof places);
    glm_mat4_copy(unit->place, places[BODY]);
    if (army->way == BY_HAND) {
        glm_mat4_mul(unit->place, unit->own[CLOAK], places[CLOAK]);
        glm_mat4_mulN((mat4 *[]){&unit->place, &unit->joints[1], &unit->own[SWORD]}, 3,
                      places[SWORD]);
        glm_mat4_mul(places[SWORD], unit->own[GEM], places[GEM]);
        OK(picket_entity_set_pose(army->world, ids[CLOAK], unit->joints[0][0], JOINTS));
    }
    OK(picket_entities_move(army->world, ids, places[0][0], 0, PARTS));
    if (army->way != ON_DEMAND)
        OK(picket_entity_set_pose(army->world, ids[BODY], unit->joints[0][0], JOINTS));
    OK(picket_world_poses_changed(army->world));
}

static void muster_one_in_view(Army *army, Unit *units) {
    muster(army, ON_DEMAND, units);
    for (int u = 0; u < UNITS; u++) {
        glm_translate_make(units[u].place, (vec3){40 * (float)u, 0, -1});
        glm_mat4_identity(units[u].joints[0]);
        glm_translate_make(units[u].joints[1], (vec3){1, 0, 0});
        for (int part = 0; part < PARTS; part++)
            glm_translate_make(units[u].own[part], (vec3){0, (float)part - 1, 0});
        tell(army, u);
    }
}

static PicketEntity part_at(const Army *army, float x, float y) {
    PicketContact contact;
    OK(picket_query_ray(army->world, NULL, (float[]){x, y, 9}, (float[]){0, 0, -1}, &contact));
    return contact.part;
}

// Entities are added in one order, so they have the same ids in every army.
static uint64_t box_digest(const Army *army, const float corners[4], PicketBoxRule rule) {
    PicketList list;
    uint64_t digest = 0;
    OK(picket_pick_box(army->world, corners[0], corners[1], corners[2], corners[3], rule, &list));
    for (size_t i = 0; i < list.count; i++)
        digest += list.entities[i] * list.entities[i] * list.entities[i];
    return digest;
}

TEST(every_query_agrees_with_a_host_that_places_the_parts_itself) {
    static Unit units[UNITS];
    static Army armies[WAYS];
    int hits[PARTS] = {0};
    for (Way way = 0; way < WAYS; way++)
        muster(&armies[way], way, units);
    for (int round = 0; round < 60; round++) {
        int hidden = random_below(UNITS), hidden_part = random_below(PARTS);
        for (int u = 0; u < UNITS; u++) {
            if (round && random_below(3))
                continue;
            shuffle(&units[u]);
            for (Way way = 0; way < WAYS; way++)
                tell(&armies[way], u);
        }
        for (Way way = 0; way < WAYS; way++)
            OK(picket_entity_set_visible(armies[way].world, armies[way].ids[hidden][hidden_part],
                                         round % 3));
        for (int i = 0; i < 100; i++) {
            const float at[4] = {(float)random_below(HOST_WIDTH), (float)random_below(HOST_HEIGHT),
                                 (float)random_below(HOST_WIDTH), (float)random_below(HOST_HEIGHT)};
            PicketContact found[WAYS];
            for (Way way = 0; way < WAYS; way++) {
                OK(picket_query_point(armies[way].world, NULL, at[0], at[1], 2, &found[way]));
                assert_true(found[way].part == found[0].part &&
                            found[way].entity == found[0].entity);
                assert_near(found[way].distance, found[0].distance, 1e-3);
                for (PicketBoxRule rule = 0; way && i < 3 && rule <= PICKET_BOX_VISIBLE; rule++)
                    assert_true(box_digest(&armies[way], at, rule) == box_digest(armies, at, rule));
            }
            hits[(uint32_t)found[0].part % PARTS] += found[0].part != 0;
        }
    }
    for (int part = 0; part < PARTS; part++)
        assert_true(hits[part] > 20);
    for (Way way = 0; way < WAYS; way++)
        picket_world_destroy(armies[way].world);
}

TEST(the_poser_is_asked_once_and_only_about_what_is_reached) {
    static Unit units[UNITS];
    Army army;
    PicketList list;
    muster_one_in_view(&army, units);
    assert_int_equal(part_at(&army, 20, 0), 0);
    assert_int_equal(army.asked[0], 0);
    assert_int_equal(part_at(&army, 1, 1), army.ids[0][SWORD]);
    glm_translate_x(units[0].place, -1);
    OK(picket_entities_move(army.world, army.ids[0], units[0].place[0], 0, 1));
    assert_int_equal(part_at(&army, 0, 3), army.ids[0][GEM]);
    OK(picket_pick_box(army.world, 0, 0, HOST_WIDTH, HOST_HEIGHT, PICKET_BOX_VISIBLE, &list));
    assert_true(list.count == 1 && army.asked[0] == 1 && army.asked[1] == 0);

    // The visible box has cached its rays, and must not use them for the new pose.
    OK(picket_pick_box(army.world, 78, 38, 82, 42, PICKET_BOX_VISIBLE, &list));
    assert_int_equal(list.count, 1);
    glm_translate_make(units[0].joints[1], (vec3){-2, 0, 0});
    OK(picket_world_poses_changed(army.world));
    OK(picket_pick_box(army.world, 78, 38, 82, 42, PICKET_BOX_VISIBLE, &list));
    assert_true(list.count == 0 && army.asked[0] == 2);
    picket_world_destroy(army.world);
}

static PicketSelector *asking_selector;

static const float *misbehave(void *context, PicketEntity entity) {
    Army *army = context;
    PicketWorld *world = army->world;
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = host_entity(0, 0, 0, 0);
    const PicketStatus refusals[] = {
        picket_entity_remove(world, entity),
        picket_entity_move(world, entity, options.matrix),
        picket_entity_add(world, &options, &(PicketEntity){0}),
        picket_mesh_create(world, &box, &options.mesh),
        picket_pick_point(world, 80, 60, 0, &(PicketHit){0}),
        picket_select(world, PICKET_SELECT_ADD, &entity, 1),
        picket_selector_pointer(asking_selector, PICKET_POINTER_CANCEL, 0, 0, 0, 0),
        picket_world_poses_changed(world),
        picket_world_set_poser(world, NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_int_equal(refusals[i], PICKET_ERROR_IN_USE);
    picket_select_all(world);
    picket_selector_destroy(asking_selector);
    picket_world_destroy(world);
    army->units[0].joints[1][2][1] = NAN;
    return army->asked[0]++ ? NULL : army->units[0].joints[0][0];
}

TEST(a_poser_that_misbehaves_gives_the_bind_pose_and_harms_nothing) {
    static Unit units[UNITS];
    Army army;
    muster_one_in_view(&army, units);
    OK(picket_selector_create(army.world, NULL, &asking_selector));
    OK(picket_world_set_poser(army.world, misbehave, &army));
    for (int round = 0; round < 2; round++) {
        OK(picket_selector_pointer(asking_selector, PICKET_POINTER_DOWN, 80, 60, 0, 0));
        assert_int_equal(part_at(&army, 0, 1), army.ids[0][SWORD]);
        assert_int_equal(army.asked[0], round + 1);
        assert_false(picket_is_selected(army.world, army.ids[1][BODY]));
        OK(picket_world_poses_changed(army.world));
    }
    picket_selector_destroy(asking_selector);
    picket_world_destroy(army.world);
}

TEST(a_part_stays_where_it_was_when_it_is_let_go_and_is_gone_when_scaled_to_nothing) {
    static Unit units[UNITS];
    Army army;
    muster_one_in_view(&army, units);
    const PicketEntity *ids = army.ids[0];
    glm_scale_make(units[0].joints[1], (vec3){0, 0, 0});
    assert_true(part_at(&army, 0, 1) == 0 && part_at(&army, 0, 3) == 0);
    glm_translate_make(units[0].joints[1], (vec3){2, 0, 0});
    OK(picket_world_poses_changed(army.world));
    assert_int_equal(part_at(&army, 2, 1), ids[SWORD]);

    OK(picket_world_poses_changed(army.world));
    OK(picket_entity_remove(army.world, ids[BODY]));
    assert_int_equal(army.asked[0], 2);
    assert_true(part_at(&army, 2, 1) == ids[SWORD] && part_at(&army, 2, 3) == ids[GEM]);
    OK(picket_entity_move(army.world, ids[SWORD], host_entity(0, -9, 0, 0).matrix));
    assert_int_equal(part_at(&army, -9, 2), ids[GEM]);
    OK(picket_entity_set_owner(army.world, ids[GEM], ids[SWORD]));
    OK(picket_entity_move(army.world, ids[SWORD], host_entity(0, 9, 0, 0).matrix));
    assert_int_equal(part_at(&army, -9, 2), ids[GEM]);

    // A rider that is posed on demand, on a mount that is not.
    OK(picket_entity_move(army.world, army.ids[1][BODY], host_entity(0, 0, 5, 0).matrix));
    OK(picket_entity_attach(army.world, army.ids[1][BODY], ids[SWORD], -1));
    assert_int_equal(part_at(&army, 10, 6), army.ids[1][SWORD]);
    picket_world_destroy(army.world);
}

TEST(bad_arguments_change_nothing) {
    static Unit units[UNITS];
    Army army;
    muster_one_in_view(&army, units);
    PicketWorld *world = army.world;
    const PicketEntity *ids = army.ids[0];
    PicketEntityOptions moves[2] = {host_entity(0, 9, 0, 0), host_entity(0, NAN, 0, 0)};
    const PicketStatus refusals[] = {
        picket_entity_attach(world, ids[BODY], ids[GEM], -1),
        picket_entity_attach(world, ids[GEM], ids[BODY], -2),
        picket_entity_pose_on_demand(world, ids[BODY], 1, LOW, HIGH),
        picket_entity_pose_on_demand(world, ids[BODY], JOINTS, HIGH, LOW),
        picket_entity_pose_on_demand(world, ids[BODY], JOINTS, NULL, HIGH),
        picket_entities_move(world, ids, moves[0].matrix, 66, 1),
        picket_entities_move(world, ids, moves[0].matrix, 4, 1)};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_int_equal(refusals[i], PICKET_ERROR_ARGUMENT);
    assert_int_equal(picket_entities_move(world, ids, moves[0].matrix, sizeof moves[0], 2),
                     PICKET_ERROR_ARGUMENT);
    assert_has(picket_world_error(world), "at index 1: the matrix");
    assert_int_equal(part_at(&army, 1, 1), ids[SWORD]);
    picket_world_destroy(world);
}

TEST(running_out_of_memory_is_returned_and_survived) {
    for (long nth = 0; nth == 0 || allocations_made > allocation_to_fail; nth++) {
        Army army = {0};
        PicketMeshOptions box = host_box();
        PicketEntityOptions options = host_entity(0, 1, 0, 0);
        PicketEntity *ids = army.ids[0];
        allocation_to_fail = allocations_made + nth;
        RETRY_ONCE(picket_world_create(&army.world));
        RETRY_ONCE(picket_mesh_create(army.world, &box, &options.mesh));
        RETRY_ONCE(picket_entity_add(army.world, &options, &ids[0]));
        RETRY_ONCE(picket_entity_add(army.world, &options, &ids[1]));
        RETRY_ONCE(picket_entity_attach(army.world, ids[1], ids[0], 0));
        RETRY_ONCE(picket_entity_pose_on_demand(army.world, ids[0], 1, LOW, HIGH));
        RETRY_ONCE(picket_entities_move(army.world, ids, options.matrix, 0, 1));
        RETRY_ONCE(
            picket_pick_ray(army.world, (float[]){0, 0, 9}, (float[]){0, 0, -1}, &(PicketHit){0}));
        assert_int_equal(part_at(&army, 2, 0), ids[1]);
        picket_world_destroy(army.world);
    }
    allocation_to_fail = -1;
}

RUN_TESTS(T(every_query_agrees_with_a_host_that_places_the_parts_itself),
          T(the_poser_is_asked_once_and_only_about_what_is_reached),
          T(a_poser_that_misbehaves_gives_the_bind_pose_and_harms_nothing),
          T(a_part_stays_where_it_was_when_it_is_let_go_and_is_gone_when_scaled_to_nothing),
          T(bad_arguments_change_nothing), T(running_out_of_memory_is_returned_and_survived))
