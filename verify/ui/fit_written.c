#include "ui/fit_written.h"

#include "tools/fixed/horner.h"

#include <strings.h>

/* These shape one polynomial in x. */
#define FLAGS_OF_PLAIN_FITS "weight form continuous pin pin-slope fix centre"

static NumberType type_of_flag(const Arguments *arguments, const char *flag) {
    const char *name = argument_value(arguments, has_argument(arguments, flag) ? flag : "type");
    NumberType type;
    return name != NULL && type_named(name, &type) ? type : float32_type;
}

bool settle_arithmetic(Document *document, const Arguments *arguments, Error *error) {
    enum { WIDEST_FOR_INT32 = 16 };
    const NumberType input = type_of_flag(arguments, "input-type");
    const NumberType result = type_of_flag(arguments, "result-type");
    const char *given = argument_value(arguments, "arithmetic");
    if (type_is_floating(&input) != type_is_floating(&result))
        return FAIL(error,
                    "ulpscope fit: the input and the result must both be floating or both fixed "
                    "point, unlike %s and %s",
                    input.name, result.name);
    if (type_is_floating(&input))
        return true;
    if (given != NULL)
        return strncasecmp(given, "int", strlen("int")) == 0 ||
               FAIL(error, "--arithmetic: a fit in %s computes in int32 or int64", input.name);
    return document_add_flag(
        document, SECTION_TOP, "fit", key_names[KEY_ARITHMETIC],
        input.bits <= WIDEST_FOR_INT32 && result.bits <= WIDEST_FOR_INT32 ? "int32" : "int64",
        error);
}

/* Returns the first flag among these that is given, or NULL. */
static const char *first_given(const Arguments *arguments, const char *names) {
    for (const Option *option = arguments->options;
         option < arguments->options + arguments->option_count; option++)
        if (is_one_of(option->flag->name, names))
            return option->flag->name;
    return NULL;
}

static bool has_usual_powers(const Problem *problem) {
    const int degree = highest_power(problem);
    bool has_every_other = (size_t)degree / 2 + 1 == problem->term_count && !has_pieces(problem);
    for (size_t i = 0; i < problem->term_count; i++)
        has_every_other &= (degree - problem->terms[i].power) % 2 == 0;
    return degree > 0 && degree <= MOST_FIXED_DEGREE &&
           (has_all_powers(problem) || has_every_other);
}

static bool check_fixed_point(const Problem *problem, const FitSettings *settings,
                              const Arguments *arguments, Error *error) {
    const char *flag = first_given(arguments, FLAGS_OF_PLAIN_FITS " fma");
    if (flag != NULL)
        return FAIL(error, "--%s: it does not go with fixed point", flag);
    if (problem->objective != OBJECTIVE_MAXIMUM || problem->metric == METRIC_REL)
        return FAIL(error, "--error: in fixed point it is abs, or ulp for an error in LSB");
    if (is_rational(problem) || settings->shape == FIT_RATIONAL)
        return FAIL(error,
                    "ulpscope fit: an integer formula has no division, so it is not rational");
    if ((problem->piece_count & (problem->piece_count - 1)) != 0)
        return FAIL(error, "--pieces: in fixed point it is a power of two");
    return !settings->has_own_terms || has_usual_powers(problem) ||
           FAIL(error,
                "ulpscope fit: in fixed point the powers are all, the odd or the even ones up to a "
                "degree from 1 to %d",
                MOST_FIXED_DEGREE);
}

bool settle_written_shapes(const Problem *problem, FitSettings *settings,
                           const Arguments *arguments, Error *error) {
    if (has_integer_arithmetic(&problem->spec->numerics))
        return check_fixed_point(problem, settings, arguments, error);
    const char *flag = problem->objective != OBJECTIVE_MAXIMUM
                           ? "error"
                           : first_given(arguments, FLAGS_OF_PLAIN_FITS);
    const bool is_bounded = has_finite_ends(problem->spec);
    settings->skips_reductions = flag != NULL;
    settings->shape = is_bounded ? settings->shape : FIT_REDUCED;
    return flag == NULL || settings->shape != FIT_REDUCED ||
           FAIL(error, "--%s: %s does not go with a range reduction%s", flag,
                strcmp(flag, "error") == 0 ? argument_value(arguments, flag) : "it",
                is_bounded ? "" : ", which an interval without two finite ends needs");
}
