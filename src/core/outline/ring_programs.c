#include "core/outline/ring_programs.h"

#include "core/gpu/entity_pass.h"

extern const ShaderFile SHADER_RING_GLSL, SHADER_RING_MASK_FRAG, SHADER_RING_COVER_FRAG,
    SHADER_TILE_VERT, SHADER_RING_ERASE_FRAG, SHADER_RING_RESOLVE_FRAG, SHADER_RING_SEED_FRAG,
    SHADER_RING_EXTENT_FRAG, SHADER_RING_ROW_FRAG, SHADER_RING_PAINT_GLSL, SHADER_RING_COLUMN_FRAG,
    SHADER_RING_SEAM_FRAG, SHADER_RING_BIT_FRAG, SHADER_RING_SPECK_VERT;

enum { MASK_SWITCHES = WITH_TESTS_HIDDEN | WITH_SAMPLED_DEPTH | WITH_REVERSED };

static const struct {
    ProgramSource source;
    // WITH_ bits: those that it always has, those that are always compiled in or out, and those
    // that a guest switches.
    unsigned fixed, varied, switches;
} RING_VARIANTS[RING_PROGRAMS] = {
    [RING_MASK] = {{{NULL}, {&SHADER_DEPTH_GLSL, &SHADER_RING_GLSL, &SHADER_RING_MASK_FRAG}},
                   .fixed = WITH_IDENTIFIED,
                   .varied = WITH_PACKED,
                   .switches = MASK_SWITCHES},
    [RING_COVER] = {{{NULL}, {&SHADER_RING_GLSL, &SHADER_RING_COVER_FRAG}},
                    .fixed = WITH_IDENTIFIED},
    [RING_SPECK] = {{{&SHADER_RING_SPECK_VERT},
                     {&SHADER_MESH_GLSL, &SHADER_DEPTH_GLSL, &SHADER_RING_GLSL,
                      &SHADER_RING_MASK_FRAG}},
                    .fixed = WITH_IDENTIFIED,
                    .varied = WITH_PACKED,
                    .switches = MASK_SWITCHES},
    [RING_BIT] = {.source = {{&SHADER_FILL_VERT}, {&SHADER_RING_BIT_FRAG}}},
    [RING_ERASE] = {{{&SHADER_TILE_VERT}, {&SHADER_RING_ERASE_FRAG}}, .varied = WITH_PACKED},
    [RING_RESOLVE] = {{{&SHADER_TILE_VERT}, {&SHADER_RING_GLSL, &SHADER_RING_RESOLVE_FRAG}},
                      .varied = WITH_TOUCHING},
    [RING_SEED] = {{{&SHADER_TILE_VERT}, {&SHADER_RING_GLSL, &SHADER_RING_SEED_FRAG}},
                   .varied = WITH_TOUCHING},
    [RING_EXTENT] = {{{&SHADER_FILL_VERT}, {&SHADER_RING_GLSL, &SHADER_RING_EXTENT_FRAG}},
                     .switches = WITH_XRAY},
    [RING_ROW] = {{{&SHADER_TILE_VERT}, {&SHADER_RING_GLSL, &SHADER_RING_ROW_FRAG}},
                  .varied = WITH_SEEDED,
                  .switches = WITH_SKIPS_TILES | WITH_WIPES},
    [RING_COLUMN] = {{{&SHADER_TILE_VERT},
                      {&SHADER_RING_GLSL, &SHADER_RING_PAINT_GLSL, &SHADER_RING_COLUMN_FRAG}},
                     .varied = WITH_MULTISAMPLED | WITH_LAYERED | WITH_TOUCHING,
                     .switches = WITH_GLOW | WITH_XRAY | WITH_SKIPS_TILES},
    [RING_SEAM] = {
        {{&SHADER_TILE_VERT}, {&SHADER_RING_GLSL, &SHADER_RING_PAINT_GLSL, &SHADER_RING_SEAM_FRAG}},
        .fixed = WITH_SEEDED,
        .switches = WITH_SKIPS_TILES}};

ProgramKey ring_program_key(RingProgram program, unsigned features, const RingPlan *plan,
                            const GpuContext *gpu) {
    unsigned switches = RING_VARIANTS[program].switches,
             used = RING_VARIANTS[program].varied | switches | WITH_TAGGED;
    ProgramKey key = {.source = &RING_VARIANTS[program].source,
                      .features = RING_VARIANTS[program].fixed | (features & used),
                      .switches = gpu->is_guest ? switches : 0,
                      .is_guest = gpu->is_guest && program == RING_MASK};
    if (program >= RING_ERASE) {
        key.features |= ring_plan_uses_quads(plan, gpu) ? WITH_QUADS : 0;
        key.tile = plan->sizes.tile;
    }
    if (program == RING_ROW || program == RING_COLUMN)
        key.reach = gpu->is_guest ? ANY_REACH : plan->reach;
    return key;
}

static ProgramKey guest_key(const GpuContext *gpu, RingProgram program, unsigned features) {
    ASSERT(gpu->is_guest);
    return ring_program_key(program, features | WITH_TAGGED, &(RingPlan){.sizes.tile = SMALL_TILE},
                            gpu);
}

// A wider ring makes more units touch, and touching units take other passes.
void ring_programs_prepare_widths(GpuContext *gpu, bool is_multisampled) {
    const unsigned crowdings[] = {0, WITH_LAYERED, WITH_LAYERED | WITH_TOUCHING | WITH_SEEDED};
    for (size_t i = 0; i < COUNT_OF(crowdings); i++) {
        unsigned features = crowdings[i] | (is_multisampled ? WITH_MULTISAMPLED | WITH_SEEDED : 0);
        for (RingProgram program = RING_BIT; program < RING_PROGRAMS; program++) {
            bool needs_samples = program == RING_RESOLVE || program == RING_SEAM;
            if ((is_multisampled || !needs_samples) &&
                (program != RING_SEED || features & WITH_SEEDED))
                gpu_compile(gpu, guest_key(gpu, program, features));
        }
    }
}

void ring_programs_prepare(GpuContext *gpu) {
    bool has_samples = gpu->limits.texture_samples > 0;
    for (int is_multisampled = 0; is_multisampled <= has_samples; is_multisampled++) {
        unsigned features = is_multisampled ? 0 : WITH_PACKED;
        entity_pass_prepare(gpu, guest_key(gpu, RING_MASK, features));
        gpu_compile(gpu, guest_key(gpu, RING_SPECK, features));
        gpu_compile(gpu, guest_key(gpu, RING_ERASE, features));
        ring_programs_prepare_widths(gpu, is_multisampled);
    }
}
