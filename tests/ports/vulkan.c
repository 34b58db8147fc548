// Shows an overlay with the Vulkan lines of docs/overlays.md, and checks each pixel of several
// frames. Usage: vulkan VERTEX.spv FRAGMENT.spv
#include "vulkan_device.h"

#include <stdio.h>
#include <stdlib.h>

// From the manual.
void upload_overlay(VkCommandBuffer commands, const PicketImage *image, VkBuffer staging,
                    uint8_t *mapped, VkImage texture, bool is_new);
extern const VkPipelineColorBlendAttachmentState OVERLAY_BLEND;

static const uint8_t SKY[3] = {51, 102, 153};
static const VkRect2D WHOLE = {.extent = {HOST_WIDTH, HOST_HEIGHT}};

typedef struct {
    Gpu gpu;
    Texture overlay, target;
    Buffer staging, readback;
    VkDescriptorSet descriptors;
    VkPipelineLayout layout;
    VkPipeline pipeline;
} Renderer;

static void create_descriptors(Renderer *renderer) {
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
    VkDevice device = renderer->gpu.device;
    VkDescriptorSetLayout set_layout = NULL;
    VkDescriptorPool pool = NULL;
    VkDescriptorImageInfo image = {NULL, renderer->overlay.view,
                                   VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkSamplerCreateInfo sampler = {.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO};
    VK(vkCreateSampler(device, &sampler, NULL, &image.sampler));
    VkDescriptorSetLayoutCreateInfo bindings = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1,
        .pBindings =
            &(VkDescriptorSetLayoutBinding){0, type, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL}};
    VK(vkCreateDescriptorSetLayout(device, &bindings, NULL, &set_layout));
    VkDescriptorPoolCreateInfo sizes = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1,
                                        .poolSizeCount = 1,
                                        .pPoolSizes = &(VkDescriptorPoolSize){type, 1}};
    VK(vkCreateDescriptorPool(device, &sizes, NULL, &pool));
    VkDescriptorSetAllocateInfo set = {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL, pool,
                                       1, &set_layout};
    VK(vkAllocateDescriptorSets(device, &set, &renderer->descriptors));
    VkWriteDescriptorSet write = {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = renderer->descriptors, .descriptorCount = 1,
                                  .descriptorType = type, .pImageInfo = &image};
    vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
    VkPipelineLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .setLayoutCount = 1, .pSetLayouts = &set_layout};
    VK(vkCreatePipelineLayout(device, &layout, NULL, &renderer->layout));
}

static void create_pipeline(Renderer *renderer, char **shader_paths) {
    VkPipelineShaderStageCreateInfo stages[2];
    for (int i = 0; i < 2; i++)
        stages[i] = (VkPipelineShaderStageCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = i ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_VERTEX_BIT,
            .module = gpu_load_shader(&renderer->gpu, shader_paths[i]), .pName = "main"};
    VkPipelineRenderingCreateInfo formats = {VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                             .colorAttachmentCount = 1,
                                             .pColorAttachmentFormats = &(VkFormat){COLOR_FORMAT}};
    VkPipelineVertexInputStateCreateInfo input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
    VkPipelineInputAssemblyStateCreateInfo assembly = {
        VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    VkPipelineViewportStateCreateInfo viewport = {
        VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1,
        .pViewports = &(VkViewport){0, 0, HOST_WIDTH, HOST_HEIGHT, 0, 1}, .scissorCount = 1,
        .pScissors = &WHOLE};
    VkPipelineRasterizationStateCreateInfo raster = {
        VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
    VkPipelineMultisampleStateCreateInfo samples = {
        VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    VkPipelineColorBlendStateCreateInfo blend = {
        VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
        .pAttachments = &OVERLAY_BLEND};
    VkGraphicsPipelineCreateInfo pipeline = {VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                             &formats,
                                             .stageCount = 2,
                                             .pStages = stages,
                                             .pVertexInputState = &input,
                                             .pInputAssemblyState = &assembly,
                                             .pViewportState = &viewport,
                                             .pRasterizationState = &raster,
                                             .pMultisampleState = &samples,
                                             .pColorBlendState = &blend,
                                             .layout = renderer->layout};
    VK(vkCreateGraphicsPipelines(renderer->gpu.device, NULL, 1, &pipeline, NULL,
                                 &renderer->pipeline));
}

static void change_target_layout(const Renderer *renderer, VkImageLayout from, VkImageLayout to) {
    VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                    NULL,
                                    VK_ACCESS_MEMORY_WRITE_BIT,
                                    VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                    from,
                                    to,
                                    VK_QUEUE_FAMILY_IGNORED,
                                    VK_QUEUE_FAMILY_IGNORED,
                                    renderer->target.image,
                                    {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkCmdPipelineBarrier(renderer->gpu.commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1, &barrier);
}

static void draw_frame(const Renderer *renderer, const PicketImage *image, bool is_first) {
    VkCommandBuffer commands = renderer->gpu.commands;
    VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    VK(vkBeginCommandBuffer(commands, &begin));
    upload_overlay(commands, image, renderer->staging.buffer, renderer->staging.mapped,
                   renderer->overlay.image, is_first);
    change_target_layout(renderer, VK_IMAGE_LAYOUT_UNDEFINED,
                         VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL);
    VkRenderingAttachmentInfo color = {VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                       .imageView = renderer->target.view,
                                       .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                       .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    for (int i = 0; i < 4; i++)
        color.clearValue.color.float32[i] = i < 3 ? (float)SKY[i] / 255 : 1;
    vkCmdBeginRendering(commands,
                        &(VkRenderingInfo){VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = WHOLE,
                                           .layerCount = 1, .colorAttachmentCount = 1,
                                           .pColorAttachments = &color});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, renderer->layout, 0, 1,
                            &renderer->descriptors, 0, NULL);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
    change_target_layout(renderer, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                         VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(
        commands, renderer->target.image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
        renderer->readback.buffer, 1,
        &(VkBufferImageCopy){.imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
                             .imageExtent = {HOST_WIDTH, HOST_HEIGHT, 1}});
    VK(vkEndCommandBuffer(commands));
    VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1,
                           .pCommandBuffers = &commands};
    VK(vkQueueSubmit(renderer->gpu.queue, 1, &submit, NULL));
    VK(vkQueueWaitIdle(renderer->gpu.queue));
}

// The box is above the middle, so a picture that is upside down fails.
static void check_frame(const uint8_t *drawn, const PicketImage *image) {
    int painted = 0;
    for (size_t i = 0; i < (size_t)HOST_WIDTH * HOST_HEIGHT; i++) {
        const uint8_t *own = &image->pixels[4 * i];
        for (size_t channel = 0; channel < 3; channel++)
            assert_near(drawn[4 * i + channel],
                        (own[channel] * own[3] + SKY[channel] * (255 - own[3])) / 255.0, 1.5);
        assert_int_equal(drawn[4 * i + 3], 255);
        assert_true(!own[3] || i / HOST_WIDTH < HOST_HEIGHT / 2);
        painted += own[3] > 0;
    }
    assert_true(painted > 100);
}

int main(int count, char **arguments) {
    // Vulkan's: Y points down, and depth runs from 0 to 1.
    static const float projection[16] = {
        [0] = 1.25f, [5] = -1.66f, [10] = -1.05f, [11] = -1, [14] = -1.05f};
    assert_int_equal(count, 3);
    Renderer renderer = {.gpu = gpu_open()};
    renderer.overlay = gpu_create_texture(&renderer.gpu, VK_IMAGE_USAGE_SAMPLED_BIT |
                                                             VK_IMAGE_USAGE_TRANSFER_DST_BIT);
    renderer.target = gpu_create_texture(&renderer.gpu, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                                            VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    renderer.staging = gpu_create_buffer(&renderer.gpu);
    renderer.readback = gpu_create_buffer(&renderer.gpu);
    create_descriptors(&renderer);
    create_pipeline(&renderer, arguments + 1);

    PicketWorld *world = NULL;
    PicketOverlay *overlay = NULL;
    PicketMeshOptions box = host_box();
    PicketEntityOptions options = picket_entity_options();
    PicketEntity entity = 0;
    OK(picket_world_create(&world));
    OK(picket_mesh_create(world, &box, &options.mesh));
    OK(picket_entity_add(world, &options, &entity));
    OK(picket_world_set_clip_space(world, PICKET_CLIP_ZERO_TO_ONE | PICKET_CLIP_Y_DOWN));
    OK(picket_camera_set(world, host_entity(0, 0, 0, -9).matrix, projection, HOST_WIDTH,
                         HOST_HEIGHT));
    OK(picket_overlay_create(world, &overlay));
    picket_select_all(world);
    // Each odd frame is as the last, and has nothing to upload.
    for (int frame = 0; frame < 8; frame++) {
        PicketOutlineOptions style = picket_outline_options();
        PicketImage image;
        int step = frame / 2;
        style.style = step % 2 ? PICKET_STYLE_GLOW : PICKET_STYLE_CRISP;
        OK(picket_entity_move(world, entity,
                              host_entity(0, (float)(2 * step - 3), 2.5f, 0).matrix));
        OK(picket_overlay_begin(overlay, HOST_WIDTH, HOST_HEIGHT));
        OK(picket_overlay_draw(overlay, &style, NULL));
        OK(picket_overlay_end(overlay, &image));
        assert_int_equal(image.changed_count == 0, frame % 2);
        draw_frame(&renderer, &image, frame == 0);
        check_frame(renderer.readback.mapped, &image);
    }
    assert_int_equal(complaints, 0);
    picket_overlay_destroy(overlay);
    picket_world_destroy(world);
    puts("passed");
    return 0;
}
