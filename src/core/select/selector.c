#include "core/select/selector.h"

#include "core/base/assertion.h"
#include "core/pick/box.h"
#include "core/pick/speck.h"

Press press_down(const SelectorContext *context, Point point) {
    const Pane *pane = &context->pane;
    Pixel at = point_pixel(point, pane->scale);
    double tolerance = context->settings.tolerance * pane->scale;
    Slot slot = context->finds_specks
                    ? pick_near_pixel_or_speck(context->picker, pane, &at, tolerance).slot
                    : pick_near_pixel(context->picker, pane, &at, tolerance).slot;
    Press press = {.state = PRESS_CLICK, .start = point, .target = NO_SLOT};
    if (picker_can_select(context->picker, slot))
        press.target = scene_unit_of(context->picker->scene, slot);
    return press;
}

void press_move(Press *press, Point point) {
    if (press->state == PRESS_CLICK && point_distance(press->start, point) >= DRAG_POINTS)
        press->state = PRESS_BOX;
}

// What to do with the targets, and whether all of them were found.
typedef struct {
    SelectionChange change;
    bool is_complete;
} Outcome;

// Returns the pane's view, grown if need be to include a press that has scrolled out of it.
static View view_including_press(const Pane *pane, const Press *press) {
    Rect frame = pane->view.region.rect;
    Pixel at = point_pixel(press->start, pane->scale);
    double past = greater(greater(frame.left - at.x, at.x - frame.right),
                          greater(frame.top - at.y, at.y - frame.bottom));
    if (press->has_scrolled && past > 0 && pane->view.region.shape == SHAPE_FULL)
        return view_grown(&pane->view, (int)ceil(past) + 1);
    return pane->view;
}

static Outcome find_box_targets(Selector *selector, const SelectorContext *context,
                                const Press *press, Point to) {
    const Picker *picker = context->picker;
    const Pane *pane = &context->pane;
    Rect box = points_rect(press->start, to, pane->scale);
    View view = view_including_press(pane, press);
    bool is_complete =
        context->settings.box_rule == BOX_VISIBLE
            ? pick_box_visible(picker, &selector->visibility, pane, box, &selector->targets)
            : pick_box_through(picker, &view, box, &selector->targets);
    SelectionChange change = selection_box_rule(context->settings.mode, context->modifiers);
    if (change != CHANGE_REMOVE) {
        teams_keep_own(&context->teams, &selector->targets);
        selection_keep_top_priority(picker->scene, &selector->targets);
    }
    return (Outcome){change, is_complete};
}

static Outcome find_click_targets(Selector *selector, const SelectorContext *context, Slot target,
                                  bool double_click) {
    const Scene *scene = context->picker->scene;
    const View *view = &context->pane.view;
    bool hit = target != NO_SLOT, is_complete = true;
    ClickRule rule =
        selection_click_rule(&context->settings, context->modifiers, hit, double_click);
    if (hit && teams_is_foreign(&context->teams, target)) {
        bool toggles_off = rule.change == CHANGE_TOGGLE && scene->entities[target].selected;
        rule = (ClickRule){toggles_off ? CHANGE_REMOVE : CHANGE_REPLACE, false};
    }
    if (rule.whole_kind) {
        is_complete =
            pick_box_through(context->picker, view, view->region.rect, &selector->targets);
        selection_keep_kind(scene, &selector->targets, scene->entities[target].kind);
        teams_keep_team(&context->teams, &selector->targets, target);
    }
    // Add the clicked unit if the search for its kind missed it, as happens when it has left the
    // screen while the button was down.
    bool is_missing = hit;
    for (size_t i = 0; i < selector->targets.count; i++)
        is_missing = is_missing && selector->targets.items[i] != target;
    if (is_missing)
        is_complete &= ARRAY_PUSH(&selector->targets, target);
    return (Outcome){rule.change, is_complete};
}

// The preview and the release both come here, so they cannot differ.
static Outcome find_targets(Selector *selector, const SelectorContext *context, const Press *press,
                            Point point, bool double_click) {
    selector->targets.count = 0;
    if (press->state == PRESS_BOX)
        return find_box_targets(selector, context, press, point);
    if (press->state == PRESS_CLICK)
        return find_click_targets(selector, context, press->target, double_click);
    return (Outcome){CHANGE_ADD, true};
}

bool selector_preview(Selector *selector, const SelectorContext *context, const Press *press,
                      Point point) {
    return find_targets(selector, context, press, point, false).is_complete;
}

bool selector_release(Selector *selector, Scene *scene, const SelectorContext *context,
                      Press *press, Point point) {
    ASSERT(scene == context->picker->scene);
    if (press->state == PRESS_NONE)
        return true;
    Slot clicked = press->state == PRESS_CLICK ? press->target : NO_SLOT;
    bool double_click = repeat_note(&selector->last_click, clicked, context->moment);
    Outcome outcome = find_targets(selector, context, press, point, double_click);
    selection_apply(scene, outcome.change, selector->targets.items, selector->targets.count);
    teams_drop_foreign(&context->teams, scene, true);
    press->state = PRESS_NONE;
    return outcome.is_complete;
}

void selector_forget_click(Selector *selector) {
    selector->last_click.set = false;
}

void selector_free(Selector *selector) {
    visibility_cache_free(&selector->visibility);
    ARRAY_FREE(&selector->targets);
}
