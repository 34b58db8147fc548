// What driving costs a game: the example skirmish, off screen, under `picket replay` and alone.
#include "bench.h"

#include "files/output_file.h"
#include "model/path.h"

#include <SDL.h>
#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { FRAMES = 600, IDLE_TICKS = 36000, IDLE_SLEEP_MILLISECONDS = 5 };

// A program and its arguments, which is run to its end.
typedef struct {
    char *arguments[8];
} Run;

static void run(void *context, int round) {
    (void)round;
    char **arguments = ((Run *)context)->arguments;
    int status = 1;
    pid_t child = fork();
    if (child == 0) {
        setenv("SDL_VIDEODRIVER", "offscreen", 1);
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execv(arguments[0], arguments);
        _exit(EXIT_FAILURE);
    }
    must(child > 0 && waitpid(child, &status, 0) == child && status == 0, NULL);
}

static Run driven(Bench *bench, char *script, int ticks, char *game, char *argument) {
    Error error;
    char *whole = string_printf("version 3\ngame\nwait %d\n", ticks);
    must(whole != NULL, NULL);
    must(file_write(script, whole, strlen(whole), REPLACE_ANYTHING, &error), &error);
    free(whole);
    return (Run){{(char *)bench->program, "replay", script, "--game", game, argument}};
}

int idle_game(void) {
    SDL_Window *window = SDL_CreateWindow("idle", 0, 0, 64, 64, 0);
    if (!SDL_GetWindowSurface(window) || SDL_UpdateWindowSurface(window) != 0)
        return EXIT_FAILURE;
    for (SDL_Event event = {0}; event.type != SDL_QUIT; SDL_PollEvent(&event))
        SDL_Delay(IDLE_SLEEP_MILLISECONDS);
    return EXIT_SUCCESS;
}

void bench_driving(Bench *bench) {
    char *skirmish = path_beside(bench->program, "example-skirmish"),
         *self = path_canonical("/proc/self/exe");
    must(skirmish && self, NULL);
    // A script's first line runs after one frame, and the game draws none after it is told to quit.
    Line frames = line_format("%d", FRAMES + 1);
    Run short_runs[] = {driven(bench, "build/bench-games/start.replay", 0, skirmish, NULL),
                        {{skirmish, "--frames", "1"}}};
    Run long_runs[] = {driven(bench, "build/bench-games/frames.replay", FRAMES, skirmish, NULL),
                       {{skirmish, "--frames", frames.text}}};
    Run idle = driven(bench, "build/bench-games/idle.replay", IDLE_TICKS, self, IDLE_GAME_OPTION);
    double start[2], whole[2], waiting[2];
    time_in_turn((Side){.run = run, .context = &short_runs[0]},
                 (Side){.run = run, .context = &short_runs[1]}, 15, start);
    time_in_turn((Side){.run = run, .context = &long_runs[0]},
                 (Side){.run = run, .context = &long_runs[1]}, 5, whole);
    time_in_turn((Side){.run = run, .context = &idle}, (Side){0}, 5, waiting);
    add_row(bench, (Row){"A frame of the example game, driven", "alone", "ms",
                         (whole[0] - start[0]) * 1e3 / FRAMES, (whole[1] - start[1]) * 1e3 / FRAMES,
                         AT_MOST, 1.1});
    add_row(bench, (Row){"A script that starts and ends the example game", "alone, and 0.2 s", "ms",
                         start[0] * 1e3, (start[1] + 0.2) * 1e3, AT_MOST, 1});
    add_row(bench, (Row){"Ten minutes of a game that sleeps 5 ms at a time", "real time", "s",
                         waiting[0], (double)IDLE_TICKS / TICKS_PER_SECOND, AT_LEAST, 1000});
    free(skirmish);
    free(self);
}
