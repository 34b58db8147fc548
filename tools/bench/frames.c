// Whole frames at 1280 by 720, each waited for.
#include "bench.h"

#include "files/output_file.h"
#include "replay/run/compare.h"
#include "tutorial_way.h"

#include <stdio.h>
#include <string.h>

#define SCENE_FILE "build/bench-scene.json"

void stage_crates(Bench *bench, int count) {
    int columns = (int)ceil(sqrt(count));
    while (count % columns)
        columns++;
    int side = 4 * columns + 40; // past the edges of the frame, as a game's ground is
    char *text = string_printf(
        "{\"settings\": {\"lighting\": false, \"msaa\": 0}, \"floor\": {\"size\": %d, \"repeat\": "
        "%d,"
        "\"texture\": \"../data/textures/paving.png\"}, \"entities\": [{\"name\": \"crate\","
        "\"position\": [0, 0.5, 0], \"grid\": [%d, %d, 2]}]}",
        side, side / 4, columns, count / columns);
    Error error;
    must(text != NULL, NULL);
    must(file_write(SCENE_FILE, text, strlen(text), REPLACE_ANYTHING, &error) &&
             stage_load(&bench->stage, SCENE_FILE, &error),
         &error);
    free(text);
}

Camera moving_camera(double height, int frame) {
    double drift = 0.001 * height * frame;
    return camera_looking_at((Vec3){drift, height, 0.7 * height}, (Vec3){drift, 0, 0},
                             CAMERA_DEFAULT_FOV);
}

typedef struct {
    Stage *stage;
    double height; // 0 keeps the scene's own camera
    Slot step;     // selects every so many; 0 for none
    Settings settings;
    TutorialWay tutorial;
} Shot;

static void select_for(const Shot *shot) {
    Scene *scene = &shot->stage->level.scene;
    if (!shot->step)
        scene_select_none(scene);
    for (Slot slot = 0; shot->step && slot < scene->count && !scene->entities[slot].selected;
         slot += shot->step)
        scene_select(scene, slot, true);
}

static void draw_ours(void *context, int round) {
    const Shot *shot = context;
    Error error;
    select_for(shot);
    shot->stage->game.settings = shot->settings;
    if (shot->height > 0)
        shot->stage->game.camera = moving_camera(shot->height, round);
    must(stage_draw(shot->stage, &error), &error);
    display_finish(&shot->stage->display);
}

static void draw_tutorial(void *context, int round) {
    const Shot *shot = context;
    Camera camera = moving_camera(shot->height, round);
    tutorial_way_draw(&shot->tutorial, shot->stage, &camera);
}

// A ratio means nothing unless both sides draw the same thing.
static void compare_pictures(Bench *bench, Shot *shot) {
    Error error;
    shot->settings.background = (Color){26, 26, 26, 255};
    shot->settings.outline.color = (Color){255, 204, 51, 255};
    draw_ours(shot, 0);
    Image *ours = display_read(&bench->stage.display, NULL, &error);
    draw_tutorial(shot, 0);
    Image *theirs = display_read(&bench->stage.display, NULL, &error);
    must(ours && theirs, &error);
    Image *difference = image_create(ours->width, ours->height);
    must(difference != NULL, NULL);
    size_t differing = frames_compare(theirs, ours, difference).differing;
    printf("    %zu crates in view; the two pictures differ in %zu pixels\n",
           bench->stage.display.renderer.scene_passes[VIEW_MAIN].units.gathered.count, differing);
    bench->broken |= differing > image_area(ours) / 100;
    image_release(ours);
    image_release(theirs);
    image_release(difference);
}

static void beside_tutorial(Bench *bench, int count, double height, Row row) {
    stage_crates(bench, count);
    Shot shot = {&bench->stage, height, 10, bench->stage.game.settings, {{0}, 0, 0}};
    shot.settings.outline.style = OUTLINE_CLASSIC;
    draw_ours(&shot, 0);
    shot.tutorial = tutorial_way_create(&bench->stage);
    double seconds[2];
    time_in_turn((Side){.run = draw_ours, .context = &shot},
                 (Side){.run = draw_tutorial, .context = &shot}, 21, seconds);
    row.beside = "the tutorial's way";
    row.unit = "ms";
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    add_row(bench, row);
    compare_pictures(bench, &shot);
    tutorial_way_free(&shot.tutorial, &bench->stage);
}

void bench_frames(Bench *bench) {
    beside_tutorial(bench, 10000, 120,
                    (Row){"Frame, 10,000 crates, from 120", .bound = AT_LEAST, .target = 2});
    beside_tutorial(bench, 100000, 60,
                    (Row){"Frame, 100,000 crates, from 60", .bound = AT_LEAST, .target = 8});
    beside_tutorial(bench, 100000, 400,
                    (Row){"Frame, 100,000 crates, from 400", .bound = AT_LEAST, .target = 3});
}

static void beside_plain(Bench *bench, Shot *shot, Shot *plain, Row row) {
    double seconds[2];
    time_in_turn((Side){.run = draw_ours, .context = shot},
                 (Side){.run = draw_ours, .context = plain}, 101, seconds);
    row.unit = "ms";
    row.ours = seconds[0] * 1e3;
    row.peer = seconds[1] * 1e3;
    add_row(bench, row);
}

static void beside_unselected(Bench *bench, double height, Slot step, Row row) {
    Shot plain = {.stage = &bench->stage, .height = height, .settings = bench->stage.game.settings},
         shot = plain;
    shot.step = step;
    row.beside = "none selected";
    beside_plain(bench, &shot, &plain, row);
}

void bench_outlines(Bench *bench) {
    stage_crates(bench, 2);
    beside_unselected(bench, 10, 1,
                      (Row){"Crisp outlines, 2 of 2, from 10", .bound = AT_MOST, .target = 1.25});
    beside_unselected(bench, 6, 1,
                      (Row){"Crisp outlines, 2 of 2, nearer, from 6", .bound = NO_TARGET});
    beside_unselected(bench, 3, 1,
                      (Row){"Crisp outlines, 2 of 2, close up from 3", .bound = NO_TARGET});
    stage_crates(bench, 10000);
    beside_unselected(
        bench, 120, 10,
        (Row){"Crisp outlines, 1,000 of 10,000, from 120", .bound = AT_MOST, .target = 1.6});
}

static void beside_unshadowed(Bench *bench, double height, Row row) {
    Shot plain = {.stage = &bench->stage, .height = height, .settings = bench->stage.game.settings};
    plain.settings.msaa = 0;
    plain.settings.lighting = true;
    plain.settings.shadows = false;
    Shot shot = plain;
    shot.settings.shadows = true;
    row.beside = "shadows off";
    beside_plain(bench, &shot, &plain, row);
}

void bench_shadows(Bench *bench) {
    Error error;
    must(stage_load(&bench->stage, "yard", &error), &error);
    beside_unshadowed(bench, 0, (Row){"Shadows, yard, lit", .bound = NO_TARGET});
    stage_crates(bench, 100000);
    beside_unshadowed(bench, 60,
                      (Row){"Shadows, 100,000 crates, from 60, lit", .bound = NO_TARGET});
}
