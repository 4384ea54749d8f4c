#include "proof/real/defined.h"

enum {
    POINT_DEPTH = 200,
    PRECISION = 2 * POINT_DEPTH,
    MOST_BOX_NODES = 1 << 21 /* boxes times nodes: about a second */
};

typedef struct {
    Evaluator evaluator;
    long work;
    double x;
} Search;

/* From the low end up, so that the first trouble is the lowest. */
static ProofStatus search_between(Search *search, mpfr_srcptr low, mpfr_srcptr high, int depth) {
    Interval box;
    interval_init(&box, PRECISION);
    interval_set_ends(&box, low, high);
    const IntervalKind kind = evaluate_inside(&search->evaluator, &box)->kind;
    interval_clear(&box);
    search->work += search->evaluator.expr->count;
    search->x = mpfr_get_d(low, MPFR_RNDN);
    if (kind == INTERVAL_NAN)
        return PROOF_UNDEFINED;
    if (kind == INTERVAL_NUMBER || depth == POINT_DEPTH)
        return PROOF_DONE;
    if (search->work > MOST_BOX_NODES)
        return PROOF_SINGULAR;
    mpfr_t middle;
    mpfr_init2(middle, PRECISION);
    mpfr_add(middle, low, high, MPFR_RNDN);
    mpfr_div_2ui(middle, middle, 1, MPFR_RNDN);
    if (mpfr_sgn(low) < 0 && mpfr_sgn(high) > 0)
        mpfr_set_zero(middle, 1);
    ProofStatus status = search_between(search, low, middle, depth + 1);
    if (status == PROOF_DONE)
        status = search_between(search, middle, high, depth + 1);
    mpfr_clear(middle);
    return status;
}

ProofStatus prove_defined(const Expr *expr, const Domain *domain, double *x) {
    Search search = {0};
    evaluator_init(&search.evaluator, expr);
    mpfr_t ends[2];
    const bool is_point = arf_cmp(domain->inner[LOW], domain->inner[HIGH]) >= 0;
    for (int side = LOW; side <= HIGH; side++) {
        mpfr_init2(ends[side], PRECISION);
        arf_get_mpfr(ends[side], domain->inner[is_point ? LOW : side],
                     side == LOW || is_point ? MPFR_RNDU : MPFR_RNDD);
    }
    const ProofStatus status = search_between(&search, ends[LOW], ends[HIGH], 0);
    *x = search.x;
    mpfr_clear(ends[LOW]);
    mpfr_clear(ends[HIGH]);
    evaluator_clear(&search.evaluator);
    return status;
}
