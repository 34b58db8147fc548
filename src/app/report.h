// Reports an error to the user.
#pragma once

#include "core/base/error.h"

// Prints the message on stderr, after anything waiting on stdout, and returns its status.
Status report(const Error *error);
