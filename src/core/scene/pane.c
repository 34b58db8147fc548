#include "core/scene/pane.h"

#include <string.h>

bool pane_shows(const Pane *pane, Pixel at) {
    for (int i = 0; i < PANE_MAX_COVERS; i++)
        if (region_has(&pane->covers[i], at))
            return false;
    return region_has(&pane->view.region, at);
}

bool pane_shows_same(const Pane *a, const Pane *b) {
    return view_equal(&a->view, &b->view) && memcmp(a->covers, b->covers, sizeof a->covers) == 0;
}

Rect points_rect(Point a, Point b, double scale) {
    return (Rect){(int)floor(lesser(a.x, b.x) * scale), (int)floor(lesser(a.y, b.y) * scale),
                  (int)ceil((greater(a.x, b.x) + 1) * scale),
                  (int)ceil((greater(a.y, b.y) + 1) * scale)};
}
