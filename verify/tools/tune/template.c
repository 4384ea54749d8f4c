#include "tools/tune/template.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "definition/parser.h"
#include "evaluation/formula/operations.h"

/* A root and an irrational constant get these bits. */
enum { PRECISION = 256 };

/* No formula has the sine of such a number. */
static NodeId marker_of(Expr *expr, size_t unknown) {
    return expr_call(expr, "sin", expr_double(expr, 0x1.23456p100 + (double)unknown * 0x1p60));
}

static bool read_formula(FormulaTemplate *template, const Spec *spec, const char *const *names) {
    Expr expr = {0};
    Error ignored;
    Parser parser;
    parser_init(&parser, &spec->document, &expr, &ignored);
    parser.is_in_formula = true;
    for (size_t i = 0; i < template->count; i++)
        parser_bind(&parser, document_find(&spec->document, SECTION_LET, names[i]),
                    marker_of(&expr, i));
    const NodeId root = parse_entry(&parser, spec_entry(spec, KEY_FORMULA));
    const bool is_good = root != NO_NODE && parser.excess.entry == NULL;
    if (is_good)
        template->formula = expr_extract(&expr, root);
    parser_clear(&parser);
    expr_clear(&expr);
    return is_good;
}

static bool set_plain_constant(const FormulaTemplate *template, NodeId id) {
    if (template->formula.nodes[id].operation == OP_RATIONAL) {
        mpq_set(template->values[id], template->formula.nodes[id].rational);
        return true;
    }
    Interval value;
    interval_init(&value, PRECISION);
    const bool is_finite = template->formula.nodes[id].operation != OP_ENTRY &&
                           constant_enclose(&value, &template->formula, id) &&
                           (mpfr_zero_p(value.ends[LOW].value) ||
                            labs(mpfr_get_exp(value.ends[LOW].value)) < MAX_RATIONAL_BITS);
    if (is_finite)
        mpfr_get_q(template->values[id], value.ends[LOW].value);
    interval_clear(&value);
    return is_finite;
}

/* A step on x takes a constant that is no unknown as the machine has it. */
static void round_plain_operands(const FormulaTemplate *template, const Node *node) {
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        const NodeId id = node->operands[i];
        const Node *operand = &template->formula.nodes[id];
        if (!operand->has_x && !template->has_unknown[id] && template->has_value[id] &&
            !has_integer_arithmetic(&template->numerics))
            mpq_set_d(template->values[id],
                      formula_constant(&template->numerics, &template->formula, id));
    }
}

bool formula_template_init(FormulaTemplate *template, const Spec *spec, const char *const *names,
                           size_t count) {
    *template = (FormulaTemplate){.numerics = spec->numerics, .count = count};
    if (!read_formula(template, spec, names))
        return false;
    const Expr *formula = &template->formula;
    const size_t nodes = (size_t)formula->count;
    template->unknown_of = allocate(nodes, sizeof(int));
    template->has_unknown = allocate(nodes, sizeof(bool));
    template->has_value = allocate(nodes, sizeof(bool));
    template->values = allocate(nodes, sizeof(mpq_t));
    template->magic_sums = find_magic_sums(formula, expr_root(formula), &template->numerics);
    Expr copy = expr_extract(formula, expr_root(formula));
    for (size_t id = 0; id < nodes; id++)
        template->unknown_of[id] = -1;
    for (size_t i = 0; i < count; i++) {
        const NodeId marker = marker_of(&copy, i);
        if (marker < formula->count)
            template->unknown_of[marker] = (int)i;
    }
    expr_clear(&copy);
    for (NodeId id = 0; id < formula->count; id++) {
        const Node *node = &formula->nodes[id];
        mpq_init(template->values[id]);
        template->has_unknown[id] = template->unknown_of[id] >= 0;
        for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
            template->has_unknown[id] |= template->has_unknown[node->operands[i]];
        if (node->has_x)
            round_plain_operands(template, node);
        else if (!template->has_unknown[id])
            template->has_value[id] = set_plain_constant(template, id);
    }
    return true;
}

void formula_template_clear(FormulaTemplate *template) {
    for (NodeId id = 0; id < template->formula.count; id++)
        mpq_clear(template->values[id]);
    free(template->values);
    free(template->has_value);
    free(template->has_unknown);
    free(template->unknown_of);
    free(template->magic_sums.all);
    expr_clear(&template->formula);
    *template = (FormulaTemplate){0};
}

static bool take_operand(const FormulaTemplate *template, NodeId id, NodeId chosen) {
    if (chosen == NO_NODE || !template->has_value[chosen])
        return false;
    mpq_set(template->values[id], template->values[chosen]);
    return true;
}

/* Rounds to so many bits, after a function if there is one. */
static bool round_to_bits(mpq_t result, const mpq_t value, mpfr_prec_t bits,
                          const Function *function) {
    mpfr_t number;
    mpfr_init2(number, bits);
    mpfr_set_q(number, value, MPFR_RNDN);
    if (function != NULL)
        function->mpfr(number, number, MPFR_RNDN);
    const bool is_number = mpfr_zero_p(number) || (mpfr_regular_p(number) &&
                                                   labs(mpfr_get_exp(number)) < MAX_RATIONAL_BITS);
    if (is_number)
        mpfr_get_q(result, number);
    mpfr_clear(number);
    return is_number;
}

/* A shift to the right drops half a unit on average, less half of the last place that it drops. */
static bool shift_smoothly(mpq_t result, const mpq_t value, const mpq_t count) {
    const double places = mpq_get_d(count);
    if (mpz_cmp_ui(mpq_denref(count), 1) != 0 || !(places >= 0 && places < (double)WIDEST_INTEGER))
        return false;
    mpq_set_d(result, (1 - power_of_two((int)places)) / 2);
    mpq_add(result, result, value);
    mpq_div_2exp(result, result, (mp_bitcnt_t)places);
    return true;
}

static bool compute(const FormulaTemplate *template, NodeId id) {
    const Node *node = &template->formula.nodes[id];
    mpq_ptr result = template->values[id];
    mpq_srcptr operands[3] = {NULL, NULL, NULL};
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++) {
        if (!template->has_value[node->operands[i]] &&
            (i == 0 || (node->operation != OP_SELECT && node->operation != OP_TABLE)))
            return false;
        operands[i] = template->values[node->operands[i]];
    }
    if (operands[0] == NULL)
        return false;
    if (node->operation == OP_SELECT)
        return take_operand(template, id, node->operands[mpq_sgn(operands[0]) != 0 ? 1 : 2]);
    if (node->operation == OP_TABLE)
        return fabs(mpq_get_d(operands[0])) < INT32_MAX &&
               take_operand(template, id,
                            table_value(&template->formula, node, (long)mpq_get_d(operands[0])));
    if (node->operation == OP_CALL && !function_has_steps(node->function))
        return round_to_bits(result, operands[0], PRECISION, node->function);
    if (node->operation == OP_SHIFT_RIGHT && template->has_unknown[node->operands[0]])
        return shift_smoothly(result, operands[0], operands[1]);
    if (node->operation == OP_SHIFT_LEFT)
        return mpz_cmp_ui(mpq_denref(operands[1]), 1) == 0 &&
               node_apply_exactly(&(Node){.operation = OP_LDEXP}, result, operands);
    return node_apply_exactly(node, result, operands) &&
           (magic_sum_at(&template->magic_sums, id) == NULL ||
            round_to_bits(result, result, template->numerics.arithmetic.precision, NULL));
}

void template_set(FormulaTemplate *template, const double *values, int nudged, double step) {
    mpq_t extra;
    mpq_init(extra);
    mpq_set_d(extra, step);
    for (NodeId id = 0; id < template->formula.count; id++) {
        const int unknown = template->unknown_of[id];
        if (template->formula.nodes[id].has_x || !template->has_unknown[id])
            continue;
        template->has_value[id] = unknown >= 0 || compute(template, id);
        if (unknown >= 0)
            mpq_set_d(template->values[id], values[unknown]);
        if (unknown >= 0 && unknown == nudged)
            mpq_add(template->values[id], template->values[id], extra);
    }
    mpq_clear(extra);
}

double template_constant(const FormulaTemplate *template, NodeId id) {
    return template->has_value[id] ? type_round(&template->numerics.arithmetic,
                                                mpq_get_d(template->values[id]), ROUND_NEAREST)
                                         .value
                                   : NAN;
}

mpq_srcptr template_result(FormulaTemplate *template, Input input) {
    const Numerics *numerics = &template->numerics;
    const NodeId root = expr_root(&template->formula);
    for (NodeId id = 0; id <= root; id++) {
        const Node *node = &template->formula.nodes[id];
        if (node_is_variable(node)) {
            const Variable variable = node->operation == OP_Y ? VARIABLE_Y : VARIABLE_X;
            const double unit =
                has_integer_arithmetic(numerics) ? numerics->arguments[variable].least_ulp : 1;
            mpq_set_d(template->values[id], value_in_input(input, variable) / unit);
        }
        if (node->has_x)
            template->has_value[id] = node_is_variable(node) || compute(template, id);
    }
    return template->has_value[root] ? template->values[root] : NULL;
}
