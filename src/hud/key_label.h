// Names an action's keys as the player's keyboard shows them, such as "Ctrl+A".
#pragma once

#include "input/actions.h"

#include <stddef.h>

enum { KEY_LABEL_BYTES = 48 };

// A callback that gives the text printed on a key, since only the window knows the layout.
typedef struct {
    void (*name)(const void *context, Key key, char *label, size_t size);
    const void *context;
} KeyNames;

// Writes the action's first chord to `label`, or an empty string if it has none.
void key_label(KeyNames names, const Bindings *bindings, Action action, char *label, size_t size);
