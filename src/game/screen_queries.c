// What shows at a point, and where an entity shows.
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

Sighting game_find(Game *game, Slot slot) {
    Layout layout = game_layout(game);
    Panels panels = game_panels(game, &layout);
    Sighting sighting = {.blocker = NO_SLOT};
    for (ViewName name = VIEW_MAIN; name <= VIEW_MIRROR && !sighting.shows; name++) {
        Pane pane = layout_pane(&layout, name);
        Sighting here = layout.shown[name] ? pick_find(game_picker(game), &pane,
                                                       (Veil){is_under_panel, &panels}, slot)
                                           : sighting;
        if (here.shows || sighting.blocker == NO_SLOT)
            sighting = here;
    }
    if (sighting.shows || !layout.shown[VIEW_MAIN] || !game->settings.conduct.crowds.keeps_specks)
        return sighting;
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    Sighting speck = pick_find_speck(game_picker(game), &pane, slot);
    return speck.shows && !panels_cover(&panels, layout_pixel(&layout, speck.point)) ? speck
                                                                                     : sighting;
}
