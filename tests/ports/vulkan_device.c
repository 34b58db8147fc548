#include "vulkan_device.h"

#include <stdio.h>

int complaints;

static VkBool32 complain(__attribute__((unused)) VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                         __attribute__((unused)) VkDebugUtilsMessageTypeFlagsEXT type,
                         const VkDebugUtilsMessengerCallbackDataEXT *data,
                         __attribute__((unused)) void *context) {
    puts(data->pMessage);
    complaints++;
    return VK_FALSE;
}

static VkInstance create_instance(void) {
    const VkValidationFeatureEnableEXT synchronization =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    VkValidationFeaturesEXT features = {VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                        .enabledValidationFeatureCount = 1,
                                        .pEnabledValidationFeatures = &synchronization};
    VkInstanceCreateInfo info = {
        VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        &features,
        .pApplicationInfo = &(VkApplicationInfo){VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = (const char *[]){"VK_LAYER_KHRONOS_validation"},
        .enabledExtensionCount = 2,
        .ppEnabledExtensionNames = (const char *[]){VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                                    VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME}};
    VkDebugUtilsMessengerCreateInfoEXT listener = {
        VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, .pfnUserCallback = complain};
    VkInstance instance = NULL;
    VK(vkCreateInstance(&info, NULL, &instance));
    PFN_vkCreateDebugUtilsMessengerEXT create_messenger =
        (PFN_vkCreateDebugUtilsMessengerEXT)vkGetInstanceProcAddr(instance,
                                                                  "vkCreateDebugUtilsMessengerEXT");
    VK(create_messenger(instance, &listener, NULL, &(VkDebugUtilsMessengerEXT){0}));
    return instance;
}

// Mesa's software driver has one queue family and one kind of memory.
Gpu gpu_open(void) {
    Gpu gpu = {0};
    VkCommandPool pool = NULL;
    assert_true(vkEnumeratePhysicalDevices(create_instance(), &(uint32_t){1}, &gpu.physical) >= 0 &&
                gpu.physical);
    VkPhysicalDeviceVulkan13Features features = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .dynamicRendering = VK_TRUE};
    VkDeviceQueueCreateInfo queue = {VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1,
                                     .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device = {VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, &features,
                                 .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue};
    VK(vkCreateDevice(gpu.physical, &device, NULL, &gpu.device));
    vkGetDeviceQueue(gpu.device, 0, 0, &gpu.queue);
    VkCommandPoolCreateInfo pool_info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                         .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT};
    VK(vkCreateCommandPool(gpu.device, &pool_info, NULL, &pool));
    VkCommandBufferAllocateInfo commands = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                            .commandPool = pool, .commandBufferCount = 1};
    VK(vkAllocateCommandBuffers(gpu.device, &commands, &gpu.commands));
    return gpu;
}

static VkDeviceMemory allocate(const Gpu *gpu, VkMemoryRequirements needs) {
    VkDeviceMemory memory = NULL;
    VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                 .allocationSize = needs.size};
    VK(vkAllocateMemory(gpu->device, &info, NULL, &memory));
    return memory;
}

Buffer gpu_create_buffer(const Gpu *gpu) {
    Buffer made = {0};
    VkMemoryRequirements needs;
    void *mapped = NULL;
    VkBufferCreateInfo info = {
        VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 4ul * HOST_WIDTH * HOST_HEIGHT,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    VK(vkCreateBuffer(gpu->device, &info, NULL, &made.buffer));
    vkGetBufferMemoryRequirements(gpu->device, made.buffer, &needs);
    VkDeviceMemory memory = allocate(gpu, needs);
    VK(vkBindBufferMemory(gpu->device, made.buffer, memory, 0));
    VK(vkMapMemory(gpu->device, memory, 0, VK_WHOLE_SIZE, 0, &mapped));
    made.mapped = mapped;
    return made;
}

Texture gpu_create_texture(const Gpu *gpu, VkImageUsageFlags usage) {
    Texture made = {0};
    VkMemoryRequirements needs;
    VkImageCreateInfo image = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                               .imageType = VK_IMAGE_TYPE_2D,
                               .format = COLOR_FORMAT,
                               .extent = {HOST_WIDTH, HOST_HEIGHT, 1},
                               .mipLevels = 1,
                               .arrayLayers = 1,
                               .samples = VK_SAMPLE_COUNT_1_BIT,
                               .usage = usage};
    VK(vkCreateImage(gpu->device, &image, NULL, &made.image));
    vkGetImageMemoryRequirements(gpu->device, made.image, &needs);
    VK(vkBindImageMemory(gpu->device, made.image, allocate(gpu, needs), 0));
    VkImageViewCreateInfo view = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = made.image,
                                  .viewType = VK_IMAGE_VIEW_TYPE_2D, .format = COLOR_FORMAT,
                                  .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    VK(vkCreateImageView(gpu->device, &view, NULL, &made.view));
    return made;
}

VkShaderModule gpu_load_shader(const Gpu *gpu, const char *path) {
    static uint32_t words[4096];
    VkShaderModule shader = NULL;
    FILE *file = fopen(path, "rb");
    assert_true(file != NULL);
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = fread(words, 1, sizeof words, file),
                                     .pCode = words};
    fclose(file);
    VK(vkCreateShaderModule(gpu->device, &info, NULL, &shader));
    return shader;
}
