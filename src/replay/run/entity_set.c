#include "replay/run/entity_set.h"

#include "text/names.h"

#include <string.h>

enum { MAX_LISTED = 8 };

void entity_set_write(const NameArray *members, Text *line) {
    for (size_t i = 0; i < members->count; i++)
        word_add(line, members->items[i]);
    text_add(line, members->count ? "" : " none");
}

// FNV-1a, with a final mix so that names which differ by a digit do not cancel in a sum.
uint64_t name_digest(const char *name) {
    uint64_t hash = 0xCBF29CE484222325u;
    for (const char *at = name; *at; at++)
        hash = (hash ^ (unsigned char)*at) * 0x100000001B3u;
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15u;
    return hash ^ hash >> 29;
}

uint64_t entity_set_digest(const NameArray *members) {
    uint64_t sum = 0;
    for (size_t i = 0; i < members->count; i++)
        sum += name_digest(members->items[i]);
    return sum;
}

typedef struct {
    Text *text;
    const char *heading;
    size_t count;
} Listing;

static void list_name(Listing *listing, const char *name) {
    if (!listing->count)
        text_printf(listing->text, "; %s:", listing->heading);
    if (listing->count++ < MAX_LISTED)
        word_add(listing->text, line_format("%.60s", name).text);
}

static void end_list(const Listing *listing) {
    if (listing->count > MAX_LISTED)
        text_printf(listing->text, " and %zu more", listing->count - MAX_LISTED);
}

static void list_absent(Listing listing, const Names *names, const Names *others) {
    for (uint32_t i = 0; i < names->starts.count; i++)
        if (names_find(others, names_get(names, i)) == NO_NAME)
            list_name(&listing, names_get(names, i));
    end_list(&listing);
}

void entity_set_compare(const NameArray *members, const Names *names, Text *difference) {
    Names found = {0}, none = {0};
    Error unused;
    for (size_t i = 0; i < members->count && !difference->failed; i++)
        difference->failed = !names_intern(&found, members->items[i], NULL, &unused);
    if (names->starts.count == 1 && strcmp(names_get(names, 0), "none") == 0)
        names = &none;
    list_absent((Listing){difference, "missing", 0}, names, &found);
    list_absent((Listing){difference, "extra", 0}, &found, names);
    names_free(&found);
}
