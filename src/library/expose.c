// picket_world_expose. The library keeps nothing: the preloaded library remembers the world.
#include "library/exposed.h"
#include "library/world.h"

#include <string.h>

#if defined(__linux__) && defined(__GNUC__) && !defined(__ANDROID__)
#include <dlfcn.h>
// A weak reference spares hosts on older C libraries from linking libdl.
#pragma weak dlsym

static ExposeHook *find_expose_hook(void) {
    ExposeHook *hook = NULL;
    void *address = dlsym ? dlsym(NULL, EXPOSE_HOOK_NAME) : NULL; // NULL is RTLD_DEFAULT
    memcpy(&hook, &address, sizeof hook);
    return hook;
}
#else
static ExposeHook *find_expose_hook(void) {
    return NULL;
}
#endif

static uint32_t exposed_index_count(const PicketWorld *world) {
    return world->scene.count;
}

static PicketEntity exposed_entity_at(const PicketWorld *world, uint32_t index) {
    return scene_is_alive(&world->scene, index) ? world_id_of(world, index) : 0;
}

static PicketEntity exposed_selected(const PicketWorld *world, size_t n) {
    return n < world->scene.selected_count ? world_id_of(world, world->scene.selected[n]) : 0;
}

static ExposedEntity exposed_describe(const PicketWorld *world, PicketEntity entity) {
    const Scene *scene = &world->scene;
    Slot slot = world_slot_of(world, entity);
    if (scene->entities[slot].is_attached)
        assembly_place(scene, assembly_root_of(scene, slot));
    Bounds bounds = scene_bounds_of(scene, slot);
    Vec3 position = transform_position(&scene->transforms[slot]), size = bounds_size(&bounds);
    Vec3 front = transform_column(&scene->transforms[slot], 2);
    // The middle one of its three extents suits an upright figure, a long hull and a flat sprite.
    double width = greater(lesser(size.x, size.y), lesser(greater(size.x, size.y), size.z));
    return (ExposedEntity){{position.x, position.y, position.z}, {front.x, front.y, front.z},
                           bounds_is_empty(&bounds) ? 0 : width, slot,
                           scene->entities[slot].selectable,     scene->entities[slot].selected};
}

static bool exposed_camera(const PicketWorld *world, double position[3], double forward[3]) {
    const View *view = &world->camera.view;
    Rect rect = view->region.rect;
    if (rect_is_empty(rect))
        return false;
    Vec3 eye = view_is_perspective(view) ? vec3_add(view->eye, view_apex(view)) : view->eye;
    Vec3 ahead = view_ray(view, (Pixel){rect_width(rect) / 2.0, rect_height(rect) / 2.0}).direction;
    memcpy(position, (double[3]){eye.x, eye.y, eye.z}, sizeof(double[3]));
    memcpy(forward, (double[3]){ahead.x, ahead.y, ahead.z}, sizeof(double[3]));
    return true;
}

PicketStatus picket_world_expose(PicketWorld *world) {
    if (!world)
        return PICKET_ERROR_ARGUMENT;
    ExposeHook *hook = find_expose_hook();
    if (hook)
        hook(world, &(ExposedWorld){sizeof(ExposedWorld), picket_entity_find, picket_entity_name,
                                    picket_entity_screen_point, picket_project, picket_pick_point,
                                    picket_world_error, exposed_index_count, exposed_entity_at,
                                    exposed_selected, exposed_describe, exposed_camera});
    world->expose_hook = hook;
    return PICKET_OK;
}
