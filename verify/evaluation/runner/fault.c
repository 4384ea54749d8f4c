#include "evaluation/runner/fault.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>

static const char *signal_name(int number) {
    switch (number) {
    case SIGSEGV:
        return "SIGSEGV";
    case SIGBUS:
        return "SIGBUS";
    case SIGFPE:
        return "SIGFPE";
    case SIGILL:
        return "SIGILL";
    case SIGABRT:
        return "SIGABRT";
    default:
        return "a signal";
    }
}

Fault fault_of_status(int status) {
    return WIFSIGNALED(status) ? (Fault){.kind = FAULT_CRASH, .number = WTERMSIG(status)}
                               : (Fault){.kind = FAULT_EXIT, .number = WEXITSTATUS(status)};
}

void crashes_add(Crashes *crashes, Crash crash) {
    for (size_t i = 0; i < crashes->count; i++)
        if (same_place(crashes->all[i].place, crash.place))
            return;
    for (Crash *known = crashes->all; known < crashes->all + crashes->count; known++) {
        if (is_lower_place(crash.place, known->place)) {
            const Crash higher = *known;
            *known = crash;
            crash = higher;
        }
    }
    crashes->has_more |= crashes->count == MOST_CRASHES;
    if (crashes->count < MOST_CRASHES)
        crashes->all[crashes->count++] = crash;
}

void fault_describe(Text *text, const Fault *fault) {
    if (fault->kind == FAULT_CRASH)
        text_printf(text, "crashed with %s (%s)", signal_name(fault->number),
                    strsignal(fault->number));
    else if (fault->kind == FAULT_SANITIZER)
        text_append(text, "was stopped by a sanitizer");
    else if (fault->kind == FAULT_INDEX || fault->kind == FAULT_REFERENCE_INDEX)
        text_append(text, "has an index outside its table");
    else if (fault->kind == FAULT_OVERFLOW)
        text_append(text, "overflows");
    else if (fault->kind == FAULT_EXCEPTION)
        text_append(text, "raised an exception");
    else if (fault->kind == FAULT_SHORT_ANSWER)
        text_append(text, "answered short");
    else if (fault->kind == FAULT_EXTRA_OUTPUT)
        text_append(text, "wrote more than its results");
    else if (fault->kind == FAULT_UNFLUSHED)
        text_append(text, "held back its answer");
    else if (fault->kind == FAULT_RECORDED_TWICE)
        text_append(text, "has two results");
    else if (fault->kind == FAULT_EXIT)
        text_printf(text, "called exit(%d)", fault->number);
    else
        text_printf(text, "hung (no answer in %d s)", fault->number);
}
