// The two queries of game.h that go between the screen and entities: what shows at a point, and
// where an entity shows.
#include "core/pick/speck.h"
#include "game/game.h"

Slot game_pick(Game *game, Point point) {
    Layout layout = game_layout(game);
    Pixel at = layout_pixel(&layout, point);
    Pane pane = layout_pane(&layout, layout_view_at(&layout, at));
    return pick_pixel(game_picker(game), &pane, at).slot;
}

static bool is_under_panel(const void *panels, Pixel at) {
    return panels_cover(panels, at);
}

ScreenLocation game_find(Game *game, Slot slot) {
    Layout layout = game_layout(game);
    Panels panels = game_panels(game, &layout);
    ScreenLocation location = {.blocker = NO_SLOT};
    for (ViewName name = VIEW_MAIN; name <= VIEW_MIRROR && !location.shows; name++) {
        Pane pane = layout_pane(&layout, name);
        ScreenLocation here =
            layout.shown[name]
                ? pick_locate(game_picker(game), &pane, (ScreenMask){is_under_panel, &panels}, slot)
                : location;
        if (here.shows || location.blocker == NO_SLOT)
            location = here;
    }
    // Failing that, an entity too small to cover a pixel may still be picked as a speck.
    if (location.shows || !layout.shown[VIEW_MAIN] ||
        !game->settings.behavior.overlap_rules.keeps_specks)
        return location;
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    ScreenLocation speck = pick_locate_speck(game_picker(game), &pane, slot);
    return speck.shows && !panels_cover(&panels, layout_pixel(&layout, speck.point)) ? speck
                                                                                     : location;
}
