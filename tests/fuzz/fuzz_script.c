// Any bytes as a script. Every line that reads must also be written back to the same words.
#include "replay/script/script.h"
#include "text/encoding.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_round_trip(const Words *read) {
    Text line = {0};
    Words again = {0};
    Error error;
    for (size_t i = 0; i < read->list.count; i++)
        word_add(&line, read->list.items[i]);
    const char *cursor = text_string(&line);
    if (!words_read_line(&again, &cursor, &error) || again.list.count != read->list.count)
        abort();
    for (size_t i = 0; i < read->list.count; i++)
        if (strcmp(again.list.items[i], read->list.items[i]) != 0)
            abort();
    words_free(&again);
    text_free(&line);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text = {0};
    Error error;
    text_add_bytes(&text, data, size);
    if (text_decode("a.replay", &text, &error)) {
        Script script = script_start("a.replay", text_string(&text));
        for (Command command;
             script_next(&script, &command, &error) && command.type != COMMAND_END;)
            check_round_trip(&script.words);
        script_free(&script);
    }
    text_free(&text);
    return 0;
}
