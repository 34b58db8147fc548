// Models as people's tools really save them.
#include "../support/gltf.h"

#include "files/folders.h"
#include "files/picture_file.h"
#include "files/scene_file.h"

#include <string.h>

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
#define FACE "f 1/1 2/1 3/1\n"
#define LFS_POINTER "version https://git-lfs.example/spec/v1\noid sha256:00\nsize 9\n"

static void write_obj(const char *mtl) {
    write_text("a.obj", "mtllib a.mtl\n" TRIANGLE "usemtl m\n" FACE);
    write_text("a.mtl", mtl);
}

static void assert_refused(const char *path, const char *words) {
    Assets assets = {0};
    Level level;
    Error error;
    assert_false(level_load(&level, path, &assets, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_has(error.message, path);
    assert_has(error.message, words);
    assets_forget(&assets);
}

TEST(what_stands_in_for_a_file_is_named) {
    const char *paths[] = {"a.glb", "a.fbx", "a.obj", "a.stl", "a.json", "a.zip"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        write_text(paths[i], LFS_POINTER);
        assert_refused(paths[i], "git lfs pull");
        write_text(paths[i], "PK\3\4 and so on");
        assert_refused(paths[i], "zip archive");
        write_text(paths[i], "\n\n<!DOCTYPE html>");
        assert_refused(paths[i], "web page");
    }
    write_obj("newmtl m\nmap_Kd lfs.png\n");
    write_text("lfs.png", LFS_POINTER);
    assert_refused("a.obj", "texture 'lfs.png': it is a Git LFS pointer");
    write_json("a.gltf", "{'asset': {'version': '2.0'}, 'nodes': [{'mesh': 0}], 'meshes': "
                         "[{'primitives': [{'attributes': {'POSITION': 0}}]}],"
                         "'accessors': [{'bufferView': 0, 'componentType': 5126, 'count': 3, "
                         "'type': 'VEC3'}], 'bufferViews': [{'buffer': 0, 'byteLength': 36}], "
                         "'buffers': [{'uri': 'lfs.png', 'byteLength': 36}]}");
    assert_refused("a.gltf", "Git LFS pointer");
}

RUN_TESTS(T(what_stands_in_for_a_file_is_named))
