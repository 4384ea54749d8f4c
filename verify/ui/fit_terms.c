#include "ui/fit_terms.h"

#define ANY_DEGREE "64"
_Static_assert(MAX_FIT_POWER == 64, "ANY_DEGREE is the highest");

static bool read_power(const char **text, int *power) {
    char *end;
    const long value = strtol(*text, &end, 10);
    const bool is_good = end != *text && value >= 0 && value <= MAX_FIT_POWER;
    *power = (int)value;
    *text = end + strspn(end, " ");
    return is_good;
}

/* "1,3,5", "0..5", "1,3,...,9", or a mix, from `side` up to a slash or the end. */
static bool read_terms(const char *text, const char *side, bool *is_wanted, Error *error) {
    const char *end = side == text ? text + strcspn(text, "/") : strchr(side, '\0');
    int last[2] = {-1, -1};
    for (const char *next = side;; next++) {
        next += strspn(next, " ");
        int from;
        int to;
        int step = 1;
        bool is_good;
        if (starts_with(next, "...") && last[0] >= 0 && last[1] > last[0]) {
            next += strspn(next, ". ,");
            step = last[1] - last[0];
            from = last[1] + step;
            is_good = read_power(&next, &to) && (to - from) % step == 0;
        } else {
            is_good = read_power(&next, &from);
            to = from;
            if (is_good && starts_with(next, "..")) {
                next += 2;
                is_good = read_power(&next, &to);
            }
        }
        if (!is_good || to < from || (*next != ',' && next != end))
            return FAIL(error,
                        "--terms: '%s' is not a list of powers from 0 to %d, such as 1,3,5 or 0..5 "
                        "or 1,3,...,9; or two, such as 1,3/0,2",
                        text, MAX_FIT_POWER);
        for (int power = from; power <= to; power += step) {
            if (is_wanted[power])
                return FAIL(error, "--terms: the power %d is given twice", power);
            is_wanted[power] = true;
        }
        last[0] = last[1];
        last[1] = to;
        if (next == end)
            return true;
    }
}

static bool read_degree(const char *text, const char *side, bool *is_wanted, Error *error) {
    const char *next = side;
    int degree;
    if (!read_power(&next, &degree) || (*next != '\0' && (*next != '/' || side != text)))
        return FAIL(error, "--degree: '%s' is not a whole number from 0 to %d, or two such as 3/3",
                    text, MAX_FIT_POWER);
    for (int power = 0; power <= degree; power++)
        is_wanted[power] = true;
    return true;
}

static bool add_terms(Problem *problem, const bool *is_wanted, bool is_denominator, Error *error) {
    for (int power = 0; power <= MAX_FIT_POWER; power++) {
        if (is_wanted[power] && problem->term_count == MAX_FIT_TERMS)
            return FAIL(error, "ulpscope fit: more than the limit of %d terms", MAX_FIT_TERMS);
        if (is_wanted[power])
            problem->terms[problem->term_count++] =
                (Term){.power = power, .fixed = NO_NODE, .is_in_denominator = is_denominator};
    }
    return true;
}

bool read_basis(const Arguments *arguments, Problem *problem, Error *error) {
    const char *terms = argument_value(arguments, "terms");
    const char *degree = argument_value(arguments, "degree");
    if (terms != NULL && degree != NULL)
        return FAIL(error, "--degree: give either it or --terms");
    if (terms == NULL && degree == NULL && !has_argument(arguments, "target"))
        return FAIL(error, "ulpscope fit: give --terms, --degree or --target");
    const char *text = terms != NULL ? terms : degree != NULL ? degree : ANY_DEGREE;
    const char *slash = strchr(text, '/');
    bool is_good = true;
    for (int side = 0; side <= (slash != NULL) && is_good; side++) {
        bool is_wanted[MAX_FIT_TERMS] = {false};
        is_good = (terms != NULL ? read_terms : read_degree)(text, side == 0 ? text : slash + 1,
                                                             is_wanted, error) &&
                  add_terms(problem, is_wanted, side == 1, error);
    }
    return is_good;
}

bool read_fix(Spec *spec, Problem *problem, const char *text, Error *error) {
    const char *value = text + (text[0] == 'c' || text[0] == 'd');
    const bool is_denominator = text[0] == 'd';
    int power;
    if (!read_power(&value, &power) || *value++ != '=' || strchr(value, '\n') != NULL)
        return FAIL(
            error, "--fix: '%s' is not POWER=VALUE, such as 1=1, or d2=0.5 in a denominator", text);
    for (Term *term = problem->terms; term < problem->terms + problem->term_count; term++) {
        if (term->power != power || term->is_in_denominator != is_denominator)
            continue;
        if (term->fixed != NO_NODE)
            return FAIL(error, "--fix: the power %d is given twice", power);
        term->fixed_text = value + strspn(value, " ");
        term->fixed = parse_constant_text(&spec->expr, "--fix", value, error);
        return term->fixed != NO_NODE;
    }
    return FAIL(error, "--fix: the power %d is not among the terms%s", power,
                is_denominator ? " of a denominator" : "");
}
