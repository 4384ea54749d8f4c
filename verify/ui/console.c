#include "ui/console.h"

#include "base/system/clock.h"
#include "base/util/numeral.h"
#include "show/text/escape.h"
#include "show/text/speed_text.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

bool console_print_command(Text *text, Error *error) {
    const bool is_written =
        fwrite(text_string(text), 1, text->length, stdout) == text->length && fflush(stdout) == 0;
    const int cause = errno;
    text_clear(text);
    return is_written || FAIL(error, "cannot write to standard output: %s", strerror(cause));
}

bool console_print(Text *text, Error *error) {
    Text safe = {0};
    escape_log(&safe, text_string(text));
    text_clear(text);
    return console_print_command(&safe, error);
}

void console_warn(const char *lines) {
    Text text = {0};
    terminal_lines(&text, lines, 0, 0);
    Text safe = {0};
    escape_log(&safe, text_string(&text));
    fputs(text_string(&safe), stderr);
    text_clear(&safe);
    text_clear(&text);
}

static bool is_capable_terminal(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && (kind == NULL || strcmp(kind, "dumb") != 0);
}

Palette console_palette(void) {
    const char *no_colour = getenv("NO_COLOR");
    return palette_for(is_capable_terminal(STDOUT_FILENO) &&
                       (no_colour == NULL || no_colour[0] == '\0'));
}

static void show_warnings(void *context, const char *lines) {
    (void)context;
    console_warn(lines);
}

static void warn_of_slow_sweep(void *context, double share, double seconds) {
    char *line = format_string(
        "%s: about %.0f%% of the inputs must be done one by one, because the reference has no fast "
        "form there or their errors equal a limit. Expect about %s.\n",
        ((const Spec *)context)->name, ceil(100 * share), duration(seconds).text);
    console_warn(line);
    free(line);
}

static void warn_of_long_run(void *context, double seconds) {
    const Spec *spec = context;
    char *line =
        format_string("%s: expect about %s. %s\n", spec->name, duration(seconds).text,
                      spec_is_searched(spec) ? "A smaller 'effort' shortens the search."
                                             : "A narrower interval or --quick takes less.");
    console_warn(line);
    free(line);
}

/* With carriage returns and spaces only, so that NO_COLOR leaves no escape code at all. */
static void show_progress(void *context, double share, double elapsed_seconds) {
    enum { BAR_WIDTH = 24, LINE_WIDTH = 78 };
    if (elapsed_seconds < 0.5)
        return;
    Text line = {0};
    if (share < 1) {
        char *name = format_string("%.28s", ((const Spec *)context)->name);
        escape_terminal(&line, name);
        free(name);
        text_append(&line, " [");
        text_repeat(&line, "#", (size_t)(share * (double)BAR_WIDTH));
        text_repeat(&line, "-", BAR_WIDTH - (size_t)(share * (double)BAR_WIDTH));
        text_printf(&line, "] %.0f%%", floor(100 * share));
        if (share > 0)
            text_printf(&line, ", %s left", duration(elapsed_seconds * (1 - share) / share).text);
    }
    fprintf(stderr, "\r%-*s\r", LINE_WIDTH, text_string(&line));
    text_clear(&line);
}

/* A task that ends soon says nothing, and a long one writes a line every few seconds. */
static void show_step(void *context, const char *line) {
    enum { QUIET_SECONDS = 5 };
    static double start;
    static double last;
    const double now = clock_seconds();
    if (start == 0)
        start = last = now;
    if (now - last < (double)QUIET_SECONDS)
        return;
    last = now;
    char *whole = format_string("%s: after %s, %s\n", ((const Spec *)context)->name,
                                duration(now - start).text, line);
    console_warn(whole);
    free(whole);
}

Observer console_observer(Spec *spec) {
    return (Observer){show_warnings,
                      warn_of_slow_sweep,
                      warn_of_long_run,
                      is_capable_terminal(STDERR_FILENO) ? show_progress : NULL,
                      spec,
                      show_step};
}

void console_warn_of_speed(const char *name, const Speed *speed) {
    if (!speed_is_unsteady(speed))
        return;
    Text text = {0};
    text_printf(&text, "%s: warning: ", name);
    phrase_unsteady_speed(&text, speed);
    console_warn(text_string(&text));
    text_clear(&text);
}
