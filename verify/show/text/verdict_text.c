#include "show/text/verdict_text.h"

#include "calculus/enclose/evaluator.h"
#include "show/text/conformance_text.h"
#include "show/text/misbehaviour.h"
#include "show/text/phrases.h"
#include "show/text/spectrum_text.h"

#include <float.h>
#include <stdlib.h>

static bool shows_as_over(double figure, int digits, double limit) {
    return strtod(rounded(fabs(figure), digits).text, NULL) >
           strtod(rounded(limit, digits).text, NULL);
}

/* A figure that is known to be over the limit, even if its digits do not show that. */
static Numeral numeral_over(double figure, int digits, double limit) {
    Numeral numeral = rounded(figure, digits);
    if (!shows_as_over(figure, digits, limit))
        snprintf(numeral.text, sizeof numeral.text, "just over %.32s", decimal_double(limit).text);
    return numeral;
}

void phrase_tolerance(Text *text, double size, double tolerance) {
    enum { DIGITS = 10, FACTOR_DIGITS = 7 };
    if (tolerance > 0)
        text_printf(text, ",\n%s times the limit there, %s",
                    numeral_over(size / tolerance, FACTOR_DIGITS, 1).text,
                    rounded(tolerance, DIGITS).text);
    else
        text_append(text, ",\nwhere the limit allows none");
}

static const char *least_normal_words(const Spec *spec) {
    return type_is_floating(&spec->numerics.result) ? "the least normal number" : "1 LSB";
}

void phrase_oversize(Text *text, const Spec *spec, double tolerance) {
    text_printf(text, "the reference is below %s,\nso the result may be at most %s in size",
                least_normal_words(spec),
                rounded((1 + tolerance) * spec->numerics.result.least_normal, 10).text);
}

Numeral error_over(const Point *point, Metric metric, double tolerance) {
    return numeral_over(fabs(point->errors[metric]), 10, tolerance);
}

static void phrase_limit_failure(Text *text, const Result *result, const Verdict *verdict) {
    const Point *witness = &verdict->witness;
    const Metric metric = verdict_metric(verdict);
    if (verdict_shows_error(verdict))
        text_printf(text, "error %s at %s", error_over(witness, metric, verdict->tolerance).text,
                    named_input(result->spec, witness->input).text);
    else
        phrase_point(text, result->spec, witness);
    if (verdict_shows_error(verdict) && verdict->requirement->varies)
        phrase_tolerance(text, fabs(witness->errors[metric]), verdict->tolerance);
    if (!verdict_shows_error(verdict) && witness->kind == POINT_FINITE) {
        text_append(text, ";\n");
        phrase_oversize(text, result->spec, verdict->tolerance);
    }
    const Extent good = verdict->good;
    if (good.count == 0)
        text_printf(text, ";\nit fails already at x = %s",
                    decimal_input(result->spec, verdict->origin).text);
    else
        text_printf(text, ";\nit %s %s [%s, %s]",
                    result_is_exhaustive(result) ? "holds" : "may still hold",
                    result->spec->numerics.arity > 1 ? "for x in" : "on",
                    decimal_input(result->spec,
                                  isnan(good.first) ? result->spec->interval.least : good.first)
                        .text,
                    decimal_input(result->spec,
                                  isnan(good.last) ? result->spec->interval.greatest : good.last)
                        .text);
}

static void phrase_rms_failure(Text *text, const Result *result, const Verdict *verdict) {
    const Average *average = &result->average;
    if (verdict->has_witness)
        phrase_point(text, result->spec, &verdict->witness);
    else if (!result_is_exhaustive(result))
        text_printf(text, "%sa sample has an RMS error of %s +- %s",
                    verdict->is_unproved ? "too near to tell: " : "",
                    rounded(average->values[AVERAGE_RMS], 5).text,
                    rounded_up(average->margins[AVERAGE_RMS], 2).text);
    else if (verdict->is_unproved)
        text_printf(text, "not proved; the RMS error is from %s to %s",
                    rounded(average->rms.low, 13).text, rounded_up(average->rms.high, 13).text);
    else
        text_printf(
            text, "the RMS error is %s",
            numeral_over(average->values[AVERAGE_RMS], AVERAGE_DIGITS, verdict->tolerance).text);
}

static void phrase_violations(Text *text, const Result *result, const Verdict *verdict) {
    const RequirementKind kind = verdict->requirement->kind;
    const Partner partner = verdict->requirement->rule->partner;
    const Point *witness = &verdict->witness;
    if (verdict->requirement->rule->subject == ABOUT_SPECTRUM) {
        phrase_level_failure(text, result, verdict);
        return;
    }
    if (kind == REQUIRE_SAME_BITS && verdict->is_unproved) {
        text_append(text, "not decided, because ");
        phrase_peer_fault(text, result);
        return;
    }
    if (result->behaviour.is_partial && verdict->violations == 0) {
        text_append(text, "not decided, because the code crashes");
        return;
    }
    if (result->spec->is_recorded && verdict->violations == 0 &&
        (kind != REQUIRE_RMS || result_is_sparse(result))) {
        text_printf(text, "not decided, because %s",
                    kind == REQUIRE_RMS
                        ? "it needs the whole interval, and only some inputs are recorded"
                    : kind == REQUIRE_EXACT_AT   ? "not each of its inputs is recorded"
                    : partner == PARTNER_NEGATED ? "no input is recorded together with its negative"
                                                 : "too few inputs are recorded where it applies");
        return;
    }
    if (kind == REQUIRE_RMS) {
        phrase_rms_failure(text, result, verdict);
        return;
    }
    if (is_exact_limit(kind)) {
        text_printf(text, "%sthe maximum%s is ", verdict->is_unproved ? "not proved; " : "",
                    verdict->requirement->varies ? " of the error over the limit" : "");
        phrase_exact_maximum(text, result->spec, &verdict->exact);
        if (!verdict->is_unproved && verdict->exact.status == PROOF_DONE &&
            !shows_as_over(verdict->exact.at.error, 10, verdict->tolerance))
            text_append(text, "; that is just over the limit");
        return;
    }
    text_printf(text, "%s%s %s%s; ", bound_mark(result), grouped(verdict->violations).text,
                partner == PARTNER_NEXT ? "wrong step" : "input",
                verdict->violations == 1 ? "" : "s");
    if (is_float_limit(kind)) {
        phrase_limit_failure(text, result, verdict);
    } else if (verdict->requirement->rule->subject == ABOUT_CONFORMANCE) {
        text_printf(text, "the lowest%s, %s, ", result->is_searched ? " found" : "",
                    named_input(result->spec, witness->input).text);
        phrase_nonconformity(text, result->spec, kind, witness);
    } else if (kind == REQUIRE_EXACT_AT) {
        text_printf(text, "%s gives %s, not %s", named_input(result->spec, witness->input).text,
                    decimal_result(result->spec, witness->result).text,
                    decimal_result(result->spec, witness->correct).text);
    } else {
        text_printf(text, "the lowest%s, %s, gives %s", result->is_searched ? " found" : "",
                    named_input(result->spec, witness->input).text,
                    decimal_result(result->spec, witness->result).text);
        const double shown = strtod(decimal_result(result->spec, witness->result).text, NULL);
        if (kind == REQUIRE_RANGE && shown >= verdict->requirement->range.values[LOW] &&
            shown <= verdict->requirement->range.values[HIGH])
            text_printf(text, ",\nwhich to more digits is %s, and just outside",
                        rounded(witness->result, DBL_DECIMAL_DIG + 3).text);
        if (kind == REQUIRE_SAME_BITS)
            text_printf(text, "\nand %s gives %s",
                        result->behaviour.peer_names.items[verdict->peer],
                        decimal_result(result->spec, verdict->partner).text);
        if (partner != PARTNER_NONE)
            text_printf(text, "\nand %s gives %s", partner_words(result->spec, partner),
                        decimal_result(result->spec, verdict->partner).text);
        if (partner == PARTNER_NEGATED && witness->result == 0 && verdict->partner == 0)
            text_append(text, "; the sign of a zero counts");
    }
}

void phrase_verdict(Text *text, const Result *result, const Verdict *verdict) {
    if (!verdict->holds)
        phrase_violations(text, result, verdict);
    if (result->style == STYLE_MIXED && verdict->has_witness) {
        text_append(text, ".\n");
        phrase_mixed_call(text, result->spec, &verdict->witness,
                          verdict->has_alone ? &verdict->alone : NULL);
        text->data[--text->length] = '\0';
    }
    if (verdict->undecided > 0)
        text_printf(text, "%snot proved: %s input%s could not be decided%s",
                    verdict->holds ? "" : ";\n", grouped(verdict->undecided).text,
                    verdict->undecided == 1 ? "" : "s",
                    verdict->holds ? ", and it is assumed to hold there"
                                   : ", and may be among those. Try the reference in another form");
    if (verdict->tiny == 0)
        return;
    text_printf(text,
                "%s%s%s input%s a reference below %s,\nand there the result need only be as tiny",
                verdict_is_plain_pass(verdict) ? "" : ";\n", bound_mark(result),
                grouped(verdict->tiny).text, verdict->tiny == 1 ? " has" : "s have",
                least_normal_words(result->spec));
    if (verdict->oversized > 0)
        text_printf(text, ": %s%s too large", bound_mark(result), grouped(verdict->oversized).text);
}

static void phrase_what_is_taken_as_given(Text *text, const Spec *spec) {
    const Numerics *numerics = &spec->numerics;
    const SourceKind kind = spec->source_kind;
    if (!spec_has_formula(spec) && !is_compiled(kind) &&
        (numerics->rounding != ROUND_NEAREST || numerics->flushes))
        text_append(text, "ulpscope cannot set that mode in this code, so it is taken as given.\n");
    if ((kind == SOURCE_JAVASCRIPT || (kind == SOURCE_PYTHON && spec->signature.lanes == 1)) &&
        type_is_float32(&numerics->result))
        text_append(
            text,
            "The language computes with doubles, and each result is then rounded to float32.\n");
}

void phrase_conditions(Text *text, const Result *result) {
    const Behaviour *behaviour = &result->behaviour;
    if (behaviour->supplier != NULL)
        text_printf(text, "Supplied by %s\n", behaviour->supplier);
    if (behaviour->compiler != NULL && behaviour->flags != NULL)
        text_printf(text, "Compiled by %s with %s\n", behaviour->compiler, behaviour->flags);
    else if (behaviour->compiler != NULL)
        text_printf(text, "Run by %s\n", behaviour->compiler);
    phrase_numerics(text, result->spec);
    phrase_what_is_taken_as_given(text, result->spec);
    phrase_modes(text, result->spec, behaviour->modes);
    if (!behaviour_fails_by_overrun(behaviour, result->spec))
        phrase_overrun(text, result->spec, behaviour);
    phrase_mistype(text, behaviour->mistype);
    phrase_gaps(text, result->spec, &result->gaps);
    if (result->spec->neighbours != NEIGHBOURS_NONE)
        text_printf(text, "A result may depend on the other lanes. Those were sampled, from %s.\n",
                    result->spec->neighbours == NEIGHBOURS_ANY ? "all values" : "the interval");
    if (result->is_quick)
        text_printf(text, "Sampled with --quick: every %s figure is a lower bound.\n",
                    result->spec->numerics.result.name);
    else if (result_is_sparse(result))
        text_printf(text, "Only some %s are recorded: each figure after >= is a lower bound.\n",
                    inputs_word(result->spec));
    else if (result->is_searched)
        text_printf(text, "Too many %s to try all: each figure after >= is a lower bound.\n",
                    inputs_word(result->spec));
    if (result->assumed > 0 && result_has_figures(result))
        text_printf(text,
                    "Not proved: at %s inputs a value agrees with a limit or a rounding tie to %d "
                    "bits.\nThe two were taken to be equal.\n",
                    grouped(result->assumed).text, LAST_PRECISION);
}
