// libpicket: exact unit selection and outlines for your own game. C11, and usable from C++.
//
// Give it your meshes, your entities' matrices and your camera. Only the outliner needs a GL
// context; picking and the overlay need none. Matrices are column-major, as OpenGL takes them.
//
// There is no global state. A world, with its selectors, outliners and overlays, is for one thread
// at a time.
//
// Failure. Nothing is printed and nothing is fatal. These rules hold for every function:
// - A function that returns a PicketStatus returns PICKET_OK on success. Its comment lists its
//   failures, without their prefix: ARGUMENT means PICKET_ERROR_ARGUMENT. If several causes apply,
//   any one of them may be returned.
// - A NULL world, selector, outliner, overlay or output pointer gives ARGUMENT, unless stated
//   otherwise.
// - A call that fails changes no mesh, entity, camera, selection or selector, and all of them stay
//   usable. It sets its output to 0, NULL or empty. picket_world_error then gives the cause,
//   if the call had a world to store it in.
// - Start each options struct from its function, so that `reserved` is zero. Any other value
//   gives ARGUMENT.
//
// A number is "in range" if it is finite and at most 1,000,000 in magnitude. Vertex positions,
// texture coordinates, entity and joint matrices, and screen positions must be in range.
#ifndef PICKET_H
#define PICKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PICKET_VERSION "1.2.0"

#if defined(_WIN32) && defined(PICKET_BUILDING_DLL)
#define PICKET_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PICKET_API __attribute__((visibility("default")))
#else
#define PICKET_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PICKET_OK,
    PICKET_ERROR_ARGUMENT,  // NULL, out of range, or a matrix with no inverse
    PICKET_ERROR_STALE_ID,  // an id that is 0, removed, never given out, or of another type
    PICKET_ERROR_MEMORY,    // memory ran out; the call may be tried again
    PICKET_ERROR_LIMIT,     // 2,000,000 entities, 20,000,000 triangles, 16,384 joints or pixels
    PICKET_ERROR_IN_USE,    // an entity has the mesh or the name, or the poser is running
    PICKET_ERROR_NO_CAMERA, // picket_camera_set has not been called yet
    PICKET_ERROR_GRAPHICS   // OpenGL or the framebuffer lacks something
} PicketStatus;

// Returns the version of the library that is running, which may be later than PICKET_VERSION. The
// string is static.
PICKET_API const char *picket_version(void);

// Returns a static string that describes a status, or "unknown status" for any other value.
PICKET_API const char *picket_status_text(PicketStatus status);

// ---- The world: meshes, entities, the camera and the selection.

typedef struct PicketWorld PicketWorld;
// 0 means none. The id of something removed never finds anything again, and a mesh's id is never an
// entity's.
typedef uint64_t PicketMesh;
typedef uint64_t PicketEntity;

// Creates an empty world with no camera.
// Fails with MEMORY; *world is then NULL.
PICKET_API PicketStatus picket_world_create(PicketWorld **world);

// Frees a world with its meshes and entities. Destroy its outliners, overlays and selectors first.
// Does nothing if `world` is NULL.
PICKET_API void picket_world_destroy(PicketWorld *world);

// Shows this world, in place of any other, to a script that drives the game under `picket --game`,
// until the world is destroyed. The script reads it on the window's thread, whenever that presents
// a frame, sleeps or waits. With no script, and on platforms other than Linux, this does nothing.
// Fails with ARGUMENT for a NULL world.
PICKET_API PicketStatus picket_world_expose(PicketWorld *world);

// Returns the cause of the last failed call on the world, its selectors or its outliners; "" before
// the first failure, and "the world is NULL" for NULL. The world owns the string. The next failure
// overwrites it, and a success does not clear it.
PICKET_API const char *picket_world_error(const PicketWorld *world);

// ---- Meshes. Your arrays are copied, so you may free them after the call.

typedef struct {
    const float *positions; // x, y, z
    size_t position_stride; // bytes from one position to the next; 0 if they are packed
    size_t vertex_count;
    const uint32_t *indices; // three to a triangle; NULL takes the vertices in order
    size_t index_count;
    // False if you cull back faces. A front face is counter-clockwise in a right-handed frame: the
    // cross product of its first two edges points outwards. In a left-handed world, as Direct3D's
    // and Unity's are, those same triangles are the ones that look clockwise.
    bool two_sided;

    // An optional alpha test, for foliage and fences: a point is cut out where the nearest texel's
    // alpha, from 0 to 1, is under `cutoff`. The image is 8-bit RGBA with the row of v = 0 first,
    // and repeats unless `cutout_clamped` is set.
    const uint8_t *cutout_pixels;
    int cutout_width, cutout_height;
    float cutoff;
    bool cutout_clamped;
    const float *uvs; // u, v for each vertex; read only with a cut-out
    size_t uv_stride; // bytes from one pair to the next; 0 if they are packed

    uint64_t reserved[4];
} PicketMeshOptions;

// Returns the default mesh options: no geometry, one-sided, and a cutoff of 0.5.
PICKET_API PicketMeshOptions picket_mesh_options(void);

// Creates a mesh from a copy of the options' arrays, and sets *mesh to its id.
// Fails with ARGUMENT if `options` or its positions are NULL, there are no vertices, the triangles
// are none or incomplete, an index is past the last vertex, a position or texture coordinate is not
// in range, or a cut-out lacks uvs, a size or a finite cutoff; with LIMIT past 20,000,000
// triangles, 60,000,000 vertices, 16,384 pixels a side or 2^30 meshes; or with MEMORY. *mesh is
// then 0.
PICKET_API PicketStatus picket_mesh_create(PicketWorld *world, const PicketMeshOptions *options,
                                           PicketMesh *mesh);

// Works and fails as picket_mesh_create does, but with 16-bit `indices` in place of the options'
// own; `index_count` counts them. If `indices` is NULL, the options' own apply.
PICKET_API PicketStatus picket_mesh_create_16(PicketWorld *world, const PicketMeshOptions *options,
                                              const uint16_t *indices, PicketMesh *mesh);

// Destroys a mesh, whose id becomes stale.
// Fails with STALE_ID, or with IN_USE if an entity still has the mesh, which then stays.
PICKET_API PicketStatus picket_mesh_destroy(PicketWorld *world, PicketMesh mesh);

// Gives a mesh a skin, in place of any that it had. `joints` and `weights` hold four values for
// each vertex, and are copied. The weights are scaled to add up to 1, and a vertex with none stays
// where it is.
// Fails with ARGUMENT if an array is NULL, `joint_count` is 0, a weight is negative or not finite,
// or a joint with weight is not below `joint_count`; with LIMIT past 16,384 joints; or with
// STALE_ID or MEMORY. The mesh then keeps its old skin.
PICKET_API PicketStatus picket_mesh_set_skin(PicketWorld *world, PicketMesh mesh,
                                             const uint16_t *joints, const float *weights,
                                             size_t joint_count);

// Works and fails as picket_mesh_set_skin does, with 8-bit joint indices.
PICKET_API PicketStatus picket_mesh_set_skin_8(PicketWorld *world, PicketMesh mesh,
                                               const uint8_t *joints, const float *weights,
                                               size_t joint_count);

// Gives a mesh morph targets (blend shapes), in place of any that it had; a count of 0 removes
// them. offsets[t] holds what target t adds to each vertex at a weight of 1: x, y and z, with
// `stride` bytes from one vertex to the next, or 0 if they are packed. A vertex is morphed before
// it is skinned. The mesh need have no skin. Fails with ARGUMENT if an array is NULL or an offset
// is not in range; with LIMIT past 16,384 targets, or 60,000,000 offsets that are not zero; or with
// STALE_ID or MEMORY. The mesh then keeps its old targets.
PICKET_API PicketStatus picket_mesh_set_morph_targets(PicketWorld *world, PicketMesh mesh,
                                                      const float *const *offsets, size_t stride,
                                                      size_t target_count);

// Copies in new positions for all of a mesh's vertices, for when you deform them yourself. Every
// entity with the mesh changes. `stride` is in bytes, or 0 if the positions are packed.
// Fails with ARGUMENT if `positions` is NULL or one is not in range, or with STALE_ID. No vertex
// has then moved.
PICKET_API PicketStatus picket_mesh_update(PicketWorld *world, PicketMesh mesh,
                                           const float *positions, size_t stride);

// As picket_mesh_update, for `count` vertices from `first` on; `positions` starts with that of
// `first`. For a mesh with no skin, the cost follows the count and not the size of the mesh.
// Fails as picket_mesh_update does, or with ARGUMENT if the range passes the last vertex.
PICKET_API PicketStatus picket_mesh_update_range(PicketWorld *world, PicketMesh mesh, size_t first,
                                                 size_t count, const float *positions,
                                                 size_t stride);

// Names a coarser mesh that outlines draw in place of `mesh`, for an entity whose bounds' diagonal
// is under `pixels` in the framebuffer or the overlay's image. Picks always use `mesh`. A `coarser`
// of 0 removes it, and `pixels` is then ignored.
//
// It takes the entity's pose, so it needs as many joints, and as many morph targets or none; while
// a later change makes them differ, it is not used. It may name a coarser one in turn, of which
// three are followed. It may be destroyed: `mesh` keeps its shape. Fails with ARGUMENT if `pixels`
// is not above 0, the skins differ or `mesh` would stand for itself; or with STALE_ID.
PICKET_API PicketStatus picket_mesh_set_outline_mesh(PicketWorld *world, PicketMesh mesh,
                                                     PicketMesh coarser, float pixels);

// ---- Sprites: meshes that are a rectangle of a sheet. They cannot be skinned, morphed or updated,
// and those calls give ARGUMENT. To change an entity's frame, give it another mesh.

typedef uint64_t PicketSheet;

// Creates a sheet from 8-bit RGBA pixels, top row first, of which it keeps one bit each: whether
// the alpha is at least a half. `pitch` is the bytes from one row to the next, or 0 if they are
// packed. Fails with ARGUMENT if `pixels` is NULL, a size is under 1 or the pitch is under a row;
// with LIMIT past 16,384 pixels a side; or with MEMORY. *sheet is then 0.
PICKET_API PicketStatus picket_sheet_create(PicketWorld *world, const uint8_t *pixels, int width,
                                            int height, size_t pitch, PicketSheet *sheet);

// Destroys a sheet, whose id becomes stale. Its sprites stay, and its memory goes with the last.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_sheet_destroy(PicketWorld *world, PicketSheet sheet);

// Creates a two-sided mesh from a rectangle of a sheet. It lies from (0, 0) at its top left to
// (width, height) in X and Y, and texels with alpha under a half are not there, even for a box. An
// entity of it accepts a matrix that flattens Z.
// Fails with ARGUMENT if the rectangle is empty or leaves the sheet; with LIMIT past 2^30 meshes;
// or with STALE_ID or MEMORY. *mesh is then 0.
PICKET_API PicketStatus picket_mesh_create_sprite(PicketWorld *world, PicketSheet sheet, int x,
                                                  int y, int width, int height, PicketMesh *mesh);

// ---- Entities.

// Colours are 0xRRGGBB.
#define PICKET_DEFAULT_COLOR 0xFFFFFFFFu

typedef struct {
    PicketMesh mesh;
    float matrix[16];       // from the mesh to the world; affine, and may mirror
    bool selectable;        // unselectable entities still block picks
    uint32_t outline_color; // PICKET_DEFAULT_COLOR uses the colour in the outline options
    void *user;             // your own pointer, which picket_entity_user returns
    uint64_t reserved[4];
} PicketEntityOptions;

// Returns the default entity options: no mesh, the identity matrix, selectable, and the default
// colour.
PICKET_API PicketEntityOptions picket_entity_options(void);

// Adds an entity, visible and not selected, and sets *entity to its id.
// Fails with ARGUMENT if `options` is NULL, the colour is neither 0xRRGGBB nor the default, or
// picket_entity_move would refuse the matrix; with STALE_ID for the mesh; with LIMIT if the world
// has 2,000,000 entities; or with MEMORY. *entity is then 0.
PICKET_API PicketStatus picket_entity_add(PicketWorld *world, const PicketEntityOptions *options,
                                          PicketEntity *entity);

// Deselects and removes an entity, whose id becomes stale. Its parts are not removed: they pass to
// its own owner, or become units again.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_remove(PicketWorld *world, PicketEntity entity);

// Sets an entity's matrix, from its mesh to the world; for an attached part, to its owner's space.
// Of its own parts, only the attached move with it.
// Fails with ARGUMENT if the matrix is NULL, is not in range, has no inverse, or has a last row
// other than 0 0 0 1; or with STALE_ID. The entity then stays where it was.
PICKET_API PicketStatus picket_entity_move(PicketWorld *world, PicketEntity entity,
                                           const float matrix[16]);

// Moves `count` entities in one call, as picket_entity_move would. `stride` is the bytes from one
// matrix to the next, or 0 if they are packed.
// Fails as picket_entity_move does, naming the index; with ARGUMENT if an array is NULL or the
// stride is under 64 or not a multiple of 4; or with MEMORY. No entity has then moved.
PICKET_API PicketStatus picket_entities_move(PicketWorld *world, const PicketEntity *entities,
                                             const float *matrices, size_t stride, size_t count);

// Poses a skinned entity, or one that has attached parts. `matrices` holds 16 floats for each
// joint, and is copied. Each matrix goes from the mesh as given (the bind pose) to the new pose;
// the entity's own matrix applies after it. A `joint_count` of 0 returns the entity to the bind
// pose, in which it starts. Fails with ARGUMENT if it has neither a skin nor attached parts,
// `matrices` is NULL, there are fewer joints than the skin has, or a matrix is not in range or not
// affine; with LIMIT past 16,384 joints; or with STALE_ID or MEMORY. The entity then keeps its old
// pose. With 0 joints, only the world and the id are checked.
PICKET_API PicketStatus picket_entity_set_pose(PicketWorld *world, PicketEntity entity,
                                               const float *matrices, size_t joint_count);

// Sets the weights of an entity's morph targets, which start as 0; a count of 0 returns to that.
// They are kept when its pose or mesh changes, and apply to any mesh with no more targets.
// Fails with ARGUMENT if its mesh has no targets, `weights` is NULL, there are fewer weights than
// targets, or one is not in range; with LIMIT past 16,384; or with STALE_ID or MEMORY.
PICKET_API PicketStatus picket_entity_set_morph_weights(PicketWorld *world, PicketEntity entity,
                                                        const float *weights, size_t count);

// Returns an entity's pose as picket_entity_set_pose takes it; the floats must last until the next
// call. NULL, or a matrix that picket_entity_set_pose would refuse, gives the bind pose.
//
// A poser runs inside a query or a draw, and must not call OpenGL. It may call the functions that
// take a const world. Any that changes or queries the world fails with IN_USE, or does nothing.
typedef const float *(*PicketPoser)(void *context, PicketEntity entity);

// Sets the function that poses entities on demand. NULL leaves them all in the bind pose.
PICKET_API PicketStatus picket_world_set_poser(PicketWorld *world, PicketPoser poser,
                                               void *context);

// Has the poser pose an entity, in place of picket_entity_set_pose, which ends this. The poser is
// asked only when a query or an outline reaches the box from `low` to `high`. That box is in the
// entity's own space, and must hold it and all that is attached to it, in every pose; whatever
// leaves it may be missed. The mesh need have no skin. A `joint_count` of 0 gives the bind pose.
// Fails with ARGUMENT if there are fewer joints than the skin has, or the box is NULL, inside out
// or not in range; with LIMIT past 16,384 joints; or with STALE_ID or MEMORY.
PICKET_API PicketStatus picket_entity_pose_on_demand(PicketWorld *world, PicketEntity entity,
                                                     size_t joint_count, const float low[3],
                                                     const float high[3]);

// Says that the poser's answers have changed; call it once a frame. Until the next call, the poser
// is asked at most once about each entity.
PICKET_API PicketStatus picket_world_poses_changed(PicketWorld *world);

// Gives an entity another mesh. Its kind stays the same. Its pose is kept, and applies to any
// skinned mesh that has no more joints than the pose has.
// Fails with STALE_ID, for the entity or the mesh.
PICKET_API PicketStatus picket_entity_set_mesh(PicketWorld *world, PicketEntity entity,
                                               PicketMesh mesh);

// Makes `part` a part of `owner` and deselects it, or detaches it if `owner` is 0. A part keeps its
// own matrix, and may have parts itself. Picks, boxes, the selection and outlines treat them all as
// one unit: the topmost owner, with that entity's settings.
// Fails with ARGUMENT if `owner` is `part` or one of its parts, at any depth; with STALE_ID for
// either id; or with MEMORY. `part` then keeps its old owner.
PICKET_API PicketStatus picket_entity_set_owner(PicketWorld *world, PicketEntity part,
                                                PicketEntity owner);

// As picket_entity_set_owner, but the part follows: its place is the owner's matrix * that joint's
// * its own. A joint of -1, or one that the owner's pose lacks, is left out. A part with no pose of
// its own takes its owner's, for its skin and for the parts that are attached to it in turn. A part
// that a joint scales to nothing is not there.
//
// The part costs nothing until a query or an outline reaches its unit. When it is detached, or its
// owner is removed, it stops following and gives up its owner's pose. Its own matrix is then its
// place in the last pose that the library was given, which on demand may be an old one, or its
// unit's place if it was scaled to nothing. So move a dropped part yourself.
// Fails as picket_entity_set_owner does, or with ARGUMENT if `joint` is not from -1 to 16,383.
PICKET_API PicketStatus picket_entity_attach(PicketWorld *world, PicketEntity part,
                                             PicketEntity owner, int joint);

// Shows or hides an entity with all its parts. A hidden entity is not picked or outlined and blocks
// nothing, but stays selected.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_set_visible(PicketWorld *world, PicketEntity entity,
                                                  bool visible);

// Sets the layers that an entity is on, a bit for each, for queries to filter by. The mask starts
// as 1. A unit on no layer is never picked.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_set_layers(PicketWorld *world, PicketEntity entity,
                                                 uint32_t layers);

// Sets an entity's order, which starts as 0. Among surfaces at one depth, the higher order is in
// front, for picks and outlines. Each part has its own. At one order, a sprite is in front of a
// mesh, and of two sprites the later to be added is, unless it took the place of one that was
// removed. Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_set_order(PicketWorld *world, PicketEntity entity,
                                                int32_t order);

// Sets whether an entity can be selected. Making it unselectable deselects it.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_set_selectable(PicketWorld *world, PicketEntity entity,
                                                     bool selectable);

// Sets an entity's outline colour to 0xRRGGBB, or to PICKET_DEFAULT_COLOR for the outline options'.
// Fails with ARGUMENT for any other colour, or with STALE_ID.
PICKET_API PicketStatus picket_entity_set_outline_color(PicketWorld *world, PicketEntity entity,
                                                        uint32_t color);

// Returns whether an id names an entity that is in the world; false if `world` is NULL.
PICKET_API bool picket_entity_exists(const PicketWorld *world, PicketEntity entity);

// Returns the `user` pointer that an entity was added with; NULL for a stale id or a NULL world.
PICKET_API void *picket_entity_user(const PicketWorld *world, PicketEntity entity);

// Names an entity, so that picket_entity_find and scripts can find it. The name is copied, and is
// unique in the world until the entity is removed. NULL or "" takes the entity's name away.
// Fails with ARGUMENT if the name is not UTF-8, has a control character or is "none"; with IN_USE
// if another entity has it; or with STALE_ID or MEMORY.
PICKET_API PicketStatus picket_entity_set_name(PicketWorld *world, PicketEntity entity,
                                               const char *name);

// Returns an entity's name, which is valid until it is renamed or removed; NULL if it has none, or
// for a stale id or a NULL world.
PICKET_API const char *picket_entity_name(const PicketWorld *world, PicketEntity entity);

// Returns the entity with that name; 0 if there is none, or if an argument is NULL.
PICKET_API PicketEntity picket_entity_find(const PicketWorld *world, const char *name);

// ---- Picking.

// How your clip space differs from OpenGL's default, in which depth runs from -1 at the near plane
// to 1 at the far plane, and Y is up. The outliner reads the glClipControl state for itself.
enum { PICKET_CLIP_ZERO_TO_ONE = 1, PICKET_CLIP_REVERSED = 2, PICKET_CLIP_Y_DOWN = 4 };
// Sets how the depth buffer, and projections that are given from now on, are interpreted. `flags`
// is a combination of PICKET_CLIP_ bits, and starts as 0.
// Fails with ARGUMENT if any other bit is set.
PICKET_API PicketStatus picket_world_set_clip_space(PicketWorld *world, unsigned flags);

// Sets the world's camera. The projection is perspective or orthographic, and its far plane may be
// at infinity. `width` and `height` are the viewport's, measured as your pointer positions are.
// Fails with ARGUMENT if a matrix is NULL or not finite, a size is under 1, or the matrices make no
// view in the world's clip space; or with LIMIT past 16,384 a side. The old camera then stays.
PICKET_API PicketStatus picket_camera_set(PicketWorld *world, const float view[16],
                                          const float projection[16], int width, int height);

// Sets the world's camera to one for a 2D game, with Y down, whatever the clip space. The
// viewport's top left corner shows (left, top), and a length of 1 is `zoom` points. It sees Z from
// -10,000 to 10,000, the greater nearer, and tells Z apart to about 0.002. Fails with ARGUMENT if
// the corner is not in range, the zoom is not from 0.000001 to 1,000,000, or a size is under 1; or
// with LIMIT past 16,384 a side. The old camera then stays.
PICKET_API PicketStatus picket_camera_set_2d(PicketWorld *world, float left, float top, float zoom,
                                             int width, int height);

typedef struct {
    PicketEntity entity; // 0 for a miss
    uint32_t triangle;   // its index in the mesh that was hit
    float position[3];   // in world space
    float distance; // in world space, from the ray's origin, or for a point from the near plane
} PicketHit;

// A list of entities. The library owns the lists that it returns; each function says for how long
// they are valid.
typedef struct {
    const PicketEntity *entities;
    size_t count;
} PicketList;

typedef enum {
    PICKET_BOX_THROUGH, // any part of a triangle is inside, hidden or not
    PICKET_BOX_VISIBLE  // a pixel of it shows inside
} PicketBoxRule;

// Finds the unit at a screen position, through the world's camera. Positions are from the
// viewport's top left, and whole numbers mean the centres of pixels. If no selectable unit is at
// the point, the hit is the nearest one that shows within `tolerance` pixels; failing that,
// whatever unselectable unit is at the point. A miss is PICKET_OK, with *hit zeroed.
// Fails with ARGUMENT if the position is not in range or the tolerance is not from 0 to 256; or
// with NO_CAMERA or MEMORY. *hit is then zeroed.
PICKET_API PicketStatus picket_pick_point(PicketWorld *world, float x, float y, float tolerance,
                                          PicketHit *hit);

// Casts a world-space ray, and finds the first unit that it hits, selectable or not. It needs no
// camera, and `direction` need not be normalised. A miss is PICKET_OK, with *hit zeroed.
// Fails with ARGUMENT if a vector is NULL or not finite, or the direction is zero; or with MEMORY.
// *hit is then zeroed.
PICKET_API PicketStatus picket_pick_ray(PicketWorld *world, const float origin[3],
                                        const float direction[3], PicketHit *hit);

// Lists the selectable units in the screen box between two corners, both included, in no particular
// order. The list is valid until the next picket_pick_box or picket_query_box on this world.
// Fails with ARGUMENT if a corner is not in range or the rule is unknown; or with NO_CAMERA or
// MEMORY. *found is then empty.
PICKET_API PicketStatus picket_pick_box(PicketWorld *world, float x0, float y0, float x1, float y1,
                                        PicketBoxRule rule, PicketList *found);

// ---- Queries: picks that filter the entities, and may use another camera.

// A camera, as picket_camera_set takes it. A NULL `view` means the world's camera.
typedef struct {
    const float *view, *projection;
    int width, height;
} PicketCamera;

typedef struct {
    PicketCamera camera;
    uint32_t layers;     // a unit on none of these layers is ignored, and blocks nothing
    uint32_t targets;    // a unit on none of these counts as unselectable: it only blocks
    PicketEntity ignore; // this entity's whole unit is ignored too; may be 0 or stale
    float max_distance;  // how far a ray reaches; it must be above 0 in every query
    // A point's tolerance also finds an entity that is too small or thin to cover a pixel's centre.
    // The contact is then on its axis, with triangle 0.
    bool finds_specks;
    uint64_t reserved[4];
} PicketQuery;

typedef struct {
    PicketEntity entity; // the unit, or 0 for a miss
    PicketEntity part;   // the entity whose triangle was hit: a part, or the unit itself
    uint32_t triangle;
    float position[3];
    float normal[3]; // the triangle's, in world space, normalised, on the side that was hit
    float distance;
    uint64_t reserved[4];
} PicketContact;

// Returns the default query: every layer, any distance, and the world's camera. Passing a NULL
// query to any function means the same.
PICKET_API PicketQuery picket_query(void);

// Works as picket_pick_point does, with a query's filter and camera.
// Fails as picket_pick_point does; with ARGUMENT if `max_distance` is not above 0; or as
// picket_camera_set does, for the query's own camera. *contact is then zeroed, as it is for a miss.
PICKET_API PicketStatus picket_query_point(PicketWorld *world, const PicketQuery *query, float x,
                                           float y, float tolerance, PicketContact *contact);

// Works as picket_pick_ray does, with a query's filter and distance. The query's camera is unused.
// Fails as picket_pick_ray does, or with ARGUMENT if `max_distance` is not above 0. *contact is
// then zeroed, as it is for a miss.
PICKET_API PicketStatus picket_query_ray(PicketWorld *world, const PicketQuery *query,
                                         const float origin[3], const float direction[3],
                                         PicketContact *contact);

// Works as picket_pick_box does, with a query's filter and camera. The two functions share one
// list, so a call of either invalidates the last result of both.
// Fails as picket_pick_box does; with ARGUMENT if `max_distance` is not above 0; or as
// picket_camera_set does, for the query's own camera. *found is then empty.
PICKET_API PicketStatus picket_query_box(PicketWorld *world, const PicketQuery *query, float x0,
                                         float y0, float x1, float y1, PicketBoxRule rule,
                                         PicketList *found);

// Works as picket_query_box does, and shares its list, for all that a closed path encloses.
// `points` holds x and y for each of `count` screen positions, and the last is joined to the first.
// The path may cross itself, and going round twice takes nothing away. Fails as picket_query_box
// does, or with ARGUMENT if there are no points.
PICKET_API PicketStatus picket_query_lasso(PicketWorld *world, const PicketQuery *query,
                                           const float *points, size_t count, PicketBoxRule rule,
                                           PicketList *found);

typedef struct {
    bool shows;
    float x, y;           // a screen position, as picket_pick_point takes it
    PicketEntity blocker; // if an entity does not show: a unit that hides it, or 0
    uint64_t reserved[4];
} PicketScreenPoint;

// Finds a pixel, near the middle of an entity or one of its parts, at which the same query would
// pick it. If it is hidden or out of view, the result is PICKET_OK with `shows` false.
// Fails as picket_query_point does, or with STALE_ID. *point is then zeroed.
PICKET_API PicketStatus picket_entity_screen_point(PicketWorld *world, const PicketQuery *query,
                                                   PicketEntity entity, PicketScreenPoint *point);

// Projects a world-space place to the screen. `shows` says whether it lands in the viewport,
// whatever may hide it. A place nearer than the near plane leaves *point zeroed. A NULL `camera`
// means the world's.
// Fails with ARGUMENT if the place is not finite; with NO_CAMERA; or as picket_camera_set does.
PICKET_API PicketStatus picket_project(PicketWorld *world, const PicketCamera *camera,
                                       const float place[3], PicketScreenPoint *point);

// ---- The selection.

typedef enum {
    PICKET_SELECT_REPLACE,
    PICKET_SELECT_ADD,
    PICKET_SELECT_REMOVE,
    PICKET_SELECT_TOGGLE
} PicketSelect;

// Changes the selection with a list of entities. Ids of 0 and unselectable units are skipped, so a
// pick's result can be passed straight in. A part stands for its unit, and if the list names any
// part, each unit counts once.
// Fails with ARGUMENT if `change` is unknown, or `entities` is NULL and `count` is not 0; with
// STALE_ID if any id other than 0 is stale; or with MEMORY. The selection is then unchanged.
PICKET_API PicketStatus picket_select(PicketWorld *world, PicketSelect change,
                                      const PicketEntity *entities, size_t count);

// Selects every selectable unit, even hidden ones. Does nothing if `world` is NULL.
PICKET_API void picket_select_all(PicketWorld *world);

// Deselects everything. Does nothing if `world` is NULL.
PICKET_API void picket_select_none(PicketWorld *world);

// Returns whether an entity's unit is selected; false for a stale id or a NULL world.
PICKET_API bool picket_is_selected(const PicketWorld *world, PicketEntity entity);

// Lists the selected units, in no particular order. The list is a copy, which is valid until the
// next picket_selected on this world.
// Fails with MEMORY; *selected is then empty.
PICKET_API PicketStatus picket_selected(PicketWorld *world, PicketList *selected);

// Returns a count that rises whenever a unit is selected or deselected, by any cause, so that a
// panel can tell when to redraw. Replacing the selection with itself does not count. It starts as
// 0, and is 0 for a NULL world.
PICKET_API uint64_t picket_selection_version(const PicketWorld *world);

// ---- A selector: a strategy game's rules for changing the selection. Make one for each pointer.

typedef struct PicketSelector PicketSelector;

typedef struct {
    bool toggles; // a click toggles and a box adds; otherwise they replace, unless Shift is held
    PicketBoxRule box_rule;
    float tolerance; // how many pixels a click may miss by, from 0 to 256
    double double_click_seconds;
    uint64_t reserved[4];
} PicketSelectorOptions;

// What the pointer did. DOWN and UP are for the button that selects.
typedef enum {
    PICKET_POINTER_MOVE,
    PICKET_POINTER_DOWN,
    PICKET_POINTER_UP,
    PICKET_POINTER_LEAVE, // the pointer left the scene: nothing is hovered, but a drag goes on
    PICKET_POINTER_CANCEL // ends a press with no change, as when focus is lost
} PicketPointerAction;

enum { PICKET_CTRL = 1, PICKET_SHIFT = 2 };

typedef struct {
    PicketEntity hovered; // the unit that a click would act on; 0 for none, and during a box
    PicketList targets;   // all the units that a release now would act on
    bool has_box;
    float x0, y0, x1, y1; // where the box began, and where the pointer is
    uint64_t reserved[4];
} PicketPreview;

// Returns the default selector options: clicks and boxes replace the selection, boxes are
// PICKET_BOX_THROUGH, the tolerance is 4, and a double click takes at most 0.3 seconds.
PICKET_API PicketSelectorOptions picket_selector_options(void);

// Creates a selector, which must be destroyed before its world. NULL options mean the defaults.
// Fails with ARGUMENT if the box rule is unknown, the tolerance is not from 0 to 256, or the
// double-click time is negative or NaN; or with MEMORY. *selector is then NULL.
PICKET_API PicketStatus picket_selector_create(PicketWorld *world,
                                               const PicketSelectorOptions *options,
                                               PicketSelector **selector);

// Frees a selector and its control groups; the selection stays. Does nothing if `selector` is NULL.
PICKET_API void picket_selector_destroy(PicketSelector *selector);

// Sets the filter and the camera that a selector uses from now on. The query is copied, with its
// matrices. NULL means the default query.
// Fails with ARGUMENT if `max_distance` is not above 0, or as picket_camera_set does, for the
// query's own camera. The old query then stays.
PICKET_API PicketStatus picket_selector_set_query(PicketSelector *selector,
                                                  const PicketQuery *query);

// What a click on nothing does. With Shift, or a Ctrl that toggles, adds or removes, it always
// keeps the selection.
typedef enum {
    PICKET_EMPTY_CLICK_DEFAULT, // clears the selection, unless the selector `toggles`
    PICKET_EMPTY_CLICK_CLEARS,
    PICKET_EMPTY_CLICK_KEEPS
} PicketEmptyClick;

// What a Ctrl+click on a unit does.
typedef enum {
    PICKET_CTRL_CLICK_TAKES_KIND, // selects all of its kind on the screen
    PICKET_CTRL_CLICK_TOGGLES,
    PICKET_CTRL_CLICK_ADDS,
    PICKET_CTRL_CLICK_REMOVES,
    PICKET_CTRL_CLICK_IS_PLAIN // as a click without Ctrl
} PicketCtrlClick;

// Sets a selector's rules for two sorts of click. Each starts as the first of its values.
// Fails with ARGUMENT if a rule is unknown.
PICKET_API PicketStatus picket_selector_set_clicks(PicketSelector *selector,
                                                   PicketEmptyClick empty_click,
                                                   PicketCtrlClick ctrl_click);

// What a drag selects.
typedef enum { PICKET_DRAG_BOX, PICKET_DRAG_LASSO } PicketDragShape;

// Sets a selector's shape, which starts as a box. A lasso follows all of a box's rules.
// Fails with ARGUMENT if the shape is unknown.
PICKET_API PicketStatus picket_selector_set_shape(PicketSelector *selector, PicketDragShape shape);

// Gives the lasso that is being dragged, for you to draw: x and y for each of *count points, up to
// the pointer. *count is 0 if there is none. The points are valid until this selector's next
// picket_selector_get_lasso, or its destruction.
// Fails with MEMORY; *count is then 0.
PICKET_API PicketStatus picket_selector_get_lasso(PicketSelector *selector, const float **points,
                                                  size_t *count);

// Gives a selector one pointer event. The selection changes on PICKET_POINTER_UP. `modifiers` holds
// PICKET_CTRL and PICKET_SHIFT bits, and `seconds` is the time on any one clock. A double click
// selects all of a kind on the screen, unless `toggles` is set. Ctrl+drag deselects.
// Fails with ARGUMENT if the action is unknown, the position is not in range or the time is not
// finite; for DOWN and UP, with NO_CAMERA or MEMORY; or for a lasso's MOVE, with MEMORY. The event
// is then ignored: the selection is unchanged, and a press that was in progress still is.
PICKET_API PicketStatus picket_selector_pointer(PicketSelector *selector,
                                                PicketPointerAction action, float x, float y,
                                                unsigned modifiers, double seconds);

// Reports what is hovered, the box that is being dragged, and what a release would act on, without
// changing the selection. *preview is zeroed if the pointer is off the scene and not pressed. Its
// list is valid until this selector's next preview, or its destruction.
// Fails with NO_CAMERA or MEMORY; *preview is then zeroed.
PICKET_API PicketStatus picket_selector_preview(PicketSelector *selector, unsigned modifiers,
                                                PicketPreview *preview);

// Handles the key of a control group, 0 to 9. With Ctrl it stores the selection, with Shift it adds
// the group to the selection, and alone it recalls the group, less any entities that were removed.
// Recalling an empty group does nothing. `twice` may be NULL; *twice tells whether this was a quick
// second recall, which is the cue to centre your camera on the group.
// Fails with ARGUMENT if the group is not 0 to 9 or the time is not finite, or with MEMORY when
// storing. The group and the selection are then unchanged, and *twice is false.
PICKET_API PicketStatus picket_selector_group(PicketSelector *selector, int group,
                                              unsigned modifiers, double seconds, bool *twice);

// Adds the selection to a control group, as Ctrl+Shift with its key does in most games.
// Fails with ARGUMENT if the group is not 0 to 9, or with MEMORY. The group then stays.
PICKET_API PicketStatus picket_selector_add_to_group(PicketSelector *selector, int group);

// Lists the units of a control group, each once, as for a saved game. The list is valid until this
// selector's next picket_selector_get_group, or its destruction.
// Fails with ARGUMENT if the group is not 0 to 9, or with MEMORY. *members is then empty.
PICKET_API PicketStatus picket_selector_get_group(PicketSelector *selector, int group,
                                                  PicketList *members);

// Replaces a control group, without changing the selection. Ids of 0 are skipped, and a part stands
// for its unit.
// Fails with ARGUMENT if the group is not 0 to 9, or as picket_select does. The group then stays.
PICKET_API PicketStatus picket_selector_set_group(PicketSelector *selector, int group,
                                                  const PicketEntity *entities, size_t count);

// Sets an entity's kind, by which a selector finds others like it. Until this is called, an entity
// shares a kind with those that were added with the same mesh, or with a sprite of the same sheet.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_set_kind(PicketWorld *world, PicketEntity entity,
                                               uint16_t kind);

// Sets an entity's priority, which starts as 0. A selector's box selects only the units of the
// highest priority inside it.
// Fails with STALE_ID.
PICKET_API PicketStatus picket_entity_set_priority(PicketWorld *world, PicketEntity entity,
                                                   int32_t priority);

// ---- Outlines. These need a current context of OpenGL 3.3, ES 3.0 or WebGL 2, the same one each
// time.

typedef enum {
    PICKET_STYLE_CRISP,   // `width` pixels around the silhouette, on any mesh
    PICKET_STYLE_GLOW,    // as CRISP, but softened
    PICKET_STYLE_CLASSIC, // a copy `scale` times as large; needs a stencil buffer
    PICKET_STYLE_CAD      // a copy larger by the world-space `margin`; needs a stencil buffer
} PicketStyle;

// What CRISP and GLOW do where your depth buffer hides the entity.
typedef enum {
    PICKET_HIDDEN_DIM,
    PICKET_HIDDEN_SAME,
    PICKET_HIDDEN_NONE,
    PICKET_HIDDEN_XRAY // dim, with a see-through fill
} PicketHidden;

// CLASSIC and CAD use this bit of your stencil buffer, and leave it clear.
#define PICKET_STENCIL_BIT 0x40

typedef struct {
    PicketStyle style;
    PicketHidden hidden;
    uint32_t color; // 0xRRGGBB or PICKET_DEFAULT_COLOR, for entities with no colour of their own
    float width;    // pixels, above 0 and at most 256
    float scale, margin; // for CLASSIC, at least 1; for CAD, at least 0
    uint64_t reserved[4];
} PicketOutlineOptions;

typedef struct PicketOutliner PicketOutliner;
typedef void (*PicketGlFunction)(void);
typedef PicketGlFunction (*PicketGlLoader)(const char *name); // such as glfwGetProcAddress

// Returns the default outline options: crisp, yellow, 3 pixels wide, and dim where hidden.
PICKET_API PicketOutlineOptions picket_outline_options(void);

// Creates an outliner for the current GL context, loading its functions through `load`. Destroy it
// before its world. For CRISP and GLOW, it keeps buffers of about 18 bytes for each pixel of the
// largest viewport, or 45 with 4 samples, which all widths and passes share.
// Fails with ARGUMENT if `load` is NULL; with GRAPHICS if the loader finds no functions, no context
// is current, or the context is too old; or with MEMORY. *outliner is then NULL.
PICKET_API PicketStatus picket_outliner_create(PicketWorld *world, PicketGlLoader load,
                                               PicketOutliner **outliner);

// Frees an outliner and its GL objects, so its context must be current. Does nothing if `outliner`
// is NULL.
PICKET_API void picket_outliner_destroy(PicketOutliner *outliner);

// Compiles every shader now, so that no later draw does, in any style, at any width or on any mesh.
// Call it behind a loading screen. It changes no OpenGL state.
// Fails with GRAPHICS if the driver cannot make a shader, or with MEMORY. The outliner then
// compiles the rest as it needs them.
PICKET_API PicketStatus picket_outliner_prepare(PicketOutliner *outliner);

// With false, a draw asks OpenGL for no state but the framebuffer's and the viewport, which spares
// a browser or a threaded driver most of its cost. It keeps those two, and leaves the rest as the
// manual lists: mostly at OpenGL's initial values. Restoring starts as true.
//
// glClipControl and GL_FRAMEBUFFER_SRGB are read once, by this call. Make it while they are as you
// draw with them, and again if that changes.
PICKET_API PicketStatus picket_outliner_set_restoring(PicketOutliner *outliner, bool restoring);

// Outlines the selected units over your finished scene, in the bound draw framebuffer and the
// current viewport, through the world's camera. NULL options mean the defaults. Unless restoring is
// off, all OpenGL state is left as it was found, even after a failure.
// Fails with ARGUMENT if an option is out of range; with NO_CAMERA; with GRAPHICS if the
// framebuffer is incomplete, CLASSIC or CAD finds fewer than 8 stencil bits, or the driver cannot
// make a shader or a buffer; or with MEMORY. After GRAPHICS or MEMORY, some of the outlines may
// have been drawn; after the others, none.
PICKET_API PicketStatus picket_outliner_draw(PicketOutliner *outliner,
                                             const PicketOutlineOptions *options);

typedef struct {
    const PicketList *list; // outlined in place of the selection; 0 and stale ids are skipped
    PicketCamera camera;
    bool one_color;   // the options' colour overrides the entities' own
    bool only_hidden; // CRISP and GLOW show only where the entity is hidden, and there in full
    // For crowds, in CRISP and GLOW.
    bool merged;       // one ring goes around all the units together, and covers none of them
    bool spares_small; // no ring covers another unit that is under four ring widths across
    bool shows_buried; // a unit wholly behind another is outlined as if behind anything else
    bool keeps_specks; // a unit too small to cover a pixel's centre still gets a ring
    // For an HDR or sRGB target: 3 floats of any strength, in place of every other colour.
    const float *linear_color;
    // A GL_TEXTURE_2D of the framebuffer's size, with the scene's depth, in place of the
    // framebuffer's own.
    unsigned depth_texture;
    uint64_t reserved[4];
} PicketOutlinePass;

// Returns the default pass, which is what picket_outliner_draw draws. A NULL pass means the same.
PICKET_API PicketOutlinePass picket_outline_pass(void);

// Works as picket_outliner_draw does, with a pass's list, camera and rules. Draw as many passes as
// you like in a frame; a later one goes over an earlier one.
// Fails as picket_outliner_draw does, and leaves the same state. It also fails with ARGUMENT if the
// list has a count but no entities, `linear_color` is not finite, or `only_hidden` is set for
// CLASSIC or CAD; as picket_camera_set does, for the pass's own camera; and with GRAPHICS if
// `depth_texture` is not a GL_TEXTURE_2D or, on desktop OpenGL, is too small for the viewport.
PICKET_API PicketStatus picket_outliner_draw_pass(PicketOutliner *outliner,
                                                  const PicketOutlineOptions *options,
                                                  const PicketOutlinePass *pass);

// Returns whether the bound draw framebuffer has a depth buffer; false if `outliner` is NULL. With
// neither that nor a depth texture, nothing counts as hidden.
PICKET_API bool picket_outliner_finds_depth(const PicketOutliner *outliner);

// Returns why the outliner's last draw or preparation gave PICKET_ERROR_GRAPHICS; "" if it did not,
// or if `outliner` is NULL. The outliner owns the string, which is valid until its next draw.
PICKET_API const char *picket_outliner_error(const PicketOutliner *outliner);

// ---- Overlays: CRISP and GLOW as an image, for any renderer. No graphics API is used, and the
// bytes are the same on every platform. What hides an outline is the world's other visible
// entities.

typedef struct PicketOverlay PicketOverlay;

typedef struct {
    int x, y, width, height;
} PicketRect;

typedef struct {
    const uint8_t *pixels; // 8-bit RGBA with straight alpha, packed, top row first
    int width, height;
    // Outside these, the pixels are as they were at the last end. They do not overlap, and they
    // cover all of the first image of each size.
    const PicketRect *changed;
    size_t changed_count;
    uint64_t reserved[4];
} PicketImage;

// Creates an overlay, which must be destroyed before its world.
// Fails with MEMORY; *overlay is then NULL.
PICKET_API PicketStatus picket_overlay_create(PicketWorld *world, PicketOverlay **overlay);

// Frees an overlay and its image. Does nothing if `overlay` is NULL.
PICKET_API void picket_overlay_destroy(PicketOverlay *overlay);

// Begins a clear image of that many pixels, which covers the camera's viewport whatever that
// measures. Draws since the last begin that had no end are dropped. Fails with ARGUMENT if a size
// is under 1; with LIMIT past 16,384 a side; or with MEMORY.
PICKET_API PicketStatus picket_overlay_begin(PicketOverlay *overlay, int width, int height);

// Draws as picket_outliner_draw_pass does, over this image's earlier draws. Either pointer may be
// NULL. Only what differs from the last image's draw in the same place costs time. Fails with
// ARGUMENT if no image has begun, an option is out of range, or the style is CLASSIC or CAD or the
// pass has `linear_color` or `depth_texture`; with NO_CAMERA; as picket_camera_set does, for the
// pass's own camera; or with MEMORY, after which some of these outlines may be missing from this
// image.
PICKET_API PicketStatus picket_overlay_draw(PicketOverlay *overlay,
                                            const PicketOutlineOptions *options,
                                            const PicketOutlinePass *pass);

// Ends the image. Its pixels and rectangles last until the next begin, and any thread may read
// them. Fails with ARGUMENT if no image has begun; *image is then zeroed.
PICKET_API PicketStatus picket_overlay_end(PicketOverlay *overlay, PicketImage *image);

#ifdef __cplusplus
}
#endif

// A loader that returns void *, as SDL_GL_GetProcAddress does, needs no cast either.
#ifdef __cplusplus
extern "C++" {
inline PicketGlLoader PicketAsLoader(PicketGlLoader load) {
    return load;
}
template <typename Result> inline PicketGlLoader PicketAsLoader(Result *(*load)(const char *)) {
    return reinterpret_cast<PicketGlLoader>(reinterpret_cast<PicketGlFunction>(load));
}
}
#elif defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L
#define PicketAsLoader(load)                                                                       \
    _Generic((load), void *(*)(const char *)                                                       \
             : (PicketGlLoader)(PicketGlFunction)(load), default                                   \
             : (load))
#else
#define PicketAsLoader(load) (load)
#endif
#define picket_outliner_create(world, load, outliner)                                              \
    picket_outliner_create(world, PicketAsLoader(load), outliner)
#endif
