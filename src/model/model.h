// A model as its file describes it, whatever the format: nodes, primitives, materials, skins, morph
// targets and clips, which refer to each other by index. A reader fills one in inside the sandbox
// (see model_file.h), and model_mesh.h builds meshes from it.
#pragma once

#include "anim/rig.h"
#include "core/scene/mesh.h"

// A run of consecutive elements of an array.
typedef struct {
    uint32_t first, count;
} Range;

// Triangles with one material. Their corners are indices counted from the primitive's first vertex.
typedef struct {
    Range vertices, triangles, deltas;
    uint32_t material;
    uint32_t first_influence, first_glow_uv; // each starts a run of one per vertex, or is NO_INDEX
    uint32_t joints_used, targets_used;      // the highest joint and morph target used, plus one
} Primitive;

// What one morph target adds to one vertex.
typedef struct {
    uint32_t vertex; // counted from the primitive's first
    MorphDelta delta;
} PrimitiveDelta;

// What is attached to a node.
typedef struct {
    Range primitives;
    Range skin;            // in `joints`; empty if the node is not skinned
    Range instances;       // transforms of copies within the node; if empty, it is drawn once
    uint32_t is_invisible; // also hides the node's descendants
} Content;

typedef struct {
    Material look;                   // its image pointers are not set
    uint32_t base_image, glow_image; // in `images`, or NO_INDEX
} ModelMaterial;

typedef struct {
    double metres_per_unit;  // as the file states it; 1 if it needs no scaling
    uint32_t is_likely_z_up; // the format does not say, but its usual exporters have Z up
} ModelFacts;

typedef struct {
    Skeleton *skeleton; // holds one reference
    ModelFacts facts;
    ARRAY(Content) contents; // by node
    ARRAY(Primitive) primitives;
    ARRAY(Vertex) vertices;
    ARRAY(uint32_t) corners;     // vertex indices, three to a triangle
    ARRAY(Influence) influences; // skinning weights; joints count from the skin's first
    ARRAY(float) glow_uvs;       // the emissive map's coordinates, two to a vertex
    ARRAY(PrimitiveDelta) deltas;
    ARRAY(Joint) joints;
    ARRAY(Transform) instances;
    ARRAY(ModelMaterial) materials;
    ARRAY(Image *) images;  // one reference each
    Text warnings, ignored; // one message to a line
    Text files; // the textures, buffers and material files that were read; each path ends in a NUL
} Model;

// Returns an empty model, or NULL if memory runs out.
Model *model_create(void);
// Accepts NULL.
void model_free(Model *model);

// Returns whether the file holds clips for another's mesh, and none of its own.
bool model_is_only_clips(const Model *model);

// Records a warning: something will look wrong or be missing because of the file. A repeated line
// is kept once.
void model_warn(Model *model, const char *format, ...) PRINTF_LIKE(2);
// Records, in the same way, a feature of the file that Picket does not use.
void model_ignore(Model *model, const char *format, ...) PRINTF_LIKE(2);

// Adds a path to `files`.
void model_note_file(Model *model, const char *path);

// Appends a node with empty Content. `parent` is an earlier node, or NO_INDEX. Fails past the limit
// on nodes, or if memory runs out.
bool model_add_node(Model *model, uint32_t parent, const char *name, const Trs *trs,
                    const Transform *matrix, Error *error);
// Gives the last node `count` morph targets, with default weights of 0. Fails past the limit on
// morph targets, or if memory runs out.
bool model_add_weights(Model *model, uint32_t count, Error *error);

// Converts a linear colour component, such as a glTF factor, to sRGB, in which Picket keeps all
// colours. The result may exceed 1.
float linear_to_srgb(double value);
