// The Driver for Picket's own scenes: it runs a Stage, and draws only the frames that are read.
#pragma once

#include "replay/run/driver.h"
#include "replay/run/run_options.h"
#include "replay/run/version_warning.h"

// Set the first two members, which are borrowed, and zero the rest.
typedef struct {
    Stage *stage;
    const RunOptions *options;
    const Script *script;  // during a command
    bool frame_is_current; // nothing has changed since the last frame was drawn
    VersionWarning version_warning;
} SceneDriver;

Driver scene_driver(SceneDriver *scene);
// A Driver that serves only to measure facts that need no frame, until the end of the block.
#define STAGE_FACTS(measured) scene_driver(&(SceneDriver){.stage = (measured)})
