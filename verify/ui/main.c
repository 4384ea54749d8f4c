#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/suggest.h"
#include "base/util/version.h"
#include "calculus/functions/arb.h"
#include "ui/commands.h"
#include "ui/console.h"

#include <fcntl.h>
#include <fenv.h>
#include <signal.h>
#include <unistd.h>

static const Subcommand *const commands[] = {&verify_command, &init_command,  &report_command,
                                             &check_command,  &diff_command,  &time_command,
                                             &fit_command,    &tune_command,  &emit_command,
                                             &inputs_command, &merge_command, &paper_command};

static void write_overview(Text *text) {
    text_append(text,
                "Usage: ulpscope COMMAND [OPTION]...\n\n"
                "Finds the true error of an approximation to a math function, on every input.\n\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        text_printf(text, "  %-8s %s\n", commands[i]->name, commands[i]->summary);
    text_append(text, "\nEach command has --help. --version prints the version.\n"
                      "Exit status: 0 all holds; 1 a finding; 2 bad input or environment.\n\n"
                      "Example:\n  ulpscope verify --formula 'x - x^3/6' --reference 'sin(x)' "
                      "--interval '[0, 0.5]'\n");
}

static ExitStatus run_command(const Subcommand *command, int count, char **words, Error *error) {
    Arguments arguments;
    ExitStatus status = EXIT_BAD_INPUT;
    const bool is_parsed = arguments_parse(&arguments, command, count, words, error);
    if (is_parsed && arguments.wants_help) {
        Text help = {0};
        write_help(&help, command);
        status = console_print(&help, error) ? EXIT_HOLDS : EXIT_BAD_INPUT;
    } else if (is_parsed) {
        for (size_t i = 0; i < arguments.file_count; i++)
            file_protect(arguments.files[i]);
        status = command->run(&arguments, error);
    }
    arguments_clear(&arguments);
    return status;
}

static ExitStatus dispatch(int count, char **words, Error *error) {
    const char *name = count > 1 ? words[1] : "";
    Suggestion suggestion = suggestion_for(name);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i]->name) == 0)
            return run_command(commands[i], count - 2, words + 2, error);
        suggestion_consider(&suggestion, commands[i]->name);
    }
    Text text = {0};
    if (strcmp(name, "--version") == 0) {
        text_printf(&text, "ulpscope %s\nMPFR %s, FLINT %s\n", ULPSCOPE_VERSION, mpfr_get_version(),
                    FLINT_VERSION);
    } else if (count == 1 || strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 ||
               strcmp(name, "help") == 0) {
        write_overview(&text);
    } else {
        error_set(error, "ulpscope: unknown command '%s'%s", name,
                  suggestion.hint[0] != '\0' ? suggestion.hint : "; --help lists them");
        return EXIT_BAD_INPUT;
    }
    if (count == 1)
        error_set(error, "%s", text_string(&text));
    const bool is_good = count > 1 && console_print(&text, error);
    text_clear(&text);
    return is_good ? EXIT_HOLDS : EXIT_BAD_INPUT;
}

/* Or the next file to be opened would take the place of a closed one. Writing to it still fails. */
static void fill_closed_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
}

int main(int count, char **words) {
    fill_closed_streams();
    /* Linking with -ffast-math would have switched on flush-to-zero. */
    fesetenv(FE_DFL_ENV);
    /* A closed pipe or a full quota is then a failed write, which is reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* An ignored SIGCHLD is inherited, and would lose the status of a crash. */
    signal(SIGCHLD, SIG_DFL);
    Error error = {{0}};
    const ExitStatus status = dispatch(count, words, &error);
    if (status == EXIT_BAD_INPUT)
        console_warn(error.message);
    free_thread_caches();
    return (int)status;
}
