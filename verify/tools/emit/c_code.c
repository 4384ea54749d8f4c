#include "tools/emit/c_code.h"

#include "base/util/invariant.h"
#include "base/util/memory.h"
#include "evaluation/formula/operations.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"
#include "tools/emit/c_guards.h"
#include "tools/emit/c_types.h"

#include <ctype.h>

bool is_c_identifier(const char *name) {
    for (const char *next = name; *next != '\0'; next++)
        if (!isalnum((unsigned char)*next) && *next != '_')
            return false;
    return name[0] != '\0' && !isdigit((unsigned char)name[0]);
}

char *c_name_for(const char *name) {
    char *word = copy_string(name);
    for (char *next = word; *next != '\0'; next++)
        *next = (char)(isalnum((unsigned char)*next) ? *next : '_');
    /* A single word may be a keyword, or a function of the C library. */
    char *identifier = format_string(
        "%s%s", !isalpha((unsigned char)word[0]) || strchr(word, '_') == NULL ? "approx_" : "",
        word);
    free(word);
    return identifier;
}

/* Users' text can neither end the comment nor splice the next line to it. */
static void write_comment_line(Text *text, const char *start, const char *line) {
    Text plain = {0};
    escape_terminal(&plain, line);
    text_append(text, start);
    for (const char *next = text_string(&plain); *next != '\0'; next++) {
        text_append_char(text, *next);
        if ((*next == '*' && next[1] == '/') || (*next == '/' && next[1] == '*') ||
            (*next == '?' && next[1] == '?'))
            text_append(text, " ");
    }
    text_append(text, ends_with(text_string(&plain), "\\") ? " .\n" : "\n");
    text_clear(&plain);
}

static void write_errors(Text *text, const Result *result) {
    const Spec *spec = result->spec;
    const char *other = last_type(&spec->numerics)->name;
    const bool is_mixed = strcmp(spec->numerics.input.name, other) != 0;
    text_printf(text,
                result->is_searched
                    ? " *\n * Searched by ulpscope, with %s tries among the %s%s%s %s there:\n"
                    : " *\n * Verified by ulpscope on all %s %s%s%s %s there:\n",
                grouped(result->inputs).text, spec->numerics.input.name, is_mixed ? " and " : "",
                is_mixed ? other : "", inputs_word(spec));
    for (Metric metric = 0; metric < METRIC_COUNT; metric++) {
        if (!result->has_maximum[metric])
            continue;
        const double most = result_maximum(result, metric);
        text_printf(text, " *   %s error ", metric_title(spec, metric));
        if (!result->is_searched)
            text_printf(text, "<= %s\n", rounded_up(most * (1 + 1e-9), 4).text);
        else if (result->has_upper && isfinite(result->upper[metric]))
            text_printf(text, ">= %s, and proved <= %s\n", rounded(most, 7).text,
                        rounded_up(result->upper[metric], 4).text);
        else
            text_printf(text, ">= %s, a lower bound; no upper one is proved\n",
                        rounded(most, 7).text);
    }
    if (result->mismatches > 0)
        text_printf(text, " *   but at %s%s %s a NaN or infinity does not match\n",
                    bound_mark(result), grouped(result->mismatches).text, inputs_word(spec));
}

static void write_comment(Text *text, const Result *result) {
    const Spec *spec = result->spec;
    Text line = {0};
    char *interval = interval_words(spec);
    text_printf(&line, "%s on %s, as %s.", spec->texts[KEY_REFERENCE], interval,
                spec->texts[KEY_FORMULA]);
    free(interval);
    write_comment_line(text, "/* ", text_string(&line));
    for (Key key = KEY_TITLE; key <= KEY_ORIGIN; key++)
        if (spec->texts[key] != NULL)
            write_comment_line(text, " * ", spec->texts[key]);
    write_errors(text, result);
    for (const Verdict *verdict = result->verdicts;
         verdict < result->verdicts + result->verdict_count; verdict++) {
        if (verdict->requirement->is_claim ||
            (verdict->holds && verdict->requirement->rule->syntax == VALUE_LIMIT))
            continue;
        text_clear(&line);
        phrase_requirement(&line, verdict->requirement);
        text_append(&line, pass_words(result, verdict).text);
        write_comment_line(text, verdict->holds ? " *   " : " *   FAILS: ", text_string(&line));
    }
    static const char *const modes[ROUNDING_COUNT] = {
        [ROUND_NEAREST] = "round-to-nearest",
        [ROUND_ZERO] = "FE_TOWARDZERO with -frounding-math",
        [ROUND_UP] = "FE_UPWARD with -frounding-math",
        [ROUND_DOWN] = "FE_DOWNWARD with -frounding-math"};
    const NumberType *const types[] = {&spec->numerics.input, &spec->numerics.result,
                                       last_type(&spec->numerics)};
    static const char *const roles[] = {"input", "result", "argument y"};
    for (size_t i = 0; i < COUNT_OF(types) - !has_mixed_arguments(&spec->numerics); i++)
        if (element_is_integer(element_for(types[i])) && type_is_floating(types[i]))
            text_printf(text, " * The %s is the bits of a number in %s.\n", roles[i],
                        types[i]->name);
    Expr formula = expr_extract(&spec->expr, spec->formula);
    Text flags = {0};
    write_vector_flags(&flags, &formula, &spec->numerics);
    expr_clear(&formula);
    text_printf(text, " * That takes %s, %s, and no -ffast-math.\n *\n%s */\n",
                modes[spec->numerics.rounding],
                spec->numerics.flushes ? "FTZ and DAZ" : "subnormals", text_string(&flags));
    text_clear(&flags);
    text_clear(&line);
}

typedef struct {
    const Expr *expr;
    const Numerics *numerics;
    const char *type; /* in C, of the arithmetic */
    Numeral *names;   /* of the nodes that have been written */
    int constants;
    int steps;
    Helpers helpers;
    Text declarations;
    Text body;
    Guard guard;     /* the one that has been used */
    NodeId step;     /* that is being written */
    bool is_used[2]; /* x and y */
} Writer;

static bool is_float(const Writer *writer) {
    return type_is_float32(&writer->numerics->arithmetic);
}

/* A compiler may keep such a value in a float. */
static bool is_half(const Writer *writer) {
    return strcmp(writer->type, "_Float16") == 0;
}

static void write_constant(Writer *writer, NodeId id, char ending) {
    const double value = formula_constant(writer->numerics, writer->expr, id);
    text_printf(&writer->declarations, "%s%s%s%c /* %s */\n", is_half(writer) ? "(_Float16)" : "",
                hex_float(value).text, is_float(writer) ? "f" : "", ending,
                decimal_value(&writer->numerics->arithmetic, value).text);
}

static void write_table(Writer *writer, const char *name, NodeId entry) {
    const Node *nodes = writer->expr->nodes;
    text_printf(&writer->declarations, "    static const %s %s[%d] = {\n", writer->type, name,
                nodes[entry].length);
    for (; entry != NO_NODE; entry = nodes[entry].operands[1]) {
        text_append(&writer->declarations, "        ");
        write_constant(writer, nodes[entry].operands[0], ',');
    }
    text_append(&writer->declarations, "    };\n");
}

static const char *operand(Writer *writer, NodeId id) {
    Numeral *name = &writer->names[id];
    if (name->text[0] != '\0')
        return name->text;
    snprintf(name->text, sizeof name->text, "k%d", writer->constants++);
    if (writer->expr->nodes[id].operation == OP_ENTRY) {
        write_table(writer, name->text, id);
    } else {
        text_printf(&writer->declarations, "    const %s %s = ", writer->type, name->text);
        write_constant(writer, id, ';');
    }
    return name->text;
}

/* Takes over the expression, and returns the name that it is given. */
static Numeral write_value(Writer *writer, Text *expression, bool needs_guard, const char *remark) {
    Numeral name;
    snprintf(name.text, sizeof name.text, "t%d", writer->steps++);
    text_printf(&writer->body, "    %s%s %s = %s;\n", needs_guard ? "" : "const ", writer->type,
                name.text, text_string(expression));
    if (needs_guard) {
        writer->guard = is_half(writer) ? GUARD_HALF : GUARD_PRODUCT;
        text_printf(&writer->body, "    %s(%s);%s\n", guard_name(writer->guard), name.text, remark);
    }
    text_clear(expression);
    return name;
}

/* Writes the value of an operation that rounds. */
static Numeral write_rounded(Writer *writer, Text *expression) {
    const bool is_native = is_native_in_c(writer->numerics, &writer->numerics->arithmetic);
    const bool is_exposed = may_be_fused(writer->expr, writer->numerics, writer->step);
    if (!is_native || (is_half(writer) && strchr(expression->data, '(') != NULL))
        round_to_arithmetic(&writer->helpers, expression);
    return write_value(writer, expression, is_native && (is_exposed || is_half(writer)),
                       is_exposed && writer->step == expr_root(writer->expr)
                           ? " /* the caller may add to it */"
                           : "");
}

static Numeral write_power(Writer *writer, const char *base, int32_t exponent) {
    Text expression = {0};
    text_printf(&expression, "%s * %s", base, base);
    for (int32_t power = 2; power < exponent; power++) {
        if (writer->numerics->arithmetic.bits < 32) {
            const Numeral lower = write_rounded(writer, &expression);
            text_append(&expression, lower.text);
        }
        text_printf(&expression, " * %s", base);
    }
    return write_rounded(writer, &expression);
}

static void write_comparison(Text *expression, const char *type, int32_t relation, const char *a,
                             const char *b) {
    static const char *const signs[] = {[IS_BELOW] = "<",
                                        [IS_EQUAL] = "==",
                                        [IS_BELOW | IS_EQUAL] = "<=",
                                        [IS_ABOVE] = ">",
                                        [IS_ABOVE | IS_EQUAL] = ">="};
    const bool is_negated = (relation & IS_UNORDERED) != 0;
    if (a == b && (relation == IS_EQUAL || relation == ANY_ORDER - IS_EQUAL))
        text_printf(expression, "(%s)(isnan((double)%s) %s 0)", type, a, is_negated ? "!=" : "==");
    else
        text_printf(expression, "(%s)%s(%s %s %s)", type, is_negated ? "!" : "", a,
                    signs[is_negated ? ANY_ORDER - relation : relation], b);
}

/* Calls a function of the C library whose result is a value of the arithmetic. */
static void write_exact_call(const Writer *writer, Text *expression, const char *function,
                             const char *a, const char *b) {
    text_printf(expression, "%s%s%s(%s%s%s)", is_half(writer) ? "(_Float16)" : "", function,
                is_float(writer) ? "f" : "", a, b[0] != '\0' ? ", " : "", b);
}

/* False, with nothing written, for an operation that rounds. Both branches of a condition are
 * computed, so a table must be safe from any index. */
static bool write_exact_operation(const Writer *writer, Text *expression, const Node *node,
                                  const char *const *names) {
    const char *a = names[0];
    const char *b = names[1];
    const Operation operation = node->operation;
    if (operation == OP_MIN || operation == OP_MAX)
        text_printf(expression, "%s %c %s || isnan(%s%s) ? %s : %s", a,
                    operation == OP_MIN ? '<' : '>', b, is_half(writer) ? "(float)" : "", b, a, b);
    else if (operation == OP_NEGATE)
        text_printf(expression, "-(%s)", a);
    else if (operation == OP_ABS || operation == OP_COPYSIGN)
        write_exact_call(writer, expression, operation == OP_ABS ? "fabs" : "copysign", a, b);
    else if (operation == OP_CALL && function_has_steps(node->function))
        write_exact_call(writer, expression, node->function->name, a, b);
    else if (operation == OP_COMPARE)
        write_comparison(expression, writer->type, node->relation, a, b);
    else if (operation == OP_SELECT)
        text_printf(expression, "%s != 0 ? %s : %s", a, b, names[2]);
    else if (operation == OP_TABLE)
        text_printf(expression, "%s[%s > -1 && %s%s < %d ? (int)%s : 0]", b, a,
                    is_half(writer) ? "(float)" : "", a,
                    writer->expr->nodes[node->operands[1]].length, a);
    return expression->length > 0;
}

static Numeral write_step(Writer *writer, NodeId id) {
    const Node *node = &writer->expr->nodes[id];
    const char *names[3] = {"", "", ""};
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
        names[i] = operand(writer, node->operands[i]);
    const char *a = names[0];
    const char *b = names[1];
    const Operation operation = node->operation;
    writer->step = id;
    Text expression = {0};
    if (operation == OP_WHOLE_POWER)
        return write_power(writer, a, node->exponent);
    if (write_exact_operation(writer, &expression, node, names))
        return write_value(writer, &expression, false, "");
    if (operation == OP_FMA || operation == OP_LDEXP) {
        char *name = (operation == OP_FMA ? name_of_fma : name_of_ldexp)(&writer->helpers);
        text_printf(&expression, "%s(%s, %s%s%s)", name, a, b, operation == OP_FMA ? ", " : "",
                    names[2]);
        free(name);
    } else if (operation == OP_CALL) {
        text_printf(&expression, "sqrt%s(%s)", is_float(writer) ? "f" : "", a);
    } else {
        const char *infix = operation_traits(operation)->infix;
        INVARIANT(infix != NULL);
        text_printf(&expression, "%s %s %s", a, infix, b);
    }
    return write_rounded(writer, &expression);
}

static Numeral write_input(Writer *writer, const Node *node) {
    const Numeral name = node->operation == OP_Y ? (Numeral){"y"} : (Numeral){"x"};
    Text expression = {0};
    text_append(&expression, name.text);
    convert_input(&writer->helpers, &writer->numerics->arguments[node->operation == OP_Y],
                  &expression);
    writer->is_used[node->operation == OP_Y] = true;
    if (strcmp(expression.data, name.text) != 0)
        return write_value(writer, &expression, is_half(writer), "");
    text_clear(&expression);
    return name;
}

static void write_head(Text *text, const Writer *writer, const char *name) {
    const Numerics *numerics = writer->numerics;
    text_printf(text, "static inline %s %s(", element_name(element_for(&numerics->result)), name);
    for (unsigned position = 0; position < numerics->arity; position++) {
        const Variable variable = variable_at(numerics, position);
        text_printf(text, "%s%s %s", position > 0 ? ", " : "",
                    element_name(element_for(&numerics->arguments[variable])),
                    variable_name(variable));
    }
    text_printf(text, ") {\n%s", text_string(&writer->declarations));
    for (Variable variable = 0; variable < numerics->arity; variable++)
        if (!writer->is_used[variable])
            text_printf(text, "    (void)%s;\n", variable_name(variable));
}

static void write_includes(Text *text, const Writer *writer) {
    const OperationCounts counts = count_operations(writer->expr, expr_root(writer->expr));
    if (writer->helpers.code.length > 0 ||
        element_is_integer(element_for(last_type(writer->numerics))))
        text_append(text, "#include <math.h>\n#include <stdint.h>\n#include <string.h>\n\n");
    else if (counts.fused + counts.roots + counts.others > 0)
        text_append(text, "#include <math.h>\n\n");
}

void write_c_formula(Text *text, const Spec *spec, const char *name, const char *comment) {
    const Numerics *numerics = &spec->numerics;
    Expr formula = expr_extract(&spec->expr, spec->formula);
    Writer writer = {.expr = &formula,
                     .numerics = numerics,
                     .type = c_type_of_arithmetic(numerics),
                     .names = allocate((size_t)formula.count, sizeof(Numeral)),
                     .helpers = {.function = name, .numerics = numerics}};
    for (NodeId id = 0; id < formula.count; id++)
        if (formula.nodes[id].has_x)
            writer.names[id] = node_is_variable(&formula.nodes[id])
                                   ? write_input(&writer, &formula.nodes[id])
                                   : write_step(&writer, id);
    Text value = {0};
    text_append(&value, operand(&writer, expr_root(&formula)));
    convert_result(&writer.helpers, &value);
    write_includes(text, &writer);
    write_guard_macro(text, writer.guard);
    text_append(text, text_string(&writer.helpers.code));
    text_append(text, comment);
    write_head(text, &writer, name);
    text_printf(text, "%s    return %s;\n}\n", text_string(&writer.body), text_string(&value));
    text_clear(&value);
    text_clear(&writer.helpers.code);
    text_clear(&writer.body);
    text_clear(&writer.declarations);
    free(writer.names);
    expr_clear(&formula);
}

void write_c_function(Text *text, const Result *result, const char *name) {
    Text comment = {0};
    write_comment(&comment, result);
    write_c_formula(text, result->spec, name, text_string(&comment));
    text_clear(&comment);
}
