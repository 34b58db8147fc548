// Outlines as an image, beside release 1.1's OpenGL outlines; and an army of sprites.
#include "host_army.h"

#include "../example/isometric/art.h"
#include "model/lod/lod_simplify.h"

#include <stdio.h>
#include <string.h>

enum { ROUNDS = 21, COMPANY = 200, SPRITE_ARMY = 10000, SPRITE_SIDE = 64 };
// The coarser mesh is used under this size, at which it is within a pixel of the soldier.
#define COARSE_PIXELS 64.0f

typedef struct {
    PicketOverlay *overlay;
    size_t changed; // rectangles, at the last end
} Painter;

static void paint(Painter *painter) {
    PicketImage image;
    must(!picket_overlay_begin(painter->overlay, ARMY_WIDTH, ARMY_HEIGHT) &&
             !picket_overlay_draw(painter->overlay, NULL, NULL) &&
             !picket_overlay_end(painter->overlay, &image),
         NULL);
    painter->changed = image.changed_count;
}

typedef struct {
    Army army;
    Painter painter;
    PicketOutliner *outliner;
    const Gl *gl;
} Outlined;

static void step_army(void *context) {
    Outlined *outlined = context;
    army_animate(&outlined->army);
    army_tell(&outlined->army);
}

static void outline_army(void *context, __attribute__((unused)) int round) {
    Outlined *outlined = context;
    if (outlined->painter.overlay) {
        paint(&outlined->painter);
        return;
    }
    must(!outlined->army.library.outliner_draw(outlined->outliner, NULL), NULL);
    outlined->gl->Finish();
}

static void give_coarser_mesh(const Army *army, const Bench *bench) {
    const Scene *scene = &bench->stage.level.scene;
    const Mesh *soldier = scene_mesh_of(scene, 0);
    Pose pose = scene_pose_of(scene, 0);
    WeldedMesh welded;
    atomic_bool is_cancelled = false;
    must(welded_mesh_init(&welded, soldier, &pose, 1, &is_cancelled), NULL);
    Mesh *coarse = lod_simplify(&welded, vec3_length(bounds_size(&soldier->bounds)) / COARSE_PIXELS,
                                &(bool){false});
    must(coarse != NULL, NULL);
    printf("    The coarser mesh has %u triangles of the soldier's %u.\n", coarse->triangle_count,
           soldier->triangle_count);
    must(!picket_mesh_set_outline_mesh(army->world, army->meshes[0],
                                       army_create_whole_mesh(army, coarse), COARSE_PIXELS),
         NULL);
    mesh_release(coarse);
    welded_mesh_free(&welded);
}

static void time_army(Bench *bench, int side, int count, Row row) {
    Outlined both[2] = {{.army = {library_of_today(), side, 1}},
                        {.army = {library_of_release(bench), side, 1}}};
    for (int i = 0; i < 2; i++) {
        army_muster(&both[i].army, bench);
        army_select(&both[i].army, count);
    }
    both[1].gl = army_bind_target(bench);
    must(!picket_overlay_create(both[0].army.world, &both[0].painter.overlay) &&
             !both[1].army.library.outliner_create(both[1].army.world, window_gl_function,
                                                   &both[1].outliner),
         NULL);
    Side ours = {outline_army, both, step_army}, theirs = {outline_army, both + 1, step_army};
    double seconds[2];
    time_cpu_in_turn(ours, theirs, ROUNDS, seconds);
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    add_row(bench, row);
    if (count == COMPANY) {
        give_coarser_mesh(&both[0].army, bench);
        time_cpu_in_turn(ours, theirs, ROUNDS, seconds);
        add_row(bench,
                (Row){"  With a coarser mesh", "the limit", "ms", seconds[0] * 1e3, 5, AT_MOST, 1});
    }
    bench->broken |= !both[0].painter.changed;
    picket_overlay_destroy(both[0].painter.overlay);
    both[1].army.library.outliner_destroy(both[1].outliner);
    army_free(&both[0].army);
    army_free(&both[1].army);
}

// The isometric example's soldiers, who walk about at random places within a field.
typedef struct {
    PicketWorld *world;
    Painter painter;
    PicketMesh frames[SOLDIER_FRAMES];
    PicketEntity entities[SPRITE_ARMY];
    float matrices[SPRITE_ARMY][16];
    int count, tick, hits;
} Sprites;

static void create_sprites(Sprites *sprites, int count, int screens) {
    static uint8_t pixels[4 * SHEET_WIDTH * SHEET_HEIGHT];
    PicketSheet sheet = 0;
    uint64_t seed = 1;
    art_paint(pixels);
    must(!picket_world_create(&sprites->world) &&
             !picket_sheet_create(sprites->world, pixels, SHEET_WIDTH, SHEET_HEIGHT, 0, &sheet) &&
             !picket_camera_set_2d(sprites->world, 0, 0, 1, ARMY_WIDTH, ARMY_HEIGHT) &&
             !picket_overlay_create(sprites->world, &sprites->painter.overlay),
         NULL);
    for (int i = 0; i < SOLDIER_FRAMES; i++)
        must(!picket_mesh_create_sprite(sprites->world, sheet, art_frame(i).x, art_frame(i).y,
                                        SPRITE_SIDE, SPRITE_SIDE, &sprites->frames[i]),
             NULL);
    sprites->count = count;
    for (int i = 0; i < count; i++) {
        PicketEntityOptions options = picket_entity_options();
        options.mesh = sprites->frames[0];
        options.matrix[12] = (float)(random_share(&seed) * (screens * ARMY_WIDTH - SPRITE_SIDE));
        options.matrix[13] = (float)(random_share(&seed) * (screens * ARMY_HEIGHT - SPRITE_SIDE));
        memcpy(sprites->matrices[i], options.matrix, sizeof options.matrix);
        must(!picket_entity_add(sprites->world, &options, &sprites->entities[i]) &&
                 !picket_entity_set_order(sprites->world, sprites->entities[i],
                                          (int32_t)options.matrix[13]),
             NULL);
    }
}

static void step_sprites(void *context) {
    Sprites *sprites = context;
    sprites->tick++;
    for (int i = 0; i < sprites->count; i++)
        sprites->matrices[i][12] += i % 2 ? 1.5f : -1.5f;
}

static void tell_sprites(const Sprites *sprites) {
    must(!picket_entities_move(sprites->world, sprites->entities, sprites->matrices[0], 0,
                               (size_t)sprites->count),
         NULL);
    for (int i = 0; i < sprites->count; i++)
        must(!picket_entity_set_mesh(sprites->world, sprites->entities[i],
                                     sprites->frames[(i + sprites->tick) % SOLDIER_FRAMES]),
             NULL);
}

static void tell_and_pick_sprites(void *context, int round) {
    Sprites *sprites = context;
    PicketHit hit;
    tell_sprites(sprites);
    must(!picket_pick_point(sprites->world, (float)(500 + 13 * round), (float)(300 + 7 * round), 4,
                            &hit),
         NULL);
    sprites->hits += hit.entity != 0;
}

static void tell_and_outline_sprites(void *context, __attribute__((unused)) int round) {
    Sprites *sprites = context;
    tell_sprites(sprites);
    paint(&sprites->painter);
}

static void time_sprites(Bench *bench, Sprites *sprites, void (*run)(void *, int), Row row) {
    double seconds[2];
    Side side = {run, sprites, step_sprites};
    time_cpu_in_turn(side, side, ROUNDS, seconds);
    row.ours = seconds[0] * 1e3;
    add_row(bench, row);
    bench->broken |= !sprites->hits && !sprites->painter.changed;
    picket_overlay_destroy(sprites->painter.overlay);
    picket_world_destroy(sprites->world);
    memset(sprites, 0, sizeof *sprites);
}

void bench_overlays(Bench *bench) {
    static Sprites sprites;
    time_army(bench, 7, 12,
              (Row){"An overlay of 12 walking soldiers", "OpenGL in release 1.1", "ms",
                    .bound = AT_LEAST, .target = 20});
    time_army(bench, 32, COMPANY,
              (Row){"An overlay of 200 small ones", "OpenGL in release 1.1", "ms",
                    .bound = AT_LEAST, .target = 8});
    create_sprites(&sprites, COMPANY, 1);
    picket_select_all(sprites.world);
    time_sprites(bench, &sprites, tell_and_outline_sprites,
                 (Row){"An overlay of 200 walking sprites of 64 pixels", "the limit", "ms", 0, 1,
                       AT_MOST, 1});
    create_sprites(&sprites, SPRITE_ARMY, 4);
    time_sprites(bench, &sprites, tell_and_pick_sprites,
                 (Row){"Move 10,000 sprites, change their frames, and pick", "the limit", "ms", 0,
                       1, AT_MOST, 1});
}
