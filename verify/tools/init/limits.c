#include "tools/init/limits.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "definition/variants.h"
#include "result/conclusion.h"
#include "result/measure.h"

/* The worst of some variants. */
typedef struct {
    double errors[METRIC_COUNT];
    int precision; /* of the results; 0 for fixed point */
    bool has_figures;
    bool is_searched;
    bool has_steps;     /* the shared file limits them */
    bool is_misrounded; /* somewhere */
    bool needs_neighbours;
    bool is_given[METRIC_COUNT]; /* the shared file has such a limit */
    const char *trouble;         /* NULL, or what fails any limit */
    bool fails;                  /* with the requirements that it has */
} Worst;

static const RequirementKind kinds[METRIC_COUNT] = {
    [METRIC_ABS] = REQUIRE_ABS, [METRIC_REL] = REQUIRE_REL, [METRIC_ULP] = REQUIRE_ULP};

static void add_result(Worst *worst, const Result *result) {
    const Spec *spec = result->spec;
    const NumberType *type = &spec->numerics.result;
    worst->precision = type_is_floating(type) ? type->precision : 0;
    worst->is_searched |= result->is_searched;
    worst->fails |= !result->passes;
    worst->has_steps = spec_requirement(spec, REQUIRE_STEPS) != NULL;
    worst->is_misrounded |=
        result_correct_count(result) < result->counted ||
        (result->has_maximum[METRIC_ULP] && result->maxima[METRIC_ULP].steps > 0);
    worst->needs_neighbours |= result->behaviour.instability.kind == DEPENDS_ON_POSITION &&
                               spec->signature.lanes != 1 && spec->neighbours == NEIGHBOURS_NONE;
    if (result_has_fault(result))
        worst->trouble = "it crashes or hangs on this interval";
    else if (result->mismatches > 0)
        worst->trouble = "it has a wrong NaN or infinity on this interval";
    for (Metric metric = 0; metric < METRIC_COUNT && result_has_figures(result); metric++) {
        worst->is_given[metric] = spec_requirement(spec, kinds[metric]) != NULL;
        worst->has_figures |= result->has_maximum[metric];
        if (result->has_maximum[metric])
            worst->errors[metric] =
                fmax(worst->errors[metric], fabs(result->maxima[metric].errors[metric]));
    }
}

/* `rounding = all` adds a mode to the name of a variant. */
static size_t variant_of(const Proposal *proposal, const Spec *spec) {
    size_t i = 0;
    while (i < proposal->variant_count &&
           !(spec->variant != NULL && is_one_of_bytes(spec->variant, strcspn(spec->variant, "@"),
                                                      proposal->variants[i].name)))
        i++;
    return i;
}

/* There is a Worst for each proposed variant, and one after them for all else. */
static bool measure_all(const Proposal *proposal, const char *path, const Document *flags,
                        SweepOptions options, ObserverFor *observer_for, Worst *worsts,
                        Error *error) {
    Specs specs = {0};
    bool is_good = specs_add(&specs, path, NULL, flags, error);
    memset(worsts, 0, (proposal->variant_count + 1) * sizeof *worsts);
    for (Spec *spec = specs.specs; spec < specs.specs + specs.count && is_good; spec++) {
        Result result;
        options.observer = observer_for(spec);
        is_good = analyse_spec(&result, spec, &options, EXACT_IF_REQUIRED, error);
        for (const Result *part = &result; part != NULL && is_good; part = part->next)
            add_result(&worsts[variant_of(proposal, spec)], part);
        result_clear(&result);
    }
    specs_clear(&specs);
    return is_good;
}

/* ULPs say most of accurate code. A relative limit is of no use to code that is far off beside a
 * zero, or where the reference is tiny. The ULPs show both. */
static Metric choose_metric(const Worst *worst) {
    const double most_ulps = 100;
    const double most_relative = 0.1;
    if (worst->precision == 0 || worst->errors[METRIC_ULP] <= most_ulps)
        return METRIC_ULP;
    return ldexp(worst->errors[METRIC_ULP], -worst->precision) <=
                   fmin(worst->errors[METRIC_REL], most_relative)
               ? METRIC_REL
               : METRIC_ABS;
}

/* An error is itself rounded to a double, so a limit that equals it could be just too low. One that
 * is shown as 0 is below the least limit. */
static Numeral limit_above(double error) {
    enum { DIGITS = 2 };
    return error == 0 ? least_limit() : rounded_up(nextafter(error, INFINITY), DIGITS);
}

static void write_limit(Text *lines, const char *head, const Worst *worst, Text *remark) {
    const Metric metric = choose_metric(worst);
    if (!worst->has_figures || worst->is_given[metric] || !isfinite(worst->errors[metric]))
        return;
    const bool is_by_steps = !worst->is_misrounded && !worst->has_steps;
    const char *name = requirement_rules[is_by_steps ? REQUIRE_STEPS : kinds[metric]].name;
    const Numeral limit = is_by_steps ? (Numeral){"0"} : limit_above(worst->errors[metric]);
    text_printf(lines, "%s%s = %s  # %s %s\n", head, name, limit.text,
                worst->is_searched ? "a search found" : "the largest is",
                is_by_steps ? limit.text : rounded(worst->errors[metric], 4).text);
    text_clear(remark);
    text_printf(remark, "%s = %s%s", name, limit.text, worst->is_searched ? ", from a search" : "");
}

static void write_limits(Proposal *proposal, const Worst *worsts, Text *remark) {
    Text last = {0};
    const char *trouble = NULL;
    for (size_t i = 0; i <= proposal->variant_count; i++) {
        if (i < proposal->variant_count)
            write_limit(&proposal->variants[i].lines, "require.", &worsts[i], &last);
        else
            write_limit(&proposal->limits, "\n[require]\n", &worsts[i], &last);
        if (trouble == NULL)
            trouble = worsts[i].trouble != NULL ? worsts[i].trouble
                      : worsts[i].fails         ? "it fails; 'ulpscope verify' shows why"
                                                : NULL;
    }
    text_append(remark, text_string(&last));
    if (last.length > 0 && proposal->variant_count > 1)
        text_append(remark, " at the last");
    proposal->guess = proposal->guess != NULL ? proposal->guess : trouble;
    text_clear(&last);
}

bool add_limits(Proposal *proposal, const char *path, SweepOptions options,
                ObserverFor *observer_for, Text *remark, Error *error) {
    Worst *worsts = allocate(proposal->variant_count + 1, sizeof(Worst));
    Document flags = {0};
    bool is_good = measure_all(proposal, path, NULL, options, observer_for, worsts, error);
    bool needs_neighbours = false;
    for (size_t i = 0; i <= proposal->variant_count; i++)
        needs_neighbours |= worsts[i].needs_neighbours;
    if (is_good && needs_neighbours) {
        text_append(&proposal->lines,
                    "neighbours = interval  # its results depend on the other lanes\n");
        is_good = document_add_flag(&flags, SECTION_TOP, "--limits", key_names[KEY_NEIGHBOURS],
                                    "interval", error) &&
                  measure_all(proposal, path, &flags, options, observer_for, worsts, error);
    }
    if (is_good)
        write_limits(proposal, worsts, remark);
    document_clear(&flags);
    free(worsts);
    return is_good;
}
