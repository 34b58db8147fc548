// Numbers and colours as users write them. The decimal mark is always a point: the program never
// leaves the C locale.
#pragma once

#include "core/base/color.h"
#include "text/text.h"

bool number_check(double value, double low, double high, Error *error);
bool number_check_whole(double value, double low, double high, Error *error);
bool number_parse(const char *word, double low, double high, double *value, Error *error);
bool number_parse_whole(const char *word, int low, int high, int *value, Error *error);
// Whether it is one number but for its comma, as "1,5" is.
bool number_has_decimal_comma(const char *word);
// Whether some commas lie between digits and other numbers are set apart by spaces, as in "1,5, 2".
bool numbers_mix_commas(const char *text, size_t length);
#define DECIMAL_COMMA_HINT "write a decimal point, not a decimal comma"
// Adds a space and the value to six decimals, without trailing zeros.
void number_add_rounded(Text *text, double value);
// Adds a space and the shortest form that reads back as the same value.
void number_add_exact(Text *text, double value);

// Reads "#rrggbb" as an opaque colour.
bool color_parse(const char *word, Color *color, Error *error);
