#include "tools/paper/spectra.h"

#include "evaluation/candidate/candidate.h"
#include "measure/spectrum/harmonics.h"
#include "result/distortion.h"
#include "tools/fit/remez.h"

enum { TERMS = 3 };

static bool read_quintic(Spec *spec, const char *name, const double *coefficients, Error *error) {
    char *text = format_string("type = float64\nreference = sin(x)\ninterval = [0, pi/2]\n"
                               "formula = x*poly(x*x, %a, %a, %a)\n",
                               coefficients[0], coefficients[1], coefficients[2]);
    const bool is_read = spec_from_text(spec, name, text, error);
    free(text);
    return is_read;
}

static bool take_spectrum(NamedSpectrum *named, const double *coefficients, Error *error) {
    Spec spec;
    Candidate candidate = {0};
    Runner runner = {0};
    const bool is_good = read_quintic(&spec, named->name, coefficients, error) &&
                         candidate_prepare(&candidate, &spec, kernels_at(0), 0, error) &&
                         runner_start(&runner, &candidate, RUN_SIZE, error);
    if (is_good) {
        const Waveform waveform = spec_waveform(&spec);
        const Spectrum spectrum = measure_spectrum(&runner, &waveform);
        Result result = {.spec = &spec};
        take_distortion(&result, &spectrum);
        named->distortion = result.distortion;
    }
    runner_stop(&runner);
    candidate_clear(&candidate);
    spec_clear(&spec);
    return is_good;
}

static bool fit_best_sfdr(double *coefficients, Error *error) {
    Spec spec;
    Problem problem = {.spec = &spec, .objective = OBJECTIVE_SFDR, .term_count = TERMS};
    for (int i = 0; i < TERMS; i++)
        problem.terms[i] = (Term){.power = 2 * i + 1, .fixed = NO_NODE};
    Solution solution = {0};
    const bool is_good =
        read_quintic(&spec, "fit", coefficients, error) && remez(&solution, &problem, error);
    for (int i = 0; i < TERMS && is_good; i++)
        coefficients[i] = ball_to_double(solution.coefficients + i);
    solution_clear(&solution);
    spec_clear(&spec);
    return is_good;
}

bool take_paper_spectra(NamedSpectrum *spectra, const Derivation *derivation, Error *error) {
    double coefficients[TERMS];
    for (int i = 0; i < QUINTICS; i++) {
        for (int term = 0; term < TERMS; term++)
            coefficients[term] = mpfr_get_d(derivation->quintics[i].coefficients[term], MPFR_RNDN);
        spectra[i].name = derivation->quintics[i].name;
        if (!take_spectrum(&spectra[i], coefficients, error))
            return false;
    }
    spectra[BEST_SFDR].name = "sin-sfdr";
    return fit_best_sfdr(coefficients, error) &&
           take_spectrum(&spectra[BEST_SFDR], coefficients, error);
}
