/* Plain sentences about a result, shared by the terminal, the pages and the gate. They may hold
 * users' text, so whoever prints them escapes them. */
#ifndef ULPSCOPE_SHOW_TEXT_PHRASES_H
#define ULPSCOPE_SHOW_TEXT_PHRASES_H

#include "base/number/numerals.h"
#include "result/result.h"

/* "absolute", "relative", and "ULP" or "LSB". */
const char *metric_title(const Spec *spec, Metric metric);

/* Plots draw the absolute errors of fixed point and integers in LSB. These return the unit in which
 * errors of the metric are drawn, and the words for them: "absolute error", or "error in LSB". */
double drawn_unit(const Spec *spec, Metric metric);
const char *drawn_error_words(const Spec *spec, Metric metric);

/* In full, as full_value gives it; with the names if there are two arguments. */
Numeral input_numeral(const Spec *spec, Input input);
/* The same, always with them: "x = 0x1p+0 (1)". */
Numeral named_input(const Spec *spec, Input input);
Numeral reference_numeral(const Spec *spec, double reference);
/* The count is of inputs, which may be very many. */
Numeral count_numeral(double count);
Numeral decimal_input(const Spec *spec, double x);
Numeral decimal_result(const Spec *spec, double result);
/* Whether places read better as multiples of pi. */
bool reads_in_pi(const Spec *spec);

/* "0.3580123 = 0.1139589 pi", or without the multiple. */
Numeral place_numeral(const Spec *spec, const CurvePoint *point);

/* "5-8". */
Numeral bin_numeral(int bin);

/* A binade's largest error, rounded up; or "-". */
Numeral binade_numeral(const Envelope *binade, Metric metric);

/* "pass" or "FAIL"; for a claim, "true" or "exceeded": a published figure may be the peak of a
 * sample. */
const char *verdict_word(const Verdict *verdict);

/* ">= " for the figures of a sample, a search or some recorded inputs. */
const char *bound_mark(const Result *result);

/* How a part is named. All but the first are empty where there is only the body. */
typedef struct {
    const char *subject;      /* "the tail" */
    const char *prefix;       /* "in the tail: " */
    const char *heading;      /* a line */
    const char *after_error;  /* " of the tail" */
    const char *after_inputs; /* ", one a call" */
    const char *before_fault; /* a line */
    const char *note;         /* a line for its page */
} StyleWords;

const StyleWords *style_words(const Spec *spec, CallStyle style);

/* Returns the prefix of those. */
const char *part_word(const Result *result);

/* "[0, 1]", or "x and y in [0, 1]". The caller frees it. */
char *interval_words(const Spec *spec);
/* "inputs" or "pairs". */
const char *inputs_word(const Spec *spec);
/* Follows a requirement that holds, to say how surely and on which inputs. */
Numeral pass_words(const Result *result, const Verdict *verdict);
/* "absolute <= 1e-16, relative not proved, ...". */
void phrase_uppers(Text *text, const Result *result);
const char *partner_words(const Spec *spec, Partner partner);
/* What the specials can be, in the plural. */
const char *specials_words(const Spec *spec);
/* "q15", or "int8 to int16". */
Numeral type_words(const Spec *spec);

/* The formula, or "fast_sin in fast.c". */
void phrase_candidate(Text *text, const Spec *spec);

/* For a result that has them: to three digits, the share as a percentage, and with "+-" and the
 * margin if that is over a unit of the last. */
Numeral average_numeral(const Result *result, AverageKind kind);
/* "RMS 5.75e-5, mean size 5.18e-5, bias -1.49e-5;", and on a second line the share. */
void phrase_average(Text *text, const Result *result);

/* "0.5607 ULP": the largest error of the kind that the file cares about, over all parts. Mismatches
 * are counted after it. It is nothing if there are no figures. */
void phrase_main_figure(Text *text, const Result *result);

/* "4 mul, 2 add", or "-". */
void phrase_operations(Text *text, const Spec *spec);

/* "8.18788e-5 at x = ..., proved". */
void phrase_exact_maximum(Text *text, const Spec *spec, const ExactMaximum *maximum);
/* A sentence on how real arithmetic reads the magic numbers of a formula, if it has any. */
void phrase_magic_sums(Text *text, const Spec *spec);
/* For the jumps or the kinks of a result, if they have branches. */
void phrase_jumps(Text *text, const Result *result, const Jumps *jumps);

/* "abs <= 1e-4". */
void phrase_requirement(Text *text, const Requirement *requirement);

/* "0x1.8p+0, an error of 0.67 ULP". */
void phrase_result_and_error(Text *text, const Spec *spec, const Point *point);

/* "f(x) = y, where the reference is r". */
void phrase_point(Text *text, const Spec *spec, const Point *point);

/* These append whole lines or nothing. */
void phrase_numerics(Text *text, const Spec *spec); /* where they are not the default */
void phrase_modes(Text *text, const Spec *spec, unsigned seen);
void phrase_mistype(Text *text, Mistype mistype);
void phrase_gaps(Text *text, const Spec *spec, const Gaps *gaps);

#endif
