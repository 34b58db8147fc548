// An FBX file as a graph: its objects, their properties, and the connections between them.
//
// Assimp reads an FBX file's polygons and materials. This folder reads its nodes, skins, blend
// shapes and curves, of which Assimp drops much, and differently in each version.
#pragma once

#include "core/scene/vector.h"
#include "model/fbx/fbx_values.h"

typedef struct FbxObject {
    int64_t id;
    bool shares_id;          // with an earlier object, which it replaces
    const FbxRecord *record; // its name is the object's class, such as Model; NULL for the root
    Slice name, subclass;
    uint32_t first_link, link_count; // to its children, in the file's order
    // The first object of which it drives a property, or NULL; and that property.
    const struct FbxObject *target;
    Slice target_property;
} FbxObject;

typedef struct {
    const FbxObject *child;
    Slice property; // of the parent; empty for a plain connection
} FbxLink;

// A zeroed FbxScene is safe to free.
typedef struct {
    FbxFile file;
    ARRAY(FbxObject) objects; // by id
    const FbxObject *root;
    FbxLink *links;
    const FbxRecord *node_defaults; // the template of a Model's properties, or NULL
    double times_per_second;        // FBX's unit of time
} FbxScene;

// Fails if the file cannot be read or is too old, or if memory runs out. Free the scene either way.
bool fbx_scene_read(FbxScene *scene, const char *path, Error *error);
void fbx_scene_free(FbxScene *scene);

// Returns the object that a record among the file's Objects describes.
const FbxObject *fbx_object_of(const FbxScene *scene, const FbxRecord *record);
// `subclass` may be NULL, for any.
bool fbx_is_a(const FbxObject *object, const char *class_name, const char *subclass);
// Returns the next such child, or NULL. Start *cursor at 0.
const FbxLink *fbx_next_link(const FbxScene *scene, const FbxObject *parent, const char *class_name,
                             const char *subclass, uint32_t *cursor);
// Returns the first child of that class that drives the property, or NULL.
const FbxObject *fbx_driver_of(const FbxScene *scene, const FbxObject *parent,
                               const char *class_name, const char *property);
Line fbx_name(const FbxObject *object);

// A property is a record under its owner's Properties70, whose numbers start at this value.
enum { FBX_PROPERTY_VALUE = 4 };
// Returns the owner's own property, or NULL. Accepts a NULL owner.
const FbxRecord *fbx_property(const FbxScene *scene, const FbxRecord *owner, const char *name);
// These two fall back on the template if the owner is a Model, and then on `otherwise`.
double fbx_property_number(const FbxScene *scene, const FbxRecord *owner, const char *name,
                           double otherwise);
Vec3 fbx_property_vector(const FbxScene *scene, const FbxRecord *owner, const char *name,
                         Vec3 otherwise);
// Returns a number of the file's GlobalSettings.
double fbx_setting(const FbxScene *scene, const char *name, double otherwise);

static inline const FbxRecord *fbx_section(const FbxScene *scene, const char *name) {
    return fbx_child(&scene->file, scene->file.records.items, name);
}

static inline size_t fbx_index_of(const FbxScene *scene, const FbxObject *object) {
    return (size_t)(object - scene->objects.items);
}
