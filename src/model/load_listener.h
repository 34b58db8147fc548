// Callbacks for the progress and the warnings of a load. Any may be NULL.
#pragma once

typedef struct {
    // Called often. `share` runs from 0 to 1, or is negative if the progress is unknown.
    void (*progress)(void *context, const char *path, double share);
    void (*warning)(void *context, const char *message);
    // Gets the warnings about what loads just as it did in release 1.1, which did not warn of it.
    // If it is NULL, `warning` gets them.
    void (*advice)(void *context, const char *message);
    void *progress_context, *warning_context;
} LoadListener;

static inline void listener_progress(const LoadListener *listener, const char *path, double share) {
    if (listener->progress)
        listener->progress(listener->progress_context, path, share);
}

static inline void listener_warning(const LoadListener *listener, const char *message) {
    if (listener->warning)
        listener->warning(listener->warning_context, message);
}

static inline void listener_advice(const LoadListener *listener, const char *message) {
    if (listener->advice)
        listener->advice(listener->warning_context, message);
    else
        listener_warning(listener, message);
}
