/* usage: bench [PART...], with the names in `main`; all of them by default. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/system/process.h"
#include "base/util/memory.h"
#include "result/measure.h"

#include <sys/resource.h>

extern const Loops loops_portable, loops_avx2, loops_avx512;

const Loops *loops_for(const Kernels *kernels) {
#ifdef __x86_64__
    if (strcmp(kernels->name, "portable") != 0)
        return strcmp(kernels->name, "avx2") == 0 ? &loops_avx2 : &loops_avx512;
#else
    (void)kernels;
#endif
    return &loops_portable;
}

_Noreturn void give_up(const char *message) {
    fprintf(stderr, "bench: %s\n", message);
    exit(2);
}

/* The time includes finding the hard inputs. */
static Timing time_search(const Candidate *candidate, const SweepOptions *options) {
    Measurement measurement;
    Error error;
    measurement_init(&measurement, candidate->spec);
    const double start = clock_seconds();
    if (!measure_prepared(&measurement, candidate, options, &error))
        give_up(error.message);
    const Timing timing = {(clock_seconds() - start) * 1e9 / (double)measurement.tally.inputs, 0};
    measurement_clear(&measurement);
    return timing;
}

Timing time_with(const Spec *spec, const Kernels *kernels, SweepOptions options, int repeats) {
    Plan plan;
    Candidate candidate;
    Error error;
    plan_init(&plan, spec);
    if (!candidate_prepare(&candidate, spec, kernels, options.timeout_seconds, &error))
        give_up(error.message);
    const bool has_hard_inputs = spec_is_searched(spec) || options.is_quick;
    Timing best = has_hard_inputs ? time_search(&candidate, &options) : (Timing){INFINITY, 0};
    for (int i = 0; i < repeats && !has_hard_inputs; i++) {
        SweepResult result;
        const double start = clock_seconds();
        if (!sweep(&plan, &candidate, &options, &result, &error))
            give_up(error.message);
        best = (Timing){
            lesser(best.nanoseconds, (clock_seconds() - start) * 1e9 / (double)result.tally.inputs),
            result.mpfr_calls};
        sweep_result_clear(&result);
    }
    candidate_clear(&candidate);
    plan_clear(&plan);
    return best;
}

Timing time_spec(const Spec *spec, const Kernels *kernels, int threads, int repeats) {
    SweepOptions options = default_sweep_options();
    options.threads = threads;
    return time_with(spec, kernels, options, repeats);
}

Timing time_sweep(const char *text, const Kernels *kernels, int threads, int repeats) {
    Spec spec;
    Error error;
    if (!spec_from_text(&spec, "bench", text, &error))
        give_up(error.message);
    const Timing timing = time_spec(&spec, kernels, threads, repeats);
    spec_clear(&spec);
    return timing;
}

double time_program(const char *program, const char *arguments) {
    List command = {0};
    list_add(&command, program);
    list_add_split(&command, arguments);
    Outcome outcome;
    Error error;
    const double start = clock_seconds();
    if (!process_run(&(Launch){.command = &command}, NULL, &outcome, &error))
        give_up(error.message);
    const double seconds = clock_seconds() - start;
    if (!outcome.succeeded && outcome.output.length == 0)
        give_up(text_string(&outcome.messages));
    outcome_clear(&outcome);
    list_clear(&command);
    return seconds;
}

void print_ratio(const char *label, double ratio, Goal goal, double target) {
    printf("  %-50s %8.2f", label, ratio);
    if (goal != NO_TARGET)
        printf("   target %s %-4.3g %s", goal == AT_LEAST ? ">=" : "<=", target,
               (goal == AT_LEAST ? ratio >= target : ratio <= target) ? "met" : "MISSED");
    putchar('\n');
}

int main(int count, char **words) {
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"sweep", bench_sweep},
                 {"types", bench_types},
                 {"spectrum", bench_spectrum},
                 {"libm", bench_libm},
                 {"conformance", bench_conformance},
                 {"elsewhere", bench_elsewhere},
                 {"references", bench_references},
                 {"language", bench_language},
                 {"search", bench_search},
                 {"fit", bench_fit},
                 {"kernels", bench_kernels},
                 {"catalogue", bench_catalogue},
                 {"cheap", bench_cheap_sine},
                 {"release", bench_release}};
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        bool is_wanted = count == 1;
        for (int word = 1; word < count; word++)
            is_wanted |= strcmp(words[word], parts[i].name) == 0;
        if (is_wanted)
            parts[i].run();
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    puts("\nMemory");
    print_ratio("peak over all of the above, MB", (double)usage.ru_maxrss / 1024, AT_MOST, 100);
    return 0;
}
