// The selector as another game would drive it: with a picker and a pane, and no Game.
#include "../support/support.h"

#include "core/select/groups.h"
#include "core/select/selector.h"

typedef struct {
    Scene scene;
    Picker picker;
    Selector selector;
    SelectorContext context;
} Table;

// Three cubes in a row, 20 points to the unit, centred at x = 20, 60 and 100. The last is of
// another kind. Time is in seconds.
static void lay(Table *table) {
    *table = (Table){.context = {&table->picker, {.scale = 1}, {SELECT_REPLACE}, 0, {0, 0.3}}};
    Mesh *cube = mesh_create_cube();
    EntityOptions options = entity_options_default();
    REQUIRE(cube && scene_add_mesh(&table->scene, cube, &options.mesh));
    mesh_release(cube);
    for (int i = 0; i < 3; i++) {
        options.kind = i == 2;
        transform_set_position(&options.transform, (Vec3){2 * i - 2, 0, 0});
        scene_add(&table->scene, &options);
    }
    const float view[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    const float projection[16] = {[0] = 1 / 3.0f, [5] = 1, [10] = -0.1f, [15] = 1};
    REQUIRE(picker_update(&table->picker, &table->scene) &&
            view_from_matrices(view, projection, 0, (Region){.rect = {0, 0, 120, 40}},
                               &table->context.pane.view));
}

static void clear(Table *table) {
    selector_free(&table->selector);
    picker_free(&table->picker);
    scene_free(&table->scene);
}

// Returns the selection as bits.
static unsigned stroke(Table *table, double time, double from, double to) {
    table->context.moment.now = time;
    Press press = press_down(&table->context, (Point){from, 20});
    press_move(&press, (Point){to, 20});
    assert_true(selector_release(&table->selector, &table->scene, &table->context, &press,
                                 (Point){to, 20}));
    assert_int_equal(press.state, PRESS_NONE);
    unsigned bits = 0;
    for (uint32_t i = 0; i < table->scene.selected_count; i++)
        bits |= 1u << table->scene.selected[i];
    return bits;
}

TEST(clicks_boxes_and_double_clicks_need_no_game) {
    Table table;
    lay(&table);
    assert_int_equal(stroke(&table, 0, 20, 24), 1);
    assert_int_equal(stroke(&table, 0.31, 20, 20), 1);
    assert_int_equal(stroke(&table, 0.5, 20, 20), 3);
    assert_int_equal(stroke(&table, 1, 45, 119), 6);
    assert_int_equal(stroke(&table, 2, 20, 20), 1);
    selector_forget_click(&table.selector);
    assert_int_equal(stroke(&table, 2.1, 20, 20), 1);
    table.context.modifiers = MODIFIER_SHIFT;
    assert_int_equal(stroke(&table, 3, 100, 100), 5);
    table.context.pane.covers[0].rect = (Rect){90, 0, 120, 40};
    assert_int_equal(stroke(&table, 4, 100, 100), 5);
    clear(&table);
}

TEST(a_group_is_stored_added_and_recalled_twice) {
    Table table;
    Groups groups = {0};
    lay(&table);
    stroke(&table, 0, 20, 20);
    assert_int_equal(groups_use(&groups, &table.scene, 4, MODIFIER_CTRL, (Moment){0, 0.3}),
                     GROUP_DONE);
    stroke(&table, 1, 100, 100);
    groups_use(&groups, &table.scene, 4, MODIFIER_SHIFT, (Moment){1, 0.3});
    assert_int_equal(table.scene.selected_count, 2);
    assert_int_equal(groups_use(&groups, &table.scene, 4, 0, (Moment){1.1, 0.3}), GROUP_DONE);
    assert_int_equal(groups_use(&groups, &table.scene, 4, 0, (Moment){1.2, 0.3}),
                     GROUP_RECALLED_TWICE);
    assert_true(table.scene.selected_count == 1 && table.scene.entities[0].selected);
    groups_free(&groups);
    clear(&table);
}

enum { BLUE = 1, RED };

// The player is blue, and the middle cube is red.
static void lay_with_teams(Table *table) {
    static const uint32_t teams[] = {BLUE, RED, BLUE};
    lay(table);
    table->context.teams = (Teams){teams, BLUE};
}

TEST(a_box_takes_no_enemy_even_if_it_holds_nothing_else) {
    Table table;
    lay_with_teams(&table);
    assert_int_equal(stroke(&table, 0, 0, 119), 5);
    assert_int_equal(stroke(&table, 1, 45, 75), 0);
    clear(&table);
}

TEST(an_enemy_is_only_ever_selected_alone) {
    Table table;
    lay_with_teams(&table);
    table.context.modifiers = MODIFIER_SHIFT;
    assert_int_equal(stroke(&table, 0, 20, 20), 1);
    assert_int_equal(stroke(&table, 1, 60, 60), 2);
    assert_int_equal(stroke(&table, 2, 100, 100), 4);
    clear(&table);
}

TEST(selecting_by_kind_keeps_to_the_team_of_the_one_clicked) {
    static const uint32_t teams[] = {BLUE, NO_TEAM, BLUE};
    Table table;
    lay(&table);
    table.context.teams = (Teams){teams, BLUE};
    table.context.modifiers = MODIFIER_CTRL;
    assert_int_equal(stroke(&table, 0, 20, 20), 1);
    table.context.teams.own = NO_TEAM;
    assert_int_equal(stroke(&table, 1, 20, 20), 3);
    clear(&table);
}

RUN_TESTS(T(clicks_boxes_and_double_clicks_need_no_game),
          T(a_group_is_stored_added_and_recalled_twice),
          T(a_box_takes_no_enemy_even_if_it_holds_nothing_else),
          T(an_enemy_is_only_ever_selected_alone),
          T(selecting_by_kind_keeps_to_the_team_of_the_one_clicked))
