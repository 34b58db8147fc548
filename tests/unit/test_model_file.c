#include "../support/support.h"

#include "files/folders.h"
#include "files/output_file.h"
#include "model/image/image_file.h"
#include "model/image/image_header.h"
#include "model/model_file.h"
#include "model/path.h"

#include <SDL_image.h>
#include <signal.h>
#include <string.h>

static int warnings;

static void count_warning(void *context, const char *message) {
    (void)context;
    assert_has(message, "is missing");
    warnings++;
}

static Mesh *load(const char *path) {
    Error error;
    warnings = 0;
    Mesh *mesh = still_mesh_of(path, &(LoadListener){.warning = count_warning}, &error);
    if (!mesh)
        give_up(error.message, __FILE__, __LINE__);
    return mesh;
}

static void assert_refused(const char *path, const char *words) {
    Error error;
    assert_null(still_mesh_of(path, &(LoadListener){0}, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_has(error.message, path);
    assert_has(error.message, words);
}

// One triangle with texture coordinates, bound wholly to the first joint of any skin.
static void write_gltf(const char *nodes, const char *material, const char *more) {
    const struct {
        float positions[9], uvs[6], weights[12], inverse_bind[16];
        uint8_t joints[12];
    } buffer = {{0, 0, 0, 1, 0, 0, 0, 1, 0},
                {0, 0, 1, 0, 0, 1},
                {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0},
                {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -1, 0, 0, 1},
                {0}};
    Error error;
    REQUIRE(file_write("one.bin", &buffer, sizeof buffer, REPLACE_ANYTHING, &error));
    write_holed_texture("holed.png");
    write_json(
        "one.gltf",
        "{'asset': {'version': '2.0'}, 'scene': 0, 'scenes': [{'nodes': [0]}], 'nodes': [%s], "
        "'materials': [%s], %s"
        "'meshes': [{'primitives': [{'attributes': {'POSITION': 0, 'TEXCOORD_0': 1%s}, 'material': "
        "0}]}],"
        "'textures': [{'source': 0, 'sampler': 0}], 'samplers': [{'wrapS': 33071, 'wrapT': 33648}],"
        "'images': [{'uri': 'holed.png'}], 'extensionsUsed': ['KHR_texture_transform'], "
        "'accessors': ["
        "{'bufferView': 0, 'componentType': 5126, 'count': 3, 'type': 'VEC3'},"
        "{'bufferView': 0, 'byteOffset': 36, 'componentType': 5126, 'count': 3, 'type': 'VEC2'},"
        "{'bufferView': 0, 'byteOffset': 60, 'componentType': 5126, 'count': 3, 'type': 'VEC4'},"
        "{'bufferView': 0, 'byteOffset': 108, 'componentType': 5126, 'count': 1, 'type': 'MAT4'},"
        "{'bufferView': 0, 'byteOffset': 172, 'componentType': 5121, 'count': 3, 'type': 'VEC4'}],"
        "'bufferViews': [{'buffer': 0, 'byteLength': 184}], 'buffers': [{'uri': 'one.bin', "
        "'byteLength': 184}]}",
        nodes, material, more, more[0] ? ", 'WEIGHTS_0': 2, 'JOINTS_0': 4" : "");
}

TEST(nodes_place_their_meshes_and_a_mirror_keeps_the_front) {
    write_gltf("{'translation': [0, 5, 0], 'children': [1, 2]}, {'mesh': 0}, {'mesh': 0, 'scale': "
               "[-2, 1, 1]}",
               "{}", "");
    Mesh *mesh = load("one.gltf");
    assert_memory_equal(&mesh->bounds, (&(Bounds){{-2, 5, 0}, {1, 6, 0}}), sizeof(Bounds));
    assert_true(mesh->triangle_count == 2 && mesh_normal(mesh, 0).z > 0 &&
                mesh_normal(mesh, 1).z > 0);
    assert_near(mesh->vertices[5].normal[2], 1, 1e-6);
    assert_false(mesh->parts[0].material.two_sided);
    mesh_release(mesh);
}

TEST(a_skin_follows_its_bones_and_not_its_own_node) {
    write_gltf("{'name': 'root', 'children': [1, 2]}, {'name': 'body', 'mesh': 0, 'skin': 0, "
               "'translation': [50, 0, 0]},"
               "{'name': 'bone', 'translation': [0, 0, 7]}",
               "{}", "'skins': [{'joints': [2], 'inverseBindMatrices': 3}],");
    Mesh *mesh = load("one.gltf");
    assert_memory_equal(&mesh->bounds, (&(Bounds){{-1, 0, 7}, {0, 1, 7}}), sizeof(Bounds));
    mesh_release(mesh);
}

TEST(gltf_materials_decide_colour_sides_and_cut_outs) {
    const struct {
        const char *keys;
        float cutoff;
    } cases[] = {{"", 0},
                 {"'alphaMode': 'BLEND',", 0.5f},
                 {"'alphaMode': 'MASK', 'alphaCutoff': 0.125,", 0.25f}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = string_printf("{%s 'doubleSided': true, 'pbrMetallicRoughness': "
                                   "{'baseColorFactor': [1, 0.214041, 0, 0.5],"
                                   "'baseColorTexture': {'index': 0}}}",
                                   cases[i].keys);
        write_gltf("{'mesh': 0}", text, "");
        free(text);
        Mesh *mesh = load("one.gltf");
        const Material *material = &mesh->parts[0].material;
        assert_near(material->cutoff, cases[i].cutoff, 0);
        assert_near(material->color[1], 0.5, 1e-4);
        assert_true(material->two_sided && material->base.wrap[0] == WRAP_CLAMP &&
                    material->base.wrap[1] == WRAP_MIRROR);
        assert_int_equal(material_cuts_out(material, 0.5, -0.5, 1), i > 0);
        assert_false(material_cuts_out(material, 1.5, 0.5, 1));
        mesh_release(mesh);
    }
}

TEST(a_texture_transform_scales_then_turns_then_moves) {
    write_gltf(
        "{'mesh': 0}",
        "{'pbrMetallicRoughness': {'baseColorTexture': {'index': 0, 'extensions': {"
        "'KHR_texture_transform': {'offset': [0.25, 0.5], 'rotation': 0.5, 'scale': [2, 3]}}}}}",
        "");
    Mesh *mesh = load("one.gltf");
    const double wanted[3][2] = {{0.25, 0.5},
                                 {0.25 + 2 * cos(0.5), 0.5 - 2 * sin(0.5)},
                                 {0.25 + 3 * sin(0.5), 0.5 + 3 * cos(0.5)}};
    for (int i = 0; i < 6; i++)
        assert_near(mesh->vertices[i / 2].uv[i % 2], wanted[i / 2][i % 2], 1e-5);
    mesh_release(mesh);
}

static void write_obj(const char *texture) {
    char *materials =
        string_printf("newmtl a\nmap_Kd %s\nnewmtl b\nKd 1 0.5 0\nnewmtl c\nKd 1 1 1\nmap_Kd %s\n",
                      texture, texture);
    write_text("kit/Three.mtl", materials);
    free(materials);
    write_text("kit/three.obj",
               "mtllib three.MTL\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n"
               "usemtl b\nf 1/1 2/1 3/1\nusemtl c\nf 1/1 2/1 3/1\n");
}

TEST(a_texture_from_another_machine_is_found_beside_the_model) {
    const char *names[] = {"C:\\Users\\Kim\\Art\\Skin One.png", "/home/kim/skin one.PNG",
                           "..\\ART\\skin%20one.png"};
    const char *places[] = {"kit/skin one.png", "kit/Textures/Skin one.png",
                            "kit/art/skin one.png"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        write_obj(names[i]);
        write_holed_texture(places[i]);
        Mesh *mesh = load("kit/three.obj");
        assert_true(warnings == 0 && mesh->part_count == 3 && mesh->parts[0].material.base.image);
        assert_ptr_equal(mesh->parts[0].material.base.image, mesh->parts[2].material.base.image);
        assert_true(mesh->parts[0].material.color[0] == 1 &&
                    mesh->parts[1].material.color[1] == 0.5);
        assert_true(mesh->parts[0].material.two_sided && mesh->parts[0].material.cutoff == 0.5);
        assert_near(mesh->vertices[0].uv[1], 1, 0);
        mesh_release(mesh);
        assert_int_equal(remove(places[i]), 0);
    }
}

TEST(an_encoded_path_wins_over_a_looser_match) {
    write_holed_texture("pack/red team/skin.png");
    write_holed_texture("pack/skin.png");
    write_holed_texture("pack/textures/skin.png");
    char *found = path_search_beside("pack/unit.gltf", "red%20team/skin.png");
    assert_string_equal(found, "pack/red team/skin.png");
    free(found);
}

TEST(a_missing_texture_is_one_warning_and_a_damaged_one_an_error) {
    write_obj("gone.png");
    Mesh *mesh = load("kit/three.obj");
    assert_true(warnings == 1 && !mesh->parts[0].material.base.image);
    mesh_release(mesh);
    write_text("kit/gone.png", "\x89PNG\r\n");
    assert_refused("kit/three.obj", "texture 'gone.png'");
}

#define STL                                                                                        \
    "solid a\nfacet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 "             \
    "0\nendloop\nendfacet\n"
#define PLY                                                                                        \
    "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float " \
    "z\n"                                                                                          \
    "property uchar red\nproperty uchar green\nproperty uchar blue\nelement face 2\n"              \
    "property list uchar int vertex_indices\nend_header\n0 0 0 255 0 0\n1 0 0 0 255 0\n0 1 0 0 0 " \
    "51\n3 0 1 2\n"

TEST(stl_ply_and_collada_open_with_normals_colours_and_their_way_up) {
    write_text("a.stl", STL "endsolid a\n");
    write_text("a.ply", PLY "3 0 1 2\n");
    write_json("a.dae",
               "<?xml version='1.0'?><COLLADA "
               "version='1.4.1'><asset><up_axis>Z_UP</up_axis></asset><library_geometries>"
               "<geometry id='g'><mesh><source id='p'><float_array id='f' count='9'>0 0 0 1 0 0 0 "
               "0 1</float_array>"
               "<technique_common><accessor source='#f' count='3' stride='3'><param "
               "name='X'/><param name='Y'/>"
               "<param name='Z'/></accessor></technique_common></source><vertices id='v'>"
               "<input semantic='POSITION' source='#p'/></vertices><triangles count='1'>"
               "<input semantic='VERTEX' source='#v' offset='0'/><p>0 1 "
               "2</p></triangles></mesh></geometry>"
               "</library_geometries><library_visual_scenes><visual_scene id='s'><node "
               "id='n'><instance_geometry url='#g'/>"
               "</node></visual_scene></library_visual_scenes><scene><instance_visual_scene "
               "url='#s'/></scene></COLLADA>");
    const char *paths[] = {"a.stl", "a.ply", "a.dae"};
    for (int i = 0; i < 3; i++) {
        Mesh *mesh = load(paths[i]);
        assert_near(mesh->bounds.high[1], 1, 1e-6);
        assert_near(mesh->vertices[0].normal[2], 1, 1e-6);
        assert_near(mesh->parts[0].material.color[0], 1, 0);
        assert_int_equal(mesh->vertices[2].color.b, i == 1 ? 51 : 255);
        mesh_release(mesh);
    }
}

TEST(what_is_not_a_whole_model_is_refused_by_name) {
    const char *cases[][3] = {
        {"lines.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nl 1 2 3\np 1\n", "no triangles"},
        {"far.obj", "v 0 0 0\nv 1e7 0 0\nv 0 1 0\nf 1 2 3\n", "1,000,000"},
        {"cut.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\nf 1/1 2/1 3", "cut off"},
        {"vast.ply", "ply\nformat ascii 1.0\nelement face 20000001\nend_header\n", "20,000,000"},
        {"vast.gltf",
         "{\"meshes\": [{\"primitives\": [{\"indices\": 0}]}], \"accessors\": [{\"count\": "
         "60000003}]}",
         "20,000,000"},
        {"cut.stl", STL, "cut off"},
        {"cut.ply", PLY "3 0", "cut off"},
        {"empty.fbx", "", "cannot be read"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text(cases[i][0], cases[i][1]);
        assert_refused(cases[i][0], cases[i][2]);
    }
    Error error;
    char *path = path_bundled("models/tank.glb", &error);
    Text whole = read_all(path);
    for (size_t length = 10; length < whole.length; length = length * 3 + 1) {
        REQUIRE(file_write("cut.glb", whole.bytes, length, REPLACE_ANYTHING, &error));
        assert_refused("cut.glb", "");
    }
    text_free(&whole);
    free(path);
}

static void assert_image_refused(const Text *bytes, size_t length, const char *path,
                                 const char *words) {
    Error error;
    REQUIRE(file_write(path, bytes->bytes, length, REPLACE_ANYTHING, &error));
    assert_null(image_load(path, &(LoadListener){0}, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_has(error.message, words);
}

TEST(an_image_that_is_cut_off_or_too_large_is_refused) {
    write_holed_texture("a.png");
    SDL_Surface *surface = IMG_Load("a.png");
    assert_true(IMG_SaveJPG(surface, "a.jpg", 90) == 0 && SDL_SaveBMP(surface, "a.bmp") == 0);
    SDL_FreeSurface(surface);
    const char tga[18 + 16 * 16 * 3] = {[2] = 2, [12] = 16, [14] = 16, [16] = 24};
    Error error;
    REQUIRE(file_write("a.tga", tga, sizeof tga, REPLACE_ANYTHING, &error));
    const uint16_t tiff[4 + 1 + 6 * 6 + 2 + 128] = {
        0x4949, 42, 8,   0, 6, 256, 3, 1, 0,   16, 0, 257, 3,  1, 0,   16, 0, 258, 3,   1, 0,
        8,      0,  262, 3, 1, 0,   1, 0, 273, 3,  1, 0,   86, 0, 279, 3,  1, 0,   256, 0};
    REQUIRE(file_write("a.tif", tiff, sizeof tiff, REPLACE_ANYTHING, &error));
    const char *paths[] = {"a.jpg", "a.bmp", "a.tga", "a.png", "a.tif"};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Image *image = image_load(paths[i], &(LoadListener){0}, &error);
        assert_true(image && image->width == 16);
        image_release(image);
        Text bytes = read_all(paths[i]);
        assert_image_refused(&bytes, bytes.length - 20, paths[i], "damaged");
        if (i == 3) {
            bytes.bytes[18] = 0x40; // the width's second byte
            assert_image_refused(&bytes, bytes.length, paths[i], "16,384");
        }
        text_free(&bytes);
    }
}

static bool misbehave(const char *path, Text *output, Error *error) {
    (void)output;
    if (strcmp(path, "crash") == 0)
        raise(SIGUSR1);
    for (volatile bool spins = strcmp(path, "hang") == 0; spins;) {
        // Until the limit on time ends it.
    }
    void *volatile block = malloc((size_t)3 << 30);
    bool got = block != NULL;
    free(block);
    return got || fail_memory(error);
}

TEST(a_reader_that_crashes_hangs_or_bloats_gives_only_a_message) {
    const char *cases[][2] = {{"crash", "crashed"}, {"hang", "does not end"}, {"bloat", "bloat: "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Text output = {0};
        Error error;
        write_text(cases[i][0], "");
        assert_false(sandbox_run(misbehave, cases[i][0], &(LoadListener){0}, &output, &error));
        assert_int_equal(error.status, STATUS_BAD_INPUT);
        assert_has(error.message, cases[i][1]);
        text_free(&output);
    }
}

TEST(the_id_field_of_a_tga_is_not_counted_as_pixels) {
    enum { ID_BYTES = 20 };
    const unsigned char tga[18 + ID_BYTES + 4 * 4 * 3] = {
        ID_BYTES, [2] = 2, [12] = 4, [14] = 4, [16] = 24};
    assert_false(image_header_read(tga, sizeof tga, true).cut_off);
    assert_true(image_header_read(tga, sizeof tga - 1, true).cut_off);
}

RUN_TESTS(T(nodes_place_their_meshes_and_a_mirror_keeps_the_front),
          T(a_skin_follows_its_bones_and_not_its_own_node),
          T(gltf_materials_decide_colour_sides_and_cut_outs),
          T(a_texture_transform_scales_then_turns_then_moves),
          T(a_texture_from_another_machine_is_found_beside_the_model),
          T(an_encoded_path_wins_over_a_looser_match),
          T(a_missing_texture_is_one_warning_and_a_damaged_one_an_error),
          T(stl_ply_and_collada_open_with_normals_colours_and_their_way_up),
          T(what_is_not_a_whole_model_is_refused_by_name),
          T(an_image_that_is_cut_off_or_too_large_is_refused),
          T(a_reader_that_crashes_hangs_or_bloats_gives_only_a_message),
          T(the_id_field_of_a_tga_is_not_counted_as_pixels))
