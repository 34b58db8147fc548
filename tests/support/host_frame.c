#include "host_frame.h"

void attach(Host *host, int index, GLenum attachment, GLenum format, int samples) {
    host->gl->BindRenderbuffer(GL_RENDERBUFFER, host->renderbuffers[index]);
    host->gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, FRAME_WIDTH,
                                             FRAME_HEIGHT);
    host->gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                      host->renderbuffers[index]);
}

Host open_host(GLenum depth_format, int samples, bool perspective) {
    Stage *stage = stage_with("tutorial", 9, 9);
    image_release(frame_of(stage));
    Host host = {.gl = &stage->display.renderer.gpu.gl};
    const Gl *gl = host.gl;
    gl->GenFramebuffers(2, host.framebuffers);
    gl->GenRenderbuffers(3, host.renderbuffers);
    gl->BindFramebuffer(GL_FRAMEBUFFER, host.framebuffers[1]);
    attach(&host, 2, GL_COLOR_ATTACHMENT0, GL_RGBA8, 0);
    gl->BindFramebuffer(GL_FRAMEBUFFER, host.framebuffers[0]);
    attach(&host, 0, GL_COLOR_ATTACHMENT0, GL_RGBA8, samples);
    if (depth_format)
        attach(&host, 1,
               canvas_has_stencil(&(Canvas){.depth_format = depth_format})
                   ? GL_DEPTH_STENCIL_ATTACHMENT
                   : GL_DEPTH_ATTACHMENT,
               depth_format, samples);
    gl->Disable(GL_SCISSOR_TEST);
    pass_clear_all(&(GlCache){.gl = gl}, (const float[4]){0});
    gl->ClearBufferiv(GL_STENCIL, 0, &(GLint){0xFF});
    gl_cache_scissor(&(GlCache){.gl = gl},
                     (Rect){LEFT + HOST_WIDTH / 2, 0, FRAME_WIDTH, FRAME_HEIGHT});
    gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){0.05f});
    gl->Viewport(LEFT, BOTTOM, HOST_WIDTH, HOST_HEIGHT);

    PicketMeshOptions box = host_box();
    PicketEntityOptions options = host_entity(0, 0, 0, -0.5f);
    PicketEntity entity = 0;
    OK(picket_world_create(&host.world));
    OK(picket_mesh_create(host.world, &box, &options.mesh));
    OK(picket_entity_add(host.world, &options, &entity));
    OK(picket_entity_set_outline_color(host.world, entity, 0xFF0000));
    OK(picket_select(host.world, PICKET_SELECT_ADD, &entity, 1));
    OK(host_set_camera(host.world, perspective));
    OK(picket_outliner_create(host.world, window_gl_function, &host.outliner));
    host.box = options.mesh;
    host.unit = entity;
    return host;
}

void close_host(Host *host) {
    picket_outliner_destroy(host->outliner);
    picket_world_destroy(host->world);
    host->gl->DeleteFramebuffers(2, host->framebuffers);
    host->gl->DeleteRenderbuffers(3, host->renderbuffers);
    assert_int_equal(host->gl->GetError(), GL_NO_ERROR);
}

int red_at(const Host *host, int offset) {
    const Gl *gl = host->gl;
    Color color;
    gl->Disable(GL_SCISSOR_TEST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, host->framebuffers[0]);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, host->framebuffers[1]);
    gl->BlitFramebuffer(0, 0, FRAME_WIDTH, FRAME_HEIGHT, 0, 0, FRAME_WIDTH, FRAME_HEIGHT,
                        GL_COLOR_BUFFER_BIT, GL_NEAREST);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, host->framebuffers[1]);
    gl->ReadPixels(LEFT + HOST_WIDTH / 2 + offset, BOTTOM + HOST_HEIGHT / 2, 1, 1, GL_RGBA,
                   GL_UNSIGNED_BYTE, &color);
    return color.r;
}

void assert_ring(const Host *host, int hidden_red) {
    const int wanted[][2] = {{-14, 0}, {-13, 255},       {-11, 255},       {-10, 0},
                             {9, 0},   {10, hidden_red}, {12, hidden_red}, {13, 0}};
    for (size_t i = 0; i < COUNT_OF(wanted); i++)
        assert_int_equal(red_at(host, wanted[i][0]), wanted[i][1]);
}

void wipe(const Host *host) {
    host->gl->BindFramebuffer(GL_FRAMEBUFFER, host->framebuffers[0]);
    host->gl->Disable(GL_SCISSOR_TEST);
    host->gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
}

PicketEntity add_box(const Host *host, float x, float z) {
    PicketEntityOptions options = host_entity(host->box, x, 0, z);
    PicketEntity entity = 0;
    OK(picket_entity_add(host->world, &options, &entity));
    return entity;
}
