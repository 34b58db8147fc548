#include "replay/run/suite.h"

#include "model/path.h"
#include "text/names.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#define SCRIPT_ENDING ".replay"

// Leaves room in a file name for the line and the ending.
enum { LONGEST_LABEL = 180 };

// Returns a label to free. A path that is too long keeps its end, cut between UTF-8 characters.
static char *label_for(const char *path) {
    size_t length =
        strlen(path) - (string_ends_with(path, SCRIPT_ENDING) ? strlen(SCRIPT_ENDING) : 0);
    size_t start = length - MIN(length, LONGEST_LABEL);
    while (start < length && (path[start] & 0xC0) == 0x80)
        start++;
    char *label = strndup(path + start, length - start);
    for (char *slash = label; slash && (slash = strpbrk(slash, "/\\"));)
        *slash = '_';
    return label;
}

static ScriptResult *add_script(Suite *suite, const char *path, const char *within) {
    ScriptResult result = {.path = strdup(path), .label = label_for(within)};
    if (result.path && result.label && ARRAY_PUSH(suite, result))
        return &suite->items[suite->count - 1];
    free(result.path);
    free(result.label);
    return NULL;
}

void script_result_fail(ScriptResult *result, const Error *error) {
    result->status = error->status;
    result->message = strdup(error->message);
}

static bool add_bad_folder(Suite *suite, const char *path, const char *cause) {
    Error error;
    error_set(&error, STATUS_BAD_INPUT, "%s: %s", path, cause);
    ScriptResult *result = add_script(suite, path, "");
    if (result)
        script_result_fail(result, &error);
    return result != NULL;
}

// Links to folders are not followed, since they can form a loop.
static bool add_folder(Suite *suite, const char *folder, size_t root_length) {
    DIR *entries = opendir(folder);
    if (!entries)
        return add_bad_folder(suite, folder, strerror(errno));
    bool added = true;
    for (struct dirent *entry; added && (entry = readdir(entries));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        char *path = string_printf("%s%s%s", folder, string_ends_with(folder, "/") ? "" : "/",
                                   entry->d_name);
        struct stat status;
        if (path && lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            added = add_folder(suite, path, root_length);
        else if (path && string_ends_with(path, SCRIPT_ENDING))
            added =
                add_script(suite, path, path + root_length + (path[root_length] == '/')) != NULL;
        added = added && path;
        free(path);
    }
    closedir(entries);
    return added;
}

static int by_path(const void *a, const void *b) {
    return strcmp(((const ScriptResult *)a)->path, ((const ScriptResult *)b)->path);
}

bool suite_add(Suite *suite, const char *path) {
    if (!path_is_folder(path))
        return add_script(suite, path, path_file_name(path)) != NULL;
    size_t first = suite->count;
    if (!add_folder(suite, path, strlen(path)))
        return false;
    if (suite->count == first)
        return add_bad_folder(suite, path, "there is no *" SCRIPT_ENDING " file in this folder");
    qsort(suite->items + first, suite->count - first, sizeof *suite->items, by_path);
    return true;
}

static bool relabel(ScriptResult *result, Names *taken, Error *error) {
    char *whole = label_for(result->path + strspn(result->path, "./"));
    char *label = whole ? strdup(whole) : NULL;
    for (int number = 2; label && names_find(taken, label) != NO_NAME; number++) {
        free(label);
        label = string_printf("%s_%d", whole, number);
    }
    free(whole);
    if (!label)
        return fail_memory(error);
    free(result->label);
    result->label = label;
    return names_add(taken, label, error);
}

bool suite_make_labels_unique(Suite *suite, Error *error) {
    Names taken = {0}, shared = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < suite->count; i++) {
        const char *label = suite->items[i].label;
        Names *list = names_find(&taken, label) == NO_NAME ? &taken : &shared;
        ok = names_find(list, label) != NO_NAME || names_add(list, label, error);
    }
    for (size_t i = 0; ok && i < suite->count; i++)
        if (names_find(&shared, suite->items[i].label) != NO_NAME)
            ok = relabel(&suite->items[i], &taken, error);
    names_free(&taken);
    names_free(&shared);
    return ok;
}

const char *script_result_verdict(const ScriptResult *result) {
    if (result->status == STATUS_OK)
        return "PASS";
    return result->status == STATUS_FAILED ? "FAIL" : "ERROR";
}

void suite_free(Suite *suite) {
    for (size_t i = 0; i < suite->count; i++) {
        free(suite->items[i].path);
        free(suite->items[i].label);
        free(suite->items[i].message);
        for (int role = 0; role < PICTURE_ROLES; role++)
            free(suite->items[i].pictures.paths[role]);
    }
    ARRAY_FREE(suite);
}
