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

TEST(a_host_chooses_what_a_click_on_nothing_and_a_ctrl_click_do) {
    // Each row starts with units 0 and 1 selected, and gives the selection after one click.
    const struct {
        bool toggles;
        PicketEmptyClick empty;
        PicketCtrlClick ctrl;
        int on_nothing, ctrl_on_nothing, ctrl_on_selected, ctrl_on_other;
    } rows[] = {{false, PICKET_EMPTY_CLICK_DEFAULT, PICKET_CTRL_CLICK_TAKES_KIND, 0, 0, 7, 7},
                {true, PICKET_EMPTY_CLICK_DEFAULT, PICKET_CTRL_CLICK_TAKES_KIND, 3, 3, 7, 7},
                {false, PICKET_EMPTY_CLICK_KEEPS, PICKET_CTRL_CLICK_IS_PLAIN, 3, 3, 1, 4},
                {true, PICKET_EMPTY_CLICK_CLEARS, PICKET_CTRL_CLICK_IS_PLAIN, 0, 0, 2, 7},
                {false, PICKET_EMPTY_CLICK_CLEARS, PICKET_CTRL_CLICK_TOGGLES, 0, 3, 2, 7},
                {false, PICKET_EMPTY_CLICK_DEFAULT, PICKET_CTRL_CLICK_ADDS, 0, 3, 3, 7},
                {false, PICKET_EMPTY_CLICK_DEFAULT, PICKET_CTRL_CLICK_REMOVES, 0, 3, 2, 3}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Host host = open_host(rows[i].toggles);
        OK(picket_selector_set_clicks(host.selector, rows[i].empty, rows[i].ctrl));
        assert_int_equal(picket_selector_set_clicks(host.selector, 3, 0), PICKET_ERROR_ARGUMENT);
        assert_int_equal(picket_selector_set_clicks(host.selector, 0, 5), PICKET_ERROR_ARGUMENT);
        const int clicks[][3] = {{5, 0, rows[i].on_nothing},
                                 {5, PICKET_SHIFT, 3},
                                 {5, PICKET_CTRL, rows[i].ctrl_on_nothing},
                                 {40, PICKET_CTRL, rows[i].ctrl_on_selected},
                                 {120, PICKET_CTRL, rows[i].ctrl_on_other}};
        for (size_t j = 0; j < COUNT_OF(clicks); j++) {
            float x = (float)clicks[j][0];
            OK(picket_select(host.world, PICKET_SELECT_REPLACE, host.units, 2));
            assert_int_equal(drag(&host, x, x, (unsigned)clicks[j][1], 1), clicks[j][2]);
        }
        close_host(&host);
    }
}

TEST(groups_are_read_and_set_without_touching_the_selection) {
    Host host = open_host(false);
    PicketList group;
    const PicketEntity saved[] = {host.units[2], 0, host.units[0], host.units[2], host.units[1]};
    OK(picket_selector_set_group(host.selector, 9, saved, COUNT_OF(saved)));
    OK(picket_selector_get_group(host.selector, 9, &group));
    assert_true(group.count == 3 && selected(&host) == 0);
    OK(picket_selector_set_group(host.selector, 2, group.entities, group.count));
    OK(picket_entity_remove(host.world, host.units[1]));
    assert_int_equal(picket_selector_set_group(host.selector, 9, host.units, 2),
                     PICKET_ERROR_STALE_ID);
    add(&host, 1);
    OK(picket_selector_group(host.selector, 2, 0, 0, NULL));
    assert_int_equal(selected(&host), 5);
    OK(picket_entity_set_owner(host.world, host.units[0], host.units[2]));
    OK(picket_selector_get_group(host.selector, 9, &group));
    assert_true(group.count == 1 && group.entities[0] == host.units[2]);
    assert_int_equal(picket_selector_get_group(host.selector, 10, &group), PICKET_ERROR_ARGUMENT);
    assert_int_equal(group.count, 0);
    OK(picket_selector_set_group(host.selector, 9, NULL, 0));
    OK(picket_selector_get_group(host.selector, 9, &group));
    assert_int_equal(group.count, 0);
    close_host(&host);
}

TEST(adding_to_a_group_keeps_its_members_and_the_selection) {
    Host host = open_host(false);
    OK(picket_selector_set_group(host.selector, 4, host.units, 2));
    OK(picket_select(host.world, PICKET_SELECT_REPLACE, host.units + 1, 2));
    OK(picket_selector_add_to_group(host.selector, 4));
    assert_int_equal(selected(&host), 6);
    OK(picket_selector_group(host.selector, 4, 0, 0, NULL));
    assert_int_equal(selected(&host), 7);
    assert_int_equal(picket_selector_add_to_group(host.selector, 10), PICKET_ERROR_ARGUMENT);
    close_host(&host);
}

static bool has_risen(const Host *host, uint64_t *seen) {
    uint64_t before = *seen;
    return (*seen = picket_selection_version(host->world)) > before;
}

TEST(the_version_rises_only_when_the_selection_changes) {
    Host host = open_host(false);
    uint64_t seen = 0;
    assert_true(drag(&host, 5, 5, 0, 1) == 0 && !has_risen(&host, &seen));
    assert_true(drag(&host, 40, 40, 0, 1) == 1 && has_risen(&host, &seen));
    assert_true(drag(&host, 40, 40, 0, 1) == 1 && !has_risen(&host, &seen));
    assert_true(drag(&host, 80, 80, 0, 1) == 2 && has_risen(&host, &seen));
    assert_true(drag(&host, 5, 150, 0, 1) == 7 && has_risen(&host, &seen));
    assert_true(drag(&host, 150, 5, 0, 1) == 7 && !has_risen(&host, &seen));
    assert_true(drag(&host, 5, 100, 0, 1) == 3 && has_risen(&host, &seen));
    OK(picket_entity_remove(host.world, host.units[2]));
    assert_false(has_risen(&host, &seen));
    OK(picket_entity_remove(host.world, host.units[1]));
    assert_true(has_risen(&host, &seen));
    close_host(&host);
}

TEST(a_lasso_previews_and_takes_what_it_encloses_and_gives_its_path) {
    Host host = open_host(false);
    // Round the first and the last, and under the one between.
    const float path[] = {20, 30, 58, 30, 58, 95, 102, 95, 102, 30, 145, 30, 145, 105, 20, 105};
    const float *points = NULL;
    size_t count = 0;
    PicketPreview preview;
    PicketList found;
    OK(picket_selector_set_shape(host.selector, PICKET_DRAG_LASSO));
    for (size_t i = 0; i < COUNT_OF(path); i += 2)
        OK(picket_selector_pointer(host.selector, i ? PICKET_POINTER_MOVE : PICKET_POINTER_DOWN,
                                   path[i], path[i + 1], 0, 0));
    OK(picket_selector_preview(host.selector, 0, &preview));
    OK(picket_selector_get_lasso(host.selector, &points, &count));
    assert_true(preview.has_box && preview.targets.count == 2 && count >= 8);
    for (size_t i = 0; i < COUNT_OF(path) && i < 2 * count; i++)
        assert_true(points[i] == path[i]);
    OK(picket_query_lasso(host.world, NULL, points, count, PICKET_BOX_VISIBLE, &found));
    assert_true(found.count == 2 && found.entities[0] != host.units[1] &&
                found.entities[1] != host.units[1]);
    OK(picket_selector_pointer(host.selector, PICKET_POINTER_UP, 20, 105, 0, 0));
    assert_int_equal(selected(&host), 5);
    OK(picket_selector_get_lasso(host.selector, &points, &count));
    assert_int_equal(count, 0);
    assert_int_equal(drag(&host, 70, 90, 0, 1), 2);
    assert_int_equal(
        picket_query_lasso(host.world, NULL, (float[]){0, NAN}, 1, PICKET_BOX_THROUGH, &found),
        PICKET_ERROR_ARGUMENT);
    assert_int_equal(picket_selector_set_shape(host.selector, (PicketDragShape)2),
                     PICKET_ERROR_ARGUMENT);
    close_host(&host);
}

RUN_TESTS(T(a_host_chooses_what_a_click_on_nothing_and_a_ctrl_click_do),
          T(groups_are_read_and_set_without_touching_the_selection),
          T(adding_to_a_group_keeps_its_members_and_the_selection),
          T(the_version_rises_only_when_the_selection_changes),
          T(clicks_and_boxes_replace_or_toggle),
          T(a_double_click_takes_its_kind_within_the_querys_team),
          T(the_preview_is_what_a_release_would_take),
          T(a_dead_unit_leaves_its_group_and_its_click_to_no_newcomer),
          T(a_press_and_a_group_follow_a_unit_that_is_hidden_or_joined_to_another),
          T(a_mesh_in_a_freed_place_is_a_kind_of_its_own),
          T(a_lasso_previews_and_takes_what_it_encloses_and_gives_its_path))
