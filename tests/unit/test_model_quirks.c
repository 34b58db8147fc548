// Models as people's tools really save them.
#include "../support/fbx.h"

#include "anim/clip_names.h"
#include "files/folders.h"
#include "files/output_file.h"
#include "files/picture_file.h"
#include "files/scene_file.h"
#include "model/assimp/mtl.h"
#include "model/image/image_file.h"
#include "model/model_file.h"

#include <stdio.h>
#include <string.h>

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n"
#define FACE "f 1/1 2/1 3/1\n"
#define LFS_POINTER "version https://git-lfs.example/spec/v1\noid sha256:00\nsize 9\n"

static void write_obj(const char *format, ...) {
    char mtl[256];
    va_list values;
    va_start(values, format);
    vsnprintf(mtl, sizeof mtl, format, values);
    va_end(values);
    write_text("a.obj", "mtllib a.mtl\n" TRIANGLE "usemtl m\n" FACE);
    write_text("a.mtl", mtl);
}

static void assert_refused(const char *path, const char *words) {
    Assets assets = {0};
    Level level;
    Error error;
    assert_false(level_load(&level, path, &(PreviewOptions){0}, &assets, &error));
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

static char warned[4096];

static void keep_warning(void *context, const char *message) {
    (void)context;
    snprintf(warned + strlen(warned), sizeof warned - strlen(warned), "%s\n", message);
}

// It lasts until the next call. With a NULL `warning`, there must be none.
static const Mesh *load(const char *path, const char *warning) {
    static Mesh *mesh;
    Error error;
    warned[0] = '\0';
    mesh_release(mesh);
    if (!(mesh = still_mesh_of(path, &(LoadListener){.warning = keep_warning}, &error)))
        give_up(error.message, __FILE__, __LINE__);
    if (warning)
        assert_has(warned, warning);
    else
        assert_string_equal(warned, "");
    return mesh;
}

// A triangle whose material has `shading`.
static void write_collada(const char *tool, const char *shading) {
    write_json(
        "a.dae",
        "<?xml version='1.0'?>\n<COLLADA "
        "version='1.4.1'><asset><contributor><authoring_tool>%s</authoring_tool></"
        "contributor><unit meter='0.5'/></asset>"
        "<library_effects><effect id='e'><profile_COMMON><technique "
        "sid='t'><lambert>%s</lambert></technique></profile_COMMON></effect></library_effects>"
        "<library_materials><material id='m' name='m'><instance_effect "
        "url='#e'/></material></library_materials>"
        "<library_geometries><geometry id='g'><mesh><source id='p'><float_array id='a' count='9'>0 "
        "0 0 2 0 0 0 2 0</float_array>"
        "<technique_common><accessor source='#a' count='3' stride='3'><param name='X' "
        "type='float'/><param name='Y' type='float'/><param name='Z' "
        "type='float'/></accessor></technique_common></source>"
        "<vertices id='v'><input semantic='POSITION' source='#p'/></vertices><triangles "
        "material='s' count='1'><input semantic='VERTEX' source='#v' offset='0'/><p>0 1 "
        "2</p></triangles></mesh></geometry></library_geometries>"
        "<library_visual_scenes><visual_scene id='w'><node name='n'><instance_geometry "
        "url='#g'><bind_material><technique_common><instance_material symbol='s' "
        "target='#m'/></technique_common></bind_material></instance_geometry></node></"
        "visual_scene></library_visual_scenes>"
        "<scene><instance_visual_scene url='#w'/></scene></COLLADA>",
        tool, shading);
}

typedef enum { MARKED_UTF8, LITTLE_UTF16, BIG_UTF16, ENCODINGS } Encoding;

static void encode(const char *path, Encoding encoding) {
    Text plain = read_all(path), coded = {0};
    Error error;
    text_add(&coded, (const char *[]){"\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"}[encoding]);
    for (size_t i = 0; i < plain.length; i++)
        text_add_bytes(&coded, (char[]){0, plain.bytes[i], 0} + (encoding != BIG_UTF16),
                       encoding == MARKED_UTF8 ? 1 : 2);
    REQUIRE(file_write(path, coded.bytes, coded.length, REPLACE_ANYTHING, &error));
    text_free(&plain);
    text_free(&coded);
}

TEST(text_models_open_in_each_encoding) {
    const char *paths[] = {"a.obj", "a.dae", "a.stl", "a.ply"};
    for (Encoding encoding = 0; encoding < ENCODINGS; encoding++) {
        write_obj("newmtl m\nKd 1 0 0\n");
        encode("a.mtl", encoding);
        write_collada("", "");
        write_text("a.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 "
                            "0\nvertex 0 1 0\nendloop\nendfacet\nendsolid a\n");
        write_text("a.ply", "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty "
                            "float y\nproperty float z\nelement face 1\nproperty list uchar int "
                            "vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n");
        for (size_t i = 0; i < COUNT_OF(paths); i++) {
            encode(paths[i], encoding);
            assert_memory_equal(&load(paths[i], NULL)->bounds, (&(Bounds){{0, 0, 0}, {1, 1, 0}}),
                                sizeof(Bounds));
        }
        assert_near(load("a.obj", NULL)->parts[0].material.color[1], 0, 0);
    }
}

TEST(a_material_file_that_is_not_there_is_a_warning) {
    write_obj(LFS_POINTER);
    load("a.obj", "material file 'a.mtl': it is a Git LFS pointer");
    write_text("b.obj", "mtllib gone.mtl\n" TRIANGLE "usemtl m\n" FACE);
    load("b.obj", "material file 'gone.mtl' is missing");
    write_text("c d.mtl", "newmtl m\nmap_Kd \"e f.png\"\n");
    write_holed_texture("e f.png");
    write_text("b.obj", "mtllib gone.mtl\nmtllib \"c d.mtl\"\n" TRIANGLE "usemtl m\n" FACE);
    assert_non_null(load("b.obj", "'gone.mtl' is missing")->parts[0].material.base.image);
    write_text("b.mtl", "newmtl m\nKd 1 0 0\n");
    load("b.obj", NULL);
}

static const Material *material_of(const char *path) {
    return &load(path, NULL)->parts[0].material;
}

TEST(only_newer_blenders_colours_are_linear) {
    const struct {
        const char *credit;
        double shown;
    } cases[] = {{"Blender MTL File", 0.4845}, {"Blender 4.2.1 LTS", 0.4845},
                 {"Blender 2.79", 0.4845},     {"Blender 2.49", 0.2},
                 {"Blender3D MTL File", 0.2},  {"Another tool", 0.2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_obj("# %s\nnewmtl m\nKd 0.2 0 0\n", cases[i].credit);
        assert_near(material_of("a.obj")->color[0], cases[i].shown, 1e-3);
        write_collada(cases[i].credit, "<diffuse><color>0.2 0 0 1</color></diffuse>");

        assert_near(material_of("a.dae")->color[0], cases[i].shown, 1e-3);
    }
}

TEST(transparency_is_read_whichever_way_it_is_written) {
    const struct {
        const char *lines;
        double opacity;
    } cases[] = {
        {"d 0.3", 0.3}, {"Tr 0.3", 0.7}, {"d 1\nTr 1", 1}, {"Tr 0.3\r\n d 0.3", 0.3}, {"Tr 1", 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_obj("newmtl m\n%s\n", cases[i].lines);
        assert_near(material_of("a.obj")->opacity, cases[i].opacity, 1e-6);
    }
    write_obj("newmtl m\nd 0\n");
    const Mesh *solid = load("a.obj", "every material has an opacity of 0");
    assert_true(solid->triangle_count > 0 && solid->parts[0].material.opacity == 1);
    write_collada("", "<transparent opaque=\"A_ONE\"><color>0 0 0 0.3</color></transparent>");
    assert_near(material_of("a.dae")->opacity, 0.3, 1e-6);
    write_collada("", "<transparent><color>1 1 1 "
                      "1</color></transparent><transparency><float>0</float></transparency>");
    assert_near(material_of("a.dae")->opacity, 1, 0);
}

static void write_two_texels(const char *path, Color left, Color right) {
    Image *image = image_create(2, 1);
    Error error;
    REQUIRE(image);
    image->pixels[0] = left;
    image->pixels[1] = right;
    REQUIRE(path_make_folders_for(path, &error) &&
            image_save(image, path, REPLACE_ANYTHING, &error));
    image_release(image);
}

TEST(masks_cut_and_low_alpha_throughout_does_not) {
    write_two_texels("faint.png", (Color){255, 0, 0, 20}, (Color){255, 0, 0, 90});
    write_two_texels("mask.png", (Color){0, 0, 0, 255}, COLOR_WHITE);
    write_obj("newmtl m\nmap_Kd faint.png\n");
    assert_false(material_cuts_out(material_of("a.obj"), 0.25, 0.5, 1));
    write_obj("newmtl m\nmap_Kd faint.png\nmap_d faint.png\n");
    load("a.obj", "material 'm' does not show");
    write_obj("newmtl m\nd 0\nmap_Kd faint.png\nmap_d mask.png\n");
    const Material *masked = material_of("a.obj");
    assert_true(material_cuts_out(masked, 0.25, 0.5, 1) &&
                !material_cuts_out(masked, 0.75, 0.5, 1));
    assert_true(
        colors_near(texture_texel_at(&masked->base, 0.75, 0.5), (Color){255, 0, 0, 255}, 0));
}

TEST(glow_is_read_from_a_colour_or_a_map) {
    write_obj("newmtl m\nKe 0.5 0 0\n");
    assert_near(material_of("a.obj")->glow[0], 0.5, 0);
    write_holed_texture("glow.png");
    write_obj("newmtl m\nKe 0 0 0\nmap_Ke glow.png\n");
    assert_true(material_glows(material_of("a.obj")) && material_of("a.obj")->glow_map.image);
    write_obj("newmtl m\nKe 1 1 1\nmap_Ke gone.png\n");
    assert_false(material_glows(&load("a.obj", "is missing")->parts[0].material));
}

TEST(textures_are_found_beside_the_source_folder_and_as_exported) {
    write_two_texels("pack/Textures/skin.png", COLOR_WHITE, COLOR_WHITE);
    write_two_texels("pack/source/cloth.tga.png", COLOR_WHITE, COLOR_WHITE);
    write_text("pack/source/skin.dds", "DDS and no more");
    write_text("pack/source/a.obj", "mtllib a.mtl\n" TRIANGLE "usemtl m\n" FACE);
    const char *names[] = {"skin.png", "C:\\art\\Skin.psd", "skin.dds", "cloth.tga"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        write_json("pack/source/a.mtl", "newmtl m\nmap_Kd %s\n", names[i]);
        assert_non_null(material_of("pack/source/a.obj")->base.image);
    }
}

// One block of each ink, with only its mean coded.
TEST(a_cmyk_jpeg_shows_its_colours) {
    static const char head[] = "\xFF\xD8\xFF\xEE\0\16Adobe\0\x64\0\0\0\0\0\xFF\xDB\0\x43\0";
    static const char rest[] =
        "\xFF\xC0\0\x14\x08\0\1\0\1\4\1\x11\0\2\x11\0\3\x11\0\4\x11\0"
        "\xFF\xC4\0\x14\x00\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x08"
        "\xFF\xC4\0\x14\x10\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x00"
        "\xFF\xDA\0\16\4\1\0\2\0\3\0\4\0\0\x3F\0"
        "\x7F\x80\x03\xF9\xFE\xFF\xD9"; // what they let through: all, none, a quarter, all
    Text jpeg = {0};
    Error error;
    text_add_bytes(&jpeg, head, sizeof head - 1);
    for (int i = 0; i < 64; i++)
        text_add(&jpeg, "\4");
    text_add_bytes(&jpeg, rest, sizeof rest - 1);
    Image *image = image_decode(jpeg.bytes, jpeg.length, "a.jpg", &error);
    REQUIRE(image);
    assert_true(colors_near(image->pixels[0], (Color){255, 0, 64, 255}, 2));
    image_release(image);
    text_free(&jpeg);
}

TEST(fbx_gives_its_visible_nodes_and_first_levels) {
    const FbxNode nodes[] = {{"body", "Mesh", 0, 0, false, false},
                             {"collider", "Mesh", 0, 10, true, false},
                             {"under", "Mesh", 2, 0, false, false},
                             {"levels", "LodGroup", 0, 0, false, false},
                             {"fine", "Mesh", 4, 2, true, false},
                             {"coarse", "Mesh", 4, 20, false, false},
                             {0}};
    for (int sort = 0; sort < 3; sort++) {
        fbx_write("a.fbx", sort == 2 ? 7500 : 7400, sort, nodes);
        const Mesh *mesh = load("a.fbx", NULL);
        assert_int_equal(mesh->triangle_count, 2);
        assert_near(mesh->bounds.high[0], 3, 0);
        fbx_write("a.fbx", 6100, sort, nodes);
        assert_refused("a.fbx", "FBX version 6.1, which is too old");
    }
    fbx_write("a.fbx", 7400, true, (FbxNode[]){nodes[0], {"body", "Mesh", 0, 1, true, false}, {0}});
    assert_int_equal(load("a.fbx", NULL)->triangle_count, 1);
}

TEST(tr_is_ignored_only_in_a_material_that_has_d_too) {
    Text text = {0};
    MtlFacts facts = {0};
    text_add(&text, "newmtl a\nTr 0.1\nnewmtl b\nd 0.2\nTr 0.3\nnewmtl c\nTr 0.4\n");
    mtl_survey(&text, &facts);
    assert_string_equal(text_string(&text),
                        "newmtl a\nTr 0.1\nnewmtl b\nd 0.2\n#r 0.3\nnewmtl c\nTr 0.4\n");
    text_free(&text);
}

// Two animations, of one and two seconds, which raise the nodes of those names.
static Model *load_collada_animations(const char *const nodes[2], const char *clips) {
    Text pieces = {0};
    for (int i = 0; i < 2; i++) {
        text_printf(&pieces, "<animation id='p%d' name='piece%d'>", i, i);
        for (const char *source = "tv"; *source; source++)
            text_printf(
                &pieces,
                "<source id='%c%d'><float_array id='%ca%d' count='2'>0 "
                "%d</float_array><technique_common><accessor source='#%ca%d' count='2'><param "
                "name='Y' type='float'/></accessor></technique_common></source>",
                *source, i, *source, i, i + 1, *source, i);
        for (const char *axis = "XY"; *axis; axis++)
            text_printf(&pieces,
                        "<sampler id='s%c%d'><input semantic='INPUT' source='#t%d'/><input "
                        "semantic='OUTPUT' source='#v%d'/></sampler><channel source='#s%c%d' "
                        "target='%s/t.%c'/>",
                        *axis, i, i, i, *axis, i, nodes[i], *axis);
        text_add(&pieces, "</animation>");
    }
    write_json("a.dae",
               "<COLLADA "
               "version='1.4.1'><library_animations>%s</"
               "library_animations>%s<library_visual_scenes><visual_scene id='w'>"
               "<node id='a'><translate sid='t'>0 0 0</translate></node><node id='b'><translate "
               "sid='t'>0 0 0</translate></node>"
               "</visual_scene></library_visual_scenes><scene><instance_visual_scene "
               "url='#w'/></scene></COLLADA>",
               text_string(&pieces), clips);
    text_free(&pieces);
    Error error;
    Model *model = model_load("a.dae", &(LoadListener){0}, &error);
    if (!model)
        give_up(error.message, __FILE__, __LINE__);
    return model;
}

TEST(a_collada_animation_is_one_clip_unless_its_file_lists_clips_or_moves_a_node_twice) {
    Model *model = load_collada_animations((const char *[]){"a", "b"}, "");
    const Skeleton *skeleton = model->skeleton;
    Error error;
    uint32_t clip;
    assert_true(skeleton->clips.count == 1 && skeleton->clips.items[0].ticks == 120 &&
                skeleton->clips.items[0].channel_count == 6);
    const char *name = clip_name(skeleton, 0), *alias = name + strlen(name) + 1;
    assert_has(alias, "piece1");
    assert_true(clip_find(skeleton, alias, &clip, &error) && clip == 0);
    model_free(model);
    model = load_collada_animations((const char *[]){"a", "b"},
                                    "<library_animation_clips><animation_clip "
                                    "name='x'><instance_animation url='#p0'/></animation_clip>"
                                    "<animation_clip name='y'><instance_animation "
                                    "url='#p1'/></animation_clip></library_animation_clips>");
    assert_int_equal(model->skeleton->clips.count, 2);
    model_free(model);
    model = load_collada_animations((const char *[]){"a", "a"}, "");
    assert_int_equal(model->skeleton->clips.count, 2);
    assert_has(text_string(&model->warnings), "several of its animations move 'a'");
    model_free(model);
}

RUN_TESTS(T(what_stands_in_for_a_file_is_named), T(text_models_open_in_each_encoding),
          T(a_material_file_that_is_not_there_is_a_warning),
          T(only_newer_blenders_colours_are_linear),
          T(transparency_is_read_whichever_way_it_is_written),
          T(masks_cut_and_low_alpha_throughout_does_not), T(glow_is_read_from_a_colour_or_a_map),
          T(textures_are_found_beside_the_source_folder_and_as_exported),
          T(a_cmyk_jpeg_shows_its_colours), T(fbx_gives_its_visible_nodes_and_first_levels),
          T(tr_is_ignored_only_in_a_material_that_has_d_too),
          T(a_collada_animation_is_one_clip_unless_its_file_lists_clips_or_moves_a_node_twice))
