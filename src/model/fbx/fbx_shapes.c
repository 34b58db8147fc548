#include "model/fbx/fbx_shapes.h"

#define FULL_PERCENT 100.0

static void find_neighbours(FbxShape *shape, const FbxShape *channel, size_t count) {
    for (int side = 0; side < 2; side++) {
        double direction = side ? 1 : -1, nearest = INFINITY;
        size_t beyond = 0;
        for (size_t i = 0; i <= count; i++) {
            double distance = direction * ((i < count ? channel[i].peak : 0) - shape->peak);
            beyond += distance > 0;
            nearest = distance > 0 ? lesser(nearest, distance) : nearest;
        }
        shape->neighbours[side] = beyond ? shape->peak + direction * nearest : NAN;
        shape->goes_on[side] = beyond == 1;
    }
}

static bool list_channel(const FbxScene *scene, FbxShape shape, FbxShapes *shapes, Error *error) {
    Numbers peaks = {0};
    bool listed = fbx_array(&scene->file, shape.channel->record, "FullWeights", &peaks, error);
    size_t first = shapes->count;
    uint32_t cursor = 0;
    for (const FbxLink *link;
         listed && (link = fbx_next_link(scene, shape.channel, "Geometry", "Shape", &cursor));) {
        shape.shape = link->child;
        listed = ARRAY_PUSH(shapes, shape) || fail_memory(error);
    }
    size_t count = shapes->count - first;
    for (size_t i = 0; i < count; i++) {
        shapes->items[first + i].peak =
            peaks.count == count ? peaks.items[i] : FULL_PERCENT * (double)(i + 1) / (double)count;
        shapes->items[first + i].is_alone = count == 1;
    }
    for (size_t i = 0; i < count; i++)
        find_neighbours(&shapes->items[first + i], shapes->items + first, count);
    ARRAY_FREE(&peaks);
    return listed;
}

static bool list_geometry(const FbxScene *scene, const FbxObject *geometry, FbxShapes *shapes,
                          Error *error) {
    uint32_t cursor = 0;
    for (const FbxLink *deformer;
         (deformer = fbx_next_link(scene, geometry, "Deformer", "BlendShape", &cursor));) {
        uint32_t inner = 0;
        for (const FbxLink *channel; (channel = fbx_next_link(scene, deformer->child, "Deformer",
                                                              "BlendShapeChannel", &inner));)
            if (!list_channel(scene, (FbxShape){.geometry = geometry, .channel = channel->child},
                              shapes, error))
                return false;
    }
    return true;
}

bool fbx_list_shapes(const FbxScene *scene, const FbxObject *node, FbxShapes *shapes,
                     Error *error) {
    uint32_t cursor = 0;
    for (const FbxLink *link; (link = fbx_next_link(scene, node, "Geometry", "Mesh", &cursor));)
        if (!list_geometry(scene, link->child, shapes, error))
            return false;
    return true;
}

double fbx_default_percent(const FbxScene *scene, const FbxObject *channel) {
    double stated =
        fbx_number(&scene->file, fbx_child(&scene->file, channel->record, "DeformPercent"), 0, 0);
    return fbx_property_number(scene, channel->record, "DeformPercent", stated);
}

double fbx_shape_weight(const FbxShape *shape, double percent) {
    int side = percent > shape->peak;
    if (isnan(shape->neighbours[side]))
        side = !side;
    double weight = (percent - shape->neighbours[side]) / (shape->peak - shape->neighbours[side]);
    if (!isfinite(weight))
        return 0;
    return shape->goes_on[side] ? weight : greater(weight, 0);
}
