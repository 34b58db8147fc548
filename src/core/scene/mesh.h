// Triangles and their materials. A mesh is shared by counting references, and only its positions
// and its skin may change after mesh_finish. Fronts are counter-clockwise; texture coordinate (0,
// 0) is an image's top left.
#pragma once

#include "core/base/assertion.h"
#include "core/scene/extremes.h"
#include "core/scene/joint_box.h"
#include "core/scene/material.h"

typedef struct {
    float position[3], normal[3], uv[2];
    Color color;
} Vertex;

// A run of triangles with one material. The see-through ones come last.
typedef struct {
    uint32_t first, count;
    Material material;
} MeshPart;

typedef struct Mesh {
    int references;
    int uploads;                 // how many of those are only copies on a GPU
    struct Mesh *geometry_owner; // set when the vertices and indices are another mesh's
    Vertex *vertices;
    float (*glow_uvs)[2]; // by vertex; NULL unless a material has a glow map
    uint32_t (*triangles)[3];
    Skin skin;
    MeshPart *parts;
    uint32_t vertex_count, triangle_count, part_count;
    uint32_t solid_triangle_count; // those before the see-through parts
    Bounds bounds;                 // a point, for a mesh with no triangles
    float radius;                  // of a sphere about its origin that holds its bounds
    Extremes extremes;
    float top_color[3];                     // the mean of what shows from above, roughly
    uint32_t shape_revision, skin_revision; // raised at each change, for its copies on GPUs
    bool has_vertex_colors;
    bool is_unit_cube; // the built-in cube's geometry, of which only three faces can show
} Mesh;

// These return a mesh with one reference, or NULL when memory runs out.
// Its arrays are zeroed, for the caller to fill before mesh_finish.
Mesh *mesh_create(uint32_t vertex_count, uint32_t triangle_count, uint32_t part_count);
// Side 1, centred; each face shows the whole texture.
Mesh *mesh_create_cube(void);
// Side 1, centred, facing up.
Mesh *mesh_create_floor(float repeat_x, float repeat_z);
// The same geometry with `texture` on every part.
Mesh *mesh_with_texture(Mesh *mesh, Image *texture);

// A rigid, finished copy: in a pose, or with a NULL pose, under a transform. Fronts stay fronts.
Mesh *mesh_baked(const Mesh *mesh, const Pose *pose, const Transform *transform);

// Works out the bounds, and drops cutoffs that cut nothing.
void mesh_finish(Mesh *mesh);
// Only the bounds, and those of its joints.
void mesh_measure(Mesh *mesh);
Mesh *mesh_retain(Mesh *mesh);
void mesh_release(Mesh *mesh);

// Exactly, from every vertex; skin_bounds is far quicker.
Bounds mesh_posed_bounds(const Mesh *mesh, const Pose *pose);
// The height of its lowest corner under a transform, which may be above that of its turned bounds.
double mesh_lowest(const Mesh *mesh, const Transform *transform);
const Material *mesh_material_of(const Mesh *mesh, uint32_t triangle);

static inline Vec3 mesh_corner(const Mesh *mesh, uint32_t triangle, int corner) {
    ASSERT(triangle < mesh->triangle_count && corner >= 0 && corner < 3);
    return vec3_from(mesh->vertices[mesh->triangles[triangle][corner]].position);
}

static inline void mesh_posed_vertex(const Mesh *mesh, const Pose *pose, uint32_t vertex,
                                     float posed[3]) {
    ASSERT(vertex < mesh->vertex_count);
    skin_position(&mesh->skin, pose, vertex, mesh->vertices[vertex].position, posed);
}

// Out of its front, and twice as long as its area.
static inline Vec3 mesh_normal(const Mesh *mesh, uint32_t triangle) {
    Vec3 first = mesh_corner(mesh, triangle, 0);
    return vec3_cross(vec3_sub(mesh_corner(mesh, triangle, 1), first),
                      vec3_sub(mesh_corner(mesh, triangle, 2), first));
}
