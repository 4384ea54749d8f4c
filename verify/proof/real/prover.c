#include "proof/real/prover.h"

#include "base/util/memory.h"
#include "calculus/enclose/interval_ball.h"

#include <math.h>

enum { MOST_DEPTH = 400 };

/* Among boxes without a bound the deepest comes first, which leads straight to a pole. */
static bool comes_before(const Box *a, const Box *b) {
    const int order = arf_cmp(a->upper, b->upper);
    return order != 0 ? order > 0 : a->depth > b->depth;
}

static void swap_boxes(Box *a, Box *b) {
    const Box kept = *a;
    *a = *b;
    *b = kept;
}

static void sift(Prover *prover, size_t index) {
    Box *boxes = prover->boxes;
    for (; index > 0 && comes_before(&boxes[index], &boxes[(index - 1) / 2]);
         index = (index - 1) / 2)
        swap_boxes(&boxes[index], &boxes[(index - 1) / 2]);
    for (size_t child; (child = 2 * index + 1) < prover->box_count; index = child) {
        child += child + 1 < prover->box_count && comes_before(&boxes[child + 1], &boxes[child]);
        if (!comes_before(&boxes[child], &boxes[index]))
            break;
        swap_boxes(&boxes[child], &boxes[index]);
    }
}

static void box_init(Box *box, const arf_t low, const arf_t high, slong terms, int depth) {
    *box = (Box){.terms = terms, .depth = depth};
    arf_init(box->ends[LOW]);
    arf_init(box->ends[HIGH]);
    arf_init(box->upper);
    arf_set(box->ends[LOW], low);
    arf_set(box->ends[HIGH], high);
    arf_pos_inf(box->upper);
}

void prover_init(Prover *prover, const Expr *expr, const Domain *domain) {
    *prover = (Prover){.boxes = grow(NULL, 0, sizeof(Box)), .box_count = 1};
    bounder_init(&prover->bounder, expr, domain);
    box_init(prover->boxes, domain->outer[LOW], domain->outer[HIGH], prover->bounder.most_terms, 0);
}

void prover_clear(Prover *prover) {
    for (size_t i = 0; i < prover->box_count; i++) {
        arf_clear(prover->boxes[i].ends[LOW]);
        arf_clear(prover->boxes[i].ends[HIGH]);
        arf_clear(prover->boxes[i].upper);
    }
    free(prover->boxes);
    bounder_clear(&prover->bounder);
}

static void bound(Prover *prover, Box *box) {
    const BoxOutcome outcome =
        prover->status == PROOF_DONE ? bounder_bound(&prover->bounder, box) : BOX_BOUNDED;
    if (outcome != BOX_BOUNDED)
        prover->status = outcome == BOX_HAS_POLE ? PROOF_UNBOUNDED : PROOF_UNDEFINED;
}

static void split_highest(Prover *prover) {
    Box *top = prover->boxes;
    if (top->depth == MOST_DEPTH) {
        prover->status = arf_is_inf(top->upper) ? PROOF_SINGULAR : PROOF_OUT_OF_WORK;
        if (prover->status == PROOF_SINGULAR)
            arf_set(prover->bounder.best_x, top->ends[LOW]);
        return;
    }
    /* Few bits keep the arithmetic cheap; an end that is not a short number stays only at the end.
     */
    arf_t middle;
    arf_init(middle);
    slong precision = 32;
    do {
        precision *= 2;
        arf_add(middle, top->ends[LOW], top->ends[HIGH], precision, ARF_RND_NEAR);
        arf_mul_2exp_si(middle, middle, -1);
    } while (precision < 4096 &&
             (arf_cmp(middle, top->ends[LOW]) <= 0 || arf_cmp(middle, top->ends[HIGH]) >= 0));
    if (arf_sgn(top->ends[LOW]) < 0 && arf_sgn(top->ends[HIGH]) > 0)
        arf_zero(middle);
    Box half;
    box_init(&half, middle, top->ends[HIGH], top->terms, ++top->depth);
    arf_set(top->ends[HIGH], middle);
    arf_clear(middle);
    bound(prover, top);
    bound(prover, &half);
    sift(prover, 0);
    prover->boxes = grow(prover->boxes, prover->box_count, sizeof(Box));
    prover->boxes[prover->box_count++] = half;
    sift(prover, prover->box_count - 1);
    if (prover->status == PROOF_DONE &&
        arf_cmpabs_2exp_si(prover->bounder.lower, DBL_MAX_EXP - 2) > 0)
        prover->status = PROOF_OUT_OF_RANGE;
    if (prover->status == PROOF_DONE && prover->bounder.work > MOST_WORK)
        prover->status = PROOF_OUT_OF_WORK;
}

static bool is_narrow(const Prover *prover) {
    arf_t goal;
    arf_init(goal);
    arf_mul_2exp_si(goal, prover->bounder.lower, -PROOF_BITS);
    arf_add(goal, goal, prover->bounder.lower, FIRST_PRECISION, ARF_RND_DOWN);
    const bool narrow = arf_cmp(prover->boxes->upper, goal) <= 0;
    arf_clear(goal);
    return narrow;
}

void prover_enclose(Prover *prover) {
    bound(prover, prover->boxes);
    while (prover->status == PROOF_DONE && !is_narrow(prover))
        split_highest(prover);
}

void prover_take_value(Prover *prover, const Interval *value) {
    Bounder *bounder = &prover->bounder;
    arb_t ball;
    arb_init(ball);
    interval_get_ball(ball, value);
    bounder_offer(bounder, ball, bounder->domain->ends[LOW]);
    if (arb_is_finite(ball))
        arb_get_abs_ubound_arf(prover->boxes->upper, ball, bounder->precision);
    else
        arf_set(bounder->best_x, bounder->domain->outer[LOW]);
    prover->status = !arb_is_finite(ball) ? PROOF_SINGULAR
                     : is_narrow(prover)  ? PROOF_DONE
                                          : PROOF_OUT_OF_WORK;
    arb_clear(ball);
}

int prover_compare(Prover *prover, const Interval *limit) {
    arf_t ends[2];
    for (int side = LOW; side <= HIGH; side++) {
        arf_init(ends[side]);
        arf_set_mpfr(ends[side], limit->ends[side].value);
    }
    int order = 0;
    for (;; split_highest(prover)) {
        if (prover->status == PROOF_UNBOUNDED || arf_cmp(prover->bounder.lower, ends[HIGH]) > 0)
            order = 1;
        else if (arf_cmp(prover->boxes->upper, ends[LOW]) <= 0)
            order = -1;
        if (order != 0 || prover->status != PROOF_DONE)
            break;
    }
    arf_clear(ends[LOW]);
    arf_clear(ends[HIGH]);
    return order;
}

double prover_upper(const Prover *prover) {
    /* When done, the goal and not the bound reached, which depends on the version of Arb. */
    if (prover->status == PROOF_DONE && !arf_is_zero(prover->bounder.lower))
        return nextafter(arf_get_d(prover->bounder.lower, ARF_RND_CEIL) *
                             (1 + power_of_two(-PROOF_BITS)),
                         INFINITY);
    return prover->status == PROOF_UNBOUNDED || prover->status == PROOF_UNDEFINED
               ? INFINITY
               : arf_get_d(prover->boxes->upper, ARF_RND_CEIL);
}
