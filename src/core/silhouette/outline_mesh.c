#include "core/silhouette/outline_mesh.h"

#include "core/pick/screen.h"

bool outline_mesh_fits(const Mesh *mesh, const Mesh *coarser) {
    const Skin *own = &mesh->skin, *other = &coarser->skin;
    // One joint is the identity that a rigid mesh is given with its morph targets.
    bool has_same_joints =
        other->joint_count == own->joint_count || (!other->joint_count && own->joint_count == 1);
    return has_same_joints && (!other->target_count || other->target_count == own->target_count);
}

// The size is that of the bind pose, so that an animation does not flicker between meshes.
uint32_t outline_mesh_level(const Scene *scene, const View *view, Slot slot) {
    const Mesh *own = scene_mesh_of(scene, slot), *mesh = own;
    if (!own->outline_mesh)
        return 0;
    const Transform *transform = &scene->transforms[slot];
    double diagonal = vec3_length(bounds_size(&own->bounds)) *
                      sqrtf(transform_stretch_squared(transform) / 3),
           pixel = view_pixel_width(view, transform_point(transform, bounds_center(&own->bounds)));
    uint32_t level = 0;
    for (; level + 1 < OUTLINE_MESH_LEVELS && mesh->outline_mesh &&
           diagonal < mesh->outline_pixels * pixel && outline_mesh_fits(own, mesh->outline_mesh);
         level++)
        mesh = mesh->outline_mesh;
    return level;
}

Mesh *outline_mesh_at(Mesh *mesh, uint32_t level) {
    for (; level; level--)
        mesh = mesh->outline_mesh;
    return mesh;
}

Bounds outline_bounds_of(const Scene *scene, Slot slot, const Mesh *mesh) {
    if (!scene->entities[slot].posed || !mesh->skin.joint_count)
        return mesh->bounds;
    Pose pose = scene_pose_of(scene, slot);
    return skin_bounds(&mesh->skin, &pose);
}

Rect outline_screen_bounds(const Scene *scene, const View *view, const View *grown, Slot slot,
                           double slack) {
    Bounds bounds = outline_bounds_of(scene, slot, outline_mesh_of(scene, view, slot));
    return box_screen_bounds(grown, &scene->transforms[slot], &bounds, slack);
}

static uint32_t requested_level(const void *context, Slot slot) {
    const OutlineRequest *request = context;
    return outline_mesh_level(request->picker->scene, &request->view, slot);
}

static Mesh *requested_mesh(const void *context, uint32_t mesh, uint32_t level) {
    const OutlineRequest *request = context;
    return outline_mesh_at(request->picker->scene->meshes.items[mesh], level);
}

LodProvider outline_mesh_provider(const OutlineRequest *request) {
    return (LodProvider){requested_level, requested_mesh, request, OUTLINE_MESH_LEVELS};
}
