#include "walk/nav/flow_field.h"

void route_release(Route *route) {
    if (!route || --route->references)
        return;
    passage_release(route->passage);
    free(route);
}
