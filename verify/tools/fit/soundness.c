#include "tools/fit/soundness.h"

#include "base/util/numeral.h"
#include "calculus/expr/simplify.h"
#include "proof/real/one_sign.h"
#include "proof/real/prover.h"
#include "tools/fit/definition.h"

static bool check_bounded(const Expr *expr, const char *name, double most, const Domain *domain,
                          Error *error) {
    Prover prover;
    prover_init(&prover, expr, domain);
    Interval largest;
    interval_init(&largest, 53);
    interval_set_doubles(&largest, most, most);
    const int order = prover_compare(&prover, &largest);
    const Numeral place = rounded(arf_get_d(prover.bounder.best_x, ARF_RND_NEAR), 7);
    const ProofStatus status = prover.status;
    interval_clear(&largest);
    prover_clear(&prover);
    if (order > 0 || status == PROOF_UNDEFINED)
        return FAIL(error, "the %s %s x = %s, so there is no fit on this interval", name,
                    status == PROOF_UNDEFINED ? "is undefined from"
                                              : "has a pole, or passes the largest float, at",
                    place.text);
    return true;
}

bool check_denominator(const Spec *written, Error *error) {
    Expr expr = {0};
    Parser parser;
    parser_init(&parser, &written->document, &expr, error);
    const NodeId root =
        parse_entry(&parser, document_find(&written->document, SECTION_LET, DENOMINATOR_NAME));
    parser_clear(&parser);
    Domain domain;
    domain_init(&domain, written);
    double place;
    Expr denominator = simplify(&expr, root, ON_REALS);
    const bool is_sound =
        proved_sign(&denominator, domain.outer[LOW], domain.outer[HIGH], &place) != 0;
    expr_clear(&denominator);
    domain_clear(&domain);
    expr_clear(&expr);
    return is_sound ||
           FAIL(error, "the denominator of the best fit cannot be proved free of zeros near x = %s",
                rounded(place, 7).text);
}

/* A denominator without a constant term is 0 at the centre. */
static bool check_terms(const Problem *problem, Error *error) {
    const double *ends = problem->spec->interval.values;
    return !is_rational(problem) || problem->terms[numerator_count(problem)].power == 0 ||
           problem->centre < ends[LOW] || problem->centre > ends[HIGH] ||
           FAIL(error, "the denominator has no power 0, so it has a zero at x = %s",
                rounded(problem->centre, 7).text);
}

/* Where the proof fails, a zero is supposed, and a sliver around it is left out. A stretch that is
 * not positive soon uses up the zeros. */
static bool is_positive_but_at_zeros(const Expr *weight, Bounds stretch, double sliver,
                                     int *zeros_left, double *place) {
    if (stretch.low > stretch.high)
        return true;
    arf_t ends[2];
    for (int side = LOW; side <= HIGH; side++) {
        arf_init(ends[side]);
        arf_set_d(ends[side], side == LOW ? stretch.low : stretch.high);
    }
    *place = stretch.low;
    const int sign = proved_sign(weight, ends[LOW], ends[HIGH], place);
    arf_clear(ends[LOW]);
    arf_clear(ends[HIGH]);
    const double zero = *place;
    return sign > 0 || (sign == 0 && --*zeros_left >= 0 &&
                        is_positive_but_at_zeros(weight, (Bounds){stretch.low, zero - sliver},
                                                 sliver, zeros_left, place) &&
                        is_positive_but_at_zeros(weight, (Bounds){zero + sliver, stretch.high},
                                                 sliver, zeros_left, place));
}

/* It may be 0 at single places, and 0/0 where it has a limit. */
static bool check_positive(const Weight *weight, const Span *interval, Error *error) {
    enum { SLIVER_BITS = 40, MOST_ZEROS = 32 };
    const double *ends = interval->values;
    const double sliver = ldexp(greater(fabs(ends[LOW]), fabs(ends[HIGH])), -SLIVER_BITS);
    int zeros_left = MOST_ZEROS;
    double place = ends[LOW];
    bool is_positive = true;
    for (double from = ends[LOW]; from < ends[HIGH] && is_positive;) {
        Gap next = {ends[HIGH], 1};
        for (const Gap *gap = weight->gaps.gaps; gap < weight->gaps.gaps + weight->gaps.count;
             gap++)
            next = gap->x > from && gap->x < next.x ? *gap : next;
        is_positive = is_positive_but_at_zeros(
            &weight->expr, (Bounds){from + sliver, next.x - sliver}, sliver, &zeros_left, &place);
        place = is_positive ? next.x : place;
        is_positive &= next.value >= 0;
        from = next.x;
    }
    return is_positive ||
           FAIL(error, "the weight must be positive but for single zeros, and is not near x = %s",
                rounded(fabs(place) < 2 * (double)MOST_ZEROS * sliver ? 0 : place, 7).text);
}

bool check_problem(const Problem *problem, Error *error) {
    const Spec *spec = problem->spec;
    const Form *form = problem->form;
    const Weight *weight = problem->weight;
    const double most = result_type_of(problem)->greatest;
    Domain domain;
    domain_init(&domain, spec);
    const bool is_sound =
        check_terms(problem, error) &&
        check_bounded(&spec->real_reference, "reference", most, &domain, error) &&
        (form == NULL || (check_bounded(&form->base, "form", most, &domain, error) &&
                          check_bounded(&form->scale, "form", most, &domain, error))) &&
        (weight == NULL || (check_bounded(&weight->expr, "weight", DBL_MAX, &domain, error) &&
                            check_positive(weight, &spec->interval, error)));
    domain_clear(&domain);
    return is_sound;
}
