// What an FBX file says of its nodes, skins, blend shapes and curves, whichever Assimp is
// installed.
#include "../support/support.h"

#include "anim/pose_cache.h"
#include "files/picture_file.h"

#include <stdio.h>

#define SECOND "46186158000"
#define ARRAY_OF(name, count, values) name ": *" #count " {\na: " values "\n}\n"
#define P(name, values) "P: '" name "', 'Vector3D', '', 'A'," values "\n"
#define NUMBER(name, value) "P: '" name "', 'double', '', 'A'," value "\n"
#define ENUM(name, value) "P: '" name "', 'enum', '', 'A'," value "\n"
#define OBJECT(class, id, name, subclass, body)                                                    \
    class ": " #id ", '" class "::" name "', '" subclass "' {\n" body "}\n"
#define PROPERTIES(list) "Properties70: {\n" list "}\n"
#define NODE(id, name, list) OBJECT("Model", id, name, "Null", PROPERTIES(list))
#define LINK(child, parent) "C: 'OO'," #child "," #parent "\n"
#define DRIVES(child, parent, property) "C: 'OP'," #child "," #parent ", '" property "'\n"
#define SHIFT(y)                                                                                   \
    ARRAY_OF("Transform", 16, "1,0,0,0,0,1,0,0,0,0,1,0,0," y ",0,1")                               \
    ARRAY_OF("TransformLink", 16, "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1")
#define CLUSTER(id, point, y)                                                                      \
    OBJECT("Deformer", id, "c", "Cluster",                                                         \
           ARRAY_OF("Indexes", 1, point) ARRAY_OF("Weights", 1, "1") SHIFT(y))
#define SHAPE(id, offset)                                                                          \
    OBJECT("Geometry", id, "s", "Shape",                                                           \
           ARRAY_OF("Indexes", 1, "2") ARRAY_OF("Vertices", 3, offset)                             \
               ARRAY_OF("Normals", 3, "0,0,0"))
// Two keys. `data` is two slopes as the bits of floats, and packed weights.
#define CURVE_UNTIL(end, id, values, flags, data)                                                  \
    OBJECT("AnimationCurve", id, "", "",                                                           \
           ARRAY_OF("KeyTime", 2, "0," end) ARRAY_OF("KeyValueFloat", 2, values)                   \
               ARRAY_OF("KeyAttrFlags", 1, flags) ARRAY_OF("KeyAttrDataFloat", 4, data ",0")       \
                   ARRAY_OF("KeyAttrRefCount", 1, "2"))
#define CURVE(id, values, flags, data) CURVE_UNTIL(SECOND, id, values, flags, data)
// It eases in and out over three ticks.
#define BAKED_CURVE(id, values) CURVE_UNTIL("2309307900", id, values, "1032", "0,0,0")
#define LINE(id, values) CURVE(id, values, "4", "0,0,0")
#define TAKE                                                                                       \
    OBJECT("AnimationStack", 40, "take", "", "")                                                   \
    OBJECT("AnimationLayer", 41, "base", "", "") OBJECT("AnimationCurveNode", 42, "", "", "")
#define TAKE_DRIVES(target, property, axis)                                                        \
    LINK(41, 40) LINK(42, 41) DRIVES(42, target, property) DRIVES(43, 42, "d|" axis)

static char warned[1024];
static Assets assets;
static FittedModel fitted;

static void keep_warning(void *context, const char *message) {
    (void)context;
    snprintf(warned, sizeof warned, "%s", message);
}

// Node 2, with those properties, has a triangle whose third corner, its tip, is at (0, 1, 0).
static void load_with(const char *settings, const char *properties, const char *objects,
                      const char *connections) {
    write_json("a.fbx",
               "; FBX 7.4.0\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nGlobalSettings: "
               "{\n" PROPERTIES("%s") "}\nObjects: {\n" OBJECT(
                   "Geometry", 1, "", "Mesh",
                   ARRAY_OF("Vertices", 9, "0,0,0,1,0,0,0,1,0") ARRAY_OF(
                       "PolygonVertexIndex", 3,
                       "0,1,-3") "LayerElementUV: 0 {\nMappingInformationType: "
                                 "'ByPolygonVertex'\nReferenceInformationType: "
                                 "'Direct'\n" ARRAY_OF(
                                     "UV", 6, "0,0,1,0,0,1") "}\n"
                                                             "LayerElementMaterial: 0 "
                                                             "{\nMappingInformationType"
                                                             ": "
                                                             "'AllSame'"
                                                             "\nReferenceInformationTyp"
                                                             "e: "
                                                             "'IndexToDirect'"
                                                             "\n" ARRAY_OF("Materials", 1,
                                                                           "0") "}\n"
                                                                                "Layer: 0 "
                                                                                "{\nLayerElement:"
                                                                                " {\nType: "
                                                                                "'LayerElementUV'"
                                                                                "\nTypedIndex: "
                                                                                "0\n}"
                                                                                "\nLayerElement: "
                                                                                "{\nType: "
                                                                                "'LayerElementMat"
                                                                                "erial'"
                                                                                "\nTypedIndex: "
                                                                                "0\n}\n}\n")
                   OBJECT("Model", 2, "body", "Mesh",
                          PROPERTIES("%s")) "%s}\nConnections: {\n" LINK(1, 2) "%s}\n",
               settings, properties, objects, connections);
    Error error;
    warned[0] = '\0';
    assets_forget(&assets);
    assets.listener.warning = keep_warning;
    if (!assets_fitted_model(&assets, "a.fbx", &(Fit){.root = TRANSFORM_IDENTITY}, &fitted, &error))
        give_up(error.message, __FILE__, __LINE__);
}

static void load(const char *properties, const char *objects, const char *connections) {
    load_with("", properties, objects, connections);
}

static void assert_corner(int corner, Vec3 wanted) {
    assert_near(vec3_length(vec3_sub(mesh_corner(fitted.still, 0, corner), wanted)), 0, 1e-5);
}

static void assert_tip_on(uint32_t tick, Vec3 wanted) {
    PoseCache cache;
    float tip[3];
    REQUIRE(fitted.rigged && pose_cache_init(&cache, fitted.rig, fitted.rigged));
    Pose pose = pose_cache_pose(&cache, (ClipTime){.frame = tick});
    mesh_posed_vertex(fitted.rigged, &pose, fitted.rigged->triangles[0][2], tip);
    pose_cache_free(&cache);
    assert_near(vec3_length(vec3_sub(vec3_from(tip), wanted)), 0, 1e-4);
}

TEST(pivots_orders_and_a_geometric_transform_place_a_mesh_and_only_the_up_axis_turns_it) {
    load(P("RotationPivot", "0,2,0") P("Lcl Rotation", "90,0,90") ENUM("RotationOrder", "5")
             P("GeometricScaling", "1,4,1"),
         "", LINK(2, 0));
    assert_corner(2, (Vec3){-2, 2, 0});
    load_with(ENUM("UpAxis", "2") ENUM("FrontAxis", "0") ENUM("CoordAxis", "1"), "", "",
              LINK(2, 0));
    assert_corner(1, (Vec3){1, 0, 0});
    assert_corner(2, (Vec3){0, 0, -1});
    load_with(ENUM("UpAxis", "0"), "", "", LINK(2, 0));
    assert_corner(1, (Vec3){0, 1, 0});
}

TEST(a_node_takes_its_parents_scale_as_its_inherit_type_says) {
    const Vec3 tips[] = {{-3, 3, 0}, {-2, 3, 0}, {-1, 3, 0}};
    for (int type = 0; type < 3; type++) {
        char properties[256];
        snprintf(properties, sizeof properties,
                 P("Lcl Translation", "0,1,0") P("Lcl Rotation", "0,0,90")
                     ENUM("InheritType", "%d"),
                 type);
        load(properties, NODE(3, "parent", P("Lcl Scaling", "2,3,1")), LINK(3, 0) LINK(2, 3));
        assert_corner(2, tips[type]);
    }
    load(P("Lcl Translation", "0,1,0") ENUM("InheritType", "2"),
         NODE(3, "parent", "") TAKE LINE(43, "1,5"),
         LINK(3, 0) LINK(2, 3) TAKE_DRIVES(3, "Lcl Scaling", "Y"));
    assert_tip_on(30, (Vec3){0, 4, 0});
}

TEST(bones_of_one_name_are_told_apart_and_a_skin_keeps_its_geometric_transform) {
    const char *objects = NODE(3, "bone", P("Lcl Translation", "7,0,0"))
        NODE(4, "bone", P("Lcl Translation", "0,-5,0"))
            OBJECT("Deformer", 20, "", "Skin", "SkinningType: 'DualQuaternion'\n")
                CLUSTER(21, "0", "0") CLUSTER(22, "2", "6");
    load(P("GeometricScaling", "2,2,2") P("Lcl Translation", "0,0,9"), objects,
         LINK(2, 0) LINK(3, 0) LINK(4, 0) LINK(20, 1) LINK(21, 20) LINK(22, 20) LINK(3, 21)
             LINK(4, 22));
    assert_corner(0, (Vec3){7, 0, 0});
    assert_corner(1, (Vec3){2, 0, 9}); // which has no bone
    assert_corner(2, (Vec3){0, 3, 0});
    assert_has(warned, "'body' is skinned by dual quaternions");
}

TEST(a_blend_shape_starts_at_its_default_and_passes_through_its_in_between) {
    load("",
         OBJECT("Deformer", 30, "", "BlendShape", "")
             OBJECT("Deformer", 31, "", "BlendShapeChannel",
                    "DeformPercent: 25\n" ARRAY_OF("FullWeights", 2, "50,100")) SHAPE(32, "2,0,0")
                 SHAPE(33, "0,4,0") TAKE LINE(43, "0,100"),
         LINK(2, 0) LINK(30, 1) LINK(31, 30) LINK(32, 31) LINK(33, 31)
             TAKE_DRIVES(31, "DeformPercent", "DeformPercent"));
    assert_corner(2, (Vec3){1, 1, 0});
    assert_tip_on(30, (Vec3){2, 1, 0});
    assert_tip_on(45, (Vec3){1, 3, 0});
}

TEST(keys_are_held_eased_or_weighted_and_a_whole_turn_is_turned) {
    const struct {
        const char *objects;
        double x; // a quarter of the way
    } cases[] = {{TAKE LINE(43, "0,8"), 2},
                 {TAKE CURVE(43, "0,8", "2", "0,0,0"), 0},
                 {TAKE CURVE(43, "0,8", "258", "0,0,0"), 8},
                 {TAKE CURVE(43, "0,8", "1032", "0,0,0"), 1.25},
                 {TAKE CURVE(43, "0,8", "1032", "1098907648,0,0"), 3.5}, // from a slope of 16
                 {TAKE CURVE(43, "0,8", "264", "0,0,0"), 2},
                 {TAKE CURVE(43, "0,8", "50332680", "0,0,0"), 2}}; // with handles of no length
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        load("", cases[i].objects, LINK(2, 0) TAKE_DRIVES(2, "Lcl Translation", "X"));
        assert_tip_on(15, (Vec3){cases[i].x, 1, 0});
        assert_string_equal(warned, "");
    }
    load("", TAKE LINE(43, "0,360"), LINK(2, 0) TAKE_DRIVES(2, "Lcl Rotation", "Z"));
    assert_tip_on(15, (Vec3){-1, 0, 0});
    load("", TAKE CURVE(43, "0,8", "264", "1098907648,0,0"),
         LINK(2, 0) TAKE_DRIVES(2, "Lcl Translation", "X"));
    assert_has(warned, "clip 'take' has curves that are shaped by a bias");
}

TEST(a_layer_adds_to_those_below_or_replaces_or_blends_them) {
    const double degrees[] = {45 + 30, 60, (45 + 60) / 2.0};
    for (int mode = 0; mode < 3; mode++) {
        char objects[2048];
        snprintf(objects, sizeof objects,
                 TAKE LINE(43, "0,90")
                     OBJECT("AnimationLayer", 51, "over", "",
                            PROPERTIES(NUMBER("Weight", "50") ENUM("BlendMode", "%d")))
                         OBJECT("AnimationCurveNode", 52, "", "", "") LINE(53, "60,60"),
                 mode);
        load("", objects,
             LINK(2, 0) TAKE_DRIVES(2, "Lcl Rotation", "Z") LINK(51, 40) LINK(52, 51)
                 DRIVES(52, 2, "Lcl Rotation") DRIVES(53, 52, "d|Z"));
        assert_tip_on(30, (Vec3){-sin(radians(degrees[mode])), cos(radians(degrees[mode])), 0});
    }
}

TEST(a_damaged_take_leaves_the_model_open) {
    load("",
         TAKE OBJECT("AnimationCurve", 43, "", "",
                     ARRAY_OF("KeyTime", 2, "5,1") ARRAY_OF("KeyValueFloat", 2, "0,1")),
         LINK(2, 0) TAKE_DRIVES(2, "Lcl Translation", "X"));
    assert_has(warned, "clip 'take' cannot be played: the time of key 1");
    assert_corner(2, (Vec3){0, 1, 0});
}

TEST(an_opacity_map_that_cuts_most_of_a_surface_is_named) {
    for (int is_inverted = 0; is_inverted < 2; is_inverted++) {
        Image *map = image_create(2, 1);
        Error error;
        REQUIRE(map);
        map->pixels[is_inverted] = COLOR_WHITE;
        map->pixels[!is_inverted] = (Color){0, 0, 0, 255};
        REQUIRE(image_save(map, "map.png", REPLACE_ANYTHING, &error));
        image_release(map);
        load("",
             OBJECT("Material", 60, "veil", "", "ShadingModel: 'phong'\n")
                 OBJECT("Texture", 61, "", "", "RelativeFilename: 'map.png'\n"),
             LINK(2, 0) LINK(60, 2) DRIVES(61, 60, "TransparentColor"));
        if (is_inverted)
            assert_has(warned, "the opacity map of material 'veil' cuts away 75%");
        else
            assert_string_equal(warned, "");
    }
}

TEST(a_baked_take_follows_its_curves_between_keys_unless_an_angle_wraps) {
    load("", TAKE BAKED_CURVE(43, "0,27"), LINK(2, 0) TAKE_DRIVES(2, "Lcl Translation", "X"));
    assert_tip_on(1, (Vec3){7, 1, 0});
    load("", TAKE BAKED_CURVE(43, "180,-180"), LINK(2, 0) TAKE_DRIVES(2, "Lcl Rotation", "Z"));
    assert_tip_on(1, (Vec3){0, -1, 0});
}

TEST(damage_that_leaves_the_model_open_is_named) {
    load("", NODE(3, "arm", ""), LINK(3, 0) LINK(2, 3) LINK(2, 0));
    assert_has(warned, "node 'body' has more than one parent");
    load("", NODE(3, "arm", "") NODE(3, "leg", ""), LINK(3, 0) LINK(2, 3));
    assert_has(warned, "'leg' shares its id with another object");
    load("",
         OBJECT("Model", 3, "spike", "Mesh", "")
             OBJECT("Geometry", 4, "", "Mesh",
                    ARRAY_OF("Vertices", 9, "0,0,0,1.#INF,0,0,0,1,0")
                        ARRAY_OF("PolygonVertexIndex", 3, "0,1,-3")),
         LINK(2, 0) LINK(3, 0) LINK(4, 3));
    assert_has(warned, "'spike' has vertices that are not finite");
}

RUN_TESTS(T(pivots_orders_and_a_geometric_transform_place_a_mesh_and_only_the_up_axis_turns_it),
          T(a_node_takes_its_parents_scale_as_its_inherit_type_says),
          T(bones_of_one_name_are_told_apart_and_a_skin_keeps_its_geometric_transform),
          T(a_blend_shape_starts_at_its_default_and_passes_through_its_in_between),
          T(keys_are_held_eased_or_weighted_and_a_whole_turn_is_turned),
          T(a_layer_adds_to_those_below_or_replaces_or_blends_them),
          T(a_damaged_take_leaves_the_model_open),
          T(an_opacity_map_that_cuts_most_of_a_surface_is_named),
          T(a_baked_take_follows_its_curves_between_keys_unless_an_angle_wraps),
          T(damage_that_leaves_the_model_open_is_named))
