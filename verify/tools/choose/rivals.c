#include "tools/choose/rivals.h"

#include "base/util/memory.h"
#include "tools/tune/trial.h"

/* Even without --tune, a formula that misses by less than this factor gets a brief tuning. */
#define NEAR_MISS 1.3
/* Once the exact error is this share of the target, what is left is rounding. */
#define SPENT_LEVEL (1.0 / 16)
/* Without a target, a unit of cost must gain this share of the error. */
#define WORTH_OF_COST 0.01

enum { MOST_SAMPLE_TUNINGS = 12, MOST_LINEAR_TUNINGS = 2, MOST_SWEEP_TUNINGS = 2 };

/* The next formula of one scheme. */
typedef struct {
    Fit *fit; /* It is NULL after the last. */
    int cost;
    bool has_preview;
    Preview preview;
    double last_error; /* of the formula before it */
} Rival;

typedef struct {
    FormulaSource source;
    const FitSettings *settings;
    int cost_to_beat;
    Rival *rivals;
    Finding finding;
    double tuned_errors[MOST_SAMPLE_TUNINGS]; /* before each tuning on a sample */
    int sample_tunings;
    int sweep_tunings;
} RivalSearch;

static void advance(RivalSearch *search, Rival *rival, double last_error) {
    Fit *fit = search->source.next(search->source.context, (size_t)(rival - search->rivals));
    *rival = (Rival){fit, fit != NULL ? fit_cost(fit) : 0, .last_error = last_error};
    report_step(&search->settings->options, "solving for the polynomials");
}

static void take_preview(RivalSearch *search, Rival *rival) {
    rival->preview = fit_preview(rival->fit, &search->settings->options);
    rival->has_preview = true;
    if (isfinite(rival->preview.least_error))
        report_step(&search->settings->options,
                    "a formula of %d operations has an error of %s or more",
                    fit_operations(rival->fit), rounded(rival->preview.least_error, 4).text);
}

static bool looks_good(const RivalSearch *search, const Rival *rival) {
    return rival->preview.may_pass && rival->preview.least_error <= search->settings->target;
}

/* At one cost, all get their preview. Then those that look good come first, and the others by their
 * error. */
static bool comes_before(const RivalSearch *search, const Rival *a, const Rival *b) {
    if (a->cost != b->cost || a->has_preview != b->has_preview)
        return a->cost != b->cost ? a->cost < b->cost : !a->has_preview;
    if (!a->has_preview || looks_good(search, a) != looks_good(search, b))
        return a->has_preview && looks_good(search, a);
    return looks_good(search, a) ? a->fit->table_size < b->fit->table_size
                                 : a->preview.least_error < b->preview.least_error;
}

static Rival *first_rival(const RivalSearch *search) {
    Rival *first = NULL;
    for (Rival *rival = search->rivals; rival < search->rivals + search->source.scheme_count;
         rival++)
        if (rival->fit != NULL && (first == NULL || comes_before(search, rival, first)))
            first = rival;
    return first;
}

static double measured_error(const RivalSearch *search, Fit *fit, Thoroughness thoroughness) {
    report_step(&search->settings->options, "verifying a formula of %d operations",
                fit_operations(fit));
    return fit_measure(fit, &search->settings->options, thoroughness, &(Error){0}) ? fit_error(fit)
                                                                                   : INFINITY;
}

/* A formula with the very error of one that was tuned in vain differs from it only by an idle
 * guard. Without a trial, a tuning is slow and gains little. */
static bool takes_tuning(RivalSearch *search, const Rival *rival) {
    for (int i = 0; i < search->sample_tunings; i++)
        if (search->tuned_errors[i] == rival->preview.least_error)
            return false;
    if (search->sample_tunings ==
        (has_trial(&rival->fit->spec.numerics) ? MOST_SAMPLE_TUNINGS : MOST_LINEAR_TUNINGS))
        return false;
    search->tuned_errors[search->sample_tunings++] = rival->preview.least_error;
    return true;
}

/* Returns the error, or a lower bound on it unless the fit is a success. A tuning on a sample comes
 * first, since that is far quicker than one that sweeps. No tuning helps a proof. */
static double try_rival(RivalSearch *search, Rival *rival, bool *is_success) {
    const FitSettings *settings = search->settings;
    const double reach =
        settings->target *
        (rival->cost > search->cost_to_beat || spec_is_searched(rival->fit->problem.spec) ? 0
         : settings->tunes ? REACH_OF_TUNING
                           : NEAR_MISS);
    Fit *fit = rival->fit;
    if (!looks_good(search, rival) && rival->preview.least_error <= reach &&
        (rival->preview.may_pass || settings->tunes) && takes_tuning(search, rival)) {
        SweepOptions quick = settings->options;
        quick.is_quick = true;
        fit_tune_formula(fit, &quick, TUNE_BRIEFLY);
        take_preview(search, rival);
    }
    *is_success = false;
    if (!looks_good(search, rival))
        return rival->preview.least_error;
    double error = measured_error(search, fit, TUNE_NOT);
    if ((error > settings->target || !fit->result.passes) && error <= reach &&
        search->sweep_tunings < MOST_SWEEP_TUNINGS) {
        search->sweep_tunings++;
        error = measured_error(search, fit, TUNE_BRIEFLY);
    }
    *is_success = error <= settings->target && fit->result.passes;
    return error;
}

/* The first formula that fails only a requirement is kept, to say which. */
static void find_cheapest(RivalSearch *search) {
    const double target = search->settings->target;
    Finding *finding = &search->finding;
    for (Rival *rival = first_rival(search); rival != NULL; rival = first_rival(search)) {
        if (!rival->has_preview) {
            take_preview(search, rival);
            continue;
        }
        bool is_success;
        const double error = try_rival(search, rival, &is_success);
        const bool is_spent = fit_level(rival->fit) < SPENT_LEVEL * target &&
                              !(error < rival->last_error / 2 && isfinite(rival->last_error));
        const bool is_kept = is_success || (error <= target && finding->fit == NULL);
        finding->shortfall = SHORT_BY_ROUNDING;
        finding->closest = lesser(finding->closest, error);
        fit_free(is_kept ? finding->fit : rival->fit);
        finding->fit = is_kept ? rival->fit : finding->fit;
        rival->fit = NULL;
        if (is_success)
            return;
        if (!is_spent)
            advance(search, rival, error);
    }
    if (finding->fit != NULL && measured_error(search, finding->fit, TUNE_NOT) > target) {
        fit_free(finding->fit);
        finding->fit = NULL;
    }
}

static double merit_of(const Rival *rival) {
    return rival->preview.least_error * (1 + WORTH_OF_COST * rival->cost);
}

static void find_most_accurate(RivalSearch *search) {
    Rival *const end = search->rivals + search->source.scheme_count;
    for (Rival *rival = search->rivals; rival < end; rival++)
        if (rival->fit != NULL)
            take_preview(search, rival);
    while (search->finding.fit == NULL) {
        Rival *best = NULL;
        for (Rival *rival = search->rivals; rival < end; rival++)
            if (rival->fit != NULL && isfinite(merit_of(rival)) &&
                (best == NULL || (rival->preview.may_pass != best->preview.may_pass
                                      ? rival->preview.may_pass
                                      : merit_of(rival) < merit_of(best))))
                best = rival;
        if (best == NULL)
            return;
        if (isfinite(measured_error(search, best->fit, TUNE_NOT)))
            search->finding.fit = best->fit;
        else
            fit_free(best->fit);
        best->fit = NULL;
    }
}

Finding best_of_schemes(FormulaSource source, const FitSettings *settings, int cost_to_beat) {
    RivalSearch search = {source, settings, cost_to_beat,
                          allocate(source.scheme_count + 1, sizeof(Rival)),
                          .finding = {NULL, SHORT_OF_TERMS, INFINITY}};
    for (size_t i = 0; i < source.scheme_count; i++)
        advance(&search, &search.rivals[i], INFINITY);
    (settings->target > 0 ? find_cheapest : find_most_accurate)(&search);
    for (size_t i = 0; i < source.scheme_count; i++)
        fit_free(search.rivals[i].fit);
    free(search.rivals);
    source.release(source.context);
    return search.finding;
}
