#include "tools/gate/ci_formats.h"

#include "base/util/memory.h"
#include "show/text/escape.h"

size_t count_failures(const Comparison *comparisons, size_t count) {
    size_t failures = 0;
    for (size_t i = 0; i < count; i++)
        failures += comparison_fails(&comparisons[i]);
    return failures;
}

size_t count_errors(const Comparison *comparisons, size_t count) {
    size_t errors = 0;
    for (size_t i = 0; i < count; i++)
        errors += comparisons[i].is_error;
    return errors;
}

/* The description lacks the last newline. The caller frees it. */
static char *description_of(const Comparison *comparison) {
    Text description = {0};
    comparison_describe(&description, comparison);
    if (description.length > 0)
        description.data[--description.length] = '\0';
    return text_release(&description);
}

static void write_test_case(Text *text, const Comparison *comparison) {
    char *description = description_of(comparison);
    text_append(text, "    <testcase classname=\"ulpscope\" name=\"");
    escape_xml(text, comparison->name);
    text_append(text, "\" file=\"");
    escape_xml(text, comparison->path);
    text_printf(text, "\" line=\"%d\">", comparison->line);
    if (comparison_fails(comparison)) {
        char *first_line =
            copy_substring(comparison->failures.data, strcspn(comparison->failures.data, "\n"));
        const char *element = comparison->is_error ? "error" : "failure";
        text_printf(text, "<%s message=\"", element);
        escape_xml(text, first_line);
        text_append(text, "\">");
        escape_xml(text, description);
        text_printf(text, "</%s>", element);
        free(first_line);
    } else if (description[0] != '\0') {
        text_append(text, "<system-out>");
        escape_xml(text, description);
        text_append(text, "</system-out>");
    }
    text_append(text, "</testcase>\n");
    free(description);
}

void write_junit(Text *text, const Comparison *comparisons, size_t count) {
    const size_t errors = count_errors(comparisons, count);
    char *counts = format_string("tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"", count,
                                 count_failures(comparisons, count) - errors, errors);
    text_printf(text,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites %s>\n"
                "  <testsuite name=\"ulpscope\" %s>\n",
                counts, counts);
    free(counts);
    for (size_t i = 0; i < count; i++)
        write_test_case(text, &comparisons[i]);
    text_append(text, "  </testsuite>\n</testsuites>\n");
}

void write_annotation(Text *text, const Comparison *comparison) {
    char *description = description_of(comparison);
    if (description[0] != '\0') {
        text_printf(text, "::%s file=", comparison_fails(comparison) ? "error" : "notice");
        escape_annotation(text, comparison->path, true);
        text_printf(text, ",line=%d,title=", comparison->line);
        escape_annotation(text, comparison->name, true);
        text_append(text, "::");
        escape_annotation(text, description, false);
        text_append(text, "\n");
    }
    free(description);
}

void write_step_summary(Text *text, const Comparison *comparisons, size_t count) {
    const size_t failures = count_failures(comparisons, count);
    text_printf(text,
                "\n### ulpscope: %zu passed, %zu failed\n\n| Approximation | Verdict | Details "
                "|\n|---|---|---|\n",
                count - failures, failures);
    for (size_t i = 0; i < count; i++) {
        text_append(text, "| ");
        escape_markdown(text, comparisons[i].name);
        text_append(text, comparisons[i].is_error             ? " | **ERROR** | "
                          : comparison_fails(&comparisons[i]) ? " | **FAIL** | "
                                                              : " | pass | ");
        char *description = description_of(&comparisons[i]);
        for (char *rest = description; rest != NULL;) {
            escape_markdown(text, strsep(&rest, "\n"));
            text_append(text, rest != NULL ? "<br>" : " |\n");
        }
        free(description);
    }
}
