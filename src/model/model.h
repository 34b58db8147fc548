// A model as its file has it, whatever the format: nodes, pieces of surface, skins, morph targets
// and clips, all by index. Readers fill one in the contained child; model_mesh.h makes meshes of
// it.
#pragma once

#include "anim/rig.h"
#include "core/scene/mesh.h"

typedef struct {
    uint32_t first, count;
} Range;

// Triangles with one material. Their corners count from the piece's first vertex.
typedef struct {
    Range vertices, triangles, deltas;
    uint32_t material;
    uint32_t first_influence, first_glow_uv; // one for each vertex, or NO_INDEX
    uint32_t joints_used, targets_used;      // one more than the highest that it names
} Primitive;

typedef struct {
    uint32_t vertex; // of its piece
    MorphDelta delta;
} PrimitiveDelta;

// What hangs on a node.
typedef struct {
    Range primitives;
    Range skin;            // in `joints`; none if it is rigid
    Range instances;       // each is a copy within the node; with none, there is one
    uint32_t is_invisible; // and so is all below it
} Content;

typedef struct {
    Material look;                   // with no images
    uint32_t base_image, glow_image; // or NO_INDEX
} ModelMaterial;

typedef struct {
    double metres_per_unit;  // by the file's word, where its coordinates are not in metres already
    uint32_t is_likely_z_up; // its format does not say, and its usual makers have it so
} ModelFacts;

typedef struct {
    Skeleton *skeleton;
    ModelFacts facts;
    ARRAY(Content) contents; // by node
    ARRAY(Primitive) primitives;
    ARRAY(Vertex) vertices;
    ARRAY(uint32_t) corners;     // three to a triangle
    ARRAY(Influence) influences; // their joints count from the skin's first
    ARRAY(float) glow_uvs;       // two to a vertex
    ARRAY(PrimitiveDelta) deltas;
    ARRAY(Joint) joints;
    ARRAY(Transform) instances;
    ARRAY(ModelMaterial) materials;
    ARRAY(Image *) images;  // one reference each
    Text warnings, ignored; // a line for each
    Text files; // the textures, buffers and material files that were read; each path ends in a NUL
} Model;

// Empty, or NULL when memory runs out.
Model *model_create(void);
// Accepts NULL.
void model_free(Model *model);

// What looks wrong, or is not there, because of the file. Each line is kept once.
void model_warn(Model *model, const char *format, ...) PRINTF_LIKE(2);
// What the file has and Picket has no use for.
void model_ignore(Model *model, const char *format, ...) PRINTF_LIKE(2);

// Adds a path to `files`.
void model_note_file(Model *model, const char *path);

// With nothing on it yet. `parent` is there already.
bool model_add_node(Model *model, uint32_t parent, const char *name, const Trs *trs,
                    const Transform *matrix, Error *error);
// Gives the last node this many morph targets, with default weights of 0.
bool model_add_weights(Model *model, uint32_t count, Error *error);

// glTF's factors are linear, and everything in Picket is as the screen shows it.
float linear_to_srgb(double value);
