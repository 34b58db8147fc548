#include "library/outline_options.h"

#include "library/query.h"

#define MAX_WIDTH 256

_Static_assert(PICKET_STYLE_GLOW == (int)OUTLINE_GLOW &&
                   PICKET_STYLE_CLASSIC == (int)OUTLINE_CLASSIC &&
                   PICKET_STYLE_CAD == (int)OUTLINE_CAD && PICKET_HIDDEN_SAME == (int)HIDDEN_SAME &&
                   PICKET_HIDDEN_NONE == (int)HIDDEN_NONE && PICKET_HIDDEN_XRAY == (int)HIDDEN_XRAY,
               "the API's values are passed straight on");

PicketOutlineOptions picket_outline_options(void) {
    OutlineSettings defaults = outline_settings_default();
    return (PicketOutlineOptions){
        .color = (uint32_t)(defaults.color.r << 16 | defaults.color.g << 8 | defaults.color.b),
        .width = (float)defaults.width,
        .scale = (float)defaults.scale,
        .margin = (float)defaults.margin};
}

static bool read_options(const PicketOutlineOptions *options, OutlineSettings *settings) {
    *settings = outline_settings_default();
    if (!options)
        return true;
    settings->style = (OutlineStyle)options->style;
    settings->hidden = (OutlineHidden)options->hidden;
    settings->width = options->width;
    settings->scale = options->scale;
    settings->margin = options->margin;
    bool enums_ok = (unsigned)options->style <= PICKET_STYLE_CAD &&
                    (unsigned)options->hidden <= PICKET_HIDDEN_XRAY;
    bool color_ok =
        options->color == PICKET_DEFAULT_COLOR || color_from_rgb(options->color, &settings->color);
    bool width_ok = options->width > 0 && options->width <= MAX_WIDTH;
    bool hull_ok =
        options->scale >= 1 && options->margin >= 0 && isfinite(options->scale + options->margin);
    return reserved_is_zero(options->reserved) && enums_ok && color_ok && width_ok && hull_ok;
}

static PicketStatus list_units(PicketWorld *world, RequestStorage *storage, const PicketList *list,
                               OutlineRequest *request) {
    SlotList *units = &storage->units;
    units->count = 0;
    for (size_t i = 0; list && i < list->count; i++) {
        Slot slot = world_slot_of(world, list->entities[i]);
        if (slot != NO_SLOT && !ARRAY_PUSH(units, scene_unit_of(&world->scene, slot)))
            return NO_MEMORY(world);
    }
    request->units = list ? units->items : world->scene.selected;
    request->unit_count = list ? units->count : world->scene.selected_count;
    return PICKET_OK;
}

PicketStatus outline_request_read(PicketWorld *world, RequestStorage *storage,
                                  const PicketOutlineOptions *options,
                                  const PicketOutlinePass *pass, OutlineRequest *request) {
    Pane camera;
    *request = (OutlineRequest){.picker = &world->picker,
                                .rules = {.spares_small = pass->spares_small,
                                          .shows_buried = pass->shows_buried,
                                          .keeps_specks = pass->keeps_specks},
                                .pixels_per_point = 1,
                                .one_color = pass->linear_color,
                                .shows_only_hidden = pass->only_hidden};
    if (!read_options(options, &request->settings))
        return BAD_ARGUMENT(world, "an outline option is out of range: width is above 0 and at "
                                   "most 256, scale at least 1, and margin at least 0");
    if (!reserved_is_zero(pass->reserved) ||
        (pass->list && pass->list->count && !pass->list->entities))
        return BAD_ARGUMENT(world, NULL_OR_RESERVED);
    if (pass->linear_color && !all_finite(pass->linear_color, 3))
        return BAD_ARGUMENT(world, "the linear colour is not finite");
    if (pass->only_hidden && !outline_is_ring(request->settings.style))
        return BAD_ARGUMENT(
            world, "classic and cad read no depth, so they cannot show only what is hidden");
    TRY(camera_read(world, &pass->camera, &camera));
    request->view = camera.view;
    request->settings.group = pass->merged ? GROUP_MERGED : GROUP_APART;
    if (pass->one_color && !request->one_color) {
        Color rgb = request->settings.color;
        vec3_store(vec3_scale((Vec3){rgb.r, rgb.g, rgb.b}, 1 / 255.0), storage->color);
        request->one_color = storage->color;
    }
    return list_units(world, storage, pass->list, request);
}

PicketOutlinePass picket_outline_pass(void) {
    return (PicketOutlinePass){0};
}
