// Assimp's materials as Picket's: a colour, a base texture, a cutoff and sides.
#pragma once

#include "core/scene/mesh.h"
#include "level/text.h"

#include <assimp/scene.h>

typedef struct {
    char *name;
    Image *image; // NULL if it is missing, which has then been said
} NamedTexture;

typedef struct {
    const struct aiScene *scene;
    const char *path;
    Text *warnings;
    ARRAY(NamedTexture) textures;
} MaterialReader;

// A material, and how the vertices that use it are to be read.
typedef struct {
    Material material;
    unsigned uv_set;
    double uv_matrix[2][3]; // from Assimp's coordinates to Picket's
    bool linear_colors;
} Surface;

bool surface_read(MaterialReader *reader, unsigned index, Surface *surface, Error *error);
// Sets the vertex's texture coordinates and colour.
void surface_paint_vertex(const Surface *surface, const struct aiMesh *mesh, unsigned index,
                          Vertex *vertex);
