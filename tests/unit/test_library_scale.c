// Creating and destroying one object must not search all the others. Instead of timing anything,
// these tests make the middle of each large array unreadable, so that a search crashes.
#include "../support/host_frame.h"

#include "core/base/pointer_map.h"
#include "library/world.h"

#include <sys/mman.h>
#include <unistd.h>

enum { MANY = 40000, MANY_UPLOADS = 12000 };

// Protects the page in the middle of an array.
static void protect(void *items, size_t bytes, int access) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *middle = (char *)items + bytes / 2;
    assert_true(bytes > 2 * page);
    assert_int_equal(mprotect(middle - (uintptr_t)middle % page, page, access), 0);
}

#define PROTECT(array, access)                                                                     \
    protect((array).items, (array).count *ITEM_SIZE((array).items), access)

static void protect_world(PicketWorld *world, int access) {
    PROTECT(world->scene.meshes, access);
    PROTECT(world->picker.meshes, access);
    protect(world->scene.entities, world->scene.count * sizeof(Entity), access);
}

static PicketEntity add(PicketWorld *world, PicketMesh mesh, float x) {
    PicketEntityOptions options = host_entity(mesh, x, 0, 0);
    PicketEntity entity = 0;
    OK(picket_entity_add(world, &options, &entity));
    return entity;
}

static PicketEntity pick_at_x(PicketWorld *world, float x) {
    PicketHit hit;
    OK(picket_pick_ray(world, (float[]){x, 0.1f, 9}, (float[]){0, 0, -1}, &hit));
    return hit.entity;
}

TEST(replacing_a_mesh_and_its_entity_reads_no_others) {
    static PicketMesh meshes[MANY];
    static PicketEntity entities[MANY];
    PicketWorld *world = NULL;
    PicketMeshOptions box = host_box();
    OK(picket_world_create(&world));
    for (int i = 0; i < MANY; i++) {
        OK(picket_mesh_create(world, &box, &meshes[i]));
        entities[i] = add(world, meshes[i], 2 * (float)i);
    }
    assert_int_equal(pick_at_x(world, 0), entities[0]);
    protect_world(world, PROT_NONE);
    for (int i = 0; i < MANY; i += MANY - 1) {
        assert_int_equal(picket_mesh_destroy(world, meshes[i]), PICKET_ERROR_IN_USE);
        OK(picket_entity_remove(world, entities[i]));
        OK(picket_mesh_destroy(world, meshes[i]));
        OK(picket_mesh_create(world, &box, &meshes[i]));
        OK(host_skin_box(world, meshes[i]));
        entities[i] = add(world, meshes[i], 2 * (float)i);
        assert_int_equal(pick_at_x(world, 2 * (float)i), entities[i]);
    }
    protect_world(world, PROT_READ | PROT_WRITE);
    picket_world_destroy(world);
}

TEST(adding_a_part_does_not_climb_its_owners) {
    PicketWorld *world = NULL;
    PicketMeshOptions box = host_box();
    PicketMesh mesh = 0;
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &mesh));
    PicketEntity owner = add(world, mesh, 0), part = add(world, mesh, 0);
    for (int i = 0; i < MANY; i++) {
        OK(picket_entity_set_owner(world, part, owner));
        owner = part;
        part = add(world, mesh, 0);
    }
    protect(world->scene.hierarchy, MANY * sizeof(Hierarchy), PROT_NONE);
    OK(picket_entity_set_owner(world, part, owner));
    assert_int_equal(picket_entity_set_owner(world, part, part), PICKET_ERROR_ARGUMENT);
    protect(world->scene.hierarchy, MANY * sizeof(Hierarchy), PROT_READ | PROT_WRITE);
    picket_world_destroy(world);
}

TEST(a_mesh_is_in_use_until_its_last_entity_takes_another) {
    PicketWorld *world = NULL;
    PicketMeshOptions box = host_box();
    PicketMesh first = 0, second = 0;
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &first));
    OK(picket_mesh_create(world, &box, &second));
    PicketEntity entities[] = {add(world, first, 0), add(world, first, 2)};
    for (size_t i = 0; i < COUNT_OF(entities); i++) {
        assert_int_equal(picket_mesh_destroy(world, first), PICKET_ERROR_IN_USE);
        OK(picket_entity_set_mesh(world, entities[i], second));
        assert_int_equal(picket_mesh_destroy(world, second), PICKET_ERROR_IN_USE);
    }
    OK(picket_mesh_destroy(world, first));
    picket_world_destroy(world);
}

static void assert_binds(Uploads *uploads, const Gl *gl, size_t index) {
    MeshUpload mesh = uploads->meshes.items[index];
    ImageUpload image = uploads->images.items[index];
    GLint vertex_array = 0, texture = 0;
    assert_true(uploads_update_mesh(uploads, gl, mesh.mesh));
    uploads_bind_mesh(uploads, gl, mesh.mesh);
    assert_true(
        uploads_bind_texture(uploads, gl, UNIT_TEXTURE, &(Texture){.image = image.image}, 1));
    gl->GetIntegerv(GL_VERTEX_ARRAY_BINDING, &vertex_array);
    gl->GetIntegerv(GL_TEXTURE_BINDING_2D, &texture);
    assert_int_equal(vertex_array, mesh.vertex_array);
    assert_int_equal(texture, image.texture);
}

TEST(finding_an_upload_reads_no_others) {
    Host host = open_host(0, 0, true);
    Uploads uploads = {0};
    for (int i = 0; i < MANY_UPLOADS; i++) {
        Mesh *mesh = mesh_create(3, 1, 1);
        Texture texture = {.image = image_create(1, 1)};
        REQUIRE(mesh && texture.image && uploads_update_mesh(&uploads, host.gl, mesh) &&
                uploads_bind_texture(&uploads, host.gl, UNIT_TEXTURE, &texture, 1));
    }
    // Dropping the first uploads moves the last into their place.
    mesh_release(uploads.meshes.items[0].mesh);
    image_release(uploads.images.items[0].image);
    uploads_drop_unused(&uploads, host.gl);
    PROTECT(uploads.meshes, PROT_NONE);
    PROTECT(uploads.images, PROT_NONE);
    assert_binds(&uploads, host.gl, 0);
    assert_binds(&uploads, host.gl, MANY_UPLOADS - 2);
    PROTECT(uploads.meshes, PROT_READ | PROT_WRITE);
    PROTECT(uploads.images, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < uploads.meshes.count; i++) {
        mesh_release(uploads.meshes.items[i].mesh);
        image_release(uploads.images.items[i].image);
    }
    uploads_free(&uploads, host.gl);
    close_host(&host);
}

TEST(a_pointer_map_agrees_with_an_array_as_keys_come_and_go) {
    static char space[1 << 16];
    struct {
        const char *key;
        uint32_t index;
    } wanted[64];
    PointerMap map = {0};
    uint32_t random = 1;
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        // The keys are unevenly spaced, so that some of them collide.
        wanted[i].key = space + i * i * 13;
        wanted[i].index = NOT_IN_MAP;
    }
    for (uint32_t step = 0; step < 5000; step++) {
        random = random * 1664525 + 1013904223;
        size_t chosen = random >> 26;
        if (wanted[chosen].index == NOT_IN_MAP) {
            REQUIRE(pointer_map_reserve(&map, map.count + 1));
            pointer_map_set(&map, wanted[chosen].key, wanted[chosen].index = step);
        } else {
            pointer_map_remove(&map, wanted[chosen].key);
            wanted[chosen].index = NOT_IN_MAP;
        }
        for (size_t i = 0; i < COUNT_OF(wanted); i++)
            assert_int_equal(pointer_map_get(&map, wanted[i].key), wanted[i].index);
    }
    pointer_map_free(&map);
}

RUN_TESTS(T(replacing_a_mesh_and_its_entity_reads_no_others),
          T(adding_a_part_does_not_climb_its_owners),
          T(a_mesh_is_in_use_until_its_last_entity_takes_another),
          T(finding_an_upload_reads_no_others),
          T(a_pointer_map_agrees_with_an_array_as_keys_come_and_go))
