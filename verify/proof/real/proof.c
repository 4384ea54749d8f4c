#include "proof/real/proof.h"

#include "base/util/memory.h"
#include "calculus/rewrite/fraction.h"
#include "proof/real/defined.h"

enum { POINT_PRECISION = 512 };

/* A relative error is 0 where the absolute one is, even if the reference is 0 too. */
static Expr dividend_of(const Expr *expr) {
    NodeId id = expr_root(expr);
    while (expr->nodes[id].operation == OP_DIVIDE)
        id = expr->nodes[id].operands[0];
    return expr_extract(expr, id);
}

static bool vanishes(const Expr *expr) {
    Expr dividend = dividend_of(expr);
    const bool is_zero = is_identically_zero(&dividend);
    expr_clear(&dividend);
    return is_zero;
}

void proof_init(Proof *proof, const Expr *expr, const Domain *domain) {
    *proof = (Proof){0};
    arcs_init(&proof->arcs, expr, domain);
    proof->is_zero = allocate(proof->arcs.count, sizeof(bool));
    for (size_t i = 0; i < proof->arcs.count; i++)
        proof->is_zero[i] = vanishes(&proof->arcs.arcs[i].expr);
    /* Jumps that were not cut seldom allow a proof, so it gives up sooner. */
    proof->work = proof->arcs.is_cut ? 0 : 0.9 * MOST_WORK;
    arf_init(proof->lower);
    arf_init(proof->best_x);
    arf_set(proof->best_x, domain->inner[LOW]);
}

void proof_clear(Proof *proof) {
    arcs_clear(&proof->arcs);
    free(proof->is_zero);
    arf_clear(proof->lower);
    arf_clear(proof->best_x);
}

bool proof_is_of_zero(const Proof *proof) {
    for (size_t i = 0; i < proof->arcs.count; i++)
        if (!proof->is_zero[i])
            return false;
    return true;
}

static void start(Prover *prover, const Proof *proof, const Arc *arc) {
    prover_init(prover, &arc->expr, &arc->domain);
    arf_set(prover->bounder.lower, proof->lower);
    arf_set(prover->bounder.best_x, proof->best_x);
    prover->bounder.work = proof->work;
}

/* The first trouble stands, but a pole outweighs any other. */
static void finish(Prover *prover, Proof *proof) {
    const bool is_news = proof->status == PROOF_DONE || proof->status == PROOF_OUT_OF_WORK ||
                         (prover->status == PROOF_UNBOUNDED && proof->status != PROOF_UNBOUNDED);
    arf_set(proof->lower, prover->bounder.lower);
    proof->work = prover->bounder.work;
    if (is_news)
        arf_set(proof->best_x, prover->bounder.best_x);
    if (is_news && prover->status != PROOF_DONE)
        proof->status = prover->status;
    prover_clear(prover);
}

void proof_try_points(Proof *proof, const Points *points) {
    for (size_t i = 0; i < proof->arcs.count; i++) {
        const Arc *arc = &proof->arcs.arcs[i];
        if (proof->is_zero[i])
            continue;
        Prover prover;
        start(&prover, proof, arc);
        bounder_try_point(&prover.bounder, arc->domain.ends[LOW]);
        for (arb_srcptr point = points->points; point < points->points + points->count; point++)
            if (arb_gt(point, arc->domain.ends[LOW]) && arb_lt(point, arc->domain.ends[HIGH]))
                bounder_try_point(&prover.bounder, point);
        bounder_try_point(&prover.bounder, arc->domain.ends[HIGH]);
        finish(&prover, proof);
    }
}

/* A lone point without a finite value is passed over, as it is within an arc. */
static void enclose_point(Prover *prover, const Arc *arc) {
    Interval value;
    interval_init(&value, POINT_PRECISION);
    arc_value(&value, arc, LOW);
    if (value.kind == INTERVAL_NAN || (interval_is_point(&value) && !interval_is_bounded(&value)))
        interval_set_doubles(&value, 0, 0);
    prover_take_value(prover, &value);
    interval_clear(&value);
}

static void check_defined(Prover *prover, const Arc *arc) {
    Expr dividend = dividend_of(&arc->expr);
    double x;
    prover->status = arc->is_point ? PROOF_DONE : prove_defined(&dividend, &arc->domain, &x);
    if (prover->status == PROOF_DONE)
        arf_zero(prover->boxes->upper);
    else
        arf_set_d(prover->bounder.best_x, x);
    expr_clear(&dividend);
}

static void enclose_arc(Prover *prover, const Proof *proof, size_t index) {
    const Arc *arc = &proof->arcs.arcs[index];
    start(prover, proof, arc);
    if (proof->is_zero[index])
        check_defined(prover, arc);
    else if (arc->is_point)
        enclose_point(prover, arc);
    else
        prover_enclose(prover);
}

void proof_enclose(Proof *proof) {
    for (size_t i = 0; i < proof->arcs.count && proof->status != PROOF_UNBOUNDED; i++) {
        Prover prover;
        enclose_arc(&prover, proof, i);
        proof->upper = greater(proof->upper, prover_upper(&prover));
        finish(&prover, proof);
    }
}

int proof_compare(const Proof *proof, const Interval *limit) {
    arf_t most;
    arf_init(most);
    arf_set_mpfr(most, limit->ends[HIGH].value);
    const bool is_above = proof->status == PROOF_UNBOUNDED || arf_cmp(proof->lower, most) > 0;
    arf_clear(most);
    if (is_above || mpfr_cmp_d(limit->ends[LOW].value, proof->upper) >= 0)
        return is_above ? 1 : -1;
    if (proof->status != PROOF_DONE)
        return 0;
    int order = -1;
    Proof rest = *proof; /* only its work changes */
    for (size_t i = 0; i < proof->arcs.count && order < 1; i++) {
        Prover prover;
        enclose_arc(&prover, &rest, i);
        const bool can_split = !proof->is_zero[i] && !proof->arcs.arcs[i].is_point;
        prover.status = can_split ? prover.status : PROOF_OUT_OF_WORK;
        order = (int)later(order, prover_compare(&prover, limit));
        rest.work = prover.bounder.work;
        prover_clear(&prover);
    }
    return order;
}
