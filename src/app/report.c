#include "app/report.h"

#include <stdio.h>

Status report(const Error *error) {
    fflush(stdout);
    fprintf(stderr, "%s\n", error->message);
    return error->status;
}
