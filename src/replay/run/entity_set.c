#include "replay/run/entity_set.h"

#include "core/base/bits.h"
#include "replay/script/words.h"

#include <string.h>

enum { MAX_LISTED = 8 };

// Returns the set as a bitset by slot, for the caller to free, or NULL if memory runs out.
static uint64_t *bits_of(const EntitySet *entity_set) {
    uint64_t *bits = calloc(bits_words(entity_set->level->scene.count) + 1, sizeof *bits);
    for (size_t i = 0; bits && i < entity_set->count; i++)
        bits_add(bits, entity_set->slots[i]);
    return bits;
}

void entity_set_write(const EntitySet *entity_set, Text *line) {
    uint64_t *members = bits_of(entity_set);
    line->failed |= !members;
    for (Slot slot = 0; members && slot < entity_set->level->scene.count; slot++)
        if (bits_has(members, slot))
            word_add(line, level_name_of(entity_set->level, slot));
    text_add(line, entity_set->count ? "" : " none");
    free(members);
}

// Sums each name's FNV-1a hash, after a final mix so that names which differ by a digit do not
// cancel.
uint64_t entity_set_digest(const EntitySet *entity_set) {
    uint64_t sum = 0;
    for (size_t i = 0; i < entity_set->count; i++) {
        uint64_t hash = 0xCBF29CE484222325u;
        for (const char *at = level_name_of(entity_set->level, entity_set->slots[i]); *at; at++)
            hash = (hash ^ (unsigned char)*at) * 0x100000001B3u;
        hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15u;
        sum += hash ^ hash >> 29;
    }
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

void entity_set_compare(const EntitySet *entity_set, const char *const *names, size_t count,
                        Text *difference) {
    const Level *level = entity_set->level;
    uint64_t *members = bits_of(entity_set), *named = bits_of(&(EntitySet){.level = level});
    Listing missing = {difference, "missing", 0}, extra = {difference, "extra", 0};
    difference->failed |= !members || !named;
    count = count == 1 && strcmp(names[0], "none") == 0 ? 0 : count;
    for (size_t i = 0; members && named && i < count; i++) {
        Slot slot = names_find(&level->names, names[i]);
        if (slot == NO_NAME || !bits_has(members, slot))
            list_name(&missing, names[i]);
        else
            bits_add(named, slot);
    }
    end_list(&missing);
    for (Slot slot = 0; members && named && slot < level->scene.count; slot++)
        if (bits_has(members, slot) && !bits_has(named, slot))
            list_name(&extra, level_name_of(level, slot));
    end_list(&extra);
    free(members);
    free(named);
}
