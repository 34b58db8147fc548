// Runs a decoder in a child process with limits on its memory and time, so that a damaged file can
// crash it, hang it or bloat it and still give only a message.
#pragma once

#include "model/load_listener.h"
#include "text/text.h"

typedef bool SandboxedWork(const char *path, Text *output, Error *error);

// Errors name the file.
bool sandbox_run(SandboxedWork *work, const char *path, const LoadListener *listener, Text *output,
                 Error *error);
// For the work to call as it learns how large its input is. Outside a child it does nothing.
void sandbox_allow(double bytes, double seconds);

// Reads a child's output, which is not to be trusted.
typedef struct {
    const char *at;
    size_t left;
    bool out_of_memory; // for whoever unpacks to set
} Unpacker;

// Why unpacking the `what` of that file failed.
void unpack_report(const Unpacker *unpacker, const char *path, const char *what, Error *error);

bool unpack(Unpacker *unpacker, void *into, size_t count, size_t size);
