#include "model/fbx/fbx_scene.h"

#include <string.h>

enum { OLDEST_VERSION = 7100 };

// Binary has "name\0\1Class", and text "Class::name".
static Slice without_class(const FbxFile *file, Slice name) {
    for (size_t i = 0; i + 1 < name.length; i++) {
        if (file->is_binary && name.bytes[i] == '\0')
            return (Slice){name.bytes, i};
        if (!file->is_binary && name.bytes[i] == ':' && name.bytes[i + 1] == ':')
            return (Slice){name.bytes + i + 2, name.length - i - 2};
    }
    return name;
}

static int compare_ids(const void *first, const void *second) {
    int64_t a = ((const FbxObject *)first)->id, b = ((const FbxObject *)second)->id;
    return (a > b) - (a < b);
}

static int compare_ids_and_places(const void *first, const void *second) {
    uintptr_t a = (uintptr_t)((const FbxObject *)first)->record,
              b = (uintptr_t)((const FbxObject *)second)->record;
    return compare_ids(first, second) ? compare_ids(first, second) : (a > b) - (a < b);
}

static FbxObject *find_object(const FbxScene *scene, int64_t id) {
    return bsearch(&(FbxObject){.id = id}, scene->objects.items, scene->objects.count,
                   sizeof(FbxObject), compare_ids);
}

// Of objects that share an id the last counts, as in Assimp. The root's is 0.
static bool list_objects(FbxScene *scene) {
    const FbxFile *file = &scene->file;
    if (!ARRAY_PUSH(&scene->objects, (FbxObject){.id = 0}))
        return false;
    for (const FbxRecord *record = fbx_first_child(file, fbx_section(scene, "Objects")); record;
         record = fbx_next_sibling(file, record)) {
        FbxObject object = {.id = fbx_integer(file, record, 0),
                            .record = record,
                            .name = without_class(file, fbx_string(file, record, 1)),
                            .subclass = fbx_string(file, record, 2)};
        if (object.id && !ARRAY_PUSH(&scene->objects, object))
            return false;
    }
    FbxObject *objects = scene->objects.items;
    qsort(objects, scene->objects.count, sizeof *objects, compare_ids_and_places);
    size_t kept = 0;
    for (size_t i = 0; i < scene->objects.count; i++) {
        if (i + 1 < scene->objects.count && objects[i + 1].id == objects[i].id)
            objects[i + 1].shares_id = true;
        else
            objects[kept++] = objects[i];
    }
    scene->objects.count = kept;
    scene->root = find_object(scene, 0);
    return true;
}

// Counts each object's links or, once there is room for them, fills them in.
static size_t connect_objects(FbxScene *scene) {
    const FbxFile *file = &scene->file;
    size_t count = 0;
    for (const FbxRecord *record = fbx_first_child(file, fbx_section(scene, "Connections")); record;
         record = fbx_next_sibling(file, record)) {
        if (!slice_is(record->label, "OO") && !slice_is(record->label, "OP"))
            continue;
        FbxObject *child = find_object(scene, fbx_integer(file, record, 1));
        FbxObject *parent = find_object(scene, fbx_integer(file, record, 2));
        if (!child || !parent)
            continue;
        Slice property = fbx_string(file, record, 3);
        if (scene->links)
            scene->links[parent->first_link + parent->link_count] = (FbxLink){child, property};
        if (property.length && !child->target) {
            child->target = parent;
            child->target_property = property;
        }
        parent->link_count++;
        count++;
    }
    return count;
}

static bool list_links(FbxScene *scene) {
    size_t count = connect_objects(scene);
    uint32_t first = 0;
    for (size_t i = 0; i < scene->objects.count; i++) {
        FbxObject *object = &scene->objects.items[i];
        object->first_link = first;
        first += object->link_count;
        object->link_count = 0;
    }
    return BLOCK_RESIZE(scene->links, count) && connect_objects(scene) == count;
}

static const FbxRecord *find_node_defaults(const FbxScene *scene) {
    const FbxFile *file = &scene->file;
    const FbxRecord *type = fbx_first_child(file, fbx_section(scene, "Definitions"));
    while (type && !slice_is(type->label, "Model"))
        type = fbx_next_sibling(file, type);
    return fbx_child(file, type, "PropertyTemplate");
}

// FBX 2019.5 brought a second unit of time, which a file uses unless it asks for the old.
static double find_times_per_second(const FbxScene *scene) {
    const double old_unit = 46186158000, new_unit = 141120000, asks_for_old = 127,
                 first_header_with_choice = 1004;
    const FbxFile *file = &scene->file;
    const FbxRecord *header = fbx_section(scene, "FBXHeaderExtension");
    const FbxRecord *choice =
        fbx_child(file, fbx_child(file, header, "OtherFlags"), "TCDefinition");
    bool has_choice = fbx_number(file, fbx_child(file, header, "FBXHeaderVersion"), 0, 0) >=
                      first_header_with_choice;
    return has_choice && fbx_number(file, choice, 0, asks_for_old) != asks_for_old ? new_unit
                                                                                   : old_unit;
}

bool fbx_scene_read(FbxScene *scene, const char *path, Error *error) {
    *scene = (FbxScene){0};
    if (!fbx_file_read(&scene->file, path, error))
        return false;
    long version = scene->file.version;
    if (version > 0 && version < OLDEST_VERSION)
        return FAIL_INPUT(
            error,
            "it is FBX version %ld.%ld, which is too old: 7.1, of 2011, and later are "
            "read; export it again as a newer FBX or as glTF",
            version / 1000, version % 1000 / 100);
    scene->node_defaults = find_node_defaults(scene);
    scene->times_per_second = find_times_per_second(scene);
    return (list_objects(scene) && list_links(scene)) || fail_memory(error);
}

void fbx_scene_free(FbxScene *scene) {
    fbx_file_free(&scene->file);
    ARRAY_FREE(&scene->objects);
    free(scene->links);
}

const FbxObject *fbx_object_of(const FbxScene *scene, const FbxRecord *record) {
    return find_object(scene, fbx_integer(&scene->file, record, 0));
}

bool fbx_is_a(const FbxObject *object, const char *class_name, const char *subclass) {
    return object && object->record && slice_is(object->record->name, class_name) &&
           (!subclass || slice_is(object->subclass, subclass));
}

const FbxLink *fbx_next_link(const FbxScene *scene, const FbxObject *parent, const char *class_name,
                             const char *subclass, uint32_t *cursor) {
    while (*cursor < parent->link_count) {
        const FbxLink *link = &scene->links[parent->first_link + (*cursor)++];
        if (fbx_is_a(link->child, class_name, subclass))
            return link;
    }
    return NULL;
}

const FbxObject *fbx_driver_of(const FbxScene *scene, const FbxObject *parent,
                               const char *class_name, const char *property) {
    uint32_t cursor = 0;
    for (const FbxLink *link; (link = fbx_next_link(scene, parent, class_name, NULL, &cursor));)
        if (slice_is(link->property, property))
            return link->child;
    return NULL;
}

Line fbx_name(const FbxObject *object) {
    const size_t longest = 1023; // as in Assimp
    return line_format("%.*s", (int)MIN(object->name.length, longest),
                       object->name.length ? object->name.bytes : "");
}

const FbxRecord *fbx_property(const FbxScene *scene, const FbxRecord *owner, const char *name) {
    const FbxFile *file = &scene->file;
    size_t length = strlen(name);
    const FbxRecord *last = NULL;
    for (const FbxRecord *property = fbx_first_child(file, fbx_child(file, owner, "Properties70"));
         property; property = fbx_next_sibling(file, property))
        if (property->label.length == length && slice_is(property->label, name))
            last = property;
    return last;
}

static const FbxRecord *property_or_default(const FbxScene *scene, const FbxRecord *owner,
                                            const char *name) {
    const FbxRecord *own = fbx_property(scene, owner, name);
    return own || !owner || !slice_is(owner->name, "Model")
               ? own
               : fbx_property(scene, scene->node_defaults, name);
}

double fbx_property_number(const FbxScene *scene, const FbxRecord *owner, const char *name,
                           double otherwise) {
    return fbx_number(&scene->file, property_or_default(scene, owner, name), FBX_PROPERTY_VALUE,
                      otherwise);
}

Vec3 fbx_property_vector(const FbxScene *scene, const FbxRecord *owner, const char *name,
                         Vec3 otherwise) {
    const FbxRecord *property = property_or_default(scene, owner, name);
    return (Vec3){fbx_number(&scene->file, property, FBX_PROPERTY_VALUE, otherwise.x),
                  fbx_number(&scene->file, property, FBX_PROPERTY_VALUE + 1, otherwise.y),
                  fbx_number(&scene->file, property, FBX_PROPERTY_VALUE + 2, otherwise.z)};
}

double fbx_setting(const FbxScene *scene, const char *name, double otherwise) {
    return fbx_property_number(scene, fbx_section(scene, "GlobalSettings"), name, otherwise);
}
