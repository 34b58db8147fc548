// The pictures of one script's failure. Zeroed, there are none.
#pragma once

#include "text/text.h"

typedef enum { PICTURE_EXPECTED, PICTURE_ACTUAL, PICTURE_DIFFERENCE, PICTURE_ROLES } PictureRole;

typedef struct {
    char *paths[PICTURE_ROLES]; // each to free, or NULL
} FailurePictures;
