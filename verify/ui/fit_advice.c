#include "ui/fit_advice.h"

#include "base/util/list.h"
#include "base/util/memory.h"
#include "tools/choose/degree_sequence.h"
#include "ui/commands.h"
#include "ui/console.h"

bool is_spoilt_by_rounding(const Fit *fit) {
    enum { TELLING_FACTOR = 16 };
    if (fit_is_written(fit))
        return false;
    const Problem *problem = &fit->problem;
    const Result *result = &fit->result;
    const Point *worst = &result->maxima[problem->metric];
    const double largest = greater(-result->results.first, result->results.last);
    const double one_ulp[METRIC_COUNT] = {
        epsilon_of(problem) * lesser(largest, fabs(worst->reference) + 1), epsilon_of(problem), 1};
    if (problem->objective != OBJECTIVE_MAXIMUM)
        return problem->weight == NULL &&
               error_found(result, problem) >
                   (double)TELLING_FACTOR *
                       greater(fit_level(fit),
                               epsilon_of(problem) *
                                   (problem->objective == OBJECTIVE_RMS ? largest : 1));
    const double weight = weight_at(problem->weight, worst->input.x);
    return result_maximum(result, problem->metric) * weight >
           (double)TELLING_FACTOR * greater(fit_level(fit), one_ulp[problem->metric] * weight);
}

typedef struct {
    Text *text;
    const Arguments *arguments;
    double to_beat; /* an error; infinite if any fit helps */
} Adviser;

static const Flag *flag_named(const char *name) {
    const Flag *flag = fit_command.flags[0];
    while (strcmp(flag->name, name) != 0)
        flag++;
    return flag;
}

static void write_remedy(Text *text, const List *dropped, const char *name, const char *value) {
    for (size_t i = 0; i < dropped->count; i++)
        text_printf(text, " %s --%s", i == 0 ? "without" : "and", dropped->items[i]);
    if (name != NULL)
        text_printf(text, " with --%s%s%s", name, value[0] != '\0' ? " " : "", value);
}

/* A whole tuning would keep the user waiting for a fit that is not printed. */
static bool run_briefly(Contest *contest, FitRequest *request, const List *dropped,
                        const char *name, const char *value) {
    Text line = {0};
    text_append(&line, "ulpscope fit: trying it");
    write_remedy(&line, dropped, name, value);
    if (request->settings.tunes || request->settings.target > 0)
        console_warn(text_string(&line));
    text_clear(&line);
    request->settings.thoroughness = TUNE_BRIEFLY;
    const Observer console = console_observer(&request->spec);
    Observer *observer = &request->settings.options.observer;
    observer->on_progress = console.on_progress;
    observer->on_step = console.on_step;
    observer->context = console.context;
    return find_fit(contest, &request->problem, &request->settings, &(Error){0});
}

/* Runs the command again: without the flags that are named in `unwanted`, or with one more. */
static bool try_remedy(const Adviser *adviser, const char *unwanted, const char *name,
                       const char *value) {
    const Arguments *given = adviser->arguments;
    List names = {0};
    List dropped = {0};
    list_add_split(&names, unwanted);
    Arguments arguments = {.options = allocate(given->option_count + 1, sizeof(Option))};
    for (const Option *option = given->options; option < given->options + given->option_count;
         option++) {
        if (list_has(&names, option->flag->name))
            list_add(&dropped, option->flag->name);
        else if (name == NULL || strcmp(option->flag->name, name) != 0)
            arguments.options[arguments.option_count++] = *option;
    }
    if (name != NULL)
        arguments.options[arguments.option_count++] = (Option){flag_named(name), value};
    FitRequest request;
    Contest *contest = allocate(1, sizeof(Contest));
    Error ignored;
    const bool helps =
        read_fit_flags(&request, &arguments, &ignored) && (name != NULL || dropped.count > 0) &&
        run_briefly(contest, &request, &dropped, name, value) && contest->fit->result.passes &&
        (isfinite(adviser->to_beat)
             ? fit_error(contest->fit) < adviser->to_beat
             : !is_spoilt_by_rounding(contest->fit) || request.settings.target > 0);
    if (helps) {
        text_append(adviser->text, "ulpscope fit:");
        write_remedy(adviser->text, &dropped, name, value);
        text_printf(adviser->text, " it %s an %s of %s in %d operations%s\n",
                    isfinite(adviser->to_beat) ? "has" : "succeeds, with",
                    error_word(&request.problem),
                    error_bound_numeral(&request.problem, fit_error(contest->fit), 3).text,
                    fit_operations(contest->fit),
                    request.settings.tunes ? ", after only a short tuning" : "");
    }
    fit_free(contest->fit);
    free(contest);
    fit_request_clear(&request);
    free(arguments.options);
    list_clear(&dropped);
    list_clear(&names);
    return helps;
}

static bool try_switch(const Adviser *adviser, const char *name) {
    return !has_argument(adviser->arguments, name) && try_remedy(adviser, "", name, "");
}

/* A target alone has chosen its centre already, and fixed terms belong to theirs. */
static bool try_centres(const Adviser *adviser, const FitRequest *request, size_t most) {
    double centres[MOST_CENTRES];
    const Problem *problem = &request->problem;
    const bool may_move = request->settings.shape == FIT_AS_GIVEN && !has_fixed_term(problem) &&
                          !has_integer_arithmetic(&problem->spec->numerics);
    const size_t count = may_move ? likely_centres(problem, centres) : 0;
    for (size_t i = 0; i < count && i < most; i++)
        if (centres[i] != problem->centre &&
            try_remedy(adviser, "", "centre", decimal_double(centres[i]).text))
            return true;
    return false;
}

static bool try_wider_type(const Adviser *adviser, const Problem *problem) {
    if (has_integer_arithmetic(&problem->spec->numerics))
        return arithmetic_of(problem)->bits < WIDEST_INTEGER &&
               try_remedy(adviser, "", "arithmetic", "int64");
    const bool is_narrow = arithmetic_of(problem)->precision < FLT_MANT_DIG;
    return (is_narrow && try_remedy(adviser, "", "arithmetic", "float32")) ||
           (result_type_of(problem)->precision < DBL_MANT_DIG && problem->metric != METRIC_ULP &&
            try_remedy(adviser, "arithmetic", "type",
                       result_type_of(problem)->precision < FLT_MANT_DIG ? "float32" : "float64"));
}

/* The slow remedies are tried only on a miss that is within their usual reach. */
static bool try_against_rounding(const Adviser *adviser, const FitRequest *request,
                                 double closest) {
    const bool is_near = closest <= REACH_OF_TUNING * request->settings.target;
    return try_centres(adviser, request, MOST_CENTRES) ||
           (is_near && (try_switch(adviser, "fma") || (request->settings.shape == FIT_AS_GIVEN &&
                                                       try_switch(adviser, "tune")))) ||
           try_wider_type(adviser, &request->problem);
}

/* The tuner steers by single results. It mends order or symmetry only by luck. */
static bool may_yield_to_tuning(const Result *result) {
    enum { FEW_VIOLATIONS = 100 };
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (verdict->requirement->rule->partner != PARTNER_NONE &&
            verdict->violations > FEW_VIOLATIONS)
            return false;
    }
    return true;
}

void advise(Text *text, const Arguments *arguments, const FitRequest *request,
            const Contest *contest, bool is_found) {
    const bool is_poor = is_found && contest->fit->result.passes;
    const Adviser adviser = {text, arguments, is_poor ? fit_error(contest->fit) / 2 : INFINITY};
    const bool has_target = request->settings.target > 0;
    if (is_poor) {
        try_centres(&adviser, request, has_target ? 0 : MOST_CENTRES);
    } else if (is_found) {
        if (!may_yield_to_tuning(&contest->fit->result) || !try_switch(&adviser, "tune"))
            try_switch(&adviser, "fma");
    } else if (contest->shortfall == SHORT_UNSOUND ||
               (has_target && has_finite_ends(&request->spec) &&
                try_remedy(&adviser, "terms degree pieces shape centre", NULL, NULL))) {
        return;
    } else if (contest->shortfall == SHORT_BY_ROUNDING) {
        try_against_rounding(&adviser, request, contest->closest);
    } else if (contest->shortfall == SHORT_UNSOLVED && request->problem.metric != METRIC_ABS &&
               !try_centres(&adviser, request, 1) && !has_target) {
        try_remedy(&adviser, "", "error", "abs");
    }
}
