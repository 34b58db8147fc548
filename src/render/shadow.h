// Stencil shadow volumes from the sun, counted by depth-fail.
//
// The scene pass leaves in alpha the share of each pixel's colour that is not sunlight, so a shadow
// is one multiplication and the scene is not drawn again. A zeroed Shadows holds nothing.
#pragma once

#include "core/base/sort.h"
#include "core/gpu/gpu_view.h"
#include "core/gpu/lod_provider.h"
#include "core/pick/picker.h"
#include "render/terrain.h"
#include "render/volume_store.h"

typedef struct {
    SlotList gathered;
    ARRAY(Caster *) casters; // by the scene's mesh index and then by level; made on first use
    Slot floor;
    const TerrainView *hills; // or NULL; for the owner to set before drawing
    Caster hills_caster;
    VolumeStore store;
    ARRAY(SortPair) uses; // waiting to be drawn: a place in the store's table, and a slot
    SlotList instances;   // scratch, as are the next two
    ARRAY(GLsizei) counts;
    ARRAY(const void *) offsets;
    GLuint instance_buffer;
} Shadows;

// Those whose shadows may reach into the view. A flat floor casts none.
void shadows_gather(Shadows *shadows, GpuContext *gpu, const Picker *picker, const View *view,
                    Vec3 sun, Slot floor);
// Needs STENCIL_SHADOW to be clear, and leaves the counts there.
void shadows_draw(Shadows *shadows, GpuContext *gpu, const Picker *picker, const GpuView *gpu_view,
                  Vec3 sun, const LodProvider *lods, uint8_t view_bit);
// Call it too before turning to another scene.
void shadows_free(Shadows *shadows, const Gl *gl);
