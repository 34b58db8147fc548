// Indexed triangle meshes and their materials. A mesh is reference-counted, and only its positions
// and its skin may change after mesh_finish. Front faces are counter-clockwise. Texture coordinates
// start at an image's top left.
#pragma once

#include "core/base/assertion.h"
#include "core/scene/extremes.h"
#include "core/scene/joint_box.h"
#include "core/scene/material.h"

typedef struct {
    float position[3], normal[3], uv[2];
    Color color;
} Vertex;

// A range of triangles that share a material (a submesh). A mesh's see-through parts come last.
typedef struct {
    uint32_t first, count;
    Material material;
} MeshPart;

typedef struct {
    uint32_t first, end;
} VertexRange;

typedef struct Mesh {
    int references;
    int uploads;                 // how many of the references are held only for a copy on a GPU
    struct Mesh *geometry_owner; // the retained mesh whose geometry this one shares, or NULL
    Vertex *vertices;
    float (*glow_uvs)[2]; // by vertex; NULL unless a material has a glow map
    uint32_t (*triangles)[3];
    Skin skin;
    struct Heightmap
        *heightmap; // or NULL; it stands for the vertices and triangles, whose counts are then 0
    MeshPart *parts;
    uint32_t vertex_count, triangle_count, part_count;
    uint32_t solid_triangle_count; // the triangles before the see-through parts
    Bounds bounds;                 // in the bind pose; a point if there are no triangles
    float radius;                  // of a sphere about the mesh's origin that contains `bounds`
    Extremes extremes;
    float top_color[3];                     // roughly the mean colour seen from above
    uint32_t shape_revision, skin_revision; // raised at each change, so that copies can update
    VertexRange *moves;                     // see mesh_journal.h; NULL until a partial move
    // A retained, coarser mesh that stands for this one in outlines under `outline_pixels` across,
    // or NULL.
    struct Mesh *outline_mesh;
    float outline_pixels;
    struct RasterShape *raster_shape; // one block, which core/overlay makes on first use
    uint64_t version; // in a host's world: differs between all meshes, and all changes of one
    bool has_vertex_colors;
    bool is_sprite;    // see sprite.h
    bool is_unit_cube; // the built-in cube's geometry, of which only three faces can show
} Mesh;

// The next five functions return a mesh with one reference, or NULL if memory runs out.
//
// mesh_create makes a mesh with zeroed arrays, for the caller to fill before mesh_finish.
Mesh *mesh_create(uint32_t vertex_count, uint32_t triangle_count, uint32_t part_count);
// Makes a cube of side 1, centred on the origin. Each face shows the whole texture.
Mesh *mesh_create_cube(void);
// Makes a square of side 1, centred and facing up, whose texture repeats that many times.
Mesh *mesh_create_floor(float repeat_x, float repeat_z);
// Makes a mesh that shares the geometry of `mesh`, with `texture` as every part's base image.
Mesh *mesh_with_texture(Mesh *mesh, Image *texture);

// Makes a rigid, finished copy with `pose` baked into its vertices, or `transform` if `pose` is
// NULL. A mirroring transform also reverses the winding, so front faces stay in front.
Mesh *mesh_baked(const Mesh *mesh, const Pose *pose, const Transform *transform);

// Computes everything that follows from the filled arrays, such as the bounds and the extremes, and
// sets to 0 any cutoff that cuts nothing.
void mesh_finish(Mesh *mesh);
// Recomputes only the bounds, the radius, the joint boxes and `has_vertex_colors`.
void mesh_measure(Mesh *mesh);
Mesh *mesh_retain(Mesh *mesh);
// Drops a reference, and frees the mesh with the last. Accepts NULL.
void mesh_release(Mesh *mesh);

// Returns the exact bounds of a pose by skinning every vertex. skin_bounds is looser but far
// quicker.
Bounds mesh_posed_bounds(const Mesh *mesh, const Pose *pose);
// Returns the Y of the lowest vertex under a transform, which may be above the bottom of the
// transformed bounds.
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

// Returns a triangle's front-facing normal, whose length is twice the triangle's area.
static inline Vec3 mesh_normal(const Mesh *mesh, uint32_t triangle) {
    Vec3 first = mesh_corner(mesh, triangle, 0);
    return vec3_cross(vec3_sub(mesh_corner(mesh, triangle, 1), first),
                      vec3_sub(mesh_corner(mesh, triangle, 2), first));
}
