#include "core/pick/ray.h"

#include "core/pick/tree_ray.h"

// Distances are compared as floats, so that surfaces in one plane tie in spite of rounding.
#define TIE_REACH (1 + 0x1p-22)

bool hit_beats(const Scene *scene, Hit a, Hit b) {
    float first = (float)a.distance, second = (float)b.distance;
    if (first != second || a.slot == NO_SLOT || b.slot == NO_SLOT)
        return first < second;
    uint32_t mesh_a = scene->entities[a.slot].mesh, mesh_b = scene->entities[b.slot].mesh;
    return mesh_a != mesh_b ? mesh_a < mesh_b : a.slot < b.slot;
}

bool hit_is_drawn(const Mesh *mesh, uint32_t triangle, const TriangleHit *hit) {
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

// Sides are judged in the mesh's own space, so a mirrored entity keeps its outside outside.
Hit pick_ray_on(const Picker *picker, Slot slot, const Ray *ray) {
    const Scene *scene = picker->scene;
    uint32_t mesh = scene->entities[slot].mesh;
    const MeshTree *mesh_tree = &picker->meshes.items[mesh];
    Ray local = transform_ray_to_local(&scene->transforms[slot], ray);
    ShearedRay sheared = ray_shear(&local);
    TreeRay walk;
    tree_ray_start(&walk, &mesh_tree->tree, &local, mesh_tree->triangles, sizeof(Triangle));
    Hit nearest = NO_HIT;
    for (uint32_t triangle; (triangle = tree_ray_next(&walk, local.length)) != TREE_NO_ITEM;) {
        TriangleHit hit;
        if (triangle_meets_ray(&mesh_tree->triangles[triangle], &sheared, &hit) &&
            hit.distance >= 0 && hit.distance <= local.length &&
            hit_is_drawn(scene->meshes.items[mesh], triangle, &hit)) {
            nearest = (Hit){slot, triangle, hit.distance};
            local.length = hit.distance;
        }
    }
    return nearest;
}

Hit pick_ray(const Picker *picker, const Ray *ray) {
    Ray rest = *ray;
    TreeRay walk;
    tree_ray_start(&walk, &picker->tree, ray, picker->scene->transforms, sizeof(Transform));
    Hit nearest = NO_HIT;
    for (Slot slot; (slot = tree_ray_next(&walk, rest.length)) != TREE_NO_ITEM;) {
        Hit hit = scene_is_alive(picker->scene, slot) ? pick_ray_on(picker, slot, &rest) : NO_HIT;
        if (hit_beats(picker->scene, hit, nearest)) {
            nearest = hit;
            rest.length = lesser(rest.length, hit.distance * TIE_REACH);
        }
    }
    return nearest;
}
