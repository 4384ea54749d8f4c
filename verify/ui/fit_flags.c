#include "ui/fit_flags.h"

#include "calculus/enclose/constant.h"
#include "ui/fit_objective.h"
#include "ui/fit_terms.h"
#include "ui/fit_written.h"
#include "ui/inputs.h"

static bool read_pin(Spec *spec, const char *flag, const char *text, NodeId *pins, size_t *count,
                     Error *error) {
    if (*count == MAX_PINS)
        return FAIL(error, "%s: more than the limit of %d", flag, MAX_PINS);
    const NodeId pin = parse_constant_text(&spec->expr, flag, text, error);
    if (pin == NO_NODE)
        return false;
    const double place = constant_to_double(&spec->expr, pin, MPFR_RNDN);
    pins[(*count)++] = pin;
    return (place >= spec->interval.values[LOW] && place <= spec->interval.values[HIGH]) ||
           FAIL(error, "%s: %s is outside the interval", flag, text);
}

static bool read_numbers(const Arguments *arguments, Spec *spec, Problem *problem,
                         FitSettings *settings, Error *error) {
    for (const Option *option = arguments->options;
         option < arguments->options + arguments->option_count; option++) {
        const char *name = option->flag->name;
        if ((strcmp(name, "fix") == 0 && !read_fix(spec, problem, option->value, error)) ||
            (strcmp(name, "pin") == 0 &&
             !read_pin(spec, "--pin", option->value, problem->pins, &problem->pin_count, error)) ||
            (strcmp(name, "pin-slope") == 0 &&
             !read_pin(spec, "--pin-slope", option->value, problem->slope_pins,
                       &problem->slope_pin_count, error)))
            return false;
        const bool is_target = strcmp(name, "target") == 0;
        if (!is_target && strcmp(name, "centre") != 0)
            continue;
        const NodeId value = parse_constant_text(&spec->expr, is_target ? "--target" : "--centre",
                                                 option->value, error);
        if (value == NO_NODE)
            return false;
        if (is_target)
            problem->given_target_value = settings->target =
                constant_to_double(&spec->expr, value, MPFR_RNDD);
        else
            problem->centre =
                constant_round(&spec->expr, value, arithmetic_of(problem), ROUND_NEAREST).value;
        if (is_target ? !(settings->target > 0) : !isfinite(problem->centre))
            return FAIL(error, "--%s: '%s' is not a %s", name, option->value,
                        is_target ? "positive number" : "finite float");
    }
    return true;
}

/* With --tune a pin is also to hold when rounded, unless the user says where results are to be
 * exact.
 */
static bool require_pins(Document *document, const Arguments *arguments, Error *error) {
    Text line = {0};
    for (const Option *option = arguments->options;
         option < arguments->options + arguments->option_count; option++)
        if (strcmp(option->flag->name, "pin") == 0)
            text_printf(&line, "%s%.*s", line.length == 0 ? "" : ", ",
                        (int)strcspn(option->value, ";"), option->value);
    const bool is_wanted = line.length > 0 && has_argument(arguments, "tune") &&
                           document_find(document, SECTION_REQUIRE, "exact_at") == NULL;
    const bool is_good = !is_wanted || document_add_flag(document, SECTION_REQUIRE, "--pin",
                                                         "exact_at", text_string(&line), error);
    text_clear(&line);
    return is_good;
}

static bool can_fit(const Spec *spec, const Arguments *arguments, Error *error) {
    if (spec->numerics.arity > 1)
        return FAIL_AT(error, spec_entry(spec, KEY_REFERENCE), 0,
                       "a fit is of one argument, but this has y");
    const bool is_fixed = has_integer_arithmetic(&spec->numerics);
    if (is_fixed ? spec->interval.least == spec->interval.greatest
                 : !(spec->interval.values[LOW] < spec->interval.values[HIGH]))
        return FAIL_AT(error, spec_entry(spec, KEY_INTERVAL), 0, "a fit needs two different ends");
    const char *shape = argument_value(arguments, "shape");
    const bool may_reduce =
        has_argument(arguments, "target") && !has_argument(arguments, "terms") &&
        !has_argument(arguments, "degree") && !has_argument(arguments, "pieces") &&
        (shape == NULL || !is_one_of(shape, "polynomial rational pieces"));
    return is_fixed || may_reduce || has_finite_ends(spec) ||
           FAIL_AT(error, spec_entry(spec, KEY_INTERVAL), 0,
                   "this shape needs two different, finite ends, within %s. With a --target alone, "
                   "fit looks for a range reduction",
                   spec->numerics.input.name);
}

static bool read_pieces(const Arguments *arguments, Problem *problem, FitSettings *settings,
                        Error *error) {
    int count = 1;
    settings->finds_pieces = has_argument(arguments, "pieces") &&
                             strcmp(argument_value(arguments, "pieces"), "auto") == 0;
    if (settings->finds_pieces && !has_argument(arguments, "target"))
        return FAIL(error, "--pieces: auto needs a --target");
    if (!settings->finds_pieces &&
        !argument_integer(arguments, "pieces", 1, MAX_PIECES, &count, error))
        return false;
    problem->piece_count = (size_t)count;
    problem->is_continuous = has_argument(arguments, "continuous");
    if (problem->is_continuous && !has_argument(arguments, "pieces") &&
        !has_argument(arguments, "target"))
        return FAIL(error, "--continuous: it needs --pieces");
    if (!has_pieces(problem) && !settings->finds_pieces)
        return true;
    if (problem->is_continuous && problem->term_count == 1)
        return FAIL(error, "--continuous: pieces of one term cannot meet");
    if (is_rational(problem))
        return FAIL(error, "--pieces: each piece is a polynomial, so it takes no denominator");
    if (has_argument(arguments, "centre") || has_argument(arguments, "fix"))
        return FAIL(error, "--pieces: each piece has its own centre and coefficients, so it takes "
                           "neither --centre nor --fix");
    if (problem->terms->power > 0)
        return FAIL(error, "--pieces: the terms must include the power 0");
    if (count > 1 << FLINT_MIN(arithmetic_of(problem)->precision, 30))
        return FAIL(error, "--pieces: %s cannot count to %d", arithmetic_of(problem)->name, count);
    return has_argument(arguments, "target") || can_write_table(problem) ||
           FAIL(error, "--pieces: %d pieces of %zu terms are more than the limit of %d entries",
                count, problem->term_count, MAX_TABLE_ENTRIES);
}

static bool read_shape(const Arguments *arguments, FitSettings *settings, Error *error) {
    static const char *const names[] = {[FIT_POLYNOMIAL] = "polynomial",
                                        [FIT_RATIONAL] = "rational",
                                        [FIT_PIECES] = "pieces",
                                        [FIT_REDUCED] = "reduced",
                                        [FIT_ANY] = "any"};
    const char *name = argument_value(arguments, "shape");
    settings->has_own_centre = has_argument(arguments, "centre");
    settings->shape =
        settings->has_own_terms || (has_argument(arguments, "pieces") && !settings->finds_pieces)
            ? FIT_AS_GIVEN
        : settings->finds_pieces ? FIT_PIECES
                                 : FIT_USUAL;
    if (name == NULL)
        return true;
    if (settings->shape != FIT_USUAL)
        return FAIL(
            error,
            "--shape: it goes with --target, and with none of --terms, --degree and --pieces");
    settings->shape = FIT_POLYNOMIAL;
    while (settings->shape < FIT_ANY && strcmp(name, names[settings->shape]) != 0)
        settings->shape++;
    if (settings->shape == FIT_PIECES &&
        (settings->has_own_centre || has_argument(arguments, "fix")))
        return FAIL(error, "--shape: pieces take neither --centre nor --fix");
    return strcmp(name, names[settings->shape]) == 0 ||
           FAIL(error, "--shape: '%s' is not polynomial, rational, pieces, reduced or any", name);
}

static bool read_expressions(FitRequest *request, const Arguments *arguments, Error *error) {
    Problem *problem = &request->problem;
    const char *form = argument_value(arguments, "form");
    const char *weight = argument_value(arguments, "weight");
    problem->reference = request->reference = reference_with_limits(&request->spec);
    if (has_argument(arguments, "target"))
        problem->given_target = request->target =
            bare_expression(argument_value(arguments, "target"));
    problem->form = form != NULL ? &request->form : NULL;
    problem->weight = weight != NULL ? &request->weight : NULL;
    return (form == NULL || form_read(&request->form, &request->spec, form, error)) &&
           (weight == NULL || weight_read(&request->weight, &request->spec, weight, error));
}

void fit_request_clear(FitRequest *request) {
    weight_clear(&request->weight);
    form_clear(&request->form);
    free(request->reference);
    free(request->target);
    spec_clear(&request->spec);
}

bool read_fit_flags(FitRequest *request, const Arguments *arguments, Error *error) {
    Spec *spec = &request->spec;
    Problem *problem = &request->problem;
    FitSettings *settings = &request->settings;
    *request = (FitRequest){.problem.spec = spec};
    *settings = (FitSettings){.uses_fma = has_argument(arguments, "fma"),
                              .tunes = has_argument(arguments, "tune"),
                              .thoroughness = TUNE_FULLY,
                              .is_own_list = has_argument(arguments, "terms"),
                              .has_own_terms = has_argument(arguments, "terms") ||
                                               has_argument(arguments, "degree")};
    if (arguments->file_count > 0)
        return FAIL(error, "ulpscope fit: it takes no file, but '%s' is given",
                    arguments->files[0]);
    Document document = {0};
    const bool is_read = read_objective(arguments, problem, error) &&
                         document_from_flags(&document, arguments, error) &&
                         settle_arithmetic(&document, arguments, error) &&
                         require_pins(&document, arguments, error) &&
                         document_add_flag(&document, SECTION_TOP, "fit", "formula", "x", error) &&
                         spec_from_document(spec, &document, "fit", NULL, error);
    document_clear(&document);
    return is_read && can_fit(spec, arguments, error) &&
           read_expressions(request, arguments, error) && read_basis(arguments, problem, error) &&
           read_pieces(arguments, problem, settings, error) &&
           read_shape(arguments, settings, error) &&
           read_numbers(arguments, spec, problem, settings, error) &&
           settle_written_shapes(problem, settings, arguments, error) &&
           settle_objective(problem, settings, error) &&
           settle_slope_pins(problem, settings, error) &&
           read_sweep_options(&settings->options, arguments, error);
}
