#include "definition/expr_text.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "base/util/text.h"

/* How tightly a part holds together, as in the grammar of parser.c. */
typedef enum {
    BINDS_AS_CHOICE,
    BINDS_AS_BITS,
    BINDS_AS_COMPARISON,
    BINDS_AS_SUM,
    BINDS_AS_PRODUCT,
    BINDS_AS_SIGNED,
    BINDS_AS_POWER,
    BINDS_AS_ATOM
} Precedence;

/* With more digits a float is written in hexadecimal, and in a short text a number is rounded. */
enum { MOST_PLAIN_DIGITS = 17, SHORT_DIGITS = 9 };

typedef struct {
    const Expr *expr;
    NodeNames names;
    size_t most;
    bool is_short;
    Text text;
} Writer;

/* Returns how many decimals a fraction has, or -1 if they never end. */
static long count_decimals(const mpq_t value) {
    mpz_t rest;
    mpz_t five;
    mpz_init(rest);
    mpz_init_set_ui(five, 5);
    const long fives = (long)mpz_remove(rest, mpq_denref(value), five);
    const long twos = (long)mpz_scan1(rest, 0);
    const bool ends = mpz_popcount(rest) == 1;
    mpz_clear(five);
    mpz_clear(rest);
    return !ends ? -1 : fives > twos ? fives : twos;
}

/* Writes the size of a number whose decimals end. */
static void write_decimal(Writer *writer, const mpq_t value, long decimals) {
    mpq_t scaled;
    mpq_init(scaled);
    mpz_ui_pow_ui(mpq_numref(scaled), 10, (unsigned long)decimals);
    mpq_mul(scaled, scaled, value);
    mpq_abs(scaled, scaled);
    char *digits = mpz_get_str(NULL, 10, mpq_numref(scaled));
    int count = (int)strlen(digits);
    const int point = count - (int)decimals;
    while (count > 1 && digits[count - 1] == '0')
        count--;
    const double size = fabs(mpq_get_d(value));
    mpq_set_d(scaled, isfinite(size) ? mpq_get_d(value) : 0);
    if (count > MOST_PLAIN_DIGITS && mpq_equal(scaled, value))
        text_append(&writer->text, hex_float(size).text);
    else if (count > SHORT_DIGITS && writer->is_short)
        text_append(&writer->text, rounded(size, SHORT_DIGITS).text);
    else if (point < -3 || point > SHORT_DIGITS)
        text_printf(&writer->text, "%c%s%.*se%d", digits[0], count > 1 ? "." : "", count - 1,
                    digits + 1, point - 1);
    else if (point <= 0)
        text_printf(&writer->text, "0.%.*s%.*s", -point, "000", count, digits);
    else
        text_printf(&writer->text, "%.*s%s%s", point, digits, decimals > 0 ? "." : "",
                    digits + point);
    free(digits);
    mpq_clear(scaled);
}

static void write_rational(Writer *writer, const Node *node) {
    const long decimals = count_decimals(node->rational);
    if (decimals < 0) {
        char *fraction = mpq_get_str(NULL, 10, node->rational);
        text_append(&writer->text, writer->is_short && strlen(fraction) > MOST_PLAIN_DIGITS
                                       ? rounded(mpq_get_d(node->rational), SHORT_DIGITS).text
                                       : fraction);
        free(fraction);
        return;
    }
    text_append(&writer->text, mpq_sgn(node->rational) < 0 || node->is_minus_zero ? "-" : "");
    write_decimal(writer, node->rational, decimals);
}

/* All comparisons but != that a NaN passes are the negation of another. */
static bool is_negated_comparison(const Node *node) {
    return (node->relation & IS_UNORDERED) != 0 && node->relation != ANY_ORDER - IS_EQUAL;
}

static Precedence precedence_of(const Node *node) {
    switch (node->operation) {
    case OP_RATIONAL:
        return count_decimals(node->rational) < 0                   ? BINDS_AS_PRODUCT
               : mpq_sgn(node->rational) < 0 || node->is_minus_zero ? BINDS_AS_SIGNED
                                                                    : BINDS_AS_ATOM;
    case OP_SELECT:
        return BINDS_AS_CHOICE;
    case OP_COMPARE:
        return is_negated_comparison(node) ? BINDS_AS_SIGNED : BINDS_AS_COMPARISON;
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
        return BINDS_AS_BITS;
    case OP_ADD:
    case OP_SUBTRACT:
        return BINDS_AS_SUM;
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return BINDS_AS_PRODUCT;
    case OP_NEGATE:
        return BINDS_AS_SIGNED;
    case OP_WHOLE_POWER:
        return BINDS_AS_POWER;
    default:
        return BINDS_AS_ATOM;
    }
}

static void write_node(Writer *writer, NodeId id, int depth);

/* Writes `before` and then an operand, in brackets unless it binds at least so tightly. */
static void write_operand(Writer *writer, const char *before, NodeId id, Precedence least,
                          int depth) {
    const Node *node = &writer->expr->nodes[id];
    const char *name = node_name(writer->names, id);
    text_append(&writer->text, before);
    if (name != NULL || writer->text.length > writer->most) {
        text_append(&writer->text, name != NULL ? name : "...");
        return;
    }
    const bool is_left_out = depth == 0 && node->operands[0] != NO_NODE;
    const bool has_brackets = precedence_of(node) < least;
    text_append(&writer->text, has_brackets ? "(" : "");
    if (is_left_out)
        text_append(&writer->text, "...");
    else
        write_node(writer, id, depth - 1);
    text_append(&writer->text, has_brackets ? ")" : "");
}

static void write_call(Writer *writer, const char *name, const Node *node, int depth) {
    text_append(&writer->text, name);
    for (int i = 0; i < 3 && node->operands[i] != NO_NODE; i++)
        write_operand(writer, i == 0 ? "(" : ", ", node->operands[i], BINDS_AS_CHOICE, depth);
    text_append(&writer->text, ")");
}

static void write_comparison(Writer *writer, const Node *node, int depth) {
    static const char *const signs[ANY_ORDER] = {
        [IS_BELOW] = " < ",  [IS_BELOW | IS_EQUAL] = " <= ",
        [IS_ABOVE] = " > ",  [IS_ABOVE | IS_EQUAL] = " >= ",
        [IS_EQUAL] = " == ", [ANY_ORDER - IS_EQUAL] = " != "};
    const bool is_negated = is_negated_comparison(node);
    write_operand(writer, is_negated ? "!(" : "", node->operands[0], BINDS_AS_SUM, depth);
    write_operand(writer, signs[is_negated ? ANY_ORDER - node->relation : node->relation],
                  node->operands[1], BINDS_AS_SUM, depth);
    text_append(&writer->text, is_negated ? ")" : "");
}

static void write_table(Writer *writer, const Node *node, int depth) {
    write_operand(writer, "table(", node->operands[0], BINDS_AS_CHOICE, depth);
    for (NodeId entry = node->operands[1];
         entry != NO_NODE && !writer->is_short && writer->text.length <= writer->most;
         entry = writer->expr->nodes[entry].operands[1])
        write_operand(writer, ", ", writer->expr->nodes[entry].operands[0], BINDS_AS_CHOICE, depth);
    text_append(&writer->text, writer->is_short ? ", ...)" : ")");
}

static void write_node(Writer *writer, NodeId id, int depth) {
    static const char *const spellings[OP_ENTRY + 1] = {
        [OP_PI] = "pi",       [OP_X] = "x",
        [OP_Y] = "y",         [OP_ABS] = "abs",
        [OP_ADD] = " + ",     [OP_SUBTRACT] = " - ",
        [OP_MULTIPLY] = "*",  [OP_DIVIDE] = "/",
        [OP_POWER] = "pow",   [OP_MIN] = "min",
        [OP_MAX] = "max",     [OP_FMA] = "fma",
        [OP_LDEXP] = "ldexp", [OP_COPYSIGN] = "copysign",
        [OP_LOGB] = "logb",   [OP_SIGNIFICAND] = "significand"};
    const Node *node = &writer->expr->nodes[id];
    const NodeId *operands = node->operands;
    switch (node->operation) {
    case OP_RATIONAL:
        write_rational(writer, node);
        break;
    case OP_PI:
    case OP_X:
    case OP_Y:
        text_append(&writer->text, spellings[node->operation]);
        break;
    case OP_NEGATE:
        write_operand(writer, "-", operands[0], BINDS_AS_POWER, depth);
        break;
    case OP_WHOLE_POWER:
        write_operand(writer, "", operands[0], BINDS_AS_ATOM, depth);
        text_printf(&writer->text, "^%d", (int)node->exponent);
        break;
    case OP_ADD:
    case OP_SUBTRACT:
    case OP_MULTIPLY:
    case OP_DIVIDE:
        write_operand(writer, "", operands[0], precedence_of(node), depth);
        write_operand(writer, spellings[node->operation], operands[1], precedence_of(node) + 1,
                      depth);
        break;
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
    case OP_AND:
    case OP_OR:
        write_operand(writer, "", operands[0], BINDS_AS_PRODUCT, depth);
        text_printf(&writer->text, " %s", operation_traits(node->operation)->infix);
        write_operand(writer, " ", operands[1], BINDS_AS_PRODUCT, depth);
        break;
    case OP_CALL:
        write_call(writer, node->function->name, node, depth);
        break;
    case OP_ABS:
    case OP_POWER:
    case OP_MIN:
    case OP_MAX:
    case OP_FMA:
    case OP_COPYSIGN:
    case OP_LDEXP:
    case OP_LOGB:
    case OP_SIGNIFICAND:
        write_call(writer, spellings[node->operation], node, depth);
        break;
    case OP_COMPARE:
        write_comparison(writer, node, depth);
        break;
    case OP_SELECT:
        write_operand(writer, "", operands[0], BINDS_AS_COMPARISON, depth);
        write_operand(writer, " ? ", operands[1], BINDS_AS_COMPARISON, depth);
        write_operand(writer, " : ", operands[2], BINDS_AS_CHOICE, depth);
        break;
    case OP_TABLE:
        write_table(writer, node, depth);
        break;
    case OP_ENTRY:
        text_append(&writer->text, "the values of a table");
        break;
    }
}

char *expr_text(const Expr *expr, NodeNames names, NodeId root, size_t most) {
    Writer writer = {expr, names, most, .is_short = false};
    write_node(&writer, root, (int)most);
    if (writer.text.length <= most)
        return text_release(&writer.text);
    text_clear(&writer.text);
    return NULL;
}

char *expr_short_text(const Expr *expr, NodeNames names, NodeId root, size_t most) {
    enum { DEEPEST = 6 };
    Writer writer = {expr, names, SIZE_MAX, .is_short = true};
    for (int depth = DEEPEST; depth == DEEPEST || (depth >= 0 && writer.text.length > most);
         depth--) {
        text_clear(&writer.text);
        write_node(&writer, root, depth);
    }
    return text_release(&writer.text);
}
