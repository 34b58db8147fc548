#include "walk/nav/flow_field.h"

void flow_field_release(FlowField *flow_field) {
    if (!flow_field || --flow_field->references)
        return;
    clearance_map_release(flow_field->clearance_map);
    free(flow_field);
}
