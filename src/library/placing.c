#include "library/placing.h"

#include "library/world.h"

// A member's transform is rounded afresh wherever its root stands, so a box that is worked out here
// is grown by this share of its size.
#define BOX_MARGIN 1e-5f

static Member *member_of(const PicketWorld *world, Slot slot) {
    ASSERT(slot < world->attachments.members.count);
    return &world->attachments.members.items[slot];
}

// Both counts only rise, so their sum changes whenever either does.
static uint64_t world_version(const PicketWorld *world) {
    return world->scene.version + world->scene.pose_version;
}

static Transform place_of_part(const PicketWorld *world, Slot slot) {
    const Scene *scene = &world->scene;
    const Member *member = member_of(world, slot);
    Slot owner = scene->hierarchy[slot].owner;
    const StoredPose *pose = poses_find_joints(&world->poses, scene, owner);
    if (member->joint == NO_JOINT || (uint32_t)member->joint + 1 >= pose->count)
        return transform_product(&scene->transforms[owner], &member->own);
    Transform in_owner = transform_product(&pose->joints[member->joint + 1], &member->own);
    return transform_product(&scene->transforms[owner], &in_owner);
}

static void place_members(PicketWorld *world, Slot root, Transform at, bool asks_poser) {
    Scene *scene = &world->scene;
    for (Slot slot = root; slot != NO_SLOT; slot = assembly_next(scene, root, slot)) {
        if (asks_poser)
            poses_ask(&world->poses, scene, slot, world_id_of(world, slot));
        Transform transform = slot == root ? at : place_of_part(world, slot);
        Pose pose = poses_of(&world->poses, scene, slot);
        Bounds reach =
            pose.joints ? skin_bounds(&scene_mesh_of(scene, slot)->skin, &pose) : BOUNDS_EMPTY;
        scene_place_member(scene, slot, &transform, pose.joints ? &reach : NULL);
    }
    member_of(world, root)->placed_version = asks_poser ? world_version(world) : 0;
}

static void place_assembly(void *context, Slot root) {
    PicketWorld *world = context;
    if (member_of(world, root)->placed_version != world_version(world))
        place_members(world, root, world->scene.transforms[root], true);
}

static Pose pose_for_scene(void *context, Slot slot) {
    const PicketWorld *world = context;
    return poses_of(&world->poses, &world->scene, slot);
}

Poser placing_poser(PicketWorld *world) {
    return (Poser){pose_for_scene, world, place_assembly};
}

bool placing_reserve(PicketWorld *world, Slot slot) {
    Scene *scene = &world->scene;
    Attachments *attachments = &world->attachments;
    if (!ARRAY_RESERVE(&attachments->members, slot + 1ul) ||
        !scene_allow_posing(scene, scene->poser) ||
        !(scene->assembly_bounds || BLOCK_RESIZE(scene->assembly_bounds, scene->capacity)))
        return false;
    while (attachments->members.count <= slot)
        attachments->members.items[attachments->members.count++] = (Member){0};
    return true;
}

static void refresh_lone_entity(PicketWorld *world, Slot slot) {
    Scene *scene = &world->scene;
    Pose pose = poses_of(&world->poses, scene, slot);
    if (!pose.joints) {
        scene_set_mesh(scene, slot, scene->entities[slot].mesh);
        return;
    }
    Bounds reach = skin_bounds(&scene_mesh_of(scene, slot)->skin, &pose);
    scene_set_pose_bounds(scene, slot, &reach);
}

void placing_refresh(PicketWorld *world, Slot slot) {
    Scene *scene = &world->scene;
    Attachments *attachments = &world->attachments;
    Slot root = assembly_root_of(scene, slot);
    scene->entities[root].is_assembly =
        root < attachments->members.count &&
        (poses_find(&world->poses, root)->is_on_demand || member_of(world, root)->attached_count);
    if (!scene->entities[root].is_assembly) {
        refresh_lone_entity(world, root);
        return;
    }
    Member *member = member_of(world, root);
    scene_note_change(scene, root);
    if (!member->is_stale) {
        member->is_stale = true;
        member->next_stale = attachments->first_stale;
        attachments->first_stale = root;
        attachments->stale_count++;
    }
}

void placing_attach(PicketWorld *world, Slot part, int joint, const Transform *own) {
    Scene *scene = &world->scene;
    ASSERT(scene->entities[part].is_part && !scene->entities[part].is_attached);
    member_of(world, part)->own = *own;
    member_of(world, part)->joint = joint;
    member_of(world, scene->hierarchy[part].owner)->attached_count++;
    scene->entities[part].is_attached = true;
    scene->entities[part].is_assembly = false;
    scene_note_change(scene, part);
    placing_refresh(world, part);
}

// The poser is not asked: the host may be detaching the parts of something that it has freed.
void placing_detach(PicketWorld *world, Slot part) {
    Scene *scene = &world->scene;
    Entity *entity = &scene->entities[part];
    if (!entity->is_attached)
        return;
    Slot owner = scene->hierarchy[part].owner, root = assembly_root_of(scene, part);
    place_members(world, root, scene->transforms[root], false);
    entity->is_attached = false;
    member_of(world, owner)->attached_count--;
    // An entity on its own must have a matrix with an inverse.
    if (entity->is_collapsed)
        scene_move(scene, part, &scene->transforms[root]);
    entity->is_collapsed = false;
    placing_refresh(world, owner);
    placing_refresh(world, part);
}

// With no promise from the host, the assembly is placed at the origin and measured there.
static Bounds measure_assembly(PicketWorld *world, Slot root) {
    Scene *scene = &world->scene;
    if (poses_find(&world->poses, root)->is_on_demand)
        return poses_find(&world->poses, root)->promised;
    Transform at = scene->transforms[root];
    Bounds all = BOUNDS_EMPTY;
    place_members(world, root, TRANSFORM_IDENTITY, false);
    for (Slot slot = root; slot != NO_SLOT; slot = assembly_next(scene, root, slot)) {
        const StoredPose *pose = poses_find(&world->poses, slot);
        const Bounds *own = scene->entities[slot].posed ? &scene->pose_bounds[slot]
                                                        : &scene_mesh_of(scene, slot)->bounds;
        Bounds bounds =
            transform_bounds(&scene->transforms[slot], pose->is_on_demand ? &pose->promised : own);
        if (!scene->entities[slot].is_collapsed)
            bounds_add(&all, &bounds);
    }
    scene_move(scene, root, &at);
    return bounds_grown(&all, BOX_MARGIN * bounds_radius(&all));
}

void placing_update(PicketWorld *world) {
    Attachments *attachments = &world->attachments;
    for (; attachments->stale_count; attachments->stale_count--) {
        Slot root = attachments->first_stale;
        attachments->first_stale = member_of(world, root)->next_stale;
        member_of(world, root)->is_stale = false;
        if (scene_is_alive(&world->scene, root) && world->scene.entities[root].is_assembly)
            world->scene.assembly_bounds[root] = measure_assembly(world, root);
    }
}
