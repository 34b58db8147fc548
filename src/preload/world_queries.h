// Answers a script's questions about the libpicket world that the game has exposed.
#pragma once

#include "preload/protocol.h"

// Sends the reply to one of the requests from MESSAGE_DESCRIBE to MESSAGE_CAMERA.
void world_answer(const Message *request, const char *name);
