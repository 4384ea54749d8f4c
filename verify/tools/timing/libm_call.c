#include "tools/timing/libm_call.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "calculus/enclose/constant.h"

/* A part that is used twice is written twice, so a short reference can be long here. */
enum { LONGEST_CALL_TEXT = 2000 };

typedef struct {
    const Expr *expr;
    const DefinedCalls *calls;
    LibmKind kind;
    const char *suffix; /* of a function's name, and of a constant */
    Text text;
} Writer;

static bool is_in_libm(const char *name) {
    return is_one_of(name,
                     "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp exp2 "
                     "expm1 log log2 log10 log1p sqrt cbrt erf erfc lgamma tgamma j0 j1 y0 y1 "
                     "floor ceil trunc round rint");
}

static bool write_node(Writer *writer, NodeId id, bool needs_brackets);

/* In a form, @0 stands for the first operand and $ for the suffix. An operand that is a whole
 * argument needs no brackets. */
static bool write_form(Writer *writer, const char *form, const Node *node) {
    bool is_good = true;
    for (const char *next = form; *next != '\0' && is_good; next++) {
        if (*next == '@') {
            const bool is_argument =
                next > form && (next[-1] == '(' || (next[-1] == ' ' && next[2] == ')'));
            is_good = write_node(writer, node->operands[*++next - '0'], !is_argument);
        } else if (*next == '$') {
            text_append(&writer->text, writer->suffix);
        } else {
            text_append_char(&writer->text, *next);
        }
    }
    return is_good;
}

static char *form_of_call(const char *name, LibmKind kind) {
    static const struct {
        const char *name;
        LibmKind last_kind; /* that this form serves */
        const char *form;
    } forms[] = {{"sinpi", LIBM_WITH_HALF_TURNS, "sinpi$(@0)"},
                 {"cospi", LIBM_WITH_HALF_TURNS, "cospi$(@0)"},
                 {"tanpi", LIBM_WITH_HALF_TURNS, "tanpi$(@0)"},
                 {"exp10", LIBM_WITH_EXP10, "exp10$(@0)"},
                 {"sinpi", LIBM_PLAIN, "sin$(3.141592653589793$*@0)"},
                 {"cospi", LIBM_PLAIN, "cos$(3.141592653589793$*@0)"},
                 {"tanpi", LIBM_PLAIN, "tan$(3.141592653589793$*@0)"},
                 {"exp10", LIBM_PLAIN, "pow$(10, @0)"},
                 {"asinpi", LIBM_PLAIN, "(asin$(@0)/3.141592653589793$)"},
                 {"acospi", LIBM_PLAIN, "(acos$(@0)/3.141592653589793$)"},
                 {"atanpi", LIBM_PLAIN, "(atan$(@0)/3.141592653589793$)"},
                 {"atan2pi", LIBM_PLAIN, "(atan2$(@0, @1)/3.141592653589793$)"},
                 {"exp2m1", LIBM_PLAIN, "expm1$(0.6931471805599453$*@0)"},
                 {"exp10m1", LIBM_PLAIN, "expm1$(2.302585092994046$*@0)"},
                 {"log2p1", LIBM_PLAIN, "(log1p$(@0)/0.6931471805599453$)"},
                 {"log10p1", LIBM_PLAIN, "(log1p$(@0)/2.302585092994046$)"},
                 {"powr", LIBM_PLAIN, "pow$(@0, @1)"},
                 {"atan2", LIBM_PLAIN, "atan2$(@0, @1)"},
                 {"hypot", LIBM_PLAIN, "hypot$(@0, @1)"},
                 {"fmod", LIBM_PLAIN, "fmod$(@0, @1)"},
                 {"isinf", LIBM_PLAIN, "isinf(@0)"},
                 {"signbit", LIBM_PLAIN, "signbit(@0)"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (strcmp(name, forms[i].name) == 0 && kind <= forms[i].last_kind)
            return copy_string(forms[i].form);
    return is_in_libm(name) ? format_string("%s$(@0)", name) : NULL;
}

/* The function of libm that a node stands for although it is no call, or NULL. The node's operands
 * become its arguments. */
static char *form_of_hidden_call(const Writer *writer, NodeId id, Node *node) {
    for (const DefinedCall *call = writer->calls->all;
         call < writer->calls->all + writer->calls->count; call++) {
        char *form = call->node == id ? form_of_call(call->name, writer->kind) : NULL;
        if (form != NULL) {
            memcpy(node->operands, call->arguments, sizeof call->arguments);
            return form;
        }
    }
    if (node->operation != OP_POWER)
        return NULL;
    const Node *nodes = writer->expr->nodes;
    const Node *base = &nodes[node->operands[0]];
    if (node_equals(&nodes[node->operands[1]], 1, 2))
        return form_of_call("sqrt", writer->kind);
    const char *name = node_equals(base, 2, 1)    ? "exp2"
                       : node_equals(base, 10, 1) ? "exp10"
                       : node_is_call(base, "exp") && node_equals(&nodes[base->operands[0]], 1, 1)
                           ? "exp"
                           : NULL;
    if (name == NULL)
        return NULL;
    node->operands[0] = node->operands[1];
    return form_of_call(name, writer->kind);
}

static char *form_of(const Node *node, LibmKind kind) {
    static const char *const relations[] = {"@0 != @0", "@0 < @1",  "@0 == @1", "@0 <= @1",
                                            "@0 > @1",  "@0 != @1", "@0 >= @1", "@0 == @0"};
    if (node->operation == OP_CALL)
        return form_of_call(node->function->name, kind);
    if (node->operation == OP_WHOLE_POWER)
        return node->exponent <= 3 ? copy_string(node->exponent == 2 ? "@0*@0" : "@0*@0*@0")
                                   : format_string("pow$(@0, %d)", node->exponent);
    const char *form = node->operation == OP_COMPARE ? relations[node->relation & ~IS_UNORDERED]
                                                     : operation_traits(node->operation)->in_c;
    return form != NULL ? copy_string(form) : NULL;
}

static bool write_node(Writer *writer, NodeId id, bool needs_brackets) {
    Node node = writer->expr->nodes[id];
    if (!node.has_x) {
        const double value = constant_to_double(writer->expr, id, MPFR_RNDN);
        const Numeral digits =
            writer->suffix[0] != '\0' ? decimal_float((float)value) : decimal_double(value);
        const bool is_bracketed = value < 0 && needs_brackets;
        text_printf(&writer->text, "%s%s%s%s%s", is_bracketed ? "(" : "", digits.text,
                    strpbrk(digits.text, ".e") == NULL ? ".0" : "", writer->suffix,
                    is_bracketed ? ")" : "");
        return strchr(digits.text, 'n') == NULL;
    }
    char *form = form_of_hidden_call(writer, id, &node);
    form = form != NULL ? form : form_of(&node, writer->kind);
    const bool is_bracketed = needs_brackets && form != NULL && strchr("@-", form[0]) != NULL;
    text_append(&writer->text, is_bracketed ? "(" : "");
    const bool is_good =
        form != NULL && writer->text.length < LONGEST_CALL_TEXT && write_form(writer, form, &node);
    text_append(&writer->text, is_bracketed ? ")" : "");
    free(form);
    return is_good;
}

char *libm_call_for(const Spec *spec, LibmKind kind) {
    Writer writer = {&spec->expr,
                     &spec->defined_calls,
                     kind,
                     type_is_float64(&spec->numerics.result) ? "" : "f",
                     {0}};
    if (write_node(&writer, spec->reference_as_written, false))
        return text_release(&writer.text);
    text_clear(&writer.text);
    return NULL;
}
