#include "anim/animator.h"

#include "input/event.h"

static uint32_t frame_of(const Animator *animator, const Actor *actor, uint32_t clip) {
    const Skeleton *skeleton = animator->roles.items[actor->kind].skeleton;
    return clip == NO_CLIP
               ? 0
               : (uint32_t)((actor->phase + animator->tick) % skeleton->clips.items[clip].ticks);
}

static Cue cue_of(const Animator *animator, const Actor *actor) {
    Cue cue = {.clip = actor->clip, .frame = frame_of(animator, actor, actor->clip)};
    if (actor->fade_end > animator->tick) {
        cue.old_clip = actor->old_clip;
        cue.old_frame = frame_of(animator, actor, actor->old_clip);
        cue.ticks_left = (uint32_t)(actor->fade_end - animator->tick);
    }
    return cue;
}

static Pose pose_of(void *context, Slot slot) {
    Animator *animator = context;
    const Actor *actor = &animator->actors.items[slot];
    return puppet_pose(&animator->roles.items[actor->kind].puppet, cue_of(animator, actor));
}

bool animator_add_role(Animator **animator, Scene *scene, uint32_t kind, Role role, Rig *rig) {
    if (!*animator && !(*animator = calloc(1, sizeof **animator)))
        return false;
    if (!ARRAY_RESERVE(&(*animator)->roles, kind + 1ul) ||
        !scene_allow_posing(scene, (Poser){pose_of, *animator}))
        return false;
    while ((*animator)->roles.count <= kind)
        (*animator)->roles.items[(*animator)->roles.count++] = (Role){0};
    Role *kept = &(*animator)->roles.items[kind];
    *kept = role;
    skeleton_retain(role.skeleton);
    bool added = !rig || puppet_init(&kept->puppet, rig, scene->meshes.items[role.rigged_mesh]);
    kept->puppet.first_key = (uint64_t)kind << 40;
    return added;
}

// Gives the entity the mesh and the reach for what it plays now.
static void dress(Animator *animator, Scene *scene, Slot slot) {
    const Actor *actor = &animator->actors.items[slot];
    Role *role = &animator->roles.items[actor->kind];
    bool is_posed = role->puppet.rig && (actor->is_fading || actor->clip != NO_CLIP);
    scene_set_mesh(scene, slot, is_posed ? role->rigged_mesh : role->still_mesh);
    if (!is_posed)
        return;
    Bounds reach = actor->is_fading ? puppet_fade_reach(&role->puppet, actor->old_clip, actor->clip)
                                    : puppet_reach(&role->puppet, actor->clip);
    scene_pose_within(scene, slot, &reach);
}

// By the golden ratio, any run of slots is spread evenly over the loop.
static uint32_t own_phase(const Skeleton *skeleton, Slot slot, uint32_t idle, uint32_t walk) {
    uint32_t ticks = TICKS_PER_SECOND;
    if (idle != NO_CLIP)
        ticks = skeleton->clips.items[idle].ticks;
    if (walk != NO_CLIP)
        ticks = MAX(ticks, skeleton->clips.items[walk].ticks);
    return (uint32_t)((uint64_t)(slot * 2654435769u) * ticks >> 32);
}

bool animator_add_actor(Animator *animator, Scene *scene, Slot slot, uint32_t idle,
                        uint32_t phase) {
    if (!ARRAY_RESERVE(&animator->actors, slot + 1ul) ||
        !ARRAY_RESERVE(&animator->fading, slot + 1ul))
        return false;
    uint32_t kind = scene->entities[slot].kind;
    const Role *role = &animator->roles.items[kind];
    idle = idle == NO_CLIP ? role->idle : idle;
    phase = phase == OWN_PHASE ? own_phase(role->skeleton, slot, idle, role->walk) : phase;
    animator->actors.count = slot + 1ul;
    animator->actors.items[slot] =
        (Actor){.kind = kind, .phase = phase, .idle = idle, .clip = idle};
    dress(animator, scene, slot);
    return true;
}

void animator_free(Animator *animator) {
    if (!animator)
        return;
    for (size_t i = 0; i < animator->roles.count; i++) {
        skeleton_release(animator->roles.items[i].skeleton);
        puppet_free(&animator->roles.items[i].puppet);
    }
    ARRAY_FREE(&animator->roles);
    ARRAY_FREE(&animator->actors);
    ARRAY_FREE(&animator->fading);
    free(animator);
}

const Skeleton *animator_skeleton(const Animator *animator, uint32_t kind) {
    return animator && kind < animator->roles.count ? animator->roles.items[kind].skeleton : NULL;
}

// NULL for an entity whose kind has no clips.
static Actor *actor_at(const Animator *animator, const Scene *scene, Slot slot) {
    return animator_skeleton(animator, scene->entities[slot].kind) ? &animator->actors.items[slot]
                                                                   : NULL;
}

void animator_advance(Animator *animator, Scene *scene, uint64_t ticks) {
    if (!animator || !ticks)
        return;
    animator->tick += ticks;
    scene->pose_version += scene->posed_count > 0;
    size_t kept = 0;
    for (size_t i = 0; i < animator->fading.count; i++) {
        Slot slot = animator->fading.items[i];
        Actor *actor = &animator->actors.items[slot];
        actor->is_fading = actor->fade_end > animator->tick;
        if (actor->is_fading)
            animator->fading.items[kept++] = slot;
        else
            dress(animator, scene, slot);
    }
    animator->fading.count = kept;
}

// A fade that is cut short runs backwards, or else gives way from whichever clip showed more.
static void play_what_suits(Animator *animator, Scene *scene, Slot slot) {
    Actor *actor = &animator->actors.items[slot];
    uint32_t walk = animator->roles.items[actor->kind].walk;
    uint32_t clip = actor->is_walking && walk != NO_CLIP ? walk : actor->idle;
    if (clip == actor->clip)
        return;
    uint32_t left = cue_of(animator, actor).ticks_left;
    bool goes_back = left && clip == actor->old_clip;
    if (goes_back || 2 * left <= FADE_TICKS)
        actor->old_clip = actor->clip;
    actor->clip = clip;
    actor->fade_end = animator->tick + FADE_TICKS - (goes_back ? left : 0);
    if (!actor->is_fading)
        animator->fading.items[animator->fading.count++] = slot;
    actor->is_fading = true;
    dress(animator, scene, slot);
}

void animator_set_walking(Animator *animator, Scene *scene, Slot slot, bool is_walking) {
    Actor *actor = actor_at(animator, scene, slot);
    if (!actor)
        return;
    actor->is_walking = is_walking;
    play_what_suits(animator, scene, slot);
}

void animator_step_clip(Animator *animator, Scene *scene, Slot slot, bool backwards) {
    Actor *actor = actor_at(animator, scene, slot);
    if (!actor)
        return;
    const Skeleton *skeleton = animator->roles.items[actor->kind].skeleton;
    uint32_t count = (uint32_t)skeleton->clips.count;
    uint32_t clip = actor->idle != NO_CLIP ? actor->idle : backwards ? 0 : count - 1;
    for (uint32_t tried = 0; tried < count; tried++) {
        clip = (clip + (backwards ? count - 1 : 1)) % count;
        if (!skeleton->clips.items[clip].fault) {
            actor->idle = clip;
            play_what_suits(animator, scene, slot);
            return;
        }
    }
}

// A clip's reach errs on the large side, and with morph targets by several times.
static Bounds kept_near(Bounds reach, const Bounds *still) {
    Vec3 size = bounds_size(still);
    float margin = (float)greater(size.x, greater(size.y, size.z)) / 4;
    for (int axis = 0; axis < 3; axis++) {
        float low = still->low[axis] - margin, high = still->high[axis] + margin;
        reach.low[axis] = MIN(MAX(reach.low[axis], low), high);
        reach.high[axis] = MIN(MAX(reach.high[axis], low), high);
    }
    return reach;
}

Standing animator_standing(Animator *animator, const Scene *scene, Slot slot) {
    uint32_t kind = scene->entities[slot].kind;
    Role *role = animator_skeleton(animator, kind) ? &animator->roles.items[kind] : NULL;
    const Mesh *mesh = role ? scene->meshes.items[role->still_mesh] : scene_mesh_of(scene, slot);
    bool is_rigged = role && role->puppet.rig;
    return (Standing){mesh,
                      is_rigged && role->idle != NO_CLIP
                          ? kept_near(puppet_reach(&role->puppet, role->idle), &mesh->bounds)
                          : mesh->bounds,
                      is_rigged};
}

// A quarter are of its walk, and an eighth of its idle.
static Cue trial_cue(const Role *role, uint32_t index, uint32_t count) {
    uint32_t clip = index % 4 == 1 ? role->walk : index % 8 == 2 ? role->idle : NO_CLIP;
    if (clip == NO_CLIP)
        clip = (uint32_t)((uint64_t)index * role->skeleton->clips.count / count);
    const Clip *played = &role->skeleton->clips.items[clip];
    if (!index || skeleton_name(role->skeleton, played->fault)[0])
        return (Cue){.clip = NO_CLIP};
    return (Cue){.clip = clip,
                 .frame = (uint32_t)((uint64_t)(index * 2654435769u) * played->ticks >> 32)};
}

bool animator_trial_pose(Animator *animator, uint32_t mesh, uint32_t index, uint32_t count,
                         Pose *pose) {
    for (size_t i = 0; animator && i < animator->roles.count; i++) {
        Role *role = &animator->roles.items[i];
        if (role->puppet.rig && role->rigged_mesh == mesh) {
            *pose = puppet_pose(&role->puppet, trial_cue(role, index, count));
            return true;
        }
    }
    return false;
}

Cue animator_cue(const Animator *animator, const Scene *scene, Slot slot) {
    const Actor *actor = actor_at(animator, scene, slot);
    return actor ? cue_of(animator, actor) : (Cue){.clip = NO_CLIP};
}

bool animator_moves(const Animator *animator, const Scene *scene, Slot slot) {
    if (!scene->entities[slot].posed)
        return false;
    const Actor *actor = &animator->actors.items[slot];
    return actor->is_fading ||
           animator->roles.items[actor->kind].skeleton->clips.items[actor->clip].ticks > 1;
}
