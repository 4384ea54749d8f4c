#include "evaluation/process/sanitizer.h"

#include "base/util/memory.h"

#include <ctype.h>
#include <string.h>

void sanitizer_add_settings(List *environment) {
    static const char *const names[] = {"ASAN_OPTIONS", "UBSAN_OPTIONS", "MSAN_OPTIONS",
                                        "TSAN_OPTIONS", "HWASAN_OPTIONS"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *own = getenv(names[i]);
        list_adopt(
            environment,
            format_string("%s=%s:halt_on_error=1:print_summary=1:log_path=stderr:color=never",
                          names[i], own != NULL ? own : ""));
    }
}

/* An offset in a file stays, as in (program+0x12f4). */
static void append_lasting(Text *summary, const char *line, const char *program) {
    for (const char *next = line; *next != '\0';) {
        if (starts_with(next, "0x") && (next == line || next[-1] != '+')) {
            text_append(summary, "0x...");
            for (next += 2; isxdigit((unsigned char)*next);)
                next++;
        } else if (starts_with(next, program)) {
            text_append(summary, "the program");
            next += strlen(program);
        } else if (starts_with(next, " (BuildId")) {
            break;
        } else {
            text_append_char(summary, *next++);
        }
    }
    text_append(summary, "\n");
}

void sanitizer_summarise(Text *summary, const char *messages, const char *program) {
    char *lines = copy_string(messages);
    const char *what = NULL;
    const char *where = NULL;
    for (char *rest = lines; rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        const char *located = strstr(line, " is located ");
        if (strstr(line, ": runtime error: ") != NULL)
            what = line;
        else if (what == NULL && starts_with(line, "SUMMARY: ") &&
                 strstr(line, "Sanitizer") != NULL)
            what = line + strlen("SUMMARY: ");
        else if (where == NULL && starts_with(line, "0x") && located != NULL)
            where = located;
    }
    if (what != NULL)
        append_lasting(summary, what, program);
    if (what != NULL && where != NULL) {
        text_append(summary, "The address");
        append_lasting(summary, where, program);
    }
    free(lines);
}
