// An action's keys, as the player's keyboard shows them.
#pragma once

#include "input/actions.h"

#include <stddef.h>

enum { KEY_LABEL_BYTES = 48 };

// What is printed on a key. Only the window knows.
typedef struct {
    void (*name)(const void *context, Key key, char *label, size_t size);
    const void *context;
} KeyNames;

// Its first chord; empty if it has none.
void key_label(KeyNames names, const Bindings *bindings, Action action, char *label, size_t size);
