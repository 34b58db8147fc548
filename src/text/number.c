#include "text/number.h"

#include "core/base/limit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

bool number_check(double value, double low, double high, Error *error) {
    if (value >= low && value <= high)
        return true;
    if (high == LIMIT_MAGNITUDE && !(fabs(value) <= LIMIT_MAGNITUDE))
        return FAIL_INPUT(error, "%.10g is past the limit of " LIMIT_MAGNITUDE_TEXT, value);
    return FAIL_INPUT(error, "%.10g is not from %.10g to %.10g", value, low, high);
}

bool number_check_whole(double value, double low, double high, Error *error) {
    if (value != floor(value))
        return FAIL_INPUT(error, "%.10g is not a whole number", value);
    return number_check(value, low, high, error);
}

bool number_has_decimal_comma(const char *word) {
    word += word[0] == '-' || word[0] == '+';
    size_t whole = strspn(word, DIGITS);
    size_t part = whole && word[whole] == ',' ? strspn(word + whole + 1, DIGITS) : 0;
    return part && !word[whole + 1 + part];
}

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool numbers_mix_commas(const char *text, size_t length) {
    bool tight = false, spaced = false;
    for (size_t i = 1; i + 1 < length; i++) {
        tight |= text[i] == ',' && is_digit(text[i - 1]) && is_digit(text[i + 1]);
        spaced |= text[i] == ' ' && (text[i - 1] == ',' || is_digit(text[i - 1])) &&
                  (text[i + 1] == '-' || is_digit(text[i + 1]));
    }
    return tight && spaced;
}

static bool read_decimal(const char *word, double *value, Error *error) {
    char *end = NULL;
    *value = strtod(word, &end);
    // strtod alone would also take "nan", "inf" and hexadecimal.
    if (end != word && *end == '\0' && word[strspn(word, DIGITS "+-.eE")] == '\0')
        return true;
    error_set(error, STATUS_BAD_INPUT, "'%.200s' is not a number", word);
    if (number_has_decimal_comma(word))
        error_append(error, "; " DECIMAL_COMMA_HINT);
    else if (strchr(word, ','))
        error_append(error, "; spaces, not commas, go between numbers");
    return false;
}

bool number_parse(const char *word, double low, double high, double *value, Error *error) {
    return read_decimal(word, value, error) && number_check(*value, low, high, error);
}

bool number_parse_whole(const char *word, int low, int high, int *value, Error *error) {
    double exact = 0;
    if (!read_decimal(word, &exact, error) || !number_check_whole(exact, low, high, error))
        return false;
    *value = (int)exact;
    return true;
}

void number_add_rounded(Text *text, double value) {
    char digits[400];
    int length = snprintf(digits, sizeof digits, "%.6f", value);
    while (digits[length - 1] == '0')
        length--;
    digits[length - (digits[length - 1] == '.')] = '\0';
    text_printf(text, " %s", strcmp(digits, "-0") == 0 ? "0" : digits);
}

void number_add_exact(Text *text, double value) {
    char digits[40];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (strtod(digits, NULL) == value)
            break;
    }
    text_printf(text, " %s", digits);
}

bool color_parse(const char *word, Color *color, Error *error) {
    if (word[0] != '#' || strlen(word) != 7 || strspn(word + 1, DIGITS "abcdefABCDEF") != 6)
        return FAIL_INPUT(error, "'%.200s' is not a colour; write it as #rrggbb", word);
    unsigned long value = strtoul(word + 1, NULL, 16);
    *color = (Color){(uint8_t)(value >> 16), (uint8_t)(value >> 8), (uint8_t)value, 255};
    return true;
}
