#include "core/gpu/uploads.h"

#include "core/base/assertion.h"
#include "core/scene/mesh_journal.h"
#include "core/silhouette/shape_indices.h"

static void fill_buffer(const Gl *gl, GLenum target, GLuint buffer, const void *items,
                        size_t bytes) {
    gl->BindBuffer(target, buffer);
    gl->BufferData(target, (GLsizeiptr)bytes, items, GL_STATIC_DRAW);
}

static void describe_integer_attribute(const Gl *gl, GLuint attribute, GLint size, GLenum type,
                                       size_t stride) {
    gl->EnableVertexAttribArray(attribute);
    gl->VertexAttribIPointer(attribute, size, type, (GLsizei)stride, NULL);
}

static void upload_skin(const Gl *gl, const MeshUpload *upload) {
    const Skin *skin = &upload->mesh->skin;
    size_t count = upload->mesh->vertex_count;
    fill_buffer(gl, GL_ARRAY_BUFFER, upload->buffers[BUFFER_INFLUENCES], skin->influences,
                count * sizeof(Influence));
    describe_integer_attribute(gl, ATTRIBUTE_JOINTS, JOINTS_PER_VERTEX, GL_UNSIGNED_SHORT,
                               sizeof(Influence));
    gl_describe_attribute(gl, ATTRIBUTE_WEIGHTS, JOINTS_PER_VERTEX, GL_FLOAT, sizeof(Influence),
                          offsetof(Influence, weights));
    if (!skin->target_count)
        return;
    // Each vertex reads its own start and the next one's.
    fill_buffer(gl, GL_ARRAY_BUFFER, upload->buffers[BUFFER_DELTA_STARTS], skin->delta_starts,
                (count + 1) * sizeof(uint32_t));
    describe_integer_attribute(gl, ATTRIBUTE_DELTAS, 2, GL_UNSIGNED_INT, sizeof(uint32_t));
}

static bool upload_deltas(const Gl *gl, MeshUpload *upload) {
    const Skin *skin = &upload->mesh->skin;
    size_t count = skin->delta_starts[upload->mesh->vertex_count];
    float(*texels)[8] = calloc(count + 1, sizeof *texels);
    if (!texels)
        return false;
    for (size_t i = 0; i < count; i++) {
        vec3_store(vec3_from(skin->deltas[i].position), texels[i]);
        texels[i][3] = (float)skin->deltas[i].target;
        vec3_store(vec3_from(skin->deltas[i].normal), texels[i] + 4);
    }
    data_texture_fill(&upload->deltas, gl, UNIT_DELTAS, texels[0], 2 * count);
    free(texels);
    return true;
}

static MeshUpload upload_mesh(const Gl *gl, Mesh *mesh) {
    MeshUpload upload = {.mesh = mesh_retain(mesh),
                         .shape_revision = mesh->shape_revision,
                         .skin_revision = mesh->skin_revision};
    mesh->uploads++;
    gl->GenVertexArrays(1, &upload.vertex_array);
    gl->BindVertexArray(upload.vertex_array);
    gl->GenBuffers(MESH_BUFFERS, upload.buffers);
    fill_buffer(gl, GL_ARRAY_BUFFER, upload.buffers[BUFFER_VERTICES], mesh->vertices,
                mesh->vertex_count * sizeof *mesh->vertices);
    fill_buffer(gl, GL_ELEMENT_ARRAY_BUFFER, upload.buffers[BUFFER_TRIANGLES], mesh->triangles,
                mesh->triangle_count * sizeof *mesh->triangles);
    gl_describe_attribute(gl, ATTRIBUTE_POSITION, 3, GL_FLOAT, sizeof(Vertex),
                          offsetof(Vertex, position));
    gl_describe_attribute(gl, ATTRIBUTE_NORMAL, 3, GL_FLOAT, sizeof(Vertex),
                          offsetof(Vertex, normal));
    gl_describe_attribute(gl, ATTRIBUTE_UV, 2, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, uv));
    gl_describe_attribute(gl, ATTRIBUTE_COLOR, 4, GL_UNSIGNED_BYTE, sizeof(Vertex),
                          offsetof(Vertex, color));
    if (mesh->glow_uvs) {
        fill_buffer(gl, GL_ARRAY_BUFFER, upload.buffers[BUFFER_GLOW_UVS], mesh->glow_uvs,
                    mesh->vertex_count * sizeof *mesh->glow_uvs);
        gl_describe_attribute(gl, ATTRIBUTE_GLOW_UV, 2, GL_FLOAT, 0, 0);
    }
    if (mesh->skin.joint_count)
        upload_skin(gl, &upload);
    gl->EnableVertexAttribArray(ATTRIBUTE_INSTANCE);
    gl->VertexAttribDivisor(ATTRIBUTE_INSTANCE, 1);
    return upload;
}

static void forget_shape(MeshUpload *upload) {
    free(upload->closed_counts);
    upload->closed_counts = NULL;
}

// Replacing the whole buffer spares the driver a wait for draws that still read the old one.
static void upload_moved_vertices(const Gl *gl, const Mesh *mesh, VertexRange moved) {
    GLsizeiptr bytes = (GLsizeiptr)((moved.end - moved.first) * sizeof(Vertex));
    if (moved.end - moved.first == mesh->vertex_count)
        gl->BufferData(GL_ARRAY_BUFFER, bytes, mesh->vertices, GL_STREAM_DRAW);
    else
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)(moved.first * sizeof(Vertex)), bytes,
                          mesh->vertices + moved.first);
}

static void refresh_mesh_upload(const Gl *gl, MeshUpload *upload) {
    const Mesh *mesh = upload->mesh;
    if (upload->shape_revision != mesh->shape_revision) {
        gl->BindBuffer(GL_ARRAY_BUFFER, upload->buffers[BUFFER_VERTICES]);
        upload_moved_vertices(gl, mesh, mesh_moved_since(mesh, upload->shape_revision));
    }
    if (upload->skin_revision != mesh->skin_revision) {
        gl->BindVertexArray(upload->vertex_array);
        data_texture_free(&upload->deltas, gl);
        if (mesh->skin.joint_count)
            upload_skin(gl, upload);
    }
    upload->is_deformed |= upload->shape_revision != mesh->shape_revision;
    if (upload->is_deformed || upload->skin_revision != mesh->skin_revision)
        forget_shape(upload);
    upload->shape_revision = mesh->shape_revision;
    upload->skin_revision = mesh->skin_revision;
}

static bool add_mesh(Uploads *uploads, const Gl *gl, Mesh *mesh) {
    size_t index = uploads->meshes.count;
    if (!pointer_map_reserve(&uploads->mesh_indices, index + 1) ||
        !ARRAY_PUSH(&uploads->meshes, upload_mesh(gl, mesh)))
        return false;
    pointer_map_set(&uploads->mesh_indices, mesh, (uint32_t)index);
    return true;
}

static MeshUpload *upload_of(const Uploads *uploads, const Mesh *mesh) {
    const Mesh *owner = mesh->geometry_owner ? mesh->geometry_owner : mesh;
    uint32_t index = pointer_map_get(&uploads->mesh_indices, owner);
    ASSERT(index != NOT_IN_MAP);
    return &uploads->meshes.items[index];
}

const uint32_t *uploads_use_shape(Uploads *uploads, const Gl *gl, const Mesh *mesh) {
    MeshUpload *upload = upload_of(uploads, mesh);
    if (upload->closed_counts || upload->is_deformed ||
        !BLOCK_RESIZE(upload->closed_counts, mesh->part_count))
        return upload->closed_counts;
    uint32_t *indices = shape_indices_make(upload->mesh, FOLDS_REJECTED, upload->closed_counts);
    if (indices)
        fill_buffer(gl, GL_ELEMENT_ARRAY_BUFFER, upload->buffers[BUFFER_TRIANGLES], indices,
                    2 * (size_t)mesh->triangle_count * sizeof *mesh->triangles);
    else
        forget_shape(upload);
    free(indices);
    return upload->closed_counts;
}

bool uploads_update_mesh(Uploads *uploads, const Gl *gl, Mesh *mesh) {
    mesh = mesh->geometry_owner ? mesh->geometry_owner : mesh;
    if (pointer_map_get(&uploads->mesh_indices, mesh) == NOT_IN_MAP && !add_mesh(uploads, gl, mesh))
        return false;
    MeshUpload *upload = upload_of(uploads, mesh);
    refresh_mesh_upload(gl, upload);
    return !mesh->skin.target_count || upload->deltas.texture || upload_deltas(gl, upload);
}

void uploads_bind_mesh(const Uploads *uploads, const Gl *gl, const Mesh *mesh) {
    const MeshUpload *upload = upload_of(uploads, mesh);
    gl->BindVertexArray(upload->vertex_array);
    if (upload->deltas.texture)
        gl_bind_texture(gl, UNIT_DELTAS, upload->deltas.texture);
}

// `pixels` is `image` itself, or a smaller copy of it.
static ImageUpload upload_image(const Gl *gl, Image *image, const Image *pixels) {
    ImageUpload upload = {.image = image_retain(image)};
    image->uploads++;
    gl->GenTextures(1, &upload.texture);
    gl->BindTexture(GL_TEXTURE_2D, upload.texture);
    gl->TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, pixels->width, pixels->height, 0, GL_RGBA,
                   GL_UNSIGNED_BYTE, pixels->pixels);
    gl->GenerateMipmap(GL_TEXTURE_2D);
    return upload;
}

static bool add_image(Uploads *uploads, const Gl *gl, Image *image, int largest_side) {
    Image *pixels = image_shrunk_to(image, largest_side);
    size_t index = uploads->images.count;
    bool added = pixels && pointer_map_reserve(&uploads->image_indices, index + 1) &&
                 ARRAY_PUSH(&uploads->images, upload_image(gl, image, pixels));
    if (added)
        pointer_map_set(&uploads->image_indices, image, (uint32_t)index);
    image_release(pixels);
    return added;
}

bool uploads_bind_texture(Uploads *uploads, const Gl *gl, TextureUnit unit, const Texture *texture,
                          int largest_side) {
    static const GLint modes[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    Image *image = texture->image;
    gl->ActiveTexture(GL_TEXTURE0 + unit);
    if (pointer_map_get(&uploads->image_indices, image) == NOT_IN_MAP &&
        !add_image(uploads, gl, image, largest_side))
        return false;
    uint32_t i = pointer_map_get(&uploads->image_indices, image);
    gl->BindTexture(GL_TEXTURE_2D, uploads->images.items[i].texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, modes[texture->wrap[0]]);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, modes[texture->wrap[1]]);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                      texture->nearest_mag ? GL_NEAREST : GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                      texture->nearest_min ? GL_NEAREST : GL_LINEAR_MIPMAP_LINEAR);
    return true;
}

static void drop_uploads(Uploads *uploads, const Gl *gl, bool all) {
    for (size_t i = uploads->meshes.count; i-- > 0;) {
        MeshUpload *upload = &uploads->meshes.items[i];
        ASSERT(upload->mesh->uploads > 0 && upload->mesh->references >= upload->mesh->uploads);
        if (all || upload->mesh->references == upload->mesh->uploads) {
            upload->mesh->uploads--;
            gl->DeleteVertexArrays(1, &upload->vertex_array);
            gl->DeleteBuffers(MESH_BUFFERS, upload->buffers);
            data_texture_free(&upload->deltas, gl);
            forget_shape(upload);
            pointer_map_remove(&uploads->mesh_indices, upload->mesh);
            mesh_release(upload->mesh);
            *upload = uploads->meshes.items[--uploads->meshes.count];
            if (i < uploads->meshes.count)
                pointer_map_set(&uploads->mesh_indices, upload->mesh, (uint32_t)i);
        }
    }
    for (size_t i = uploads->images.count; i-- > 0;) {
        ImageUpload *upload = &uploads->images.items[i];
        ASSERT(upload->image->uploads > 0 && upload->image->references >= upload->image->uploads);
        if (all || upload->image->references == upload->image->uploads) {
            upload->image->uploads--;
            gl->DeleteTextures(1, &upload->texture);
            pointer_map_remove(&uploads->image_indices, upload->image);
            image_release(upload->image);
            *upload = uploads->images.items[--uploads->images.count];
            if (i < uploads->images.count)
                pointer_map_set(&uploads->image_indices, upload->image, (uint32_t)i);
        }
    }
}

void uploads_drop_unused(Uploads *uploads, const Gl *gl) {
    drop_uploads(uploads, gl, false);
}

void uploads_free(Uploads *uploads, const Gl *gl) {
    drop_uploads(uploads, gl, true);
    ARRAY_FREE(&uploads->meshes);
    ARRAY_FREE(&uploads->images);
    pointer_map_free(&uploads->mesh_indices);
    pointer_map_free(&uploads->image_indices);
}
