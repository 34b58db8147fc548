// What the unit tests share: a seeded generator, scratch files, and scenes from text.
#pragma once

#include "stage/stage.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, scratch_open, scratch_close);                         \
    }
#define T cmocka_unit_test

// Unlike cmocka's own, this is known not to return.
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(#condition, __FILE__, __LINE__))
_Noreturn void give_up(const char *what, const char *file, int line);

void assert_has(const char *text, const char *part);
void assert_near(double found, double wanted, double tolerance);
bool colors_near(Color a, Color b, int levels);

// Makes a scratch folder the current one; removes it.
int scratch_open(void **state);
int scratch_close(void **state);
void write_text(const char *path, const char *text);
// Single quotes stand for double ones.
void write_json(const char *path, const char *format, ...) PRINTF_LIKE(2);
Text read_all(const char *path);

// From `low` to `high`. PICKET_SEED in the environment gives other sequences.
double random_between(double low, double high);
int random_below(int count);
Vec3 random_vec3(double low, double high);
void random_restart(uint64_t seed);
// A ring of 160 two-sided triangles, as an OBJ file.
void write_ring(const char *path);
// 16 by 16 and white, with a transparent square in the middle.
void write_holed_texture(const char *path);
// A scene file of cubes, rings and cut-out cubes: turned, stretched, some mirrored, and each in a
// colour that gives its slot. Flat, without MSAA or a floor.
void write_scatter(const char *path, int count, double reach);
// The same on a small floor. Orders are far quicker there, since pathfinding has little to map.
void write_scatter_on_floor(const char *path, int count, double reach);
Slot slot_of_color(Color color);

// A model file's mesh in its default pose, to release. NULL on failure.
Mesh *still_mesh_of(const char *path, const LoadListener *listener, Error *error);

// One stage serves all of a program's tests. This resets it and loads a scene, at full detail.
Stage *stage_with(const char *source, int width, int height);
void set(Stage *stage, const char *key, const char *value);
void send(Stage *stage, Event event);
void look_from(Stage *stage, Vec3 position, Vec3 target);
// Release it.
Image *frame_of(Stage *stage);
// Of every kind, and often enough on an entity to select it.
Event random_event(const Game *game);
