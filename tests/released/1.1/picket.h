// libpicket: exact unit selection and outlines for your own OpenGL game. C11, and usable from C++.
//
// Give it your meshes, your entities' matrices and your camera. Picking needs no GL context; only
// the outliner does. Matrices are column-major, as OpenGL takes them.
//
// The numbers of meshes and of entities' matrices are at most 1,000,000 in magnitude.
//
// Nothing is printed and nothing is fatal: a call that fails returns why, and changes nothing.
// There is no global state. A world and all made for it are for one thread at a time.
#ifndef PICKET_H
#define PICKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PICKET_VERSION "1.1.0"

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
    PICKET_ERROR_ARGUMENT, // NULL, out of range, or a matrix with no inverse
    PICKET_ERROR_STALE_ID, // 0, removed, or never given out
    PICKET_ERROR_MEMORY,
    PICKET_ERROR_LIMIT,     // 2,000,000 entities, 20,000,000 triangles, 16,384 joints or pixels
    PICKET_ERROR_IN_USE,    // an entity still has the mesh
    PICKET_ERROR_NO_CAMERA, // picket_camera_set comes first
    PICKET_ERROR_GRAPHICS   // OpenGL or the framebuffer lacks something
} PicketStatus;

// Of the library that is running, which may be later than PICKET_VERSION.
PICKET_API const char *picket_version(void);
PICKET_API const char *picket_status_text(PicketStatus status);

// ---- The world: meshes, entities, the camera and the selection.

typedef struct PicketWorld PicketWorld;
// 0 means none. The id of something removed never finds anything again.
typedef uint64_t PicketMesh;
typedef uint64_t PicketEntity;

PICKET_API PicketStatus picket_world_create(PicketWorld **world);
// Destroy its outliners and selectors first. NULL is allowed.
PICKET_API void picket_world_destroy(PicketWorld *world);

// The cause of the last failure of any call on the world or what was made for it; empty before the
// first.
PICKET_API const char *picket_world_error(const PicketWorld *world);

// ---- Meshes. Start all options from their function, so that `reserved` is zero. Arrays are
// copied.

typedef struct {
    const float *positions; // x, y, z
    size_t position_stride; // bytes from one to the next; 0 if they are packed
    size_t vertex_count;
    const uint32_t *indices; // three to a triangle, counter-clockwise; NULL takes vertices in order
    size_t index_count;
    bool two_sided; // false if you cull back faces

    // For foliage and fences: a point is not there where the nearest texel's alpha is under the
    // cutoff. The image is 8-bit RGBA with the row of v = 0 first, and repeats unless clamped.
    const uint8_t *cutout_pixels;
    int cutout_width, cutout_height;
    float cutoff;
    bool cutout_clamped;
    const float *uvs;
    size_t uv_stride;

    uint64_t reserved[4];
} PicketMeshOptions;

// One-sided, with a cutoff of 0.5.
PICKET_API PicketMeshOptions picket_mesh_options(void);
PICKET_API PicketStatus picket_mesh_create(PicketWorld *world, const PicketMeshOptions *options,
                                           PicketMesh *mesh);
// The same with 16-bit `indices` in place of the options' own; `index_count` counts them.
PICKET_API PicketStatus picket_mesh_create_16(PicketWorld *world, const PicketMeshOptions *options,
                                              const uint16_t *indices, PicketMesh *mesh);
PICKET_API PicketStatus picket_mesh_destroy(PicketWorld *world, PicketMesh mesh);

// Four joints and four weights for each vertex, of at most 16,384 joints. Weights are scaled to add
// up to 1, and a vertex with none stays where it is.
PICKET_API PicketStatus picket_mesh_set_skin(PicketWorld *world, PicketMesh mesh,
                                             const uint16_t *joints, const float *weights,
                                             size_t joint_count);
PICKET_API PicketStatus picket_mesh_set_skin_8(PicketWorld *world, PicketMesh mesh,
                                               const uint8_t *joints, const float *weights,
                                               size_t joint_count);
// New positions for the same vertices, if you deform them yourself. All its entities change.
PICKET_API PicketStatus picket_mesh_update(PicketWorld *world, PicketMesh mesh,
                                           const float *positions, size_t stride);

// ---- Entities.

// Colours are 0xRRGGBB.
#define PICKET_DEFAULT_COLOR 0xFFFFFFFFu

typedef struct {
    PicketMesh mesh;
    float matrix[16];       // from the mesh to the world; affine, and may mirror
    bool selectable;        // an entity that is not still blocks picks
    uint32_t outline_color; // PICKET_DEFAULT_COLOR leaves it to the outline's options
    void *user;             // yours
    uint64_t reserved[4];
} PicketEntityOptions;

// At the origin, and selectable.
PICKET_API PicketEntityOptions picket_entity_options(void);
PICKET_API PicketStatus picket_entity_add(PicketWorld *world, const PicketEntityOptions *options,
                                          PicketEntity *entity);
PICKET_API PicketStatus picket_entity_remove(PicketWorld *world, PicketEntity entity);
PICKET_API PicketStatus picket_entity_move(PicketWorld *world, PicketEntity entity,
                                           const float matrix[16]);
// 16 floats for each joint of its mesh's skin, from the mesh as given to its pose; the entity's
// matrix comes after. With no joints, and at first, it is as the mesh was given.
PICKET_API PicketStatus picket_entity_set_pose(PicketWorld *world, PicketEntity entity,
                                               const float *matrices, size_t joint_count);
// Its pose goes on serving any mesh that has no more joints than that.
PICKET_API PicketStatus picket_entity_set_mesh(PicketWorld *world, PicketEntity entity,
                                               PicketMesh mesh);
// Makes it a part of `owner`, or with 0 of none. It keeps its own matrix and may have parts itself.
// Picks, boxes, the selection and rings see one unit: the topmost owner, with that one's settings.
// Removing an owner removes no part: they pass to its own owner, or are units again.
PICKET_API PicketStatus picket_entity_set_owner(PicketWorld *world, PicketEntity part,
                                                PicketEntity owner);
// What is not visible, with all its parts, is not picked or outlined and blocks nothing, but stays
// selected.
PICKET_API PicketStatus picket_entity_set_visible(PicketWorld *world, PicketEntity entity,
                                                  bool visible);
// A bit for each layer that it is on, for queries to choose by; at first it is on layer 1.
PICKET_API PicketStatus picket_entity_set_layers(PicketWorld *world, PicketEntity entity,
                                                 uint32_t layers);
// Making it unselectable deselects it.
PICKET_API PicketStatus picket_entity_set_selectable(PicketWorld *world, PicketEntity entity,
                                                     bool selectable);
PICKET_API PicketStatus picket_entity_set_outline_color(PicketWorld *world, PicketEntity entity,
                                                        uint32_t color);
PICKET_API bool picket_entity_exists(const PicketWorld *world, PicketEntity entity);
// NULL for a stale id.
PICKET_API void *picket_entity_user(const PicketWorld *world, PicketEntity entity);

// ---- Picking.

// How later projections and the depth buffer are read. With none, depth runs from -1 near to 1 far,
// and Y is up. Outlines see for themselves what glClipControl is set to.
enum { PICKET_CLIP_ZERO_TO_ONE = 1, PICKET_CLIP_REVERSED = 2, PICKET_CLIP_Y_DOWN = 4 };
PICKET_API PicketStatus picket_world_set_clip_space(PicketWorld *world, unsigned flags);

// Perspective or orthographic; the far plane may be at
// infinity. The size is the viewport's, in the units that your pointer positions have.
PICKET_API PicketStatus picket_camera_set(PicketWorld *world, const float view[16],
                                          const float projection[16], int width, int height);

typedef struct {
    PicketEntity entity; // 0 for a miss
    uint32_t triangle;
    float position[3];
    float distance; // from the ray's origin, or from the near plane
} PicketHit;

// It belongs to the world, and lasts until the next call of the function that gave it.
typedef struct {
    const PicketEntity *entities;
    size_t count;
} PicketList;

typedef enum {
    PICKET_BOX_THROUGH, // any part of a triangle is inside, hidden or not
    PICKET_BOX_VISIBLE  // a pixel of it shows inside
} PicketBoxRule;

// Positions are from the viewport's top left, and whole numbers mean the centres of pixels. If no
// selectable entity is at the point, it takes the nearest one that shows within `tolerance`, 0 to
// 256; failing that, whatever unselectable entity is at the point.
PICKET_API PicketStatus picket_pick_point(PicketWorld *world, float x, float y, float tolerance,
                                          PicketHit *hit);
// Needs no camera.
PICKET_API PicketStatus picket_pick_ray(PicketWorld *world, const float origin[3],
                                        const float direction[3], PicketHit *hit);
// The selectable entities in the box between two corners, both included, in no particular order.
PICKET_API PicketStatus picket_pick_box(PicketWorld *world, float x0, float y0, float x1, float y1,
                                        PicketBoxRule rule, PicketList *found);

// ---- Queries: the same picks, of some entities only, and by any camera.

// As picket_camera_set takes them. With a NULL `view`, it is the world's camera.
typedef struct {
    const float *view, *projection;
    int width, height;
} PicketCamera;

typedef struct {
    PicketCamera camera;
    uint32_t layers;     // a unit on none of these is not there
    uint32_t targets;    // one on none of these counts as unselectable: it only blocks
    PicketEntity ignore; // its unit is not there either; may be 0 or stale
    float max_distance;  // for a ray
    // A point's tolerance also finds an entity that is too small or thin to cover a pixel's centre.
    // The contact is then on its axis, with triangle 0.
    bool finds_specks;
    uint64_t reserved[4];
} PicketQuery;

typedef struct {
    PicketEntity entity; // the unit, or 0 for a miss
    PicketEntity part;   // whose triangle it is; for a unit of one mesh, the same
    uint32_t triangle;
    float position[3];
    float normal[3]; // of the triangle, of unit length, on the side that was hit
    float distance;
    uint64_t reserved[4];
} PicketContact;

// Every layer, to any distance, by the world's camera. A NULL query means the same.
PICKET_API PicketQuery picket_query(void);
PICKET_API PicketStatus picket_query_point(PicketWorld *world, const PicketQuery *query, float x,
                                           float y, float tolerance, PicketContact *contact);
PICKET_API PicketStatus picket_query_ray(PicketWorld *world, const PicketQuery *query,
                                         const float origin[3], const float direction[3],
                                         PicketContact *contact);
// Its list and picket_pick_box's are one.
PICKET_API PicketStatus picket_query_box(PicketWorld *world, const PicketQuery *query, float x0,
                                         float y0, float x1, float y1, PicketBoxRule rule,
                                         PicketList *found);

// ---- The selection.

typedef enum {
    PICKET_SELECT_REPLACE,
    PICKET_SELECT_ADD,
    PICKET_SELECT_REMOVE,
    PICKET_SELECT_TOGGLE
} PicketSelect;

// Passes over 0 and unselectable entities, so a pick's result can go straight in. A list that names
// any part takes each unit once.
PICKET_API PicketStatus picket_select(PicketWorld *world, PicketSelect change,
                                      const PicketEntity *entities, size_t count);
PICKET_API void picket_select_all(PicketWorld *world);
PICKET_API void picket_select_none(PicketWorld *world);
PICKET_API bool picket_is_selected(const PicketWorld *world, PicketEntity entity);
// In no particular order.
PICKET_API PicketStatus picket_selected(PicketWorld *world, PicketList *selected);

// ---- A selector: a strategy game's rules for changing the selection. Make one for each pointer.

typedef struct PicketSelector PicketSelector;

typedef struct {
    bool toggles; // a click toggles and a box adds; otherwise they replace, unless Shift is held
    PicketBoxRule box_rule;
    float tolerance;
    double double_click_seconds;
    uint64_t reserved[4];
} PicketSelectorOptions;

// Of the button that selects.
typedef enum {
    PICKET_POINTER_MOVE,
    PICKET_POINTER_DOWN,
    PICKET_POINTER_UP,
    PICKET_POINTER_LEAVE, // it is off the scene, so nothing is hovered; a drag goes on
    PICKET_POINTER_CANCEL // ends a press with no change, as when focus is lost
} PicketPointerAction;

enum { PICKET_CTRL = 1, PICKET_SHIFT = 2 };

typedef struct {
    PicketEntity hovered; // what a click would take; 0 during a box
    PicketList targets;   // all that a release now would take
    bool has_box;
    float x0, y0, x1, y1; // where the box began, and the pointer
    uint64_t reserved[4];
} PicketPreview;

// It replaces, with boxes THROUGH, a tolerance of 4, and 0.3 seconds.
PICKET_API PicketSelectorOptions picket_selector_options(void);
// `options` may be NULL. Destroy it before its world; NULL is allowed.
PICKET_API PicketStatus picket_selector_create(PicketWorld *world,
                                               const PicketSelectorOptions *options,
                                               PicketSelector **selector);
PICKET_API void picket_selector_destroy(PicketSelector *selector);
// What it may take, and by which camera, from now on. It is copied, matrices and all.
PICKET_API PicketStatus picket_selector_set_query(PicketSelector *selector,
                                                  const PicketQuery *query);
// `seconds` is on any clock. Ctrl+click, and a double-click unless it toggles, take all of a kind
// on screen; Ctrl+drag removes.
PICKET_API PicketStatus picket_selector_pointer(PicketSelector *selector,
                                                PicketPointerAction action, float x, float y,
                                                unsigned modifiers, double seconds);
// Its list lasts until this selector's next preview.
PICKET_API PicketStatus picket_selector_preview(PicketSelector *selector, unsigned modifiers,
                                                PicketPreview *preview);
// The key of group 0 to 9: with Ctrl it stores the selection, with Shift it adds the group, and
// alone it recalls it, without any that were removed. `twice`, if not NULL, tells when to centre on
// it.
PICKET_API PicketStatus picket_selector_group(PicketSelector *selector, int group,
                                              unsigned modifiers, double seconds, bool *twice);

// Until this is called, its kind is shared by those that were added with the same mesh.
PICKET_API PicketStatus picket_entity_set_kind(PicketWorld *world, PicketEntity entity,
                                               uint16_t kind);
// A selector's box takes only the highest priority in it; at first it is 0.
PICKET_API PicketStatus picket_entity_set_priority(PicketWorld *world, PicketEntity entity,
                                                   int32_t priority);

// ---- Outlines. These need a current context of OpenGL 3.3, ES 3.0 or WebGL 2, the same one each
// time.

typedef enum {
    PICKET_STYLE_CRISP,   // `width` pixels around the silhouette, on any mesh
    PICKET_STYLE_GLOW,    // the same, softened
    PICKET_STYLE_CLASSIC, // a copy `scale` times as large; needs a stencil buffer
    PICKET_STYLE_CAD      // a copy `margin` world units larger all round; needs one too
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
    uint32_t color;
    float width; // pixels, above 0 and at most 256
    float scale, margin;
    uint64_t reserved[4];
} PicketOutlineOptions;

typedef struct PicketOutliner PicketOutliner;
typedef void (*PicketGlFunction)(void);
typedef PicketGlFunction (*PicketGlLoader)(const char *name); // such as glfwGetProcAddress

// Crisp, yellow, 3 pixels wide, and dim where hidden.
PICKET_API PicketOutlineOptions picket_outline_options(void);
// It keeps buffers for each of up to eight ring widths or viewports that are in use.
PICKET_API PicketStatus picket_outliner_create(PicketWorld *world, PicketGlLoader load,
                                               PicketOutliner **outliner);
// NULL is allowed.
PICKET_API void picket_outliner_destroy(PicketOutliner *outliner);
// Outlines the selected over your finished scene, in the bound draw framebuffer and the current
// viewport, by the world's camera. All OpenGL state is left as it was found. `options` may be NULL.
PICKET_API PicketStatus picket_outliner_draw(PicketOutliner *outliner,
                                             const PicketOutlineOptions *options);
typedef struct {
    const PicketList *list; // in place of the selection; 0 and stale ids are passed over
    PicketCamera camera;
    bool one_color;   // the options' colour serves even those that have their own
    bool only_hidden; // CRISP and GLOW show only where the entity is hidden, and there in full
    // For crowds, in CRISP and GLOW.
    bool merged;       // one ring around all of them, which paints on none
    bool spares_small; // no ring paints on another that is under four widths across
    bool shows_buried; // one that is wholly behind another shows as it would behind anything else
    bool keeps_specks; // one that covers no pixel's centre still has a ring
    // For an HDR or sRGB target: 3 floats of any strength, in place of every other colour.
    const float *linear_color;
    // A GL_TEXTURE_2D of the framebuffer's size, with the scene's depth, in place of the
    // framebuffer's own.
    unsigned depth_texture;
    uint64_t reserved[4];
} PicketOutlinePass;

// What picket_outliner_draw does. A NULL pass means the same.
PICKET_API PicketOutlinePass picket_outline_pass(void);
// Draw as many as you like in a frame; a later one goes over an earlier.
PICKET_API PicketStatus picket_outliner_draw_pass(PicketOutliner *outliner,
                                                  const PicketOutlineOptions *options,
                                                  const PicketOutlinePass *pass);
// Whether the bound draw framebuffer has depth. With none, and no texture, nothing counts as
// hidden.
PICKET_API bool picket_outliner_finds_depth(const PicketOutliner *outliner);
// Why the last draw gave PICKET_ERROR_GRAPHICS; empty if it did not.
PICKET_API const char *picket_outliner_error(const PicketOutliner *outliner);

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
