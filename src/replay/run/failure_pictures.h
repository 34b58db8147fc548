// The paths of the images that illustrate one script's failure, for the HTML report. A zeroed
// FailurePictures has none.
#pragma once

#include "text/text.h"

typedef enum { PICTURE_EXPECTED, PICTURE_ACTUAL, PICTURE_DIFFERENCE, PICTURE_ROLES } PictureRole;

typedef struct {
    char *paths[PICTURE_ROLES]; // owned; NULL where there is no such image
} FailurePictures;
