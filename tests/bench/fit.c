/* How long `fit` takes, on all processors. These are seconds, since there is nothing to compare
 * with. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/util/memory.h"
#include "ui/commands.h"
#include "ui/fit_flags.h"

static void time_fit(const char *reference, const char *interval, const char *flags,
                     double most_seconds) {
    List words = {0};
    char *line = format_string("--reference %s --interval %s %s", reference, interval, flags);
    list_add_split(&words, line);
    Arguments arguments;
    FitRequest request;
    Contest *contest = allocate(1, sizeof(Contest));
    Error error;
    const double start = clock_seconds();
    if (!arguments_parse(&arguments, &fit_command, (int)words.count, words.items, &error) ||
        !read_fit_flags(&request, &arguments, &error) ||
        !find_fit(contest, &request.problem, &request.settings, &error))
        give_up(error.message);
    printf("%s on %s, %s\n", reference, interval, flags);
    char *label =
        format_string("seconds, for an error of %s", rounded(fit_error(contest->fit), 7).text);
    print_ratio(label, clock_seconds() - start, most_seconds > 0 ? AT_MOST : NO_TARGET,
                most_seconds);
    free(label);
    fit_free(contest->fit);
    free(contest);
    fit_request_clear(&request);
    arguments_clear(&arguments);
    list_clear(&words);
    free(line);
}

void bench_fit(void) {
    printf("\nFits\n");
    time_fit("exp(x)", "-1..1", "--degree 4/4", 5);
    time_fit("sqrt(x)", "0..1", "--degree 4/4", 5);
    time_fit("abs(x)", "-1..1", "--degree 4/4", 5);
    time_fit("acos(x)", "0..1", "--degree 3 --form sqrt(1-x)*P", 5);
    time_fit("sin(x)/x", "0..1", "--terms 0,2,4", 5);
    time_fit("exp(x)", "0..2", "--degree 4 --weight 1+x", 5);
    time_fit("2^x", "0..1", "--degree 2 --pieces 8", 5);
    time_fit("tanh(x)", "0..5", "--target 1e-4", 0);
    time_fit("erf(x)", "-4..4", "--target 1e-4", 0);
    time_fit("linear_to_srgb(x)", "0..1", "--target 1e-3", 0);
    time_fit("tanh(x)", "0..8", "--degree 9/8 --error ulp --fma --tune", 120);
    time_fit("exp(x)", "all", "--error ulp --target 2 --fma", 180);
    time_fit("log(x)", "all", "--error ulp --target 3.5 --fma", 180);
    time_fit("sin(x)", "-1e4..1e4", "--error ulp --target 2 --fma", 180);
    time_fit("sin(pi*x)", "all", "--error ulp --target 1.1 --type q15", 0);
}
