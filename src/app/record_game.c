// `picket --record FILE --game PROGRAM`: the command around replay/record/game_recording.h.
#include "app/commands.h"
#include "app/report.h"

#include "replay/record/game_recording.h"

Status command_record_game(const Options *options) {
    Error error;
    return game_record(&options->game, options->record, &error) ? STATUS_OK : report(&error);
}
