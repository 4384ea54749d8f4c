/* Each approximation of the catalogue: its sweep, beside only evaluating it. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/util/memory.h"

#include <glob.h>

double time_evaluation(const Spec *spec, int repeats) {
    enum { BATCH_SIZE = 1 << 20 };
    static _Alignas(64) Word room[RUN_SIZE + TILE_SIZE];
    Candidate candidate;
    Runner runner;
    Error error;
    if (!candidate_prepare(&candidate, spec, kernels_at(0), default_sweep_options().timeout_seconds,
                           &error) ||
        !runner_start(&runner, &candidate, BATCH_SIZE, &error))
        give_up(error.message);
    const Span *interval = &spec->interval;
    double best = INFINITY;
    for (int repeat = 0; repeat < repeats; repeat++) {
        const double start = clock_seconds();
        for (Ordinal first = interval->ordinals.first; first < interval->ordinals.end;
             first = (first / RUN_SIZE + 1) * RUN_SIZE) {
            if (first == interval->ordinals.first || first % BATCH_SIZE == 0)
                runner_fetch(&runner,
                             (Stretch){first, earlier(interval->ordinals.end,
                                                      next_multiple(first, BATCH_SIZE))},
                             0);
            runner_results(
                &runner, first,
                (size_t)(earlier(interval->ordinals.end, (first / RUN_SIZE + 1) * RUN_SIZE) -
                         first),
                room);
        }
        best = lesser(best, (clock_seconds() - start) * 1e9 /
                                (double)(interval->ordinals.end - interval->ordinals.first));
    }
    runner_stop(&runner);
    candidate_clear(&candidate);
    return best;
}

static bool is_wave_of_all_radians(const Spec *spec) {
    return is_one_of(spec->texts[KEY_REFERENCE], "sin(x) cos(x)") &&
           spec->interval.greatest >= FLT_MAX;
}

void bench_catalogue(void) {
    glob_t files;
    if (glob("approx/*.approx", 0, NULL, &files) != 0)
        give_up("no approx/*.approx here");
    puts("\nThe catalogue, one core: ns an input to evaluate and to sweep, and their ratio");
    for (size_t i = 0; i < files.gl_pathc; i++) {
        Spec spec;
        Error error;
        if (!spec_load(&spec, files.gl_pathv[i], NULL, &error))
            give_up(error.message);
        if (takes_lines(&spec.numerics)) {
            spec_clear(&spec);
            continue;
        }
        const int repeats = spec.formula != NO_NODE ? 3 : 1;
        const double bare = time_evaluation(&spec, repeats);
        const double swept = time_spec(&spec, kernels_at(0), 1, repeats).nanoseconds;
        char *label = format_string("%-28s %7.3f %7.3f", spec.name, bare, swept);
        const bool is_q31 = strcmp(spec.name, "cheap-sin-q31") == 0;
        print_ratio(label, swept / bare,
                    is_q31 || is_wave_of_all_radians(&spec) ? AT_MOST : NO_TARGET,
                    is_q31 ? 1.3 : 3);
        free(label);
        spec_clear(&spec);
    }
    globfree(&files);
}
