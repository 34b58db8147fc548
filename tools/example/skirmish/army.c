#include "army.h"

#include <stdio.h>
#include <stdlib.h>

void check(const PicketWorld *world, PicketStatus status) {
    if (status != PICKET_OK) {
        fprintf(stderr, "picket: %s\n", picket_world_error(world));
        exit(EXIT_FAILURE);
    }
}

static PicketMesh add_mesh(PicketWorld *world, const Shape *shape) {
    PicketMeshOptions options = picket_mesh_options();
    PicketMesh mesh = 0;
    options.positions = shape->positions[0];
    options.vertex_count = (size_t)shape->vertex_count;
    options.index_count = (size_t)shape->index_count;
    check(world, picket_mesh_create_16(world, &options, shape->indices, &mesh));
    return mesh;
}

// Test scripts know an entity by its name, which may be NULL.
static PicketEntity add_entity(PicketWorld *world, PicketMesh mesh, uint32_t layer,
                               const char *name) {
    PicketEntityOptions options = picket_entity_options();
    PicketEntity entity = 0;
    options.mesh = mesh;
    options.selectable = layer != LAYER_GROUND;
    check(world, picket_entity_add(world, &options, &entity));
    check(world, picket_entity_set_layers(world, entity, layer));
    check(world, picket_entity_set_name(world, entity, name));
    return entity;
}

Army army_create(const Shape shapes[SHAPES]) {
    Army army = {0};
    PicketMesh meshes[SHAPES];
    check(NULL, picket_world_create(&army.world));
    PicketWorld *world = army.world;
    check(world, picket_world_expose(world));
    for (int i = 0; i < SHAPES; i++)
        meshes[i] = add_mesh(world, &shapes[i]);
    check(world, picket_mesh_set_skin_8(world, meshes[WALKER], shapes[WALKER].joints[0],
                                        shapes[WALKER].weights[0], JOINTS));
    add_entity(world, meshes[GROUND], LAYER_GROUND, "ground");
    for (int i = 0; i < UNITS; i++) {
        Unit *unit = &army.units[i];
        bool is_blue = i < UNITS / 2, is_tank = i % 3 == 1;
        *unit = (Unit){.team = is_blue ? LAYER_BLUE : LAYER_RED, .heading = is_blue ? 2.6f : 0.3f};
        unit->x = unit->goal_x = 2.4f * ((float)(i % (UNITS / 2)) - 2.5f);
        unit->z = unit->goal_z = is_blue ? 2 : -5;
        char name[32];
        snprintf(name, sizeof name, "%s-%s%d", is_blue ? "blue" : "red",
                 is_tank ? "tank" : "walker", i % (UNITS / 2) + 1);
        unit->body = add_entity(world, meshes[is_tank ? HULL : WALKER], unit->team, name);
        if (is_tank) {
            unit->turret = add_entity(world, meshes[TURRET], unit->team, NULL);
            check(world, picket_entity_set_owner(world, unit->turret, unit->body));
        }
    }
    return army;
}

void army_order(Army *army, float x, float z) {
    PicketList selected;
    check(army->world, picket_selected(army->world, &selected));
    float place = x - (float)selected.count + 1;
    for (Unit *unit = army->units; unit < army->units + UNITS; unit++) {
        if (picket_is_selected(army->world, unit->body)) {
            unit->goal_x = place;
            unit->goal_z = z;
            place += 2;
        }
    }
}

void army_advance(Army *army, float seconds) {
    for (Unit *unit = army->units; unit < army->units + UNITS; unit++) {
        float x = unit->goal_x - unit->x, z = unit->goal_z - unit->z,
              step = fminf(3 * seconds, hypotf(x, z));
        if (hypotf(x, z) < 0.01f) {
            unit->stride = 0;
            if (unit->team == LAYER_RED && !unit->turret)
                unit->goal_z = unit->z < -6 ? -3 : -9;
            continue;
        }
        unit->heading = atan2f(x, z);
        unit->x += step * sinf(unit->heading);
        unit->z += step * cosf(unit->heading);
        unit->stride += 3 * step;
    }
}

static Matrix leg_swung(float angle) {
    return product(moved(0, HIP_HEIGHT, 0),
                   product(turned_about_x(angle), moved(0, -HIP_HEIGHT, 0)));
}

void army_draw(const Army *army, const Renderer *renderer, float time) {
    static const float grass[3] = {0.33f, 0.42f, 0.27f}, blue[3] = {0.35f, 0.56f, 0.86f},
                       red[3] = {0.82f, 0.36f, 0.3f};
    PicketWorld *world = army->world;
    renderer_draw(renderer, GROUND, moved(0, 0, 0), NULL, grass);
    for (const Unit *unit = army->units; unit < army->units + UNITS; unit++) {
        const float *color = unit->team == LAYER_BLUE ? blue : red;
        Matrix body = product(moved(unit->x, 0, unit->z), turned_about_y(unit->heading));
        check(world, picket_entity_move(world, unit->body, body.m));
        if (unit->turret) {
            Matrix turret =
                product(body, turned_about_y(sinf(0.7f * time + (float)(unit - army->units))));
            check(world, picket_entity_move(world, unit->turret, turret.m));
            renderer_draw(renderer, HULL, body, NULL, color);
            renderer_draw(renderer, TURRET, turret, NULL, color);
        } else {
            float swing = 0.6f * sinf(unit->stride);
            const Matrix joints[JOINTS] = {moved(0, 0, 0), leg_swung(swing), leg_swung(-swing)};
            check(world, picket_entity_set_pose(world, unit->body, joints[0].m, JOINTS));
            renderer_draw(renderer, WALKER, body, joints, color);
        }
    }
}
