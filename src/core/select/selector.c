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

// Leaves room for one more point.
static bool resume_path(Selector *selector, const Press *press) {
    PointList *path = &selector->path;
    path->count = press->path_count;
    if (!ARRAY_RESERVE(path, path->count + 2))
        return false;
    path->items[0] = press->start;
    path->count = MAX(path->count, 1);
    return true;
}

bool selector_extend_path(Selector *selector, Press *press, Point point) {
    PointList *path = &selector->path;
    if (press->state != PRESS_BOX)
        return true;
    if (!resume_path(selector, press))
        return false;
    if (point_distance(path->items[path->count - 1], point) >= LASSO_STEP_POINTS)
        path->items[path->count++] = point;
    press->path_count = path->count;
    return true;
}

bool selector_close_path(Selector *selector, const Press *press, Point point,
                         double pixels_per_point) {
    PointList *path = &selector->path;
    if (!resume_path(selector, press))
        return false;
    path->items[path->count++] = point;
    return lasso_set(&selector->lasso, path->items, path->count, pixels_per_point);
}

// What to do with the targets, and whether all of them were found.
typedef struct {
    SelectionChange change;
    bool is_complete;
} Outcome;

// Returns the pane's view, grown if need be to include the pixels between two corners, which may
// have scrolled out of it.
static View view_including(const Pane *pane, const Press *press, Pixel low, Pixel high) {
    Rect frame = pane->view.region.rect;
    double past = greater(greater(frame.left - low.x, high.x - frame.right),
                          greater(frame.top - low.y, high.y - frame.bottom));
    if (press->has_scrolled && past > 0 && pane->view.region.shape == SHAPE_FULL)
        return view_grown(&pane->view, (int)ceil(past) + 1);
    return pane->view;
}

static bool find_in_box(Selector *selector, const SelectorContext *context, const Press *press,
                        Point to) {
    const Pane *pane = &context->pane;
    Rect box = points_rect(press->start, to, pane->scale);
    if (context->settings.box_rule == BOX_VISIBLE)
        return pick_box_visible(context->picker, &selector->visibility, pane, box,
                                &selector->targets);
    Pixel start = point_pixel(press->start, pane->scale);
    View view = view_including(pane, press, start, start);
    return pick_box_through(context->picker, &view, box, &selector->targets);
}

static bool find_in_lasso(Selector *selector, const SelectorContext *context, const Press *press,
                          Point to) {
    const Pane *pane = &context->pane;
    const Lasso *lasso = &selector->lasso;
    if (!selector_close_path(selector, press, to, pane->scale))
        return false;
    if (context->settings.box_rule == BOX_VISIBLE)
        return pick_lasso_visible(context->picker, &selector->visibility, pane, lasso,
                                  &selector->targets);
    View view = view_including(pane, press, (Pixel){lasso->bounds.left, lasso->bounds.top},
                               (Pixel){lasso->bounds.right, lasso->bounds.bottom});
    return pick_lasso_through(context->picker, &view, lasso, &selector->targets);
}

static Outcome find_box_targets(Selector *selector, const SelectorContext *context,
                                const Press *press, Point to) {
    bool is_complete = context->settings.shape == DRAG_LASSO
                           ? find_in_lasso(selector, context, press, to)
                           : find_in_box(selector, context, press, to);
    SelectionChange change = selection_box_rule(context->settings.mode, context->modifiers);
    if (change != CHANGE_REMOVE) {
        teams_keep_own(&context->teams, &selector->targets);
        selection_keep_top_priority(context->picker->scene, &selector->targets);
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
    ARRAY_FREE(&selector->path);
    lasso_free(&selector->lasso);
    ARRAY_FREE(&selector->targets);
}
