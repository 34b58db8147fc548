// Stencil shadow volumes from the sun, counted by depth-fail (z-fail, or Carmack's reverse).
//
// The scene pass leaves in alpha the fraction of each pixel's colour that is not sunlight, so a
// shadow is one multiplication and the scene is not drawn again. A zeroed Shadows is ready.
#pragma once

#include "core/base/sort.h"
#include "core/gpu/gpu_view.h"
#include "core/pick/picker.h"
#include "core/scene/lod_provider.h"
#include "render/terrain.h"
#include "render/volume_store.h"

typedef struct {
    SlotList gathered;
    ARRAY(Caster *) casters; // by the scene's mesh index and then by level; made on first use
    Slot floor;
    const TerrainView *hills; // NULL for a flat floor; the caller sets it before drawing
    Caster hills_caster;
    VolumeStore store;
    // Volumes waiting to be drawn: an index in the store's table, and a slot.
    ARRAY(SortPair) uses;
    SlotList instances;    // scratch, as are the next two
    ARRAY(GLsizei) counts; // with `offsets`, the arguments of glMultiDrawElements
    ARRAY(const void *) offsets;
    GLuint instance_buffer;
} Shadows;

// Gathers the entities whose shadows may reach into the view, leaving out the floor. `sun` is the
// direction in which the light travels. If memory runs out, the failure is recorded in `gpu`.
void shadows_gather(Shadows *shadows, GpuContext *gpu, const Picker *picker, const View *view,
                    Vec3 sun, Slot floor);
// Darkens the shadowed pixels of the bound framebuffer. Needs STENCIL_SHADOW to be clear, and
// leaves the counts there.
void shadows_draw(Shadows *shadows, GpuContext *gpu, const Picker *picker, const GpuView *gpu_view,
                  Vec3 sun, const LodProvider *lods, uint8_t view_bit);
// Frees all casters and volumes. Call it also before drawing a different scene.
void shadows_free(Shadows *shadows, const Gl *gl);
