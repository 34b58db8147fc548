// The sandbox for file decoders: a forked child process with limits on its memory and time. A
// damaged file may crash the decoder, hang it or exhaust its memory, and the user gets only an
// error message. The child keeps the user's access to files, so this is not a security boundary.
// A model that does come back is checked before use; see model_validate.h.
#pragma once

#include "model/load_listener.h"
#include "text/text.h"

// Runs in the child: decodes the file at `path` into `output`, or fails with an error.
typedef bool SandboxedWork(const char *path, Text *output, Error *error);

// Runs `work` in a child, waits for it, and appends its output to `output`. Errors name the file.
// After a failure `output` holds nothing of use, but must still be freed.
bool sandbox_run(SandboxedWork *work, const char *path, const LoadListener *listener, Text *output,
                 Error *error);
// Raises the child's limits by `bytes` of address space and `seconds` of processor time. The work
// calls this as it learns how large its input is. Outside a child it does nothing.
void sandbox_allow(double bytes, double seconds);

// A cursor over a child's output, which is not to be trusted.
typedef struct {
    const char *at;
    size_t left;        // in bytes
    bool out_of_memory; // the code that unpacks sets this if an allocation fails
} Unpacker;

// Sets the error after a failure to unpack: out of memory, or else that the `what` ("model" or
// "image") at `path` is damaged.
void unpack_report(const Unpacker *unpacker, const char *path, const char *what, Error *error);

// Copies out `count` items of `size` bytes. Returns false, and reads nothing, if too few are left.
bool unpack(Unpacker *unpacker, void *into, size_t count, size_t size);
