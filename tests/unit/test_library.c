// picket.h without any OpenGL.
#include "../support/allocations.h"
#include "../support/host.h"

typedef struct {
    PicketWorld *world;
    PicketMesh box;
} Host;

static Host open_host(void) {
    Host host = {0};
    PicketMeshOptions box = host_box();
    OK(picket_world_create(&host.world));
    OK(picket_mesh_create(host.world, &box, &host.box));
    return host;
}

static PicketEntity add(const Host *host, float x, float y, float z) {
    PicketEntityOptions options = host_entity(host->box, x, y, z);
    PicketEntity entity = 0;
    OK(picket_entity_add(host->world, &options, &entity));
    return entity;
}

static PicketHit pick(const Host *host, float x, float y, float tolerance) {
    PicketHit hit;
    OK(picket_pick_point(host->world, x, y, tolerance, &hit));
    return hit;
}

TEST(points_rays_and_boxes_follow_either_kind_of_camera) {
    for (int perspective = 0; perspective < 2; perspective++) {
        Host host = open_host();
        PicketEntity front = add(&host, 2, 1, -0.5f), behind = add(&host, 2, 1, -1.6f);
        add(&host, 0, 0, -16); // past the far plane
        add(&host, 0, 0, 6);   // behind the camera
        OK(host_set_camera(host.world, perspective));
        PicketHit hit = pick(&host, 119.5f, 39.5f, 0);
        assert_int_equal(hit.entity, front);
        assert_near(vec3_length(vec3_sub(vec3_from(hit.position), (Vec3){2, 1, 0})), 0, 1e-5);
        assert_int_equal(pick(&host, 129, 39, 0).entity, front);
        assert_int_equal(pick(&host, 130, 39, 0).entity, 0);
        assert_int_equal(pick(&host, 133, 39, 4).entity, front);
        assert_int_equal(pick(&host, 134, 39, 4).entity, 0);
        assert_int_equal(pick(&host, 80, 60, 0).entity, 0);

        PicketList list;
        OK(picket_pick_box(host.world, 115, 45, 113, 43, PICKET_BOX_THROUGH, &list));
        assert_int_equal(list.count, 2);
        OK(picket_pick_box(host.world, 115, 45, 113, 43, PICKET_BOX_VISIBLE, &list));
        assert_true(list.count == 1 && list.entities[0] == front);
        OK(picket_pick_box(host.world, 70, 55, 90, 70, PICKET_BOX_THROUGH, &list));
        assert_int_equal(list.count, 0);
        OK(picket_pick_ray(host.world, (float[]){2, 1, -9}, (float[]){0, 0, 3}, &hit));
        assert_int_equal(hit.entity, behind);
        assert_near(hit.distance, 6.9, 1e-5);
        picket_world_destroy(host.world);
    }
}

TEST(a_stale_id_finds_nothing_even_when_its_slot_is_used_again) {
    Host host = open_host();
    PicketEntity old = add(&host, 0, 0, 0);
    OK(host_set_camera(host.world, true));
    OK(picket_select(host.world, PICKET_SELECT_ADD, &old, 1));
    assert_int_equal(pick(&host, 80, 60, 0).entity, old);
    assert_int_equal(picket_mesh_destroy(host.world, host.box), PICKET_ERROR_IN_USE);
    OK(picket_entity_remove(host.world, old));
    assert_int_equal(pick(&host, 80, 60, 0).entity, 0);

    PicketEntity fresh = add(&host, 0, 0, 0), both[] = {fresh, old};
    assert_true(fresh != old && picket_entity_exists(host.world, fresh) &&
                !picket_entity_exists(host.world, old));
    assert_int_equal(picket_entity_remove(host.world, old), PICKET_ERROR_STALE_ID);
    assert_int_equal(picket_select(host.world, PICKET_SELECT_ADD, both, 2), PICKET_ERROR_STALE_ID);
    assert_false(picket_is_selected(host.world, fresh) || picket_is_selected(host.world, old));

    OK(picket_entity_remove(host.world, fresh));
    OK(picket_mesh_destroy(host.world, host.box));
    PicketEntityOptions options = host_entity(host.box, 0, 0, 0);
    assert_int_equal(picket_entity_add(host.world, &options, &fresh), PICKET_ERROR_STALE_ID);
    assert_int_equal(pick(&host, 80, 60, 0).entity, 0);
    picket_world_destroy(host.world);
}

TEST(an_id_of_the_wrong_type_is_stale_in_every_call) {
    Host host = open_host();
    PicketWorld *world = host.world;
    PicketMesh mesh = host.box;
    PicketEntity entity = add(&host, 0, 0, 0), other = add(&host, 2, 0, 0);
    PicketEntityOptions options = host_entity(entity, 0, 0, 0);
    picket_select_all(world);
    assert_false(picket_entity_exists(world, mesh) || picket_is_selected(world, mesh));
    const PicketStatus refusals[] = {
        picket_entity_move(world, mesh, options.matrix),
        picket_entity_set_pose(world, mesh, NULL, 0),
        picket_entity_set_mesh(world, mesh, mesh),
        picket_entity_set_owner(world, mesh, other),
        picket_entity_set_owner(world, other, mesh),
        picket_entity_set_visible(world, mesh, false),
        picket_entity_set_layers(world, mesh, 0),
        picket_entity_set_selectable(world, mesh, false),
        picket_entity_set_outline_color(world, mesh, 0),
        picket_entity_set_kind(world, mesh, 1),
        picket_entity_set_priority(world, mesh, 1),
        picket_select(world, PICKET_SELECT_REMOVE, &mesh, 1),
        picket_entity_remove(world, mesh),
        picket_entity_add(world, &options, &(PicketEntity){0}),
        picket_entity_set_mesh(world, entity, entity),
        picket_mesh_set_skin(world, entity, (uint16_t[32]){0}, (float[32]){0}, 1),
        host_skin_box(world, entity),
        picket_mesh_update(world, entity, host_box().positions, 0),
        picket_mesh_destroy(world, entity)};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_int_equal(refusals[i], PICKET_ERROR_STALE_ID);
    assert_int_equal(picket_entity_remove(world, mesh), PICKET_ERROR_STALE_ID);
    assert_has(picket_world_error(world), "a mesh, not an entity");
    assert_int_equal(picket_mesh_destroy(world, entity), PICKET_ERROR_STALE_ID);
    assert_has(picket_world_error(world), "an entity, not a mesh");

    PicketQuery query = picket_query();
    PicketContact contact;
    query.ignore = mesh;
    OK(picket_query_ray(world, &query, (float[]){0, 0, 5}, (float[]){0, 0, -1}, &contact));
    assert_true(contact.entity == entity && picket_is_selected(world, entity));
    picket_world_destroy(world);
}

TEST(the_selection_changes_as_asked_and_unselectables_only_block) {
    Host host = open_host();
    PicketEntityOptions options = host_entity(host.box, 0, 0, 2);
    options.user = &host;
    PicketEntity ids[] = {add(&host, 0, 0, 0), add(&host, 3, 0, 0), 0, 0};
    OK(picket_entity_add(host.world, &options, &ids[2]));
    assert_ptr_equal(picket_entity_user(host.world, ids[2]), &host);
    picket_select_all(host.world);
    OK(picket_entity_set_selectable(host.world, ids[2], false));
    OK(picket_select(host.world, PICKET_SELECT_TOGGLE, ids + 1, 3));
    PicketList list;
    OK(picket_selected(host.world, &list));
    assert_true(list.count == 1 && list.entities[0] == ids[0]);
    OK(host_set_camera(host.world, true));
    assert_int_equal(pick(&host, 80, 60, 4).entity, ids[2]);
    OK(picket_entity_move(host.world, ids[2], host_entity(0, 0, 9, 0).matrix));
    assert_int_equal(pick(&host, 80, 60, 4).entity, ids[0]);
    picket_select_none(host.world);
    assert_false(picket_is_selected(host.world, ids[0]));
    picket_world_destroy(host.world);
}

TEST(a_cut_out_mesh_is_seen_through) {
    const float vertices[][5] = {{-1, -1, 0, 0, 0}, {3, -1, 0, 2, 0}, {-1, 3, 0, 0, 2}};
    const uint8_t pixels[] = {9, 9, 9, 255, 9, 9, 9, 0};
    PicketMeshOptions fence = picket_mesh_options();
    fence.positions = vertices[0];
    fence.uvs = vertices[0] + 3;
    fence.position_stride = fence.uv_stride = sizeof vertices[0];
    fence.vertex_count = 3;
    fence.cutout_pixels = pixels;
    fence.cutout_width = 2;
    fence.cutout_height = 1;
    Host host = open_host();
    OK(picket_mesh_create(host.world, &fence, &host.box));
    PicketEntity entity = add(&host, 0, 0, 0);
    OK(host_set_camera(host.world, false));
    assert_int_equal(pick(&host, 79, 65, 0).entity, entity);
    assert_int_equal(pick(&host, 80, 65, 0).entity, 0);
    picket_world_destroy(host.world);
}

TEST(bad_arguments_are_returned_not_fatal) {
    Host host = open_host();
    PicketHit hit;
    PicketEntity entity = add(&host, 0, 0, 0);
    PicketMesh mesh = 0;
    float view[16], projection[16], zeros[16] = {0};
    host_matrices(true, view, projection);
    PicketMeshOptions broken = host_box();
    broken.vertex_count = 7;
    assert_int_equal(picket_pick_point(host.world, 0, 0, 0, &hit), PICKET_ERROR_NO_CAMERA);
    const PicketStatus refusals[] = {
        picket_world_create(NULL),
        picket_mesh_create(host.world, &broken, &mesh),
        picket_entity_add(NULL, NULL, NULL),
        picket_entity_move(host.world, entity, zeros),
        picket_entity_move(host.world, entity, projection),
        picket_entity_move(host.world, entity, host_entity(0, NAN, 0, 0).matrix),
        picket_entity_set_outline_color(host.world, entity, 0x1000000),
        picket_camera_set(host.world, zeros, projection, 9, 9),
        picket_camera_set(host.world, view, zeros, 9, 9),
        picket_camera_set(host.world, view, projection, 0, 9),
        picket_pick_point(host.world, NAN, 0, 0, &hit),
        picket_pick_ray(host.world, zeros, zeros, &hit),
        picket_select(host.world, (PicketSelect)9, &entity, 1),
        picket_outliner_draw(NULL, NULL)};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        assert_int_equal(refusals[i], PICKET_ERROR_ARGUMENT);
    assert_string_equal(picket_version(), PICKET_VERSION);
    assert_string_not_equal(picket_status_text(PICKET_ERROR_MEMORY), picket_status_text(PICKET_OK));
    picket_world_destroy(host.world);
}

TEST(a_ray_from_absurdly_far_misses_and_a_mesh_index_is_used_again) {
    Host host = open_host();
    PicketMeshOptions box = host_box();
    PicketMesh old = host.box;
    PicketHit hit;
    PicketEntity entity = add(&host, 0, 0, 0);
    OK(picket_pick_ray(host.world, (float[]){1e37f, 1e37f, 1e37f}, (float[]){-1, -1, -1.1f}, &hit));
    assert_int_equal(hit.entity, 0);
    OK(picket_entity_remove(host.world, entity));
    OK(picket_mesh_destroy(host.world, old));
    box.index_count = 6; // the front alone
    OK(picket_mesh_create(host.world, &box, &host.box));
    assert_int_equal((uint32_t)host.box, (uint32_t)old);
    assert_int_equal(picket_mesh_destroy(host.world, old), PICKET_ERROR_STALE_ID);
    entity = add(&host, 0, 0, 0);
    OK(picket_pick_ray(host.world, (float[]){0, 0, 5}, (float[]){0, 0, -1}, &hit));
    assert_int_equal(hit.entity, entity);
    OK(picket_pick_ray(host.world, (float[]){5, 0, 0}, (float[]){-1, 0, 0}, &hit));
    assert_int_equal(hit.entity, 0);
    picket_world_destroy(host.world);
}

// Only one allocation fails, so a second try must succeed, as if the first had never been made.
#define RETRY(call) (refused += (call) == PICKET_ERROR_MEMORY ? (OK(call), 1) : 0)

TEST(running_out_of_memory_anywhere_is_returned_and_survived) {
    int refused = 0;
    for (long nth = 0; nth == 0 || allocations_made > allocation_to_fail; nth++) {
        allocation_to_fail = allocations_made + nth;
        Host host = {0};
        PicketMeshOptions box = host_box();
        PicketList list;
        RETRY(picket_world_create(&host.world));
        RETRY(picket_mesh_create(host.world, &box, &host.box));
        OK(host_set_camera(host.world, false));
        for (int i = 0; i < 100; i++) {
            PicketEntityOptions options =
                host_entity(host.box, 0.06f * (float)i - 3, 0, -0.1f * (float)i);
            PicketEntity entity = 0;
            RETRY(picket_entity_add(host.world, &options, &entity));
            if (i % 33 == 0)
                RETRY(picket_pick_box(host.world, 0, 0, 159, 119, PICKET_BOX_VISIBLE, &list));
        }
        RETRY(picket_select(host.world, PICKET_SELECT_REPLACE, list.entities, list.count));
        RETRY(picket_selected(host.world, &list));
        assert_int_equal(list.count, 100);
        picket_world_destroy(host.world);
    }
    allocation_to_fail = -1;
    assert_true(refused > 40);
}

static PicketGlFunction load_nothing(const char *name) {
    (void)name;
    return NULL;
}

TEST(a_failure_names_its_cause) {
    Host host = open_host();
    PicketMeshOptions box = host_box();
    PicketOutliner *outliner = NULL;
    assert_string_equal(picket_world_error(host.world), "");
    box.vertex_count = 6;
    assert_int_equal(picket_mesh_create(host.world, &box, &(PicketMesh){0}), PICKET_ERROR_ARGUMENT);
    assert_string_equal(picket_world_error(host.world), "index 2 is 7, and there are 6 vertices");
    assert_int_equal(picket_entity_move(host.world, add(&host, 0, 0, 0), (float[16]){[15] = 1}),
                     PICKET_ERROR_ARGUMENT);
    assert_has(picket_world_error(host.world), "no inverse");
    assert_int_equal(picket_outliner_create(host.world, load_nothing, &outliner),
                     PICKET_ERROR_GRAPHICS);
    assert_has(picket_world_error(host.world), "the loader finds no OpenGL functions");
    picket_world_destroy(host.world);
}

static PicketEntity pick_at_x(const Host *host, float x) {
    PicketHit hit;
    OK(picket_pick_ray(host->world, (float[]){x, 0.1f, 9}, (float[]){0, 0, -1}, &hit));
    return hit.entity;
}

TEST(an_entity_is_picked_in_its_pose_and_keeps_that_for_a_like_mesh) {
    Host host = open_host();
    PicketEntity unit = add(&host, 0, 0, 0), other = add(&host, 10, 0, 0);
    assert_int_equal(host_stretch(host.world, unit, 2), PICKET_ERROR_ARGUMENT);
    assert_has(picket_world_error(host.world), "no skin");
    OK(host_skin_box(host.world, host.box));
    OK(host_stretch(host.world, unit, 2));
    assert_true(pick_at_x(&host, 2.4f) == unit && pick_at_x(&host, -0.4f) == unit &&
                !pick_at_x(&host, 2.6f));
    assert_true(pick_at_x(&host, 10.4f) == other && !pick_at_x(&host, 10.6f));

    PicketMeshOptions options = host_box();
    PicketMesh front = 0;
    options.index_count = 6;
    OK(picket_mesh_create_16(host.world, &options, (uint16_t[]){4, 5, 7, 4, 7, 6}, &front));
    OK(picket_entity_set_mesh(host.world, unit, front));
    assert_true(pick_at_x(&host, 0.4f) == unit && !pick_at_x(&host, 2.4f));
    OK(host_skin_box(host.world, front));
    assert_int_equal(pick_at_x(&host, 2.4f), unit);
    OK(picket_entity_set_pose(host.world, unit, NULL, 0));
    assert_int_equal(pick_at_x(&host, 2.4f), 0);
    picket_world_destroy(host.world);
}

TEST(a_deformed_mesh_is_picked_as_it_is_now_and_a_bad_one_changes_nothing) {
    Host host = open_host();
    PicketEntity unit = add(&host, 0, 0, 0);
    float corners[8][4];
    for (int width = 1; width < 9; width++) {
        for (int i = 0; i < 24; i++)
            corners[i / 3][i % 3] = host_box().positions[i] * (i % 3 ? 1 : (float)(2 * width));
        OK(picket_mesh_update(host.world, host.box, corners[0], sizeof corners[0]));
        corners[0][0] = 0;
        corners[7][0] = NAN;
        assert_int_equal(picket_mesh_update(host.world, host.box, corners[0], sizeof corners[0]),
                         PICKET_ERROR_ARGUMENT);
        assert_true(pick_at_x(&host, 0.1f - (float)width) == unit &&
                    !pick_at_x(&host, (float)width + 0.1f));
    }
    picket_world_destroy(host.world);
}

static size_t count_in_box(const Host *host, PicketBoxRule rule) {
    PicketList list;
    OK(picket_pick_box(host->world, 0, 0, HOST_WIDTH, HOST_HEIGHT, rule, &list));
    return list.count;
}

TEST(parts_are_one_unit_until_their_owner_goes) {
    Host host = open_host();
    PicketWorld *world = host.world;
    PicketEntity hull = add(&host, 0, 0, 0), turret = add(&host, 1, 0, 0),
                 gun = add(&host, 2, 0, 0), flag = add(&host, 3, 0, 0);
    PicketList list;
    OK(host_set_camera(world, true));
    picket_select_all(world);
    OK(picket_entity_set_owner(world, gun, turret));
    OK(picket_entity_set_owner(world, flag, turret));
    OK(picket_entity_set_owner(world, turret, hull));
    assert_int_equal(picket_entity_set_owner(world, hull, gun), PICKET_ERROR_ARGUMENT);
    assert_true(pick_at_x(&host, 2) == hull && count_in_box(&host, PICKET_BOX_THROUGH) == 1 &&
                count_in_box(&host, PICKET_BOX_VISIBLE) == 1);
    OK(picket_select(world, PICKET_SELECT_TOGGLE, (PicketEntity[]){gun, flag}, 2));
    assert_false(picket_is_selected(world, hull));
    picket_select_all(world);
    OK(picket_selected(world, &list));
    assert_true(list.count == 1 && list.entities[0] == hull && picket_is_selected(world, gun));

    OK(picket_entity_remove(world, turret));
    assert_true(pick_at_x(&host, 2) == hull && pick_at_x(&host, 3) == hull);
    OK(picket_entity_remove(world, hull));
    assert_true(pick_at_x(&host, 2) == gun && count_in_box(&host, PICKET_BOX_THROUGH) == 2 &&
                !picket_is_selected(world, gun));
    picket_world_destroy(world);
}

TEST(the_invisible_and_its_parts_block_nothing_and_stay_selected) {
    Host host = open_host();
    PicketEntity behind = add(&host, 0, 0, -2), unit = add(&host, 2, 0, 0),
                 part = add(&host, 0, 0, 0);
    OK(host_set_camera(host.world, true));
    OK(picket_entity_set_owner(host.world, part, unit));
    picket_select_all(host.world);
    assert_true(pick_at_x(&host, 0) == unit && count_in_box(&host, PICKET_BOX_VISIBLE) == 1);
    OK(picket_entity_set_visible(host.world, part, false));
    assert_true(pick_at_x(&host, 0) == behind && count_in_box(&host, PICKET_BOX_VISIBLE) == 2);
    OK(picket_entity_set_visible(host.world, unit, false));
    OK(picket_entity_set_visible(host.world, part, true));
    assert_true(pick_at_x(&host, 0) == behind && count_in_box(&host, PICKET_BOX_THROUGH) == 1 &&
                picket_is_selected(host.world, unit));
    OK(picket_entity_set_visible(host.world, unit, true));
    assert_int_equal(pick_at_x(&host, 0), unit);
    picket_world_destroy(host.world);
}

TEST(a_query_chooses_by_layer_ignores_a_unit_and_names_the_part_and_the_normal) {
    enum { GROUND = 2, RED = 4 };
    Host host = open_host();
    PicketEntity shooter = add(&host, 0, 2, 0), gun = add(&host, 0, 1, 0),
                 enemy = add(&host, 3, 0, 0), arm = add(&host, 0, 0, 0),
                 ground = add(&host, 0, -2, 0);
    PicketQuery query = picket_query();
    PicketContact contact;
    const float origin[3] = {0, 9, 0.1f}, down[3] = {0, -2, 0};
    OK(picket_entity_set_owner(host.world, gun, shooter));
    OK(picket_entity_set_owner(host.world, arm, enemy));
    OK(picket_entity_set_layers(host.world, enemy, RED));
    OK(picket_entity_set_layers(host.world, ground, GROUND));
    query.ignore = shooter;
    OK(picket_query_ray(host.world, &query, origin, down, &contact));
    assert_true(contact.entity == enemy && contact.part == arm && contact.normal[1] == 1 &&
                contact.distance == 8.5f);
    query.layers = GROUND;
    OK(picket_query_ray(host.world, &query, origin, down, &contact));
    assert_true(contact.entity == ground && contact.position[1] == -1.5f);
    query.max_distance = 10;
    OK(picket_query_ray(host.world, &query, origin, down, &contact));
    assert_int_equal(contact.entity, 0);
    assert_int_equal(pick_at_x(&host, 0), enemy);
    picket_world_destroy(host.world);
}

TEST(a_box_by_its_own_camera_takes_one_team_and_the_rest_still_block) {
    Host host = open_host();
    PicketEntity open = add(&host, 2, 0, 0), covered = add(&host, 0, 0, -2),
                 wall = add(&host, 0, 0, 0);
    PicketQuery query = picket_query();
    PicketList list;
    PicketContact contact;
    float view[16], projection[16];
    host_matrices(true, view, projection);
    query.camera = (PicketCamera){view, projection, HOST_WIDTH, HOST_HEIGHT};
    query.targets = 2;
    OK(picket_entity_set_layers(host.world, open, 2));
    OK(picket_entity_set_layers(host.world, covered, 6));
    OK(picket_query_box(host.world, &query, 0, 0, 159, 119, PICKET_BOX_VISIBLE, &list));
    assert_true(list.count == 1 && list.entities[0] == open);
    OK(picket_query_point(host.world, &query, 80, 60, 4, &contact));
    assert_true(contact.entity == wall && contact.normal[2] == 1);
    query.layers = 2;
    OK(picket_query_box(host.world, &query, 0, 0, 159, 119, PICKET_BOX_VISIBLE, &list));
    assert_int_equal(list.count, 2);
    picket_world_destroy(host.world);
}

TEST(a_normal_is_on_the_side_that_was_hit_from_inside_and_on_a_mirrored_entity) {
    Host host = open_host();
    PicketMeshOptions two_sided = host_box();
    two_sided.two_sided = true;
    OK(picket_mesh_create(host.world, &two_sided, &host.box));
    PicketEntity box = add(&host, 0, 0, 0);
    PicketQuery query = picket_query();
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        PicketEntityOptions options = host_entity(host.box, 0, 0, 0);
        options.matrix[0] = mirrored ? -1 : 1;
        OK(picket_entity_move(host.world, box, options.matrix));
        for (int inside = 0; inside < 2; inside++) {
            const float origin[3] = {0.2f, inside ? 0 : 9, 0.1f}, down[3] = {0, -1, 0};
            PicketContact contact;
            OK(picket_query_ray(host.world, &query, origin, down, &contact));
            assert_near(contact.position[1], inside ? -0.5 : 0.5, 1e-6);
            assert_near(contact.normal[1], 1, 1e-6);
        }
    }
    picket_world_destroy(host.world);
}

TEST(a_new_entity_does_not_inherit_the_pose_of_a_removed_one) {
    Host host = open_host();
    OK(host_skin_box(host.world, host.box));
    PicketEntity removed = add(&host, 0, 0, 0);
    OK(host_stretch(host.world, removed, 2));
    assert_int_equal(pick_at_x(&host, 2.4f), removed);
    OK(picket_entity_remove(host.world, removed));
    // Setting a mesh applies whatever pose the entity holds.
    PicketEntity newcomer = add(&host, 0, 0, 0);
    OK(picket_entity_set_mesh(host.world, newcomer, host.box));
    assert_int_equal(pick_at_x(&host, 0.4f), newcomer);
    assert_int_equal(pick_at_x(&host, 2.4f), 0);
    picket_world_destroy(host.world);
}

RUN_TESTS(T(a_ray_from_absurdly_far_misses_and_a_mesh_index_is_used_again),
          T(points_rays_and_boxes_follow_either_kind_of_camera),
          T(a_stale_id_finds_nothing_even_when_its_slot_is_used_again),
          T(an_id_of_the_wrong_type_is_stale_in_every_call),
          T(the_selection_changes_as_asked_and_unselectables_only_block),
          T(a_cut_out_mesh_is_seen_through), T(bad_arguments_are_returned_not_fatal),
          T(running_out_of_memory_anywhere_is_returned_and_survived), T(a_failure_names_its_cause),
          T(an_entity_is_picked_in_its_pose_and_keeps_that_for_a_like_mesh),
          T(a_deformed_mesh_is_picked_as_it_is_now_and_a_bad_one_changes_nothing),
          T(parts_are_one_unit_until_their_owner_goes),
          T(the_invisible_and_its_parts_block_nothing_and_stay_selected),
          T(a_query_chooses_by_layer_ignores_a_unit_and_names_the_part_and_the_normal),
          T(a_box_by_its_own_camera_takes_one_team_and_the_rest_still_block),
          T(a_normal_is_on_the_side_that_was_hit_from_inside_and_on_a_mirrored_entity),
          T(a_new_entity_does_not_inherit_the_pose_of_a_removed_one))
