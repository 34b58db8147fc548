#include "anim/animator.h"

#include "core/base/assertion.h"
#include "input/event.h"

// A Pose's key has the kind in the bits from here up, and its cache's own count below.
enum { POSE_KEY_KIND_SHIFT = 40 };

// Fibonacci hashing: maps `index` to a number under `range`, so that any run of indices is spread
// evenly.
static uint32_t spread_evenly(uint32_t index, uint32_t range) {
    const uint32_t golden_ratio = 2654435769u; // 2^32 / 1.618...
    return (uint32_t)((uint64_t)(index * golden_ratio) * range >> 32);
}

static uint32_t frame_of(const Animator *animator, const AnimationState *state, uint32_t clip) {
    const Skeleton *skeleton = animator->kinds.items[state->kind].skeleton;
    if (clip == NO_CLIP)
        return 0;
    return (uint32_t)((state->phase + animator->tick) % skeleton->clips.items[clip].ticks);
}

static ClipTime clip_time_of(const Animator *animator, const AnimationState *state) {
    ClipTime clip_time = {.clip = state->clip, .frame = frame_of(animator, state, state->clip)};
    if (state->fade_end > animator->tick) {
        clip_time.old_clip = state->old_clip;
        clip_time.old_frame = frame_of(animator, state, state->old_clip);
        clip_time.fade_ticks_left = (uint32_t)(state->fade_end - animator->tick);
    }
    return clip_time;
}

static Pose pose_of(void *context, Slot slot) {
    Animator *animator = context;
    const AnimationState *state = &animator->states.items[slot];
    return pose_cache_pose(&animator->kinds.items[state->kind].pose_cache,
                           clip_time_of(animator, state));
}

bool animator_add_kind(Animator **animator, Scene *scene, uint32_t kind,
                       KindAnimation kind_animation, Rig *rig) {
    if (!*animator && !(*animator = calloc(1, sizeof **animator)))
        return false;
    if (!ARRAY_RESERVE(&(*animator)->kinds, kind + 1ul) ||
        !scene_allow_posing(scene, (Poser){.pose_of = pose_of, .context = *animator}))
        return false;
    while ((*animator)->kinds.count <= kind)
        (*animator)->kinds.items[(*animator)->kinds.count++] = (KindAnimation){0};
    KindAnimation *kept = &(*animator)->kinds.items[kind];
    *kept = kind_animation;
    skeleton_retain(kind_animation.skeleton);
    bool added = !rig || pose_cache_init(&kept->pose_cache, rig,
                                         scene->meshes.items[kind_animation.rigged_mesh]);
    kept->pose_cache.first_key = (uint64_t)kind << POSE_KEY_KIND_SHIFT;
    return added;
}

// Gives the entity the rigged or the still mesh, and bounds that hold all that it now plays.
static void update_mesh_and_bounds(Animator *animator, Scene *scene, Slot slot) {
    const AnimationState *state = &animator->states.items[slot];
    KindAnimation *kind_animation = &animator->kinds.items[state->kind];
    bool is_posed = kind_animation->pose_cache.rig && (state->is_fading || state->clip != NO_CLIP);
    scene_set_mesh(scene, slot,
                   is_posed ? kind_animation->rigged_mesh : kind_animation->still_mesh);
    if (!is_posed)
        return;
    Bounds bounds =
        state->is_fading
            ? pose_cache_fade_bounds(&kind_animation->pose_cache, state->old_clip, state->clip)
            : pose_cache_clip_bounds(&kind_animation->pose_cache, state->clip);
    scene_set_pose_bounds(scene, slot, &bounds);
}

// Returns a phase within the longer of the two loops.
static uint32_t staggered_phase(const Skeleton *skeleton, Slot slot, uint32_t idle, uint32_t walk) {
    uint32_t ticks = TICKS_PER_SECOND;
    if (idle != NO_CLIP)
        ticks = skeleton->clips.items[idle].ticks;
    if (walk != NO_CLIP)
        ticks = MAX(ticks, skeleton->clips.items[walk].ticks);
    return spread_evenly(slot, ticks);
}

bool animator_add_entity(Animator *animator, Scene *scene, Slot slot, uint32_t idle,
                         uint32_t phase) {
    if (!ARRAY_RESERVE(&animator->states, slot + 1ul) ||
        !ARRAY_RESERVE(&animator->fading, slot + 1ul))
        return false;
    uint32_t kind = scene->entities[slot].kind;
    const KindAnimation *kind_animation = &animator->kinds.items[kind];
    if (idle == NO_CLIP)
        idle = kind_animation->idle;
    if (phase == STAGGERED_PHASE)
        phase = staggered_phase(kind_animation->skeleton, slot, idle, kind_animation->walk);
    animator->states.count = slot + 1ul;
    animator->states.items[slot] =
        (AnimationState){.kind = kind, .phase = phase, .idle = idle, .clip = idle};
    update_mesh_and_bounds(animator, scene, slot);
    return true;
}

void animator_free(Animator *animator) {
    if (!animator)
        return;
    for (size_t i = 0; i < animator->kinds.count; i++) {
        skeleton_release(animator->kinds.items[i].skeleton);
        pose_cache_free(&animator->kinds.items[i].pose_cache);
    }
    ARRAY_FREE(&animator->kinds);
    ARRAY_FREE(&animator->states);
    ARRAY_FREE(&animator->fading);
    free(animator);
}

const Skeleton *animator_skeleton(const Animator *animator, uint32_t kind) {
    return animator && kind < animator->kinds.count ? animator->kinds.items[kind].skeleton : NULL;
}

// Returns NULL for an entity whose kind has no clips.
static AnimationState *state_at(const Animator *animator, const Scene *scene, Slot slot) {
    return animator_skeleton(animator, scene->entities[slot].kind) ? &animator->states.items[slot]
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
        AnimationState *state = &animator->states.items[slot];
        state->is_fading = state->fade_end > animator->tick;
        if (state->is_fading)
            animator->fading.items[kept++] = slot;
        else
            update_mesh_and_bounds(animator, scene, slot);
    }
    animator->fading.count = kept;
}

// Starts a cross-fade if the entity should be playing another clip. Only two clips are ever
// blended. So if a fade is under way, a return to its old clip reverses it, and a change to a third
// clip fades from whichever of the two has more weight.
static void cross_fade_to_wanted_clip(Animator *animator, Scene *scene, Slot slot) {
    AnimationState *state = &animator->states.items[slot];
    uint32_t walk = animator->kinds.items[state->kind].walk;
    uint32_t clip = state->is_walking && walk != NO_CLIP ? walk : state->idle;
    if (clip == state->clip)
        return;
    uint32_t left = clip_time_of(animator, state).fade_ticks_left;
    bool reverses = left && clip == state->old_clip;
    if (reverses || 2 * left <= FADE_TICKS)
        state->old_clip = state->clip;
    state->clip = clip;
    state->fade_end = animator->tick + FADE_TICKS - (reverses ? left : 0);
    if (!state->is_fading) {
        // A slot is listed at most once, and animator_add_entity reserved room for all.
        ASSERT(animator->fading.count < animator->fading.capacity);
        animator->fading.items[animator->fading.count++] = slot;
    }
    state->is_fading = true;
    update_mesh_and_bounds(animator, scene, slot);
}

void animator_set_walking(Animator *animator, Scene *scene, Slot slot, bool is_walking) {
    AnimationState *state = state_at(animator, scene, slot);
    if (!state)
        return;
    state->is_walking = is_walking;
    cross_fade_to_wanted_clip(animator, scene, slot);
}

void animator_step_clip(Animator *animator, Scene *scene, Slot slot, bool backwards) {
    AnimationState *state = state_at(animator, scene, slot);
    if (!state)
        return;
    const Skeleton *skeleton = animator->kinds.items[state->kind].skeleton;
    uint32_t count = (uint32_t)skeleton->clips.count;
    uint32_t clip = state->idle;
    if (clip == NO_CLIP) // start where one step reaches the last clip, or the first
        clip = backwards ? 0 : count - 1;
    for (uint32_t tried = 0; tried < count; tried++) {
        clip = (clip + (backwards ? count - 1 : 1)) % count;
        if (!skeleton->clips.items[clip].fault) {
            state->idle = clip;
            cross_fade_to_wanted_clip(animator, scene, slot);
            return;
        }
    }
}

// Clamps a clip's bounds to the still mesh's, plus a quarter of its longest side. A clip's bounds
// are conservative, and with morph targets can be several times too large.
static Bounds clamp_near_mesh(Bounds bounds, const Bounds *still) {
    Vec3 size = bounds_size(still);
    float margin = (float)greater(size.x, greater(size.y, size.z)) / 4;
    for (int axis = 0; axis < 3; axis++) {
        float low = still->low[axis] - margin, high = still->high[axis] + margin;
        bounds.low[axis] = MIN(MAX(bounds.low[axis], low), high);
        bounds.high[axis] = MIN(MAX(bounds.high[axis], low), high);
    }
    return bounds;
}

IdleShape animator_idle_shape(Animator *animator, const Scene *scene, Slot slot) {
    uint32_t kind = scene->entities[slot].kind;
    KindAnimation *kind_animation =
        animator_skeleton(animator, kind) ? &animator->kinds.items[kind] : NULL;
    const Mesh *mesh = kind_animation ? scene->meshes.items[kind_animation->still_mesh]
                                      : scene_mesh_of(scene, slot);
    bool is_rigged = kind_animation && kind_animation->pose_cache.rig;
    IdleShape standing = {mesh, mesh->bounds, is_rigged};
    if (is_rigged && kind_animation->idle != NO_CLIP) {
        Bounds idle = pose_cache_clip_bounds(&kind_animation->pose_cache, kind_animation->idle);
        standing.bounds = clamp_near_mesh(idle, &mesh->bounds);
    }
    return standing;
}

// A quarter of the samples come from the walk clip, an eighth from the idle clip, and the rest from
// all the clips in turn.
static ClipTime trial_clip_time(const KindAnimation *kind_animation, uint32_t index,
                                uint32_t count) {
    uint32_t clip = NO_CLIP;
    if (index % 4 == 1)
        clip = kind_animation->walk;
    else if (index % 8 == 2)
        clip = kind_animation->idle;
    if (clip == NO_CLIP)
        clip = (uint32_t)((uint64_t)index * kind_animation->skeleton->clips.count / count);
    const Clip *played = &kind_animation->skeleton->clips.items[clip];
    if (!index || skeleton_name(kind_animation->skeleton, played->fault)[0])
        return (ClipTime){.clip = NO_CLIP};
    return (ClipTime){.clip = clip, .frame = spread_evenly(index, played->ticks)};
}

bool animator_trial_pose(Animator *animator, uint32_t mesh, uint32_t index, uint32_t count,
                         Pose *pose) {
    for (size_t i = 0; animator && i < animator->kinds.count; i++) {
        KindAnimation *kind_animation = &animator->kinds.items[i];
        if (kind_animation->pose_cache.rig && kind_animation->rigged_mesh == mesh) {
            *pose = pose_cache_pose(&kind_animation->pose_cache,
                                    trial_clip_time(kind_animation, index, count));
            return true;
        }
    }
    return false;
}

ClipTime animator_clip_time(const Animator *animator, const Scene *scene, Slot slot) {
    const AnimationState *state = state_at(animator, scene, slot);
    return state ? clip_time_of(animator, state) : (ClipTime){.clip = NO_CLIP};
}

bool animator_is_animating(const Animator *animator, const Scene *scene, Slot slot) {
    if (!scene->entities[slot].posed)
        return false;
    const AnimationState *state = &animator->states.items[slot];
    return state->is_fading ||
           animator->kinds.items[state->kind].skeleton->clips.items[state->clip].ticks > 1;
}
