#include "fit/soundness.h"

#include "base/numeral.h"
#include "exact/one_sign.h"
#include "exact/prover.h"
#include "fit/definition.h"
#include "real/simplify.h"

static bool check_bounded(const Spec *spec, const Domain *domain, Error *error) {
    Prover prover;
    prover_init(&prover, &spec->real_reference, domain);
    Interval largest;
    interval_init(&largest, 53);
    interval_set_doubles(&largest, spec->numerics.result.greatest, spec->numerics.result.greatest);
    const int order = prover_compare(&prover, &largest);
    const Numeral place = rounded(arf_get_d(prover.bounder.best_x, ARF_RND_NEAR), 7);
    const ProofStatus status = prover.status;
    interval_clear(&largest);
    prover_clear(&prover);
    if (order > 0 || status == PROOF_UNDEFINED)
        return FAIL(error, "the reference %s x = %s, so nothing fits it on this interval",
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

bool check_problem(const Problem *problem, Error *error) {
    Domain domain;
    domain_init(&domain, problem->spec);
    const bool is_sound =
        check_terms(problem, error) && check_bounded(problem->spec, &domain, error);
    domain_clear(&domain);
    return is_sound;
}
