#include "tools/emit/steps.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "evaluation/formula/operations.h"
#include "tools/emit/bit_forms.h"

/* One operation that is being written. */
typedef struct {
    NodeId id;
    const Node *node;
    const char *names[3]; /* of its operands */
    bool is_exposed;      /* An addition could take it in. */
    bool is_conditional;  /* It is computed even where its branch is not taken. */
} Operands;

static Numeral zero_of(const Writer *writer) {
    return has_integer_arithmetic(writer->numerics)
               ? writer->unit->dialect->integer(writer->type.bits, 0)
               : real_literal(writer, 0);
}

/* Takes over the expression of an operation that rounds. */
static Numeral put_rounded(Writer *writer, const Operands *step, Text *expression) {
    const bool is_native = is_native_in_c(writer->numerics, &writer->numerics->arithmetic);
    if (!is_native || (works_in_halves(writer) && strchr(expression->data, '(') != NULL))
        round_to_arithmetic(&writer->unit->helpers, expression);
    const Numeral name = is_native && (step->is_exposed || works_in_halves(writer))
                             ? put_guarded(writer, expression->data,
                                           step->is_exposed && step->id == expr_root(writer->expr)
                                               ? " /* the caller may add to it */"
                                               : "")
                             : put_step(writer, expression->data);
    text_clear(expression);
    return name;
}

static Numeral put_power(Writer *writer, const Operands *step) {
    const char *base = step->names[0];
    Text expression = {0};
    text_printf(&expression, "%s * %s", base, base);
    for (int32_t power = 2; power < step->node->exponent; power++) {
        if (writer->numerics->arithmetic.bits < 32) {
            const Numeral lower = put_rounded(writer, step, &expression);
            text_append(&expression, lower.text);
        }
        text_printf(&expression, " * %s", base);
    }
    return put_rounded(writer, step, &expression);
}

/* C's functions take no _Float16. */
static Numeral widened(const Writer *writer, const char *name) {
    return format_numeral("%s%s", works_in_halves(writer) ? "(float)" : "", name);
}

static Numeral condition_of(Writer *writer, int32_t relation, const char *a, const char *b) {
    static const char *const signs[] = {[IS_BELOW] = "<",
                                        [IS_EQUAL] = "==",
                                        [IS_BELOW | IS_EQUAL] = "<=",
                                        [IS_ABOVE] = ">",
                                        [IS_ABOVE | IS_EQUAL] = ">="};
    const bool is_negated = (relation & IS_UNORDERED) != 0;
    const int32_t plain = is_negated ? ANY_ORDER - relation : relation;
    if (strcmp(a, b) == 0 && plain == IS_EQUAL && !has_integer_arithmetic(writer->numerics))
        return format_numeral("%s%s", is_negated ? "" : "!",
                              spelled(writer, SPELL_IS_NAN, WITH(widened(writer, a).text)).text);
    return format_numeral(is_negated ? "!(%s %s %s)" : "%s %s %s", a, signs[plain], b);
}

static Numeral extreme_of(Writer *writer, const Operands *step) {
    const char *a = step->names[0];
    const char *b = step->names[1];
    const bool may_be_nan = !has_integer_arithmetic(writer->numerics) &&
                            writer->expr->nodes[step->node->operands[1]].has_x;
    const Numeral test = format_numeral(
        "%s %c %s%s%s", a, step->node->operation == OP_MIN ? '<' : '>', b, may_be_nan ? " || " : "",
        may_be_nan ? spelled(writer, SPELL_IS_NAN, WITH(widened(writer, b).text)).text : "");
    return spelled(writer, SPELL_CHOICE, WITH(test.text, a, b));
}

/* Both branches of a condition are computed, so a table must be safe from any index. */
static Numeral look_up(Writer *writer, const Operands *step) {
    const Numeral index = widened(writer, step->names[0]);
    const bool is_real =
        !has_integer_arithmetic(writer->numerics) && writer->unit->dialect != &c_dialect;
    const Numeral test =
        format_numeral("%s > -1%s && %s < %d%s", step->names[0], is_real ? ".0" : "", index.text,
                       writer->expr->nodes[step->node->operands[1]].length, is_real ? ".0" : "");
    return spelled(writer, SPELL_LOOK_UP, WITH(step->names[1], test.text, step->names[0]));
}

/* Returns the expression of an operation that is the same in every arithmetic, or else "". */
static Numeral choice_of(Writer *writer, const Operands *step) {
    const char *const *names = step->names;
    switch (step->node->operation) {
    case OP_MIN:
    case OP_MAX:
        return extreme_of(writer, step);
    case OP_COMPARE:
        return spelled(writer, SPELL_TRUTH,
                       WITH(condition_of(writer, step->node->relation, names[0], names[1]).text));
    case OP_SELECT:
        return spelled(
            writer, SPELL_CHOICE,
            WITH(format_numeral("%s != %s", names[0],
                                writer->unit->dialect == &rust_dialect ? zero_of(writer).text : "0")
                     .text,
                 names[1], names[2]));
    case OP_TABLE:
        return look_up(writer, step);
    default:
        return (Numeral){""};
    }
}

static Numeral integer_arithmetic(Writer *writer, const Operands *step, Operation operation,
                                  const char *a, const char *b) {
    const char *infix = operation_traits(operation)->infix;
    const char *word = operation == OP_ADD ? "add" : operation == OP_SUBTRACT ? "sub" : "mul";
    return step->is_conditional || writer->unit->dialect->always_wraps
               ? spelled(writer, SPELL_WRAPPING, WITH(a, b, infix, word))
               : format_numeral("%s %s %s", a, infix, b);
}

static Numeral shift_of(Writer *writer, const Operands *step) {
    const int bits = writer->type.bits;
    int64_t whole = -1;
    if (!writer->expr->nodes[step->node->operands[1]].has_x)
        constant_to_integer(&whole, writer->expr, step->node->operands[1], bits);
    const Numeral count = whole >= 0 && whole < bits
                              ? format_numeral("%s", step->names[1])
                              : format_numeral("(%s & %d)", step->names[1], bits - 1);
    return step->node->operation == OP_SHIFT_LEFT
               ? spelled(writer, SPELL_SHIFT_LEFT, WITH(step->names[0], count.text))
               : format_numeral("%s >> %s", step->names[0], count.text);
}

/* A step that may overflow where it is not needed wraps around, which is no undefined behaviour. */
static Numeral put_integer_step(Writer *writer, const Operands *step) {
    const Operation operation = step->node->operation;
    const char *a = step->names[0];
    const char *b = step->names[1];
    if (operation == OP_SHIFT_LEFT || operation == OP_SHIFT_RIGHT)
        return put_step(writer, shift_of(writer, step).text);
    if (operation == OP_AND || operation == OP_OR)
        return put_step(writer,
                        format_numeral("%s %s %s", a, operation_traits(operation)->infix, b).text);
    if (operation != OP_NEGATE && operation != OP_ABS)
        return put_step(writer, integer_arithmetic(writer, step, operation, a, b).text);
    const Numeral negative = put_step(
        writer, integer_arithmetic(writer, step, OP_SUBTRACT, zero_of(writer).text, a).text);
    return operation == OP_NEGATE ? negative
                                  : put(writer, SPELL_CHOICE,
                                        WITH(format_numeral("%s < 0", a).text, negative.text, a));
}

/* Returns the expression of a floating operation that does not round, or else "". */
static Numeral exact_operation_of(Writer *writer, const Operands *step) {
    const Node *node = step->node;
    const char *a = step->names[0];
    const bool has_bits = has_bit_forms(writer->numerics);
    if (node->operation == OP_NEGATE)
        return format_numeral("-%s", a);
    if (node->operation == OP_ABS)
        return spelled(writer, SPELL_ABS, WITH(a));
    if (node->operation == OP_COPYSIGN)
        return copysign_by_bits(writer, a, step->names[1]);
    if (node->operation == OP_LOGB && has_bits)
        return logb_by_bits(writer, node, a);
    if (node->operation == OP_SIGNIFICAND && has_bits)
        return significand_by_bits(writer, node, a);
    if (node_is_call(node, "rint"))
        return has_bits ? rint_by_bits(writer, node, a) : spelled(writer, SPELL_RINT, WITH(a));
    if (node_is_call(node, "round"))
        return spelled(writer, SPELL_ROUND, WITH(a));
    return node->operation == OP_CALL && function_has_steps(node->function)
               ? spelled(writer, SPELL_CALL, WITH(node->function->name, a))
               : (Numeral){""};
}

static void write_rounding_operation(Text *expression, Writer *writer, const Operands *step) {
    const Operation operation = step->node->operation;
    const char *const *names = step->names;
    char *helper =
        name_of_helper_for(&writer->unit->helpers, operation, has_bit_forms(writer->numerics));
    if (helper != NULL) {
        text_printf(expression, "%s(%s", helper, names[0]);
        for (int i = 1; i < 3 && names[i][0] != '\0'; i++)
            text_printf(expression, ", %s", names[i]);
        text_append(expression, ")");
    } else if (operation == OP_LDEXP) {
        text_append(expression, ldexp_by_bits(writer, step->node, names[0], names[1]).text);
    } else if (operation == OP_FMA) {
        text_append(expression, spelled(writer, SPELL_FMA, names).text);
    } else if (operation == OP_CALL || operation == OP_LOGB) {
        text_append(expression, spelled(writer, SPELL_CALL,
                                        WITH(operation == OP_CALL ? "sqrt" : "logb", names[0]))
                                    .text);
    } else {
        const char *infix = operation_traits(operation)->infix;
        INVARIANT(infix != NULL);
        text_printf(expression, "%s %s %s", names[0], infix, names[1]);
    }
    free(helper);
}

static Numeral put_operation(Writer *writer, const Operands *step) {
    const Numeral choice = choice_of(writer, step);
    if (choice.text[0] != '\0')
        return put_step(writer, choice.text);
    if (has_integer_arithmetic(writer->numerics))
        return put_integer_step(writer, step);
    if (step->node->operation == OP_WHOLE_POWER)
        return put_power(writer, step);
    const Numeral exact = exact_operation_of(writer, step);
    if (exact.text[0] != '\0')
        return put_step(
            writer,
            format_numeral("%s%s", works_in_halves(writer) ? "(_Float16)" : "", exact.text).text);
    Text expression = {0};
    write_rounding_operation(&expression, writer, step);
    return put_rounded(writer, step, &expression);
}

static Numeral converted(Writer *writer, const char *value, const NumberType *from,
                         const NumberType *to) {
    const Numeral name = writer->unit->dialect->type_name(to, false);
    return strcmp(name.text, writer->unit->dialect->type_name(from, false).text) == 0
               ? format_numeral("%s", value)
               : spelled(writer, SPELL_CONVERT, WITH(name.text, value));
}

static bool converts_by_helpers(const Writer *writer) {
    return writer->unit->dialect == &c_dialect && !has_integer_arithmetic(writer->numerics);
}

static Numeral put_argument(Writer *writer, Variable variable) {
    const char *name = variable_name(variable);
    const NumberType *type = &writer->numerics->arguments[variable];
    Text expression = {0};
    text_append(&expression, converts_by_helpers(writer)
                                 ? name
                                 : converted(writer, name, type, &writer->type).text);
    if (converts_by_helpers(writer))
        convert_input(&writer->unit->helpers, type, &expression);
    const Numeral value = strcmp(expression.data, name) == 0 ? format_numeral("%s", name)
                          : works_in_halves(writer) ? put_guarded(writer, expression.data, "")
                                                    : put_step(writer, expression.data);
    text_clear(&expression);
    return value;
}

void write_parameters(Text *text, const Unit *unit, const char *spelling) {
    const Numerics *numerics = unit->helpers.numerics;
    for (unsigned position = 0; position < numerics->arity; position++) {
        text_append(text, position > 0 && !ends_with(spelling, "\n") ? ", " : "");
        dialect_spell(text, unit->dialect, &numerics->arithmetic, spelling,
                      WITH(unit->dialect->type_name(argument_type(numerics, position), false).text,
                           argument_name(numerics, (int)position)));
    }
}

/* How the result needs a node. */
typedef enum { NEED_NONE, NEED_IN_BRANCH, NEED_ALWAYS } Need;

static NodeId after_choices(const Writer *writer, bool is_ordinary, NodeId id) {
    for (NodeId chosen = id; is_ordinary && chosen != NO_NODE;
         chosen = range_choice(&writer->ranges[id].value, &writer->expr->nodes[id]))
        id = chosen;
    return id;
}

static Need *find_needs(const Writer *writer, bool is_ordinary, NodeId root) {
    Need *needs = allocate((size_t)root + 1, sizeof(Need));
    needs[root] = NEED_ALWAYS;
    for (NodeId id = root; id >= 0; id--) {
        const Node *node = &writer->expr->nodes[id];
        const Idiom idiom = idiom_at(writer, id);
        for (int i = 0;
             needs[id] != NEED_NONE && node->has_x && i < 3 && idiom.operands[i] != NO_NODE; i++) {
            const Need own = node->operation == OP_SELECT && i > 0 ? NEED_IN_BRANCH : needs[id];
            Need *need = &needs[after_choices(writer, is_ordinary, idiom.operands[i])];
            *need = own > *need ? own : *need;
        }
    }
    return needs;
}

/* Writes the body, and returns the name of its last value. */
static const char *write_steps(Writer *writer, bool is_ordinary) {
    const NodeId root = after_choices(writer, is_ordinary, expr_root(writer->expr));
    Need *needs = find_needs(writer, is_ordinary, root);
    bool is_used[MAX_ARITY] = {false};
    for (NodeId id = 0; id <= root; id++) {
        const Node *node = &writer->expr->nodes[id];
        if (needs[id] == NEED_NONE || !node->has_x)
            continue;
        if (node_is_variable(node)) {
            is_used[node->operation == OP_Y] = true;
            writer->names[id] =
                put_argument(writer, node->operation == OP_Y ? VARIABLE_Y : VARIABLE_X);
            continue;
        }
        Operands step = {id, node, {"", "", ""}, .is_conditional = needs[id] == NEED_IN_BRANCH};
        step.is_exposed = !has_integer_arithmetic(writer->numerics) &&
                          !(is_ordinary && id == root) &&
                          may_be_fused(writer->expr, writer->numerics, id);
        const Idiom idiom = idiom_at(writer, id);
        for (int i = 0; i < 3 && idiom.operands[i] != NO_NODE; i++)
            step.names[i] =
                name_of_operand(writer, after_choices(writer, is_ordinary, idiom.operands[i]));
        writer->names[id] = idiom.kind != IDIOM_NONE
                                ? put_step(writer, idiom_by_bits(writer, &idiom, step.names).text)
                                : put_operation(writer, &step);
    }
    free(needs);
    const char *value = name_of_operand(writer, root);
    for (Variable variable = 0; variable < writer->numerics->arity; variable++)
        if (!is_used[variable])
            text_append(&writer->declarations,
                        spelled(writer, SPELL_UNUSED, WITH(variable_name(variable))).text);
    return value;
}

int write_function(Text *text, Unit *unit, const Expr *formula, const Reach *ranges,
                   const char *name, bool is_ordinary) {
    const Numerics *numerics = unit->helpers.numerics;
    const Dialect *dialect = unit->dialect;
    Writer writer = {unit,     formula,
                     numerics, numerics->arithmetic,
                     ranges,   .names = allocate((size_t)formula->count, sizeof(Numeral))};
    if (!is_native_in_c(numerics, &numerics->arithmetic))
        type_named("float64", &writer.type);
    const char *last = write_steps(&writer, is_ordinary);
    Text value = {0};
    text_append(&value, converts_by_helpers(&writer)
                            ? last
                            : converted(&writer, last, &writer.type, &numerics->result).text);
    if (converts_by_helpers(&writer))
        convert_result(&unit->helpers, &value);
    Text parameters = {0};
    write_parameters(&parameters, unit, dialect->spellings[SPELL_PARAMETER]);
    text_append(&writer.declarations, text_string(&writer.body));
    dialect_spell(text, dialect, &writer.type, dialect->spellings[SPELL_FUNCTION],
                  WITH(name, parameters.data, dialect->type_name(&numerics->result, false).text,
                       text_string(&writer.declarations), value.data));
    text_clear(&parameters);
    text_clear(&value);
    text_clear(&writer.body);
    text_clear(&writer.declarations);
    free(writer.names);
    return writer.steps;
}
