#include "walk/crowd/group.h"

void group_release(Group *group) {
    if (--group->references)
        return;
    ARRAY_FREE(&group->files);
    ARRAY_FREE(&group->file_cells);
    free(group);
}

Leg *leg_create(Group *group) {
    Leg *leg = malloc(sizeof *leg);
    if (!leg)
        return NULL;
    *leg = (Leg){.group = group};
    group->references++;
    group->unfinished++;
    return leg;
}

void leg_finish(Leg *leg) {
    leg->group->unfinished -= !leg->is_finished;
    leg->is_finished = true;
}

Leg *leg_free(Leg *leg) {
    Leg *next = leg->next;
    leg_finish(leg);
    group_release(leg->group);
    flow_field_release(leg->flow_field);
    free(leg);
    return next;
}
