#include "timing/libm_call.h"

#include "base/memory.h"
#include "base/numeral.h"
#include "real/constant.h"

/* A part that is used twice is written twice, so a short reference can be long here. */
enum { LONGEST_CALL_TEXT = 2000 };

typedef struct {
    const Expr *expr;
    const char *suffix; /* of a function's name, and of a constant */
    Text text;
} Writer;

static bool is_in_libm(const char *name) {
    List names = {0};
    list_add_split(&names,
                   "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp exp2 "
                   "expm1 log log2 log10 log1p sqrt cbrt erf erfc lgamma tgamma j0 j1 y0 y1 "
                   "floor ceil trunc round rint");
    const bool is_in = list_has(&names, name);
    list_clear(&names);
    return is_in;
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

static char *form_of_call(const char *name) {
    static const char *const forms[][2] = {{"sinpi", "sin$(3.141592653589793$*@0)"},
                                           {"cospi", "cos$(3.141592653589793$*@0)"},
                                           {"exp10", "pow$(10, @0)"},
                                           {"isinf", "isinf(@0)"},
                                           {"signbit", "signbit(@0)"}};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (strcmp(name, forms[i][0]) == 0)
            return copy_string(forms[i][1]);
    return is_in_libm(name) ? format_string("%s$(@0)", name) : NULL;
}

static char *form_of(const Node *node) {
    static const char *const forms[OP_ENTRY + 1] = {[OP_X] = "x",
                                                    [OP_Y] = "y",
                                                    [OP_NEGATE] = "-@0",
                                                    [OP_ABS] = "fabs$(@0)",
                                                    [OP_ADD] = "@0 + @1",
                                                    [OP_SUBTRACT] = "@0 - @1",
                                                    [OP_MULTIPLY] = "@0*@1",
                                                    [OP_DIVIDE] = "@0/@1",
                                                    [OP_POWER] = "pow$(@0, @1)",
                                                    [OP_MIN] = "fmin$(@0, @1)",
                                                    [OP_MAX] = "fmax$(@0, @1)",
                                                    [OP_FMA] = "@0*@1 + @2",
                                                    [OP_SELECT] = "@0 ? @1 : @2",
                                                    [OP_COPYSIGN] = "copysign$(@0, @1)"};
    static const char *const relations[] = {"@0 != @0", "@0 < @1",  "@0 == @1", "@0 <= @1",
                                            "@0 > @1",  "@0 != @1", "@0 >= @1", "@0 == @0"};
    if (node->operation == OP_CALL)
        return form_of_call(node->function->name);
    if (node->operation == OP_WHOLE_POWER)
        return node->exponent <= 3 ? copy_string(node->exponent == 2 ? "@0*@0" : "@0*@0*@0")
                                   : format_string("pow$(@0, %d)", node->exponent);
    const char *form = node->operation == OP_COMPARE ? relations[node->relation & ~IS_UNORDERED]
                                                     : forms[node->operation];
    return form != NULL ? copy_string(form) : NULL;
}

static bool write_node(Writer *writer, NodeId id, bool needs_brackets) {
    const Node *node = &writer->expr->nodes[id];
    if (!node->has_x) {
        const double value = constant_to_double(writer->expr, id, MPFR_RNDN);
        const Numeral digits =
            writer->suffix[0] != '\0' ? decimal_float((float)value) : decimal_double(value);
        const bool is_bracketed = value < 0 && needs_brackets;
        text_printf(&writer->text, "%s%s%s%s%s", is_bracketed ? "(" : "", digits.text,
                    strpbrk(digits.text, ".e") == NULL ? ".0" : "", writer->suffix,
                    is_bracketed ? ")" : "");
        return strchr(digits.text, 'n') == NULL;
    }
    char *form = form_of(node);
    const bool is_bracketed = needs_brackets && form != NULL && strchr("@-", form[0]) != NULL;
    text_append(&writer->text, is_bracketed ? "(" : "");
    const bool is_good =
        form != NULL && writer->text.length < LONGEST_CALL_TEXT && write_form(writer, form, node);
    text_append(&writer->text, is_bracketed ? ")" : "");
    free(form);
    return is_good;
}

/* These are written out when they are read, so only their text shows them. */
static char *named_call(const Spec *spec, const char *suffix) {
    static const char *const names[] = {"atan2", "hypot", "fmod"};
    Text bare = {0};
    for (const char *next = spec->texts[KEY_REFERENCE]; *next != '\0'; next++)
        if (*next != ' ')
            text_append_char(&bare, *next);
    const char *arguments = text_string(&bare) + strcspn(text_string(&bare), "(");
    const bool is_plain = strcmp(arguments, "(x,y)") == 0 || strcmp(arguments, "(y,x)") == 0;
    char *call = NULL;
    for (size_t i = 0; i < COUNT_OF(names) && is_plain && spec->numerics.takes_y; i++)
        if (starts_with(text_string(&bare), names[i]))
            call = format_string("%s%s(%c, %c)", names[i], suffix, arguments[1], arguments[3]);
    text_clear(&bare);
    return call;
}

char *libm_call_for(const Spec *spec) {
    Writer writer = {&spec->expr, type_is_float64(&spec->numerics.result) ? "" : "f", {0}};
    char *named = named_call(spec, writer.suffix);
    if (named == NULL && write_node(&writer, spec->reference_as_written, false))
        return text_release(&writer.text);
    text_clear(&writer.text);
    return named;
}
