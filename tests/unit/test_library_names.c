// picket.h's names, and its ways from the world to the screen.
#include "../support/host.h"

#include <stdio.h>
#include <string.h>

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

TEST(a_name_is_unique_until_its_entity_gives_it_up) {
    Host host = open_host();
    PicketWorld *world = host.world;
    PicketEntity first = add(&host, 0, 0, 0), second = add(&host, 2, 0, 0);
    assert_null(picket_entity_name(world, first));
    OK(picket_entity_set_name(world, first, "tank %s"));
    OK(picket_entity_set_name(world, first, picket_entity_name(world, first)));
    assert_int_equal(picket_entity_set_name(world, second, "tank %s"), PICKET_ERROR_IN_USE);
    assert_non_null(strstr(picket_world_error(world), "'tank %s'"));
    assert_int_equal(picket_entity_find(world, "tank %s"), first);

    const char *const refused[] = {"none", "two\nlines", "\xff"};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_int_equal(picket_entity_set_name(world, first, refused[i]), PICKET_ERROR_ARGUMENT);
    assert_string_equal(picket_entity_name(world, first), "tank %s");

    OK(picket_entity_remove(world, first));
    assert_int_equal(picket_entity_find(world, "tank %s"), 0);
    assert_null(picket_entity_name(world, add(&host, 0, 0, 0)));
    OK(picket_entity_set_name(world, second, "tank %s"));
    OK(picket_entity_set_name(world, second, NULL));
    assert_int_equal(picket_entity_find(world, "tank %s"), 0);
    picket_world_destroy(world);
}

TEST(many_names_survive_growth_and_removals) {
    enum { COUNT = 3000 };
    static PicketEntity entities[COUNT];
    Host host = open_host();
    char name[32];
    for (int i = 0; i < COUNT; i++) {
        snprintf(name, sizeof name, "unit-%d", i);
        entities[i] = add(&host, 0, 0, 0);
        OK(picket_entity_set_name(host.world, entities[i], name));
    }
    for (int i = 0; i < COUNT; i += 3)
        OK(picket_entity_remove(host.world, entities[i]));
    for (int i = 0; i < COUNT; i++) {
        snprintf(name, sizeof name, "unit-%d", i);
        assert_int_equal(picket_entity_find(host.world, name), i % 3 ? entities[i] : 0);
    }
    picket_world_destroy(host.world);
}

TEST(a_screen_point_picks_its_entity_or_names_what_hides_it) {
    for (int perspective = 0; perspective < 2; perspective++) {
        Host host = open_host();
        PicketEntity front = add(&host, 0, 0, 0), peeping = add(&host, 0.3f, 0, -1.1f),
                     hidden = add(&host, 0, 0, -3), away = add(&host, 90, 0, 0);
        PicketScreenPoint point;
        PicketHit hit;
        assert_int_equal(picket_entity_screen_point(host.world, NULL, front, &point),
                         PICKET_ERROR_NO_CAMERA);
        OK(host_set_camera(host.world, perspective));
        OK(picket_entity_screen_point(host.world, NULL, peeping, &point));
        OK(picket_pick_point(host.world, point.x, point.y, 0, &hit));
        assert_true(point.shows && hit.entity == peeping);
        OK(picket_entity_screen_point(host.world, NULL, hidden, &point));
        assert_true(!point.shows && point.blocker == front);
        OK(picket_entity_screen_point(host.world, NULL, away, &point));
        assert_true(!point.shows && !point.blocker);

        // A unit shows if any part of it does.
        OK(picket_entity_set_owner(host.world, add(&host, -2, 1, 0), hidden));
        OK(picket_entity_screen_point(host.world, NULL, hidden, &point));
        OK(picket_pick_point(host.world, point.x, point.y, 0, &hit));
        assert_true(point.shows && hit.entity == hidden);
        picket_world_destroy(host.world);
    }
}

TEST(a_place_projects_to_the_point_that_picks_it) {
    Host host = open_host();
    PicketScreenPoint point;
    OK(host_set_camera(host.world, true));
    OK(picket_project(host.world, NULL, (float[]){2, 1, 0}, &point));
    assert_true(point.shows);
    assert_near(point.x, 119.5, 1e-3);
    assert_near(point.y, 39.5, 1e-3);
    OK(picket_project(host.world, NULL, (float[]){5, 0, 0}, &point));
    assert_true(!point.shows && point.x > HOST_WIDTH);
    OK(picket_project(host.world, NULL, (float[]){0, 0, 9}, &point));
    assert_true(!point.shows && point.x == 0);
    assert_int_equal(picket_project(host.world, NULL, (float[]){NAN, 0, 0}, &point),
                     PICKET_ERROR_ARGUMENT);
    picket_world_destroy(host.world);
}

RUN_TESTS(T(a_name_is_unique_until_its_entity_gives_it_up),
          T(many_names_survive_growth_and_removals),
          T(a_screen_point_picks_its_entity_or_names_what_hides_it),
          T(a_place_projects_to_the_point_that_picks_it))
