#include "ui/fit_objective.h"

#include "calculus/enclose/constant.h"

bool read_objective(const Arguments *arguments, Problem *problem, Error *error) {
    const char *name =
        has_argument(arguments, "error") ? argument_value(arguments, "error") : "abs";
    for (Objective objective = 0; objective <= OBJECTIVE_SFDR; objective++) {
        for (Metric metric = 0; metric < (objective == OBJECTIVE_MAXIMUM ? METRIC_COUNT : 1);
             metric++) {
            problem->objective = objective;
            problem->metric = metric;
            if (strcmp(name, requirement_rules[limit_kind(problem)].name) == 0)
                return true;
        }
    }
    return FAIL(error, "--error: '%s' is not abs, rel, ulp, rms or sfdr", name);
}

/* Nothing holds a fit outside the window, unless a symmetry does. */
static bool check_window(const Problem *problem, Error *error) {
    enum { SLACK_PARTS = 1000 };
    const Waveform waveform = spec_waveform(problem->spec);
    if (!waveform_exists(&waveform))
        return FAIL(error, "--error: sfdr needs %s", waveform_need(&waveform));
    const double *ends = problem->spec->interval.values;
    const bool is_mirrored = ends[LOW] == -ends[HIGH] && waveform.kind == WAVEFORM_QUARTER &&
                             polynomial_parity(problem) != 0;
    const double width = (waveform.window.high - waveform.window.low) * (is_mirrored ? 2 : 1);
    return ends[HIGH] - ends[LOW] <= width * (1 + 1 / (double)SLACK_PARTS) ||
           FAIL(error,
                "--error: sfdr takes the spectrum of [%s, %s] alone, so give that as the interval",
                rounded(waveform.window.low, 7).text, rounded(waveform.window.high, 7).text);
}

bool settle_objective(Problem *problem, FitSettings *settings, Error *error) {
    if (problem->objective == OBJECTIVE_MAXIMUM)
        return true;
    const char *name = requirement_rules[limit_kind(problem)].name;
    if (settings->tunes)
        return FAIL(error, "--tune: it lowers the largest error, so it does not go with --error %s",
                    name);
    if (problem->is_continuous)
        return FAIL(error, "--continuous: it does not go with --error %s", name);
    if (problem->objective == OBJECTIVE_RMS)
        return problem->weight == NULL || settings->target == 0 ||
               FAIL(error, "--target: a weighted RMS error is not measured; give the terms");
    if (problem->weight != NULL)
        return FAIL(error, "--weight: it does not go with --error sfdr");
    if (is_rational(problem) || has_pieces(problem) || settings->finds_pieces ||
        settings->shape > FIT_POLYNOMIAL)
        return FAIL(error, "--error: sfdr fits one polynomial, with no denominator and no pieces");
    if (settings->shape == FIT_USUAL)
        settings->shape = FIT_POLYNOMIAL;
    if (settings->target > 0 && settings->target < 1)
        return FAIL(error, "--target: for sfdr it is a number of dB, such as 90");
    if (settings->target > 0)
        problem->given_target_value = settings->target = amplitude_of(-settings->target);
    return check_window(problem, error);
}

static bool has_pin_at(const Problem *problem, NodeId place) {
    const Expr *expr = &problem->spec->expr;
    for (size_t i = 0; i < problem->pin_count; i++)
        if (constant_to_double(expr, problem->pins[i], MPFR_RNDN) ==
            constant_to_double(expr, place, MPFR_RNDN))
            return true;
    return false;
}

/* The slope of a quotient is linear in its coefficients only where its value is known. */
bool settle_slope_pins(const Problem *problem, FitSettings *settings, Error *error) {
    for (size_t i = 0; i < problem->slope_pin_count; i++)
        settings->skips_rationals |= !has_pin_at(problem, problem->slope_pins[i]);
    return !settings->skips_rationals ||
           (!is_rational(problem) && settings->shape != FIT_RATIONAL) ||
           FAIL(error, "--pin-slope: a rational function needs a --pin at the same place");
}
