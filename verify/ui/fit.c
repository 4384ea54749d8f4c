#include "base/util/memory.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"
#include "show/text/verdict_text.h"
#include "tools/choose/fit_file.h"
#include "ui/commands.h"
#include "ui/console.h"
#include "ui/fit_advice.h"

/* The line lacks the flags that cannot change the outcome. */
static char *command_line(const Arguments *arguments) {
    Text line = {0};
    text_append(&line, "ulpscope fit");
    for (const Option *option = arguments->options;
         option < arguments->options + arguments->option_count; option++) {
        if (strcmp(option->flag->name, "threads") == 0 || strcmp(option->flag->name, "vector") == 0)
            continue;
        text_printf(&line, " --%s%s", option->flag->name, option->flag->value != NULL ? " " : "");
        if (option->flag->value != NULL)
            escape_shell(&line, option->value);
    }
    return text_release(&line);
}

static void explain_requirements(Text *message, const Fit *fit) {
    text_append(message, "ulpscope fit: the best coefficients found do not meet a requirement\n");
    for (const Verdict *verdict = fit->result.verdicts;
         verdict < fit->result.verdicts + fit->result.verdict_count; verdict++) {
        if (verdict->holds || verdict->requirement->is_claim)
            continue;
        phrase_requirement(message, verdict->requirement);
        text_append(message, " fails: ");
        phrase_verdict(message, &fit->result, verdict);
        text_append(message, "\n");
    }
}

static void warn_of_rounding(Text *message, const Fit *fit) {
    text_printf(message,
                "ulpscope fit: warning: in %s the %s is %s, far %s the exact %s, because the "
                "terms cancel\n",
                result_type_of(&fit->problem)->name, error_word(&fit->problem),
                error_numeral(&fit->problem, error_found(&fit->result, &fit->problem), 3).text,
                fit->problem.objective == OBJECTIVE_SFDR ? "below" : "above",
                error_numeral(&fit->problem, fit_level(fit), 3).text);
}

static ExitStatus print_fit(const FitRequest *request, const Arguments *arguments, Error *error) {
    Contest *contest = allocate(1, sizeof(Contest));
    Text message = {0};
    ExitStatus status = EXIT_FINDING;
    const bool is_found = find_fit(contest, &request->problem, &request->settings, error);
    if (!is_found) {
        text_printf(&message, "ulpscope fit: %s\n", error->message);
    } else if (!contest->fit->result.passes) {
        explain_requirements(&message, contest->fit);
    } else {
        Text text = {0};
        char *command = command_line(arguments);
        write_fit_file(&text, contest, command);
        free(command);
        if (is_spoilt_by_rounding(contest->fit))
            warn_of_rounding(&message, contest->fit);
        status = console_print(&text, error) ? EXIT_HOLDS : EXIT_BAD_INPUT;
    }
    console_warn(text_string(&message));
    Text advice = {0};
    if (message.length > 0)
        advise(&advice, arguments, request, contest, is_found);
    console_warn(text_string(&advice));
    text_clear(&advice);
    text_clear(&message);
    fit_free(contest->fit);
    free(contest);
    return status;
}

static ExitStatus run_fit(const Arguments *arguments, Error *error) {
    FitRequest request;
    ExitStatus status = EXIT_BAD_INPUT;
    if (read_fit_flags(&request, arguments, error)) {
        request.settings.options.observer = console_observer(&request.spec);
        status = print_fit(&request, arguments, error);
    }
    fit_request_clear(&request);
    return status;
}

static const Flag fit_flags[] = {
    {"reference", "R", "the function to fit, such as 'sin(x)'", false},
    {"interval", "I", "'[a, b]', or all", false},
    {"terms", "LIST", "the powers: 1,3,5 or 0..5 or 1,3,...,9; rational: 1,3/0,2", false},
    {"degree", "N", "or all powers up to N; rational: 3/3", false},
    {"target", "E", "take the cheapest fit whose measured error is at most E", false},
    {"shape", "S", "polynomial, rational, pieces, reduced or any", false},
    {"error", "KIND", "the largest abs (the default), rel or ulp; or rms or sfdr", false},
    {"weight", "W", "minimise that error times W(x)", false},
    {"form", "F", "fit the P of an expression, such as 'sqrt(1-x)*P'", false},
    {"pieces", "N", "a table of N equal pieces; with a target also auto", false},
    {"continuous", NULL, "make neighbouring pieces meet", false},
    {"pin", "X", "equal the reference at X; repeatable", true},
    {"pin-slope", "X", "have the reference's slope at X; repeatable", true},
    {"fix", "POWER=VALUE", "keep a coefficient, such as 1=1 or d0=1; repeatable", true},
    {"centre", "C", "use powers of x - C", false},
    {"type", "T", "float32 (the default), float64, float16, q15, q31, ...", false},
    {"input-type", "T", "the type of the inputs alone", false},
    {"result-type", "T", "the type of the results alone", false},
    {"arithmetic", "T", "the type of the coefficients and operations, if another", false},
    {"fma", NULL, "evaluate with fused multiply-adds", false},
    {"tune", NULL, "search nearby floats for the least measured error", false},
    {"require", "'K = V'", "such as 'range = [-1, 1]'; repeatable", true},
    {"threads", "N", "default: one for each processor", false},
    {"vector", "NAME", "avx512, avx2 or portable; default: the widest here", false},
    {NULL, NULL, NULL, false}};

const Subcommand fit_command = {
    .name = "fit",
    .summary = "find the best coefficients, and print an approximation file",
    .usage = "--reference R --interval I --target E [OPTION]...",
    .description =
        "Finds the best polynomial, rational function, table or range reduction,\n"
        "measures it on every input, and prints a file for verify, check and emit. Give\n"
        "a target, the terms, or both. With no solution it says why and exits with 1.",
    .example = "ulpscope fit --reference 'sin(x)' --interval '[0, pi/2]' --target 1e-4 \\\n      "
               "--require 'range = [-1, 1]' --tune > my_sin.approx",
    .flags = {fit_flags},
    .run = run_fit};
