// Parses and formats numbers and colours as users write them. The decimal mark is always a point:
// the program never leaves the C locale.
#pragma once

#include "core/base/color.h"
#include "text/text.h"

// The checks and parsers return false, with a message for the user, unless the value is from `low`
// to `high` inclusive. The _whole forms also require an integer.
bool number_check(double value, double low, double high, Error *error);
bool number_check_whole(double value, double low, double high, Error *error);
bool number_parse(const char *word, double low, double high, double *value, Error *error);
bool number_parse_whole(const char *word, int low, int high, int *value, Error *error);
// Returns whether the word is a number written with a decimal comma, such as "1,5".
bool number_has_decimal_comma(const char *word);
// Returns whether a list of numbers seems to use decimal commas: some commas lie between digits,
// while other numbers are separated by spaces, as in "1,5, 2".
bool numbers_mix_commas(const char *text, size_t length);
#define DECIMAL_COMMA_HINT "write a decimal point, not a decimal comma"
// Appends a space and the value to six decimals, without trailing zeros.
void number_add_rounded(Text *text, double value);
// Appends a space and the value, with just enough digits to read back as the same double.
void number_add_exact(Text *text, double value);

// Parses "#rrggbb" as an opaque colour.
bool color_parse(const char *word, Color *color, Error *error);
