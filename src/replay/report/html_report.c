#include "replay/report/html_report.h"

#include "files/output_file.h"
#include "files/text_file.h"
#include "model/file_bytes.h"
#include "model/path.h"
#include "replay/report/markup.h"

#include <limits.h>
#include <string.h>

enum { CONTEXT_LINES = 4, LONGEST_LINE = 300 };

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n" REPORT_MARK "\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'\">\n"
    "<style>\n"
    ":root { color-scheme: light dark; --line: #8884; --bad: #d1382f; --good: #1f9250 }\n"
    "body { font: 15px/1.5 system-ui, sans-serif; max-width: 1400px; margin: 2em auto; padding: 0 "
    "1.5em }\n"
    "h1 { font-size: 1.6em } h2 { font-size: 1.05em; margin: 0 }\n"
    "h2, p, td { overflow-wrap: anywhere }\n"
    "section { border: 1px solid var(--line); border-radius: 8px; padding: 1em 1.2em; margin: "
    "1.2em 0 }\n"
    "table { border-collapse: collapse; width: 100% }\n"
    "td { padding: .35em .6em; border-top: 1px solid var(--line) }\n"
    "td:first-child, td:last-child { width: 1%; white-space: nowrap } td:last-child { text-align: "
    "right; opacity: .7 }\n"
    "b { color: white; background: var(--bad); border-radius: 4px; padding: .15em .55em; "
    "font-size: .8em }\n"
    "b.pass { background: var(--good) } a { color: inherit }\n"
    "pre { background: #8881; border-radius: 6px; padding: .6em 0; overflow-x: auto }\n"
    "pre span, pre mark { display: block; padding: 0 1em } pre i { font-style: normal; opacity: "
    ".55 }\n"
    "mark { color: inherit; background: #d1382f30; box-shadow: inset 3px 0 var(--bad) }\n"
    ".pictures { display: flex; gap: 1em } figure { flex: 1; margin: 0; max-width: 720px }\n"
    "img { width: 100%; border-radius: 4px } figcaption { opacity: .7 }\n"
    "</style>\n";

char *html_report_path(const char *folder) {
    return string_printf("%s%sindex.html", folder, string_ends_with(folder, "/") ? "" : "/");
}

static void add_verdict(Text *page, const ScriptResult *result) {
    text_printf(page, "<b%s>%s</b> ", result->status ? "" : " class=\"pass\"",
                script_result_verdict(result));
}

// Returns the line number from the message's FILE:LINE prefix, or 0 if it has none.
static size_t failing_line(const ScriptResult *result) {
    size_t length = strlen(result->path);
    if (!result->message || strncmp(result->message, result->path, length) != 0 ||
        result->message[length] != ':')
        return 0;
    return strtoul(result->message + length + 1, NULL, 10);
}

static void add_context(Text *page, const ScriptResult *result) {
    size_t failing = failing_line(result), line = 1;
    Text script = {0};
    Error unused;
    if (failing && path_is_file(result->path) && text_file_read(result->path, &script, &unused)) {
        text_add(page, "<pre>");
        for (const char *at = text_string(&script); *at && line <= failing + CONTEXT_LINES;
             line++) {
            size_t length = strcspn(at, "\n");
            const char *tag = line == failing ? "mark" : "span";
            if (line + CONTEXT_LINES >= failing) {
                text_printf(page, "<%s><i>%4zu</i>  ", tag, line);
                markup_add(page, line_format("%.*s", (int)MIN(length, LONGEST_LINE), at).text);
                text_printf(page, "%s</%s>", length > LONGEST_LINE ? "..." : "", tag);
            }
            at += length + (at[length] == '\n');
        }
        text_add(page, "</pre>\n");
    }
    text_free(&script);
}

static void add_base64(Text *page, const Text *bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < bytes->length; at += 3) {
        size_t count = MIN(bytes->length - at, 3);
        unsigned char three[3] = {0};
        char four[4] = {'=', '=', '=', '='};
        memcpy(three, bytes->bytes + at, count);
        for (size_t i = 0; i <= count; i++)
            four[i] = digits[(three[0] << 16 | three[1] << 8 | three[2]) >> (18 - 6 * i) & 63];
        text_add_bytes(page, four, sizeof four);
    }
}

static void add_pictures(Text *page, const FailurePictures *pictures) {
    static const char *const captions[PICTURE_ROLES] = {"Expected", "Actual", "Difference"};
    text_add(page, "<div class=\"pictures\">\n");
    for (int role = 0; role < PICTURE_ROLES; role++) {
        Text bytes = {0};
        Error unused;
        if (pictures->paths[role] &&
            file_read(pictures->paths[role], INT_MAX, "2 GiB", &bytes, &unused)) {
            text_printf(
                page,
                "<figure><figcaption>%s</figcaption><img alt=\"%s\" src=\"data:image/png;base64,",
                captions[role], captions[role]);
            add_base64(page, &bytes);
            text_add(page, "\"></figure>\n");
        }
        text_free(&bytes);
    }
    text_add(page, "</div>\n");
}

static void add_failure(Text *page, const ScriptResult *result, size_t number) {
    text_printf(page, "<section id=\"script-%zu\">\n<h2>", number);
    add_verdict(page, result);
    markup_add(page, result->path);
    text_add(page, "</h2>\n<p>");
    markup_add(page, result->message);
    text_add(page, "</p>\n");
    add_context(page, result);
    add_pictures(page, &result->pictures);
    text_add(page, "</section>\n");
}

static void add_row(Text *page, const ScriptResult *result, size_t number) {
    text_add(page, "<tr><td>");
    add_verdict(page, result);
    text_add(page, "</td><td>");
    if (result->status)
        text_printf(page, "<a href=\"#script-%zu\">", number);
    markup_add(page, result->path);
    text_printf(page, "%s</td><td>%.2f s</td></tr>\n", result->status ? "</a>" : "",
                result->seconds);
}

bool html_report_write(const Suite *suite, const char *path, Error *error) {
    size_t failed = 0;
    for (size_t i = 0; i < suite->count; i++)
        failed += suite->items[i].status != STATUS_OK;
    Line counts = line_format("Picket: %zu passed, %zu failed", suite->count - failed, failed);
    Text page = {0};
    text_printf(&page, "%s<title>%s</title>\n<h1>%s</h1>\n", HEAD, counts.text, counts.text);
    for (size_t i = 0; i < suite->count; i++)
        if (suite->items[i].status)
            add_failure(&page, &suite->items[i], i + 1);
    text_add(&page, "<table>\n");
    for (size_t i = 0; i < suite->count; i++)
        add_row(&page, &suite->items[i], i + 1);
    text_add(&page, "</table>\n</html>\n");
    bool written = (!page.failed || fail_memory(error)) &&
                   file_write(path, page.bytes, page.length, REPLACE_REPORT, error);
    text_free(&page);
    return written;
}
