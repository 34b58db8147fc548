#include "replay/report/junit.h"

#include "files/output_file.h"
#include "replay/report/markup.h"

static void add_test_case(Text *xml, const ScriptResult *result) {
    text_add(xml, "    <testcase classname=\"picket\" name=\"");
    markup_add(xml, result->path);
    text_printf(xml, "\" time=\"%.3f\"%s>\n", result->seconds, result->status ? "" : "/");
    if (!result->status)
        return;
    const char *element = result->status == STATUS_FAILED ? "failure" : "error";
    text_printf(xml, "      <%s message=\"", element);
    markup_add(xml, result->message);
    text_add(xml, "\">");
    markup_add(xml, result->message);
    text_printf(xml, "</%s>\n    </testcase>\n", element);
}

bool junit_write(const Suite *suite, const char *path, Error *error) {
    size_t failures = 0, errors = 0;
    double seconds = 0;
    for (size_t i = 0; i < suite->count; i++) {
        failures += suite->items[i].status == STATUS_FAILED;
        errors += suite->items[i].status > STATUS_FAILED;
        seconds += suite->items[i].seconds;
    }
    Text xml = {0};
    text_printf(&xml, JUNIT_START "\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"%.3f\">\n",
                suite->count, failures, errors, seconds);
    for (size_t i = 0; i < suite->count; i++)
        add_test_case(&xml, &suite->items[i]);
    text_add(&xml, "  </testsuite>\n</testsuites>\n");
    bool written = (!xml.failed || fail_memory(error)) &&
                   file_write(path, xml.bytes, xml.length, REPLACE_JUNIT, error);
    text_free(&xml);
    return written;
}
