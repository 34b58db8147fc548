// picket.h's selector, as a host drives it.
#include "../support/host.h"

// Three boxes of one mesh, at 40, 80 and 120 across and 60 down.
typedef struct {
    PicketWorld *world;
    PicketSelector *selector;
    PicketMesh box;
    PicketEntity units[3];
    double seconds;
} Host;

static void add(Host *host, int index) {
    PicketEntityOptions options = host_entity(host->box, (float)(2 * index - 2), 0, 0);
    OK(picket_entity_add(host->world, &options, &host->units[index]));
}

static Host open_host(bool toggles) {
    Host host = {0};
    PicketMeshOptions box = host_box();
    PicketSelectorOptions options = picket_selector_options();
    options.toggles = toggles;
    OK(picket_world_create(&host.world));
    OK(picket_mesh_create(host.world, &box, &host.box));
    for (int i = 0; i < 3; i++)
        add(&host, i);
    OK(host_set_camera(host.world, false));
    OK(picket_selector_create(host.world, &options, &host.selector));
    return host;
}

static void close_host(const Host *host) {
    picket_selector_destroy(host->selector);
    picket_world_destroy(host->world);
}

static void point(const Host *host, PicketPointerAction action, float x, unsigned modifiers) {
    OK(picket_selector_pointer(host->selector, action, x, 60, modifiers, host->seconds));
}

// A bit for each unit.
static int selected(const Host *host) {
    int bits = 0;
    for (int i = 0; i < 3; i++)
        bits |= picket_is_selected(host->world, host->units[i]) << i;
    return bits;
}

static int drag(Host *host, float from, float to, unsigned modifiers, double after) {
    host->seconds += after;
    point(host, PICKET_POINTER_DOWN, from, modifiers);
    point(host, PICKET_POINTER_UP, to, modifiers);
    return selected(host);
}

TEST(clicks_and_boxes_replace_or_toggle) {
    Host host = open_host(false);
    assert_int_equal(drag(&host, 40, 42, 0, 1), 1);
    assert_int_equal(drag(&host, 80, 80, 0, 1), 2);
    assert_int_equal(drag(&host, 120, 120, PICKET_SHIFT, 1), 6);
    assert_int_equal(drag(&host, 100, 150, PICKET_CTRL, 1), 2);
    assert_int_equal(drag(&host, 5, 5, 0, 1), 0);
    OK(picket_entity_set_priority(host.world, host.units[1], -1));
    assert_int_equal(drag(&host, 5, 150, 0, 1), 5);
    close_host(&host);
    host = open_host(true);
    assert_true(drag(&host, 40, 40, 0, 1) == 1 && drag(&host, 80, 80, 0, 1) == 3 &&
                drag(&host, 40, 40, 0, 1) == 2);
    close_host(&host);
}

TEST(a_double_click_takes_its_kind_within_the_querys_team) {
    Host host = open_host(false);
    PicketQuery query = picket_query();
    assert_true(drag(&host, 40, 40, 0, 1) == 1 && drag(&host, 40, 40, 0, 0.4) == 1 &&
                drag(&host, 40, 40, 0, 0.2) == 7);
    OK(picket_entity_set_kind(host.world, host.units[1], 0));
    assert_int_equal(drag(&host, 40, 40, PICKET_CTRL, 1), 5);
    query.targets = 1;
    OK(picket_selector_set_query(host.selector, &query));
    OK(picket_entity_set_layers(host.world, host.units[2], 2));
    assert_true(drag(&host, 40, 40, PICKET_CTRL, 1) == 1 && drag(&host, 120, 120, 0, 1) == 0);
    close_host(&host);
}

TEST(the_preview_is_what_a_release_would_take) {
    Host host = open_host(false);
    PicketPreview preview;
    point(&host, PICKET_POINTER_MOVE, 80, 0);
    OK(picket_selector_preview(host.selector, PICKET_CTRL, &preview));
    assert_true(preview.hovered == host.units[1] && preview.targets.count == 3 && !preview.has_box);
    point(&host, PICKET_POINTER_DOWN, 80, 0);
    point(&host, PICKET_POINTER_MOVE, 150, 0);
    point(&host, PICKET_POINTER_LEAVE, 0, 0);
    OK(picket_selector_preview(host.selector, 0, &preview));
    assert_true(!preview.hovered && preview.targets.count == 2 && preview.has_box &&
                preview.x0 == 80 && preview.x1 == 150);
    point(&host, PICKET_POINTER_CANCEL, 0, 0);
    OK(picket_selector_preview(host.selector, 0, &preview));
    point(&host, PICKET_POINTER_UP, 150, 0);
    assert_true(!preview.targets.count && !selected(&host));
    close_host(&host);
}

TEST(a_dead_unit_leaves_its_group_and_its_click_to_no_newcomer) {
    Host host = open_host(false);
    bool twice = true;
    picket_select_all(host.world);
    OK(picket_selector_group(host.selector, 1, PICKET_CTRL, 0, NULL));
    point(&host, PICKET_POINTER_DOWN, 80, 0);
    OK(picket_entity_remove(host.world, host.units[1]));
    add(&host, 1);
    point(&host, PICKET_POINTER_UP, 80, 0);
    assert_int_equal(selected(&host), 0);
    OK(picket_selector_group(host.selector, 1, 0, 5, &twice));
    assert_true(selected(&host) == 5 && !twice);
    OK(picket_selector_group(host.selector, 1, 0, 5.1, &twice));
    assert_true(twice);
    close_host(&host);
}

TEST(a_press_and_a_group_follow_a_unit_that_is_hidden_or_joined_to_another) {
    Host host = open_host(false);
    assert_int_equal(drag(&host, 40, 40, 0, 1), 1);
    OK(picket_selector_group(host.selector, 1, PICKET_CTRL, 0, NULL));
    host.seconds += 1;
    point(&host, PICKET_POINTER_DOWN, 40, 0);
    OK(picket_entity_set_owner(host.world, host.units[0], host.units[1]));
    point(&host, PICKET_POINTER_UP, 40, 0);
    assert_int_equal(selected(&host), 3);
    point(&host, PICKET_POINTER_DOWN, 120, 0);
    OK(picket_entity_set_visible(host.world, host.units[2], false));
    point(&host, PICKET_POINTER_UP, 120, 0);
    assert_int_equal(selected(&host), 0);
    OK(picket_selector_group(host.selector, 1, 0, 9, NULL));
    assert_int_equal(selected(&host), 3);
    close_host(&host);
}

TEST(a_mesh_in_a_freed_place_is_a_kind_of_its_own) {
    Host host = open_host(false);
    PicketMeshOptions box = host_box();
    PicketMesh wreck = 0;
    OK(picket_mesh_create(host.world, &box, &wreck));
    OK(picket_entity_set_mesh(host.world, host.units[0], wreck));
    OK(picket_entity_set_mesh(host.world, host.units[1], wreck));
    OK(picket_entity_remove(host.world, host.units[2]));
    OK(picket_mesh_destroy(host.world, host.box));
    OK(picket_mesh_create(host.world, &box, &host.box));
    add(&host, 2);
    assert_true(drag(&host, 120, 120, PICKET_CTRL, 1) == 4 &&
                drag(&host, 40, 40, PICKET_CTRL, 1) == 3);
    close_host(&host);
}

RUN_TESTS(T(clicks_and_boxes_replace_or_toggle),
          T(a_double_click_takes_its_kind_within_the_querys_team),
          T(the_preview_is_what_a_release_would_take),
          T(a_dead_unit_leaves_its_group_and_its_click_to_no_newcomer),
          T(a_press_and_a_group_follow_a_unit_that_is_hidden_or_joined_to_another),
          T(a_mesh_in_a_freed_place_is_a_kind_of_its_own))
