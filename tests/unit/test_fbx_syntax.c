// FBX's records, values and connections, in text and in binary.
#include "../support/fbx.h"

#include "files/output_file.h"
#include "model/fbx/fbx_scene.h"

static const FbxNode NODES[] = {
    {"rig:hip", "Null", 0, 5, false, true}, {"hand", "Mesh", 1, 2, false, false}, {0}};

TEST(text_and_both_binary_forms_give_one_graph) {
    for (int form = 0; form < 3; form++) {
        FbxScene scene;
        Numbers numbers = {0};
        Error error;
        fbx_write("a.fbx", form == 2 ? 7500 : 7400, form, NODES);
        REQUIRE(fbx_scene_read(&scene, "a.fbx", &error));
        const FbxObject *hip =
            fbx_next_link(&scene, scene.root, "Model", NULL, &(uint32_t){0})->child;
        const FbxObject *hand = fbx_next_link(&scene, hip, "Model", "Mesh", &(uint32_t){0})->child;
        const FbxObject *mesh =
            fbx_next_link(&scene, hand, "Geometry", NULL, &(uint32_t){0})->child;
        assert_string_equal(fbx_name(hip).text, "rig:hip");
        assert_near(fbx_property_vector(&scene, hand->record, "Lcl Translation", (Vec3){0}).x, 2,
                    0);
        assert_ptr_equal(fbx_driver_of(&scene, hip, "AnimationCurveNode", "Lcl Rotation")->target,
                         hip);
        REQUIRE(fbx_array(&scene.file, mesh->record, "PolygonVertexIndex", &numbers, &error) &&
                numbers.count == 3);
        assert_near(numbers.items[2], -3, 0);
        ARRAY_FREE(&numbers);
        fbx_scene_free(&scene);
    }
}

TEST(text_may_have_comments_long_arrays_and_templates) {
    write_json("a.fbx", "; Objects: {\nDefinitions: { ObjectType: 'Model' { PropertyTemplate: "
                        "'FbxNode' { Properties70: { P: 'InheritType', '', '', '',2 } } } }\n"
                        "Objects: {\n Model: 9007199254740993, 'Model::a; b: {c}', 'Null' {\n "
                        "List: *4 {\n a: 1,2.5\n,-3e1,\n4\n }\n ;Not: 7\n Last: 5\n}\n}\n"
                        "Connections: { C: 'OO',9007199254740993,0\n C: 'OO',9007199254740992,0 }");
    FbxScene scene;
    Numbers numbers = {0};
    Error error;
    REQUIRE(fbx_scene_read(&scene, "a.fbx", &error) && scene.root->link_count == 1);
    const FbxObject *node = scene.links[scene.root->first_link].child;
    assert_string_equal(fbx_name(node).text, "a; b: {c}");
    REQUIRE(fbx_array(&scene.file, node->record, "List", &numbers, &error) && numbers.count == 4);
    assert_near(numbers.items[2] + numbers.items[3], -26, 0);
    assert_null(fbx_child(&scene.file, node->record, "Not"));
    assert_near(fbx_number(&scene.file, fbx_child(&scene.file, node->record, "Last"), 0, 0), 5, 0);
    assert_near(fbx_property_number(&scene, node->record, "InheritType", 0), 2, 0);
    ARRAY_FREE(&numbers);
    fbx_scene_free(&scene);
}

// The sanitizers watch for the rest.
TEST(a_damaged_file_never_gives_a_slice_outside_it) {
    for (int round = 0; round < 600; round++) {
        Error error;
        fbx_write("a.fbx", round % 3 == 2 ? 7500 : 7400, round % 3, NODES);
        Text bytes = read_all("a.fbx");
        for (int i = 0; i < 4; i++)
            bytes.bytes[27 + random_below((int)bytes.length - 27)] = (char)random_below(256);
        REQUIRE(file_write("a.fbx", bytes.bytes, bytes.length - (size_t)random_below(round + 1),
                           REPLACE_ANYTHING, &error));
        text_free(&bytes);
        FbxFile file;
        Numbers numbers = {0};
        REQUIRE(fbx_file_read(&file, "a.fbx", &error));
        for (const FbxRecord *record = file.records.items + 1;
             record < file.records.items + file.records.count; record++) {
            Slice text = fbx_string(&file, record, (size_t)random_below(4));
            assert_true(!text.length ||
                        text.bytes + text.length <= file.bytes.bytes + file.bytes.length);
            assert_true(!fbx_array(&file, record, "Vertices", &numbers, &error) ||
                        numbers.count < 4000);
        }
        ARRAY_FREE(&numbers);
        fbx_file_free(&file);
    }
}

RUN_TESTS(T(text_and_both_binary_forms_give_one_graph),
          T(text_may_have_comments_long_arrays_and_templates),
          T(a_damaged_file_never_gives_a_slice_outside_it))
