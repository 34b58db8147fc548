// The command line, through the program that PICKET names.
#include "../support/support.h"

#include <spawn.h>
#include <sys/wait.h>

extern char **environ;

static int exit_status_of_check(char *first, char *second) {
    char *arguments[] = {getenv("PICKET"), "check", first, second, NULL};
    pid_t child = 0;
    int status = 0;
    REQUIRE(arguments[0] && posix_spawn(&child, arguments[0], NULL, NULL, arguments, environ) == 0);
    REQUIRE(waitpid(child, &status, 0) == child && WIFEXITED(status));
    return WEXITSTATUS(status);
}

TEST(after_two_dashes_a_name_that_starts_with_a_dash_is_a_file) {
    write_json("-scene.json", "{'entities': [{}]}");
    assert_int_equal(exit_status_of_check("-scene.json", NULL), STATUS_BAD_INPUT);
    assert_int_equal(exit_status_of_check("--", "-scene.json"), STATUS_OK);
}

RUN_TESTS(T(after_two_dashes_a_name_that_starts_with_a_dash_is_a_file))
