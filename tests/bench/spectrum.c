/* What a spectrum adds to a verification. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/util/memory.h"
#include "evaluation/candidate/candidate.h"
#include "measure/spectrum/harmonics.h"

/* In seconds, with the start of the code's process. */
static double time_spectrum(const Spec *spec) {
    Candidate candidate;
    Runner runner;
    Error error;
    if (!candidate_prepare(&candidate, spec, kernels_at(0), default_sweep_options().timeout_seconds,
                           &error))
        give_up(error.message);
    const double start = clock_seconds();
    if (!runner_start(&runner, &candidate, RUN_SIZE, &error))
        give_up(error.message);
    const Waveform waveform = spec_waveform(spec);
    if (measure_spectrum(&runner, &waveform).status != SPECTRUM_TAKEN)
        give_up("no spectrum was taken");
    runner_stop(&runner);
    const double seconds = clock_seconds() - start;
    candidate_clear(&candidate);
    return seconds;
}

void bench_spectrum(void) {
    static const char *const names[] = {"sin-chebyshev", "sin-chebyshev-float16", "sin-table",
                                        "cheap-sin",     "cheap-sin-q15",         "cheap-sin-q31"};
    puts("\nThe spectrum alone, in seconds");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char *path = format_string("approx/%s.approx", names[i]);
        Spec spec;
        Error error;
        if (!spec_load(&spec, path, NULL, &error))
            give_up(error.message);
        print_ratio(names[i], time_spectrum(&spec), AT_MOST, 0.3);
        spec_clear(&spec);
        free(path);
    }
}
