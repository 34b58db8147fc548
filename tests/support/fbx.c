#include "fbx.h"

#include "files/output_file.h"

#include <string.h>
#include <zlib.h>

static Text out;
static bool binary;
static size_t width, starts[8], depth;

static void add_number(uint64_t number, size_t size) {
    text_add_bytes(&out, &number, size);
}

static void add_string(const char *string) {
    const char *colons = strstr(string, "::");
    if (!binary) {
        text_printf(&out, "\"%s\"", string);
        return;
    }
    add_number(strlen(string), 4);
    text_add(&out, colons ? colons + 2 : string);
    if (colons) {
        text_add_bytes(&out, "\0\1", 2);
        text_add_bytes(&out, string, (size_t)(colons - string));
    }
}

// Three values, or nine.
static void add_array(char type, const double *values) {
    size_t count = type == 'd' ? 9 : 3, size = type == 'i' || type == 'f' ? 4 : 8;
    size_t start = out.length;
    if (!binary)
        text_printf(&out, "*%zu {\na: ", count);
    for (size_t i = 0; i < count; i++)
        if (!binary)
            text_printf(&out, "%.15g%s", values[i], i + 1 < count ? "," : "\n}");
        else if (type == 'i' || type == 'l')
            add_number((uint64_t)(int64_t)values[i], size);
        else if (type == 'f')
            text_add_bytes(&out, &(float){(float)values[i]}, size);
        else
            text_add_bytes(&out, &values[i], 8);
    if (!binary)
        return;
    // Wide files are compressed too.
    Bytef stored[256];
    uLongf length = width == 8 ? sizeof stored : count * size;
    memcpy(stored, out.bytes + start, count * size);
    REQUIRE(width == 4 ||
            compress(stored, &length, (Bytef *)out.bytes + start, count * size) == Z_OK);
    out.length = start;
    text_add_bytes(&out, (uint32_t[]){(uint32_t)count, width == 8, (uint32_t)length}, 12);
    text_add_bytes(&out, stored, length);
}

// Each letter of `types` is FBX's own for one value; a last { opens a block.
static void add_record(const char *name, const char *types, ...) {
    size_t start = out.length, count = strcspn(types, "{");
    for (int i = 0; binary && i < 3; i++)
        add_number(i == 1 ? count : 0, width);
    binary ? text_printf(&out, "%c%s", (int)strlen(name), name) : text_printf(&out, "%s: ", name);
    size_t values = out.length;
    va_list more;
    va_start(more, types);
    for (size_t i = 0; i < count; i++) {
        text_add(&out, binary ? (char[]){types[i], 0} : i ? ", " : "");
        double number = strchr("ILD", types[i]) ? va_arg(more, double) : 0;
        if (types[i] == 'S')
            add_string(va_arg(more, const char *));
        else if (strchr("ildf", types[i]))
            add_array(types[i], va_arg(more, const double *));
        else if (!binary)
            text_printf(&out, "%g", number);
        else if (types[i] == 'D')
            text_add_bytes(&out, &number, 8);
        else
            add_number((uint64_t)number, types[i] == 'L' ? 8 : 4);
    }
    va_end(more);
    if (binary) {
        memcpy(out.bytes + start, &out.length, width);
        memcpy(out.bytes + start + 2 * width, &(size_t){out.length - values}, width);
    } else {
        text_add(&out, types[count] ? " {\n" : "\n");
    }
    if (types[count])
        starts[depth++] = start;
}

static void end_block(void) {
    text_add_bytes(&out, binary ? (char[25]){0} : "}\n", binary ? 3 * width + 1 : 2);
    if (depth && (depth--, binary))
        memcpy(out.bytes + starts[depth], &out.length, width);
}

static void add_spin(void) {
    const double second = 46186158000;
    const char *objects[][2] = {{"AnimationStack", "AnimStack::Rig|spin"},
                                {"AnimationLayer", "AnimLayer::layer"},
                                {"AnimationCurveNode", "AnimCurveNode::R"}};
    for (int i = 0; i < 3; i++) {
        add_record(objects[i][0], "LSS{", 200.0 + i, objects[i][1], "");
        add_record("Properties70", "{");
        add_record("P", "SSSSD", "d|Z", "Number", "", "A", 0.0);
        end_block();
        end_block();
    }
    add_record("AnimationCurve", "LSS{", 203.0, "AnimCurve::z", "");
    add_record("KeyTime", "l", (const double[]){0, second / 2, second});
    add_record("KeyValueFloat", "f", (const double[]){0, 45, 90});
    end_block();
}

static void connect_spin(double node) {
    add_record("C", "SLL", "OO", 201.0, 200.0);
    add_record("C", "SLL", "OO", 202.0, 201.0);
    add_record("C", "SLLS", "OP", 202.0, node, "Lcl Rotation");
    add_record("C", "SLLS", "OP", 203.0, 202.0, "d|Z");
}

static void add_node(const FbxNode *node, double id) {
    if (node->spins)
        add_spin();
    add_record("Model", "LSS{", id, line_format("Model::%s", node->name).text, node->type);
    add_record("Properties70", "{");
    add_record("P", "SSSSDDD", "Lcl Translation", "Lcl Translation", "", "A", node->x, 0.0, 0.0);
    add_record("P", "SSSSDDD", "PreRotation", "Vector3D", "Vector", "", 0.0, 0.0,
               node->spins ? 90.0 : 0.0);
    add_record("P", "SSSSDDD", "Lcl Rotation", "Lcl Rotation", "", "A", 0.0, 0.0, 0.0);
    add_record("P", "SSSSD", "Visibility", "Visibility", "", "A", node->is_invisible ? 0.0 : 1.0);
    end_block();
    end_block();
    add_record("Geometry", "LSS{", 100 + id, "Geometry::g", "Mesh");
    add_record("Vertices", "d", (const double[]){0, 0, 0, 1, 0, 0, 0, 1, 0});
    add_record("PolygonVertexIndex", "i", (const double[]){0, 1, -3});
    end_block();
}

void fbx_write(const char *path, int version, bool is_binary, const FbxNode *nodes) {
    binary = is_binary;
    width = version < 7500 ? 4 : 8;
    if (binary) {
        text_add_bytes(&out, "Kaydara FBX Binary  \0\x1A", 23);
        add_number((uint64_t)version, 4);
    }
    add_record("FBXHeaderExtension", "{");
    add_record("FBXVersion", "I", (double)version);
    end_block();
    add_record("Objects", "{");
    for (int i = 0; nodes[i].name; i++)
        add_node(&nodes[i], i + 1);
    end_block();
    add_record("Connections", "{");
    for (int i = 0; nodes[i].name; i++) {
        add_record("C", "SLL", "OO", i + 1.0, (double)nodes[i].parent);
        if (nodes[i].spins)
            connect_spin(i + 1);
        if (strcmp(nodes[i].type, "Mesh") == 0)
            add_record("C", "SLL", "OO", i + 101.0, i + 1.0);
    }
    end_block();
    if (binary)
        end_block();
    Error error;
    REQUIRE(file_write(path, out.bytes, out.length, REPLACE_ANYTHING, &error));
    text_free(&out);
}
