#include "core/gpu/uploads.h"

static MeshUpload upload_mesh(const Gl *gl, Mesh *mesh) {
    MeshUpload upload = {.mesh = mesh_retain(mesh)};
    mesh->uploads++;
    gl->GenVertexArrays(1, &upload.vertex_array);
    gl->BindVertexArray(upload.vertex_array);
    gl->GenBuffers(MESH_BUFFERS, upload.buffers);
    gl->BindBuffer(GL_ARRAY_BUFFER, upload.buffers[0]);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(mesh->vertex_count * sizeof *mesh->vertices),
                   mesh->vertices, GL_STATIC_DRAW);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, upload.buffers[1]);
    gl->BufferData(GL_ELEMENT_ARRAY_BUFFER,
                   (GLsizeiptr)(mesh->triangle_count * sizeof *mesh->triangles), mesh->triangles,
                   GL_STATIC_DRAW);
    gl_describe_attribute(gl, 0, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, position));
    gl_describe_attribute(gl, 1, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, normal));
    gl_describe_attribute(gl, 2, 2, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, uv));
    gl_describe_attribute(gl, 3, 4, GL_UNSIGNED_BYTE, sizeof(Vertex), offsetof(Vertex, color));
    if (mesh->glow_uvs) {
        gl->BindBuffer(GL_ARRAY_BUFFER, upload.buffers[2]);
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(mesh->vertex_count * sizeof *mesh->glow_uvs),
                       mesh->glow_uvs, GL_STATIC_DRAW);
        gl_describe_attribute(gl, ATTRIBUTE_GLOW_UV, 2, GL_FLOAT, 0, 0);
    }
    gl->EnableVertexAttribArray(ATTRIBUTE_INSTANCE);
    gl->VertexAttribDivisor(ATTRIBUTE_INSTANCE, 1);
    return upload;
}

bool uploads_bind_mesh(Uploads *uploads, const Gl *gl, Mesh *mesh) {
    mesh = mesh->geometry_owner ? mesh->geometry_owner : mesh;
    size_t i = 0;
    while (i < uploads->meshes.count && uploads->meshes.items[i].mesh != mesh)
        i++;
    if (i == uploads->meshes.count && !ARRAY_PUSH(&uploads->meshes, upload_mesh(gl, mesh)))
        return false;
    gl->BindVertexArray(uploads->meshes.items[i].vertex_array);
    return true;
}

// `pixels` is the image, or a smaller copy.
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
    Image *pixels = image_within(image, largest_side);
    bool added = pixels && ARRAY_PUSH(&uploads->images, upload_image(gl, image, pixels));
    image_release(pixels);
    return added;
}

bool uploads_bind_texture(Uploads *uploads, const Gl *gl, TextureUnit unit, const Texture *texture,
                          int largest_side) {
    static const GLint modes[] = {GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT};
    Image *image = texture->image;
    gl->ActiveTexture(GL_TEXTURE0 + unit);
    size_t i = 0;
    while (i < uploads->images.count && uploads->images.items[i].image != image)
        i++;
    if (i == uploads->images.count && !add_image(uploads, gl, image, largest_side))
        return false;
    gl->BindTexture(GL_TEXTURE_2D, uploads->images.items[i].texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, modes[texture->wrap[0]]);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, modes[texture->wrap[1]]);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER,
                      texture->nearest_near ? GL_NEAREST : GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                      texture->nearest_far ? GL_NEAREST : GL_LINEAR_MIPMAP_LINEAR);
    return true;
}

static void drop(Uploads *uploads, const Gl *gl, bool all) {
    for (size_t i = uploads->meshes.count; i-- > 0;) {
        MeshUpload *upload = &uploads->meshes.items[i];
        if (all || upload->mesh->references == upload->mesh->uploads) {
            upload->mesh->uploads--;
            gl->DeleteVertexArrays(1, &upload->vertex_array);
            gl->DeleteBuffers(MESH_BUFFERS, upload->buffers);
            mesh_release(upload->mesh);
            *upload = uploads->meshes.items[--uploads->meshes.count];
        }
    }
    for (size_t i = uploads->images.count; i-- > 0;) {
        ImageUpload *upload = &uploads->images.items[i];
        if (all || upload->image->references == upload->image->uploads) {
            upload->image->uploads--;
            gl->DeleteTextures(1, &upload->texture);
            image_release(upload->image);
            *upload = uploads->images.items[--uploads->images.count];
        }
    }
}

void uploads_drop_unused(Uploads *uploads, const Gl *gl) {
    drop(uploads, gl, false);
}

void uploads_free(Uploads *uploads, const Gl *gl) {
    drop(uploads, gl, true);
    ARRAY_FREE(&uploads->meshes);
    ARRAY_FREE(&uploads->images);
}
