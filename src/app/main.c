// The program's entry point: parses the command line and runs one command.
#include "app/commands.h"
#include "app/report.h"
#include "library/picket.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

static Status run(const Options *options) {
    switch (options->mode) {
    case MODE_PLAY:
        return options->game.arguments ? command_record_game(options) : command_play(options);
    case MODE_REPLAY: return command_replay(options);
    case MODE_CHECK: return command_check(options);
    case MODE_TIDY: return command_tidy(options);
    case MODE_HELP: fputs(USAGE, stdout); break;
    case MODE_VERSION: puts("picket " PICKET_VERSION); break;
    }
    return STATUS_OK;
}

int main(int count, char **arguments) {
    // Exceeding the file size limit then makes write fail, and is reported like a full disk.
    signal(SIGXFSZ, SIG_IGN);
    Options options;
    Error error;
    Status status = STATUS_OK;
    if (options_parse(&options, count, arguments, &error)) {
        status = run(&options);
    } else {
        error_prepend(&error, "picket: ");
        status = report(&error);
        fputs("'picket --help' shows the usage.\n", stderr);
    }
    options_free(&options);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set(&error, STATUS_SYSTEM, "picket: cannot write the output: %s", strerror(errno));
        status = report(&error);
    }
    return (int)status;
}
