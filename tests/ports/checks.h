// As much of cmocka and of the usual support as the library's tests use, for platforms that have
// neither.
#pragma once

#include "core/base/array.h"
#include "core/scene/vector.h"

#include <stdio.h>
#include <string.h>

static inline void check(bool held, const char *what, const char *file, int line) {
    if (held)
        return;
    printf("FAILED %s:%d: %s\n", file, line, what);
    exit(EXIT_FAILURE);
}

#define assert_true(condition) check(condition, #condition, __FILE__, __LINE__)
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_int_equal(a, b) assert_true((uint64_t)(a) == (uint64_t)(b))
#define assert_int_not_equal(a, b) assert_true((uint64_t)(a) != (uint64_t)(b))
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_has(text, part) assert_true(strstr(text, part) != NULL)
#define assert_near(found, wanted, tolerance)                                                      \
    assert_true(fabs((double)(found) - (wanted)) <= (tolerance))

#define TEST(name) static void name(void)
#define T(name) name
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        void (*const tests[])(void) = {__VA_ARGS__};                                               \
        for (size_t i = 0; i < COUNT_OF(tests); i++)                                               \
            tests[i]();                                                                            \
        printf("passed %d\n", (int)COUNT_OF(tests));                                               \
        return 0;                                                                                  \
    }
