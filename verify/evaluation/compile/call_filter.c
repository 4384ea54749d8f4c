#include "evaluation/compile/call_filter.h"

#include "base/util/memory.h"
#include "evaluation/compile/wrapper.h"

#define LOOP_NAME "ulpscope_call_%zu"

static Outcome compile_all(const Toolchain *toolchain, const Unit *unit, const List *calls) {
    Text code = {0};
    wrapper_write(&code, toolchain->spec, text_string(&unit->preprocessed), WRAPPER_NO_LOOP);
    for (size_t i = 0; i < calls->count; i++) {
        char *name = format_string(LOOP_NAME, i);
        wrapper_add_loop(&code, toolchain->spec, calls->items[i], name);
        free(name);
    }
    Outcome outcome;
    toolchain_compile(toolchain, unit, "-fsyntax-only -w", &code, &outcome, &(Error){0});
    text_clear(&code);
    return outcome;
}

/* Without warnings, a message names only the calls that fail. If it names none, all do. */
static void remove_named(List *calls, const char *messages) {
    List kept = {0};
    for (size_t i = 0; i < calls->count; i++) {
        char *file = format_string("<" LOOP_NAME ">", i);
        if (strstr(messages, file) == NULL)
            list_add(&kept, calls->items[i]);
        free(file);
    }
    if (kept.count == calls->count)
        list_clear(&kept);
    list_clear(calls);
    *calls = kept;
}

/* An error that many calls have is one of their form, and says more than a name that is absent. */
static void keep_commonest_error(const char *messages, Error *error) {
    static const char mark[] = "error: ";
    size_t most = 0;
    for (const char *at = strstr(messages, mark); at != NULL; at = strstr(at + 1, mark)) {
        char *line = copy_substring(at, strcspn(at, "\n"));
        size_t count = 0;
        for (const char *same = at; same != NULL; same = strstr(same + 1, line))
            count++;
        if (count > most)
            error_set(error, "%s", line);
        most = count > most ? count : most;
        free(line);
    }
}

/* A compiler reports a template that fails only for its first use, and may stop after some errors.
 * So it is asked again until it finds none. */
bool filter_calls(const Toolchain *toolchain, const Unit *unit, List *calls, Error *error) {
    error_set(error, "it does not compile");
    for (bool is_first = true, is_clean = false; calls->count > 0 && !is_clean; is_first = false) {
        Outcome outcome = compile_all(toolchain, unit, calls);
        const char *messages = text_string(&outcome.messages);
        is_clean = outcome.succeeded;
        if (!is_clean && is_first)
            keep_commonest_error(messages, error);
        if (!is_clean)
            remove_named(calls, messages);
        outcome_clear(&outcome);
    }
    return calls->count > 0;
}
