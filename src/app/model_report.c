#include "app/model_report.h"

#include "anim/clip_names.h"
#include "model/clips/root_motion.h"

#include <stdio.h>
#include <string.h>

enum { PAGE_WIDTH = 100, LABEL_WIDTH = 13 };
// Root motion is worth a word from this share of the body's size.
#define MIN_TRAVEL_SHARE 0.1

// A labelled, comma-separated list that wraps at PAGE_WIDTH with a hanging indent.
typedef struct {
    const char *label;
    int column; // 0 before the first item
} Row;

static void row_add(Row *row, const char *item) {
    if (!row->column) {
        row->column = printf("  %-*s", LABEL_WIDTH - 2, row->label);
    } else if (row->column + (int)strlen(item) + 3 > PAGE_WIDTH) {
        printf(",\n%*s", LABEL_WIDTH, "");
        row->column = LABEL_WIDTH;
    } else {
        row->column += printf(", ");
    }
    row->column += printf("%s", item);
}

static void row_end(const Row *row) {
    if (row->column)
        putchar('\n');
}

static void report_size(const Model *model, const Mesh *still) {
    Vec3 size = bounds_size(&still->bounds);
    double unit = model->facts.metres_per_unit;
    printf("  %-*s%.4g x %.4g x %.4g", LABEL_WIDTH - 2, "size", size.x, size.y, size.z);
    if (unit > 0 && unit != 1)
        printf("; in a version 2 scene %.4g x %.4g x %.4g", size.x * unit, size.y * unit,
               size.z * unit);
    puts(model->facts.is_likely_z_up ? "; if Z is up, give its kind \"rotation\": [-90, 0, 0]"
                                     : "");
    printf("  %-*s%u\n", LABEL_WIDTH - 2, "triangles", still->triangle_count);
}

static void report_nodes(const Model *model, const char *label, bool with_mesh) {
    const Skeleton *skeleton = model->skeleton;
    Row row = {.label = label};
    size_t unnamed = 0;
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const char *name = skeleton_name(skeleton, skeleton->nodes.items[i].name);
        if ((model->contents.items[i].primitives.count > 0) != with_mesh)
            continue;
        if (name[0])
            row_add(&row, name);
        unnamed += !name[0];
    }
    if (unnamed && with_mesh)
        row_add(&row, line_format("%zu with no name", unnamed).text);
    row_end(&row);
}

static void report_clips(const Skeleton *skeleton) {
    Row row = {.label = "clips"};
    for (const Clip *clip = skeleton->clips.items;
         clip != skeleton->clips.items + skeleton->clips.count; clip++) {
        const char *name = skeleton_name(skeleton, clip->name);
        if (clip->fault)
            row_add(&row, line_format("%s (damaged)", name).text);
        else
            row_add(
                &row,
                line_format("%s (%u tick%s)", name, clip->ticks, clip->ticks == 1 ? "" : "s").text);
    }
    if (!skeleton->clips.count)
        row_add(&row, "none");
    row_end(&row);
}

// With no mesh, the body is as large as its nodes reach from the origin.
static bool measure_body(const Skeleton *skeleton, const Mesh *still, double *size) {
    Transform *nodes = still ? NULL : skeleton_rest_matrices(skeleton);
    *size = still ? vec3_length(bounds_size(&still->bounds)) : 0;
    for (size_t i = 0; nodes && i < skeleton->nodes.count; i++)
        *size = greater(*size, vec3_length(transform_position(&nodes[i])));
    bool measured = still || nodes;
    free(nodes);
    return measured;
}

static bool report_root_motion(const Model *model, const Mesh *still) {
    const Skeleton *skeleton = model->skeleton;
    Row row = {.label = "travel"};
    double size = 0;
    bool measured = measure_body(skeleton, still, &size);
    for (uint32_t i = 0; measured && i < skeleton->clips.count; i++) {
        Vec3 travel;
        measured = root_motion_of_clip(model, &TRANSFORM_IDENTITY, i, &travel);
        if (vec3_length(travel) > MIN_TRAVEL_SHARE * size)
            row_add(&row, line_format("%s (%.3g m)", clip_name(skeleton, i),
                                      vec3_length(travel) * model->facts.metres_per_unit)
                              .text);
    }
    row_end(&row);
    if (row.column)
        printf("%*sThis root motion snaps back as a clip loops; \"in_place\" takes it out\n",
               LABEL_WIDTH, "");
    return measured;
}

bool model_report(const Model *model, const Mesh *still) {
    if (still)
        report_size(model, still);
    report_nodes(model, "mesh nodes", true);
    report_nodes(model, still ? "more nodes" : "nodes", false);
    report_clips(model->skeleton);
    bool is_whole = report_root_motion(model, still);
    for (const char *line = text_string(&model->ignored); *line; line += *line == '\n') {
        int length = (int)strcspn(line, "\n");
        printf("  %-*s%.*s\n", LABEL_WIDTH - 2, "ignored", length, line);
        line += length;
    }
    return is_whole;
}

void model_report_preview(const Model *model, const Skeleton *with_neighbours, ClipGuess guess) {
    Row beside = {.label = "beside it"}, plays = {.label = "plays"};
    for (size_t i = model->skeleton->clips.count; i < with_neighbours->clips.count; i++)
        row_add(&beside, clip_name(with_neighbours, (uint32_t)i));
    row_end(&beside);
    if (guess.idle != NO_CLIP)
        row_add(&plays, line_format("%s when idle", clip_name(with_neighbours, guess.idle)).text);
    if (guess.walk != NO_CLIP)
        row_add(&plays, line_format("%s to walk", clip_name(with_neighbours, guess.walk)).text);
    row_end(&plays);
}
