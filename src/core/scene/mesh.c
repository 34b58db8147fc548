#include "core/scene/mesh.h"

#include "core/base/assertion.h"
#include "core/scene/heightmap.h"

#include <string.h>

enum { TRIANGLES_FOR_EXTREMES = 16384, TRIANGLES_FOR_TOP_COLOR = 4096 };

static Mesh *create_without_geometry(uint32_t part_count) {
    Mesh *mesh = calloc(1, sizeof *mesh);
    MeshPart *parts = calloc(part_count, sizeof *parts);
    if (!mesh || !parts) {
        free(mesh);
        free(parts);
        return NULL;
    }
    *mesh = (Mesh){.references = 1, .parts = parts, .part_count = part_count};
    return mesh;
}

Mesh *mesh_create(uint32_t vertex_count, uint32_t triangle_count, uint32_t part_count) {
    Mesh *mesh = create_without_geometry(part_count);
    if (!mesh)
        return NULL;
    mesh->vertex_count = vertex_count;
    mesh->triangle_count = triangle_count;
    mesh->vertices = calloc(MAX(vertex_count, 1), sizeof *mesh->vertices);
    mesh->triangles = calloc(MAX(triangle_count, 1), sizeof *mesh->triangles);
    if (mesh->vertices && mesh->triangles)
        return mesh;
    mesh_release(mesh);
    return NULL;
}

static void drop_unused_cutoffs(Mesh *mesh) {
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        Material *material = &mesh->parts[i].material;
        const Image *image = material->base.image;
        if (material->cutoff > 0 && material->vertex_alpha != VERTEX_ALPHA_OF_TEXEL &&
            (!image || (float)image_lowest_alpha(image) / 255 >= material->cutoff))
            material->cutoff = 0;
    }
}

static void find_top_color(Mesh *mesh) {
    Vec3 sum = {0, 0, 0};
    double area = 0;
    uint32_t stride = 1 + mesh->triangle_count / TRIANGLES_FOR_TOP_COLOR;
    for (uint32_t i = 0; i < mesh->triangle_count; i += stride) {
        const Vertex *vertex = &mesh->vertices[mesh->triangles[i][0]];
        const Material *material = mesh_material_of(mesh, i);
        Color texel = texture_texel_at(&material->base, vertex->uv[0], vertex->uv[1]);
        double weight = greater(mesh_normal(mesh, i).y, 0);
        Vec3 color = {material->color[0] * (float)(vertex->color.r * texel.r),
                      material->color[1] * (float)(vertex->color.g * texel.g),
                      material->color[2] * (float)(vertex->color.b * texel.b)};
        sum = vec3_along(sum, color, weight / (255 * 255));
        area += weight;
    }
    vec3_store(area > 0 ? vec3_scale(sum, 1 / area) : (Vec3){1, 1, 1}, mesh->top_color);
}

static void fill_joint_boxes(Mesh *mesh) {
    Skin *skin = &mesh->skin;
    for (uint32_t joint = 0; joint < skin->joint_count; joint++)
        skin->boxes[joint] = JOINT_BOX_EMPTY(joint);
    for (uint32_t i = 0; skin->joint_count && i < 3 * mesh->triangle_count; i++) {
        uint32_t vertex = mesh->triangles[i / 3][i % 3];
        JointBox box = joint_box_of_vertex(skin, vertex, mesh->vertices[vertex].position);
        for (int j = 0; j < JOINTS_PER_VERTEX; j++)
            if (skin->influences[vertex].weights[j] > 0)
                joint_box_add(&skin->boxes[skin->influences[vertex].joints[j]], &box);
    }
}

void mesh_measure(Mesh *mesh) {
    mesh->bounds = mesh->triangle_count ? BOUNDS_EMPTY : (Bounds){0};
    for (uint32_t i = 0; i < mesh->triangle_count; i++) {
        for (int corner = 0; corner < 3; corner++) {
            const Vertex *vertex = &mesh->vertices[mesh->triangles[i][corner]];
            bounds_add_point(&mesh->bounds, vertex->position);
            mesh->has_vertex_colors |= (vertex->color.r & vertex->color.g & vertex->color.b) != 255;
        }
    }
    mesh->radius = bounds_radius(&mesh->bounds);
    fill_joint_boxes(mesh);
}

void mesh_finish(Mesh *mesh) {
    mesh_measure(mesh);
    mesh->solid_triangle_count = mesh->triangle_count;
    for (uint32_t i = mesh->part_count;
         i-- > 0 && material_is_see_through(&mesh->parts[i].material);)
        mesh->solid_triangle_count = mesh->parts[i].first;
    if (!mesh->is_sprite)
        drop_unused_cutoffs(mesh);
    find_top_color(mesh);
    mesh->extremes = extremes_of(mesh, TRIANGLES_FOR_EXTREMES);
}

// Fills in the vertices and triangles of a square of side 1. `up` points to the top of its texture.
static void set_square(Mesh *mesh, uint32_t square, Vec3 center, Vec3 normal, Vec3 up) {
    static const float corners[4][2] = {{0, 1}, {1, 1}, {1, 0}, {0, 0}};
    Vec3 right = vec3_cross(up, normal);
    uint32_t first = 4 * square, triangle = 2 * square;
    for (uint32_t i = 0; i < 4; i++) {
        Vertex *vertex = &mesh->vertices[first + i];
        *vertex = (Vertex){.uv = {corners[i][0], corners[i][1]}, .color = COLOR_WHITE};
        Vec3 across = vec3_along(center, right, corners[i][0] - 0.5);
        vec3_store(vec3_along(across, up, 0.5 - corners[i][1]), vertex->position);
        vec3_store(normal, vertex->normal);
    }
    const uint32_t triangles[2][3] = {{first, first + 1, first + 2}, {first, first + 2, first + 3}};
    memcpy(mesh->triangles + triangle, triangles, sizeof triangles);
}

static Mesh *create_squares(uint32_t count) {
    Mesh *mesh = mesh_create(4 * count, 2 * count, 1);
    if (mesh)
        mesh->parts[0] = (MeshPart){0, 2 * count, material_default()};
    return mesh;
}

Mesh *mesh_create_cube(void) {
    static const Vec3 normals[6] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1},
                                    {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    Mesh *mesh = create_squares(6);
    if (!mesh)
        return NULL;
    for (uint32_t face = 0; face < 6; face++) {
        Vec3 normal = normals[face];
        Vec3 up = normal.y == 0 ? (Vec3){0, 1, 0} : (Vec3){0, 0, -normal.y};
        set_square(mesh, face, vec3_scale(normal, 0.5), normal, up);
    }
    mesh->parts[0].material.base = (Texture){.wrap = {WRAP_CLAMP, WRAP_CLAMP}};
    mesh->is_unit_cube = true;
    mesh_finish(mesh);
    return mesh;
}

Mesh *mesh_create_floor(float repeat_x, float repeat_z) {
    Mesh *mesh = create_squares(1);
    if (!mesh)
        return NULL;
    set_square(mesh, 0, (Vec3){0, 0, 0}, (Vec3){0, 1, 0}, (Vec3){0, 0, -1});
    for (int i = 0; i < 4; i++) {
        mesh->vertices[i].uv[0] *= repeat_x;
        mesh->vertices[i].uv[1] *= repeat_z;
    }
    mesh_finish(mesh);
    return mesh;
}

Mesh *mesh_with_texture(Mesh *mesh, Image *texture) {
    Mesh *copy = create_without_geometry(mesh->part_count);
    if (!copy)
        return NULL;
    MeshPart *parts = copy->parts;
    *copy = *mesh;
    copy->references = 1;
    copy->uploads = 0;
    copy->geometry_owner = mesh_retain(mesh->geometry_owner ? mesh->geometry_owner : mesh);
    copy->parts = parts;
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        parts[i] = mesh->parts[i];
        parts[i].material.base.image = image_retain(texture);
        image_retain(parts[i].material.glow_map.image);
        parts[i].material.cutoff = DEFAULT_CUTOFF;
    }
    drop_unused_cutoffs(copy);
    find_top_color(copy);
    return copy;
}

static void bake_vertex(const Mesh *mesh, uint32_t index, const Pose *pose,
                        const Transform *transform, Vertex *baked) {
    const Vertex *given = &mesh->vertices[index];
    *baked = *given;
    if (pose) {
        skin_position(&mesh->skin, pose, index, given->position, baked->position);
        vec3_store(skin_normal(&mesh->skin, pose, index, given->normal), baked->normal);
    } else {
        vec3_store(transform_point(transform, vec3_from(given->position)), baked->position);
        vec3_store(transform_normal(transform, vec3_from(given->normal)), baked->normal);
    }
}

Mesh *mesh_baked(const Mesh *mesh, const Pose *pose, const Transform *transform) {
    Mesh *copy = mesh_create(mesh->vertex_count, mesh->triangle_count, mesh->part_count);
    if (!copy || (mesh->glow_uvs && !BLOCK_RESIZE(copy->glow_uvs, mesh->vertex_count))) {
        mesh_release(copy);
        return NULL;
    }
    if (mesh->glow_uvs)
        memcpy(copy->glow_uvs, mesh->glow_uvs, mesh->vertex_count * sizeof *mesh->glow_uvs);
    for (uint32_t i = 0; i < mesh->vertex_count; i++)
        bake_vertex(mesh, i, pose, transform, &copy->vertices[i]);
    bool mirrored = !pose && transform_determinant(transform) < 0;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            copy->triangles[i][corner] = mesh->triangles[i][mirrored ? 2 - corner : corner];
    for (uint32_t i = 0; i < mesh->part_count; i++) {
        copy->parts[i] = mesh->parts[i];
        image_retain(mesh->parts[i].material.base.image);
        image_retain(mesh->parts[i].material.glow_map.image);
    }
    mesh_finish(copy);
    return copy;
}

Mesh *mesh_retain(Mesh *mesh) {
    ASSERT(mesh->references > 0);
    mesh->references++;
    return mesh;
}

static void free_heightmap(Heightmap *map) {
    if (!map)
        return;
    free(map->heights);
    free(map->ranges);
    free(map);
}

void mesh_release(Mesh *mesh) {
    ASSERT(!mesh || mesh->references > mesh->uploads);
    while (mesh && --mesh->references == 0) {
        Mesh *owner = mesh->geometry_owner;
        ASSERT(mesh->uploads == 0);
        ASSERT(!owner || (!owner->geometry_owner && !mesh->outline_mesh));
        for (uint32_t i = 0; i < mesh->part_count; i++) {
            image_release(mesh->parts[i].material.base.image);
            image_release(mesh->parts[i].material.glow_map.image);
        }
        if (!owner) {
            free(mesh->vertices);
            free(mesh->glow_uvs);
            free(mesh->moves);
            free(mesh->raster_shape);
            skin_free(&mesh->skin);
            free(mesh->triangles);
            free_heightmap(mesh->heightmap);
        }
        Mesh *next = owner ? owner : mesh->outline_mesh;
        free(mesh->parts);
        free(mesh);
        mesh = next;
    }
}

Bounds mesh_posed_bounds(const Mesh *mesh, const Pose *pose) {
    ASSERT(mesh->skin.joint_count > 0);
    Bounds bounds = mesh->triangle_count ? BOUNDS_EMPTY : (Bounds){0};
    // Going by triangles leaves out unused vertices. Neighbouring triangles share most of theirs,
    // so a small direct-mapped cache avoids skinning them again.
    uint32_t recent[64];
    memset(recent, 0xFF, sizeof recent);
    for (uint32_t i = 0; i < 3 * mesh->triangle_count; i++) {
        uint32_t vertex = mesh->triangles[i / 3][i % 3];
        if (recent[vertex % COUNT_OF(recent)] == vertex)
            continue;
        recent[vertex % COUNT_OF(recent)] = vertex;
        float posed[3];
        mesh_posed_vertex(mesh, pose, vertex, posed);
        bounds_add_point(&bounds, posed);
    }
    return bounds;
}

double mesh_lowest(const Mesh *mesh, const Transform *transform) {
    if (!mesh->triangle_count || (transform->rows[1][0] == 0 && transform->rows[1][2] == 0))
        return lesser(transform_point(transform, vec3_from(mesh->bounds.low)).y,
                      transform_point(transform, vec3_from(mesh->bounds.high)).y);
    double lowest = INFINITY;
    for (uint32_t i = 0; i < mesh->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            lowest = lesser(lowest, transform_point(transform, mesh_corner(mesh, i, corner)).y);
    return lowest;
}

const Material *mesh_material_of(const Mesh *mesh, uint32_t triangle) {
    ASSERT(triangle < mesh->triangle_count && mesh->part_count > 0);
    uint32_t low = 0, high = mesh->part_count - 1;
    while (low < high) {
        uint32_t middle = (low + high + 1) / 2;
        if (mesh->parts[middle].first <= triangle)
            low = middle;
        else
            high = middle - 1;
    }
    return &mesh->parts[low].material;
}
