#include "core/pick/ray.h"

#include "core/base/assertion.h"
#include "core/pick/bvh_ray.h"
#include "core/pick/heightmap_ray.h"

// Distances are compared as floats, so that coplanar surfaces tie in spite of rounding. After a
// hit, the search goes on to this multiple of its distance, to find any that tie with it.
#define TIE_FACTOR (1 + 0x1p-22)
// Distances that differ by only this fraction may still round to different floats.
#define DOUBLE_ROUNDING 1e-12

// Returns whether `a` is nearer than `b`, or wins their tie.
static bool hit_beats(const Scene *scene, Hit a, Hit b) {
    float first = (float)a.distance, second = (float)b.distance;
    bool is_close =
        first == second || fabs(a.distance - b.distance) <= DOUBLE_ROUNDING * a.distance;
    if (a.slot == NO_SLOT || b.slot == NO_SLOT || !is_close)
        return first < second;
    uint64_t key_a = scene_tie_key(scene, a.slot), key_b = scene_tie_key(scene, b.slot);
    if (key_a != key_b)
        return key_a > key_b;
    if (first != second)
        return first < second;
    uint32_t mesh_a = scene->entities[a.slot].mesh, mesh_b = scene->entities[b.slot].mesh;
    return mesh_a != mesh_b ? mesh_a < mesh_b : a.slot < b.slot;
}

// Returns whether a point on a triangle survives back-face culling and the alpha test.
static bool hit_is_drawn(const Mesh *mesh, uint32_t triangle, const TriangleHit *hit) {
    const Material *material = mesh_material_of(mesh, triangle);
    if (!hit->front && !material->two_sided)
        return false;
    if (!material_may_cut(material))
        return true;
    double u = 0, v = 0, alpha = 0;
    for (int corner = 0; corner < 3; corner++) {
        const Vertex *vertex = &mesh->vertices[mesh->triangles[triangle][corner]];
        u += vertex->uv[0] * hit->weights[corner];
        v += vertex->uv[1] * hit->weights[corner];
        alpha += vertex->color.a * hit->weights[corner];
    }
    return !material_cuts_out(material, u, v, alpha / 255);
}

// If the ray hits a drawn part of the triangle, ends the ray there and returns true.
static inline bool shorten_ray_to_triangle(const Mesh *mesh, uint32_t index,
                                           const Triangle *triangle, const ShearedRay *sheared,
                                           Ray *ray) {
    TriangleHit hit;
    if (!triangle_meets_ray(triangle, sheared, &hit) ||
        !(hit.distance >= 0 && hit.distance <= ray->length) || !hit_is_drawn(mesh, index, &hit))
        return false;
    ray->length = hit.distance;
    return true;
}

// `ray` is a Ray.
static bool accepts_bounds(const void *ray, const Bounds *bounds) {
    return ray_meets_bounds(ray, bounds);
}

static Hit pick_posed(const Picker *picker, Slot slot, Ray local) {
    const Scene *scene = picker->scene;
    ShearedRay sheared = ray_shear(&local);
    SkinTraversal traversal;
    skin_traversal_start(&traversal, &picker->meshes.items[scene->entities[slot].mesh].skin,
                         scene_mesh_of(scene, slot), scene_pose_of(scene, slot));
    traversal.accepts = accepts_bounds;
    traversal.query = &local;
    Hit nearest = NO_HIT;
    Triangle triangle;
    for (uint32_t index = 0; skin_traversal_next(&traversal, &index, &triangle);)
        if (shorten_ray_to_triangle(traversal.mesh, index, &triangle, &sheared, &local))
            nearest = (Hit){slot, index, local.length};
    return nearest;
}

static Hit pick_hills(const Mesh *mesh, Slot slot, Ray local) {
    uint32_t triangle;
    return heightmap_shorten_ray(mesh, &local, &triangle) ? (Hit){slot, triangle, local.length}
                                                          : NO_HIT;
}

// Front and back are judged in mesh space, so mirroring an entity does not turn it inside out.
Hit pick_ray_on(const Picker *picker, Slot slot, const Ray *ray) {
    ASSERT(scene_is_alive(picker->scene, slot));
    ASSERT(picker->scene->entities[slot].mesh < picker->meshes.count);
    const Scene *scene = picker->scene;
    uint32_t mesh = scene->entities[slot].mesh;
    const MeshBvh *mesh_bvh = &picker->meshes.items[mesh];
    Ray local = transform_ray_to_local(&scene->transforms[slot], ray);
    if (scene->entities[slot].posed) {
        bool may_hit = ray_meets_bounds(&local, &scene->pose_bounds[slot]);
        return may_hit ? pick_posed(picker, slot, local) : NO_HIT;
    }
    if (scene->meshes.items[mesh]->heightmap)
        return pick_hills(scene->meshes.items[mesh], slot, local);
    ShearedRay sheared = ray_shear(&local);
    BvhRayTraversal traversal;
    bvh_ray_start(&traversal, &mesh_bvh->bvh, &local, mesh_bvh->triangles, sizeof(Triangle));
    Hit nearest = NO_HIT;
    for (uint32_t triangle; (triangle = bvh_ray_next(&traversal, local.length)) != BVH_NO_ITEM;)
        if (shorten_ray_to_triangle(scene->meshes.items[mesh], triangle,
                                    &mesh_bvh->triangles[triangle], &sheared, &local))
            nearest = (Hit){slot, triangle, local.length};
    return nearest;
}

static Hit pick_assembly(const Picker *picker, Slot root, Ray ray) {
    const Scene *scene = picker->scene;
    Ray local = transform_ray_to_local(&scene->transforms[root], &ray);
    Hit nearest = NO_HIT;
    if (!ray_meets_bounds(&local, &scene->assembly_bounds[root]))
        return nearest;
    assembly_place(scene, root);
    for (Slot slot = root; slot != NO_SLOT; slot = assembly_next(scene, root, slot)) {
        Hit hit = scene_is_seen(scene, slot) ? pick_ray_on(picker, slot, &ray) : NO_HIT;
        if (hit_beats(scene, hit, nearest)) {
            nearest = hit;
            ray.length = lesser(ray.length, hit.distance * TIE_FACTOR);
        }
    }
    return nearest;
}

Hit pick_ray_on_item(const Picker *picker, Slot item, const Ray *ray) {
    const Entity *entity = &picker->scene->entities[item];
    if (entity->is_assembly)
        return pick_assembly(picker, item, *ray);
    return entity->is_attached ? NO_HIT : pick_ray_on(picker, item, ray);
}

Hit pick_ray(const Picker *picker, const Ray *ray) {
    ASSERT(picker_is_current(picker));
    Ray rest = *ray;
    BvhRayTraversal traversal;
    bvh_ray_start(&traversal, &picker->bvh, ray, picker->scene->transforms, sizeof(Transform));
    Hit nearest = NO_HIT;
    for (Slot slot; (slot = bvh_ray_next(&traversal, rest.length)) != BVH_NO_ITEM;) {
        Hit hit = picker_can_hit(picker, slot) ? pick_ray_on_item(picker, slot, &rest) : NO_HIT;
        if (hit_beats(picker->scene, hit, nearest)) {
            nearest = hit;
            rest.length = lesser(rest.length, hit.distance * TIE_FACTOR);
        }
    }
    return nearest;
}

static Triangle triangle_of_hit(const Scene *scene, Hit hit) {
    const Mesh *mesh = scene_mesh_of(scene, hit.slot);
    if (mesh->heightmap)
        return heightmap_triangle(mesh->heightmap, hit.triangle);
    Pose pose = scene->entities[hit.slot].posed ? scene_pose_of(scene, hit.slot) : (Pose){0};
    Triangle triangle;
    for (int i = 0; i < 3; i++) {
        vec3_store(mesh_corner(mesh, hit.triangle, i), triangle.corners[i]);
        if (pose.joints)
            mesh_posed_vertex(mesh, &pose, mesh->triangles[hit.triangle][i], triangle.corners[i]);
    }
    return triangle;
}

Vec3 hit_normal(const Scene *scene, Hit hit, const Ray *ray) {
    ASSERT(scene_is_alive(scene, hit.slot));
    Triangle triangle = triangle_of_hit(scene, hit);
    Vec3 corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] =
            transform_direction(&scene->transforms[hit.slot], vec3_from(triangle.corners[i]));
    Vec3 normal = vec3_normalize(
        vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0])));
    return vec3_scale(normal, vec3_dot(normal, ray->direction) > 0 ? -1 : 1);
}
