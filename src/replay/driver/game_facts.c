#include "replay/driver/game_facts.h"

#include "replay/script/fact_syntax.h"
#include "text/suggest.h"

#include <string.h>

static bool report_unknown(GameProcess *process, const char *name, Error *error) {
    Message all = {.type = MESSAGE_ALL_NAMES};
    if (!game_process_ask(process, &all, NULL, error))
        return false;
    Suggestion suggestion = {.typed = name};
    const char *names = game_process_reply_text(process);
    for (const char *each = names; each < names + all.length; each += strlen(each) + 1)
        suggestion_offer(&suggestion, each);
    suggestion_report(&suggestion, "entity", error);
    error->status = STATUS_FAILED;
    return false;
}

// A missing world is a failure and not an error, since `wait until` may be waiting for a level.
static bool ask_world(GameProcess *process, Message *message, const char *name, Error *error) {
    if (!game_process_ask(process, message, name, error))
        return false;
    switch (message->type) {
    case MESSAGE_NO_WORLD:
        return FAIL(error, STATUS_FAILED,
                    "the game has no world exposed, which names, places and "
                    "this fact need; it must call picket_world_expose");
    case MESSAGE_UNKNOWN_NAME: return report_unknown(process, name, error);
    case MESSAGE_ERROR:
        return FAIL(error, STATUS_FAILED, "the game's world cannot answer: %s",
                    game_process_reply_text(process));
    default: return true;
    }
}

bool game_check_name(GameProcess *process, const char *name, Error *error) {
    return ask_world(process, &(Message){.type = MESSAGE_DESCRIBE}, name, error);
}

bool game_list_names(GameProcess *process, Names *names, Error *error) {
    Message all = {.type = MESSAGE_ALL_NAMES};
    if (!ask_world(process, &all, NULL, error))
        return false;
    const char *first = game_process_reply_text(process);
    for (const char *each = first; each < first + all.length; each += strlen(each) + 1)
        if (!names_intern(names, each, NULL, error))
            return false;
    return true;
}

bool game_locate(GameProcess *process, const GestureTarget *target, Point *point, Error *error) {
    *point = target->point;
    if (target->type == TARGET_POINT)
        return true;
    bool is_name = target->type == TARGET_NAME;
    Message message = {is_name ? MESSAGE_LOCATE_NAME : MESSAGE_LOCATE_PLACE,
                       .position = target->place};
    if (!ask_world(process, &message, target->name, error))
        return false;
    *point = message.event.point;
    if (message.type != MESSAGE_HIDDEN)
        return true;
    if (!is_name)
        return FAIL(error, STATUS_FAILED, "the place %g %g %g is out of view", target->place.x,
                    target->place.y, target->place.z);
    if (message.length)
        return FAIL(error, STATUS_FAILED, "'%.200s' does not show: '%.200s' is in the way",
                    target->name, game_process_reply_text(process));
    return FAIL(
        error, STATUS_FAILED,
        "'%.200s' does not show: it is out of view, invisible, or too small to cover a point",
        target->name);
}

static bool read_pixel(GameProcess *process, Point point, Color *color, Error *error) {
    Image *frame = game_process_frame(process, error);
    if (!frame)
        return false;
    double x = floor(point.x + 0.5), y = floor(point.y + 0.5);
    bool is_inside = x >= 0 && x < frame->width && y >= 0 && y < frame->height;
    if (is_inside)
        *color = image_at(frame, (int)x, (int)y);
    else
        error_set(error, STATUS_FAILED, "the point %g %g is outside the window of %d by %d",
                  point.x, point.y, frame->width, frame->height);
    image_release(frame);
    return is_inside;
}

static bool list_selected(GameProcess *process, FactValue *value, Error *error) {
    Message message = {.type = MESSAGE_SELECTED};
    if (!ask_world(process, &message, NULL, error))
        return false;
    const char *names = game_process_reply_text(process);
    for (const char *each = names; each < names + message.length; each += strlen(each) + 1)
        if (!ARRAY_PUSH(&value->names, each))
            return fail_memory(error);
    value->number = (int)value->names.count;
    return true;
}

static bool measure_world(GameProcess *process, MessageType type, const Command *command,
                          FactValue *value, Error *error) {
    Message message = {type, .event.point = command->event.point};
    if (!ask_world(process, &message, type == MESSAGE_DESCRIBE ? command->name : NULL, error))
        return false;
    bool has_name = message.length && (type != MESSAGE_HOVER || message.is_selectable);
    *value = (FactValue){.name = has_name ? game_process_reply_text(process) : "none",
                         .position = message.position,
                         .forward = message.forward,
                         .width = message.width,
                         .is_selectable = message.is_selectable};
    return true;
}

static void find_output(GameProcess *process, const Command *command, FactValue *value) {
    GameOutput *output = &process->output;
    process->unread_tail = game_output_tail(output, output->unread);
    value->name = process->unread_tail.text;
    value->number = game_output_find(output, command->value, !command->is_negated);
}

bool game_measure(GameProcess *process, const Command *command, FactValue *value, Error *error) {
    switch (command->fact) {
    case FACT_SELECTED:
    case FACT_COUNT:
    case FACT_DIGEST: return list_selected(process, value, error);
    case FACT_HOVER: return measure_world(process, MESSAGE_HOVER, command, value, error);
    case FACT_PICK: return measure_world(process, MESSAGE_PICK, command, value, error);
    case FACT_HEADING:
    case FACT_POSITION: return measure_world(process, MESSAGE_DESCRIBE, command, value, error);
    case FACT_CAMERA: return measure_world(process, MESSAGE_CAMERA, command, value, error);
    case FACT_PIXEL: return read_pixel(process, command->event.point, &value->color, error);
    case FACT_OUTPUT: find_output(process, command, value); return true;
    default:
        return FAIL_INPUT(error, "only Picket's own scenes have the fact '%s'",
                          fact_name(command->fact));
    }
}
