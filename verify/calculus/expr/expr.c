#include "calculus/expr/expr.h"

#include "base/util/floats.h"
#include "base/util/hash.h"
#include "base/util/memory.h"
#include "calculus/functions/functions.h"

void expr_clear(Expr *expr) {
    for (NodeId i = 0; i < expr->count; i++)
        if (expr->nodes[i].operation == OP_RATIONAL)
            mpq_clear(expr->nodes[i].rational);
    free(expr->nodes);
    free(expr->index);
    *expr = (Expr){0};
}

bool node_is_call(const Node *node, const char *function) {
    return node->operation == OP_CALL && strcmp(node->function->name, function) == 0;
}

OperationForm node_form(const Node *node) {
    return node->operation == OP_CALL && function_has_steps(node->function)
               ? FORM_JUMP
               : operation_traits(node->operation)->form;
}

bool node_equals(const Node *node, long numerator, unsigned long denominator) {
    return node->operation == OP_RATIONAL &&
           mpq_cmp_si(node->rational, numerator, denominator) == 0;
}

static size_t rational_bits(const mpq_t value) {
    return mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2);
}

/* With these bits, rounding moves the argument by less than its distance from any step that it is
 * not on. */
static void step_exactly(const Function *function, mpq_t result, const mpq_t argument) {
    mpfr_t value;
    mpfr_init2(value, (mpfr_prec_t)mpz_sizeinbase(mpq_numref(argument), 2) + 4);
    mpfr_set_q(value, argument, MPFR_RNDN);
    function->mpfr(value, value, MPFR_RNDN);
    mpfr_get_q(result, value);
    mpfr_clear(value);
}

/* Returns the e for which the size of a number that is not 0 lies in [2^e, 2^(e + 1)). */
static long exponent_of(const mpq_t value) {
    MPFR_DECL_INIT(cut, 2);
    mpfr_set_q(cut, value, MPFR_RNDZ);
    return mpfr_get_exp(cut) - 1;
}

static void scale_exactly(mpq_t result, const mpq_t value, long exponent) {
    (exponent < 0 ? mpq_div_2exp : mpq_mul_2exp)(result, value, (mp_bitcnt_t)labs(exponent));
}

/* GMP takes a negative number as in two's complement. A shift to the right rounds down. */
static bool apply_to_bits(Operation operation, mpq_t result, const mpq_t a, const mpq_t b) {
    const bool is_shift = operation == OP_SHIFT_LEFT || operation == OP_SHIFT_RIGHT;
    if (mpz_cmp_ui(mpq_denref(a), 1) != 0 || mpz_cmp_ui(mpq_denref(b), 1) != 0 ||
        (is_shift && (mpq_sgn(b) < 0 || mpq_cmp_ui(b, WIDEST_INTEGER, 1) >= 0)))
        return false;
    if (is_shift)
        (operation == OP_SHIFT_LEFT ? mpz_mul_2exp : mpz_fdiv_q_2exp)(
            mpq_numref(result), mpq_numref(a), mpz_get_ui(mpq_numref(b)));
    else
        (operation == OP_AND ? mpz_and : mpz_ior)(mpq_numref(result), mpq_numref(a), mpq_numref(b));
    mpz_set_ui(mpq_denref(result), 1);
    return true;
}

bool node_apply_exactly(const Node *node, mpq_t result, const mpq_srcptr *operands) {
    const mpq_srcptr a = operands[0];
    const mpq_srcptr b = operands[1];
    switch (node->operation) {
    case OP_NEGATE:
        mpq_neg(result, a);
        break;
    case OP_ABS:
        mpq_abs(result, a);
        break;
    case OP_WHOLE_POWER:
        if ((rational_bits(a) - 2) * (size_t)node->exponent > MAX_RATIONAL_BITS)
            return false;
        mpz_pow_ui(mpq_numref(result), mpq_numref(a), (unsigned long)node->exponent);
        mpz_pow_ui(mpq_denref(result), mpq_denref(a), (unsigned long)node->exponent);
        break;
    case OP_ADD:
        mpq_add(result, a, b);
        break;
    case OP_SUBTRACT:
        mpq_sub(result, a, b);
        break;
    case OP_MULTIPLY:
        mpq_mul(result, a, b);
        break;
    case OP_DIVIDE:
        if (mpq_sgn(b) == 0)
            return false;
        mpq_div(result, a, b);
        break;
    case OP_MIN:
    case OP_MAX:
        mpq_set(result, (mpq_cmp(a, b) < 0) == (node->operation == OP_MIN) ? a : b);
        break;
    case OP_FMA:
        mpq_mul(result, a, b);
        mpq_add(result, result, operands[2]);
        break;
    case OP_COPYSIGN:
        mpq_abs(result, a);
        if (mpq_sgn(b) < 0)
            mpq_neg(result, result);
        break;
    case OP_LDEXP:
        if (!(fabs(mpq_get_d(b)) < (double)MAX_RATIONAL_BITS))
            return false;
        scale_exactly(result, a, (long)mpq_get_d(b));
        break;
    case OP_LOGB:
        if (mpq_sgn(a) == 0)
            return false;
        mpq_set_si(result, exponent_of(a), 1);
        break;
    case OP_SIGNIFICAND:
        scale_exactly(result, a, mpq_sgn(a) != 0 ? -exponent_of(a) : 0);
        break;
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
        return apply_to_bits(node->operation, result, a, b) &&
               rational_bits(result) <= MAX_RATIONAL_BITS;
    case OP_COMPARE: {
        const int order = mpq_cmp(a, b);
        const int32_t outcome = order < 0 ? IS_BELOW : order > 0 ? IS_ABOVE : IS_EQUAL;
        mpq_set_ui(result, (node->relation & outcome) != 0, 1);
        break;
    }
    case OP_CALL:
        if (!function_has_steps(node->function))
            return false;
        step_exactly(node->function, result, a);
        break;
    default:
        return false;
    }
    return rational_bits(result) <= MAX_RATIONAL_BITS;
}

static uint64_t node_hash(const Node *node) {
    uint64_t hash = hash_mix((uint64_t)node->operation << 32 | (uint32_t)node->exponent);
    for (int i = 0; i < 3; i++)
        hash = hash_mix(hash + (uint32_t)node->operands[i]);
    if (node->operation == OP_RATIONAL) {
        const unsigned long prime = 4294967291U;
        hash = hash_mix(hash + mpz_fdiv_ui(mpq_numref(node->rational), prime));
        hash = hash_mix(hash + mpz_fdiv_ui(mpq_denref(node->rational), prime));
    }
    return hash;
}

static bool same_node(const Node *a, const Node *b) {
    return a->operation == b->operation && a->exponent == b->exponent &&
           a->function == b->function &&
           memcmp(a->operands, b->operands, sizeof a->operands) == 0 &&
           (a->operation != OP_RATIONAL || mpq_equal(a->rational, b->rational));
}

/* The entry of the index that has this node, or the empty one where it belongs. */
static NodeId *index_entry(const Expr *expr, const Node *node) {
    for (size_t slot = node_hash(node);; slot++) {
        NodeId *entry = &expr->index[slot % expr->index_size];
        if (*entry == NO_NODE || same_node(&expr->nodes[*entry], node))
            return entry;
    }
}

static void keep_index_sparse(Expr *expr) {
    if (expr->index_size > 2 * (size_t)expr->count)
        return;
    free(expr->index);
    expr->index_size = 8 * (size_t)expr->count + 16;
    expr->index = allocate(expr->index_size, sizeof(NodeId));
    for (size_t slot = 0; slot < expr->index_size; slot++)
        expr->index[slot] = NO_NODE;
    for (NodeId i = 0; i < expr->count; i++)
        *index_entry(expr, &expr->nodes[i]) = i;
}

static bool is_truth(const Expr *expr, const Node *node) {
    if (node->operation == OP_SELECT)
        return expr->nodes[node->operands[1]].is_truth && expr->nodes[node->operands[2]].is_truth;
    return node->operation == OP_COMPARE || (node_equals(node, 0, 1) && !node->is_minus_zero) ||
           node_equals(node, 1, 1) ||
           (node->operation == OP_CALL && node->function->shape == SHAPE_TEST);
}

static void describe(const Expr *expr, Node *node) {
    const Operation operation = node->operation;
    const OperationForm form = node_form(node);
    double degrees[3] = {0};
    bool operands_are_polynomial = true;
    node->has_x = node_is_variable(node);
    node->has_y = operation == OP_Y;
    node->has_jump = node->has_kink = false;
    node->has_bit_operation = is_bit_operation(operation);
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        const Node *operand = &expr->nodes[node->operands[i]];
        node->has_x |= operand->has_x;
        node->has_y |= operand->has_y;
        node->has_bit_operation |= operand->has_bit_operation;
        node->has_jump |= operand->has_jump || (operand->has_x && form == FORM_JUMP);
        node->has_kink |= operand->has_kink || (operand->has_x && form == FORM_KINK);
        operands_are_polynomial &= operand->is_polynomial;
        degrees[i] = operand->degree;
    }
    const bool keeps_polynomials =
        form == FORM_QUOTIENT ? !expr->nodes[node->operands[1]].has_x : form == FORM_POLYNOMIAL;
    node->is_polynomial = !node->has_x || (operands_are_polynomial && keeps_polynomials);
    node->is_truth = is_truth(expr, node);
    const bool extends_run = operation == OP_ENTRY && node->operands[1] == expr->count - 1;
    node->run = extends_run ? expr->nodes[node->operands[1]].run + 1 : 0;
    if (node_is_variable(node))
        node->degree = 1;
    else if (operation == OP_WHOLE_POWER)
        node->degree = degrees[0] * node->exponent;
    else if (operation == OP_MULTIPLY || operation == OP_DIVIDE || operation == OP_FMA)
        node->degree = greater(degrees[0] + degrees[1], degrees[2]);
    else if (operation == OP_SELECT)
        node->degree = greater(degrees[1], degrees[2]);
    else
        node->degree = greater(degrees[0], degrees[1]);
}

/* `node.rational` is only borrowed. */
static NodeId intern(Expr *expr, Node node) {
    keep_index_sparse(expr);
    NodeId *entry = index_entry(expr, &node);
    if (*entry != NO_NODE)
        return *entry;
    describe(expr, &node);
    expr->nodes = grow(expr->nodes, (size_t)expr->count, sizeof(Node));
    Node *stored = &expr->nodes[expr->count];
    *stored = node;
    if (node.operation == OP_RATIONAL) {
        mpq_init(stored->rational);
        mpq_set(stored->rational, node.rational);
    }
    *entry = expr->count++;
    return *entry;
}

static NodeId signed_rational(Expr *expr, const mpq_t value, bool is_minus_zero) {
    Node node = {.operation = OP_RATIONAL,
                 .operands = {NO_NODE, NO_NODE, NO_NODE},
                 .is_minus_zero = is_minus_zero};
    node.rational[0] = value[0];
    return intern(expr, node);
}

NodeId expr_rational(Expr *expr, const mpq_t value) {
    return signed_rational(expr, value, false);
}

const Node *table_entry(const Expr *expr, const Node *table, long index) {
    const Node *entry = &expr->nodes[table->operands[1]];
    if (index < 0 || index >= entry->length)
        return NULL;
    while (index > entry->run) {
        index -= entry->run + 1;
        entry = &expr->nodes[(entry - entry->run)->operands[1]];
    }
    return entry - index;
}

NodeId table_value(const Expr *expr, const Node *table, long index) {
    const Node *entry = table_entry(expr, table, index);
    return entry != NULL ? entry->operands[0] : NO_NODE;
}

/* The operand that a constant condition or index picks, or NO_NODE. */
static NodeId picked_operand(const Expr *expr, const Node *node) {
    const Node *first = &expr->nodes[node->operands[0]];
    if (node->operation == OP_SELECT && node->operands[1] == node->operands[2])
        return node->operands[1];
    if (first->operation != OP_RATIONAL)
        return NO_NODE;
    if (node->operation == OP_SELECT)
        return node->operands[mpq_sgn(first->rational) != 0 ? 1 : 2];
    const double index = node->operation == OP_TABLE ? mpq_get_d(first->rational) : NAN;
    return fabs(index) < INT32_MAX ? table_value(expr, node, (long)index) : NO_NODE;
}

/* Whether IEEE 754 gives -0 for an operation on rationals whose result is zero. */
static bool gives_minus_zero(const Expr *expr, const Node *node) {
    bool is_minus[3] = {false};
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        const Node *operand = &expr->nodes[node->operands[i]];
        is_minus[i] = mpq_sgn(operand->rational) < 0 || operand->is_minus_zero;
    }
    switch (node->operation) {
    case OP_NEGATE:
        return !is_minus[0];
    case OP_WHOLE_POWER:
        return is_minus[0] && node->exponent % 2 == 1;
    case OP_CALL:
        return is_minus[0] && node->function->shape == SHAPE_STAIRS;
    case OP_ADD:
        return is_minus[0] && is_minus[1];
    case OP_SUBTRACT:
        return is_minus[0] && !is_minus[1];
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return is_minus[0] != is_minus[1];
    case OP_FMA:
        return is_minus[0] != is_minus[1] && is_minus[2];
    case OP_MIN:
    case OP_MAX:
        return is_minus[node_equals(&expr->nodes[node->operands[1]], 0, 1)];
    case OP_COPYSIGN:
        return is_minus[1];
    case OP_LDEXP:
    case OP_SIGNIFICAND:
        return is_minus[0];
    default:
        break;
    }
    return false;
}

static NodeId fold_or_intern(Expr *expr, Node node) {
    mpq_srcptr operands[3] = {NULL, NULL, NULL};
    if (node.operands[0] == NO_NODE || expr->nodes == NULL)
        return intern(expr, node);
    if (picked_operand(expr, &node) != NO_NODE)
        return picked_operand(expr, &node);
    for (int i = 0; i < 3 && node.operands[i] != NO_NODE; i++) {
        if (expr->nodes[node.operands[i]].operation != OP_RATIONAL)
            return intern(expr, node);
        operands[i] = expr->nodes[node.operands[i]].rational;
    }
    /* Where only an operand's sign is read, -1 stands for -0. */
    const int signed_operand = node.operation == OP_COPYSIGN;
    if ((node.operation == OP_COPYSIGN || node_is_call(&node, "signbit")) &&
        expr->nodes[node.operands[signed_operand]].is_minus_zero) {
        node.operands[signed_operand] = expr_integer(expr, -1);
        return fold_or_intern(expr, node);
    }
    mpq_t value;
    mpq_init(value);
    const NodeId id =
        node_apply_exactly(&node, value, operands)
            ? signed_rational(expr, value, mpq_sgn(value) == 0 && gives_minus_zero(expr, &node))
            : intern(expr, node);
    mpq_clear(value);
    return id;
}

NodeId expr_double(Expr *expr, double value) {
    mpq_t rational;
    mpq_init(rational);
    mpq_set_d(rational, value);
    const NodeId id = expr_rational(expr, rational);
    mpq_clear(rational);
    return id;
}

NodeId expr_signed_double(Expr *expr, double value) {
    const NodeId size = expr_double(expr, fabs(value));
    return signbit(value) ? expr_unary(expr, OP_NEGATE, size) : size;
}

NodeId expr_integer(Expr *expr, int value) {
    return expr_double(expr, value);
}

NodeId expr_leaf(Expr *expr, Operation operation) {
    return expr_binary(expr, operation, NO_NODE, NO_NODE);
}

NodeId expr_unary(Expr *expr, Operation operation, NodeId a) {
    return expr_binary(expr, operation, a, NO_NODE);
}

NodeId expr_binary(Expr *expr, Operation operation, NodeId a, NodeId b) {
    return fold_or_intern(expr, (Node){.operation = operation, .operands = {a, b, NO_NODE}});
}

NodeId expr_fma(Expr *expr, NodeId a, NodeId b, NodeId c) {
    return fold_or_intern(expr, (Node){.operation = OP_FMA, .operands = {a, b, c}});
}

NodeId expr_call(Expr *expr, const char *function, NodeId a) {
    return fold_or_intern(expr, (Node){.operation = OP_CALL,
                                       .operands = {a, NO_NODE, NO_NODE},
                                       .function = function_named(function)});
}

NodeId expr_compare(Expr *expr, int32_t relation, NodeId a, NodeId b) {
    return fold_or_intern(
        expr, (Node){.operation = OP_COMPARE, .operands = {a, b, NO_NODE}, .relation = relation});
}

NodeId expr_select(Expr *expr, NodeId truth, NodeId yes, NodeId no) {
    return fold_or_intern(expr, (Node){.operation = OP_SELECT, .operands = {truth, yes, no}});
}

NodeId expr_constant_table(Expr *expr, NodeId index, const NodeId *values, size_t count) {
    NodeId next = NO_NODE;
    for (size_t i = count; i-- > 0;)
        next = intern(expr, (Node){.operation = OP_ENTRY,
                                   .operands = {values[i], next, NO_NODE},
                                   .length = (int32_t)(count - i)});
    return expr_binary(expr, OP_TABLE, index, next);
}

NodeId expr_whole_power(Expr *expr, NodeId a, int32_t exponent) {
    if (exponent < 0) {
        const NodeId power = expr_whole_power(expr, a, -exponent);
        return expr_binary(expr, OP_DIVIDE, expr_integer(expr, 1), power);
    }
    if (exponent < 2)
        return exponent == 1 ? a : expr_integer(expr, 1);
    return fold_or_intern(expr, (Node){.operation = OP_WHOLE_POWER,
                                       .operands = {a, NO_NODE, NO_NODE},
                                       .exponent = exponent});
}

NodeId expr_copy_node(Expr *expr, const Node *model, const NodeId *map) {
    Node node = *model;
    for (int i = 0; i < 3 && node.operands[i] != NO_NODE; i++)
        node.operands[i] = map[node.operands[i]];
    return fold_or_intern(expr, node);
}

bool *expr_needed(const Expr *expr, NodeId root) {
    bool *needed = allocate((size_t)root + 1, sizeof(bool));
    needed[root] = true;
    for (NodeId id = root; id >= 0; id--)
        for (int i = 0; needed[id] && i < 3 && expr->nodes[id].operands[i] != NO_NODE; i++)
            needed[expr->nodes[id].operands[i]] = true;
    return needed;
}

static NodeId substitute(Expr *expr, const Expr *source, NodeId root, Operation variable,
                         NodeId value) {
    bool *needed = expr_needed(source, root);
    NodeId *map = allocate((size_t)root + 1, sizeof(NodeId));
    for (NodeId id = 0; id <= root; id++)
        if (needed[id])
            map[id] = value != NO_NODE && source->nodes[id].operation == variable
                          ? value
                          : expr_copy_node(expr, &source->nodes[id], map);
    const NodeId imported = map[root];
    free(map);
    free(needed);
    return imported;
}

NodeId expr_substitute(Expr *expr, const Expr *source, NodeId root, NodeId x) {
    return substitute(expr, source, root, OP_X, x);
}

NodeId expr_substitute_y(Expr *expr, const Expr *source, NodeId root, NodeId y) {
    return substitute(expr, source, root, OP_Y, y);
}

NodeId expr_import(Expr *expr, const Expr *source, NodeId root) {
    return expr_substitute(expr, source, root, NO_NODE);
}

Expr expr_extract(const Expr *source, NodeId root) {
    Expr expr = {0};
    expr_import(&expr, source, root);
    return expr;
}

Expr expr_finish(Expr *source, NodeId root) {
    const Expr expr = expr_extract(source, root);
    expr_clear(source);
    return expr;
}

bool expr_equals(const Expr *a, const Expr *b) {
    bool is_same = a->count == b->count;
    for (NodeId id = 0; id < a->count && is_same; id++)
        is_same = same_node(&a->nodes[id], &b->nodes[id]);
    return is_same;
}
