#include "model/fbx/fbx_damage.h"

#include <string.h>

// Windows writes such numbers as 1.#INF, which Assimp reads as 1.
static bool has_non_finite_vertex(const FbxFile *file, const FbxObject *geometry) {
    const FbxRecord *vertices = fbx_child(file, fbx_child(file, geometry->record, "Vertices"), "a");
    return !file->is_binary && vertices &&
           memchr(vertices->values.bytes, '#', vertices->values.length);
}

static void check_node(Model *model, const FbxNodes *nodes, uint32_t index) {
    const FbxScene *scene = nodes->scene;
    const FbxObject *object = nodes->list.items[index].object;
    if (nodes->by_object[fbx_index_of(scene, object)] != index)
        model_warn(model, "node '%.200s' has more than one parent, and is drawn under each",
                   fbx_name(object).text);
    const FbxLink *mesh = fbx_next_link(scene, object, "Geometry", "Mesh", &(uint32_t){0});
    if (mesh && has_non_finite_vertex(&scene->file, mesh->child))
        model_warn(model, "'%.200s' has vertices that are not finite, and are drawn out of place",
                   fbx_name(object).text);
}

static bool gives_shape(const FbxObject *object) {
    return fbx_is_a(object, "Model", NULL) || fbx_is_a(object, "Geometry", NULL);
}

void fbx_warn_of_damage(Model *model, const FbxNodes *nodes) {
    const FbxScene *scene = nodes->scene;
    for (size_t i = 0; i < scene->objects.count; i++) {
        const FbxObject *object = &scene->objects.items[i];
        if (object->shares_id && gives_shape(object))
            model_warn(model, "'%.200s' shares its id with another object, which is left out",
                       fbx_name(object).text);
    }
    for (uint32_t i = 0; i < nodes->list.count; i++)
        check_node(model, nodes, i);
}
