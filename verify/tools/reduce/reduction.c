#include "tools/reduce/reduction.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "tools/reduce/exponential.h"
#include "tools/reduce/logarithm.h"
#include "tools/reduce/polynomials.h"
#include "tools/reduce/saturating.h"
#include "tools/reduce/sine.h"
#include "tools/tune/tune_text.h"

enum { MOST_CORE_TERMS = 28, MOST_RATIONAL_CORE_TERMS = 16 };

/* A core's share of the error is only estimated, so one is tried up to this many times the target.
 */
#define ESTIMATE_SLACK 1.5

/* Many schemes have the same core. */
typedef struct {
    char *key;
    char *step; /* It is NULL if the core misses the target. */
    char *constants;
    double error; /* in the problem's metric */
} SolvedCore;

typedef struct {
    Scheme scheme;
    int terms[MOST_CORES];
    size_t worst; /* This core had the larger error in the last formula. */
} Progress;

typedef struct {
    const Problem *problem;
    Progress *all;
    size_t count;
    SolvedCore *solved;
    size_t solved_count;
} Reductions;

/* The requirements that a plain scheme may miss each have a guard to try. */
static Numeral guard_requirements(Scheme *scheme, Numeral value) {
    const Spec *spec = scheme->problem->spec;
    const Requirement *range = spec_requirement(spec, REQUIRE_RANGE);
    if (range != NULL && choose(scheme, 2) == 1) {
        value = add_step(scheme, "unclamped", value);
        for (int side = LOW; side <= HIGH; side++) {
            if (isinf(range->range.values[side]))
                continue;
            const Numeral end =
                add_constant(scheme, side == LOW ? "FLOOR" : "CEILING",
                             side == LOW ? range->range.least : range->range.greatest);
            value =
                add_step(scheme, side == LOW ? "raised" : "lowered",
                         format_numeral("%s %c %s ? %s : %s", value.text, side == LOW ? '<' : '>',
                                        end.text, end.text, value.text));
        }
    }
    const bool minds_zeros = spec_requirement(spec, REQUIRE_ZERO_SIGN) != NULL ||
                             spec_requirement(spec, REQUIRE_SYMMETRY) != NULL;
    const int guard = minds_zeros ? choose(scheme, 3) : 0;
    return guard == 0 ? value
                      : format_numeral("x == 0 ? %s : %s", guard == 1 ? "x" : "-x",
                                       add_step(scheme, "nonzero", value).text);
}

static void write_scheme(Scheme *scheme, const Composition *f) {
    static Numeral (*const writers[])(Scheme *, const Composition *, Operand) = {
        [BASIC_EXP2] = write_exponential, [BASIC_LOG2] = write_logarithm,
        [BASIC_SINE] = write_sine,        [BASIC_TANH] = write_saturating,
        [BASIC_ERF] = write_saturating,   [BASIC_ATAN] = write_saturating};
    const Span *interval = &scheme->problem->spec->interval;
    Operand x = {{"x"}, {interval->least, interval->greatest}};
    if (f->takes_size)
        x = (Operand){add_step(scheme, "a", named("abs(x)")), sizes_within(x.values)};
    scheme->formula = guard_requirements(scheme, writers[f->function](scheme, f, x));
    if (scheme->loses_nan && interval->is_all)
        scheme->formula = format_numeral("isnan(x) ? x : %s", scheme->formula.text);
    INVARIANT(strlen(scheme->formula.text) + 1 < sizeof scheme->formula.text);
}

/* Returns about the least error of the problem that one unit of the core's error causes. */
static double effect_of_core(const Problem *problem, const CoreDesign *design) {
    const double units[METRIC_COUNT] = {1, design->size, design->size * epsilon_of(problem)};
    return units[design->metric] / units[problem->metric];
}

static void write_core(SolvedCore *solved, Fit *fit, const Scheme *scheme, size_t index) {
    const CoreDesign *design = &scheme->cores[index];
    const char letters[2] = {index == 0 ? 'c' : 'a', index == 0 ? 'd' : 'b'};
    Text step = {0};
    Text constants = {0};
    text_printf(&step, "%c = %s", index == 0 ? 'P' : 'Q',
                design->is_rational ? "top/bottom\ntop = " : "");
    for (int side = 0; side <= design->is_rational; side++) {
        text_append(&step, side == 1 ? "bottom = " : "");
        if (side == 1 && !draft_is_rational(fit->drafts))
            text_append(&step, "1");
        else
            write_polynomial(
                &step, fit->drafts, side == 1,
                (PolynomialNames){design->variable.text, design->square, letters[side]});
        text_append(&step, "\n");
    }
    for (size_t i = 0; i < fit->problem.term_count; i++) {
        const Term *term = &fit->problem.terms[i];
        const double value =
            to_arithmetic(scheme->problem, ball_to_double(fit->solutions->coefficients + i));
        if (fit->drafts->coefficients[i] != NULL)
            text_printf(&constants, "%c%d = %s\n", letters[term->is_in_denominator], term->power,
                        constant_text(scheme_type(scheme), value).text);
    }
    solved->step = text_release(&step);
    solved->constants = text_release(&constants);
}

static void solve_core(SolvedCore *solved, const Scheme *scheme, size_t index, int terms) {
    const CoreDesign *design = &scheme->cores[index];
    const Problem *problem = scheme->problem;
    Core *core = core_new(
        &(CoreTask){design->reference, design->interval, design->form, design->weight,
                    design->metric == METRIC_ULP ? result_type_of(problem) : scheme_type(scheme),
                    design->metric, design->pins_high_end});
    if (core == NULL)
        return;
    const int step = design->square != NULL ? 2 : 1;
    const int below = design->is_rational ? terms / 2 : 0;
    add_terms_by_step(&core->problem, 0, step, terms - below, false);
    add_terms_by_step(&core->problem, 0, step, below > 0 ? below + 1 : 0, true);
    core->problem.target =
        ESTIMATE_SLACK * problem->given_target_value / effect_of_core(problem, design);
    Fit *fit = fit_solve(&core->problem, scheme->uses_fma, &(Error){0});
    if (fit != NULL && !misses_target(&core->problem, fit_level(fit))) {
        solved->error = fit_level(fit) * effect_of_core(problem, design);
        write_core(solved, fit, scheme, index);
    }
    fit_free(fit);
    core_free(core);
}

/* Returns its place among the solved ones. */
static size_t find_core(Reductions *reductions, const Scheme *scheme, size_t index, int terms) {
    const CoreDesign *design = &scheme->cores[index];
    char *key = format_string("%zu %d %d %s %a %a %s %s", index, terms, design->is_rational,
                              design->variable.text, design->interval.low, design->interval.high,
                              design->reference, design->form != NULL ? design->form : "");
    size_t place = 0;
    while (place < reductions->solved_count && strcmp(reductions->solved[place].key, key) != 0)
        place++;
    if (place < reductions->solved_count) {
        free(key);
        return place;
    }
    reductions->solved = grow(reductions->solved, reductions->solved_count++, sizeof(SolvedCore));
    reductions->solved[place] = (SolvedCore){.key = key};
    solve_core(&reductions->solved[place], scheme, index, terms);
    return place;
}

static Fit *assemble(const Reductions *reductions, Progress *progress, const size_t *places) {
    const Scheme *scheme = &progress->scheme;
    Text text = {0};
    text_printf(&text, "%s\n\n[let]\n%s", scheme->formula.text, text_string(&scheme->steps));
    for (size_t i = 0; i < scheme->core_count; i++) {
        text_append(&text, reductions->solved[places[i]].step);
        if (reductions->solved[places[i]].error > reductions->solved[places[progress->worst]].error)
            progress->worst = i;
    }
    text_append(&text, text_string(&scheme->constants));
    for (size_t i = 0; i < scheme->core_count; i++)
        text_append(&text, reductions->solved[places[i]].constants);
    Fit *fit = fit_of_formula(reductions->problem, text.data, text_string(&scheme->method),
                              reductions->solved[places[progress->worst]].error);
    if (fit != NULL)
        fit->flags = named("--shape reduced");
    text_clear(&text);
    return fit;
}

static Fit *next_formula(void *context, size_t index) {
    Reductions *reductions = context;
    Progress *progress = &reductions->all[index];
    const Scheme *scheme = &progress->scheme;
    size_t places[MOST_CORES] = {0};
    for (size_t i = 0; i < scheme->core_count; i++) {
        const bool is_rational = scheme->cores[i].is_rational;
        for (progress->terms[i] =
                 FLINT_MAX(progress->terms[i] + (i == progress->worst), 1 + is_rational);
             ; progress->terms[i]++) {
            if (progress->terms[i] > (is_rational ? MOST_RATIONAL_CORE_TERMS : MOST_CORE_TERMS))
                return NULL;
            places[i] = find_core(reductions, scheme, i, progress->terms[i]);
            if (reductions->solved[places[i]].step != NULL)
                break;
        }
    }
    return assemble(reductions, progress, places);
}

static void release(void *context) {
    Reductions *reductions = context;
    for (size_t i = 0; i < reductions->count; i++)
        scheme_clear(&reductions->all[i].scheme);
    for (size_t i = 0; i < reductions->solved_count; i++) {
        free(reductions->solved[i].key);
        free(reductions->solved[i].step);
        free(reductions->solved[i].constants);
    }
    free(reductions->all);
    free(reductions->solved);
    free(reductions);
}

static Reductions *list_schemes(const Problem *problem, const Composition *f, bool uses_fma) {
    Reductions *reductions = allocate(1, sizeof(Reductions));
    reductions->problem = problem;
    SchemeChoices choices = {0};
    do {
        Scheme scheme = {problem, choices, .uses_fma = uses_fma};
        write_scheme(&scheme, f);
        choices = scheme.choices;
        if (scheme.is_too_wide) {
            scheme_clear(&scheme);
            continue;
        }
        reductions->all = grow(reductions->all, reductions->count, sizeof(Progress));
        reductions->all[reductions->count++] = (Progress){.scheme = scheme};
    } while (next_choices(&choices));
    return reductions;
}

/* Among so many inputs, some result is nearly half a ULP from any value of the type. */
static bool check_target(const Problem *problem, double largest, Error *error) {
    const NumberType *type = result_type_of(problem);
    const double least[METRIC_COUNT] = {type_ulp(type, largest / 2) / 4, epsilon_of(problem) / 4,
                                        0.25};
    if (problem->given_target_value >= least[problem->metric])
        return true;
    return problem->metric == METRIC_ABS
               ? FAIL(error,
                      "the results reach %s, where rounding to %s is more than this absolute "
                      "error; give --error rel or --error ulp",
                      rounded(largest, 3).text, type->name)
               : FAIL(error, "the target is less than the rounding of a result to %s", type->name);
}

/* These schemes add their offset last, to a result that has been rounded. A sigmoid has a scheme of
 * its own. */
static bool check_cancellation(const Problem *problem, const Composition *f, Error *error) {
    const bool is_sigmoid =
        f->function == BASIC_TANH && fabs(f->offset.value) == fabs(f->amplitude.value);
    if (problem->metric == METRIC_ABS || f->offset.value == 0 || f->function == BASIC_EXP2 ||
        f->function == BASIC_LOG2 || is_sigmoid)
        return true;
    const double least =
        type_ulp(arithmetic_of(problem), f->offset.value) / 16 / allowed_error(problem, 1);
    return !may_come_below(problem->spec, least) ||
           FAIL(error, "no range reduction is known that keeps the relative error small where this "
                       "reference nears 0; give --error abs");
}

static bool refuse_periods(const Problem *problem, const Composition *f, Error *error) {
    const double half_periods = magic_number(arithmetic_of(problem)) / 3;
    return FAIL(error,
                "no range reduction is known for so many periods, unless the period is a power of "
                "two, as in sinpi(x). In %s, keep x under 2^%d in size",
                arithmetic_of(problem)->name,
                double_exponent((half_periods - 2) / 2 / fabs(f->slope.value)));
}

bool open_reductions(FormulaSource *source, const Problem *problem, bool uses_fma, Error *error) {
    Composition f;
    if (!read_composition(&f, problem->spec))
        return FAIL(
            error,
            "no range reduction is known for this reference. There is one for " KNOWN_REDUCTIONS
            ", each as A*f(a*x + b) + B. Any other needs an interval with two ends, and another "
            "shape");
    if (!check_cancellation(problem, &f, error))
        return false;
    Reductions *reductions = list_schemes(problem, &f, uses_fma);
    const bool is_open = reductions->count > 0
                             ? check_target(problem, reductions->all->scheme.largest, error)
                             : refuse_periods(problem, &f, error);
    *source = (FormulaSource){reductions->count, next_formula, release, reductions};
    if (!is_open)
        release(reductions);
    return is_open;
}

bool has_known_reduction(const Problem *problem) {
    Composition f;
    return read_composition(&f, problem->spec);
}

bool is_wide_for_polynomials(const Problem *problem) {
    enum { MANY_PERIODS = 4, MANY_OCTAVES = 12, LONG_TAILS = 32 };
    Composition f;
    if (!read_composition(&f, problem->spec))
        return false;
    const Span *interval = &problem->spec->interval;
    const double ends[2] = {f.slope.value * interval->least + f.start.value,
                            f.slope.value * interval->greatest + f.start.value};
    const double width = f.function == BASIC_LOG2 ? fabs(log2(ends[HIGH] / ends[LOW]))
                                                  : fabs(ends[HIGH] - ends[LOW]);
    return !(width <= (f.function == BASIC_SINE   ? MANY_PERIODS
                       : f.function <= BASIC_LOG2 ? MANY_OCTAVES
                                                  : LONG_TAILS));
}
