// The glTF reader against the specification.
#include "../support/gltf.h"

#include "files/output_file.h"
#include "model/model_file.h"

#include <string.h>

#define ONE_NODE "'nodes': [{'mesh': 0}], "
#define FAN(attributes)                                                                            \
    "'meshes': [{'primitives': [{'mode': 6, 'attributes': {'POSITION': 0" attributes "}}]}]"
#define NORMALIZED "'normalized': true,"

static Text heard;

static void hear(void *context, const char *message) {
    (void)context;
    text_printf(&heard, "%s\n", message);
}

// It lasts until the next call.
static const Mesh *load(void) {
    static Mesh *mesh;
    Error error;
    mesh_release(mesh);
    text_clear(&heard);
    if (!(mesh = still_mesh_of("m.gltf", &(LoadListener){.warning = hear}, &error)))
        give_up(error.message, __FILE__, __LINE__);
    return mesh;
}

static void assert_refused(const char *words) {
    Error error;
    assert_null(still_mesh_of("m.gltf", &(LoadListener){0}, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_has(error.message, words);
}

static void assert_bounds(const Mesh *mesh, Bounds wanted) {
    for (int axis = 0; axis < 3; axis++) {
        assert_near(mesh->bounds.low[axis], wanted.low[axis], 1e-5);
        assert_near(mesh->bounds.high[axis], wanted.high[axis], 1e-5);
    }
}

TEST(every_component_type_is_read_normalised_or_not) {
    const struct {
        int type;
        const char *more;
        double given, wanted;
    } cases[] = {{BYTES, NORMALIZED, -128, -1},
                 {BYTES, NORMALIZED, 127, 1},
                 {BYTES, "", -7, -7},
                 {UNSIGNED_BYTES, NORMALIZED, 51, 0.2},
                 {SHORTS, NORMALIZED, -32767, -1},
                 {SHORTS, "", -300, -300},
                 {UNSIGNED_SHORTS, NORMALIZED, 13107, 0.2},
                 {UNSIGNED_SHORTS, "", 40000, 40000}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double x = cases[i].given;
        GLTF_ADD(cases[i].type, 3, cases[i].more, 0, 0, 0, x, 0, 0, 0, x, 0);
        GLTF_ADD(cases[i].type, 2, cases[i].more, 0, 0, 0, x, 0, 0);
        gltf_write("m.gltf", ONE_NODE FAN(", 'TEXCOORD_0': 1"));
        const Vertex *vertex = load()->vertices;
        assert_near(vertex->position[0], cases[i].wanted, 1e-6);
        assert_near(vertex->uv[1], cases[i].wanted, 1e-6);
    }
}

TEST(strips_and_fans_face_one_way_and_shared_corners_are_lit_flat) {
    GLTF_ADD(FLOATS, 3, "", 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1);
    GLTF_ADD(UNSIGNED_BYTES, 1, "", 0, 1, 3, 2);
    gltf_write("m.gltf",
               ONE_NODE "'meshes': [{'primitives': [{'mode': 5, 'attributes': {'POSITION': 0}},"
                        "{'mode': 6, 'indices': 1, 'attributes': {'POSITION': 0}}, {'mode': 1, "
                        "'attributes': {'POSITION': 0}}]}]");
    const Mesh *mesh = load();
    assert_int_equal(mesh->triangle_count, 4);
    for (uint32_t i = 0; i < 12; i++) {
        Vec3 flat = vec3_normalize(mesh_normal(mesh, i / 3));
        assert_true(flat.z > 0);
        assert_near(vec3_dot(flat, vec3_from(mesh->vertices[mesh->triangles[i / 3][i % 3]].normal)),
                    1, 1e-6);
    }
}

TEST(sparse_targets_follow_the_nodes_weights_or_else_the_meshes) {
    gltf_add_square();
    GLTF_ADD(UNSIGNED_SHORTS, 1, "", 2);
    GLTF_ADD(FLOATS, 3, "", 0, 0, 4);
    GLTF_ADD(FLOATS, 3,
             "'sparse': {'count': 1, 'indices': {'bufferView': 1, 'componentType': 5123}, "
             "'values': {'bufferView': 2}},",
             0, -2, 0, 0, 0, 0, 9, 9, 9, 0, 0, 0);
    gltf_write("m.gltf",
               "'nodes': [{'mesh': 0}, {'mesh': 0, 'weights': [-1], 'scale': [1, 1, 2]}], "
               "'meshes': [{'weights': [0.5], 'primitives':"
               "[{'mode': 6, 'attributes': {'POSITION': 0}, 'targets': [{'POSITION': 3}]}]}]");
    assert_bounds(load(), (Bounds){{-1, -2, -8}, {1, 1, 2}});
}

TEST(bones_go_by_number_and_need_no_bind_matrices) {
    gltf_add_square();
    GLTF_ADD(UNSIGNED_BYTES, 4, "", 0, 0, 0, 0, 0, 9, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0);
    GLTF_ADD(UNSIGNED_BYTES, 4, NORMALIZED, 255, 0, 0, 0, 255, 0, 0, 0, 100, 100, 0, 0, 0, 0, 0, 0);
    gltf_write(
        "m.gltf",
        "'scenes': [{'nodes': [0, 1]}], 'nodes': [{'name': 'a', 'mesh': 0, 'skin': 0, "
        "'translation': [0, 7, 0]},"
        "{'name': 'a', 'translation': [0, 0, -2]}, {'name': 'a', 'translation': [0, 0, 10]}],"
        "'skins': [{'joints': [1, 2]}]," FAN(", 'JOINTS_0': 1, 'WEIGHTS_0': 2"));
    assert_bounds(load(), (Bounds){{-1, -1, -2}, {1, 8, 4}});
}

TEST(instances_lie_within_their_node_and_only_the_default_scene_shows) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 3, "", 5, 0, 0, 0, 0, 3);
    GLTF_ADD(SHORTS, 4, NORMALIZED, 0, 0, 0, 32767, 0, 23170, 0, 23170);
    gltf_write("m.gltf", "'scene': 1, 'scenes': [{'nodes': [1]}, {'nodes': [0, 2]}], 'nodes': "
                         "[{'mesh': 0, 'scale': [2, 2, 2], 'extensions':"
                         "{'EXT_mesh_gpu_instancing': {'attributes': {'TRANSLATION': 1, "
                         "'ROTATION': 2}}}}, {'mesh': 0, 'translation': [0, 50, 0]},"
                         "{'mesh': 0, 'translation': [0, 60, 0], 'extensions': "
                         "{'KHR_node_visibility': {'visible': false}}}]," FAN(""));
    assert_bounds(load(), (Bounds){{0, -2, 0}, {12, 2, 8}});
}

static const Material *material_from(const char *keys) {
    write_holed_texture("holed.png");
    gltf_add_square();
    gltf_write("m.gltf",
               ONE_NODE "'materials': [{%s}], 'textures': [{'source': 0, 'sampler': 0}], "
                        "'samplers': [{'magFilter': 9728}],"
                        "'images': [{'uri': 'holed.png'}], 'meshes': [{'primitives': [{'mode': 6, "
                        "'material': 0, 'attributes': {'POSITION': 0}}]}]",
               keys);
    return &load()->parts[0].material;
}

TEST(materials_glow_blend_and_take_the_diffuse_of_a_glossy_one) {
    const Material *material = material_from(
        "'extensions': {'KHR_materials_unlit': {}, 'KHR_materials_pbrSpecularGlossiness':"
        "{'diffuseFactor': [0.214041, 0, 1, 0.25], 'diffuseTexture': {'index': 0}}}, 'alphaMode': "
        "'BLEND'");
    assert_true(material->unlit && material->base.image && material->base.nearest_mag &&
                material->opacity == 0.25f);
    assert_near(material->color[0], 0.5, 1e-4);
    material =
        material_from("'emissiveFactor': [0.1070205, 0, 0], 'emissiveTexture': {'index': 0},"
                      "'extensions': {'KHR_materials_emissive_strength': {'emissiveStrength': 2}}");
    assert_true(material->glow_map.image && !material->base.image && material->opacity == 1);
    assert_near(material->glow[0], 0.5, 1e-4);
    material_from(
        "'alphaMode': 'BLEND', 'pbrMetallicRoughness': {'baseColorFactor': [1, 1, 1, 0.009]}");
    assert_int_equal(load()->triangle_count, 0);
    assert_has(text_string(&heard), "nothing of it is drawn");
}

TEST(a_required_extension_is_honoured_or_one_warning_or_refused_by_name) {
    gltf_add_square();
    gltf_write(
        "m.gltf", ONE_NODE
        "'extensionsRequired': ['KHR_texture_basisu', 'KHR_materials_sheen', "
        "'KHR_mesh_quantization'],"
        "'textures': [{'extensions': {'KHR_texture_basisu': {'source': 0}}}], 'images': [{'uri': "
        "'a.ktx2'}],"
        "'materials': [{'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}}}],"
        "'meshes': [{'primitives': [{'mode': 6, 'material': 0, 'attributes': {'POSITION': 0}}]}]");
    load();
    assert_has(text_string(&heard), "KHR_texture_basisu, KHR_materials_sheen, which");
    assert_ptr_equal(strchr(heard.bytes, '\n'), heard.bytes + heard.length - 1);
    gltf_add_square();
    gltf_write("m.gltf", ONE_NODE "'extensionsRequired': ['ACME_folded_space']," FAN(""));
    assert_refused("ACME_folded_space");
}

TEST(a_later_min_version_is_a_warning_and_a_later_version_is_not) {
    const char *cases[][2] = {{"2.0", ""}, {"2.1", "it needs glTF 2.1"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gltf_add_square();
        gltf_write("m.gltf", ONE_NODE FAN("") ", 'asset': {'version': '2.1', 'minVersion': '%s'}",
                   cases[i][0]);
        assert_int_equal(load()->triangle_count, 2);
        assert_int_equal(heard.length > 0, cases[i][1][0] != '\0');
        assert_has(text_string(&heard), cases[i][1]);
    }
}

TEST(damage_is_refused_with_its_place) {
    const char *cases[][2] = {
        {"'scenes': [{'nodes': [0]}], 'nodes': [{'mesh': 0, 'children': [0]}]," FAN(""),
         "nodes[0]: the model is damaged: the node is its own"},
        {"'nodes': [{'mesh': 3}]," FAN(""), "nodes[0]: there is no meshes[3]"},
        {"'nodes': [{'mesh': 0, 'rotation': [0, 1]}]," FAN(""), "rotation must be a list of 4"},
        {ONE_NODE FAN(", 'NORMAL': 1"),
         "meshes[0].primitives[0]: NORMAL: accessors[1]: its type is 'VEC4'"},
        {ONE_NODE FAN(", 'COLOR_0': 3"), "COLOR_0: the model is damaged: it has 1 elements for 4"},
        {ONE_NODE FAN(", 'JOINTS_0': 1"), "the skin is damaged"},
        {"'nodes': [{'mesh': 0, 'skin': 0}], 'skins': [{'joints': [0]}]," FAN(
             ", 'JOINTS_0': 1, 'WEIGHTS_0': 2"),
         "a vertex names joint 5 of 1"},
        {"'nodes': [{'mesh': 0, 'skin': 0}], 'skins': [{'joints': [4]}]," FAN(""),
         "skins[0]: the skin is damaged: there is no nodes[4]"},
        {ONE_NODE FAN("") ", 'buffers': [{'uri': 'gone.bin'}]",
         "buffers[0]: the file 'gone.bin' is missing"},
        {ONE_NODE FAN("") ", 'buffers': [{'uri': 'data:;base64,AAAA'}]",
         "bufferViews[0]: the model is damaged or cut off"},
        {ONE_NODE FAN("") ", 'asset': {'version': '3.0'}", "glTF 3.0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        gltf_add_square();
        GLTF_ADD(UNSIGNED_BYTES, 4, "", 5, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        GLTF_ADD(FLOATS, 4, "", 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0);
        GLTF_ADD(FLOATS, 3, "", 1, 1, 1);
        gltf_write("m.gltf", "%s", cases[i][0]);
        assert_refused(cases[i][1]);
    }
}

TEST(clips_are_kept_and_a_damaged_one_leaves_the_model_open) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 1, "", 0, 0.505);
    GLTF_ADD(FLOATS, 1, "", 1, 0);
    GLTF_ADD(FLOATS, 3, "", 0, 0, 0, 1, 2, 3);
#define CLIP(name, input, path)                                                                    \
    "{" name "'samplers': [{'input': " input                                                       \
    ", 'output': 3}], 'channels': [{'sampler': 0, 'target': {'node': 0, 'path': '" path "'}}]}"
    gltf_write(
        "m.gltf",
        ONE_NODE FAN("") ", 'animations': [" CLIP("'name': 'Slide',", "1", "translation") "," CLIP(
            "", "2", "scale") "," CLIP("", "1", "rotation") "]");
    Error error;
    text_clear(&heard);
    Model *model = model_load("m.gltf", &(LoadListener){.warning = hear}, &error);
    REQUIRE(model && model->skeleton->clips.count == 3);
    const Clip *clips = model->skeleton->clips.items;
    assert_true(clips[0].ticks == 30 && !clips[0].fault && clips[1].fault &&
                !clips[1].channel_count);
    assert_has(text_string(&heard),
               "clip '1' cannot be played: animations[1].channels[0]: the time of key 1");
    assert_has(text_string(&heard), "clip '2' cannot be played");
    model_free(model);
}

TEST(text_with_a_mark_in_utf_16_or_in_a_code_page_opens) {
    gltf_add_square();
    gltf_write("m.gltf", "'nodes': [{'mesh': 0, 'name': 'caf\xE9'}]," FAN(""));
    assert_int_equal(load()->triangle_count, 2);
    Text plain = read_all("m.gltf");
    for (int width = 1; width <= 2; width++) {
        Text saved = {0};
        Error error;
        text_add(&saved, width == 1 ? "\xEF\xBB\xBF" : "\xFF\xFE");
        for (size_t i = 0; i < plain.length; i++)
            text_add_bytes(&saved, (char[]){plain.bytes[i], 0}, (size_t)width);
        REQUIRE(file_write("m.gltf", saved.bytes, saved.length, REPLACE_ANYTHING, &error));
        assert_int_equal(load()->triangle_count, 2);
        text_free(&saved);
    }
    text_free(&plain);
}

TEST(a_morph_turns_the_flat_normals_of_a_mesh_that_has_none) {
    gltf_add_square();
    GLTF_ADD(FLOATS, 3, "", 0, 0, 2, 0, 0, 2, 0, 0, -2, 0, 0, -2);
    gltf_write("m.gltf",
               ONE_NODE "'meshes': [{'weights': [0.5], 'primitives': [{'mode': 6, 'attributes': "
                        "{'POSITION': 0}, 'targets': [{'POSITION': 1}]}]}]");
    const Mesh *mesh = load();
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        assert_near(vec3_dot(vec3_from(mesh->vertices[i].normal), vec3_normalize((Vec3){0, 1, 1})),
                    1, 1e-6);
}

TEST(a_file_with_draco_keeps_its_glass_and_names_what_it_loses) {
    for (int has_draco = 0; has_draco < 2; has_draco++) {
        GLTF_ADD(FLOATS, 3, "", 0, 0, 0, 1, 0, 0, 0, 1, 0);
        gltf_write("m.gltf",
                   ONE_NODE
                   "'scenes': [{'nodes': [0]}], 'scene': 0, 'meshes': [{'primitives': "
                   "[{'material': 0, 'attributes': {'POSITION': 0}}]}],"
                   "'materials': [{'pbrMetallicRoughness': {'metallicFactor': 0}, 'extensions': "
                   "{'KHR_materials_transmission': {'transmissionFactor': 1}}}],"
                   "'extensionsUsed': ['KHR_materials_transmission', 'KHR_node_visibility'], "
                   "'extensionsRequired': [%s]",
                   has_draco ? "'KHR_draco_mesh_compression'" : "");
        assert_near(load()->parts[0].material.opacity, 0.3, 1e-6);
        assert_int_equal(
            strstr(text_string(&heard), "with Draco, KHR_node_visibility is not read") != NULL,
            has_draco);
    }
}

RUN_TESTS(T(every_component_type_is_read_normalised_or_not),
          T(strips_and_fans_face_one_way_and_shared_corners_are_lit_flat),
          T(sparse_targets_follow_the_nodes_weights_or_else_the_meshes),
          T(bones_go_by_number_and_need_no_bind_matrices),
          T(instances_lie_within_their_node_and_only_the_default_scene_shows),
          T(materials_glow_blend_and_take_the_diffuse_of_a_glossy_one),
          T(a_required_extension_is_honoured_or_one_warning_or_refused_by_name),
          T(a_later_min_version_is_a_warning_and_a_later_version_is_not),
          T(damage_is_refused_with_its_place),
          T(clips_are_kept_and_a_damaged_one_leaves_the_model_open),
          T(text_with_a_mark_in_utf_16_or_in_a_code_page_opens),
          T(a_morph_turns_the_flat_normals_of_a_mesh_that_has_none),
          T(a_file_with_draco_keeps_its_glass_and_names_what_it_loses))
