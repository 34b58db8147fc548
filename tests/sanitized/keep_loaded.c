// Linked into the sanitized builds. If the GL driver were unloaded before the leak check, all that
// it holds would count as leaked, and by no library that leaks.txt could name.
#include <dlfcn.h>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
__attribute__((visibility("default"))) int dlclose(void *library) {
    (void)library;
    return 0;
}
