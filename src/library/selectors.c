// PicketSelector: the core's selection rules and control groups, driven by a host's pointer.
#include "library/query.h"

#include "core/select/groups.h"
#include "core/select/selector.h"

_Static_assert(PICKET_CTRL == (int)MODIFIER_CTRL && PICKET_SHIFT == (int)MODIFIER_SHIFT &&
                   PICKET_BOX_VISIBLE == (int)BOX_VISIBLE && PICKET_DRAG_LASSO == (int)DRAG_LASSO &&
                   PICKET_EMPTY_CLICK_KEEPS == (int)EMPTY_CLICK_KEEPS &&
                   PICKET_CTRL_CLICK_IS_PLAIN == (int)CTRL_CLICK_IS_PLAIN,
               "the API's values are passed straight on");

struct PicketSelector {
    PicketWorld *world;
    SelectSettings settings;
    double double_click_seconds;
    PicketQuery query;
    Pane camera; // zeroed when the world's camera is used
    Selector rules;
    Groups groups;
    Press press;
    // The targets of the latest press and the latest release. They are ids, since either entity may
    // be removed and its slot used again.
    PicketEntity pressed, clicked;
    Point point; // where the pointer was last seen
    bool is_over_scene;
    IdList targets, group_members; // the storage behind the lists that the host is given
    ARRAY(float) lasso_points;
    bool is_picking; // the world's poser may be running, and must not destroy the selector
};

PicketSelectorOptions picket_selector_options(void) {
    return (PicketSelectorOptions){.tolerance = 4, .double_click_seconds = 0.3};
}

PicketStatus picket_selector_create(PicketWorld *world, const PicketSelectorOptions *options,
                                    PicketSelector **selector) {
    PicketSelectorOptions own = options ? *options : picket_selector_options();
    if (selector)
        *selector = NULL;
    if (!world || !selector || !reserved_is_zero(own.reserved))
        return BAD_ARGUMENT(world, NULL_OR_RESERVED);
    if ((unsigned)own.box_rule > PICKET_BOX_VISIBLE ||
        !(own.tolerance >= 0 && own.tolerance <= MAX_TOLERANCE) || !(own.double_click_seconds >= 0))
        return BAD_ARGUMENT(
            world,
            "a selector needs a box rule, a tolerance from 0 to 256, and a time of at least 0");
    if (!(*selector = malloc(sizeof **selector)))
        return NO_MEMORY(world);
    **selector = (PicketSelector){.world = world,
                                  .settings = {.mode = own.toggles ? SELECT_TOGGLE : SELECT_REPLACE,
                                               .box_rule = (BoxRule)own.box_rule,
                                               .tolerance = own.tolerance},
                                  .double_click_seconds = own.double_click_seconds,
                                  .query = picket_query()};
    return PICKET_OK;
}

void picket_selector_destroy(PicketSelector *selector) {
    if (!selector || selector->is_picking)
        return;
    selector_free(&selector->rules);
    groups_free(&selector->groups);
    ARRAY_FREE(&selector->targets);
    ARRAY_FREE(&selector->group_members);
    ARRAY_FREE(&selector->lasso_points);
    free(selector);
}

PicketStatus picket_selector_set_query(PicketSelector *selector, const PicketQuery *query) {
    Pane camera = {0};
    if (!selector)
        return PICKET_ERROR_ARGUMENT;
    TRY(world_enter(selector->world));
    TRY(query_check(selector->world, query));
    if (query && query->camera.view)
        TRY(camera_read(selector->world, &query->camera, &camera));
    selector->camera = camera;
    selector->query = query ? *query : picket_query();
    selector->query.camera = (PicketCamera){0};
    return PICKET_OK;
}

PicketStatus picket_selector_set_clicks(PicketSelector *selector, PicketEmptyClick empty_click,
                                        PicketCtrlClick ctrl_click) {
    if (!selector || (unsigned)empty_click > PICKET_EMPTY_CLICK_KEEPS ||
        (unsigned)ctrl_click > PICKET_CTRL_CLICK_IS_PLAIN)
        return BAD_ARGUMENT(selector ? selector->world : NULL, "a rule for clicks is unknown");
    TRY(world_enter(selector->world));
    selector->settings.empty_click = (EmptyClick)empty_click;
    selector->settings.ctrl_click = (CtrlClick)ctrl_click;
    return PICKET_OK;
}

PicketStatus picket_selector_set_shape(PicketSelector *selector, PicketDragShape shape) {
    if (!selector || (unsigned)shape > PICKET_DRAG_LASSO)
        return BAD_ARGUMENT(selector ? selector->world : NULL, "the shape is unknown");
    TRY(world_enter(selector->world));
    selector->settings.shape = (DragShape)shape;
    return PICKET_OK;
}

PicketStatus picket_selector_get_lasso(PicketSelector *selector, const float **points,
                                       size_t *count) {
    if (!selector || !points || !count)
        return BAD_ARGUMENT(selector ? selector->world : NULL, "an argument is NULL");
    *points = NULL;
    *count = 0;
    TRY(world_enter(selector->world));
    if (selector->settings.shape != DRAG_LASSO || selector->press.state != PRESS_BOX)
        return PICKET_OK;
    const PointList *path = &selector->rules.path;
    if (!selector_close_path(&selector->rules, &selector->press, selector->point, 1) ||
        !ARRAY_RESERVE(&selector->lasso_points, 2 * path->count))
        return NO_MEMORY(selector->world);
    for (size_t i = 0; i < path->count; i++) {
        selector->lasso_points.items[2 * i] = (float)path->items[i].x;
        selector->lasso_points.items[2 * i + 1] = (float)path->items[i].y;
    }
    *points = selector->lasso_points.items;
    *count = path->count;
    return PICKET_OK;
}

// Also updates the picker, and checks that the remembered entities still exist and can be selected.
static PicketStatus make_selector_context(PicketSelector *selector, unsigned modifiers,
                                          double seconds, SelectorContext *context) {
    PicketWorld *world = selector->world;
    *context = (SelectorContext){&world->picker,
                                 selector->camera,
                                 selector->settings,
                                 modifiers,
                                 {seconds, selector->double_click_seconds},
                                 .finds_specks = selector->query.finds_specks};
    if (selector->camera.scale == 0)
        TRY(camera_read(world, &selector->query.camera, &context->pane));
    if (world_slot_of(world, selector->clicked) == NO_SLOT)
        selector_forget_click(&selector->rules);
    TRY(query_begin(world, &selector->query));
    Slot pressed = world_slot_of(world, selector->pressed);
    selector->press.target = picker_can_select(&world->picker, pressed)
                                 ? scene_unit_of(&world->scene, pressed)
                                 : NO_SLOT;
    return PICKET_OK;
}

static PicketStatus press_or_release(PicketSelector *selector, bool is_press, Point point,
                                     unsigned modifiers, double seconds) {
    PicketWorld *world = selector->world;
    SelectorContext context;
    TRY(make_selector_context(selector, modifiers, seconds, &context));
    if (is_press) {
        selector->press = press_down(&context, point);
        selector->pressed = world_id_of(world, selector->press.target);
        return PICKET_OK;
    }
    if (selector->press.state == PRESS_NONE)
        return PICKET_OK;
    // selector_release applies a partial result if memory runs out, but a failed call must change
    // nothing. So reserve room, and run a preview, to do all the allocating first.
    Press press = selector->press;
    press_move(&press, point);
    if (!ARRAY_RESERVE(&selector->rules.targets, world->scene.count + 1ul) ||
        !selector_preview(&selector->rules, &context, &press, point))
        return NO_MEMORY(world);
    selector->press = press;
    selector->clicked = world_id_of(world, press.target);
    return selector_release(&selector->rules, &world->scene, &context, &selector->press, point)
               ? PICKET_OK
               : NO_MEMORY(world);
}

PicketStatus picket_selector_pointer(PicketSelector *selector, PicketPointerAction action, float x,
                                     float y, unsigned modifiers, double seconds) {
    if (!selector || (unsigned)action > PICKET_POINTER_CANCEL || !is_screen_position(x, y) ||
        !isfinite(seconds))
        return BAD_ARGUMENT(selector ? selector->world : NULL,
                            "a pointer's event needs an action, a finite point and a finite time");
    TRY(world_enter(selector->world));
    if (action == PICKET_POINTER_DOWN || action == PICKET_POINTER_UP) {
        selector->is_picking = true;
        PicketStatus status = press_or_release(selector, action == PICKET_POINTER_DOWN,
                                               (Point){x, y}, modifiers, seconds);
        selector->is_picking = false;
        TRY(status);
    }
    if (action == PICKET_POINTER_CANCEL) {
        selector->press = (Press){0};
    } else if (action == PICKET_POINTER_LEAVE) {
        selector->is_over_scene = false;
    } else {
        Press press = selector->press;
        press_move(&press, (Point){x, y});
        if (selector->settings.shape == DRAG_LASSO &&
            !selector_extend_path(&selector->rules, &press, (Point){x, y}))
            return NO_MEMORY(selector->world);
        selector->press = press;
        selector->point = (Point){x, y};
        selector->is_over_scene = true;
    }
    return PICKET_OK;
}

PicketStatus picket_selector_preview(PicketSelector *selector, unsigned modifiers,
                                     PicketPreview *preview) {
    if (preview)
        *preview = (PicketPreview){0};
    if (!selector || !preview)
        return BAD_ARGUMENT(selector ? selector->world : NULL, "an argument is NULL");
    if (!selector->is_over_scene && selector->press.state == PRESS_NONE)
        return PICKET_OK;
    PicketWorld *world = selector->world;
    SelectorContext context;
    TRY(make_selector_context(selector, modifiers, 0, &context));
    selector->is_picking = true;
    Press press = selector->press.state == PRESS_NONE ? press_down(&context, selector->point)
                                                      : selector->press;
    const SlotList *targets = &selector->rules.targets;
    bool is_complete = selector_preview(&selector->rules, &context, &press, selector->point);
    selector->is_picking = false;
    if (!is_complete)
        return NO_MEMORY(world);
    TRY(world_list(world, targets->items, targets->count, &selector->targets, &preview->targets));
    preview->has_box = press.state == PRESS_BOX;
    preview->hovered = preview->has_box ? 0 : world_id_of(world, press.target);
    preview->x0 = (float)press.start.x;
    preview->y0 = (float)press.start.y;
    preview->x1 = (float)selector->point.x;
    preview->y1 = (float)selector->point.y;
    return PICKET_OK;
}

PicketStatus picket_selector_group(PicketSelector *selector, int group, unsigned modifiers,
                                   double seconds, bool *twice) {
    if (twice)
        *twice = false;
    if (!selector || group < 0 || group >= GROUP_COUNT || !isfinite(seconds))
        return BAD_ARGUMENT(selector ? selector->world : NULL,
                            "a group's key needs a number from 0 to 9, and a finite time");
    TRY(world_enter(selector->world));
    GroupResult result = groups_use(&selector->groups, &selector->world->scene, (uint32_t)group,
                                    modifiers, (Moment){seconds, selector->double_click_seconds});
    if (twice)
        *twice = result == GROUP_RECALLED_TWICE;
    return result == GROUP_NO_MEMORY ? NO_MEMORY(selector->world) : PICKET_OK;
}

static PicketStatus check_group(PicketSelector *selector, int group) {
    if (!selector || group < 0 || group >= GROUP_COUNT)
        return BAD_ARGUMENT(selector ? selector->world : NULL, "group %d is not from 0 to 9",
                            group);
    return world_enter(selector->world);
}

static int compare_ids(const void *a, const void *b) {
    PicketEntity first = *(const PicketEntity *)a, second = *(const PicketEntity *)b;
    return (first > second) - (first < second);
}

static size_t drop_repeats(PicketEntity *ids, size_t count) {
    size_t kept = 0;
    if (count)
        qsort(ids, count, sizeof *ids, compare_ids);
    for (size_t i = 0; i < count; i++)
        if (!kept || ids[i] != ids[kept - 1])
            ids[kept++] = ids[i];
    return kept;
}

PicketStatus picket_selector_get_group(PicketSelector *selector, int group, PicketList *members) {
    if (!members)
        return BAD_ARGUMENT(selector ? selector->world : NULL, "an argument is NULL");
    *members = (PicketList){0};
    TRY(check_group(selector, group));
    PicketWorld *world = selector->world;
    const SlotList *slots = groups_members(&selector->groups, &world->scene, (uint32_t)group);
    TRY(world_list(world, slots->items, slots->count, &selector->group_members, members));
    members->count = drop_repeats(selector->group_members.items, members->count);
    return PICKET_OK;
}

PicketStatus picket_selector_add_to_group(PicketSelector *selector, int group) {
    TRY(check_group(selector, group));
    return groups_add_selection(&selector->groups, &selector->world->scene, (uint32_t)group)
               ? PICKET_OK
               : NO_MEMORY(selector->world);
}

PicketStatus picket_selector_set_group(PicketSelector *selector, int group,
                                       const PicketEntity *entities, size_t count) {
    TRY(check_group(selector, group));
    PicketWorld *world = selector->world;
    TRY(world_find_units(world, entities, count));
    return groups_store(&selector->groups, &world->scene, (uint32_t)group, world->slots.items,
                        world->slots.count)
               ? PICKET_OK
               : NO_MEMORY(world);
}
