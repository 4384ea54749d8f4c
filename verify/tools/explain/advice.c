#include "tools/explain/advice.h"

#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "result/conclusion.h"
#include "result/single_point.h"

/* A change must leave at most this part of the error; and of that which an earlier one leaves. */
#define WORTH_A_CHANGE 0.9

/* The largest rounding error of a sample moves by a tenth with luck alone. */
#define WORTH_ON_A_SAMPLE 0.75

/* One that helps at an input that is not the worst may raise the largest error by this factor. */
#define LARGEST_SLACK 1.01

/* A wider arithmetic costs most, so it must leave at most this part of what any other leaves. */
#define WORTH_WIDENING 0.05

typedef struct {
    Explanation *explanation;
    const Spec *spec;
    SweepOptions sample;
    bool only_samples;
    double to_beat; /* the largest error as it is, measured as a change will be in the end */
    uint64_t mismatches;
} Adviser;

static bool is_changed(const Entry *entry, const Advice *advice) {
    for (const ChangedLine *line = advice->lines; line < advice->lines + advice->line_count; line++)
        if (entry->section == line->section && strcmp(entry->key, line->key) == 0)
            return true;
    return false;
}

/* The nodes of the two may stand in another order. */
static bool has_same_value(const Expr *a, const Expr *b) {
    if (a->count == 0 || b->count == 0)
        return a->count == b->count;
    Expr both = {0};
    const bool is_same = expr_import(&both, a, expr_root(a)) == expr_import(&both, b, expr_root(b));
    expr_clear(&both);
    return is_same;
}

/* False if a changed name changes the task too. Call spec_clear whatever the outcome. */
static bool read_changed(Spec *changed, const Spec *spec, const Advice *advice) {
    *changed = (Spec){0};
    Document document = {0};
    Error ignored;
    bool is_good = true;
    for (const Entry *entry = spec->document.entries;
         entry < spec->document.entries + spec->document.count && is_good; entry++)
        is_good = is_changed(entry, advice) || document_add(&document, entry, &ignored);
    for (const ChangedLine *line = advice->lines;
         line < advice->lines + advice->line_count && is_good; line++)
        is_good = document_add_flag(&document, line->section, "--explain", line->key, line->value,
                                    &ignored);
    is_good = is_good && spec_from_document(changed, &document, spec->name, spec->path, &ignored) &&
              has_same_value(&spec->reference, &changed->reference) &&
              has_same_value(&spec->exception, &changed->exception);
    document_clear(&document);
    return is_good;
}

static double size_at(const Point *point, Metric metric) {
    return point->kind == POINT_FINITE  ? fabs(point->errors[metric])
           : point->kind == POINT_MATCH ? 0
                                        : INFINITY;
}

static Largest largest_in(const Explanation *explanation, const Result *result) {
    const bool is_infinite = result_has_fault(result) ||
                             (result->mismatches > 0 && explanation->point.kind == POINT_MISMATCH);
    return (Largest){is_infinite ? INFINITY : fmax(result_maximum(result, explanation->metric), 0),
                     !result_is_exhaustive(result)};
}

/* The changed file has the same requirements in the same order. */
static const Requirement *first_broken(const Spec *spec, const Result *changed) {
    for (const Verdict *verdict = changed->verdicts;
         verdict < changed->verdicts + changed->verdict_count; verdict++)
        if (!verdict->holds && !verdict->requirement->is_claim)
            return &spec->requirements[verdict->requirement - changed->spec->requirements];
    return NULL;
}

/* Only sweeps count their mismatches alike. */
static bool measure_change(const Adviser *adviser, const Spec *changed, const SweepOptions *options,
                           Advice *advice) {
    const Explanation *explanation = adviser->explanation;
    Result result;
    bool helps = analyse_spec(&result, changed, options, EXACT_IF_REQUIRED, &(Error){0}) &&
                 (result.mismatches <= adviser->mismatches ||
                  (adviser->mismatches > 0 && explanation->largest.is_lower_bound));
    if (helps) {
        advice->largest = largest_in(explanation, &result);
        advice->largest.size =
            greater(advice->largest.size, adviser->explanation->is_at_worst ? advice->error : 0);
        advice->broken = first_broken(adviser->spec, &result);
        helps = advice->largest.size <
                adviser->to_beat * (!explanation->is_at_worst ? LARGEST_SLACK
                                    : advice->largest.is_lower_bound && adviser->only_samples
                                        ? WORTH_ON_A_SAMPLE
                                        : WORTH_A_CHANGE);
    }
    result_clear(&result);
    return helps;
}

static bool try_change(const Adviser *adviser, Advice *advice, const SweepOptions *options) {
    const Explanation *explanation = adviser->explanation;
    Spec changed;
    Point point;
    bool helps = read_changed(&changed, adviser->spec, advice) &&
                 judge_formula_at(&changed, explanation->point.input, &point, &(Error){0});
    if (helps) {
        advice->error = size_at(&point, explanation->metric);
        advice->operations = total_operations(count_operations(&changed.expr, changed.formula));
        helps =
            advice->error < WORTH_A_CHANGE * size_at(&explanation->point, explanation->metric) &&
            measure_change(adviser, &changed, options, advice);
    }
    spec_clear(&changed);
    return helps;
}

static double score_of(const Adviser *adviser, const Advice *advice) {
    return adviser->explanation->is_at_worst ? advice->largest.size : advice->error;
}

/* The ways to round less compete with each other. */
static AdviceKind group_of(AdviceKind kind) {
    return kind <= ADVICE_SPLIT_CONSTANT ? ADVICE_FMA : kind;
}

/* Takes it over. */
static void keep(const Adviser *adviser, Advice *advice) {
    Explanation *explanation = adviser->explanation;
    size_t place = explanation->advice_count++;
    for (; place > 0 && advice->kind != ADVICE_ARITHMETIC &&
           score_of(adviser, &explanation->advice[place - 1]) > score_of(adviser, advice);
         place--)
        explanation->advice[place] = explanation->advice[place - 1];
    explanation->advice[place] = *advice;
    *advice = (Advice){.kind = advice->kind};
}

/* A costlier kind must beat what has been kept. If the full measurement refutes the best of the
 * sample, the next gets its turn. */
static void try_group(const Adviser *adviser, Proposals *proposals, AdviceKind group,
                      const SweepOptions *options) {
    const Explanation *explanation = adviser->explanation;
    const double to_beat = explanation->advice_count == 0
                               ? INFINITY
                               : score_of(adviser, explanation->advice) *
                                     (group == ADVICE_ARITHMETIC ? WORTH_WIDENING : WORTH_A_CHANGE);
    bool *helps = allocate(proposals->count, sizeof(bool));
    for (size_t i = 0; i < proposals->count; i++)
        helps[i] = group_of(proposals->all[i].kind) == group &&
                   try_change(adviser, &proposals->all[i], &adviser->sample);
    for (bool is_done = false; !is_done;) {
        Advice *best = NULL;
        for (size_t i = 0; i < proposals->count; i++)
            if (helps[i] && score_of(adviser, &proposals->all[i]) <
                                (best == NULL ? to_beat : WORTH_A_CHANGE * score_of(adviser, best)))
                best = &proposals->all[i];
        is_done = best == NULL || options->is_quick || !best->largest.is_lower_bound ||
                  try_change(adviser, best, options);
        if (best != NULL && is_done)
            keep(adviser, best);
        else if (best != NULL)
            helps[best - proposals->all] = false;
    }
    free(helps);
}

static void take_baseline(Adviser *adviser, const Result *result) {
    Explanation *explanation = adviser->explanation;
    const double own = size_at(&explanation->point, explanation->metric);
    explanation->largest = largest_in(explanation, result);
    adviser->mismatches = result->mismatches;
    explanation->is_at_worst =
        explanation->choice != CHOSEN_BY_USER && own >= explanation->largest.size;
}

void try_proposals(Explanation *explanation, const Spec *spec, const Result *result,
                   Proposals *proposals, const SweepOptions *options) {
    SweepOptions full = *options;
    full.wants_averages = false;
    full.is_quick |= result == NULL;
    full.observer = (Observer){.on_progress = options->observer.on_progress,
                               .context = options->observer.context};
    Adviser adviser = {explanation, spec, .sample = full};
    adviser.sample.is_quick = true;
    adviser.only_samples = full.is_quick;
    Result sample = {0};
    const bool needs_sample =
        proposals->count > 0 && full.is_quick && (result == NULL || !result->is_quick);
    if (needs_sample &&
        !analyse_spec(&sample, spec, &adviser.sample, EXACT_IF_REQUIRED, &(Error){0})) {
        result_clear(&sample);
        return;
    }
    take_baseline(&adviser, result != NULL ? result : &sample);
    adviser.to_beat = needs_sample && isfinite(explanation->largest.size)
                          ? largest_in(explanation, &sample).size
                          : explanation->largest.size;
    for (AdviceKind group = 0; group < ADVICE_KINDS; group++)
        try_group(&adviser, proposals, group, &full);
    explanation->changes_tried = proposals->count;
    result_clear(&sample);
}
