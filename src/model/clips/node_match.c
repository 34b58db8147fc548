#include "model/clips/node_match.h"

#include "text/names.h"

#include <string.h>

typedef enum {
    SPELLING_EXACT,
    SPELLING_PLAIN, // no namespace, case or punctuation: mixamorig:Left_Arm is leftarm
    SPELLING_BARE   // nor what most of the file's names have, as Armature_ or a last _12
} Spelling;

// One of the two files.
typedef struct {
    const Model *model;
    const char *prefix;   // the start of one of its names
    size_t prefix_length; // with its '_'; 0 unless most names begin with it
    bool is_numbered;     // most names end in '_' and digits
} Side;

static const char *name_of(const Side *side, size_t node) {
    const Skeleton *skeleton = side->model->skeleton;
    return skeleton_name(skeleton, skeleton->nodes.items[node].name);
}

// Some tools drop the colon from Mixamo's namespace.
static const char *skip_namespace(const char *name) {
    for (const char *mark; (mark = strpbrk(name, ":|")) && mark[1];)
        name = mark + 1;
    if (!string_starts_with(name, "mixamorig"))
        return name;
    name += strlen("mixamorig");
    return name + strspn(name, "0123456789");
}

static size_t length_without_number(const char *name) {
    const char *mark = strrchr(name, '_');
    bool is_number = mark && mark[1] && !mark[1 + strspn(mark + 1, "0123456789")];
    return is_number ? (size_t)(mark - name) : strlen(name);
}

// The prefix is chosen by Boyer and Moore's majority vote, and then counted.
static Side side_of(const Model *model) {
    Side side = {.model = model, .prefix = ""};
    size_t count = model->contents.count, lead = 0, named = 0, prefixed = 0, numbered = 0;
    for (size_t i = 0; i < count; i++) {
        const char *name = name_of(&side, i);
        if (!strchr(name, '_'))
            continue;
        if (!lead) {
            side.prefix = name;
            side.prefix_length = strcspn(name, "_") + 1;
        }
        lead = strncmp(name, side.prefix, side.prefix_length) == 0 ? lead + 1 : lead - 1;
    }
    for (size_t i = 0; i < count; i++) {
        const char *name = name_of(&side, i);
        named += name[0] != '\0';
        prefixed += name[0] && strncmp(name, side.prefix, side.prefix_length) == 0;
        numbered += length_without_number(name) < strlen(name);
    }
    if (prefixed < 2 || 2 * prefixed < named)
        side.prefix_length = 0;
    side.is_numbered = numbered >= 2 && 2 * numbered >= named;
    return side;
}

static Line spell(const Side *side, size_t node, Spelling spelling) {
    const char *name = name_of(side, node);
    if (spelling == SPELLING_EXACT)
        return line_format("%s", name);
    if (spelling == SPELLING_BARE && strncmp(name, side->prefix, side->prefix_length) == 0)
        name += side->prefix_length;
    name = skip_namespace(name);
    size_t length =
        spelling == SPELLING_BARE && side->is_numbered ? length_without_number(name) : strlen(name);
    Line key;
    size_t kept = 0;
    for (size_t i = 0; i < length && kept + 1 < sizeof key.text; i++)
        if (!strchr(" _.-", name[i]))
            key.text[kept++] = ascii_lower(name[i]);
    key.text[kept] = '\0';
    return key;
}

typedef struct {
    Side model, file;
    uint32_t *sources;
    // The rest are by the file's node, or by key.
    bool *is_taken;
    uint32_t *first_with_key, *next_with_key; // queues of the free nodes that share each key
} Matcher;

// Nodes that share a name are paired in their order, but those with a mesh last: a bone and the
// mesh on it often do.
static bool queue_free_nodes(Matcher *matcher, Spelling spelling, Names *keys, Error *error) {
    const Model *file = matcher->file.model;
    for (int has_mesh = 1; has_mesh >= 0; has_mesh--) {
        for (size_t i = file->contents.count; i--;) {
            if (matcher->is_taken[i] || (file->contents.items[i].primitives.count > 0) != has_mesh)
                continue;
            Line key = spell(&matcher->file, i, spelling);
            size_t known = keys->starts.count;
            uint32_t index = 0;
            if (!key.text[0])
                continue;
            if (!names_intern(keys, key.text, &index, error))
                return false;
            matcher->next_with_key[i] = index < known ? matcher->first_with_key[index] : NO_INDEX;
            matcher->first_with_key[index] = (uint32_t)i;
        }
    }
    return true;
}

static void take_from_queues(Matcher *matcher, Spelling spelling, const Names *keys) {
    const Model *model = matcher->model.model;
    for (int has_mesh = 0; has_mesh <= 1; has_mesh++) {
        for (size_t i = 0; i < model->contents.count; i++) {
            if (matcher->sources[i] != NO_INDEX ||
                (model->contents.items[i].primitives.count > 0) != has_mesh)
                continue;
            uint32_t key = names_find(keys, spell(&matcher->model, i, spelling).text);
            uint32_t source = key == NO_NAME ? NO_INDEX : matcher->first_with_key[key];
            if (source == NO_INDEX)
                continue;
            matcher->first_with_key[key] = matcher->next_with_key[source];
            matcher->is_taken[source] = true;
            matcher->sources[i] = source;
        }
    }
}

bool node_match(const Model *model, const Model *file, uint32_t *sources, Error *error) {
    static const Spelling rounds[][2] = {{SPELLING_EXACT, SPELLING_EXACT},
                                         {SPELLING_PLAIN, SPELLING_PLAIN},
                                         {SPELLING_PLAIN, SPELLING_BARE},
                                         {SPELLING_BARE, SPELLING_PLAIN},
                                         {SPELLING_BARE, SPELLING_BARE}};
    size_t count = file->contents.count;
    Matcher matcher = {side_of(model), side_of(file), sources,
                       .is_taken = calloc(count + 1, sizeof(bool))};
    bool matched = (matcher.is_taken && BLOCK_RESIZE(matcher.first_with_key, count) &&
                    BLOCK_RESIZE(matcher.next_with_key, count)) ||
                   fail_memory(error);
    for (size_t i = 0; i < model->contents.count; i++)
        sources[i] = NO_INDEX;
    for (size_t i = 0; matched && i < COUNT_OF(rounds); i++) {
        Names keys = {0};
        matched = queue_free_nodes(&matcher, rounds[i][1], &keys, error);
        if (matched)
            take_from_queues(&matcher, rounds[i][0], &keys);
        names_free(&keys);
    }
    free(matcher.is_taken);
    free(matcher.first_with_key);
    free(matcher.next_with_key);
    return matched;
}
