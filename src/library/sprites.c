// The sheet and sprite functions of picket.h.
#include "library/world.h"

#include "core/base/limit.h"
#include "core/scene/sheet.h"
#include "core/scene/sprite.h"

PicketStatus picket_sheet_create(PicketWorld *world, const uint8_t *pixels, int width, int height,
                                 size_t pitch, PicketSheet *sheet) {
    if (!sheet)
        return BAD_ARGUMENT(world, "an argument is NULL");
    *sheet = 0;
    TRY(world_enter(world));
    if (!pixels || MIN(width, height) < 1)
        return BAD_ARGUMENT(world, "a sheet needs pixels and a size of at least 1 by 1");
    if (MAX(width, height) > LIMIT_IMAGE_SIDE)
        return FAILURE(world, PICKET_ERROR_LIMIT,
                       "the sheet is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    size_t row_bytes = (size_t)width * sizeof(Color);
    if (pitch && pitch < row_bytes)
        return BAD_ARGUMENT(world, "the pitch is %zu bytes, and a row has %zu", pitch, row_bytes);
    if (!world->first_free_sheet) {
        if (!ARRAY_PUSH(&world->sheets, (Sheet){0}))
            return NO_MEMORY(world);
        world->first_free_sheet = (uint32_t)world->sheets.count;
    }
    uint32_t index = world->first_free_sheet - 1;
    Sheet *own = &world->sheets.items[index];
    if (!(own->bits = sheet_create(pixels, width, height, pitch ? pitch : row_bytes)))
        return NO_MEMORY(world);
    world->first_free_sheet = own->next_free;
    own->kind = 0;
    own->width = width;
    own->height = height;
    *sheet = id_make(ID_SHEET, ++own->generation, index);
    return PICKET_OK;
}

static PicketStatus find_sheet(PicketWorld *world, PicketSheet id, Sheet **sheet) {
    TRY(world_enter(world));
    uint32_t index = id_index(id);
    *sheet = index < world->sheets.count ? &world->sheets.items[index] : NULL;
    if (*sheet && (*sheet)->bits && id_make(ID_SHEET, (*sheet)->generation, index) == id)
        return PICKET_OK;
    return FAILURE(world, PICKET_ERROR_STALE_ID, "id %#llx names no sheet of this world",
                   (unsigned long long)id);
}

PicketStatus picket_sheet_destroy(PicketWorld *world, PicketSheet sheet) {
    Sheet *own = NULL;
    TRY(find_sheet(world, sheet, &own));
    image_release(own->bits);
    own->bits = NULL;
    own->next_free = world->first_free_sheet;
    world->first_free_sheet = id_index(sheet) + 1;
    return PICKET_OK;
}

PicketStatus picket_mesh_create_sprite(PicketWorld *world, PicketSheet sheet, int x, int y,
                                       int width, int height, PicketMesh *mesh) {
    Sheet *own = NULL;
    if (!mesh)
        return BAD_ARGUMENT(world, "an argument is NULL");
    *mesh = 0;
    TRY(find_sheet(world, sheet, &own));
    if (MIN(x, y) < 0 || MIN(width, height) < 1 || width > own->width - x ||
        height > own->height - y)
        return BAD_ARGUMENT(world,
                            "a sprite of %d by %d at %d, %d is not within the sheet of %d by %d",
                            width, height, x, y, own->width, own->height);
    Mesh *sprite = sprite_create(own->bits, (Rect){x, y, x + width, y + height});
    PicketStatus status = sprite ? world_add_mesh(world, sprite, mesh) : NO_MEMORY(world);
    mesh_release(sprite);
    if (status == PICKET_OK) {
        // The frames of one sheet are one kind, so a double click takes a unit's fellows in any
        // frame.
        uint32_t *kind = &world->mesh_kinds.items[id_index(*mesh)];
        *kind = own->kind = own->kind ? own->kind : *kind;
    }
    return status;
}
