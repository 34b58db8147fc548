// The least Vulkan that a host would have: a device under the validation layer, with buffers and
// images.
#pragma once

#include "../support/host.h"

#include <vulkan/vulkan.h>

#define VK(call) assert_int_equal(call, VK_SUCCESS)
#define COLOR_FORMAT VK_FORMAT_R8G8B8A8_UNORM

typedef struct {
    VkPhysicalDevice physical;
    VkDevice device;
    VkQueue queue;
    VkCommandBuffer commands;
} Gpu;

typedef struct {
    VkBuffer buffer;
    uint8_t *mapped;
} Buffer;

typedef struct {
    VkImage image;
    VkImageView view;
} Texture;

// The validation layer's warnings and errors so far, each of which is printed.
extern int complaints;

Gpu gpu_open(void);
// Both hold HOST_WIDTH by HOST_HEIGHT pixels.
Buffer gpu_create_buffer(const Gpu *gpu);
Texture gpu_create_texture(const Gpu *gpu, VkImageUsageFlags usage);
VkShaderModule gpu_load_shader(const Gpu *gpu, const char *path);
