#include "calculus/rewrite/fraction.h"

#include "base/util/memory.h"

#include <flint/fmpq.h>
#include <flint/fmpq_mpoly.h>

enum { MAX_UNKNOWNS = 16, MAX_WORK = 1 << 18 };

/* The polynomials are allocated: inside a struct, gcc 12 misjudges their size and warns. */
typedef struct {
    fmpq_mpoly_struct *top;
    fmpq_mpoly_struct *bottom;
} Fraction;

typedef struct {
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_struct *spare;
    NodeId unknowns[MAX_UNKNOWNS];
    slong unknown_count;
    slong work;
    Fraction *fractions; /* one for each node so far */
    NodeId fraction_count;
} Algebra;

static slong weight(const Algebra *algebra, const fmpq_mpoly_t a) {
    const slong bits =
        FLINT_ABS(fmpz_mpoly_max_bits(a->zpoly)) + (slong)fmpq_height_bits(a->content);
    return fmpq_mpoly_length(a, algebra->ring) * (1 + bits / 2048);
}

/* Past the budget it does nothing, and the caller gives up. */
static void multiply(Algebra *algebra, fmpq_mpoly_t result, const fmpq_mpoly_t a,
                     const fmpq_mpoly_t b) {
    if (algebra->work <= MAX_WORK)
        algebra->work += weight(algebra, a) * weight(algebra, b);
    if (algebra->work <= MAX_WORK)
        fmpq_mpoly_mul(result, a, b, algebra->ring);
}

static void set_rational(const Algebra *algebra, Fraction *result, const mpq_t value) {
    fmpq_t rational;
    fmpq_init(rational);
    fmpq_set_mpq(rational, value);
    fmpq_mpoly_set_fmpq(result->top, rational, algebra->ring);
    fmpq_clear(rational);
}

static bool apply(Algebra *algebra, const Node *node, Fraction *result, const Fraction *a,
                  const Fraction *b) {
    fmpq_mpoly_one(result->top, algebra->ring);
    fmpq_mpoly_one(result->bottom, algebra->ring);
    switch (node->operation) {
    case OP_RATIONAL:
        set_rational(algebra, result, node->rational);
        break;
    case OP_NEGATE:
        fmpq_mpoly_neg(result->top, a->top, algebra->ring);
        fmpq_mpoly_set(result->bottom, a->bottom, algebra->ring);
        break;
    case OP_WHOLE_POWER:
        for (int32_t i = 0; i < node->exponent; i++) {
            multiply(algebra, result->top, result->top, a->top);
            multiply(algebra, result->bottom, result->bottom, a->bottom);
        }
        break;
    case OP_ADD:
    case OP_SUBTRACT:
        multiply(algebra, result->top, a->top, b->bottom);
        multiply(algebra, algebra->spare, b->top, a->bottom);
        (node->operation == OP_ADD ? fmpq_mpoly_add : fmpq_mpoly_sub)(
            result->top, result->top, algebra->spare, algebra->ring);
        multiply(algebra, result->bottom, a->bottom, b->bottom);
        break;
    case OP_MULTIPLY:
    case OP_DIVIDE:
        multiply(algebra, result->top, a->top, node->operation == OP_DIVIDE ? b->bottom : b->top);
        multiply(algebra, result->bottom, a->bottom,
                 node->operation == OP_DIVIDE ? b->top : b->bottom);
        break;
    default:
        if (algebra->unknown_count == MAX_UNKNOWNS)
            return false;
        algebra->unknowns[algebra->unknown_count] = (NodeId)(result - algebra->fractions);
        fmpq_mpoly_gen(result->top, algebra->unknown_count++, algebra->ring);
    }
    return algebra->work <= MAX_WORK && !fmpq_mpoly_is_zero(result->bottom, algebra->ring);
}

/* Whether arithmetic alone leads from the root to each node. The caller frees the array. */
static bool *find_arithmetic(const Expr *expr) {
    bool *is_reached = allocate((size_t)expr->count, sizeof(bool));
    is_reached[expr_root(expr)] = true;
    for (NodeId id = expr_root(expr); id >= 0; id--) {
        const Node *node = &expr->nodes[id];
        const bool is_arithmetic = node->operation == OP_NEGATE ||
                                   node->operation == OP_WHOLE_POWER ||
                                   operation_traits(node->operation)->infix != NULL;
        for (int i = 0; is_reached[id] && is_arithmetic && i < 2 && node->operands[i] != NO_NODE;
             i++)
            is_reached[node->operands[i]] = true;
    }
    return is_reached;
}

/* NULL if it is too much work. Call algebra_clear whatever the outcome. */
static const Fraction *algebra_init(Algebra *algebra, const Expr *expr) {
    Fraction *fractions = allocate((size_t)expr->count, sizeof(Fraction));
    *algebra = (Algebra){.spare = allocate(1, sizeof(fmpq_mpoly_t)), .fractions = fractions};
    fmpq_mpoly_ctx_init(algebra->ring, MAX_UNKNOWNS, ORD_LEX);
    fmpq_mpoly_init(algebra->spare, algebra->ring);
    bool *is_reached = find_arithmetic(expr);
    bool is_good = true;
    while (algebra->fraction_count < expr->count && is_good) {
        const NodeId id = algebra->fraction_count++;
        const Node *node = &expr->nodes[id];
        fractions[id] =
            (Fraction){allocate(1, sizeof(fmpq_mpoly_t)), allocate(1, sizeof(fmpq_mpoly_t))};
        fmpq_mpoly_init(fractions[id].top, algebra->ring);
        fmpq_mpoly_init(fractions[id].bottom, algebra->ring);
        is_good = !is_reached[id] ||
                  apply(algebra, node, &fractions[id], &fractions[FLINT_MAX(node->operands[0], 0)],
                        &fractions[FLINT_MAX(node->operands[1], 0)]);
    }
    free(is_reached);
    return is_good ? &fractions[expr_root(expr)] : NULL;
}

static void algebra_clear(Algebra *algebra) {
    for (NodeId id = 0; id < algebra->fraction_count; id++) {
        fmpq_mpoly_clear(algebra->fractions[id].top, algebra->ring);
        fmpq_mpoly_clear(algebra->fractions[id].bottom, algebra->ring);
        free(algebra->fractions[id].top);
        free(algebra->fractions[id].bottom);
    }
    free(algebra->fractions);
    fmpq_mpoly_clear(algebra->spare, algebra->ring);
    free(algebra->spare);
    fmpq_mpoly_ctx_clear(algebra->ring);
}

bool is_identically_zero(const Expr *expr) {
    Algebra algebra;
    const Fraction *whole = algebra_init(&algebra, expr);
    const bool is_zero = whole != NULL && fmpq_mpoly_is_zero(whole->top, algebra.ring);
    algebra_clear(&algebra);
    return is_zero;
}

/* +1 or -1, or 0 if the enclosure holds zero. */
static int polynomial_sign(const Algebra *algebra, const fmpq_mpoly_t polynomial,
                           const Series *values) {
    arb_t sum;
    arb_t term;
    arb_t power;
    fmpq_t coefficient;
    arb_init(sum);
    arb_init(term);
    arb_init(power);
    fmpq_init(coefficient);
    const bool fits = fmpq_mpoly_degrees_fit_si(polynomial, algebra->ring);
    for (slong i = 0; fits && i < fmpq_mpoly_length(polynomial, algebra->ring); i++) {
        ulong exponents[MAX_UNKNOWNS];
        fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, algebra->ring);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, polynomial, i, algebra->ring);
        arb_set_fmpq(term, coefficient, values->precision);
        for (slong k = 0; k < algebra->unknown_count; k++) {
            arb_pow_ui(power, series_of(values, algebra->unknowns[k]), exponents[k],
                       values->precision);
            arb_mul(term, term, power, values->precision);
        }
        arb_add(sum, sum, term, values->precision);
    }
    const int sign = arb_is_positive(sum) - arb_is_negative(sum);
    fmpq_clear(coefficient);
    arb_clear(power);
    arb_clear(term);
    arb_clear(sum);
    return sign;
}

Sign fraction_sign(const Series *values) {
    Algebra algebra;
    const Fraction *whole = algebra_init(&algebra, values->expr);
    Sign sign = SIGN_UNKNOWN;
    const int below = whole != NULL ? polynomial_sign(&algebra, whole->bottom, values) : 0;
    if (below != 0 && fmpq_mpoly_is_zero(whole->top, algebra.ring)) {
        sign = SIGN_ZERO;
    } else if (below != 0) {
        const int above = polynomial_sign(&algebra, whole->top, values);
        sign = above != 0 ? (Sign)(above * below) : SIGN_UNKNOWN;
    }
    algebra_clear(&algebra);
    return sign;
}
